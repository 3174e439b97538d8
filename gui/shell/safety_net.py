"""An unexpected error becomes a message and a line in the log, and the window goes on."""

import logging
import sys
from collections.abc import Callable, Iterator
from functools import wraps
from types import TracebackType
from typing import Any

from PySide6.QtCore import QObject, QTimer

from gui.session import Session

log = logging.getLogger(__name__)

_TITLE = "Something unexpected went wrong. The schedule in force is unharmed"
# What Qt is told when one of these fails. Handlers that end in "Event" return nothing.
_FALLBACKS = {"event": False, "eventFilter": False, "data": None, "headerData": None}


def catch_unexpected_errors(session: Session) -> None:
    def report(kind: type[BaseException], error: BaseException, trace: TracebackType | None) -> None:
        log.error("Unexpected error", exc_info=(kind, error, trace))
        QTimer.singleShot(0, session, lambda: session.failed.emit(_TITLE, error))  # not in mid-paint

    sys.excepthook = report


def guard_handlers() -> None:
    """Keep errors from leaving the methods that Qt calls. Do this before making any widget.

    PySide 6.12 crashes the process if one leaves, say, a `showEvent` that runs under a call to `show`.
    """
    for kind in _subclasses(QObject):
        if kind.__module__.startswith("gui."):
            for name, method in list(vars(kind).items()):
                if (name.endswith("Event") or name in _FALLBACKS) and not hasattr(method, "__wrapped__"):
                    setattr(kind, name, _guarded(method, _FALLBACKS.get(name)))


def _guarded(method: Callable[..., Any], fallback: object) -> Callable[..., Any]:
    @wraps(method)
    def guarded(*args: Any, **kwargs: Any) -> Any:
        try:
            return method(*args, **kwargs)
        except Exception as error:
            sys.excepthook(type(error), error, error.__traceback__)
            return fallback

    return guarded


def _subclasses(kind: type[QObject]) -> Iterator[type[QObject]]:
    for each in kind.__subclasses__():
        yield each
        yield from _subclasses(each)
