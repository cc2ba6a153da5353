"""Text for standard output and standard error."""

import os
import sys
from collections.abc import Sequence

from mdar_gui.cli.endings import printable

_MOST_LISTED = 10


def tell(text: str) -> None:
    """Print on standard output. A reader that has left, as `head` does, is no failure."""
    try:
        print(text, flush=True)
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # For the flush at exit.


def warn(label: str, sentences: Sequence[str], *, most: int = _MOST_LISTED) -> None:
    """List the first few on standard error."""
    for sentence in sentences[:most]:
        print(f"{label}: {printable(sentence)}", file=sys.stderr)
    if len(sentences) > most:
        print(f"{label}: and {len(sentences) - most:,} more.", file=sys.stderr)
