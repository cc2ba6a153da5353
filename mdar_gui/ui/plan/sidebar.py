"""The panel beside the map."""

from PySide6.QtCore import QSize
from PySide6.QtWidgets import QComboBox, QFrame, QSizePolicy, QWidget

from mdar_gui.model.clock import duration_text
from mdar_gui.model.planned_day import PlannedDay
from mdar_gui.model.scenario import Scenario
from mdar_gui.presentation.wording import count_text
from mdar_gui.ui.common.cells import site_doubt
from mdar_gui.ui.common.plain_text import label
from mdar_gui.ui.common.style import icon
from mdar_gui.ui.common.widgets import (
    STRETCH,
    Progress,
    action_button,
    column,
    frame,
    picture,
    row,
    set_role,
)
from mdar_gui.ui.plan.goal import GoalBar
from mdar_gui.ui.plan.route_list import RouteList
from mdar_gui.ui.plan.search_curve import SearchCurve
from mdar_gui.ui.plan.summary import Summary
from mdar_gui.ui.state.actions import Actions
from mdar_gui.ui.state.context import Context

_EFFORTS = {3.0: "Quick", 10.0: "Normal", 60.0: "Thorough", 300.0: "Longest"}


class _ToDoList(QWidget):
    """What is still to do before the first plan."""

    def __init__(self, actions: Actions) -> None:
        super().__init__()
        self.fleet = _ToDo(1, "Depots and trucks", action_button(actions["depot"], "Place a depot"))
        self.parcels = _ToDo(
            2,
            "Parcels",
            action_button(actions["import"], "Import"),
            action_button(actions["parcel"], "Place on the map"),
        )
        self.plan = _ToDo(3, "Plan")
        self.addresses = action_button(actions["check_addresses"], role="link")
        self.addresses.setIcon(icon("alert", "warning"))
        self.parcels.words.addLayout(row(self.addresses, STRETCH))
        self.setLayout(column(4, self.fleet, self.parcels, self.plan, STRETCH, spacing=14))

    def show_scenario(self, scenario: Scenario) -> None:
        trucks, parcels = len(scenario.working_trucks), len(scenario.orders)
        depots = count_text(len({truck.depot for truck in scenario.working_trucks}), "depot")
        fleet = f"{count_text(trucks, 'truck')} at {depots}"
        lack = "Every truck is off today." if scenario.vehicles else "Say where your trucks start."
        self.fleet.describe(fleet if trucks else lack, done=trucks > 0)
        wanted = "Bring them in from a spreadsheet, or click them onto the map."
        self.parcels.describe(
            count_text(parcels, "parcel") if parcels else wanted, done=parcels > 0
        )
        doubtful = len({site.address for _, site in scenario.sites() if site_doubt(site)})
        self.addresses.setText(f"Check {doubtful:,} address{'es' * (doubtful > 1)}…")
        self.addresses.setVisible(doubtful > 0)
        start = "All is ready. Press Plan" if trucks and parcels else "Then press Plan"
        self.plan.describe(f"{start} to get each truck's route.", done=False)


class _ToDo(QWidget):
    def __init__(self, number: int, title: str, *buttons: QWidget) -> None:
        super().__init__()
        self._to_do = icon(f"numeric-{number}-circle-outline", "accent")
        self._mark = picture(self._to_do, 26)
        self.text = label("", "muted", wrap=True)
        self._buttons = buttons
        self.words = column(
            label(title, "heading"), self.text, 4, row(*buttons, STRETCH), spacing=0
        )
        self.setLayout(row(column(self._mark, STRETCH), self.words, spacing=10))

    def describe(self, text: str, *, done: bool) -> None:
        self.text.setText(text)
        self._mark.setIcon(icon("check-circle", "good") if done else self._to_do)
        for choice in self._buttons:
            choice.setVisible(not done)


