"""What the scorers of a table share: its columns with their guesses, and the options they give."""

from collections.abc import Collection, Hashable, Iterator, Mapping
from typing import NamedTuple

from mdar_gui.files.tables.columns.contents import Contents
from mdar_gui.files.tables.columns.evidence import weighed_guesses
from mdar_gui.files.tables.columns.header import Table
from mdar_gui.files.tables.columns.heading import Sense, senses_of
from mdar_gui.files.tables.columns.patterns import LIKELY, Guess
from mdar_gui.files.tables.columns.roles import Field, Kind, Role
from mdar_gui.files.tables.columns.terms import Term
from mdar_gui.roads.addresses.folding import fold

CHOSEN = 10.0  # The score of a role that the planner gave.


class Option(NamedTuple):
    """A role that a column could have. Columns with the same `slot` compete for it."""

    column: int
    role: Role
    score: float
    slot: Hashable
    doubt: str = ""  # What to ask in place of whether the role is right.


class Columns:
    """A column whose role is `chosen` has that one guess, so that the others are read around it."""

    def __init__(
        self, table: Table, kind: Kind, chosen: Mapping[int, Role], depots: Collection[str]
    ) -> None:
        self.table, self.kind, self.chosen = table, kind, chosen
        self.contents = [Contents(table, column) for column in range(len(table.headings))]
        names = {fold(name).rstrip(".") for name in depots}
        self.guesses = [
            [self._chosen_guess(at)] if at in chosen else weighed_guesses(column, kind, names)
            for at, column in enumerate(self.contents)
        ]

    def with_fields(self, *fields: Field) -> Iterator[tuple[int, Guess]]:
        """Each guess at one of these fields, with its column."""
        for column, guesses in enumerate(self.guesses):
            yield from ((column, guess) for guess in guesses if guess.field in fields)

    def likely(self, *fields: Field) -> list[tuple[int, Guess]]:
        """The filled columns whose best guess is one of these fields, and a likely one."""
        return [
            (column, guess)
            for column, guess in self.with_fields(*fields)
            if guess is self.guesses[column][0] and guess.score > LIKELY
            if self.contents[column].values
        ]

    def mention(self, terms: Term) -> bool:
        """Whether any heading has one of these terms."""
        return any(column.terms & terms for column in self.contents)

    def _chosen_guess(self, column: int) -> Guess:
        role = self.chosen[column]
        sense = next(iter(senses_of(self.table.headings[column])), Sense(Term.NONE))
        return Guess(role.field, CHOSEN, sense, role.measure)
