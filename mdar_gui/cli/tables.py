"""The options about tables, and reading the tables by them."""

import shlex
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

from mdar_gui.cli.endings import printable
from mdar_gui.cli.options import check_present, given
from mdar_gui.cli.printing import warn
from mdar_gui.model.errors import InputError
from mdar_gui.model.geo import Box
from mdar_gui.model.scenario import Scenario

if TYPE_CHECKING:
    from mdar_gui.files.tables.rows.reading import OpenQuestion, Reading

_KINDS = ("depots", "parcels", "trucks")


@dataclass(frozen=True, kw_only=True)
class Tables:
    """Fields are named as their options."""

    depots: Path | None
    parcels: Path | None
    trucks: Path | None
    depots_sheet: str | None
    parcels_sheet: str | None
    trucks_sheet: str | None
    encoding: str | None
    column: Sequence[str] | None
    mapping: Sequence[Path] | None
    date: str | None
    strict: bool

    def __post_init__(self) -> None:
        for table in _KINDS:
            if given(self, f"{table}_sheet") and not given(self, table):
                raise InputError(f"--{table}-sheet needs --{table}.")
        for option in given(self, "encoding", "column", "mapping", "strict"):
            if not given(self, *_KINDS):
                raise InputError(f"{option} is for tables; give --depots, --parcels or --trucks.")
        self._roles()

    @property
    def paths(self) -> list[Path]:
        paths = (self.depots, self.parcels, self.trucks, *(self.mapping or ()))
        return [path for path in paths if path]

    def read(self, scenario: Scenario, bounds: Box | None = None) -> "Reading":
        """The day with these tables in it. Warnings and questions go to standard error."""
        from mdar_gui.files.tables.rows.reading import TableFile, read_tables

        for path in self.paths:
            check_present(path)
        files = {
            kind: TableFile(path, getattr(self, f"{kind}_sheet"), self.encoding)
            for kind in _KINDS
            if (path := getattr(self, kind))
        }
        reading = read_tables(
            scenario,
            **files,
            bounds=bounds,
            date=self.date,
            columns=self._roles(),
            mappings=self.mapping or (),
        )
        questions = list(map(_with_answer, reading.questions))
        if questions and self.strict:
            raise InputError("\n".join(["--strict allows no guess that is unsure.", *questions]))
        warn("Warning", questions, most=len(questions))
        warn("Warning", reading.warnings)
        return reading

    def _roles(self) -> dict[str, str]:
        roles: dict[str, str] = {}
        for entry in self.column or ():
            heading, _, role = (part.strip() for part in entry.rpartition("="))
            if not heading or not role:
                raise InputError(
                    f'--column needs a heading and a role, as "Ready at=pickup_earliest", '
                    f'not "{entry}".'
                )
            if roles.setdefault(heading, role) != role:
                raise InputError(
                    f'--column gives "{heading}" two roles: {roles[heading]} and {role}.'
                )
        return roles


def account_text(reading: "Reading") -> str:
    """The first parcels in words, fit for a terminal."""
    return "\n".join(map(printable, reading.account.split("\n")))


def roles_text(reading: "Reading") -> str:
    """Each column of the parcels with its role, as `--column` takes it."""
    width = max(len(heading) for heading, _ in reading.roles)
    return "\n".join(printable(f"{heading:{width}}  {role}") for heading, role in reading.roles)


def _with_answer(question: "OpenQuestion") -> str:
    if not question.column:
        return f"{question.text} Choose the day with --date."
    option = shlex.quote(f"{question.column}={question.role}")
    return f"{question.text} Confirm with --column {option}, or give it another role."
