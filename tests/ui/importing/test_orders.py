import pytest

from tests.ui.importing.hands import click
from tests.ui.importing.sight import ids

ITEMS = "Order,Address,Item,Quantity\nb,Hauptstr. 4,Tea,2\n"
LINKED = "id,Stop type,Related order,Address,size\nb,D,,Hauptstr. 4,2\n"


@pytest.mark.parametrize(
    "table",
    [
        f"{ITEMS}a,Hauptstr. 8,Tea,1\na,Hauptstr. 8,Mug,x",
        f"{ITEMS}a,Hauptstr. 8,Tea,1\n,,Mug,x",
        f"{ITEMS}a,Hauptstr. 8,Tea,x\n,,Mug,1",
        f"{ITEMS}b,Hauptstr. 8,Tea,1\nb,,Mug,1",
        f"{LINKED}p,P,,Hauptstr. 4,1\nd,D,p,Hauptstr. 8,x",
        f"{LINKED}p,P,,Hauptstr. 4,x\nd,D,p,Hauptstr. 8,1",
    ],
    ids=["item", "bare item", "row over a bare item", "id used twice", "delivery", "pickup"],
)
def test_a_faulty_row_takes_its_whole_order_along_and_no_other(opened, settled, table):
    dialog = opened(table)
    assert dialog.options.skip.text() == "Leave out 1 row with faults and 1 linked row"
    click(dialog.options.skip)
    assert [(p.id, p.size) for p in settled(dialog).preview.day.orders] == [("b", (2,))]


def test_an_order_that_the_day_already_has_is_left_out_with_all_its_items(opened, settled):
    dialog = opened(ITEMS + "".join(f"old,Hauptstr. 8,Mug {n},1\n" for n in range(9)))
    click(dialog.options.add)
    click(settled(dialog).options.skip)
    assert ids(settled(dialog)) == ["old", "b"]


def test_a_row_without_id_and_address_does_not_take_the_one_above_along(opened, settled):
    dialog = opened("id,address,size,phone\nb,Hauptstr. 4,1,\n,,2,555")
    click(dialog.options.skip)
    assert ids(settled(dialog)) == ["b"]
