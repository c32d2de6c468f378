"""Moved to `brep.analytic`."""

from ....brep.analytic import parameter_on

__all__ = ["parameter_on"]
