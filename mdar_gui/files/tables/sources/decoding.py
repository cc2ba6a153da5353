"""From bytes to text, whichever encoding the file was saved in."""

import codecs
import re
from contextlib import suppress
from typing import NamedTuple

from mdar_gui.files.tables.values.amounts import quoted
from mdar_gui.model.errors import InputError

# What the planner can choose from when the guess is wrong.
ENCODINGS = {
    "utf-8": "UTF-8",
    "cp1252": "Western (Windows)",
    "mac_roman": "Western (Mac)",
    "cp850": "Western (DOS)",
    "cp1250": "Central European (Windows)",
    "cp1251": "Cyrillic (Windows)",
    "cp1253": "Greek (Windows)",
    "cp1254": "Turkish (Windows)",
    "cp1257": "Baltic (Windows)",
    "cp1255": "Hebrew (Windows)",
    "cp1256": "Arabic (Windows)",
    "cp932": "Japanese (Shift JIS)",
    "gb18030": "Chinese (GB)",
    "big5": "Chinese (Big5)",
    "cp949": "Korean",
}
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_WESTERN_LETTERS = "àáâãäåæçèéêëìíîïñòóôõöøùúûüœ"
# Signs that do not belong to Western text, or not at that place in a word.
_NOT_WESTERN = re.compile(
    rf"[^\x00-\x7f{_WESTERN_LETTERS}{_WESTERN_LETTERS.upper()}ß°ºª²³€£§·×«»„“”‘’–—…´\xa0]"
    rf"|[a-z][{_WESTERN_LETTERS.upper()}]|[a-z][°²³€£§·×«»„“”‘—…][a-z]|[^\x00-\x7f]{{4}}"
)
_SAMPLE = 200_000


class Decoded(NamedTuple):
    """`encoding` is set if it had to be guessed or was chosen, and `warning` if it was guessed."""

    text: str
    encoding: str | None = None
    warning: str = ""


def decode(data: bytes, name: str, encoding: str | None = None) -> Decoded:
    """The text of a file. `encoding` overrides the guess for a file that does not state one."""
    if unicode := _unicode_encoding(data):
        return Decoded(_strictly(data, unicode, name))
    if len(re.findall(rb"[\x00-\x08]", data.rstrip(b"\0")[:2000])) > min(len(data), 2000) / 100 + 1:
        raise InputError(f"{name} is not a table: use CSV, TSV, xlsx, xls, ods or GeoJSON.")
    if encoding:
        return Decoded(_strictly(data, encoding, name), encoding)
    if is_utf8(data):
        return Decoded(data.decode("utf-8"))
    # Rows pasted together from two files: most accents are UTF-8, and some are not.
    mixed = data.decode("utf-8", "surrogateescape")
    if len(re.findall("[\u00c0-\u017f]", mixed)) >= len(re.findall("[\udc80-\udcff]", mixed)):
        encoding, how = "utf-8", "a mix of UTF-8 and Western (Windows)"
        text = re.sub("[\udc80-\udcff]", _as_western, mixed)
    else:
        encoding = _code_page(data)
        text, how = data.decode(encoding, "replace"), ENCODINGS.get(encoding, encoding)
    example = re.search(r"\w{0,20}[^\x00-\x7f]\w{0,20}", text)
    warning = (
        f"{name} is not saved as UTF-8 and was read as {how}; "
        f"check that {quoted(example[0] if example else text)} is spelt right."
    )
    return Decoded(text, encoding, warning)


def is_utf8(data: bytes) -> bool:
    try:
        data.decode("utf-8")
    except UnicodeDecodeError:
        return False
    return True


def known_encoding(name: str) -> str:
    """One of `ENCODINGS` or of ISO 8859, by any name that Python has for it."""
    with suppress(LookupError, ValueError):
        codec = codecs.lookup(name).name
        for encoding in ENCODINGS:
            if codecs.lookup(encoding).name == codec:
                return encoding
        if codec.startswith("iso8859-"):
            return codec
    raise InputError(
        f"Tables cannot be read as {quoted(name)}; choose from {', '.join(ENCODINGS)}, iso-8859-N."
    )


def _as_western(byte: re.Match[str]) -> str:
    return bytes([ord(byte[0]) - 0xDC00]).decode("cp1252", "replace")


def _unicode_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    # Without a mark, UTF-16 shows by the zero in every other byte of digits and separators.
    start = data[:2000]
    even, odd = start[0::2].count(0), start[1::2].count(0)
    if max(even, odd) > len(start) / 4 and min(even, odd) < len(start) / 40:
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _strictly(data: bytes, encoding: str, name: str) -> str:
    try:
        return data.decode(encoding)
    except UnicodeDecodeError as error:
        line = error.object[: error.start].count(b"\n") + 1
        label = ENCODINGS.get(encoding, encoding.removesuffix("-sig").upper())
        raise InputError(f"{name}, row {line}: the text is not valid {label}.") from error


def _code_page(data: bytes) -> str:
    """Statistics misjudge a few accents among many digits, so Western text is tried first."""
    sample = b"\n".join(line for line in data.splitlines() if not line.isascii())[:_SAMPLE]
    accents = len(re.findall(rb"[\x80-\xff]", sample))
    oddities = {
        encoding: len(_NOT_WESTERN.findall(sample.decode(encoding, "replace")))
        for encoding in ("cp1252", "mac_roman", "cp850")
    }
    western = min(oddities, key=oddities.__getitem__)
    if oddities[western] <= accents / 20:
        return western

    import charset_normalizer

    words = b" ".join(re.findall(rb"[A-Za-z\x80-\xff][\x40-\xff ]*", sample))
    best = charset_normalizer.from_bytes(words, cp_isolation=list(ENCODINGS)[1:]).best()
    return best.encoding if best else western
