"""What a driver reads of the day and at each visit, the same on paper and on the phone."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from mdar_gui.export.common.names import file_stems
from mdar_gui.model.clock import Seconds, Window, clock_text, duration_text
from mdar_gui.model.plan import Action, Stop
from mdar_gui.model.planned_day import PlannedDay
from mdar_gui.model.scenario import URGENT, ParcelEntry, TruckEntry
from mdar_gui.model.shifts import shift_of
from mdar_gui.presentation.breaks import breaks_by_visit
from mdar_gui.presentation.palette import truck_colour
from mdar_gui.presentation.priorities import urgent_among
from mdar_gui.presentation.shifts import (
    WORTH_A_NOTE,
    starts_late,
    time_facts,
    truck_and_driver,
)
from mdar_gui.presentation.visits import Visit, address_of, end_of, stop_count, truck_entry, visits
from mdar_gui.presentation.wording import (
    SEPARATOR,
    amount_text,
    count_text,
    distance_text,
    measure_text,
    natural_order,
    position_text,
    windows_text,
)

_VERBS = {
    Action.PICKUP: "Pick up",
    Action.UNLOAD: "Leave",
    Action.LOAD: "Take",
    Action.DELIVERY: "Deliver",
}
URGENT_NOTE = "URGENT"  # In capitals, to stand out in black and white.
_LONG_STAY: Seconds = 10 * 60


class Item(NamedTuple):
    """One parcel to tick off."""

    parcel: str
    notes: str


class Task(NamedTuple):
    """The parcels to which the same thing is done."""

    verb: str
    items: list[Item]


class ChecklistEntry(NamedTuple):
    """One visit in words.

    `position` is empty where the heading is enough to find the place. `timing` tells of waiting
    and long stays, and is often empty. `breaks_first` come before the tasks, and `breaks_after`
    before the next visit.
    """

    visit: Visit
    heading: str
    position: str
    drive: str
    timing: str
    load: str
    tasks: list[Task]
    breaks_first: list[str]
    breaks_after: list[str]


@dataclass(frozen=True, eq=False)
class TruckDay:
    """One working truck. `stem` names its files; `facts` and `limits` are short phrases."""

    name: str
    title: str  # With the driver.
    stem: str
    colour: str
    cycles: bool
    hours: str
    facts: list[str]
    limits: list[str]
    visits: list[Visit]
    entries: list[ChecklistEntry]


def truck_days(day: PlannedDay, *, miles: bool) -> list[TruckDay]:
    """The trucks that work, in the plan's order."""
    fleet = day.scenario.vehicles
    index_of = {truck.name: index for index, truck in enumerate(fleet)}
    # Over the whole fleet, so that a truck keeps its file name whichever others work today.
    stems = file_stems([truck.name for truck in fleet])
    trucks = []
    for route in day.plan.routes:
        index, found = index_of[route.truck], visits(day, route)
        urgent = urgent_among(day, (stop.parcel for stop in route.stops))
        facts = route_facts(found, miles=miles)
        trucks.append(
            TruckDay(
                name=route.truck,
                title=truck_and_driver(fleet[index]),
                stem=stems[index],
                colour=truck_colour(index),
                cycles=day.scenario.settings.profile_named(fleet[index].profile).cycles,
                hours=hours_text(found),
                facts=[*facts, f"{len(urgent)} urgent"] if urgent else facts,
                limits=truck_limits(fleet[index], day.scenario.settings.units),
                visits=found,
                entries=entries(day, found, miles=miles),
            )
        )
    return trucks


def entries(day: PlannedDay, visits: Sequence[Visit], *, miles: bool) -> list[ChecklistEntry]:
    """An entry for each visit of one route."""
    exits = _exits(visits)
    shift = shift_of(truck_entry(day, visits[0].truck), day.scenario.settings)
    return [
        ChecklistEntry(
            visit,
            _heading(visit),
            _position(day, visit),
            _drive(visit, miles),
            _timing(visit, shift),
            _load(day, visit.stops[-1]),
            _tasks(day, visit, exits),
            [rest.sentence for rest in breaks if rest.is_first],
            [rest.sentence for rest in breaks if not rest.is_first],
        )
        for visit, breaks in zip(visits, breaks_by_visit(visits), strict=True)
    ]


