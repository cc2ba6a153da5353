"""Whether a table lists parcels, depots or trucks."""

from mdar_gui.files.tables.columns import vocabulary as known
from mdar_gui.files.tables.columns.header import Table, find_table
from mdar_gui.files.tables.columns.headings import meaning_of, phrase_of
from mdar_gui.files.tables.columns.roles import PLACE_FIELDS, Field, Kind, Role
from mdar_gui.files.tables.sheet import Sheet
from mdar_gui.model.errors import InputError
from mdar_gui.roads.addresses.folding import fold


def guess_kind(table: Table) -> Kind:
    """A plain list of places is taken for parcels."""
    return max(Kind, key=lambda kind: _fit(table, kind))


def best_table(sheets: tuple[Sheet, ...], kind: Kind | None) -> Table:
    """The sheet of a workbook that is most like a table of this kind, or else of parcels."""
    tables = map(find_table, sheets)
    return max(tables, key=lambda table: (bool(table.rows), _fit(table, kind or Kind.PARCELS)))


def check_kind(table: Table, kind: Kind) -> None:
    """Two files that are given the wrong way round would else be read without complaint."""
    likely = guess_kind(table)
    as_parcels = _roles(table, Kind.PARCELS)
    surely_parcels = any(role.end or role.field is Field.SERVICE for role in as_parcels)
    surely_depots = Role(Field.TRUCK_COUNT) in _roles(table, Kind.DEPOTS) and not any(
        role.field is Field.AMOUNT for role in as_parcels
    )
    if (kind, likely, surely_parcels) == (Kind.DEPOTS, Kind.PARCELS, True) or (
        (kind, likely, surely_depots) == (Kind.PARCELS, Kind.DEPOTS, True)
    ):
        raise InputError(f"{table.source} is given as the {kind}, but it lists {likely}.")


def _roles(table: Table, kind: Kind) -> list[Role]:
    meanings = (meaning_of(heading, kind) for heading in table.headings)
    return [meaning.role for meaning in meanings if meaning]


def _fit(table: Table, kind: Kind) -> float:
    fields = [role.field for role in _roles(table, kind)]
    # "Standort" is a depot's place, but a truck's depot.
    others = (meaning_of(h, Kind.DEPOTS) for h in table.headings if not meaning_of(h, Kind.TRUCKS))
    has_places = any(other and other.role.field in PLACE_FIELDS for other in others)
    fit = len(fields) - 2.0 * (bool(fields) and not set(fields) & set(PLACE_FIELDS))
    if kind is Kind.TRUCKS:
        fit += 2.0 * (len(fields) > 1 and not has_places)
    if kind is Kind.PARCELS:
        # "Name" is a note here and a field elsewhere, which must not tip the balance.
        fit += any(phrase_of(heading) in known.NAME_WORDS for heading in table.headings)
    name = fold(table.sheet.name or table.source)
    if fields and any(word in name for word in known.SHEET_WORDS[kind]):
        fit += 10 if table.sheet.name else 0.5
    return fit
