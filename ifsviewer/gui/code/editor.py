"""The IFS code: the table, and the commands that change its maps."""

from dataclasses import replace
from functools import partial

from PySide6.QtCore import QModelIndex, Qt, Signal, Slot
from PySide6.QtGui import QColor
from PySide6.QtWidgets import (
    QApplication,
    QColorDialog,
    QHeaderView,
    QLineEdit,
    QMenu,
    QToolButton,
    QWidget,
)

from ifsviewer.gui.code.columns import COLOUR, FIXED_POINT, GEOMETRIC_FORM, MATRIX_FORM, WEIGHT
from ifsviewer.gui.code.model import CodeModel
from ifsviewer.gui.code.parameters import Parameters
from ifsviewer.gui.code.pasting import pasted
from ifsviewer.gui.code.scrubbing import Scrubber
from ifsviewer.gui.code.table import CellTable
from ifsviewer.gui.code.transitions import TransitionModel
from ifsviewer.gui.document import Document
from ifsviewer.gui.widgets import Command, OneLine, choice, column, row, sentence, tip, tool_button
from ifsviewer.model import edits
from ifsviewer.model.errors import IFSError
from ifsviewer.model.map_text import as_formulas
from ifsviewer.model.maps import AffineMap, ComplexMap, Map, RealMap
from ifsviewer.model.system import System


