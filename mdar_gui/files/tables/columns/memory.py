"""Remembers the planner's corrections to a table's columns, for the next file like it."""

from dataclasses import replace

from mdar_gui.files.tables.columns.header import SEARCHED_ROWS, Table, find_table, table_under
from mdar_gui.files.tables.columns.headings import phrase_of
from mdar_gui.files.tables.columns.kinds import guess_kind
from mdar_gui.files.tables.columns.layout import Layout, guess_layout
from mdar_gui.files.tables.columns.roles import FIELDS, End, Field, Kind, Role
from mdar_gui.files.tables.sheet import Sheet
from mdar_gui.folders import data_folder
from mdar_gui.json_store import JsonStore

_KEPT = 100
_ALIKE = 0.7  # The share of their headings that two tables of one origin have in common.


def remember_layout(table: Table, layout: Layout) -> None:
    """Keep a layout that differs from the guess, and forget one that is back to it."""
    names = _names(table.headings)
    entries, key = _store().read(), "|".join(sorted(names))
    entries.pop(key, None)
    guess = guess_layout(find_table(table.sheet), guess_kind(table))
    if replace(layout, doubts=guess.doubts) != guess:
        roles = [[role.field.name, role.end, role.measure] for role in layout.roles]
        columns = dict(zip(names, roles, strict=True))
        entries[key] = {"kind": layout.kind, "swap": layout.swap, "columns": columns}
    _store().write(dict(list(entries.items())[-_KEPT:]))


def recall_layout(sheet: Sheet, kind: Kind | None) -> tuple[Table, Layout] | None:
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
    guess = guess_layout(table, layout.kind)
    pairs = zip(_names(table.headings), guess.roles, strict=True)
    return table, replace(layout, roles=tuple(roles.get(name, role) for name, role in pairs))


def _store() -> JsonStore:
    return JsonStore(data_folder("table-columns.json"))


def _names(headings: tuple[str, ...]) -> list[str]:
    """Each heading in a form that survives retyping. An empty or repeated one goes by its place."""
    phrases = [phrase_of(heading) for heading in headings]
    return [
        phrase if phrase and phrase not in phrases[:column] else f"{phrase}#{column}"
        for column, phrase in enumerate(phrases)
    ]


def _lesson(entry: object) -> tuple[Layout, dict[str, Role]] | None:
    match entry:
        case {"kind": str(kind), "swap": bool(swap), "columns": dict(columns)}:
            try:
                roles = {
                    name: Role(Field[field], End(end) if end else None, str(measure))
                    for name, (field, end, measure) in columns.items()
                }
                layout = Layout(Kind(kind), (), swap)
            except (KeyError, TypeError, ValueError):
                return None
            if all(role.field in FIELDS[layout.kind] for role in roles.values()):
                return layout, roles
    return None
