"""Depots and trucks, and a whole day from several files."""

import pytest

from mdar_gui.files.tables.columns.roles import Kind
from mdar_gui.files.tables.rows.reading import read_tables
from mdar_gui.files.tables.sources.templates import save_template
from mdar_gui.model.errors import InputError
from mdar_gui.model.scenario import Depot, Scenario, Site, TruckEntry
from mdar_gui.roads.addresses.locate import locate_scenario, needs_a_look
from mdar_gui.roads.reading.sources import sample_roads
from tests.files.tables.reading import SCHAAN, VADUZ, read, refusal


def test_a_depots_table_gives_trucks_and_hand_over_points():
    day = read(
        "name,lat,lon,trucks,capacity\nA,47.14,9.52,2,20\nB,47.165,9.51,1,\nHub,47.15,9.5,0,"
    ).scenario
    assert day.depots[:2] == (Depot("A", Site(VADUZ)), Depot("B", Site(SCHAAN)))
    assert day.depots[2].name == "Hub"
    assert day.vehicles == (
        TruckEntry("Truck 1", "A", (20,)),
        TruckEntry("Truck 2", "A", (20,)),
        TruckEntry("Truck 3", "B"),
    )


def test_only_the_positions_of_depots_are_required():
    day = read("lat,lon\n47.14,9.52", "depots").scenario
    assert (day.depots, day.vehicles) == (
        (Depot("Depot 1", Site(VADUZ)),),
        (TruckEntry("Truck 1", "Depot 1"),),
    )


@pytest.mark.parametrize(
    "text",
    [
        "name,depot,end_depot,capacity_kg,capacity_m3,shift,skills\n"
        "V,North,South,1200,8,7:30-26:00,Cooling",
        "Vehicle,Start address,End location,Max weight (kg),Max volume (m3),Start,End,Cooling\n"
        "V,bahnweg 2,South,1.2 t,8,7:30 am,2:00 (+1 day),yes",
        "Kennzeichen;Standort;Zieldepot;Nutzlast;Ladevolumen;Arbeitsbeginn;Arbeitsende;Ausstattung\n"
        "V;north;SOUTH;1200 kg;8 m³;7.30;26:00;cooling",
    ],
)
def test_every_rule_of_a_truck_has_a_column(text):
    day = read(text).scenario
    assert day.settings.units == ("weight (kg)", "volume (m³)")
    assert day.vehicles == (
        TruckEntry("V", "North", (1200, 8), "South", 27_000, 93_600, frozenset({"cooling"})),
    )


@pytest.mark.parametrize(
    ("kind", "text", "cause"),
    [
        ("depots", "name,address\nA,Weg 1\nA,Weg 2", 'row 3, column "name": the name "A" is a dup'),
        (
            "depots",
            "address,trucks\nWeg 1,1.5",
            'row 2, column "trucks": the number of trucks, 1.5',
        ),
        ("depots", "address,capacity\nWeg 1,-1", 'column "capacity": the capacity -1 is negative'),
        ("trucks", "name,capacity\nV,1", "row 2: the truck names no depot; the day has 2"),
        (
            "trucks",
            "name,depot,shift\nV,North,8-12; 13-17",
            'column "shift": a truck has one shift',
        ),
    ],
)
def test_a_fault_names_its_row_column_and_cause(kind, text, cause):
    assert cause in refusal(text, kind)


def test_new_depots_free_the_parcels_that_were_tied_to_old_ones():
    day = read("address,depot\nWeg 1,North").scenario
    imported = read("name,address\nWest,Weg 9", "depots", day=day)
    assert imported.scenario.orders[0].depot is None
    assert 'no longer tied to "North"' in imported.warnings[0]


@pytest.fixture
def day_of(tmp_path):
    def day(depots, parcels):
        for name, text in ("a.csv", depots), ("b.csv", parcels):
            (tmp_path / name).write_text(text, encoding="utf-8")
        return read_tables(Scenario(), depots=tmp_path / "a.csv", parcels=tmp_path / "b.csv")[:2]

    return day


def test_sizes_meet_capacities_by_measure_whatever_their_order_and_unit(day_of):
    day, warnings = day_of(
        "address,Capacity (m3),Capacity (t)\nWeg 1,8,1.2",
        "address,Weight (kg),Volume (l)\nWeg 2,50,200",
    )
    assert (day.vehicles[0].capacity, day.orders[0].size, warnings) == ((8, 1.2), (0.2, 0.05), ())


def test_a_size_that_no_capacity_limits_gets_a_warning(day_of):
    _, warnings = day_of("address,Capacity (kg)\nWeg 1,800", "address,Pallets\nWeg 2,1")
    assert 'No truck has a capacity in "pallets"' in " ".join(warnings)


def test_files_given_the_wrong_way_round_are_refused(day_of):
    with pytest.raises(InputError, match="given as the depots, but it lists parcels"):
        day_of(
            "id,pickup_address,delivery_address\na,Weg 1,Weg 2", "name,address,trucks\nA,Weg 1,2"
        )


@pytest.mark.parametrize("suffix", ["csv", "xlsx"])
@pytest.mark.parametrize("with_trucks", [False, True])
def test_the_templates_import_cleanly_on_the_sample_map(tmp_path, suffix, with_trucks):
    paths = {kind: tmp_path / f"{kind}.{suffix}" for kind in Kind}
    for kind, path in paths.items():
        save_template(kind, path)
    trucks = paths[Kind.TRUCKS] if with_trucks else None
    day, warnings, *_ = read_tables(
        Scenario(), depots=paths[Kind.DEPOTS], parcels=paths[Kind.PARCELS], trucks=trucks
    )
    assert [parcel.id for parcel in day.orders] == ["0001", "0002", "0003", "0004", "0005"]
    assert len(day.vehicles) == (5 if with_trucks else 4)
    assert [w for w in warnings if not w.startswith("The trucks table is the fleet")] == []
    located = locate_scenario(day, sample_roads())
    assert [name for name, site in located.sites() if needs_a_look(site)] == []


def test_every_shared_day_is_read_without_a_warning(shared):
    folders = [path.parent for path in (shared / "days").glob("*/parcels.csv")]
    assert folders
    for folder in folders:
        day, warnings, *_ = read_tables(
            Scenario(), depots=folder / "depots.csv", parcels=folder / "parcels.csv"
        )
        assert (len(day.orders), warnings) == (int(folder.name.rpartition("-")[2]), ())
