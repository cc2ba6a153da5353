"""The choice beside Plan: the earliest finish or the lowest cost, and by when."""

import math

from PySide6.QtWidgets import QComboBox, QLineEdit, QWidget

from mdar_gui.files.tables.values import parse_clock
from mdar_gui.model.clock import Seconds
from mdar_gui.model.errors import InputError
from mdar_gui.model.objective import Objective
from mdar_gui.planning.consistency import check_finish, first_start
from mdar_gui.planning.pricing import counts_trucks
from mdar_gui.presentation.money import WITHOUT_RATES
from mdar_gui.presentation.rule_texts import typed_clock_text
from mdar_gui.ui.common.plain_text import label
from mdar_gui.ui.common.widgets import button, column, frame, row
from mdar_gui.ui.state.context import Context

# The objective, and whether there is a finish time.
_GOALS = {
    "Earliest finish": (Objective.MAKESPAN, False),
    "Lowest cost": (Objective.COST, False),
    "Lowest cost, done by": (Objective.COST, True),
    "Earliest finish, done by": (Objective.MAKESPAN, True),  # Only `mdar` and scripts set this.
}
_OFFERED = 3
_USUAL_DAY = 9 * 3600
_ROUND_TIME = 30 * 60


class GoalBar(QWidget):
    def __init__(self, context: Context) -> None:
        super().__init__()
        self._session, self._notices = context.session, context.notices
        self.choice, self.time = QComboBox(), QLineEdit()
        self.choice.setAccessibleName("Goal")
        self.choice.setToolTip("What counts most among plans that deliver the same parcels")
        self.time.setAccessibleName("Done by")
        self.time.setToolTip("No truck is out later. Write 2:00 in the following night as 26:00.")
        self.time.setFixedWidth(self.fontMetrics().horizontalAdvance("00:00:00") + 24)
        note = label(WITHOUT_RATES, "muted", wrap=True)
        line = row(note, button("Costs…", context.actions["rules"].trigger, role="link"))
        line.setStretch(0, 1)
        self._note = frame(line)
        goal = row(label("Goal"), self.choice, self.time)
        goal.setStretchFactor(self.choice, 1)
        self.setLayout(column(goal, self._note, spacing=4))
        self.choice.activated.connect(self._choose)
        self.time.editingFinished.connect(self.finish_typing)
        self._session.changed.connect(self._refresh)
        self._refresh()

    def finish_typing(self) -> None:
        """Take the time that is being typed. A wrong one gives way to the day's."""
        if not self.time.isModified():
            return
        self.time.setModified(False)
        scenario, text = self._session.scenario, self.time.text().strip()
        try:
            finish_by = parse_clock(text) if text else None
            check_finish(finish_by, first_start(scenario))
        except InputError as error:
            self._notices.refuse(str(error))
        else:
            self._session.edit(
                "Change the finish time", scenario.with_settings(finish_by=finish_by)
            )
        self._refresh()

    def _choose(self) -> None:
        scenario, (objective, is_timed) = self._session.scenario, _GOALS[self.choice.currentText()]
        finish_by = (scenario.settings.finish_by or self._likely_finish()) if is_timed else None
        changed = scenario.with_settings(objective=objective, finish_by=finish_by)
        self._session.edit("Change the goal", changed)

    def _likely_finish(self) -> Seconds:
        """One that today's plan keeps, if there is a plan."""
        scenario, day = self._session.scenario, self._session.day
        start = first_start(scenario)
        ends = [truck.shift_end for truck in scenario.working_trucks if truck.shift_end]
        finish = max(ends, default=start + _USUAL_DAY)
        if day and day.plan.finish > start:
            finish = day.plan.finish
        return math.ceil(finish / _ROUND_TIME) * _ROUND_TIME

    def _refresh(self) -> None:
        scenario = self._session.scenario
        finish_by = scenario.settings.finish_by
        at = list(_GOALS.values()).index((scenario.settings.objective, finish_by is not None))
        if self.choice.count() != (count := max(_OFFERED, at + 1)):
            self.choice.clear()
            self.choice.addItems(list(_GOALS)[:count])
        self.choice.setCurrentIndex(at)
        if not self.time.isModified():  # A plan may arrive while the planner types.
            self.time.setText("" if finish_by is None else typed_clock_text(finish_by))
        self.time.setVisible(finish_by is not None)
        self._note.setVisible(counts_trucks(scenario))
