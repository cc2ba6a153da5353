from dataclasses import astuple

import pytest

from mdar_gui.files.tables.rows.reading import read_tables
from mdar_gui.files.tables.sources.templates import save_template
from mdar_gui.model.scenario import Depot, Rates, Scenario, Site
from tests.files.tables.reading import DAY, VADUZ, read, refusal

PER_MILE = 0.360395  # 0.58 a mile, per kilometre.


def fleet(headings, *rows):
    lines = (f"Van {number};North;{cells}" for number, cells in enumerate(rows, 1))
    return "\n".join([f"name;depot;{headings}", *lines])


@pytest.mark.parametrize(
    ("heading", "cell", "rates", "currency"),
    [
        ("cost_per_day", "45", Rates(per_day=45), ""),
        ("Fixed cost (EUR)", "1.200,50", Rates(per_day=1200.5), "€"),
        ("Daily rate", "CHF 80.-", Rates(per_day=80), "CHF"),
        ("Standing charge", "£60", Rates(per_day=60), "£"),
        ("Tagespauschale", "45,- €", Rates(per_day=45), "€"),
        ("Day rate", "4.5E+01", Rates(per_day=45), ""),
        ("Fixkosten", "0", Rates(per_day=0), ""),
        ("Coût fixe", "45", Rates(per_day=45), ""),
        ("per km", "€ 0,35", Rates(per_km=0.35), "€"),
        ("€/km", "0,355", Rates(per_km=0.355), "€"),
        ("Kilometersatz (ct)", "30", Rates(per_km=0.3), ""),
        ("Costo por kilómetro", "$250 CLP", Rates(per_km=250), "CLP"),
        ("Cost per mile", "$0.58", Rates(per_km=PER_MILE), "$"),
        ("Mileage rate", "58p", Rates(per_km=PER_MILE), ""),
        ("Cost per km", "0.58/mi", Rates(per_km=PER_MILE), ""),
        ("Distance", "0,35 €/km", Rates(per_km=0.35), "€"),
        ("Cost per driving hour", "12", Rates(per_driving_hour=12), ""),
        ("cost_per_work_hour", "7.5", Rates(per_work_hour=7.5), ""),
        ("Hourly wage", "$45/h", Rates(per_duty_hour=45), "$"),
        ("Stundenlohn", "14,50", Rates(per_duty_hour=14.5), ""),
        ("Driver cost per hour", "20 EUR", Rates(per_duty_hour=20), "€"),
        ("Salaire horaire", "13", Rates(per_duty_hour=13), ""),
    ],
)
def test_costs_under_the_headings_that_firms_use(heading, cell, rates, currency):
    imported = read(fleet(heading, cell, ""), "trucks")
    priced, plain = imported.scenario.vehicles
    assert (priced.rates, plain.rates) == (rates, Rates())
    assert imported.scenario.settings.currency == currency
    assert (priced.capacity, priced.max_metres, priced.max_driving) == ((), None, None)
    assert not imported.questions


@pytest.mark.parametrize(
    "heading",
    [
        *("Max km per day", "km per day", "Range per charge", "Charge utile (kg)", "Pay load"),
        *("Max hours per day", "Max stops per day", "Max cost per day", "Cost per 100 km"),
        *("Monthly cost", "Cost per stop", "Purchase price", "Speed km/h"),
    ],
)
def test_loads_limits_and_other_money_are_no_rates(heading):
    assert not read(fleet(heading, "80"), "trucks").scenario.has_rates


@pytest.mark.parametrize("heading", ["Cost per kg", "Pallet rate", "Max cost per km", "Load (€)"])
def test_money_is_no_load_and_no_limit(heading):
    (truck,) = read(fleet(heading, "80"), "trucks").scenario.vehicles
    assert (truck.capacity, truck.max_metres, truck.rates) == ((), None, Rates())


@pytest.mark.parametrize(("heading", "cell"), [("Cost per hour", "45"), ("Rate", "$45/h")])
def test_a_cost_per_hour_is_a_question_that_a_role_answers(tmp_path, heading, cell):
    path = tmp_path / "trucks.csv"
    path.write_text(fleet(heading, cell))
    guessed = read_tables(DAY, trucks=path)
    assert guessed.scenario.vehicles[0].rates == Rates(per_duty_hour=45)
    assert "it may be for the hours of driving alone" in guessed.questions[0].text
    told = read_tables(DAY, trucks=path, columns={heading: "cost_per_driving_hour"})
    assert told.scenario.vehicles[0].rates == Rates(per_driving_hour=45)
    assert not told.questions


def test_beside_a_wage_a_cost_per_hour_is_for_driving():
    imported = read(fleet("Cost per hour;Hourly wage", "6;18"), "trucks")
    assert imported.scenario.vehicles[0].rates == Rates(per_driving_hour=6, per_duty_hour=18)
    assert len(imported.questions) == 1


@pytest.mark.parametrize(
    ("heading", "cell", "cause"),
    [
        ("Cost per day", "-45", "the cost -45 is negative"),
        ("Cost per day", "cheap", '"cheap" is not a cost such as'),
        ("Cost per day", "99999999", "above the limit of 10,000,000"),
        ("Cost per day", "€900/month", "is not a cost per day, kilometre, mile or hour"),
        ("Cost per day", "25.000", "could mean 25000"),
        ("Cost per km", "€45/h", "a cost per hour, but the cost per kilometre belongs here"),
        ("Cost per km", "80 km", '"80 km" is not a cost'),
        ("Cost per km (€)", "$0.35", '"$0.35" is in $, but the table also has €'),
    ],
)
def test_a_wrong_cost_is_refused_with_its_row_and_cause(heading, cell, cause):
    message = refusal(fleet(heading, "1.5", cell), "trucks")
    assert f'row 3, column "{heading}"' in message
    assert cause in message


def test_a_depots_table_prices_its_trucks_and_a_new_currency_is_told():
    day = DAY.with_settings(currency="CHF", rates=Rates(per_km=1))
    imported = read("name,lat,lon,trucks,cost per day\nA,47.1,9.5,2,€45", "depots", day=day)
    assert [truck.rates for truck in imported.scenario.vehicles] == [Rates(per_day=45)] * 2
    assert imported.scenario.settings.currency == "€"
    assert "changes from CHF to €. The day's own rates are not" in " ".join(imported.warnings)


def test_another_spelling_of_the_days_currency_changes_nothing():
    imported = read(fleet("Cost per day", "€45"), "trucks", day=DAY.with_settings(currency="EUR"))
    assert (imported.scenario.settings.currency, imported.warnings) == ("EUR", ())


@pytest.mark.parametrize("name", ["trucks.csv", "trucks.xlsx"])
def test_the_template_has_costs_that_read_back(tmp_path, name):
    save_template("trucks", tmp_path / name)
    day = Scenario(tuple(Depot(town, Site(VADUZ)) for town in ("La Serena", "Coquimbo")))
    lorry = read_tables(day, trucks=tmp_path / name).scenario.vehicles[2]
    assert astuple(lorry.rates) == (90, 0.55, None, None, 24)
