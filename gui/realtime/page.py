"""The page before there is a schedule."""

from PySide6.QtWidgets import QWidget

from gui.session import Session
from gui.widgets.panels import EmptyHint, page_layout


class RealTimePage(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        page_layout(self).addWidget(EmptyHint("No schedule yet", "Plan a study, or open a schedule."))
