"""Checks on sizes that go into closed forms, whose powers must stay finite."""

from typing import Any

from . import arguments

# Millimetres: from near OpenCASCADE's precision to where it no longer holds.
SMALLEST, LARGEST = 1e-6, 1e9


def bounded_length(value: Any, name: str) -> float:
    size = arguments.length(value, name)
    if not SMALLEST <= size <= LARGEST:
        raise arguments.refusal(name, f"between {SMALLEST:g} and {LARGEST:g} mm", value)
    return size


def bounded_area(value: Any, name: str) -> float:
    size = arguments.area(value, name)
    if not SMALLEST**2 <= size <= LARGEST**2:
        raise arguments.refusal(name, f"between {SMALLEST**2:g} and {LARGEST**2:g} mm²", value)
    return size


def two_lengths(value: Any, name: str) -> tuple[float, float] | None:
    """From a pair, or one length for both; None stays None."""
    return None if value is None else arguments.both(bounded_length, value, name)
