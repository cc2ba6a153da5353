"""Whether a table lists parcels, depots or trucks."""

from mdar_gui.files.tables.columns import vocabulary as known
from mdar_gui.files.tables.columns.header import Table, find_table, plain_fields
from mdar_gui.files.tables.columns.heading import phrase_of, terms_in
from mdar_gui.files.tables.columns.roles import PLACE_FIELDS, Field, Kind
from mdar_gui.files.tables.columns.terms import BUSINESS, DELIVERY_SIDE, PICKUP_SIDE, Term
from mdar_gui.files.tables.sheet import Sheet
from mdar_gui.model.errors import InputError
from mdar_gui.roads.addresses.folding import fold

_SIDES = PICKUP_SIDE | DELIVERY_SIDE | Term.FROM | Term.TO
_OF_FLEET = Term.TRUCK | Term.CAPACITY | Term.SHIFT | Term.DEPOT | Term.PLACE | Term.RETURN
_OF_FLEET |= Term.BREAK | Term.PROFILE


def guess_kind(table: Table) -> Kind:
    """A plain list of places is taken for parcels."""
    return max(Kind, key=lambda kind: _fit(table, kind))


def best_table(sheets: tuple[Sheet, ...], kind: Kind | None) -> Table:
    """The sheet of a workbook that is most like a table of this kind, or else of parcels."""
    tables = map(find_table, sheets)
    return max(tables, key=lambda table: (bool(table.rows), _fit(table, kind or Kind.PARCELS)))


def check_kind(table: Table, kind: Kind) -> None:
    """Two files that are given the wrong way round would else be read without complaint."""
    likely, as_parcels = guess_kind(table), _fields(table, Kind.PARCELS)
    surely_parcels = Field.SERVICE in as_parcels.values() or any(
        terms_in(heading) & (_SIDES)
        for heading, field in as_parcels.items()
        if field in PLACE_FIELDS
    )
    counts_trucks = Field.TRUCK_COUNT in _fields(table, Kind.DEPOTS).values()
    surely_depots = counts_trucks and Field.AMOUNT not in as_parcels.values()
    if (kind, likely, surely_parcels) == (Kind.DEPOTS, Kind.PARCELS, True) or (
        (kind, likely, surely_depots) == (Kind.PARCELS, Kind.DEPOTS, True)
    ):
        raise InputError(f"{table.source} is given as the {kind}, but it lists {likely}.")


def _fields(table: Table, kind: Kind) -> dict[str, Field]:
    """Each heading's likeliest field. A bare `Shop` or `Customer` is more often a name."""
    fields = {heading: plain_fields(heading, kind) for heading in table.headings}
    return {
        heading: Field.ADDRESS if Field.ADDRESS in own and terms_in(heading) in _SIDES else own[0]
        for heading, own in fields.items()
        if own and not (own[0] is Field.ADDRESS and terms_in(heading) in BUSINESS | Term.CUSTOMER)
    }


def _fit(table: Table, kind: Kind) -> float:
    own = _fields(table, kind)
    fields = list(own.values())
    is_placed = kind is not Kind.TRUCKS and set(fields) & set(PLACE_FIELDS)
    fit = len(fields) - 2.0 * (bool(fields) and not is_placed)
    if kind is Kind.TRUCKS:
        # "Standort" is a depot's place, but a truck's depot.
        others = _fields(table, Kind.DEPOTS).items()
        has_places = any(field in PLACE_FIELDS for heading, field in others if heading not in own)
        is_fleet = any(terms_in(heading) & _OF_FLEET for heading in own)
        has_stops = not is_fleet and set(_fields(table, Kind.PARCELS).values()) & set(PLACE_FIELDS)
        fit += 2.0 * (len(fields) > 1 and not has_places and not has_stops)
    if kind is Kind.PARCELS:
        # "Name" is a note here and a field elsewhere, which must not tip the balance.
        fit += any(phrase_of(heading) in known.CUSTOMER_NAMES for heading in table.headings)
    name = fold(table.sheet.name or table.source)
    if fields and any(word in name for word in known.SHEET_WORDS[kind]):
        fit += 10 if table.sheet.name else 0.5
    return fit
