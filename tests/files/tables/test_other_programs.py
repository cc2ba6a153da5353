"""Tables as shop and courier software writes them give the parcels of their plain twins."""

import pytest

from mdar_gui.files.tables.rows.reading import read_tables
from mdar_gui.model.scenario import Scenario
from tests.files.tables.reading import TABLES

MEANT = sorted(TABLES.glob("*/*.meant.csv"))


def parcels_of(path):
    reading = read_tables(Scenario(), depots=TABLES / "heidelberg-depots.csv", parcels=path)

    def stop(end):
        # Some meant files leave out a town that stands alone.
        place = end.site and (end.site.position, end.site.address.removesuffix(", Heidelberg"))
        return place, end.service, end.windows

    day = reading.scenario
    return reading, [(p.id, stop(p.pickup), stop(p.delivery), p.size, p.skills) for p in day.orders]


def test_the_tables_are_there():
    assert len(MEANT) == 37


@pytest.mark.parametrize("meant", MEANT, ids=lambda path: path.name.partition(".")[0])
def test_a_table_gives_the_parcels_that_it_means_without_a_question(meant):
    reading, parcels = parcels_of(meant.with_name(meant.name.replace(".meant", "")))
    assert parcels == parcels_of(meant)[1]
    asked = [question.column for question in reading.questions]
    assert asked == (["quantity-purchased"] if "unshipped" in meant.name else [])
