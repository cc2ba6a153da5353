"""Copy unsaved work aside a moment after each change, and offer it again after a crash."""

from functools import partial

from PySide6.QtCore import QTimer

from mdar_gui.files.autosave import Autosave, Recovery, recoverable
from mdar_gui.ui.common.workers import run_task
from mdar_gui.ui.dialogs.messages import ask, show_error
from mdar_gui.ui.dialogs.waiting import attempt
from mdar_gui.ui.state.context import Commands, Context

_PAUSE_MS = 2000


class Autosaver(Commands):
    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self._copy = Autosave()
        self._writing = self._warned = False
        self._recovered: Recovery | None = None  # Kept until its work is safe somewhere else.
        self._timer = QTimer(self, singleShot=True, interval=_PAUSE_MS)
        self._timer.timeout.connect(self.save_now)
        self.session.changed.connect(self._schedule)
        self.session.saved.connect(self._schedule)

    def save_now(self) -> None:
        document, path = self.session.document, self.session.path
        if self._writing:
            self._timer.start()
        elif document and self.session.modified:
            self._writing = True
            run_task(
                self,
                lambda _: self._copy.save(document, path),
                on_result=lambda _: self._drop_recovered(),
                on_error=self._warn,
                on_finished=self._rest,
            )

    def close(self) -> None:
        self._timer.stop()
        self._copy.close()
        self._drop_recovered()

    def offer_recovery(self) -> bool:
        """Whether the planner took up work that a crash had left unsaved."""
        for recovery in recoverable():
            name = recovery.source.name if recovery.source else "an untitled day"
            text = (
                f"mDaR Planner did not close properly. It kept your work on {name}, "
                f"as it was on {recovery.saved_at:%d %B at %H:%M}."
            )
            answers = "Recover it", "Throw it away", "Ask me next time"
            answer = ask(self.window, "Recover unsaved work?", text, *answers)
            if answer == "Throw it away":
                recovery.discard()
            elif answer == "Recover it" and self._recover(recovery):
                return True
        return False

    def _recover(self, recovery: Recovery) -> bool:
        complain = partial(show_error, self.window, "The work cannot be recovered")
        document = attempt(self.window, "Recovering", lambda _: recovery.open(), complain)
        if document:
            self.session.open(document, recovery.source, unsaved=True)
            self._recovered = recovery
            self.save_now()
        return document is not None

    def _schedule(self) -> None:
        if not self.session.modified:
            self._timer.stop()
            self._copy.discard()
        elif not self._timer.isActive():
            self._timer.start()

    def _rest(self) -> None:
        self._writing = False
        if not self.session.modified:
            self._copy.discard()

    def _drop_recovered(self) -> None:
        if self._recovered:
            self._recovered.discard()
            self._recovered = None

    def _warn(self, cause: str) -> None:
        if not self._warned:
            self._warned = True
            self.notices.refuse(f"No safety copy could be made, so save often. {cause}")
