"""One colour per truck, the same in the window and in every export."""

from mdar_gui.model.scenario import Scenario

# Okabe and Ito's colours, then four of Paul Tol's muted set: both are made for colour-blind eyes.
_COLOURS = (
    "#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00",
    "#56B4E9", "#882255", "#999933", "#6A51C7", "#44AA99",
)  # fmt: skip


def truck_colour(index: int) -> str:
    """The colour of the truck at `index` of the scenario's fleet."""
    return _COLOURS[index % len(_COLOURS)]


def truck_colours(scenario: Scenario) -> dict[str, str]:
    return {truck.name: truck_colour(index) for index, truck in enumerate(scenario.vehicles)}
