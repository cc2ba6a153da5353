"""What a column can mean."""

from enum import StrEnum
from typing import NamedTuple


class Kind(StrEnum):
    """What a table lists."""

    PARCELS = "parcels"
    DEPOTS = "depots"
    TRUCKS = "trucks"


class End(StrEnum):
    """Of a parcel; or of a truck's route, where the two stand for its start and its end."""

    PICKUP = "pickup"
    DELIVERY = "delivery"


class Field(StrEnum):
    """The values are the words that the planner sees."""

    NAME = "name or id"
    RELATED = "id of the linked row"
    STOP_TYPE = "pickup or delivery?"
    LATITUDE = "latitude"
    LONGITUDE = "longitude"
    POSITION = "position"
    ADDRESS = "address"
    HOUSE_NUMBER = "house number"
    HOUSE_SUFFIX = "house number suffix"
    POSTCODE = "postcode"
    TOWN = "town"
    AMOUNT = "amount"  # A parcel's size or a truck's capacity.
    PER_PIECE = "per piece"  # An amount that the row's quantity multiplies.
    PER_ORDER = "per order"  # An amount that every item line repeats, and that counts once.
    UNIT = "unit"  # Of the amount, or the time at stop, in the same row.
    SERVICE = "time at stop"  # Per parcel.
    SETUP = "time per stop"
    PRIORITY = "priority"
    RANK = "rank (1 matters most)"
    DATE = "date"
    WINDOW = "time window"  # A parcel's window or a truck's shift.
    OPENS = "earliest time"
    CLOSES = "latest time"
    SKILLS = "skills"
    DEPOT = "depot"
    END_DEPOT = "end depot"
    TRUCK = "pinned truck"
    TRUCK_COUNT = "number of trucks"
    DRIVER = "driver"
    OFF = "off today"
    AVAILABLE = "works today"
    BREAKS = "breaks"
    BREAK_LENGTH = "length of the break"
    BREAK_OPENS = "break from"
    BREAK_CLOSES = "break until"
    PROFILE = "kind of vehicle"
    SPEED = "speed"
    MAX_STOPS = "most stops"
    MAX_DRIVING = "most driving time"
    MAX_DISTANCE = "longest distance"
    ZONES = "zones"
    COST_PER_DAY = "cost per day"
    COST_PER_KM = "cost per km"
    COST_PER_DRIVING_HOUR = "cost per hour of driving"
    COST_PER_WORK_HOUR = "cost per hour at stops"
    COST_PER_DUTY_HOUR = "cost per hour on duty"
    STATUS = "status"  # A row that is marked as cancelled is left out.
    NOTE = "note for the driver"
    IGNORED = "leave out"


ANY_MEASURE = "size"
COUNT = "count"
DURATION = "time at stop"  # What a column of units can be for, beside the measures.
MEASURES = (ANY_MEASURE, "weight", "volume", COUNT, "pallets")
_MEASURES_OF = {
    Field.AMOUNT: MEASURES,
    Field.PER_PIECE: ("weight", "volume"),
    Field.PER_ORDER: ("weight", "volume", COUNT, "pallets"),
    Field.UNIT: ("weight", "volume", COUNT, DURATION),
}

COORDINATES = (Field.LATITUDE, Field.LONGITUDE, Field.POSITION)
ADDRESS_PARTS = (Field.ADDRESS, Field.HOUSE_NUMBER, Field.HOUSE_SUFFIX, Field.POSTCODE, Field.TOWN)
PLACE_FIELDS = (*COORDINATES, *ADDRESS_PARTS)
TIME_FIELDS = (Field.WINDOW, Field.OPENS, Field.CLOSES)
STAY_FIELDS = (Field.SERVICE, Field.SETUP)
STOP_FIELDS = (*PLACE_FIELDS, *TIME_FIELDS, Field.DATE, *STAY_FIELDS)
ROUTE_END_FIELDS = (*COORDINATES, Field.ADDRESS)
BREAK_FIELDS = (Field.BREAKS, Field.BREAK_LENGTH, Field.BREAK_OPENS, Field.BREAK_CLOSES)
# In the order of `Rates`.
COST_FIELDS = (
    *(Field.COST_PER_DAY, Field.COST_PER_KM),
    *(Field.COST_PER_DRIVING_HOUR, Field.COST_PER_WORK_HOUR, Field.COST_PER_DUTY_HOUR),
)
TRUCK_RULES = (
    *(Field.OFF, Field.AVAILABLE, *BREAK_FIELDS, Field.PROFILE, Field.SPEED),
    *(Field.MAX_STOPS, Field.MAX_DRIVING, Field.MAX_DISTANCE, Field.ZONES, *COST_FIELDS),
)
AMOUNT_FIELDS = (Field.AMOUNT, Field.PER_PIECE, Field.PER_ORDER)
SPARE_FIELDS = (Field.NOTE, Field.IGNORED)
# Several columns may share one of these: address lines, a second window, more skills.
LISTS = (Field.SKILLS, Field.STATUS, Field.PRIORITY, Field.BREAKS, Field.ZONES)
REPEATABLE = (Field.ADDRESS, *TIME_FIELDS, *LISTS, *SPARE_FIELDS)

