"""Lists the addresses that are doubtful or were not found, for the planner to place on the map."""

from dataclasses import replace

from PySide6.QtCore import QAbstractListModel, QObject, QSize, Qt
from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QCheckBox, QDialog, QListView, QSplitter, QWidget

from mdar_gui.model.geo import Position
from mdar_gui.model.scenario import EndEntry, ParcelEntry, Scenario, Site
from mdar_gui.roads.addresses.corrections import remember
from mdar_gui.roads.addresses.index import index_of
from mdar_gui.roads.addresses.locate import (
    locate_scenario,
    look_up_online,
    needs_a_look,
    with_sites,
)
from mdar_gui.roads.road_map import RoadMap
from mdar_gui.ui.common.plain_text import label
from mdar_gui.ui.common.selection import Selection
from mdar_gui.ui.common.style import icon
from mdar_gui.ui.common.widgets import ROOT_INDEX, STRETCH, Index, button, column, frame, row
from mdar_gui.ui.common.workers import BackgroundTask, run_task
from mdar_gui.ui.dialogs.messages import run_dialog
from mdar_gui.ui.dialogs.waiting import attempt
from mdar_gui.ui.importing.parts import counted, fit_to_screen, map_of
from mdar_gui.ui.map.view import Tool

_AROUND = 0.003  # Degrees of map that are shown around a guess.
_SAME_PLACE = 0.001
_ADVICE = "Click the map where the address is. Done remembers what you place or accept."


class _AddressList(QAbstractListModel):
    """One entry per address, however many stops share it. `sites` holds the latest answers."""

    def __init__(self, parent: QObject, scenario: Scenario) -> None:
        super().__init__(parent)
        self.sites: dict[str, Site] = {}
        self.users: dict[str, list[str]] = {}
        for name, site in scenario.sites():
            if _was_matched(site):
                self.users.setdefault(site.address, []).append(name)
                if needs_a_look(site) or site.address not in self.sites:
                    self.sites[site.address] = site
        self.original = dict(self.sites)
        self.listed: list[str] = []
        self.list_sure_ones(False)

    def list_sure_ones(self, too: bool) -> None:
        """The least sure come first."""
        self.beginResetModel()
        listed = (text for text, site in self.original.items() if too or needs_a_look(site))
        self.listed = sorted(listed, key=lambda text: self.original[text].confidence or 0)
        self.endResetModel()

    def update(self, sites: dict[str, Site]) -> None:
        self.sites |= sites
        self.dataChanged.emit(self.index(0), self.index(len(self.listed) - 1))

    def open_ones(self) -> list[Site]:
        return [site for site in self.sites.values() if needs_a_look(site)]

    def rowCount(self, parent: Index = ROOT_INDEX) -> int:
        return 0 if parent.isValid() else len(self.listed)

    def data(self, index: Index, role: int = Qt.ItemDataRole.DisplayRole) -> str | QIcon | None:
        site = self.sites[self.listed[index.row()]]
        if role == Qt.ItemDataRole.DisplayRole:
            return f"{site.address}\n{_state(site)}"
        if role != Qt.ItemDataRole.DecorationRole:
            return None
        if not site.position:
            return icon("map-marker-off-outline", "danger")
        if site.doubt:
            return icon("map-marker-question-outline", "warning")
        return icon("check-circle-outline", "good")


def review_addresses(
    parent: QWidget | None, scenario: Scenario, road_map: RoadMap
) -> Scenario | None:
    """The day with the planner's corrections, or None if they cancel."""
    dialog = AddressDialog(parent, scenario, road_map)
    return dialog.corrected() if run_dialog(dialog) else None


