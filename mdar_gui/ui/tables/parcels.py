"""The table of parcels, and the list of those that a plan leaves out."""

from collections import Counter
from collections.abc import Callable, Mapping
from dataclasses import replace
from itertools import chain
from operator import attrgetter
from typing import Any

from mdar_gui.files.tables.values import parse_priority, parse_skills, parse_windows
from mdar_gui.model.clock import FOREVER, Seconds, clock_text
from mdar_gui.model.errors import InputError
from mdar_gui.model.plan import LeftOut
from mdar_gui.model.planned_day import PlannedDay
from mdar_gui.model.scenario import URGENT, EndEntry, ParcelEntry, Scenario
from mdar_gui.presentation.palette import truck_colours
from mdar_gui.presentation.rule_texts import priority_text
from mdar_gui.presentation.visits import streets
from mdar_gui.presentation.wording import REASONS, site_text, windows_text
from mdar_gui.ui.common import cells
from mdar_gui.ui.tables.columns import Column, TableSpec, Writer, each_row, each_value


def _columns(scenario: Scenario, day: PlannedDay | None) -> list[Column[ParcelEntry]]:
    headings = chain.from_iterable(parcel.details for parcel in scenario.orders)
    details = dict.fromkeys(heading for heading, _ in headings) or ["Notes"]
    return [
        Column("Parcel", attrgetter("id"), _rename, width=9),
        _place("pickup", day),
        _place("delivery", day),
        *(_size(name, unit) for unit, name in enumerate(scenario.settings.units)),
        _priority(),
        *_planned(day),
        _windows("pickup"),
        _windows("delivery"),
        *_times("pickup", scenario),
        *_times("delivery", scenario),
        Column(
            "Needs",
            lambda parcel: cells.skills_text(parcel.skills),
            each_value("orders", "skills", parse_skills),
            tip="Skills that each truck carrying it must have, such as: cooling, tail lift",
        ),
        *_references(scenario),
        *map(_detail, details),
    ]


def _rename(scenario: Scenario, names: Mapping[str, str]) -> Scenario:
    if not all(names.values()):
        raise InputError("A parcel needs a name.")
    renamed = each_value("orders", "id", str)(scenario, names)
    name, times = Counter(parcel.id for parcel in renamed.orders).most_common(1)[0]
    if times > 1:
        raise InputError(f"There is already a parcel called {name}.")
    return renamed


def _write_end(end: str, field: str, read: Callable[[str], Any]) -> Writer:
    def change(parcel: ParcelEntry, text: str) -> ParcelEntry:
        entry: Any = replace(getattr(parcel, end), **{field: read(text)})
        return replace(parcel, **{end: entry})

    return each_row("orders", change)


def _place(end: str, day: PlannedDay | None) -> Column[ParcelEntry]:
    entry: Callable[[ParcelEntry], EndEntry] = attrgetter(end)

    def street(parcel: ParcelEntry) -> str:
        """A bare position means little to a reader; the plan knows its street."""
        site = entry(parcel).site
        return streets(day).get(site.position, "") if day and site and not site.address else ""

    return Column(
        end.capitalize(),
        lambda parcel: site_text(entry(parcel).site),
        _write_end(end, "site", cells.read_site),
        width=26,
        empty="at the depot",
        tip="An address, or a position such as 49.4093, 8.6937. Leave it empty for the depot.",
        doubt=lambda parcel: cells.site_doubt(entry(parcel).site),
        gloss=street,
    )


def _windows(end: str) -> Column[ParcelEntry]:
    entry: Callable[[ParcelEntry], EndEntry] = attrgetter(end)
    return Column(
        f"{end.capitalize()} window",
        lambda parcel: windows_text(entry(parcel).windows),
        _write_end(end, "windows", parse_windows),
        empty="any time",
        tip="When the stop may begin, such as 9-12, from 14:00, or 9-12 or 14-17",
        order=lambda parcel: min((w.closes for w in entry(parcel).windows), default=FOREVER),
    )


def _priority() -> Column[ParcelEntry]:
    return Column(
        "Priority",
        lambda parcel: priority_text(parcel.priority),
        each_value("orders", "priority", parse_priority),
        empty="normal",
        tip=f"Decides what is left out of a day that is too full: a word, or 0 to {URGENT}",
        choices=cells.PRIORITIES,
        free_text=True,
        order=lambda parcel: -parcel.priority,
        optional=True,
    )