class CodeEditor(QWidget):
    noticed = Signal(str)

    def __init__(self, document: Document) -> None:
        super().__init__()
        self.document = document
        self._layout: object = None
        self.model = CodeModel(document, self)
        self.table = CellTable(self.model, "IFS code")
        self.table.horizontalHeader().setSectionResizeMode(0, QHeaderView.ResizeMode.Fixed)
        self.table.setColumnWidth(0, 58)
        self.table.horizontalHeader().setSectionResizeMode(9, QHeaderView.ResizeMode.Fixed)
        self.table.setColumnWidth(9, self.fontMetrics().horizontalAdvance("-0.0000, -0.0000") + 12)
        self.transitions = CellTable(TransitionModel(document, self), "Transitions")
        self.parameters = Parameters(document)
        self.form = choice(
            (("Matrix", 0), ("Scale, rotation", 1)), "Form", "How the table shows an affine map."
        )
        self.form.currentIndexChanged.connect(self._set_form)
        for table in (self.table, self.transitions):
            Scrubber(table)
        self.name = QLineEdit(document.system.name)
        self.name.setAccessibleName("Name")
        self.name.setToolTip(tip("The system's name."))
        self.name.setMaximumWidth(190)
        self.message = OneLine("wrong")
        self._make_actions()
        buttons = [tool_button(self.add, text=True), *map(tool_button, self.row_actions[1:])]
        kinds = QMenu(self)
        kinds.addActions([self.add, *self.formula_actions])
        buttons[0].setMenu(kinds)
        buttons[0].setPopupMode(QToolButton.ToolButtonPopupMode.MenuButtonPopup)
        self._optional = [tool_button(a, text=True) for a in (*self.weight_actions, self.recurrent)]
        header = row(self.name, *buttons, self.message, *self._optional, self.form, spacing=2)
        header.setStretchFactor(self.name, 3)
        header.setStretchFactor(self.message, 1)
        header.insertSpacing(1, 6)
        body = row(self.table, self.transitions, self.parameters)
        for place, share in enumerate((5, 3, 3)):
            body.setStretch(place, share)
        column(header, body, spacing=3, on=self).setContentsMargins(4, 0, 4, 4)
        self.name.editingFinished.connect(self._rename)
        self.table.activated.connect(self._activate)
        self.table.selectionModel().currentRowChanged.connect(self._select_in_document)
        for table in (self.table, self.transitions):
            table.cells.mistakes_changed.connect(self._show_mistake)
        document.changed.connect(self._follow)
        document.selection_changed.connect(self._select_in_table)
        self._follow()

    def _make_actions(self) -> None:
        self.add = Command("&Add map", self.add_map, "Ctrl+M", "add").action(self)
        self.row_actions = [
            self.add,
            Command("&Duplicate map", self.duplicate, "Ctrl+D", "duplicate").action(self),
            Command("De&lete map", self.delete, "Ctrl+Del", "delete").action(self),
            Command("Move map u&p", partial(self.shift, -1), "Alt+Up", "up").action(self),
            Command("Move map do&wn", partial(self.shift, 1), "Alt+Down", "down").action(self),
        ]
        self.formula_actions = [
            Command("Add a formula in &z", partial(self.add_map, ComplexMap("z^2/2 + 1/4"))).action(
                self
            ),
            Command(
                "Add formulas in &x and y", partial(self.add_map, RealMap("sin(x)/2", "y/2"))
            ).action(self),
            Command("Write map as &formulas", self.write_as_formulas).action(self),
        ]
        chain = "Let the chance of each map depend on the one before: a recurrent system"
        self.recurrent = Command(
            "Tra&nsitions", self._set_recurrent, hint=chain, checked=False
        ).action(self)
        by_area = "Weigh each map by the area it covers, which spreads the mass evenly."
        self.weight_actions = [
            Command("&Equal weights", self.weigh_equally).action(self),
            Command("Weights &by area", self.weigh_by_area, hint=by_area).action(self),
        ]
        for action, short in zip(self.weight_actions, ("Equal p", "p by area"), strict=True):
            action.setIconText(short)
        self.clipboard_actions = [
            Command("&Copy", self.copy, "Ctrl+C").action(self),
            Command("Pa&ste", self.paste, "Ctrl+V").action(self),
        ]
        self.table.addActions([*self.clipboard_actions, *self.row_actions, *self.formula_actions])
        self.table.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)

    def commit(self) -> None:
        """Take in whatever is half typed."""
        self.table.commit()
        self.transitions.commit()
        for dial in list(self.parameters.dials):
            dial.commit()
        self._rename()

    def add_map(self, item: Map | None = None) -> None:
        self.commit()
        if self.document.attempt(
            lambda system: edits.appended(system, item or _new_map(system)), "add a map"
        ):
            self.document.select(len(self.document.system.maps) - 1)

    def write_as_formulas(self) -> None:
        self.commit()
        index, system = self.document.selected, self.document.system
        if index is not None and isinstance(item := system.maps[index], AffineMap):
            self.document.edit(
                edits.with_map(system, index, as_formulas(item)), "write as formulas"
            )

    @Slot(int)
    def _set_form(self, index: int) -> None:
        self.commit()
        self.model.set_form((MATRIX_FORM, GEOMETRIC_FORM)[index])
        self._follow()

    @Slot(bool)
    def _set_recurrent(self, wanted: bool) -> None:
        if wanted != self.document.system.is_recurrent:
            self.commit()
            text = f"{'add' if wanted else 'remove'} transitions"
            self.document.attempt(partial(edits.with_transitions, wanted=wanted), text)
            self._follow()

    def duplicate(self) -> None:
        self.commit()
        index = self.document.selected
        if index is not None and self.document.attempt(
            partial(edits.duplicated, index=index), "duplicate the map"
        ):
            self.document.select(index + 1)

    def delete(self) -> None:
        self.commit()
        rows = {index.row() for index in self.table.selectedIndexes()}
        if rows and self.document.attempt(partial(edits.without, indices=rows), "delete the map"):
            self.document.select(min(*rows, len(self.document.system.maps) - 1))

    def shift(self, step: int) -> None:
        self.commit()
        index = self.document.selected
        if index is not None and 0 <= index + step < len(self.document.system.maps):
            self.document.attempt(
                partial(edits.moved, index=index, to=index + step), "move the map"
            )
            self.document.select(index + step)

    def weigh_equally(self) -> None:
        self.commit()
        count = len(self.document.system.maps)
        self.document.attempt(
            partial(edits.with_weights, weights=[1 / count] * count), "weigh equally"
        )

    def weigh_by_area(self) -> None:
        """With no weights written, they go on following the areas as the maps change."""
        self.commit()
        weights = [None] * len(self.document.system.maps)
        self.document.attempt(partial(edits.with_weights, weights=weights), "weigh by area")

    def copy(self) -> None:
        table = self.transitions if self.transitions.hasFocus() else self.table
        if not table.selectedIndexes():
            table.selectAll()
        table.copy()

    def paste(self) -> None:
        self.paste_text(QApplication.clipboard().text())

    def paste_text(self, text: str, *, whole: bool = False) -> None:
        table = self.transitions if self.transitions.hasFocus() and not whole else self.table
        cells = sorted((index.row(), index.column()) for index in table.selectedIndexes())
        corner = cells[0] if cells and table.hasFocus() and not whole else (-1, -1)
        try:
            system, notices = pasted(table.cells, text, *corner)
        except IFSError as error:
            self.document.refused.emit(f"Cannot paste: {error}.")
            return
        self.document.edit(system, "paste")
        self.noticed.emit(" ".join(notices))

    @Slot(QModelIndex)
    def _activate(self, index: QModelIndex) -> None:
        if self.model.columns[index.column()] is COLOUR:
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
        self.recurrent.setChecked(system.is_recurrent)
        self.parameters.follow()
        layout = system.is_recurrent, list(map(type, system.maps)), self.form.currentIndex()
        if layout != self._layout:
            self._layout = layout
            self._arrange(system)
            self._select_in_table()

    def _arrange(self, system: System) -> None:
        for action in self.weight_actions:
            action.setEnabled(not system.is_recurrent)
        self.transitions.setVisible(system.is_recurrent)
        self.table.setColumnHidden(self.model.columns.index(WEIGHT), system.is_recurrent)
        roomy = system.is_affine and not system.is_recurrent
        self.table.setColumnHidden(
            self.model.columns.index(FIXED_POINT), not (roomy or self.form.currentIndex())
        )
        self.form.setEnabled(bool(system.affine_maps))
        self.table.clearSpans()
        for index, item in enumerate(system.maps):
            if not isinstance(item, AffineMap):
                self.table.setSpan(index, 1, 1, 6)

    @Slot(QModelIndex)
    def _select_in_document(self, index: QModelIndex) -> None:
        if index.isValid():
            self.document.select(index.row())

    @Slot()
    def _select_in_table(self) -> None:
        selected, current = self.document.selected, self.table.currentIndex()
        if selected is None:
            self.table.selectionModel().clear()
        elif selected != current.row():
            self.table.setCurrentIndex(self.model.index(selected, max(current.column(), 1)))
        count = len(self.document.system.maps)
        allowed = (True, count > 1, selected != 0, selected != count - 1)
        for action, possible in zip(self.row_actions[1:], allowed, strict=True):
            action.setEnabled(selected is not None and possible)
        affine = selected is not None and isinstance(self.document.system.maps[selected], AffineMap)
        self.formula_actions[-1].setEnabled(affine)

    @Slot()
    def _show_mistake(self) -> None:
        reasons = [
            m.reason for t in (self.table, self.transitions) for m in t.cells.mistakes.values()
        ]
        self.message.show_text(
            f"{sentence(reasons[-1])} Esc puts the old value back." if reasons else ""
        )
        for widget in self._optional:  # their room goes to the message
            widget.setVisible(not reasons)


def _new_map(system: System) -> AffineMap:
    """A half-size copy that stays among the others."""
    points = [point for item in system.affine_maps if (point := item.fixed_point)] or [(0.0, 0.0)]
    x, y = (round(sum(values) / len(points) / 2, 2) for values in zip(*points, strict=True))
    return AffineMap(0.5, 0, 0, 0.5, x, y)
