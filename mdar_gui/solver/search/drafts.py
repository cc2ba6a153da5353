"""Drafts from outlines, and routes from drafts."""

from collections import defaultdict

import numpy as np

from mdar_gui.model.plan import Action, Step
from mdar_gui.solver.search.kernels import layout
from mdar_gui.solver.search.kernels.layout import NONE, Day, Desk, Draft
from mdar_gui.solver.search.outlines import Outline, Trip

_SLOT_BUDGET = 400_000  # Slots per draft, where the day does not plainly need more.


def draft_of(day: Day, outline: Outline) -> Draft:
    """A draft with the outline's stops in place, and no parcel linked yet."""
    count = sum(map(len, outline))
    draft = _empty_draft(day, count, max(len(trip.stops) for own in outline for trip in own))
    order: list[int] = []
    for truck, own in enumerate(outline):
        later = len(outline) + len(order) - truck  # First trips take their trucks' numbers.
        chain = [NONE, truck, *range(later, later + len(own) - 1), NONE]
        for trip, before, index, after in zip(own, chain, chain[1:], chain[2:], strict=False):
            _fill_trip(day, draft, trip, index, (truck, before, after))
            order.append(index)
    draft.order[:count] = order
    draft.totals[0] = (count, len(draft.journeys))
    return draft


def routes_of_draft(day: Day, draft: Draft, desk: Desk) -> list[list[Step]]:
    """The draft's steps. `desk` holds its times, by which urgent parcels are handled first."""
    unloads, loads = defaultdict(list), defaultdict(list)
    for trip in draft.order[: draft.totals[0]["trips"]].tolist():
        count, start = draft.trips[trip]["loads"], int(desk.clocks[trip]["start"])
        cargo, times = draft.cargo[trip, :count].tolist(), desk.ready[trip, :count].tolist()
        for (giver, parcel), ready in zip(cargo, times, strict=True):
            unloads[giver].append((ready, start, parcel))
            loads[trip].append((ready, parcel))
    whole = day.stops["whole"].tolist()
    routes: list[list[Step]] = []
    for trip in range(len(day.trucks)):
        routes.append(steps := [])
        while trip != NONE:
            record = draft.trips[trip]
            first, *slots, last = draft.slots[trip, : record["stops"] + 2].tolist()
            steps += [Step(Action.LOAD, parcel, first[1]) for _, parcel in sorted(loads[trip])]
            for stop, place, _ in slots:
                steps.append(Step(Action.DELIVERY if stop % 2 else Action.PICKUP, stop // 2, place))
                if whole[stop]:
                    steps.append(Step(Action.DELIVERY, stop // 2, place))
            steps += [Step(Action.UNLOAD, parcel, last[1]) for *_, parcel in sorted(unloads[trip])]
            trip = int(record["after"])
    return routes


def copy_of(draft: Draft) -> Draft:
    return Draft(*(array.copy() for array in draft))


def desk_for(day: Day, draft: Draft) -> Desk:
    trips, parcels = len(draft.trips), len(draft.journeys)
    return Desk(
        control=np.zeros(1, layout.CONTROL),
        strain=np.zeros(trips, layout.STRAIN),
        clocks=np.zeros(trips, layout.CLOCK),
        slot_clocks=np.zeros(draft.slots.shape, layout.SLOT_CLOCK),
        ready=np.zeros(draft.cargo.shape, np.int64),
        labels=np.zeros(trips, layout.LABEL),
        trip_list=np.zeros((3, trips), np.int64),
        parcel_list=np.zeros((4, parcels), np.int64),
        stop_list=np.zeros(2 * parcels, np.int64),
        detours=np.zeros(draft.slots.shape[1], np.int64),
        pools=np.zeros(len(day.drive)),
    )


def _empty_draft(day: Day, trips_needed: int, slots_needed: int) -> Draft:
    trucks, parcels = len(day.trucks), len(day.amounts)
    trips = trips_needed + (4 * trucks + 16 if day.rules[0]["max_hops"] else 0)
    fair_share = (day.carriers / day.carriers.sum(axis=1, keepdims=True)).sum(axis=0).max()
    slots = min(2 * parcels, max(_SLOT_BUDGET // trips, int(10 * fair_share), slots_needed)) + 4
    draft = Draft(
        totals=np.zeros(1, layout.TOTALS),
        trips=np.zeros(trips, layout.TRIP),
        order=np.zeros(trips, np.int64),
        slots=np.zeros((trips, slots), layout.SLOT),
        aboard=np.zeros((trips, slots, day.amounts.shape[1]), np.int64),
        cargo=np.zeros((trips, slots), layout.CARGO),
        seats=np.zeros(2 * parcels, layout.SEAT),
        journeys=np.zeros(parcels, layout.JOURNEY),
    )
    draft.trips["truck"] = draft.seats["trip"] = NONE
    return draft


def _fill_trip(day: Day, draft: Draft, trip: Trip, index: int, links: tuple[int, int, int]) -> None:
    stops = np.array(trip.stops, np.int64)
    places = np.array([trip.start, *day.stops["place"][stops], trip.end])
    drives = day.drive[places[:-1], places[1:]]
    slots = draft.slots[index, : len(places)]
    slots["stop"], slots["place"], slots["drive"] = [NONE, *stops, NONE], places, [*drives, 0]
    draft.trips[index] = (*links, len(stops), 0, 0, drives.sum(), day.stops["service"][stops].sum())
    draft.seats["trip"][stops], draft.seats["slot"][stops] = index, np.arange(len(stops)) + 1
