from dataclasses import replace

import pytest

from mdar_gui.files.tables.columns.mapping import role_name, role_named
from mdar_gui.files.tables.columns.roles import Kind, roles_for
from mdar_gui.files.tables.rows.reading import read_tables
from mdar_gui.model.scenario import HIGH, LOW, URGENT, BreakEntry, Site, TruckEntry
from tests.files.tables.reading import DAY, VADUZ, hours, order, orders, read, refusal, sentences

LUNCH = (BreakEntry(1800, hours(11.5, 13.5)),)


def column(heading, *cells):
    rows = (f"Weg {number};{cell}" for number, cell in enumerate(cells, 1))
    return "\n".join([f"address;{heading}", *rows])


@pytest.mark.parametrize(
    ("heading", "cells", "meant"),
    [
        ("Priority", ["High", "", "low", "urgent", "40"], [HIGH, 0, LOW, URGENT, 40]),
        ("Priorität", ["L", "M", "H", "C"], [LOW, 0, HIGH, URGENT]),
        ("Urgent?", ["yes", "no", ""], [URGENT, 0, 0]),
        ("Express", ["1", "0"], [URGENT, 0]),
        ("Priority", ["x", ""], [HIGH, 0]),
        ("Deliver by", ["ASAP", "12:00"], [URGENT, 0]),
        ("Ready at", ["now", "12:00"], [0, 0]),
    ],
)
def test_priorities(heading, cells, meant):
    imported = read(column(heading, *cells), "parcels")
    assert [parcel.priority for parcel in imported.scenario.orders] == meant
    assert not imported.questions


def test_priorities_from_1_to_3_are_asked_about_and_can_be_ranks(tmp_path):
    path = tmp_path / "day.csv"
    path.write_text(column("Priority", "1", "3", ""))
    guessed = read_tables(DAY, parcels=path)
    assert [parcel.priority for parcel in guessed.scenario.orders] == [1, 3, 0]
    assert "larger number matters more" in guessed.questions[0].text
    ranked = read_tables(DAY, parcels=path, columns={"Priority": "rank"})
    assert [parcel.priority for parcel in ranked.scenario.orders] == [9, 7, 0]


def test_a_parcel_of_two_rows_has_the_priority_of_either():
    assert order("id,type,address,priority\nA,P,Weg 1,\nA,D,Weg 2,low").priority == LOW


@pytest.mark.parametrize(
    ("heading", "times"),
    [
        ("Time at stop", (None, 180)),
        ("Time per parcel", (None, 180)),
        ("Time per stop", (180, None)),
        ("Minutes per stop", (180, None)),
        ("Set-up (s)", (3, None)),
        ("Parking", (180, None)),
        ("Parkzeit", (180, None)),
        ("Phone", (None, None)),
    ],
)
def test_the_time_per_stop_and_the_time_per_parcel(heading, times):
    parcel = order(column(heading, "3"))
    assert (parcel.delivery.setup, parcel.delivery.service) == times
    assert (parcel.pickup.setup, parcel.pickup.service) == (None, None)


def test_where_to_park_is_a_note():
    assert orders(column("Parking", "in the yard"))[0].details == (("Parking", "in the yard"),)


def test_the_sentence_tells_both_times_and_the_priority():
    assert sentences(column("setup;service;priority", "3;1;urgent")) == [
        "deliver at Weg 1 (3 min per stop and 1 min per parcel); priority urgent"
    ]


def fleet(headings, cells):
    return f"Name\tDepot\t{headings}\nV\tNorth\t{cells}".replace("|", "\t")


