from mdar_gui.model.journeys import timed_journeys
from mdar_gui.model.plan import Action, Plan, Route, Stop


def route(truck, *stops):
    """Each stop is an action on parcel A and its place. They all happen in the same second."""
    return Route(truck, tuple(Stop(Action(action), "A", at, 0, 0, 0) for action, at in stops), 0)


def test_a_journey_begins_with_its_pickup_whichever_truck_is_listed_first():
    last = route("Last", ("load", 1), ("delivery", 2))
    first = route("First", ("pickup", 0), ("unload", 1))
    assert timed_journeys(Plan((last, first), 0, "by hand")) == {
        "A": [("First", *first.stops), ("Last", *last.stops)]
    }
