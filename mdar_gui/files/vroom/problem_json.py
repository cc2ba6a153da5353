"""problem.json: VROOM's input format in whole seconds, with names and hand-over rules added."""

from collections.abc import Iterator
from pathlib import Path

import msgspec

from mdar_gui.files.vroom.json_fields import Fields
from mdar_gui.files.vroom.json_text import parse_section, read_json_bytes, split_object
from mdar_gui.files.vroom.matrices import matrix_lines
from mdar_gui.files.vroom.reading import ProblemFile, Routing, build_problem
from mdar_gui.files.vroom.writing import describe_problem, named_profiles
from mdar_gui.model.errors import InputError
from mdar_gui.model.problem import Problem


def read_problem_file(path: str | Path, routing: Routing | None = None) -> ProblemFile:
    """Read JSON, packed with gzip or not. `routing` serves a file that has only coordinates.

    Raises `InputError` naming any field that is wrong, or that would change the plan and is not
    supported.
    """
    try:
        return parse_problem_file(read_json_bytes(Path(path)), routing)
    except InputError as error:
        raise InputError(f"{path}: {error}") from error


def parse_problem_file(text: bytes, routing: Routing | None = None) -> ProblemFile:
    """The same from UTF-8 JSON."""
    sections = split_object(text, "A problem")
    tables = {key: sections.pop(key) for key in sections.keys() & {"matrices", "matrix"}}
    top = Fields({key: parse_section(raw, key) for key, raw in sections.items()}, "")
    return build_problem(top, tables, routing)


def read_problem(path: str | Path) -> Problem:
    """Only the problem of a file with matrices."""
    return read_problem_file(path).problem


def parse_problem(text: bytes) -> Problem:
    """Only the problem of UTF-8 JSON with matrices."""
    return parse_problem_file(text).problem


def problem_lines(problem: Problem) -> Iterator[bytes]:
    """JSON that runs both here and in VROOM, with a line per vehicle, task and matrix row."""
    encode = msgspec.json.encode
    yield b"{\n"
    for key, part in describe_problem(problem).items():
        is_list = isinstance(part, list)
        text = b"[\n%s\n]" % b",\n".join(map(encode, part)) if is_list else encode(part)
        yield b'"%s": %s,\n' % (key.encode(), text)
    yield b'"matrices": '
    yield from matrix_lines(named_profiles(problem), problem.real_place_count)
    yield b"\n}\n"
