"""The table of parcels, and the list of those that a plan leaves out."""

from collections import Counter
from collections.abc import Callable, Mapping
from dataclasses import replace
from itertools import chain
from operator import attrgetter
from typing import Any

from mdar_gui.files.tables.values import parse_duration, parse_skills, parse_windows
from mdar_gui.model.clock import FOREVER, clock_text
from mdar_gui.model.errors import InputError
from mdar_gui.model.plan import LeftOut
from mdar_gui.model.planned_day import PlannedDay
from mdar_gui.model.scenario import Call, Order, Scenario
from mdar_gui.presentation.palette import truck_colours
from mdar_gui.presentation.parcel_trips import parcel_trips, streets
from mdar_gui.presentation.wording import REASONS, windows_text
from mdar_gui.ui.common import cells
from mdar_gui.ui.tables.columns import Column, Table, Writer, each_row


def _columns(scenario: Scenario, day: PlannedDay | None) -> list[Column[Order]]:
    headings = chain.from_iterable(order.details for order in scenario.orders)
    details = dict.fromkeys(heading for heading, _ in headings) or ["Notes"]
    return [
        Column("Parcel", attrgetter("id"), _rename, width=9),
        _place("pickup", day),
        _place("delivery", day),
        *(_size(name, unit) for unit, name in enumerate(scenario.settings.units)),
        *_planned(day),
        _windows("pickup"),
        _windows("delivery"),
        _service("pickup"),
        _service("delivery"),
        Column(
            "Needs",
            lambda order: cells.skills_text(order.skills),
            each_row("orders", lambda order, text: replace(order, skills=parse_skills(text))),
            tip="Skills that each truck carrying it must have, such as: cooling, tail lift",
        ),
        *_references(scenario),
        *map(_detail, details),
    ]


def _rename(scenario: Scenario, names: Mapping[str, str]) -> Scenario:
    if not all(names.values()):
        raise InputError("A parcel needs a name.")
    renamed = each_row("orders", lambda order, text: replace(order, id=text))(scenario, names)
    name, times = Counter(order.id for order in renamed.orders).most_common(1)[0]
    if times > 1:
        raise InputError(f"There is already a parcel called {name}.")
    return renamed


def _write_call(end: str, field: str, read: Callable[[str], Any]) -> Writer:
    def change(order: Order, text: str) -> Order:
        call: Any = replace(getattr(order, end), **{field: read(text)})
        return replace(order, **{end: call})

    return each_row("orders", change)


def _place(end: str, day: PlannedDay | None) -> Column[Order]:
    call: Callable[[Order], Call] = attrgetter(end)

    def street(order: Order) -> str:
        """A bare position means little to a reader; the plan knows its street."""
        site = call(order).site
        return streets(day).get(site.position, "") if day and site and not site.address else ""

    return Column(
        end.capitalize(),
        lambda order: cells.site_text(call(order).site),
        _write_call(end, "site", cells.read_site),
        width=26,
        empty="at the depot",
        tip="An address, or a position such as 49.4093, 8.6937. Leave it empty for the depot.",
        doubt=lambda order: cells.site_doubt(call(order).site),
        gloss=street,
    )


def _windows(end: str) -> Column[Order]:
    call: Callable[[Order], Call] = attrgetter(end)
    return Column(
        f"{end.capitalize()} window",
        lambda order: windows_text(call(order).windows),
        _write_call(end, "windows", parse_windows),
        empty="any time",
        tip="When the stop may begin, such as 9-12, from 14:00, or 9-12 or 14-17",
        order=lambda order: min((w.closes for w in call(order).windows), default=FOREVER),
    )


def _service(end: str) -> Column[Order]:
    call: Callable[[Order], Call] = attrgetter(end)
    return Column(
        f"{end.capitalize()} takes",
        lambda order: cells.exact_duration(call(order).service),
        _write_call(end, "service", lambda text: parse_duration(text) if text else 0),
        tip="Time spent at the stop, such as 5 (minutes) or 90 s",
        order=lambda order: call(order).service,
    )


def _size(name: str, unit: int) -> Column[Order]:
    def change(order: Order, text: str) -> Order:
        amount = cells.read_amount(text) or 0.0
        return replace(order, size=cells.with_amount(order.size, unit, amount, missing=0.0))

    return Column(
        "Size" if name == "size" else f"Size ({name})",
        lambda order: cells.amount_cell(order.size, unit),
        each_row("orders", change),
        width=5,
        empty="0",
        tip="How much of a truck's capacity the parcel takes",
    )


def _planned(day: PlannedDay | None) -> list[Column[Order]]:
    trips = parcel_trips(day) if day else {}
    colours = truck_colours(day.scenario) if day else {}
    reasons = {left.parcel: left.message for left in day.plan.left_out} if day else {}

    def trucks(order: Order) -> str:
        if trip := trips.get(order.id):
            return " → ".join(trip.trucks)
        return "Left out" if order.id in reasons else ""

    return [
        Column(
            "Carried by",
            trucks,
            width=19,
            tip="From the plan. Right-click a parcel to give it to another truck.",
            colour=lambda o: colours[trips[o.id].trucks[0]] if o.id in trips else None,
            doubt=lambda order: reasons.get(order.id, ""),
        ),
        Column(
            "Delivered",
            lambda order: clock_text(trips[order.id].delivered) if order.id in trips else "",
            tip="From the plan",
            order=lambda order: trips[order.id].delivered if order.id in trips else FOREVER,
        ),
    ]


def _references(scenario: Scenario) -> list[Column[Order]]:
    depots = [depot.name for depot in scenario.depots]
    trucks = [truck.name for truck in scenario.vehicles]

    def set_depot(order: Order, text: str) -> Order:
        return replace(order, depot=cells.read_choice(text, depots, "depot"))

    def set_pin(order: Order, text: str) -> Order:
        return replace(order, pinned_truck=cells.read_choice(text, trucks, "truck"))

    return [
        Column(
            "Depot",
            lambda order: order.depot or "",
            each_row("orders", set_depot),
            width=14,
            empty="nearest",
            tip="Where a parcel starts if it has no pickup, or ends if it has no delivery",
            choices=["", *depots],
        ),
        Column(
            "Pinned to",
            lambda order: order.pinned_truck or "",
            each_row("orders", set_pin),
            empty="any truck",
            tip="The only truck that may carry the parcel",
            choices=["", *trucks],
        ),
    ]


def _detail(heading: str) -> Column[Order]:
    def change(order: Order, text: str) -> Order:
        details = dict(order.details) | {heading: text}
        return replace(order, details=tuple(item for item in details.items() if item[1]))

    return Column(
        heading,
        lambda order: dict(order.details).get(heading, ""),
        each_row("orders", change),
        width=18,
        tip="Printed on the driver's sheet",
    )


PARCELS = Table[Order](
    "Parcels", "parcels", attrgetter("id"), lambda scenario, _: scenario.orders, _columns
)

LEFT_OUT = Table[LeftOut](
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
