"""Everything that one truck's sheet, map and track are made from."""

from dataclasses import dataclass

from mdar_gui.export.common.checklist import (
    ChecklistEntry,
    entries,
    hours_text,
    route_facts,
    truck_limits,
)
from mdar_gui.export.common.names import file_stems
from mdar_gui.model.planned_day import PlannedDay
from mdar_gui.presentation.palette import truck_colour
from mdar_gui.presentation.visits import Visit, visits


@dataclass(frozen=True, eq=False)
class TruckDay:
    """One working truck. `stem` names its files; `facts` and `limits` are short phrases."""

    name: str
    stem: str
    colour: str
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
        trucks.append(
            TruckDay(
                name=route.truck,
                stem=stems[index],
                colour=truck_colour(index),
                hours=hours_text(found),
                facts=route_facts(found, miles=miles),
                limits=truck_limits(fleet[index], day.scenario.settings.units),
                visits=found,
                entries=entries(day, found, miles=miles),
            )
        )
    return trucks
