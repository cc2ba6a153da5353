"""The command line says how it read a table, and takes the planner's word for a column."""

import shlex
from pathlib import Path

import pytest

from tests.cli.running import QUICK, mdar, read_json

pytestmark = pytest.mark.usefixtures("here")

PLAN = (
    f"plan --roads town.osm --depots depots.csv --parcels odd.csv {QUICK} --out out --formats csv"
)
AT = '"50.005, 8.004","50.005, 8.060"'


def write(text):
    Path("odd.csv").write_text(text, encoding="utf-8")


def starts():
    stops = (stop for route in read_json("out/plan.json")["routes"] for stop in route["stops"])
    return {stop["action"]: stop["start"] for stop in stops}


def test_a_ready_time_and_a_window_are_both_kept_and_told():
    write(f"Job,Collect from,Deliver to,Ready at,Delivery window\nA,{AT},09:00,14:00-17:00")
    ending = mdar(PLAN)
    assert (ending.status, ending.errors) == (0, "")
    assert (
        "A: Collect at 50.00500, 8.00400 from 09:00, "
        "deliver at 50.00500, 8.06000 between 14:00 and 17:00."
    ) in ending.out
    assert starts()["pickup"] >= 9 * 3600 and starts()["delivery"] == 14 * 3600


def test_an_unsure_guess_names_the_option_that_settles_it_and_strict_refuses_it():
    write(f"id,From,To,Wann genau\nA,{AT},14:00-17:00")
    option = f"--column {shlex.quote('Wann genau=window')}"
    assert f"Confirm with {option}" in mdar(PLAN).errors
    assert mdar(f"{PLAN} --strict").status == 2
    assert mdar(f"{PLAN} --strict {option}")[::2] == (0, "")


def test_a_column_takes_the_role_that_it_is_given():
    write(f"id,From,To,Zeit A\nA,{AT},10:00")
    assert mdar(f'{PLAN} --column "Zeit A=pickup_earliest"').status == 0
    assert starts()["pickup"] == 10 * 3600


def test_the_date_chooses_the_rows_and_is_saved_with_the_day():
    write(f"id,From,To,Delivery date\nA,{AT},2.3.2026\nB,{AT},3.3.2026")
    ending = mdar(f"{PLAN} --date 2026-03-03 --save d.mdar")
    assert "1 parcel for Tuesday 3 March 2026" in ending.out
    assert "row 2: this is for 2026-03-02, not 2026-03-03" in ending.errors
    assert "\n  B: " in mdar(f"plan d.mdar --parcels odd.csv {QUICK} --out out --formats csv").out


def test_read_lists_the_roles_without_planning():
    write("Job,Deliver to,Phone\nA,Weg 1,123")
    lines = mdar("read odd.csv").out.splitlines()
    assert [line.split()[-1] for line in lines[:3]] == ["id", "delivery_address", "note"]
    assert lines[-1] == "  A: Collect at the nearest depot, deliver at Weg 1."


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        (f"{PLAN} --column id", "--column needs a heading and a role"),
        (f"{PLAN} --column id=id --column id=note", "two roles"),
        (f"{PLAN} --mapping gone.json", "gone.json cannot be opened"),
        (f"{PLAN} --date 02/03/2026", "could mean 2026-03-02 or 2026-02-03"),
        ("plan --sample --out out --column id=id", "--column is for tables"),
        ("plan problem.json --out out --date 2026-03-02", "--date needs a day on a map"),
    ],
)
def test_a_wrong_option_is_refused_with_its_cause(line, cause):
    write(f"id,From,To\nA,{AT}")
    ending = mdar(line)
    assert ending.status == 2 and cause in ending.errors
