"""The IFS code: its tables and sliders, kept in step with the document."""

from dataclasses import replace
from functools import partial

from PySide6.QtCore import QModelIndex, Qt, Signal, Slot
from PySide6.QtGui import QColor, QResizeEvent
from PySide6.QtWidgets import (
    QColorDialog,
    QToolButton,
    QWidget,
)

from ifsviewer.gui.code.columns import COLOUR, GEOMETRIC_FORM, MATRIX_FORM, VARIATIONS
from ifsviewer.gui.code.commands import Commands
from ifsviewer.gui.code.equations import meaning
from ifsviewer.gui.code.flames.opener import FlameOpener
from ifsviewer.gui.code.model import CodeModel
from ifsviewer.gui.code.parameters import Parameters
from ifsviewer.gui.code.scrubbing import Scrubber
from ifsviewer.gui.code.table import CellTable
from ifsviewer.gui.code.tables import Tables
from ifsviewer.gui.code.transitions import TransitionModel
from ifsviewer.gui.document import Document
from ifsviewer.gui.widgets.basics import (
    OneLine,
    choice,
    column,
    give_menu,
    label,
    row,
    sentence,
    set_tone,
    tip,
    tool_button,
)
from ifsviewer.gui.widgets.boxes import TextBox
from ifsviewer.gui.widgets.command import Action, Command
from ifsviewer.model.editing import edits
from ifsviewer.model.editing.parts import affine_part
from ifsviewer.model.system import System


