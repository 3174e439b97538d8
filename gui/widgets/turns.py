"""Drawing that would be felt if it were done in one go."""

from collections.abc import Iterator

from PySide6.QtCore import QObject, QTimer


class Turns(QObject):
    """Runs a generator up to its next `yield` in each turn of the event loop, so keys are served between."""

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._steps: Iterator[None] = iter(())
        self._timer = QTimer(self, singleShot=True, interval=0)
        self._timer.timeout.connect(self._step)

    @property
    def running(self) -> bool:
        return self._timer.isActive()

    def start(self, steps: Iterator[None]) -> None:
        """The first step is taken now. What is left of earlier steps is dropped."""
        self._steps = steps
        self._step()

    def _step(self) -> None:
        self._timer.stop()
        for _ in self._steps:
            self._timer.start()
            break
