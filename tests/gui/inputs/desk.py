"""What an operator does at the Inputs page, with keys and clicks."""

from contextlib import contextmanager
from dataclasses import dataclass

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QApplication, QFileDialog, QLineEdit

LEFT, CONTROL = Qt.MouseButton.LeftButton, Qt.KeyboardModifier.ControlModifier


@dataclass
class Desk:
    page: object
    session: object
    qtbot: object

    def study(self):
        """As it is once the check has ended."""
        self.qtbot.waitUntil(lambda: not self.page.editor.is_checking, timeout=20_000)
        return self.session.study

    def open(self, path):
        self.page.open_study(path)
        return self.study()

    def click(self, button):
        self.qtbot.mouseClick(
            button, LEFT, pos=button.rect().center() if button.width() < 200 else self._box(button)
        )

    def type(self, field, text):
        field.selectAll()
        self.qtbot.keyClick(field, Qt.Key.Key_Backspace)
        self.qtbot.keyClicks(field, text)

    def click_cell(self, tab, row, name):
        self.page.tabs.setCurrentWidget(tab)
        tab.grid.scrollTo(index := tab.grid.cells.index(row, self._column(tab, name)))
        self.qtbot.mouseClick(tab.grid.viewport(), LEFT, pos=tab.grid.visualRect(index).center())
        return index

    def start_typing(self, tab, row, name, text):
        index = self.click_cell(tab, row, name)
        self.qtbot.keyClick(tab.grid, Qt.Key.Key_F2)
        self.type(line := tab.grid.indexWidget(index), text)
        return line

    def enter(self, tab, row, name, text):
        line = self.start_typing(tab, row, name, text)
        if line.completer():
            line.completer().popup().hide()
        self.qtbot.keyClick(line, Qt.Key.Key_Return)
        QApplication.processEvents()

    def paste(self, tab, text):
        self.page.tabs.setCurrentWidget(tab)
        QApplication.clipboard().setText(text)
        self.press(tab.grid, Qt.Key.Key_V, CONTROL)

    def press(self, widget, key, modifier=Qt.KeyboardModifier.NoModifier):
        self.page.activateWindow()
        widget.setFocus()
        self.qtbot.waitUntil(widget.hasFocus)
        self.qtbot.keyClick(widget, key, modifier)

    def shown(self, tab, name):
        cells = tab.grid.cells
        return [cells.index(row, self._column(tab, name)).data() for row in range(cells.rowCount())]

    def listed(self):
        self.study()
        lines = self.page.problems.list
        return [lines.item(row).text() for row in range(lines.count())]

    def follow(self, words):
        """Click the line of the check that has these words."""
        lines = self.page.problems.list
        item = lines.item(next(row for row, text in enumerate(self.listed()) if words in text))
        lines.scrollToItem(item)
        self.qtbot.mouseClick(lines.viewport(), LEFT, pos=lines.visualItemRect(item).center())

    @contextmanager
    def answering(self, *answers):
        """The dialogs that open get these in turn: a button for a question, a path for a file dialog."""
        waiting, timer = list(answers), QTimer(interval=5)

        def answer():
            if dialog := QApplication.activeModalWidget():
                if not waiting:
                    waiting.append(f"a dialog too many: {dialog.windowTitle()}")
                    dialog.reject()
                elif isinstance(dialog, QFileDialog):
                    dialog.findChild(QLineEdit, "fileNameEdit").setText(str(waiting.pop(0)))
                    dialog.accept()
                else:
                    dialog.button(waiting.pop(0)).click()

        timer.timeout.connect(answer)
        timer.start()
        try:
            yield
            self.qtbot.waitUntil(lambda: not waiting)
        finally:
            timer.stop()

    def _box(self, check_box):
        area = check_box.rect()
        area.setWidth(16)
        return area.center()

    def _column(self, tab, name):
        return [column.name for column in tab.grid.cells.columns].index(name)
