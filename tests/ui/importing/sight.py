"""The day that tables are imported into, and what the planner sees in the import dialog."""

from mdar_gui.model.scenario import Depot, EndEntry, ParcelEntry, Scenario, Site, TruckEntry
from tests.roads.addresses.villages import at
from tests.ui.dispatcher import words

DAY = Scenario(
    (Depot("Home", Site(at(0, 0))),),
    (TruckEntry("Van", "Home"),),
    (ParcelEntry("old", delivery=EndEntry(Site(at(0, 500)))),),
)


def findings(dialog):
    return [dialog.page.findings.item(row).text() for row in range(dialog.page.findings.count())]


def roles(dialog):
    return [menu.currentText() for menu in dialog.page.grid.menus]


def ids(dialog):
    return [order.id for order in dialog.preview.day.orders]


def sentences(dialog):
    return words(dialog.page.understood)


def questions(dialog):
    return words(dialog.page.questions)
