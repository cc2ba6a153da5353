from dataclasses import replace

import openpyxl
import pytest

from mdar_gui.files.plan_json import plan_to_json
from mdar_gui.model.objective import Objective
from tests.export.days import priced_day, relay_day
from tests.export.reading import pdf_text


@pytest.fixture(scope="module")
def priced(export):
    return export(priced_day(Objective.COST))


def test_the_workbooks_shares_add_up_to_the_days_cost(priced):
    book = openpyxl.load_workbook(priced / "plan.xlsx")
    summary = [cell.value for cell in book["Summary"]["A"]]
    assert summary[0] == "The day costs €300.02. All trucks back by 09:12."
    assert "split evenly among the parcels that it carries" in summary[3]
    assert [row[-1] for row in book["Trucks"].values] == ["cost", 100, 200.02]
    assert [row[:3] for row in book["Parcel costs"].values] == [
        ("parcel", "cost", "trucks"),
        ("A", 100.01, "Truck 1, Truck 2"),
        ("B", 100.00, "Truck 1, Truck 2"),
        ("007", 100.01, "Truck 2, Truck 1"),
    ]
    assert book["Parcel costs"]["B2"].number_format == "#,##0.00"


def test_the_dispatcher_reads_the_cost_and_no_driver_does(priced):
    assert "€150.01 per truck" in pdf_text(priced / "plan.pdf")
    assert "€150.01 per truck" in (priced / "map.html").read_text("utf-8")
    sheets = [*priced.glob("trucks/*"), *priced.glob("handovers/*")]
    assert len(sheets) == 10
    for path in sheets:
        text = pdf_text(path) if path.suffix == ".pdf" else path.read_text("utf-8")
        assert "€" not in text and "200.02" not in text


def test_plan_json_has_each_routes_cost_and_what_hand_overs_saved():
    day = priced_day(Objective.COST)
    plan = replace(day.plan, direct=day.plan.rank._replace(cost=31252, makespan=4200))
    found = plan_to_json(plan, day.scenario)
    assert [route["cost"] for route in found["routes"]] == [10000, 20002]
    names = "objective", "cost", "cost_per_parcel", "currency", "cost_scale"
    assert [found[name] for name in names] == ["cost", 30002, 10000.67, "€", 100]
    assert found["handovers_saved"] == {"makespan": -120, "cost": 1250}


def test_plan_json_claims_no_money_without_rates_and_no_saving_over_a_plan_that_serves_less():
    day = relay_day()
    found = plan_to_json(replace(day.plan, direct=day.plan.rank._replace(left_out=2)), day.scenario)
    assert not {"currency", "cost_scale", "handovers_saved"} & set(found)
