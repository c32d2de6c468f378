import freecad_path  # noqa: F401

from support.documents import doc  # noqa: F401
