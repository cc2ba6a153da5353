"""Gives each column a role: score every option, solve the assignment, then account for the rest."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field

from mdar_gui.files.tables.columns import accounting
from mdar_gui.files.tables.columns.assignment import assign
from mdar_gui.files.tables.columns.bare_lists import place_columns
from mdar_gui.files.tables.columns.faults import Question
from mdar_gui.files.tables.columns.header import Table
from mdar_gui.files.tables.columns.heading import terms_in
from mdar_gui.files.tables.columns.links import Links
from mdar_gui.files.tables.columns.loads import load_options
from mdar_gui.files.tables.columns.options import Columns, Option
from mdar_gui.files.tables.columns.places import Places
from mdar_gui.files.tables.columns.roles import (
    LISTS,
    PLACE_FIELDS,
    SPARE_FIELDS,
    TRUCK_RULES,
    End,
    Field,
    Kind,
    Role,
    spare_role,
)
from mdar_gui.files.tables.columns.rule_evidence import DOUBTS
from mdar_gui.files.tables.columns.terms import Term
from mdar_gui.files.tables.columns.times import time_options
from mdar_gui.files.tables.sheet import GENERATED_HEADINGS

_PLAIN_FIELDS = (
    *(Field.DEPOT, Field.END_DEPOT, Field.TRUCK, Field.TRUCK_COUNT, Field.DRIVER, Field.RANK),
    *TRUCK_RULES,
    *LISTS,
)


@dataclass(frozen=True)
class Layout:
    """How to read a table: one role per column, of which the planner gave those in `chosen`.

    `remarks` tell what became of columns, and `questions` what the planner should confirm.
    """

    kind: Kind
    roles: tuple[Role, ...]
    swap: bool = False  # Exchange latitude and longitude where they look swapped.
    remarks: tuple[str, ...] = ()
    questions: tuple[Question, ...] = ()
    chosen: Mapping[int, Role] = field(default_factory=dict)

    def columns(self, field: Field, end: End | None = None) -> list[int]:
        return [at for at, role in enumerate(self.roles) if (role.field, role.end) == (field, end)]


def guess_layout(
    table: Table,
    kind: Kind,
    *,
    chosen: Mapping[int, Role] | None = None,
    depots: Collection[str] = (),
) -> Layout:
    """The likeliest role of each column, around those that are `chosen`.

    The names of the day's `depots` tell a column of places from one of other names.
    """
    columns = Columns(table, kind, chosen or {}, depots)
    if table.header_row is None:
        return _without_headings(columns)
    options, repeated = _options(columns)
    best = {(o.column, o.slot): o for o in sorted(options, key=lambda option: option.score)}
    best = dict(sorted(best.items(), key=lambda item: item[0][0]))
    matches = assign({pair: option.score for pair, option in best.items()})
    given = {column: best[column, match.slot] for column, match in matches.items()}
    given = {at: accounting.with_doubt(option, options) for at, option in given.items()}
    given |= {option.column: option for option in accounting.twins(columns, given, options)}
    roles = []
    for column, own in enumerate(columns.contents):
        is_void = own.heading in GENERATED_HEADINGS or not (own.heading or own.values)
        spare = Role(Field.IGNORED) if is_void or column in repeated else spare_role(kind)
        roles.append(
            columns.chosen.get(column) or (given[column].role if column in given else spare)
        )
    questions = tuple(accounting.questions(columns, given, options))
    remarks = accounting.unused(columns, roles, {question.columns[0] for question in questions})
    return Layout(kind, tuple(roles), False, tuple(remarks), questions, columns.chosen)


def decided_roles(table: Table, layout: Layout) -> dict[int, Role]:
    """The roles that hold for the next table like this one.

    A column that is empty today is not known to be a note, and a status may yet cancel an order.
    """
    return {
        column: role
        for column, role in enumerate(layout.roles)
        if column in layout.chosen
        or role.field not in SPARE_FIELDS
        or (table.values(column) and Term.STATUS not in terms_in(table.headings[column]))
    }


def _options(columns: Columns) -> tuple[list[Option], set[int]]:
    """Every option, and the columns that only repeat a position."""
    links = Links(columns)
    places = Places(columns, has_stop_type=links.has_stop_type)
    options = [
        *places.options(),
        *time_options(columns, places, has_stop_type=links.has_stop_type),
        *links.options([column for column, _ in places.used]),
    ]
    options += load_options(columns, links.item_rows)
    for column, guess in columns.with_fields(*_PLAIN_FIELDS):
        slot = column if guess.field in LISTS else guess.field
        doubt = DOUBTS.get(guess.field, "")
        options.append(Option(column, Role(guess.field), guess.score, slot, doubt))
    return options, places.repeated


def _without_headings(columns: Columns) -> Layout:
    """Only the place is guessed. Unless one column or pair is plainly it, all are left out."""
    table, kind, chosen = columns.table, columns.kind, columns.chosen
    has_place = any(role.field in PLACE_FIELDS for role in chosen.values())
    found = {} if kind is Kind.TRUCKS or has_place else place_columns(columns.contents)
    found = {at: field for at, field in found.items() if at not in chosen}
    rest = spare_role(kind) if found or has_place else Role(Field.IGNORED)
    roles = tuple(
        chosen.get(at) or (Role(found[at]) if at in found else rest)
        for at in range(len(table.headings))
    )
    read = ", ".join(
        f"column {table.column_name(at)} as the {field}" for at, field in found.items()
    )
    others = "; the rest is not used for planning" if rest in roles else ""
    remarks = (f"{table.source} has no headings. Read: {read}{others}.",) if found else ()
    return Layout(kind, roles, remarks=remarks, chosen=chosen)
