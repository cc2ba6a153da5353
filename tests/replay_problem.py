"""A problem.json as the replay reads it, with no code of the product."""

from collections import Counter
from math import inf
from typing import NamedTuple

# Rules that are not replayed, each with the value at which it changes nothing. To ignore one would
# pass a plan that breaks it.
UNCHECKED = {"aboard": None, "grace": 0, "traffic": []}


class Parcel(NamedTuple):
    """The ends are objects of problem.json. A job that is one visit has only `visit`."""

    skills: list
    priority: int
    pickup: dict | None = None
    delivery: dict | None = None
    amount: tuple = ()
    visit: dict | None = None
    brought: tuple = ()
    taken: tuple = ()


class Day:
    """Vehicles and parcels by name, and the rules for hand-overs with their defaults."""

    def __init__(self, document):
        _refuse_unchecked(document)
        self._document = document
        self.vehicles, seen = {}, Counter()
        for vehicle in document["vehicles"]:
            name = _name(vehicle, vehicle)
            seen[name] += 1
            self.vehicles[name if seen[name] == 1 else f"{name} ({seen[name]})"] = vehicle
        self.parcels = {
            _name(s, s["pickup"]): Parcel(
                *_needs(s), s["pickup"], s["delivery"], s.get("amount", ())
            )
            for s in document.get("shipments", [])
        }
        shipments, depots = set(self.parcels), [self._depot(end) for end in ("start", "end")]
        for job in document.get("jobs", []):
            name = _name(job, job)
            self.parcels[f"job {name}" if name in shipments else name] = _job(job, *depots)
        homes = [v.get(key) for v in document["vehicles"] for key in ("start_index", "end_index")]
        usual = {"points": homes, "max_per_parcel": inf, "slack": 0}
        self.handover = usual | document.get("handover", {})

    def matrices(self, vehicle):
        if "matrices" not in self._document:
            return {"durations": self._document["matrix"]}
        return self._document["matrices"][vehicle.get("profile", "car")]

    def _depot(self, end):
        """Where a job's goods are loaded or unloaded as a shipment's are; None if nowhere."""
        vehicles = self._document["vehicles"]
        place = vehicles[0].get(f"{end}_index")
        for vehicle in vehicles:
            is_barred = "max_tasks" in vehicle or place not in vehicle.get("places", [place])
            if is_barred or vehicle.get(f"{end}_index") != place:
                return None
        ends = [
            s[key] for s in self._document.get("shipments", []) for key in ("pickup", "delivery")
        ]
        for task in ends + self._document.get("jobs", []):
            setups = [task.get("setup"), *task.get("setup_per_type", {}).values()]
            if task["location_index"] == place and any(setups):
                return None
        return place


def shift_of(vehicle):
    return vehicle.get("time_window", (0, inf))


def _refuse_unchecked(value):
    if isinstance(value, dict):
        for key, inner in value.items():
            if key in UNCHECKED and inner != UNCHECKED[key]:
                raise NotImplementedError(f"the replay does not check `{key}`")
            _refuse_unchecked(inner)
    elif isinstance(value, list) and value and isinstance(value[0], dict):
        for inner in value:
            _refuse_unchecked(inner)


def _name(named, numbered):
    return str(named.get("name") or numbered["id"])


def _needs(task):
    return task.get("skills", []), task.get("priority", 0)


def _job(job, start, end):
    taken = job.get("pickup", ())
    brought = job.get("delivery", () if "pickup" in job else job.get("amount", ()))
    if any(brought) and not any(taken) and start is not None:
        return Parcel(*_needs(job), {"location_index": start}, job, brought)
    if any(taken) and not any(brought) and end is not None:
        return Parcel(*_needs(job), job, {"location_index": end}, taken)
    return Parcel(*_needs(job), visit=job, brought=brought, taken=taken)
