"""Random days with every rule on, judged against the scenario itself and not the problem."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from mdar_gui.model.clock import Window
from mdar_gui.model.plan import Action
from mdar_gui.model.scenario import Handovers, TruckEntry
from mdar_gui.planning.planner import Planner
from tests.planning.town import HOUR, QUICK, call, day, order, town, with_depot

_depots = st.sampled_from(["West", "East", "Middle"])
_skills = st.sampled_from([frozenset(), frozenset(), frozenset({"cold"})])
_amounts = st.sampled_from([0, 0.1, 0.25, 1, 1.5])
_limits = st.sampled_from([None, 0.3, 1.5, 2.75])
_minutes = st.integers(0, 90).map(lambda minutes: 60 * minutes)
_windows = st.builds(lambda a, b: Window(8 * HOUR + a, 8 * HOUR + a + b), _minutes, _minutes)
_corners = st.tuples(st.integers(0, 8), st.integers(0, 2))


def _calls(places):
    windows = st.lists(_windows, max_size=2).map(tuple)
    return st.builds(call, places, service=st.sampled_from([0, 90]), windows=windows)


@st.composite
def days(draw):
    names = "ABC"[: draw(st.integers(1, 3))]
    trucks = [
        TruckEntry(
            name,
            draw(_depots),
            draw(st.tuples(_limits, _limits)),
            draw(st.none() | _depots),
            draw(st.sampled_from([None, 7 * HOUR, 8 * HOUR + 900])),
            draw(st.sampled_from([None, 9 * HOUR, 10 * HOUR])),
            draw(_skills),
        )
        for name in names
    ]
    orders = [
        order(
            str(number),
            draw(_calls(st.none() | _corners)),
            draw(_calls(_corners)),
            size=draw(st.tuples(_amounts, _amounts)),
            depot=draw(st.none() | _depots),
            skills=draw(_skills),
            pinned_truck=draw(st.sampled_from([None, None, None, *names])),
        )
        for number in range(draw(st.integers(1, 7)))
    ]
    rules = {
        "handovers": draw(st.sampled_from(Handovers)),
        "max_handovers": draw(st.sampled_from([None, 1])),
    }
    return with_depot(day(*orders, trucks=trucks, units=("kg", "m3"), **rules), "Middle", (4, 1))


def check_route(planned, route):
    scenario = planned.scenario
    orders = {parcel.id: parcel for parcel in scenario.orders}
    truck = next(truck for truck in scenario.vehicles if truck.name == route.truck)
    first, *stops, last = route.stops
    assert planned.places[first.place].depot == truck.depot
    assert planned.places[last.place].depot == (truck.end_depot or truck.depot)
    assert first.depart >= (truck.shift_start or 8 * HOUR)
    assert last.arrive <= (truck.shift_end or last.arrive)
    aboard = set()
    for stop in stops:
        parcel, place = orders[stop.parcel], planned.places[stop.place]
        aboard ^= {parcel}
        assert parcel.skills <= truck.skills
        assert parcel.pinned_truck in (None, truck.name)
        for unit, limit in enumerate(truck.capacity):
            assert limit is None or sum(item.size[unit] for item in aboard) <= limit + 1e-9
        if stop.action in (Action.LOAD, Action.UNLOAD):
            assert scenario.settings.handovers != Handovers.NONE
            assert place.depot or scenario.settings.handovers == Handovers.ANYWHERE
            assert stop.depart - stop.start == 10
        else:
            check_call(parcel, stop, place)


def check_call(parcel, stop, place):
    end = parcel.pickup if stop.action is Action.PICKUP else parcel.delivery
    assert stop.depart - stop.start == end.service
    assert not end.windows or any(opens <= stop.start <= closes for opens, closes in end.windows)
    if end.site:
        assert place.position == pytest.approx(end.site.position, abs=1e-5)
    else:
        assert place.depot
        assert parcel.depot in (None, place.depot)


@settings(max_examples=40)
@given(days())
def test_every_parcel_is_delivered_by_the_rules_or_left_out(scenario):
    planned = Planner(town()).plan(scenario, QUICK)
    plan = planned.plan
    for route in plan.routes:
        check_route(planned, route)
    stops = [stop for route in plan.routes for stop in route.stops]
    delivered = [stop.parcel for stop in stops if stop.action is Action.DELIVERY]
    left_out = [item.parcel for item in plan.left_out]
    assert sorted(delivered + left_out) == [parcel.id for parcel in scenario.orders]
    assert plan.lower_bound <= plan.makespan
