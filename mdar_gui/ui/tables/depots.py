"""The table of depots and hand-over points."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import replace
from operator import attrgetter

from mdar_gui.model.errors import InputError
from mdar_gui.model.planned_day import PlannedDay
from mdar_gui.model.scenario import Depot, Scenario, TruckEntry
from mdar_gui.presentation.wording import site_text
from mdar_gui.ui.common import cells
from mdar_gui.ui.state import edits
from mdar_gui.ui.tables.columns import Column, TableSpec, each_row, in_turn
from mdar_gui.ui.tables.trucks import with_capacity


def _columns(scenario: Scenario, day: PlannedDay | None) -> list[Column[Depot]]:
    fleets: dict[str, list[TruckEntry]] = defaultdict(list)
    for truck in scenario.vehicles:
        fleets[truck.depot].append(truck)
    return [
        Column("Depot", attrgetter("name"), in_turn(edits.rename_depot), width=26),
        Column(
            "Place",
            lambda depot: site_text(depot.site),
            each_row("depots", _set_site),
            width=30,
            tip="An address, or a position such as 49.4093, 8.6937",
            doubt=lambda depot: cells.site_doubt(depot.site),
        ),
        Column(
            "Trucks",
            lambda depot: str(len(fleets[depot.name])),
            in_turn(_set_trucks),
            tip="With 0 trucks the place is only a hand-over point",
        ),
        *(_capacity(scenario, fleets, unit) for unit in range(len(scenario.settings.units))),
        Column(
            "Kind", lambda depot: "Depot" if fleets[depot.name] else "Hand-over point", width=16
        ),
    ]


def _set_site(depot: Depot, text: str) -> Depot:
    site = cells.read_site(text)
    if site is None:
        raise InputError("A depot needs an address or a position.")
    return replace(depot, site=site)


def _set_trucks(scenario: Scenario, depot: str, text: str) -> Scenario:
    return edits.set_truck_count(scenario, depot, cells.read_count(text, "trucks") or 0)


def _capacity(
    scenario: Scenario, fleets: Mapping[str, list[TruckEntry]], unit: int
) -> Column[Depot]:
    def text(depot: Depot) -> str:
        limits = {cells.amount_cell(truck.capacity, unit) for truck in fleets[depot.name]}
        return "mixed" if len(limits) > 1 else limits.pop() if limits else "–"

    def write(scenario: Scenario, texts: Mapping[str, str]) -> Scenario:
        by_truck = {t.name: texts[t.depot] for t in scenario.vehicles if t.depot in texts}
        if not by_truck:
            raise InputError("Capacity belongs to trucks; give the depot one first.")
        write_trucks = each_row("vehicles", lambda truck, text: with_capacity(truck, unit, text))
        return write_trucks(scenario, by_truck)

    title = cells.capacity_title(scenario.settings.units, unit)
    return Column(title, text, write, empty="no limit", tip="Of each truck at this depot")


DEPOTS = TableSpec[Depot](
    "Depots", "depots", attrgetter("name"), lambda scenario, _: scenario.depots, _columns
)
