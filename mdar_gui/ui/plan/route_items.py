"""What the list of routes says of each truck, stop and break."""

from collections.abc import Sequence

from mdar_gui.model.clock import clock_text, duration_text
from mdar_gui.model.cost_shares import truck_costs
from mdar_gui.model.plan import Route
from mdar_gui.model.planned_day import PlannedDay
from mdar_gui.model.scenario import TruckEntry
from mdar_gui.presentation.breaks import breaks_by_visit
from mdar_gui.presentation.money import money_text
from mdar_gui.presentation.palette import truck_colours
from mdar_gui.presentation.priorities import urgent_among
from mdar_gui.presentation.shifts import WORTH_A_NOTE, truck_and_driver
from mdar_gui.presentation.visits import Visit, visits
from mdar_gui.presentation.wording import SEPARATOR, count_text, distance_text
from mdar_gui.ui.plan.route_rows import RouteItem, RowLook

_PARCELS_NAMED = 30


def truck_items(day: PlannedDay, *, miles: bool) -> dict[str, RouteItem]:
    """The whole fleet, by name."""
    routes = {route.truck: route for route in day.plan.routes}
    colours, items = truck_colours(day.scenario), {}
    costs = truck_costs(day.plan) if day.scenario.has_rates else {}
    for truck in day.scenario.vehicles:
        look = RowLook(
            truck.name, "off today" if truck.off else "stays home", "", colours[truck.name]
        )
        tip = truck_and_driver(truck)
        if route := routes.get(truck.name):
            cost = money_text(costs[truck.name], day.scenario) if costs else ""
            look = look._replace(
                detail=_route_detail(day, truck, route, miles),
                time=clock_text(route.finish),
                note=_route_note(day, truck, route, cost),
            )
            tip += f" drives for {duration_text(route.driving)}"
        items[truck.name] = RouteItem(truck.name, look, tip=tip)
    return items


def stop_items(day: PlannedDay, route: Route, colour: str) -> list[RouteItem]:
    """Each visit, followed by the breaks there and on the drive from there."""
    found, items = visits(day, route), []
    for visit, breaks in zip(found, breaks_by_visit(found), strict=True):
        items.append(_stop_item(day, visit, colour))
        for rest in breaks:
            look = RowLook(
                rest.title, rest.where, clock_text(rest.stop.start), colour, is_break=True
            )
            items.append(RouteItem(route.truck, look, visit, rest.sentence))
    return items


def _route_detail(day: PlannedDay, truck: TruckEntry, route: Route, miles: bool) -> str:
    # Counted from the drives, since a large fleet's visits take too long for every new plan.
    legs = day.legs_of(route)
    stops = count_text(max(len(legs) - 1 + truck.open_start + truck.open_end, 0), "stop")
    metres = sum(leg.metres for leg in legs)
    return f"{stops}{SEPARATOR}{distance_text(metres, miles)}" if metres else stops


def _route_note(day: PlannedDay, truck: TruckEntry, route: Route, cost: str) -> str:
    start = route.stops[0].arrive
    is_later = start - day.plan.day_start >= WORTH_A_NOTE
    urgent = urgent_among(day, (stop.parcel for stop in route.stops))
    notes = [
        cost,
        truck.driver,
        f"starts {clock_text(start)}" if is_later else "",
        f"{len(urgent)} urgent" if urgent else "",
    ]
    return SEPARATOR.join(filter(None, notes))


def _stop_item(day: PlannedDay, visit: Visit, colour: str) -> RouteItem:
    wait = f"waits {duration_text(visit.waiting)}{SEPARATOR}" * (visit.waiting >= WORTH_A_NOTE)
    time, urgent = wait + clock_text(visit.arrive), urgent_among(day, visit.parcels)
    look = RowLook(visit.name, visit.instruction, time, colour, visit.label, visit.is_handover)
    lines = [visit.sentence]
    if len(visit.parcels) > 1:
        lines.append(_some(visit.parcels))
    if urgent:
        lines.append(f"Urgent: {_some(urgent)}")
    return RouteItem(visit.truck, look._replace(urgent=bool(urgent)), visit, "\n".join(lines))


def _some(parcels: Sequence[str]) -> str:
    return ", ".join(parcels[:_PARCELS_NAMED]) + " …" * (len(parcels) > _PARCELS_NAMED)