def route_facts(visits: Sequence[Visit], *, miles: bool) -> list[str]:
    """The route's totals as short phrases."""
    parcels = {parcel for visit in visits for parcel in visit.parcels}
    return [
        count_text(stop_count(visits), "stop"),
        count_text(len(parcels), "parcel"),
        distance_text(sum(visit.metres for visit in visits), miles),
        *time_facts(visits),
    ]


def hours_text(visits: Sequence[Visit]) -> str:
    """`08:00–11:42`, from the start until the finish."""
    return f"{clock_text(visits[0].arrive)}–{clock_text(visits[-1].depart)}"


def truck_limits(truck: TruckEntry, units: Sequence[str]) -> list[str]:
    """The truck's limits and skills as short phrases."""
    limits = zip(truck.capacity, units, strict=False)
    capacity = ", ".join(measure_text(limit, unit) for limit, unit in limits if limit is not None)
    facts = [
        f"Capacity: {capacity}" if capacity else "",
        f"Skills: {', '.join(sorted(truck.skills))}" if truck.skills else "",
        f"Keeps to {', '.join(sorted(truck.zones))}" if truck.zones else "",
        f"Shift ends {clock_text(truck.shift_end)}" if truck.shift_end is not None else "",
    ]
    return [fact for fact in facts if fact]


def handling_notes(day: PlannedDay, parcel: ParcelEntry) -> list[str]:
    """Whether it is urgent; its size, unless that only counts it; and the skills it needs."""
    size = "" if parcel.size == (1,) else amount_text(parcel.size, day.scenario.settings.units)
    needs = f"needs {', '.join(sorted(parcel.skills))}" if parcel.skills else ""
    urgent = URGENT_NOTE if parcel.priority >= URGENT else ""
    return [note for note in (urgent, size, needs) if note]


def _heading(visit: Visit) -> str:
    if visit.is_handover:
        return visit.sentence
    end = "last stop" if visit.is_open and visit.parcels else "finish"
    ends = [word for word, true in (("start", visit.is_start), (end, visit.is_end)) if true]
    return f"{visit.title}: {' and '.join(ends)}" if ends else visit.title


def _position(day: PlannedDay, visit: Visit) -> str:
    """A street's name does not say where to stop, and other drivers' depots may be unknown."""
    position = position_text(visit.position)
    has_address = any(address_of(day, stop) == visit.name for stop in visit.stops)
    is_known = has_address or (visit.is_start and visit.is_base)
    return "" if is_known or position in visit.name else position


def _drive(visit: Visit, miles: bool) -> str:
    if visit.is_start:
        return ""
    return f"{distance_text(visit.metres, miles)}, {duration_text(visit.driving)}"


def _timing(visit: Visit, shift: Window) -> str:
    notes = []
    if visit.is_start and starts_late(shift, visit):
        start, usual = clock_text(visit.arrive), clock_text(shift.opens)
        notes.append(f"Start at {start}, not {usual}: any earlier would only mean waiting.")
    if visit.waiting >= WORTH_A_NOTE:
        notes.append(_wait(visit))
    stay = visit.depart - visit.arrive
    is_long = stay >= (WORTH_A_NOTE if visit.is_start else _LONG_STAY)
    if not visit.is_end and (visit.waiting >= WORTH_A_NOTE or visit.is_handover or is_long):
        notes.append(f"Drive {'off' if visit.is_start else 'on'} at {clock_text(visit.depart)}.")
    return " ".join(notes)


