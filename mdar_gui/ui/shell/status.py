"""The foot of the window: what to do next or what is selected, and the rules of the day."""

from PySide6.QtWidgets import QSizePolicy, QStatusBar

from mdar_gui.model.clock import clock_text
from mdar_gui.model.scenario import Handovers, Settings
from mdar_gui.presentation.parcel_sentences import date_text
from mdar_gui.presentation.visits import journey_sentence
from mdar_gui.presentation.wording import SEPARATOR, count_text
from mdar_gui.ui.common.cells import exact_duration
from mdar_gui.ui.common.plain_text import label, tooltip
from mdar_gui.ui.common.selection import Selection
from mdar_gui.ui.common.widgets import button
from mdar_gui.ui.state.context import Context

_HANDOVERS = {
    Handovers.DEPOTS: "hand-overs at depots",
    Handovers.ANYWHERE: "hand-overs anywhere",
    Handovers.NONE: "no hand-overs",
}
_IDLE = "Drag to pan, scroll to zoom, Shift and drag to select several, right-click for more."


class StatusBar(QStatusBar):
    def __init__(self, context: Context) -> None:
        super().__init__(sizeGripEnabled=False)
        self._session, self._hint = context.session, ""
        self.message = label("", "muted")
        self.message.setIndent(6)
        self.message.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.rules = button("", context.actions["rules"].trigger, role="link")
        self.rules.setToolTip("Change the rules of the day")
        self.addWidget(self.message, 1)
        self.addPermanentWidget(self.rules)
        context.map.hint_changed.connect(self._show_hint)
        self._session.changed.connect(self._refresh)
        self._session.selection_changed.connect(lambda: self._show_hint(""))

    def _show_hint(self, hint: str) -> None:
        self._hint = hint
        self._refresh()

    def _refresh(self) -> None:
        chosen, day = self._session.selection, self._session.day
        journey = (
            journey_sentence(day, min(chosen.parcels)) if day and len(chosen.parcels) == 1 else ""
        )
        text = self._hint or journey or (f"{selection_text(chosen)} selected" if chosen else _IDLE)
        self.message.setText(" ".join(text.split()))
        self.message.setToolTip(tooltip(text))
        self.rules.setText(rules_text(self._session.scenario.settings))


def selection_text(chosen: Selection) -> str:
    """`2 parcels and 1 depot`."""
    kinds = {"parcel": chosen.parcels, "truck": chosen.trucks, "depot": chosen.depots}
    return " and ".join(count_text(len(names), noun) for noun, names in kinds.items() if names)


def rules_text(settings: Settings) -> str:
    """The rules that most change a plan, so that none is in force unnoticed."""
    roads, limit = settings.roads, settings.max_handovers
    limited = limit is not None and settings.handovers != Handovers.NONE
    parts = [
        date_text(settings.date) if settings.date else "",
        f"Starts {clock_text(settings.day_start)}",
        f"urgent by {clock_text(settings.urgent_by)}" if settings.urgent_by is not None else "",
        count_text(len(settings.breaks), "break") * bool(settings.breaks),
        f"{exact_duration(settings.setup)} a stop" * bool(settings.setup),
        f"{exact_duration(settings.service)} a parcel" * bool(settings.service),
        _HANDOVERS[settings.handovers] + f", at most {limit}" * limited,
        "truck roads"
        if roads.profile.heavy
        else "bike roads"
        if roads.profile.cycles
        else "van roads",
        f"traffic × {roads.traffic_factor:g}" * (roads.traffic_factor != 1),
        f"{count_text(len(roads.closures), 'street')} closed" * bool(roads.closures),
    ]
    return SEPARATOR.join(filter(None, parts))
