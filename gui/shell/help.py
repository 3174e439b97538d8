"""What the Help menu shows."""

from html import escape

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QMessageBox, QTextBrowser, QVBoxLayout, QWidget

from engine.version import VERSION
from gui.wording import TERMS


def show_terms(window: QWidget) -> None:
    """Not modal, so that it can stay open beside a lookup."""
    dialog = QDialog(window)
    dialog.setWindowTitle("Terms")
    dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    text = QTextBrowser()
    text.setHtml("".join(f"<p><b>{term}</b><br>{escape(meaning)}</p>" for term, meaning in TERMS.items()))
    buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
    buttons.rejected.connect(dialog.close)
    layout = QVBoxLayout(dialog)
    layout.addWidget(text)
    layout.addWidget(buttons)
    dialog.resize(560, 620)
    dialog.show()


def show_about(window: QWidget) -> None:
    QMessageBox.about(
        window,
        "About Reserve Desk",
        f"<b>Reserve Desk {VERSION}</b>"
        "<p>N-1 secure dispatch and reserves for grids with wind, and what to do when something trips.</p>"
        "<p>It uses a DC power flow and takes the commitment of units as given. "
        "Its promise is for each period, not for the day.</p><p>MIT licence.</p>",
    )