def _times(end: str, scenario: Scenario) -> list[Column[ParcelEntry]]:
    entry: Callable[[ParcelEntry], EndEntry] = attrgetter(end)

    def time(title: str, field: str, part: int, tip: str) -> Column[ParcelEntry]:
        def in_force(parcel: ParcelEntry) -> Seconds:
            return scenario.settings.times_at(entry(parcel))[part]

        return Column(
            f"{end.capitalize()} {title}",
            lambda parcel: cells.exact_duration(getattr(entry(parcel), field)),
            _write_end(end, field, cells.read_duration),
            empty="as under Rules",
            usual=lambda parcel: cells.exact_duration(in_force(parcel)),
            tip=f"{tip}, such as 5 (minutes) or 90 s. Leave it empty for the time under Rules.",
            order=in_force,
            optional=field == "setup",
        )

    return [
        time("takes", "service", 1, "Time for this parcel"),
        time("stop takes", "setup", 0, "Time to park and find the door, once for all its parcels"),
    ]


def _size(name: str, unit: int) -> Column[ParcelEntry]:
    def change(parcel: ParcelEntry, text: str) -> ParcelEntry:
        amount = cells.read_amount(text) or 0.0
        return replace(parcel, size=cells.with_amount(parcel.size, unit, amount, missing=0.0))

    return Column(
        "Size" if name == "size" else f"Size ({name})",
        lambda parcel: cells.amount_cell(parcel.size, unit),
        each_row("orders", change),
        width=5,
        empty="0",
        tip="How much of a truck's capacity the parcel takes",
    )


def _planned(day: PlannedDay | None) -> list[Column[ParcelEntry]]:
    journeys = day.journeys if day else {}
    colours = truck_colours(day.scenario) if day else {}
    reasons = {left.parcel: left.message for left in day.plan.left_out} if day else {}

    def trucks(parcel: ParcelEntry) -> str:
        if rides := journeys.get(parcel.id):
            return " → ".join(ride.truck for ride in rides)
        return "Left out" if parcel.id in reasons else ""

    return [
        Column(
            "Carried by",
            trucks,
            width=19,
            tip="From the plan. Right-click a parcel to give it to another truck.",
            colour=lambda o: colours[journeys[o.id][0].truck] if o.id in journeys else None,
            doubt=lambda parcel: reasons.get(parcel.id, ""),
        ),
        Column(
            "Delivered",
            lambda parcel: (
                clock_text(journeys[parcel.id][-1].off.start) if parcel.id in journeys else ""
            ),
            tip="From the plan",
            order=lambda parcel: (
                journeys[parcel.id][-1].off.start if parcel.id in journeys else FOREVER
            ),
        ),
    ]


def _references(scenario: Scenario) -> list[Column[ParcelEntry]]:
    depots = [depot.name for depot in scenario.depots]
    trucks = [truck.name for truck in scenario.vehicles]
    return [
        Column(
            "Depot",
            lambda parcel: parcel.depot or "",
            each_value("orders", "depot", lambda text: cells.read_choice(text, depots, "depot")),
            width=14,
            empty="nearest",
            tip="Where a parcel starts if it has no pickup, or ends if it has no delivery",
            choices=["", *depots],
        ),
        Column(
            "Pinned to",
            lambda parcel: parcel.pinned_truck or "",
            each_value(
                "orders", "pinned_truck", lambda text: cells.read_choice(text, trucks, "truck")
            ),
            empty="any truck",
            tip="The only truck that may carry the parcel",
            choices=["", *trucks],
        ),
    ]


def _detail(heading: str) -> Column[ParcelEntry]:
    def change(parcel: ParcelEntry, text: str) -> ParcelEntry:
        details = dict(parcel.details) | {heading: text}
        return replace(parcel, details=tuple(item for item in details.items() if item[1]))

    return Column(
        heading,
        lambda parcel: dict(parcel.details).get(heading, ""),
        each_row("orders", change),
        width=18,
        tip="Printed on the driver's sheet",
    )


PARCELS = TableSpec[ParcelEntry](
    "Parcels", "parcels", attrgetter("id"), lambda scenario, _: scenario.orders, _columns
)

LEFT_OUT = TableSpec[LeftOut](
    "Left out",
    "parcels",
    attrgetter("parcel"),
    lambda _, day: day.plan.left_out if day else (),
    lambda *_: [
        Column("Parcel", attrgetter("parcel"), width=12),
        Column("Reason", lambda left: REASONS[left.reason], width=22),
        Column("What would help", attrgetter("message"), width=60),
    ],
)
