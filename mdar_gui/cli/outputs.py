"""What the command line asks to have written."""

import tempfile
from dataclasses import dataclass
from pathlib import Path

from mdar_gui.export.folder import check_free
from mdar_gui.export.formats import Format, named_formats
from mdar_gui.files.atomic import check_replaceable, plain_cause
from mdar_gui.model.errors import InputError


@dataclass(frozen=True)
class Outputs:
    """What to write. Checked before the work, so that no search is wasted."""

    out: Path
    formats: str | None
    miles: bool
    save: Path | None
    write_problem: bool

    def __post_init__(self) -> None:
        self.chosen_formats()
        _check_writable(self.out, f"--out {self.out}")
        check_free(self.out, self._fixed_names())
        if self.save:
            if self.save.suffix.lower() != ".mdar":
                raise InputError(f"--save needs a file name that ends in .mdar, not {self.save}.")
            _check_writable(self.save.parent, f"--save {self.save}")
            check_replaceable(self.save)

    def _fixed_names(self) -> list[str]:
        """The results whose names do not depend on the plan."""
        formats = self.chosen_formats()
        wanted = {
            "plan.json": True,
            "problem.json": self.write_problem,
            "stops.csv": Format.CSV in formats,
            "map.html": Format.HTML in formats,
        }
        return [name for name, written in wanted.items() if written]

    def chosen_formats(self) -> tuple[Format, ...]:
        """The formats named by --formats."""
        return named_formats(None if self.formats is None else self.formats.split(","))


def _check_writable(folder: Path, option: str) -> None:
    """By trying, since permissions do not tell of read-only disks or of network shares."""
    folder = folder.absolute()
    try:
        nearest = next(path for path in (folder, *folder.parents) if path.exists())
        if not nearest.is_dir():
            raise InputError(f"{option} cannot be written: {nearest} is a file, not a folder.")
        tempfile.TemporaryFile(dir=nearest).close()
    except FileNotFoundError as error:
        raise InputError(f"{option} cannot be written: no file can be made there.") from error
    except OSError as error:
        raise InputError(f"{option} cannot be written: {plain_cause(error)}.") from error