class AddressDialog(QDialog):
    def __init__(self, parent: QWidget | None, scenario: Scenario, road_map: RoadMap) -> None:
        super().__init__(parent)
        self.setWindowTitle("Check addresses")
        self._scenario, self._road_map = scenario, road_map
        self._settled: dict[str, Position] = {}
        self._offers: list[Position] = []
        self._task: BackgroundTask | None = None
        self.addresses = _AddressList(self, scenario)
        self.list = QListView(uniformItemSizes=True, spacing=2)
        self.map = map_of(road_map)
        self.title, self.notice = label("", "heading"), label(_ADVICE, "muted", wrap=True)
        self.chosen, self.doubt = label("", "heading", wrap=True), label("", wrap=True)
        self.sure_too = QCheckBox("List the sure ones too")
        self.confirm = button("Confirm", self._confirm, role="primary", picture="check")
        self.accept_all = button("Accept all guesses", self._accept_all)
        self.online = button("Look up online…", self._look_up, picture="web")
        self.finish, self.cancel = button("Done", self.accept), button("Cancel", self.reject)
        self._lay_out()
        self._connect()
        self._list(sure_too=not self.addresses.listed)
        if any(site.confidence is None for site in self.addresses.sites.values()):
            self._match_the_rest()

    def corrected(self) -> Scenario:
        before, after = self.addresses.original, self.addresses.sites
        changed = {text: site for text, site in after.items() if site != before[text]}
        return with_sites(
            self._scenario, lambda s: changed.get(s.address, s) if _was_matched(s) else s
        )

    def done(self, result: int) -> None:
        if result == QDialog.DialogCode.Accepted and self._settled:
            remember(self._road_map, self._settled)
        super().done(result)

    def _lay_out(self) -> None:
        self.list.setModel(self.addresses)
        self.list.setIconSize(QSize(22, 22))
        self.list.setAccessibleName("Addresses")
        self.list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.doubt.setFixedHeight(2 * self.fontMetrics().lineSpacing() + 2)
        self.doubt.setAlignment(Qt.AlignmentFlag.AlignTop)
        words = column(self.chosen, self.doubt, spacing=2)
        card = row(words, self.confirm, margin=10)
        card.setStretchFactor(words, 1)
        right = column(frame(card, "tile"), self.map)
        right.setStretchFactor(self.map, 1)
        right.setContentsMargins(8, 0, 0, 0)
        left = column(self.list, self.sure_too)
        left.setContentsMargins(0, 0, 8, 0)
        halves = QSplitter(childrenCollapsible=False)
        halves.addWidget(frame(left))
        halves.addWidget(frame(right))
        halves.setSizes([340, 800])
        bottom = row(self.accept_all, self.online, STRETCH, self.cancel, self.finish)
        whole = column(column(self.title, self.notice, spacing=2), halves, bottom, margin=14)
        whole.setStretchFactor(halves, 1)
        self.setLayout(whole)
        fit_to_screen(self, 1160, 680)

    def _connect(self) -> None:
        self.map.set_tool(Tool.PICK)
        self.map.position_picked.connect(self._place)
        self.map.suggestion_clicked.connect(lambda index: self._place(self._offers[index]))
        self.map.tool_cancelled.connect(lambda: self.map.set_tool(Tool.PICK))
        self.list.selectionModel().currentChanged.connect(self._turn_to_current)
        self.sure_too.clicked.connect(lambda on: self._list(sure_too=on))

    @property
    def _current(self) -> Site | None:
        at = self.list.currentIndex().row()
        return self.addresses.sites[self.addresses.listed[at]] if at >= 0 else None

    def _list(self, *, sure_too: bool) -> None:
        self.sure_too.setChecked(sure_too)
        self.addresses.list_sure_ones(sure_too)
        self.list.setCurrentIndex(self.addresses.index(0))
        self._refresh()

    def _match_the_rest(self) -> None:
        """Addresses that were typed in, and that no import or plan has looked for yet."""

        def show(located: Scenario) -> None:
            found = _AddressList(self, located).sites
            untouched = (text for text, s in self.addresses.sites.items() if s.confidence is None)
            self._update({text: found[text] for text in untouched})
            self._turn_to_current()

        run_task(
            self,
            lambda task: locate_scenario(self._scenario, self._road_map, monitor=task),
            on_result=show,
        )

    def _turn_to_current(self) -> None:
        self._refresh()
        self._offer([])
        if self._task:
            self._task.abandon()
        if site := self._current:
            self._task = run_task(
                self,
                lambda _: index_of(self._road_map).suggest(site.address, 4),
                on_result=self._offer,
            )

    def _offer(self, suggestions: list[tuple[str, Position]]) -> None:
        """Show the other places that the address could mean, and bring them all into view."""
        guess = self._current.position if self._current else None
        others = [
            (at, text)
            for text, at in suggestions
            if not guess or max(abs(at.lat - guess.lat), abs(at.lon - guess.lon)) > _SAME_PLACE
        ]
        self._offers = [at for at, _ in others]
        self.map.set_suggestions(others)
        if centres := [*filter(None, [guess]), *self._offers]:
            sides = (-_AROUND, _AROUND)
            self.map.fit(Position(at.lat + d, at.lon + d) for at in centres for d in sides)

    def _refresh(self) -> None:
        site, still_open = self._current, self.addresses.open_ones()
        count = counted(len(still_open), "addresses")
        self.title.setText(f"{count} to check" if still_open else "Every address is settled")
        self.accept_all.setEnabled(any(other.position for other in still_open))
        self.online.setEnabled(bool(still_open))
        self.confirm.setEnabled(bool(site and site.position))
        (self.finish if not still_open else self.confirm).setDefault(True)
        self.chosen.setText(site.address if site else "No stop of this day is given by its address")
        users = self.addresses.users[site.address] if site else []
        whose = ", ".join(users[:3]) + (f" and {len(users) - 3} more" if users[3:] else "")
        self.doubt.setText(f"{site.doubt} Used by {whose}.".strip() if site else "")
        parcels = (ParcelEntry(site.address, delivery=EndEntry(site)),) if site else ()
        self.map.set_scenario(replace(self._scenario, orders=parcels))
        self.map.set_selection(Selection(parcels=frozenset(parcel.id for parcel in parcels)))

    def _update(self, sites: dict[str, Site]) -> None:
        self.addresses.update(sites)
        self._refresh()

    def _settle(self, sites: dict[str, Site]) -> None:
        """Take the planner's answers, and keep for other days those that leave no doubt."""
        self._settled |= {
            text: site.position for text, site in sites.items() if site.position and not site.doubt
        }
        self._update(sites)

    def _place(self, position: Position) -> None:
        if site := self._current:
            self._settle({site.address: Site(position, site.address, 1.0)})

    def _confirm(self) -> None:
        if (site := self._current) and site.position:
            self._place(site.position)
        listed, at = self.addresses.listed, self.list.currentIndex().row()
        ahead = [*range(at + 1, len(listed)), *range(at)]
        following = next((i for i in ahead if needs_a_look(self.addresses.sites[listed[i]])), at)
        self.list.setCurrentIndex(self.addresses.index(following))

    def _accept_all(self) -> None:
        guesses = (site for site in self.addresses.open_ones() if site.position)
        self._settle({site.address: replace(site, doubt="") for site in guesses})

    def _look_up(self) -> None:
        from mdar_gui.ui.importing.online_consent import ask_for_endpoint  # Loads requests.

        sites = {site.address: site for site in self.addresses.open_ones()}
        endpoint = ask_for_endpoint(self, len(sites))
        outcome = endpoint and attempt(
            self,
            "Looking up addresses online",
            lambda task: look_up_online(sites, self._road_map, endpoint=endpoint, monitor=task),
            self.notice.setText,
        )
        if outcome:
            better, failure = outcome
            self.notice.setText(f"{len(better)} of {len(sites)} found online. {failure}".strip())
            self._settle(better)
            self._turn_to_current()


def _was_matched(site: Site) -> bool:
    """Whether the site's position comes from its address, or should."""
    return bool(site.address) and (site.confidence is not None or needs_a_look(site))


def _state(site: Site) -> str:
    if not site.position:
        return "Not found"
    return f"{'Doubtful' if site.doubt else 'Settled'}, confidence {site.confidence or 0:.0%}"
