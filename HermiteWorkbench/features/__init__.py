"""One parametric object a file, with its make_* function."""