def _wait(visit: Visit) -> str:
    *_, last = (stop for stop in visit.stops if stop.start > stop.arrive)
    length, cause = duration_text(visit.waiting), "the time window"
    if last.action is Action.BREAK:
        cause = "the break"
    elif any(stop.action is Action.BREAK and stop.start < last.start for stop in visit.stops):
        length += " besides the break"
    if last.partner:
        cause = f"parcels from {last.partner}"
    return f"Wait {length}, until {clock_text(last.start)}, for {cause}."


def _load(day: PlannedDay, stop: Stop) -> str:
    if stop.action is Action.END:
        return ""
    amounts = amount_text(stop.load, day.scenario.settings.units)
    if not amounts or stop.load == (stop.aboard,):
        return f"{stop.aboard} aboard"
    return f"{stop.aboard} aboard ({amounts})"


def _exits(visits: Sequence[Visit]) -> dict[int, Visit]:
    """For the index of each stop at which a parcel boards, the visit at which it gets off."""
    boarded: dict[str, int] = {}
    exits = {}
    for visit in visits:
        for index, stop in enumerate(visit.stops, visit.first):
            if stop.parcel is None:
                continue
            if stop.action.boards:
                boarded[stop.parcel] = index
            else:
                exits[boarded.pop(stop.parcel)] = visit
    return exits


def _tasks(day: PlannedDay, visit: Visit, exits: dict[int, Visit]) -> list[Task]:
    groups: dict[Action, list[tuple[str, Item]]] = {}
    for index, stop in enumerate(visit.stops, visit.first):
        if stop.parcel is not None:
            parcel = day.parcels[stop.parcel]
            notes = [
                *_whence_and_whither(visit, stop, exits.get(index)),
                *handling_notes(day, parcel),
                *_door_notes(day, visit, stop, parcel),
            ]
            item = Item(stop.parcel, SEPARATOR.join(notes))
            groups.setdefault(stop.action, []).append((stop.partner or "", item))
    return [
        Task(_VERBS[action], [item for _, item in sorted(items, key=_by_partner_and_parcel)])
        for action, items in groups.items()
    ]


def _by_partner_and_parcel(pair: tuple[str, Item]) -> tuple[str, str]:
    return natural_order(pair[0]), natural_order(pair[1].parcel)


def _whence_and_whither(visit: Visit, stop: Stop, exit_at: Visit | None) -> list[str]:
    notes = []
    own = stop.partner == visit.truck
    if stop.action is Action.UNLOAD:
        notes.append("for later" if own else f"for {stop.partner}")
    if stop.action is Action.LOAD:
        notes.append("left earlier" if own else f"from {stop.partner}")
    if exit_at and exit_at is not visit:
        end = "the last stop" if exit_at.is_open else "the finish"
        notes.append(f"to {end}" if exit_at.is_end else f"to stop {exit_at.number}")
    return notes


def _door_notes(day: PlannedDay, visit: Visit, stop: Stop, parcel: ParcelEntry) -> list[str]:
    """Address, window and the planner's own columns, for a pickup or a delivery."""
    end = end_of(day, stop)
    if end is None:
        return []
    address, windows = address_of(day, stop), windows_text(end.windows)
    notes = [
        address if address != visit.name else "",
        "position unsure: go by the address" if end.site and end.site.doubt else "",
        f"window {windows}" if windows else "",
        _deadline(day, stop, parcel),
    ]
    # A phone number is of use at the customer's door, not on the depot's loading list.
    if end.site or not (parcel.pickup.site or parcel.delivery.site):
        notes += [f"{name}: {value}" if name else value for name, value in parcel.details if value]
    return [note for note in notes if note]


def _deadline(day: PlannedDay, stop: Stop, parcel: ParcelEntry) -> str:
    """Not for a parcel whose window closes sooner, or that had to be planned without it."""
    due = day.scenario.settings.urgent_by
    if due is None or stop.action is not Action.DELIVERY or parcel.priority < URGENT:
        return ""
    closes = max(window.closes for window in parcel.delivery.windows or [Window()])
    return f"due by {clock_text(due)}" if stop.start <= due < closes else ""
