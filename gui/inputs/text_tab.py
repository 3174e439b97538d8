"""The study file as text, for its comments and for what is wrong in it that has no field."""

from dataclasses import replace

from PySide6.QtGui import QFontDatabase, QTextCursor
from PySide6.QtWidgets import QPlainTextEdit

from engine.errors import Problem
from gui.inputs.editor import Editor
from gui.inputs.tab import Tab


class TextTab(Tab):
    title = "Study file"

    def __init__(self, editor: Editor) -> None:
        super().__init__(editor)
        self.text = QPlainTextEdit(tabChangesFocus=True)
        self.text.setPlaceholderText(
            "The study file is written here as you fill in the page. It can be edited too."
        )
        self.text.setAccessibleName(self.title)
        self.text.setFont(QFontDatabase.systemFont(QFontDatabase.SystemFont.FixedFont))
        self.text.setAcceptDrops(False)
        self.body.addWidget(self.text)
        self._shown = ""
        self.text.textChanged.connect(self._typed)

    def owns(self, problem: Problem) -> bool:
        return True

    def go_to(self, problem: Problem) -> None:
        cursor = QTextCursor(self.text.document().findBlockByNumber((problem.line or 1) - 1))
        cursor.movePosition(QTextCursor.MoveOperation.EndOfBlock, QTextCursor.MoveMode.KeepAnchor)
        self.text.setTextCursor(cursor)
        self.text.setFocus()

    def refresh(self) -> None:
        if self.editor.draft.text != self._shown:
            self._shown = self.editor.draft.text
            self.text.blockSignals(True)
            self.text.setPlainText(self._shown)
            self.text.blockSignals(False)

    def _typed(self) -> None:
        self._shown = self.text.toPlainText()
        self.editor.edit(replace(self.editor.draft, text=self._shown), source=self.title)
