from dataclasses import replace

from mdar_gui.export.common.checklist import truck_days, truck_limits
from mdar_gui.model.scenario import TruckEntry
from tests.export.days import HOUR, relay_day, round_day


def notes(entry):
    return {item.parcel: item.notes for task in entry.tasks for item in task.items}


def test_a_delivery_shows_size_skills_window_and_the_planners_own_columns():
    door = truck_days(relay_day(), miles=False)[1].entries[3]
    assert notes(door) == {
        "A": "12.5 kg, pallets 1 · needs cold · window 09:00–11:00"
        " · Phone: +49 6221 1 · Notes: Ring twice"
    }
    assert door.timing == "Wait 48 min, until 09:00, for the time window. Drive on at 09:02."


def test_a_hand_over_says_whose_parcels_they_are_and_where_they_go():
    meeting = truck_days(relay_day(), miles=False)[1].entries[1]
    assert notes(meeting)["007"] == "for Truck 1 · 1 kg, pallets 1"
    assert notes(meeting)["B"] == "from Truck 1 · to stop 2 · 3 kg"
    assert meeting.timing.startswith("Wait 6 min, until 08:07, for parcels from Truck 1.")
    assert meeting.load == "2 aboard (15.5 kg, pallets 1)"


def test_only_a_stop_without_an_address_shows_its_position():
    entries = truck_days(relay_day(), miles=False)[1].entries
    assert (entries[2].position, entries[3].position) == ("49.01440, 8.02750", "")


def test_the_driver_is_told_of_a_doubtful_address_match():
    day = round_day(1)
    [order] = day.scenario.orders
    site = replace(order.delivery.site, address="9 Elm Road", doubt="No such house number.")
    order = replace(order, delivery=replace(order.delivery, site=site))
    day = replace(day, scenario=replace(day.scenario, orders=(order,)))
    assert "position unsure" in notes(truck_days(day, miles=False)[0].entries[1])["P001"]


def test_a_trucks_limits_include_a_capacity_of_nothing_and_a_shift_past_midnight():
    van = TruckEntry("Van", "Yard", (800, None, 0), shift_end=25 * HOUR, skills=frozenset({"lift"}))
    assert truck_limits(van, ("kg", "volume", "pallets")) == [
        "Capacity: 800 kg, pallets 0",
        "Skills: lift",
        "Shift ends 01:00 (+1 day)",
    ]
