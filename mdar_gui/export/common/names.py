"""Turn what planners typed into names that files and columns can have."""

import re
import unicodedata
from collections.abc import Iterable, Sequence

_LONGEST_STEM = 80  # Bytes. Leaves room for the folder within Windows' 260 characters.
_FORBIDDEN = frozenset('<>:"/\\|?*')
_WINDOWS_DEVICE = re.compile(r"(con|prn|aux|nul|conin\$|conout\$|(com|lpt)[0-9¹²³]) *(\.|$)", re.I)
_UNWRITABLE = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def file_stems(names: Sequence[str]) -> list[str]:
    """A file name without its suffix for each name: valid and distinct on every system."""
    stems = [_safe_stem(name) for name in names]
    # Names that needed no change go first, so "a/b" never takes the file of "a_b".
    turns = sorted(range(len(names)), key=lambda at: stems[at] != names[at])
    chosen = dict(zip(turns, distinct(stems[at] for at in turns), strict=True))
    return [chosen[at] for at in range(len(names))]


def distinct(names: Iterable[str], *, taken: Iterable[str] = ()) -> list[str]:
    """The names, with ` (2)` and so on added where only case or encoding would tell them apart."""
    used = {folded(name) for name in taken}
    result = []
    for name in names:
        choice, copy = name, 1
        while folded(choice) in used:
            copy += 1
            choice = f"{name} ({copy})"
        used.add(folded(choice))
        result.append(choice)
    return result


def folded(name: str) -> str:
    """Equal for any two names that Windows or macOS takes for the same file."""
    return unicodedata.normalize("NFKD", unicodedata.normalize("NFKD", name).upper().casefold())


def writable(text: str) -> str:
    """`text` with a replacement mark for the control codes that XML and UTF-8 cannot hold."""
    return _UNWRITABLE.sub("\ufffd", text)


def _safe_stem(name: str) -> str:
    stem = "".join(
        "_" if letter in _FORBIDDEN or not letter.isprintable() else letter
        for letter in unicodedata.normalize("NFC", name)
    )
    stem = stem.encode()[:_LONGEST_STEM].decode(errors="ignore").strip(". ")
    # A leading dash would read as an option in a shell.
    return f"_{stem}" if not stem or stem[0] == "-" or _WINDOWS_DEVICE.match(stem) else stem
