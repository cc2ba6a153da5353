"""Turn the `steps` of VROOM's vehicles into routes to start from."""

from collections.abc import Sequence

from mdar_gui.files.vroom.json_fields import Fields
from mdar_gui.model.errors import InputError
from mdar_gui.model.plan import Action, Routes, Step
from mdar_gui.model.problem import Parcel

_WITHOUT_TASK = ("start", "end", "break")
_WITH_TASK = ("job", "pickup", "delivery")


def read_steps(
    vehicles: Sequence[Fields],
    shipments: Sequence[Fields],
    jobs: Sequence[Fields],
    parcels: Sequence[Parcel],
) -> Routes | None:
    """None if no vehicle has steps. `parcels` are those of the shipments and then of the jobs."""
    numbers = {("job", job.text("id")): at for at, job in enumerate(jobs, len(shipments))}
    for at, shipment in enumerate(shipments):
        numbers |= {(end, shipment.section(end).text("id")): at for end in ("pickup", "delivery")}
    seen: set[tuple[str, str]] = set()
    routes = []
    for vehicle in vehicles:
        tasks = []
        for step in vehicle.objects("steps"):
            if (task := _task(step)) is None:
                continue
            if task not in numbers or task in seen:
                fault = "an earlier step has too" if task in seen else "the problem does not have"
                raise InputError(f"`{step.path}` is {task[0]} {task[1]}, which {fault}.")
            seen.add(task)
            tasks.append((task[0], numbers[task]))
        routes.append(_route(tasks, parcels, jobs, len(shipments)))
    return routes if any(routes) else None


def _task(step: Fields) -> tuple[str, str] | None:
    """The type and id. Breaks find their own places, and forced times are for VROOM's plan mode."""
    kind = step.require("type")
    if kind not in _WITHOUT_TASK + _WITH_TASK:
        kinds = ", ".join(_WITHOUT_TASK + _WITH_TASK)
        raise InputError(f"`{step.name_of('type')}` must be one of {kinds}.")
    if kind in _WITHOUT_TASK:
        return None
    step.require("id")
    return kind, step.text("id")


def _route(
    tasks: Sequence[tuple[str, int]], parcels: Sequence[Parcel], jobs: Sequence[Fields], first: int
) -> list[Step]:
    """A job that is read as a shipment is loaded before all else, or unloaded after."""
    before, steps, after = list[Step](), list[Step](), list[Step]()
    for kind, number in tasks:
        parcel = parcels[number]
        pickup = Step(Action.PICKUP, number, parcel.pickup.place)
        delivery = Step(Action.DELIVERY, number, parcel.delivery.place)
        if kind != "job":
            steps.append(pickup if kind == "pickup" else delivery)
        elif parcel.job is not None:
            steps += [pickup, delivery]
        elif any(jobs[number - first].get("pickup") or ()):
            steps.append(pickup)
            after.append(delivery)
        else:
            before.append(pickup)
            steps.append(delivery)
    return before + steps + after