class Sidebar(QFrame):
    def __init__(self, context: Context) -> None:
        super().__init__()
        self._context, actions = context, context.actions
        self._curve_of: PlannedDay | None = None  # The plan that the curve led to.
        self._planning = False
        self.plan_button = action_button(actions["plan"], role="hero")
        self.stop_button = action_button(actions["stop"], role="hero")
        self.export_button = action_button(actions["export"], "Export for drivers…")
        self.goal = GoalBar(context)
        self.progress, self.curve = Progress(), SearchCurve()
        self.steps, self.summary, self.routes = _ToDoList(actions), Summary(), RouteList()
        update = action_button(actions["plan_again"], "Update")
        changed = label("Out of date: the day has changed since this plan.", wrap=True)
        self.out_of_date = frame(row(4, changed, update, margin=6), "caution")
        update.setSizePolicy(QSizePolicy.Policy.Fixed, QSizePolicy.Policy.Fixed)
        self._lay_out()
        session = context.session
        for signal in session.changed, session.previewed, context.preferences.changed:
            signal.connect(self._refresh)
        context.jobs.busy_changed.connect(self._show_buttons)
        session.selection_changed.connect(lambda: self.routes.set_selection(session.selection))
        self.routes.selection_requested.connect(session.select)
        self.routes.zoom_requested.connect(context.map.fit_selection)
        actions.handle(explain=self.summary.explain)
        self._refresh()

    def begin_search(self) -> None:
        self._planning = True
        self.curve.restart()
        self.progress.report("Getting ready")
        self._refresh()

    def end_search(self, day: PlannedDay | None) -> None:
        self._planning, self._curve_of = False, day
        if day:
            self.curve.add(day)
        self._refresh()

    def _lay_out(self) -> None:
        self.setProperty("role", "panel")
        self.setMinimumWidth(330)
        start = row(self.plan_button, self.stop_button, self._effort_box())
        for large in self.plan_button, self.stop_button:
            large.setIconSize(QSize(22, 22))
            start.setStretchFactor(large, 1)
        state = self.progress, self.out_of_date, self.summary, self.curve, self.steps
        head = column(start, self.goal, *state)
        head.setContentsMargins(12, 12, 12, 4)
        self._foot = frame(column(self.export_button, margin=10), "foot")
        self._filler = QWidget()
        layout = column(head, self.routes, self._filler, self._foot, spacing=0)
        layout.setStretchFactor(self.routes, 1)
        layout.setStretchFactor(self._filler, 1)
        self.setLayout(layout)
        self.setFocusProxy(self.plan_button)

    def _effort_box(self) -> QComboBox:
        preferences = self._context.preferences
        box = QComboBox()
        box.setAccessibleName("How long to plan")
        box.setToolTip("How long to search. A longer search finds a better plan.")
        box.setSizePolicy(QSizePolicy.Policy.Fixed, QSizePolicy.Policy.Preferred)
        for seconds in sorted({*_EFFORTS, preferences.planning_seconds}):
            name = _EFFORTS.get(seconds, "Custom")
            box.addItem(f"{name} · {duration_text(round(seconds))}", seconds)
        box.setCurrentIndex(box.findData(preferences.planning_seconds))
        box.activated.connect(lambda: setattr(preferences, "planning_seconds", box.currentData()))
        return box

    def _refresh(self) -> None:
        session, miles = self._context.session, self._context.preferences.miles
        day = session.shown_day
        self.steps.setVisible(day is None and not self._planning)
        self._filler.setVisible(day is None)
        for part in self.summary, self.routes, self._foot:
            part.setVisible(day is not None)
        self.progress.setVisible(self._planning)
        has_curve = day is not None and day is self._curve_of and not session.out_of_date
        self.curve.setVisible(self._planning or has_curve)
        self.out_of_date.setVisible(session.shown_out_of_date)
        self.routes.show_day(day, miles=miles)
        if day:
            self.summary.show_day(day, miles=miles)
        else:
            self.steps.show_scenario(session.scenario)
        self._show_buttons()

    def _show_buttons(self) -> None:
        session, busy = self._context.session, self._context.jobs.busy
        self.stop_button.setVisible(busy)
        self.plan_button.setVisible(not busy)
        ready = session.day is not None and not session.out_of_date
        # The next step is the one blue button.
        due = bool(session.scenario.orders and session.scenario.working_trucks) and not ready
        set_role(self.plan_button, "hero" if due else "large")
        self.plan_button.setIcon(icon("play", "on_accent" if due else "text"))
        set_role(self.export_button, "primary" if ready else "")
        self.export_button.setIcon(icon("printer-outline", "on_accent" if ready else "text"))
