"""Plain words for the choices of a drop-down list. Files and macros keep the stored names."""

from ..text import spaced, tr


def choice_caption(property_name: str, choice: str) -> str:
    """Gives a choice as the user reads it; a method or a profile also says what it is for."""
    purposes = {
        "Method": {
            "Auto": tr("Auto: by continuity"),
            "OGH": tr("OGH: low strain"),
            "Circular": tr("Circular: exact arcs"),
            "PH": tr("PH: exact offsets"),
            "Fair": tr("Fair: smoothest"),
            "Juhasz": tr("Juhász: fewest poles"),
            "CTHI": tr("CTHI: smooth curvature"),
            "Light": tr("Light: fewer poles"),
        },
        "Scheme": {
            "Quintic": tr("One quintic: G1 ends"),
            "TwoCubics": tr("Two cubics: G1 ends and inside"),
            "FourCubics": tr("Four cubics: G2 ends, G1 inside"),
            "TwoQuintics": tr("Two quintics: G2 ends, G1 inside"),
            "SmoothTwoQuintics": tr("Two quintics: G2 throughout"),
            "ThreeQuintics": tr("Three quintics: G2 throughout"),
        },
        "Profile": {"Round": tr("Round: like a fillet"), "Juhasz": tr("Juhász: tighter")},
        "Sizing": {"MinRadius": tr("Minimum radius")},
    }
    return purposes.get(property_name, {}).get(choice) or tr(spaced(choice))
