"""Texts with units. Each refused one would end the process, or be misread, in FreeCAD's parser."""

import pytest

import HermiteWorkbench as hw
from HermiteWorkbench import arguments

READERS = arguments.length, arguments.area, arguments.angle, arguments.number


@pytest.mark.parametrize(
    "text",
    [
        *("3 mm^20", "1 mm^-9", "1 mm^2^3", "1 (mm^2)^4", "1 mm" + "*mm" * 8, "1 F^3", "1 V*V*V*V"),
        *("1 mm 2 kg", "1 mm 2 deg", "1 mm^2 2 mm", "1 mm 2 1/mm", "1 mmpikg", "1 mm^0.5"),
        *("1 mm\0", "\ud800", "3 €", "1" * 5000, "1/0 mm"),
    ],
    ids=lambda text: ascii(text[:20]),
)
def test_a_text_that_is_no_quantity_is_refused(text):
    for read in READERS:
        with pytest.raises(hw.HermiteError, match="size must be"):
            read(text, "size")


@pytest.mark.parametrize(
    ("read", "values"),
    [
        (arguments.length, {"2 in": 50.8, "1' 3\"": 381, "1ft3in": 381, "1/2 in": 12.7, "mm": 1}),
        (arguments.length, {"(1+2)*2mm": 6, "1,5 cm": 15, "1e-3 m": 1, "sqrt(4) µm": 0.002}),
        (arguments.area, {"2 cm^2": 200, "3 mm²": 3, "5 mm*cm": 50, "1 sqft": 92903.04, "7": 7}),
        (arguments.angle, {"-30°": -30, "30° 30′": 30.5, "pi/2 rad": 90, "2 deg [draft]": 2}),
        (arguments.number, {"2^3": 8, " 0.5 ": 0.5, "log10(100)": 2}),
    ],
)
def test_what_a_designer_writes_is_read(read, values):
    assert {text: read(text, "size") for text in values} == pytest.approx(values)


def test_an_area_is_no_length():
    with pytest.raises(hw.HermiteError, match="a length"):
        arguments.length("3 mm²", "size")
