"""What programs may rely on. Lines are added to `interface.txt`, and never changed or removed.

`python -m tests.test_interface` prints today's lines.
"""

import inspect
from pathlib import Path

import typer

import mdar_gui
from mdar_gui.cli.app import app

PROMISED = Path(__file__).parent / "data" / "interface.txt"


def parameters(name, function):
    """A line for each, with its default and, unless it must be named, its position."""
    for position, parameter in enumerate(inspect.signature(function).parameters.values()):
        if parameter.name != "self" and not parameter.name.startswith("_"):
            how = "keyword" if parameter.kind is parameter.KEYWORD_ONLY else f"position {position}"
            default = "" if parameter.default is parameter.empty else f"={parameter.default!r}"
            yield f"{name}({parameter.name}{default}), {how}"


def lines_of(name, thing):
    yield name
    if inspect.isroutine(thing):
        yield from parameters(name, thing)
    elif inspect.isclass(thing) and issubclass(thing, Exception):
        yield f"{name} is a {thing.__base__.__name__}"
    elif inspect.isclass(thing):
        yield from parameters(name, thing)
        for member in vars(thing):
            if not member.startswith("_"):
                yield from lines_of(f"{name}.{member}", getattr(thing, member))


def interface():
    for name in mdar_gui.__all__:
        yield from lines_of(name, getattr(mdar_gui, name))
    for command, own in typer.main.get_command(app).commands.items():
        for option in own.params:
            yield from (f"mdar {command} {name}" for name in option.opts if name.startswith("--"))


def test_the_library_and_the_command_offer_exactly_what_is_promised():
    assert set(interface()) == set(PROMISED.read_text(encoding="utf-8").splitlines())


if __name__ == "__main__":
    print(*interface(), sep="\n")
