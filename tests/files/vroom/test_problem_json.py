import copy
import gzip
import json

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from mdar_gui.files.vroom import json_text
from mdar_gui.files.vroom.problem_json import parse_problem, problem_lines, read_problem
from mdar_gui.model.clock import Window
from mdar_gui.model.errors import InputError
from mdar_gui.model.problem import UNLIMITED, HandoverRules, Parcel, ParcelEnd, Problem, Truck
from tests.files.damage import damaged_bytes, damaged_json

MATRIX = [[0, 300, 600], [310, 0, 300], [620, 310, 0]]
FULL = {
    "vehicles": [
        {
            "id": 1,
            "name": "Åse",
            "start_index": 0,
            "end_index": 2,
            "capacity": [10, 4],
            "time_window": [100, 9000],
            "skills": [7],
        },
        {"id": 2, "start_index": 0, "end_index": 0},
    ],
    "shipments": [
        {
            "pickup": {"id": 5, "location_index": 1, "service": 60, "time_windows": [[0, 900]]},
            "delivery": {"id": 5, "location_index": 2},
            "amount": [3, 1],
            "skills": [7],
        }
    ],
    "handover": {"points": [1], "service": 10, "max_per_parcel": 2},
    "matrices": {"car": {"durations": MATRIX}},
}


def parse(*changes, base=FULL):
    """The full problem after setting each `(path, value)`."""
    data = copy.deepcopy(base)
    for path, value in changes:
        *parents, last = (int(key) if key.isdigit() else key for key in path.split("."))
        target = data
        for key in parents:
            target = target[key]
        target[last] = value
    return parse_problem(json.dumps(data).encode())


def rest(number, opens, closes):
    return {"id": number, "service": 60, "time_windows": [[opens, closes]]}


def test_every_field_is_read():
    problem = parse()
    assert problem.durations.tolist() == MATRIX
    assert problem.trucks == (
        Truck("Åse", 0, 2, (10, 4), Window(100, 9000), frozenset({"7"})),
        Truck("2", 0, 0),
    )
    pickup = ParcelEnd(1, 60, (Window(0, 900),))
    assert problem.parcels == (Parcel("5", pickup, ParcelEnd(2), (3, 1), frozenset({"7"})),)
    assert problem.handover == HandoverRules((1,), False, 10, 2)


def test_handovers_default_to_the_trucks_places():
    assert parse(("handover", None)).handover == HandoverRules((0, 2))
    assert parse(("handover.points", "anywhere")).handover.allows(1)
    assert not parse(("handover.points", [])).handover.possible


@pytest.mark.parametrize(
    ("path", "value", "named"),
    [
        ("objective", "profit", "`objective`"),
        ("grace", 60, "`grace`"),
        ("shipments.0", {"aboard": 1, "delivery": {}}, "shipments[0].aboard"),
        ("matrices.car.traffic", [[0, 2]], "matrices.car.traffic"),
        ("vehicles.0.costs", {"per_day": 50}, "vehicles[0].costs.per_day"),
        ("vehicles.0.capacty", [1], "did you mean `capacity`"),
        ("shipments.0.delivery.time_window", [0, 5], "did you mean `time_windows`"),
        ("handover.max_wait", 5, "handover.max_wait"),
        ("depots", [1], "`depots`"),
    ],
)
def test_a_field_that_would_change_the_plan_is_refused_by_name(path, value, named):
    with pytest.raises(InputError) as refusal:
        parse((path, value))
    assert named in str(refusal.value)


def test_fields_that_change_nothing_are_accepted():
    problem = parse(
        ("vehicles.0.start", [8.6, 49.4]),
        ("vehicles.0.description", "the red one"),
        ("vehicles.0.breaks", []),
        ("vehicles.0.speed_factor", 1.0),
        ("vehicles.0.profile", "car"),
        ("vehicles.0.costs", {"fixed": 0, "per_hour": 3600}),
        ("objective", "makespan"),
        ("grace", 0),
        ("vehicles.0.max_tasks", 2**64 - 1),
        ("matrices.unused", {}),
        ("shipments.0.pickup.setup", 0),
        ("shipments.0.pickup.service", 60.0),
        ("matrices.car.distances", MATRIX),
        ("matrices.car.durations.0.1", 300.0),
        ("options", {"g": True}),
    )
    assert (problem.trucks, problem.parcels) == (parse().trucks, parse().parcels)
    assert problem.durations.tolist() == MATRIX


