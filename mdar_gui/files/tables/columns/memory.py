"""Remembers the planner's corrections to a table's columns, for the next file like it."""

from collections.abc import Collection
from dataclasses import replace

from mdar_gui.files.tables.columns.header import SEARCHED_ROWS, Table, find_table, table_under
from mdar_gui.files.tables.columns.heading import phrase_of
from mdar_gui.files.tables.columns.kinds import guess_kind
from mdar_gui.files.tables.columns.layout import Layout, decided_roles, guess_layout
from mdar_gui.files.tables.columns.roles import FIELDS, End, Field, Kind, Role
from mdar_gui.files.tables.sheet import Sheet
from mdar_gui.folders import data_folder
from mdar_gui.json_store import JsonStore

_KEPT = 100
_ALIKE = 0.7  # The share of their headings that two tables of one origin have in common.


def remember_layout(table: Table, layout: Layout, depots: Collection[str] = ()) -> None:
    """Keep a layout that differs from the guess or answers its questions; else forget the old."""
    names = _names(table.headings)
    entries, key = _store().read(), "|".join(sorted(names))
    entries.pop(key, None)
    guess = guess_layout(find_table(table.sheet), guess_kind(table), depots=depots)
    is_answered = layout.chosen or guess.questions
    if is_answered or (layout.kind, layout.roles, layout.swap) != (
        guess.kind,
        guess.roles,
        False,
    ):
        decided = {
            names[column]: [role.field.name, role.end, role.measure]
            for column, role in decided_roles(table, layout).items()
        }
        columns = dict.fromkeys(names) | decided
        entries[key] = {"kind": layout.kind, "swap": layout.swap, "columns": columns}
    _store().write(dict(list(entries.items())[-_KEPT:]))


def recall_layout(
    sheet: Sheet, kind: Kind | None, depots: Collection[str] = ()
) -> tuple[Table, Layout] | None:
    """The table in this sheet and its layout, if one with much the same headings was corrected."""
    lessons = filter(None, map(_lesson, reversed(_store().read().values())))
    lessons_of_kind = [lesson for lesson in lessons if kind in (None, lesson[0].kind)]
    if not lessons_of_kind:
        return None
    guessed = find_table(sheet)
    candidates = {row.number: set(_names(row.cells)) for row in sheet.rows[:SEARCHED_ROWS]}
    likeness, header_row, (layout, roles) = max(
        (
            (len(names & lesson[1].keys()) / len(names | lesson[1].keys()), number, lesson)
            for number, names in [
                (guessed.header_row, set(_names(guessed.headings))),
                *candidates.items(),
            ]
            for lesson in lessons_of_kind
        ),
        key=lambda found: found[0],
    )
    if likeness < (_ALIKE if header_row is not None else 1):
        return None
    table = table_under(sheet, header_row)
    chosen = {
        at: role for at, name in enumerate(_names(table.headings)) if (role := roles.get(name))
    }
    return table, replace(
        guess_layout(table, layout.kind, chosen=chosen, depots=depots), swap=layout.swap
    )


def _store() -> JsonStore:
    return JsonStore(data_folder("table-columns.json"))


def _names(headings: tuple[str, ...]) -> list[str]:
    """Each heading in a form that survives retyping. An empty or repeated one goes by its place."""
    phrases = [phrase_of(heading) for heading in headings]
    return [
        phrase if phrase and phrase not in phrases[:column] else f"{phrase}#{column}"
        for column, phrase in enumerate(phrases)
    ]


def _lesson(entry: object) -> tuple[Layout, dict[str, Role | None]] | None:
    match entry:
        case {"kind": str(kind), "swap": bool(swap), "columns": dict(columns)}:
            try:
                roles = {
                    name: None if role is None else _role(*role) for name, role in columns.items()
                }
                layout = Layout(Kind(kind), (), swap)
            except (KeyError, TypeError, ValueError):
                return None
            if all(role.field in FIELDS[layout.kind] for role in filter(None, roles.values())):
                return layout, roles
    return None


def _role(field: str, end: str | None, measure: str) -> Role:
    return Role(Field[field], End(end) if end else None, str(measure))
