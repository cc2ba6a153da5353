"""Turn VROOM's shipments and jobs into parcels."""

from collections.abc import Collection, Sequence
from dataclasses import replace

from mdar_gui.files.scenario_values import LONGEST_SERVICE
from mdar_gui.files.vroom.json_fields import ANY_NUMBER, Fields, unsupported
from mdar_gui.files.vroom.references import Amounts, Places, name_of, skills_of
from mdar_gui.model.open_routes import OPEN
from mdar_gui.model.problem import Job, Parcel, ParcelEnd, Truck
from mdar_gui.model.scenario import URGENT


def read_parcels(
    shipments: Sequence[Fields],
    jobs: Sequence[Fields],
    trucks: Sequence[Truck],
    places: Places,
    amounts: Amounts,
) -> list[Parcel]:
    """The shipments, and then the jobs."""
    priorities = _priorities([*shipments, *jobs])
    parcels = [_shipment(shipment, places, amounts) for shipment in shipments]
    taken = {parcel.name for parcel in parcels}
    for job in (_job(job, places, amounts) for job in jobs):
        # VROOM numbers jobs and shipments separately.
        parcels.append(replace(job, name=f"job {job.name}") if job.name in taken else job)
    start = _depot({truck.start for truck in trucks}, trucks, parcels)
    end = _depot({truck.end for truck in trucks}, trucks, parcels)
    return [
        replace(_by_depot(parcel, start, end), priority=priority)
        for parcel, priority in zip(parcels, priorities, strict=True)
    ]


def _priorities(tasks: Sequence[Fields]) -> list[int]:
    """Priorities that are all equal decide nothing, so they may be beyond VROOM's range."""
    given = [task.whole("priority", ANY_NUMBER) for task in tasks]
    if len(set(given)) > 1:
        return [task.whole("priority", URGENT) for task in tasks]
    return [min(priority, URGENT) for priority in given]


def _shipment(shipment: Fields, places: Places, amounts: Amounts) -> Parcel:
    if "aboard" in shipment.names():
        raise unsupported(shipment.name_of("aboard"))
    pickup, delivery = (
        Fields(shipment.require(end), shipment.name_of(end)) for end in ("pickup", "delivery")
    )
    name, amount = name_of(shipment, pickup), amounts.read(shipment, "amount")
    ends = _visit(pickup, places), _visit(delivery, places)
    parcel = Parcel(name, *ends, amount, skills_of(shipment))
    shipment.finish(harmless=("id",))
    return parcel


def _job(job: Fields, places: Places, amounts: Amounts) -> Parcel:
    """`amount` is the older word for `delivery`, and counts only without it and `pickup`."""
    name, skills = name_of(job, job), skills_of(job)
    is_older = job.get("amount") is not None and {"delivery", "pickup"}.isdisjoint(job.names())
    goods = amounts.read(job, "amount" if is_older else "delivery"), amounts.read(job, "pickup")
    visit = _visit(job, places)
    loads = Job(*(amount if any(amount) else () for amount in goods))
    return Parcel(name, visit, ParcelEnd(visit.place), (), skills, job=loads)


def _visit(task: Fields, places: Places) -> ParcelEnd:
    setup, service = (task.whole(key, LONGEST_SERVICE) for key in ("setup", "service"))
    setups, services = (_per_type(task, key) for key in ("setup_per_type", "service_per_type"))
    by_type = tuple(
        (name, setups.get(name, setup), services.get(name, service))
        for name in sorted(setups | services)
    )
    visit = ParcelEnd(places.of_task(task), service, task.windows(), setup, by_type)
    task.finish(harmless=("id",))
    return visit


def _per_type(task: Fields, key: str) -> dict[str, int]:
    times = task.section(key)
    return {name: times.whole(name, LONGEST_SERVICE) for name in times.names() if name}


def _depot(ends: Collection[int], trucks: Sequence[Truck], parcels: Sequence[Parcel]) -> int | None:
    """The one place where all trucks start, or end, if a stop there would change no rule.

    It would count as a task, could lie outside a zone, and would spare the next stop its set-up.
    """
    if len(ends) > 1 or OPEN in ends:
        return None
    [place] = ends
    if any(truck.max_tasks is not None for truck in trucks):
        return None
    if any(truck.places is not None and place not in truck.places for truck in trucks):
        return None
    there = (end for p in parcels for end in (p.pickup, p.delivery) if end.place == place)
    has_setup = any(end.setup or any(setup for _, setup, _ in end.by_type) for end in there)
    return None if has_setup else place


def _by_depot(parcel: Parcel, start: int | None, end: int | None) -> Parcel:
    """A job's goods as a shipment from or to the depot, which allows reloads and hand-overs."""
    brought, taken = parcel.job or Job()
    if brought and not taken and start is not None:
        visit = parcel.pickup
        return replace(parcel, pickup=ParcelEnd(start), delivery=visit, amount=brought, job=None)
    if taken and not brought and end is not None:
        return replace(parcel, delivery=ParcelEnd(end), amount=taken, job=None)
    return parcel
