"""One module for each make_*. Its `case(stage)` gives an object and a check of its promise."""

import importlib
import pkgutil

CASES = {
    f"make_{module.name}": importlib.import_module(f".{module.name}", __name__).case
    for module in pkgutil.iter_modules(__path__)
}
