"""The table of trucks."""

from dataclasses import replace
from operator import attrgetter

from mdar_gui.files.tables.values import parse_clock, parse_skills
from mdar_gui.model.clock import Seconds, clock_text
from mdar_gui.model.errors import InputError
from mdar_gui.model.planned_day import PlannedDay
from mdar_gui.model.scenario import Scenario, TruckEntry
from mdar_gui.planning.consistency import shift_of
from mdar_gui.presentation.palette import truck_colours
from mdar_gui.ui.common import cells
from mdar_gui.ui.state import edits
from mdar_gui.ui.tables import truck_costs, truck_rules
from mdar_gui.ui.tables.columns import TICKED, Column, TableSpec, each_row, each_value, in_turn
from mdar_gui.ui.tables.truck_ends import end_columns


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
        Column(
            "Off today",
            lambda truck: TICKED * truck.off,
            each_value("vehicles", "off", _read_tick),
            width=6,
            empty="no",
            tip="Keep the truck in the fleet, but plan without it",
            choices=["", TICKED],
            tick=True,
        ),
        Column(
            "Driver",
            attrgetter("driver"),
            each_value("vehicles", "driver", str),
            width=12,
            tip="Printed on the driver's sheet",
            optional=True,
        ),
        *end_columns(scenario),
        *(_capacity(scenario, unit) for unit in range(len(scenario.settings.units))),
        *_shift(scenario),
        *truck_rules.columns(scenario),
        *truck_costs.columns(scenario),
        Column(
            "Skills",
            lambda truck: cells.skills_text(truck.skills),
            each_value("vehicles", "skills", parse_skills),
            width=16,
            tip="What the truck offers to parcels that need it, such as: cooling, tail lift",
        ),
        Column(
            "Back at",
            lambda truck: clock_text(finishes[truck.name]) if truck.name in finishes else "",
            usual=lambda truck: "off today" if truck.off else "stays home" if day else "",
            tip="From the plan",
            order=lambda truck: finishes.get(truck.name, 0),
        ),
    ]


def _read_tick(text: str) -> bool:
    if text.casefold() not in ("", "no", TICKED):
        raise InputError(f"Off today is {TICKED} or no, not {text}.")
    return text.casefold() == TICKED


def _capacity(scenario: Scenario, unit: int) -> Column[TruckEntry]:
    return Column(
        cells.capacity_title(scenario.settings.units, unit),
        lambda truck: cells.amount_cell(truck.capacity, unit),
        each_row("vehicles", lambda truck, text: with_capacity(truck, unit, text)),
        empty="no limit",
        tip="The most that the truck holds at once. Add units such as kg under Rules.",
    )


def _shift(scenario: Scenario) -> list[Column[TruckEntry]]:
    settings = scenario.settings

    def doubt(truck: TruckEntry) -> str:
        opens, closes = shift_of(truck, settings)
        return "The shift ends before it starts. Write 2:00 at night as 26:00." * (closes < opens)

    def read_time(text: str) -> Seconds | None:
        return parse_clock(text) if text else None

    return [
        Column(
            "Shift starts",
            lambda truck: cells.exact_clock(truck.shift_start),
            each_value("vehicles", "shift_start", read_time),
            empty=clock_text(settings.day_start),
            tip="Leave it empty to start with the day",
            order=lambda truck: shift_of(truck, settings).opens,
        ),
        Column(
            "Shift ends",
            lambda truck: cells.exact_clock(truck.shift_end),
            each_value("vehicles", "shift_end", read_time),
            empty="no limit",
            tip="When the truck must be back. Write 2:00 in the following night as 26:00.",
            order=lambda truck: shift_of(truck, settings).closes,
            doubt=doubt,
        ),
    ]


TRUCKS = TableSpec[TruckEntry](
    "Trucks",
    "trucks",
    attrgetter("name"),
    lambda scenario, _: scenario.vehicles,
    _columns,
    attrgetter("off"),
)