class CodeEditor(QWidget):
    noticed = Signal(str)

    def __init__(self, document: Document) -> None:
        super().__init__()
        self.document = document
        self._layout: object = None
        self.model = CodeModel(document, self)
        self.table = CellTable(self.model, "IFS code")
        self.transitions = CellTable(TransitionModel(document, self), "Transitions")
        self.tables = Tables(self.model, self.table, self.transitions)
        self.meaning = label(tone="quiet", wrap=True)
        self.parameters = Parameters(document)
        self.form = choice(
            (("Matrix", 0), ("Scale, rotation", 1)), "Form", "How the table shows an affine map."
        )
        self.form.currentIndexChanged.connect(self._set_form)
        for table in (self.table, self.transitions):
            Scrubber(table)
        self.name = TextBox(document.system.name)
        self.name.setCursorPosition(0)
        self.name.setAccessibleName("Name")
        self.name.setToolTip(tip("The system's name."))
        self.name.setMaximumWidth(190)
        self.message = OneLine("wrong")
        self.commands = Commands(self, document, self.table, self.transitions, self.commit)
        self.commands.noticed.connect(self.noticed)
        self.flames = FlameOpener(self, document)
        self._lay_out()
        self.name.editingFinished.connect(self._rename)
        self.table.ran_out.connect(self._offer_row)
        self.table.row_wanted.connect(self.commands.add_map)
        self.table.dismissed.connect(partial(document.select, None))
        self.table.activated.connect(self._activate)
        self.table.selectionModel().selectionChanged.connect(self._select_in_document)
        self.table.selectionModel().currentRowChanged.connect(self._select_in_document)
        for table in (self.table, self.transitions):
            table.cells.mistakes_changed.connect(self._show_mistake)
        document.changed.connect(self._follow)
        document.selection_changed.connect(self._select_in_table)
        self._follow()

    def _lay_out(self) -> None:
        commands = self.commands
        add, *others = commands.rows
        buttons = [tool_button(add, text=True), *map(tool_button, others)]
        give_menu(buttons[0]).addActions([add, *commands.formulas, self.flames.action])
        buttons[0].setPopupMode(QToolButton.ToolButtonPopupMode.MenuButtonPopup)
        self._optional = [tool_button(a, text=True) for a in commands.chances]
        self._buttons = buttons
        self.more = QToolButton(popupMode=QToolButton.ToolButtonPopupMode.InstantPopup)
        self.more.setText("More")
        self.more.setAccessibleName("More for the table")
        rest = give_menu(self.more)
        rest.addActions(commands.chances)
        geometric = Command(
            "Show as scale and rotation",
            self.form.setCurrentIndex,
            checked=lambda: bool(self.form.currentIndex()),
            follows=(self.form.currentIndexChanged,),
        )
        rest.addAction(Action(geometric, rest))
        self.setMinimumWidth(300)  # in place of the sum of all the controls
        header = row(
            self.name, *buttons, self.message, *self._optional, self.form, self.more, spacing=2
        )
        header.setStretchFactor(self.name, 1)
        header.setStretchFactor(self.message, 1)
        header.insertSpacing(1, 6)
        body = row(self.tables, self.parameters)
        for place, share in enumerate((9, 2)):
            body.setStretch(place, share)
        captions = row(self.meaning, self.flames.final)
        captions.setStretch(0, 2)
        captions.setStretch(1, 1)
        layout = column(header, captions, body, spacing=3, on=self)
        layout.setContentsMargins(4, 0, 4, 4)
        layout.setStretchFactor(body, 1)
        self.table.addActions(
            [*commands.clipboard, *commands.rows, *commands.formulas, self.flames.action]
        )
        self.table.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit_controls()

    def _fit_controls(self) -> None:
        """Those that do not fit go into a menu. A mistake's message takes the room of all."""
        wrong = any(table.cells.mistakes for table in (self.table, self.transitions))
        room = (
            self.width() - 130 - sum(w.sizeHint().width() + 2 for w in (*self._buttons, self.more))
        )
        for widget in (self.form, *reversed(self._optional)):
            room -= widget.sizeHint().width() + 2
            widget.setVisible(room >= 0 and not wrong)
        self.more.setVisible(room < 0 and not wrong)
        self.name.setVisible(not wrong)

    def commit(self) -> None:
        """Before a command: take in whatever is half typed, and drop a drag that is under way."""
        self.document.cancel_gesture()
        self.table.commit()
        self.transitions.commit()
        for dial in list(self.parameters.dials):
            dial.commit()
        self.flames.commit()
        self._rename()

    @Slot(int)
    def _set_form(self, index: int) -> None:
        self.commit()
        self.model.set_form((MATRIX_FORM, GEOMETRIC_FORM)[index])
        self._follow()

    @Slot(QModelIndex)
    def _activate(self, index: QModelIndex) -> None:
        if self.model.columns[index.column()] is VARIATIONS:
            self.flames.open(index.row())
        elif self.model.columns[index.column()] is COLOUR:
            system = self.document.system
            colour = QColorDialog.getColor(QColor(system.colours[index.row()]), self, "Colour")
            if colour.isValid():
                item = replace(system.maps[index.row()], colour=colour.name())
                self.document.edit(edits.with_map(system, index.row(), item), "change the colour")

    @Slot()
    def _rename(self) -> None:
        if self.name.isModified():
            self.name.setModified(False)
            self.document.rename(self.name.text())
            self._follow()

    @Slot()
    def _follow(self) -> None:
        if self.name.text() != self.document.system.name:
            self.name.setText(self.document.system.name)
            self.name.setCursorPosition(0)
        system = self.document.system
        self.parameters.follow()
        kinds = [(type(item), item.opacity == 1) for item in system.maps]
        layout = system.is_recurrent, kinds, self.form.currentIndex()
        if layout != self._layout:
            self._layout = layout
            self._arrange(system)
            self._select_in_table()

    def _arrange(self, system: System) -> None:
        self.tables.fit()
        self.meaning.setText(meaning(system, bool(self.form.currentIndex())))
        self.form.setEnabled(any(map(affine_part, system.maps)))
        self.table.clearSpans()
        for index, item in enumerate(system.maps):
            if affine_part(item) is None:
                self.table.setSpan(index, 1, 1, 6)

    @Slot()
    def _select_in_document(self) -> None:
        """Qt gives a focused table a current cell, which is no choice of the user's."""
        if self.table.selectionModel().isSelected(current := self.table.currentIndex()):
            self.document.select(current.row())

    @Slot()
    def _select_in_table(self) -> None:
        selected, current = self.document.selected, self.table.currentIndex()
        if selected is None:
            self.table.selectionModel().clear()
        elif selected != current.row() or not self.table.selectionModel().hasSelection():
            self.table.setCurrentIndex(self.model.index(selected, max(current.column(), 1)))
        self.commands.enable()

    @Slot()
    def _show_mistake(self) -> None:
        reasons = [
            m.reason for t in (self.table, self.transitions) for m in t.cells.mistakes.values()
        ]
        set_tone(self.message, "wrong")
        self.message.show_text(
            f"{sentence(reasons[-1])} Esc puts the old value back." if reasons else ""
        )
        self._fit_controls()

    @Slot(bool)
    def _offer_row(self, offered: bool) -> None:
        if not self.model.mistakes:
            set_tone(self.message, "quiet")
            self.message.show_text("Keep typing to add a map." * offered)
