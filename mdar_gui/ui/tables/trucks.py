"""The table of trucks."""

from dataclasses import replace
from operator import attrgetter

from mdar_gui.files.tables.values import parse_clock, parse_skills
from mdar_gui.model.clock import FOREVER, clock_text
from mdar_gui.model.errors import InputError
from mdar_gui.model.planned_day import PlannedDay
from mdar_gui.model.scenario import Scenario, TruckEntry
from mdar_gui.presentation.palette import truck_colours
from mdar_gui.ui.common import cells
from mdar_gui.ui.state import edits
from mdar_gui.ui.tables.columns import Column, TableSpec, each_row, in_turn


def with_capacity(truck: TruckEntry, unit: int, text: str) -> TruckEntry:
    capacity = cells.with_amount(truck.capacity, unit, cells.read_amount(text), missing=None)
    return replace(truck, capacity=capacity)


def _columns(scenario: Scenario, day: PlannedDay | None) -> list[Column[TruckEntry]]:
    colours = truck_colours(scenario)
    finishes = {route.truck: route.finish for route in day.plan.routes} if day else {}
    return [
        Column(
            "Truck",
            attrgetter("name"),
            in_turn(edits.rename_truck),
            width=17,
            colour=lambda truck: colours[truck.name],
        ),
        *_depots(scenario),
        *(_capacity(scenario, unit) for unit in range(len(scenario.settings.units))),
        *_shift(scenario),
        Column(
            "Skills",
            lambda truck: cells.skills_text(truck.skills),
            each_row("vehicles", lambda truck, text: replace(truck, skills=parse_skills(text))),
            width=16,
            tip="What the truck offers to parcels that need it, such as: cooling, tail lift",
        ),
        Column(
            "Back at",
            lambda truck: clock_text(finishes[truck.name]) if truck.name in finishes else "",
            empty="stays home" if day else "",
            tip="From the plan",
            order=lambda truck: finishes.get(truck.name, 0),
        ),
    ]


def _depots(scenario: Scenario) -> list[Column[TruckEntry]]:
    depots = [depot.name for depot in scenario.depots]

    def set_start(truck: TruckEntry, text: str) -> TruckEntry:
        depot = cells.read_choice(text, depots, "depot")
        if depot is None:
            raise InputError("A truck needs a depot to start from.")
        return replace(truck, depot=depot)

    def set_end(truck: TruckEntry, text: str) -> TruckEntry:
        return replace(truck, end_depot=cells.read_choice(text, depots, "depot"))

    start, end = each_row("vehicles", set_start), each_row("vehicles", set_end)
    return [
        Column("Starts at", attrgetter("depot"), start, width=17, choices=depots),
        Column(
            "Ends at",
            lambda truck: truck.end_depot or "",
            end,
            width=17,
            empty="where it starts",
            choices=["", *depots],
        ),
    ]


def _capacity(scenario: Scenario, unit: int) -> Column[TruckEntry]:
    return Column(
        cells.capacity_title(scenario.settings.units, unit),
        lambda truck: cells.amount_cell(truck.capacity, unit),
        each_row("vehicles", lambda truck, text: with_capacity(truck, unit, text)),
        empty="no limit",
        tip="The most that the truck holds at once. Add units such as kg under Rules.",
    )


def _shift(scenario: Scenario) -> list[Column[TruckEntry]]:
    day_start = scenario.settings.day_start

    def opens(truck: TruckEntry) -> int:
        return day_start if truck.shift_start is None else truck.shift_start

    def closes(truck: TruckEntry) -> int:
        return FOREVER if truck.shift_end is None else truck.shift_end

    def doubt(truck: TruckEntry) -> str:
        backwards = closes(truck) < opens(truck)
        return "The shift ends before it starts. Write 2:00 at night as 26:00." * backwards

    def set_start(truck: TruckEntry, text: str) -> TruckEntry:
        return replace(truck, shift_start=parse_clock(text) if text else None)

    def set_end(truck: TruckEntry, text: str) -> TruckEntry:
        return replace(truck, shift_end=parse_clock(text) if text else None)

    return [
        Column(
            "Shift starts",
            lambda truck: cells.exact_clock(truck.shift_start),
            each_row("vehicles", set_start),
            empty=clock_text(day_start),
            tip="Leave it empty to start with the day",
            order=opens,
        ),
        Column(
            "Shift ends",
            lambda truck: cells.exact_clock(truck.shift_end),
            each_row("vehicles", set_end),
            empty="no limit",
            tip="When the truck must be back. Write 2:00 in the following night as 26:00.",
            order=closes,
            doubt=doubt,
        ),
    ]


TRUCKS = TableSpec[TruckEntry](
    "Trucks", "trucks", attrgetter("name"), lambda scenario, _: scenario.vehicles, _columns
)