_FLEET_FIELDS = (Field.TRUCK_COUNT, Field.AMOUNT, *TIME_FIELDS, Field.SKILLS, Field.END_DEPOT)
FIELDS = {
    Kind.PARCELS: (
        *(
            Field.NAME,
            *STOP_FIELDS,
            *AMOUNT_FIELDS,
            Field.UNIT,
            Field.SKILLS,
            Field.DEPOT,
            Field.TRUCK,
        ),
        *(Field.PRIORITY, Field.RANK, Field.STOP_TYPE, Field.RELATED, Field.STATUS, *SPARE_FIELDS),
    ),
    Kind.DEPOTS: (Field.NAME, *PLACE_FIELDS, *_FLEET_FIELDS, *TRUCK_RULES, Field.IGNORED),
    Kind.TRUCKS: (
        Field.NAME,
        Field.DEPOT,
        *_FLEET_FIELDS,
        Field.DRIVER,
        *TRUCK_RULES,
        Field.IGNORED,
    ),
}
_SHIFT_WORDS = {Field.WINDOW: "shift", Field.OPENS: "shift start", Field.CLOSES: "shift end"}


class Role(NamedTuple):
    """Without an `end`, a parcel's column is about the stop that its row stands for."""

    field: Field
    end: End | None = None
    measure: str = ""  # For amounts and their units only.
    unit: str = ""  # As the planner gave it, such as `kg` or `s`; else the heading's holds.

    def label(self, kind: Kind) -> str:
        """The role in the planner's words, such as `Pickup latitude` or `Capacity: weight`."""
        words: str = self.field
        if self.field is Field.AMOUNT and kind is Kind.PARCELS:
            words = self.measure
        elif self.field is Field.AMOUNT:
            words = "capacity" if self.measure == ANY_MEASURE else f"capacity: {self.measure}"
        elif self.field in AMOUNT_FIELDS:
            words = f"{self.measure} {self.field}"
        elif self.field is Field.UNIT:
            words = f"unit of the {'quantity' if self.measure == COUNT else self.measure}"
        elif self.field is Field.SERVICE:
            words = "time per parcel"
        elif kind is not Kind.PARCELS:
            words = _SHIFT_WORDS.get(self.field, words)
        if self == COST_PER_MILE:
            return "Cost per mile"
        words = f"{words} in {self.unit}" if self.unit else words
        return f"{self.end_word(kind)} {words}".lstrip().capitalize()

    def end_word(self, kind: Kind) -> str:
        if self.end and kind is not Kind.PARCELS:
            return "start" if self.end is End.PICKUP else "end"
        return self.end or ""


COST_PER_MILE = Role(Field.COST_PER_KM, unit="mi")


def roles_for(kind: Kind) -> list[Role]:
    """Every role that the planner can give a column."""
    roles = [
        Role(field, measure=measure)
        for field in FIELDS[kind]
        for measure in _MEASURES_OF.get(field, ("",))
    ]
    if kind is Kind.PARCELS:
        roles += [Role(field, end) for end in End for field in STOP_FIELDS]
    else:
        roles.insert(roles.index(Role(Field.COST_PER_KM)) + 1, COST_PER_MILE)
    if kind is Kind.TRUCKS:
        roles += [Role(field, end) for end in End for field in ROUTE_END_FIELDS]
    return roles


def spare_role(kind: Kind) -> Role:
    """What becomes of a column that planning has no use for."""
    return Role(Field.NOTE if kind is Kind.PARCELS else Field.IGNORED)