def test_the_older_matrix_key_is_read():
    older = {"vehicles": FULL["vehicles"], "matrix": MATRIX}
    assert parse(base=older).durations.tolist() == MATRIX


@pytest.mark.parametrize(
    ("path", "value", "words"),
    [
        ("vehicles", [], "no truck"),
        ("vehicles.1.name", "Åse", '2 vehicles have the name or id "Åse"'),
        ("vehicles.0.start_index", 3, "is 3, but the matrix has places 0 to 2"),
        ("vehicles.0.start_index", -1, "0 or more, not -1"),
        ("vehicles.0.start_index", True, "not true"),
        ("vehicles.0.time_window", [9, 3], "ends at 3, before it starts at 9"),
        ("shipments.0.amount", [3], "has 1 units, but `vehicles[0].capacity` has 2"),
        ("shipments.0.amount", [0.5, 1], "`shipments[0].amount[0]` must be a whole number"),
        ("shipments.0.delivery", None, "`shipments[0].delivery` is missing"),
        ("handover.points", "everywhere", "anywhere"),
        ("handover", False, "`handover` must be an object"),
        ("matrices", {}, "`matrices.car.durations` is missing"),
        ("matrices.car.durations.1", [1, 0], "row 1 has 2 entries"),
        ("matrices.car.durations.1.2", None, "durations[1][2]` must be a whole number"),
        ("matrices.car.durations.1.2", 2.5, "durations[1][2]` must be a whole number"),
        ("matrices.car.durations.1.2", 2**31, "above the limit"),
        ("matrices.car.durations.2.2", 7, "must take 0 s"),
        ("vehicles.1.profile", "bike", "`matrices.bike.durations` is missing"),
        ("vehicles.0.speed_factor", 0, "`vehicles[0].speed_factor` must be a number from 0.001"),
        ("vehicles.0.costs", {"fixed": -1}, "`vehicles[0].costs.fixed` must be a number from 0"),
        ("vehicles.0.max_distance", 9, "max_distance` needs distances, but `matrices.car.dist"),
        ("vehicles.0.costs", {"per_km": 9}, "`vehicles[0].costs.per_km` needs distances"),
        ("vehicles.0.places", [3], "`vehicles[0].places[0]` is 3"),
        ("vehicles.0.breaks", [rest(1, 0, 99)], "must start by 99, but the shift starts at 100"),
        ("vehicles.0.breaks", [rest(1, 9001, 9002)], "before 9001, but the shift ends at 9000"),
        ("vehicles.1.breaks", [rest(1, 0, 9), rest(2, 5, 59)], "the break before it ends at 60"),
        ("vehicles.1.breaks", [rest(1, 0, 9), rest(1, 99, 99)], "have the same `id`"),
        ("vehicles.1.steps", [{"type": "job", "id": 5}], "job 5, which the problem does not"),
        ("vehicles.1.steps", [{"type": "pickup", "id": 5}] * 2, "an earlier step has too"),
        ("vehicles.1.steps", [{"type": "lunch"}], "`vehicles[1].steps[0].type` must be one of"),
        ("jobs", [{"id": 1, "location_index": 1, "priority": 101}], "above the limit of 100"),
        ("jobs", [{"id": 1, "location": [8, 50]}], "`jobs[0].location_index` is missing"),
    ],
)
def test_a_wrong_value_is_named(path, value, words):
    with pytest.raises(InputError) as refusal:
        parse((path, value))
    assert words in str(refusal.value)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32"])
