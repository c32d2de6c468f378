"""A blend's method with its scheme and solution: their checks, and what they cost."""

from types import SimpleNamespace
from typing import Any

import FreeCAD as App

from .. import arguments
from ..arguments import CONTINUITIES
from ..kernel.blend import METHODS, choose_method
from ..kernel.curve import Curve
from ..kernel.errors import HermiteError
from ..kernel.measures import has_loop
from ..kernel.ph.blend import SCHEMES, choose_scheme
from .edge_pair import SIDES

METHOD_NAMES = ("Auto", *METHODS)
SCHEME_NAMES = ("Auto", *SCHEMES)
SOLUTION_RANGE = (1, 4)
# In end speeds. Beyond about -4 the end piece would stop and turn back.
ACCELERATION_RANGE = (-20.0, 20.0)


def order_at(obj: App.DocumentObject, side: str) -> int:
    """The continuity asked for at one end, from 0 to 3."""
    return CONTINUITIES.index(getattr(obj, f"{side}Continuity"))


def highest_order(obj: App.DocumentObject) -> int:
    """The higher of the two ends' continuities."""
    return max(order_at(obj, side) for side in SIDES)


def accelerated_sides(obj: App.DocumentObject) -> tuple[str, ...]:
    """The ends at which the scheme takes an acceleration. The smooth pair finds its start's."""
    if obj.Method != "PH" or obj.Scheme == "Auto" or SCHEMES[obj.Scheme].at_ends < 2:
        return ()
    return SIDES[obj.Scheme == "SmoothTwoQuintics" :]


def method_options(obj: App.DocumentObject, method: str) -> dict[str, Any]:
    """The checked keywords that the kernel's `method` takes from the object's properties."""
    names = [f"{side}Acceleration" if side in accelerated_sides(obj) else "" for side in SIDES]
    readers = {
        "scheme": lambda: obj.Scheme,
        "solution": lambda: _solution(obj.Solution, "Solution"),
        "acceleration": lambda: tuple(check_acceleration(getattr(obj, n, 0), n) for n in names),
    }
    return {option: readers[option]() for option in METHODS[method].options}


def _solution(value: Any, name: str) -> int:
    return arguments.whole_number(value, name, SOLUTION_RANGE)


def check_acceleration(value: Any, name: str) -> float:
    """Reads an acceleration, which must lie within `ACCELERATION_RANGE`."""
    return arguments.bounded(value, name, ACCELERATION_RANGE)


def inner_continuity(obj: App.DocumentObject) -> str:
    """The continuity between the pieces of a PH blend; empty for the other methods."""
    if obj.Method != "PH":
        return ""
    return CONTINUITIES[SCHEMES[choose_scheme(obj.Scheme, highest_order(obj))].inside]


def method_notes(obj: App.DocumentObject, curve: Curve) -> list[str]:
    """Words the notes on what the choice of a method, scheme or solution costs."""
    notes = []
    if inner_continuity(obj) == "G1" and highest_order(obj) == 2:
        notes.append(
            f'With "{obj.Scheme}" the curvature is continuous at the ends, but jumps inside the '
            'blend. "ThreeQuintics" has no jump.'
        )
    if obj.Method == "PH" and (obj.Solution > 1 or obj.Scheme != "Auto") and has_loop(curve):
        notes.append(f"Solution {obj.Solution} has a loop.")
    is_fixed = obj.Method == "Juhasz" and all(order_at(obj, side) == 2 for side in SIDES)
    if is_fixed and (obj.StartTension, obj.EndTension) != (1, 1):
        notes.append('Two G2 ends fix the cubic of "Juhasz", so the tensions have no effect.')
    return notes


def method_values(
    method: Any, order: int, scheme: Any, solution: Any, accelerations: tuple[float, float]
) -> dict[str, Any]:
    """The checked method, with the options that it must be able to use."""
    used = choose_method(arguments.choice(method, "method", METHOD_NAMES), order)
    scheme, solution = (
        arguments.choice(scheme, "scheme", SCHEME_NAMES),
        _solution(solution, "solution"),
    )
    for option, is_given in ("scheme", scheme != "Auto"), ("solution", solution != 1):
        if is_given and option not in METHODS[used].options:
            able = " or ".join(f'"{key}"' for key, row in METHODS.items() if option in row.options)
            raise HermiteError(f'{option} is for the method {able}, not for "{method}".')
    choose_scheme(scheme, order)
    chosen = SimpleNamespace(Method=method, Scheme=scheme, Solution=solution)
    for side, value in zip(SIDES, accelerations, strict=True):
        if value and side not in accelerated_sides(chosen):
            raise HermiteError(
                'acceleration is for the schemes "FourCubics", "TwoQuintics" and "ThreeQuintics", '
                'and for the end of "SmoothTwoQuintics".'
            )
    return vars(chosen)
