"""Saving the draft, and asking before edits are lost."""

from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFileDialog, QMessageBox, QWidget

from engine.errors import InputError
from engine.formats.study_file.draft import save_draft
from gui.archive import safe_name
from gui.inputs.editor import Editor
from gui.inputs.typed import value_text
from gui.session import Session
from resources import EXAMPLE_STUDY

Button = QMessageBox.StandardButton


def ask(parent: QWidget, title: str, text: str, *buttons: Button) -> Button:
    """The first button is the default, and Escape cancels."""
    box = QMessageBox(QMessageBox.Icon.NoIcon, title, text, Button.Cancel, parent)
    box.setTextFormat(Qt.TextFormat.PlainText)
    for button in buttons:
        box.addButton(button)
    box.setDefaultButton(buttons[0] if buttons else Button.Cancel)
    answer = Button(box.exec())
    box.deleteLater()
    return answer


def start_folder(session: Session, editor: Editor) -> Path:
    """Where a file dialog opens."""
    if editor.draft.path and not _is_example(editor):
        return editor.draft.folder
    return session.last_folder


class Saving:
    """Each method returns whether it is safe to go on."""

    def __init__(self, editor: Editor, session: Session, parent: QWidget) -> None:
        self._editor, self._session, self._parent = editor, session, parent

    def confirm_discard(self) -> bool:
        if not self._editor.is_modified:
            return True
        path = self._editor.draft.path
        text = f"{path.name if path else 'The new study'} has edits that are not saved. Save them?"
        answer = ask(self._parent, "Unsaved edits", text, Button.Save, Button.Discard)
        return self.save() if answer == Button.Save else answer == Button.Discard

    def save(self) -> bool:
        path = self._editor.draft.path
        if path is None or _is_example(self._editor):
            return self.save_as()
        if self._editor.on_disk() != self._editor.saved:
            text = f"{path.name} was changed by another program meanwhile. Write over that change?"
            answer = ask(self._parent, "Changed on disk", text, Button.No, Button.Yes)
            if answer != Button.Yes:
                return answer == Button.No and self.save_as()
        return self.save_to(path)

    def save_as(self) -> bool:
        folder = start_folder(self._session, self._editor)
        dialog = QFileDialog(self._parent, "Save the study", str(folder), "Study (*.toml)")
        dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
        dialog.setDefaultSuffix("toml")
        dialog.selectFile(f"{safe_name(value_text(self._editor.draft.get('name')) or 'study')}.toml")
        chosen = dialog.selectedFiles() if dialog.exec() else []
        dialog.deleteLater()
        return bool(chosen) and self.save_to(Path(chosen[0]))

    def save_to(self, path: Path) -> bool:
        try:
            saved, written = save_draft(self._editor.draft, path)
        except (OSError, InputError) as error:
            self._session.failed.emit(
                f"{path.name} could not be saved: try Save as, in another folder", error
            )
            return False
        self._editor.rest_on(saved)
        self._session.announced.emit(f"Saved {', '.join(each.name for each in written)} in {saved.folder}")
        return True


def _is_example(editor: Editor) -> bool:
    return editor.draft.folder.resolve() == EXAMPLE_STUDY.parent.resolve()
