"""Every make_* gives a valid shape that keeps its promise, or a clear error.

For a longer sweep: HERMITE_SWEEP=1000 scripts/test.sh tests/workbench/test_bad_input.py -s
"""

import inspect
import os
from collections import Counter

import FreeCAD as App
import numpy as np
import Part
import pytest

import HermiteWorkbench as hw
from HermiteWorkbench.commands import command_groups
from HermiteWorkbench.document.references import reference
from HermiteWorkbench.document.selection import Pick
from support.cases import CASES
from support.documents import add, add_line
from support.scenes import SCENES
from support.sweep import Stage

# How many of the first `PINNED` seeds each function builds.
PINNED = 50
BUILT = {
    "make_bend": 34,
    "make_blend": 20,
    "make_blend_surface": 23,
    "make_comb": 37,
    "make_corner_blend": 28,
    "make_edge_blend": 28,
    "make_fill": 38,
    "make_offset": 25,
    "make_parallel_blend": 19,
    "make_spline": 43,
    "make_transition": 27,
}
# Another host may round a close call the other way.
CLOSE_CALLS = 2
COUNT = max(int(os.environ.get("HERMITE_SWEEP", "0")), PINNED)
COMMANDS = {
    c.word: c
    for group in command_groups()
    for c in group
    if c.word in SCENES.keys() - {"TangentBlend"}
}
NAN, INFINITY = float("nan"), float("inf")
JUNK = [
    *(NAN, INFINITY, -1, 0, 1e300, 1e-300, 10**400, True, 2j, None),
    *("", "nonsense", "Edge999", b"Edge1", "3 kg", App.Units.Quantity("3 kg")),
    *((), [], {}, {"Edge1"}, [None], (NAN, NAN), (1, 2, 3), [[1, 2], [3]], ("G2", 5)),
    *(np.zeros((2, 2)), App.Vector(NAN, 0, 0), [App.Vector(), App.Vector(NAN, 0, 0)], object()),
]


def outcome(obj, check=lambda shape: None):
    """Whether it builds. An exception other than ours gets out, unlike in a recompute."""
    obj.Document.recompute()
    if not obj.isValid():
        with pytest.raises(hw.HermiteError) as refusal:
            obj.Proxy.execute(obj)
        assert str(refusal.value) == obj.getStatusString()
        return "error at recompute"
    assert obj.Shape.isValid() and np.isfinite(obj.Shape.BoundBox.DiagonalLength)
    if any("only roughly smooth" in note for note in obj.Notes):
        return "built, with a warning of rounding"
    check(obj.Shape)
    return "built"


def features(doc):
    return [obj for obj in doc.Objects if hasattr(obj, "FormatVersion")]


def clear(doc):
    for obj in doc.Objects[::-1]:
        doc.removeObject(obj.Name)


def test_every_function_is_swept():
    assert set(CASES) == {name for name in hw.__all__ if name.startswith("make_")}


@pytest.mark.parametrize("name", CASES)
def test_hard_geometry(doc, name):
    counts, failures = Counter(), {}
    for seed in range(COUNT):
        try:
            counts[outcome(*CASES[name](Stage(doc, np.random.default_rng(seed))))] += 1
        except hw.HermiteError:
            assert not features(doc)
            counts["refused at once"] += 1
        except (Exception, pytest.fail.Exception) as error:
            failures[seed] = error
        clear(doc)
        if seed < PINNED:
            built = counts["built"]
    print(f"\n{name}, hard geometry: {dict(counts)}")
    if failures:
        raise AssertionError(f"Seeds {list(failures)} fail.") from next(iter(failures.values()))
    assert built == pytest.approx(BUILT[name], abs=CLOSE_CALLS)


def test_a_tiny_blend_far_away_warns_of_rounding(doc):
    for x, expected in (0, "built"), (2e6, "built, with a warning of rounding"):
        lines = (
            add_line(doc, (x - 1, 0, 0), (x, 0, 0)),
            add_line(doc, (x + 1e-4, 1e-4, 0), (x + 1, 1e-4, 0)),
        )
        assert outcome(hw.make_parallel_blend(*lines)) == expected


def first_click(doc, word):
    """The function that the command would call on its scene, and the arguments by name."""
    call = COMMANDS[word].call([Pick(reference(each, "pick")) for each in SCENES[word](doc)])
    function = getattr(hw, call.function)
    keywords = {name: value for name, value in call.keywords.items() if value is not None}
    return function, inspect.signature(function).bind(*call.arguments, **keywords).arguments


@pytest.mark.parametrize("word", COMMANDS)
def test_junk_in_each_argument(doc, word):
    function, good = first_click(doc, word)
    gone = add(doc, Part.makeBox(1, 1, 1))
    doc.removeObject(gone.Name)
    group = doc.addObject("App::DocumentObjectGroup")
    shapeless = doc.addObject("Part::Feature")
    counts, failures = Counter(), {}
    for name in inspect.signature(function).parameters:
        for junk in *JUNK, gone, (gone, "Edge1"), group, shapeless, Part.makeBox(1, 1, 1):
            try:
                made = function(**{**good, name: junk})
                counts[outcome(made) if features(doc) else "built"] += 1
            except hw.HermiteError:
                assert not features(doc)
                counts["refused at once"] += 1
            except (Exception, pytest.fail.Exception) as error:
                failures[f"{name}={type(junk).__name__}: {error!r}"] = error
            for obj in features(doc):
                doc.removeObject(obj.Name)
    print(f"\n{function.__name__}, junk: {dict(counts)}")
    assert not failures, "\n".join(failures)


@pytest.mark.parametrize("word", [word for word in COMMANDS if word != "Continuity"])
def test_junk_in_each_property_and_deleted_sources(doc, word):
    function, good = first_click(doc, word)
    obj = function(**good)
    assert outcome(obj) == "built"
    length, counts = obj.Shape.Length, Counter()
    for declared in obj.Proxy.PROPERTIES:
        usual = getattr(obj, declared.name)
        if declared.is_output or not isinstance(getattr(usual, "Value", usual), float):
            continue
        for junk in NAN, INFINITY, -1.0, 0.0, 1e300, 1e-300:
            setattr(obj, declared.name, junk)
            counts[outcome(obj)] += 1
        setattr(obj, declared.name, usual)
    assert outcome(obj) == "built"
    doc.removeObject(obj.OutList[0].Name)
    obj.touch()
    counts[outcome(obj)] += 1
    print(f"\n{function.__name__}, properties: {dict(counts)}")
    assert not obj.isValid() and obj.Shape.Length == pytest.approx(length)
