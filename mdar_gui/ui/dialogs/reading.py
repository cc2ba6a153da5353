"""Dialogs that are only read: how good a plan is, the shortcuts, and the credits."""

from collections.abc import Sequence

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import QDialog, QGridLayout, QLayout, QScrollArea, QWidget

from mdar_gui.model.clock import clock_text, duration_text
from mdar_gui.model.objective import Objective
from mdar_gui.model.plan import Plan
from mdar_gui.presentation.outcome import finish_word
from mdar_gui.solver.bounds.names import BOUND_DESCRIPTIONS
from mdar_gui.ui.common.plain_text import label
from mdar_gui.ui.common.style import application_icon
from mdar_gui.ui.common.widgets import STRETCH, button, column, frame, grid, picture, row
from mdar_gui.ui.dialogs.messages import run_dialog
from mdar_gui.ui.map.view import KEYS
from mdar_gui.ui.state.actions import SPECS, Actions
from mdar_gui.version import __version__

_TALLEST = 480
_MOST_WARNINGS = 200


def explain_plan(parent: QWidget, plan: Plan) -> None:
    if plan.objective is Objective.COST:
        words = (
            "It is the cheapest that was found. No limit on the cost is proven, and a longer "
            "search may find a cheaper plan. Early or cheap shows what another finish time costs."
        )
        _read(parent, "How good is this plan?", _text(words))
        return
    if not plan.lower_bound:
        _read(parent, "How good is this plan?", _text("No limit was worked out for this plan."))
        return
    back, soonest = clock_text(plan.finish), clock_text(plan.day_start + plan.lower_bound)
    summary = f"The last truck is {finish_word(plan)} at {back}, "
    summary += "and no plan for these parcels can end "
    if plan.lower_bound >= plan.makespan:
        summary += "earlier. More planning will not shorten the day."
    else:
        # Between the clock times as they are shown, so that the sum comes out.
        gap = 60 * (plan.finish // 60 - (plan.day_start + plan.lower_bound) // 60) or (
            plan.makespan - plan.lower_bound
        )
        summary += (
            f"before {soonest}. So more planning can save at most {duration_text(gap)}, which is "
            f"{gap / plan.makespan:.0%} of the day. It is usually much less: {soonest} is a proven "
            "limit, not a plan that can be driven."
        )
    limits = [
        (clock_text(plan.day_start + seconds), BOUND_DESCRIPTIONS.get(name, name))
        for name, seconds in sorted(plan.bounds.items(), key=lambda bound: -bound[1])
    ]
    heading = label("WHY NO PLAN CAN END BEFORE", "section")
    _read(parent, "How good is this plan?", _text(summary), 6, heading, _pairs(limits))


def show_warnings(parent: QWidget, warnings: Sequence[str]) -> None:
    more = len(warnings) - _MOST_WARNINGS
    lines = [*warnings[:_MOST_WARNINGS], *[f"And {more:,} more."] * (more > 0)]
    _read(parent, "Things to check", _text("\n\n".join(lines)))


def show_shortcuts(parent: QWidget, actions: Actions) -> None:
    keys = [
        (
            actions[name].shortcut().toString(QKeySequence.SequenceFormat.NativeText),
            spec.text.replace("&", "").rstrip("…"),
        )
        for name, spec in SPECS.items()
        if spec.keys
    ]
    half = (len(keys) + 1) // 2
    _read(
        parent,
        "Keyboard shortcuts",
        row(_pairs(keys[:half], 1), _pairs(keys[half:], 1), spacing=24),
        _text(f"On the map: {KEYS}"),
        _text("In a table: Enter or typing edits the cell, in every selected row."),
        _text("On the timeline: the arrows choose a stop, and M carries it to another truck."),
        _text("In the list of stops: Alt+Up and Alt+Down move a stop."),
        width=720,
    )


def show_about(parent: QWidget) -> None:
    credits = (
        "Plans a courier fleet's day so that the last truck is home soonest, with parcels handed "
        "from truck to truck where that helps.\n\n"
        "Map data © OpenStreetMap contributors, under the Open Database Licence. Planning builds "
        "on “Minimum Makespan Multi-vehicle Dial-a-Ride” by Gørtz, Nagarajan and Ravi. The window "
        "uses Qt through PySide6, under the LGPL."
    )
    body = row(column(picture(application_icon(), 72), STRETCH), _text(credits), spacing=18)
    _read(parent, f"mDaR Planner {__version__}", body)


def _text(words: str) -> QWidget:
    text = label(words, wrap=True)
    text.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
    return text


def _pairs(pairs: Sequence[tuple[str, str]], spacing: int = 8) -> QGridLayout:
    lines = grid(14, spacing)
    for at, (key, meaning) in enumerate(pairs):
        lines.addWidget(label(key, "section"), at, 0, Qt.AlignmentFlag.AlignTop)
        lines.addWidget(_text(meaning), at, 1, Qt.AlignmentFlag.AlignTop)
    lines.setColumnStretch(1, 1)
    return lines


def _read(parent: QWidget, title: str, *parts: QWidget | QLayout | int, width: int = 540) -> None:
    dialog = QDialog(parent)
    dialog.setWindowTitle(title)
    page = frame(column(*parts, STRETCH), "panel")
    scroller = QScrollArea(widgetResizable=True)
    scroller.setFrameShape(QScrollArea.Shape.NoFrame)
    scroller.setAccessibleName(title)
    scroller.setWidget(page)
    close = button("Close", dialog.accept)
    close.setDefault(True)
    dialog.setLayout(column(label(title, "heading"), scroller, row(STRETCH, close), margin=20))
    page.ensurePolished()
    scroller.setFixedSize(width, min(page.heightForWidth(width - 12) + 8, _TALLEST))
    run_dialog(dialog)