@pytest.mark.parametrize("pack", [bytes, gzip.compress])
def test_any_unicode_encoding_is_read_packed_or_not(tmp_path, encoding, pack):
    path = tmp_path / "problem.json"
    path.write_bytes(pack(json.dumps(FULL, ensure_ascii=False).encode(encoding)))
    assert read_problem(path).trucks[0].name == "Åse"


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (b"", "empty"),
        (b"[1]", "must be a JSON object"),
        (b'{\n"vehicles": [1,]\n}', "Line 2"),
        (json.dumps(FULL).encode()[:-9], "cut off"),
        (gzip.compress(json.dumps(FULL).encode())[:-30], "gzip file is damaged"),
        (json.dumps(FULL, ensure_ascii=False).encode("cp1252"), "UTF-8"),
        (b'{"vehicles": [{"id": 1, "id": 2}]}', "`id` is given twice"),
        (b'{"vehicles": ' + b"[" * 20 + b"]" * 20 + b"}", "nested"),
        (b'{"vehicles": ' + b"[" * 10**5 + b"]" * 10**5 + b"}", "nested"),
        (b'{"vehicles": [{}], "matrix": [' + b"[]," * 30_000 + b"[]]}", "limit is 21,000 places"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_broken_file_is_named_with_the_cause(tmp_path, content, words):
    path = tmp_path / "broken.json"
    path.write_bytes(content)
    with pytest.raises(InputError) as refusal:
        read_problem(path)
    assert "broken.json" in str(refusal.value)
    assert words in str(refusal.value)


def test_a_packed_file_is_measured_by_what_it_unpacks_to(tmp_path, monkeypatch):
    monkeypatch.setattr(json_text, "MAX_FILE_BYTES", 2**20)
    path = tmp_path / "large.json.gz"
    path.write_bytes(gzip.compress(b" " * 2**21))
    with pytest.raises(InputError, match="limit"):
        read_problem(path)


def test_too_many_parcels_are_refused():
    with pytest.raises(InputError, match="10,001 shipments and jobs; the limit is 10,000"):
        parse(("jobs", [{}] * 10_000))


@given(st.one_of(damaged_json(FULL), damaged_bytes(json.dumps(FULL).encode()), st.binary()))
def test_any_input_gives_a_problem_or_our_own_error(text):
    try:
        problem = parse_problem(text)
    except InputError as error:
        assert str(error).endswith((".", "?"))
    else:
        assert all(0 <= truck.start < problem.place_count for truck in problem.trucks)
        assert problem.can_carry.shape == (len(problem.parcels), len(problem.trucks))


def test_a_written_problem_reads_back_the_same():
    problem = parse(("vehicles.1.capacity", [1, 1]))
    again = parse_problem(b"".join(problem_lines(problem)))
    assert (again.trucks, again.parcels) == (problem.trucks, problem.parcels)
    assert (again.handover, again.durations.tolist()) == (problem.handover, MATRIX)


@pytest.fixture
def awkward(tmp_path):
    """A problem with all that VROOM cannot take as it stands, and its file."""
    overlapping = (Window(500, 2000), Window(0, 700), Window(3000))
    problem = Problem(
        np.array(MATRIX, dtype=np.int32),
        (
            Truck("a", 0, 0, (5, UNLIMITED), skills=frozenset({"cold"})),
            Truck("b", 2, 2, shift=Window(60), skills=frozenset({"cold"})),
            Truck("c", 2, 2),
        ),
        (
            Parcel("fish", ParcelEnd(0), ParcelEnd(1, 0, overlapping), (4, 9), frozenset({"cold"})),
            Parcel("pinned", ParcelEnd(0), ParcelEnd(0), pinned=1),
        ),
    )
    (tmp_path / "problem.json").write_bytes(b"".join(problem_lines(problem)))
    return problem, tmp_path / "problem.json"


def test_pins_skills_and_open_capacities_keep_their_meaning_when_written(awkward):
    problem, path = awkward
    again = read_problem(path)
    assert again.can_carry.tolist() == [[True, True, False], [False, True, False]]
    assert again.can_carry.tolist() == problem.can_carry.tolist()
    assert [truck.capacity for truck in again.trucks] == [(5, 9), (4, 9), (4, 9)]
    assert again.parcels[0].delivery.windows == (Window(0, 2000), Window(3000))


def test_a_written_problem_runs_in_vroom(awkward):
    vroom = pytest.importorskip("vroom")
    solution = vroom.Input.from_json(awkward[1]).solve(exploration_level=1, nb_threads=1)
    assert solution.summary.unassigned == 0
    steps = solution.routes
    assert steps[steps["id"] == 3]["vehicle_id"].tolist() == [2]


def test_a_shared_day_is_read_whole(shared):
    problem = read_problem(shared / "days/heidelberg-60/problem.json.gz")
    assert (len(problem.parcels), len(problem.trucks)) == (60, 4)
    assert problem.handover.service == 10


def test_an_id_written_with_a_point_is_the_same_id():
    vehicle = {"id": 7.0, "start_index": 0, "end_index": 0}
    text = json.dumps({"vehicles": [vehicle], "matrix": [[0]]})
    assert parse_problem(text.encode()).trucks[0].name == "7"


def test_a_small_file_that_unpacks_without_end_is_refused(tmp_path):
    path = tmp_path / "spaces.json.gz"
    path.write_bytes(gzip.compress(b" " * 2**22) * 1000)
    with pytest.raises(InputError, match="more than 100 times its size"):
        read_problem(path)