@pytest.mark.parametrize(
    ("headings", "cells", "rules"),
    [
        ("Breaks", "30 min 11:30-13:30", {"breaks": LUNCH}),
        ("Lunch", "none", {"breaks": ()}),
        ("Break start|Break end|Break duration", "11:30|13:30|30", {"breaks": LUNCH}),
        ("Break window|Break (min)", "11:30-13:30|30", {"breaks": LUNCH}),
        ("Pause von|Pause bis", "12:00|12:30", {"breaks": (BreakEntry(1800, hours(12, 12)),)}),
        ("Driver", "Driver A", {"driver": "Driver A"}),
        ("Off today", "x", {"off": True}),
        ("Available", "no", {"off": True}),
        ("Active", "TRUE", {}),
        ("Status", "sick", {"off": True}),
        ("Vehicle type|Speed", "Cargo bike|50%", {"profile": "bike", "speed": 0.5}),
        ("Fahrzeugtyp|Speed (%)", "LKW|80", {"profile": "truck", "speed": 0.8}),
        ("Vehicle", "bike", {"profile": "bike"}),
        ("Max stops|Max driving time", "30|4,5", {"max_tasks": 30, "max_driving": 16200}),
        ("max_driving_min|max_distance", "90|80", {"max_driving": 5400, "max_metres": 80_000}),
        ("Max. Lenkzeit|Max km", "9:00|1,5", {"max_driving": 32400, "max_metres": 1500}),
        ("Range (miles)", "50", {"max_metres": 80_467}),
        ("Zones", "Old town, Port", {"zones": frozenset({"Old town", "Port"})}),
        ("Start|End", "anywhere|last stop", {"open_start": True, "open_end": True}),
        ("End depot", "last stop", {"open_end": True}),
        ("End address", "Weg 7", {"end_site": Site(address="Weg 7")}),
        ("End address", "South", {"end_depot": "South"}),
        ("Start location", "47.14, 9.52", {"start_site": Site(VADUZ)}),
        ("start_lat|start_lon", "47.14|9.52", {"start_site": Site(VADUZ)}),
        ("Start|End", "8:00|16:00", {"shift_start": 28800, "shift_end": 57600}),
    ],
)
def test_a_trucks_rules(headings, cells, rules):
    imported = read(fleet(headings, cells), "trucks")
    assert imported.scenario.vehicles == (TruckEntry("V", "North", **rules),)
    assert not imported.questions and not imported.warnings


@pytest.mark.parametrize(
    ("headings", "cells", "cause"),
    [
        ("Breaks", "30", "does not say when"),
        ("Shift|Breaks", "14-22|12:00-12:30", "before its shift starts at 14:00"),
        ("Shift|Breaks", "8-16|12:00-13:00; 12:30-12:45", "lasts until 13:00"),
        ("Speed", "15 km/h", "write 50%"),
        ("Profile", "boat", "van, truck or bike"),
        ("Max stops", "0", "lets the truck do nothing"),
        ("Off", "perhaps", "neither yes nor no"),
    ],
)
def test_a_wrong_rule_is_refused_with_its_row_and_cause(headings, cells, cause):
    message = refusal(fleet(headings, cells), "trucks")
    assert f'row 2, column "{headings.split("|")[-1]}"' in message and cause in message


def test_a_fleet_with_addresses_is_not_taken_for_parcels():
    table = fleet("Capacity|Shift|Start address|End address", "20|8-16|Weg 1|Weg 2")
    assert read(table).scenario.vehicles[0].end_site == Site(address="Weg 2")


def test_trucks_that_only_a_driver_column_names_keep_those_names():
    (truck,) = read("Driver,Depot,Capacity\nDriver A,North,20", "trucks").scenario.vehicles
    assert truck.name == "Driver A"


def test_where_those_that_work_are_ticked_the_others_are_off():
    imported = read("Name,Depot,Available\nA,North,x\nB,North,", "trucks")
    assert [truck.off for truck in imported.scenario.vehicles] == [False, True]
    assert "row 3" in imported.warnings[0]


def test_a_truck_that_starts_at_home_joins_the_nearest_depot():
    (truck,) = read("Name,Start lat,Start lon\nA,47.141,9.52", "trucks").scenario.vehicles
    assert truck.depot == "South"


def test_a_depots_rules_hold_for_each_of_its_trucks():
    table = "name,address,trucks,breaks,profile\nHub,Weg 1,2,30 min 11:30-13:30,bike"
    first = TruckEntry("Truck 1", "Hub", breaks=LUNCH, profile="bike")
    assert read(table).scenario.vehicles == (first, replace(first, name="Truck 2"))


@pytest.mark.parametrize("kind", Kind)
def test_each_role_has_a_name_and_a_label_of_its_own(kind):
    roles = roles_for(kind)
    assert [role_named(role_name(role, kind), kind) for role in roles] == roles
    assert len({role.label(kind) for role in roles}) == len(roles)


def test_a_row_of_units_holds_for_the_limits():
    table = "Name,Depot,Max driving,Max distance\n,,min,mi\nA,North,20,50"
    (truck,) = read(table, "trucks").scenario.vehicles
    assert (truck.max_driving, truck.max_metres) == (1200, 80_467)
