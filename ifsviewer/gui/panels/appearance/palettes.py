"""Choosing, loading and editing a palette."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from pathlib import Path

import numpy as np
from PySide6.QtCore import QSize, QTimer, Slot
from PySide6.QtGui import QIcon, QImage, QPixmap
from PySide6.QtWidgets import QComboBox, QToolButton, QWidget

from ifsviewer.engine.runtime.control import Control
from ifsviewer.formats.palettes import Palette, read_palettes
from ifsviewer.gui.jobs import Runner
from ifsviewer.gui.panels.workspace import Workspace
from ifsviewer.gui.widgets import dialogs
from ifsviewer.gui.widgets.basics import STRETCH, button, choice, column, label, row, sentence
from ifsviewer.imaging.colourmaps import channels
from ifsviewer.model.named_palettes import COLOUR_MAPS

_MOST_STOPS = 10
_STRIP = QSize(150, 14)
Colours = tuple[str, ...]


def _resampled(colours: Colours, count: int) -> Colours:
    places, steps = np.linspace(0, 1, len(colours)), np.linspace(0, 1, count)
    columns = [np.interp(steps, places, c) for c in zip(*map(channels, colours), strict=True)]
    return tuple("#" + bytes(map(round, rgb)).hex() for rgb in zip(*columns, strict=True))


def _strip(colours: Colours, size: QSize = _STRIP) -> QIcon:
    data = bytes.fromhex("".join(colour[1:] for colour in _resampled(colours, size.width())))
    image = QImage(data, size.width(), 1, len(data), QImage.Format.Format_RGB888)
    pixmap = QPixmap.fromImage(image.scaled(size))
    icon = QIcon(pixmap)
    icon.addPixmap(pixmap, QIcon.Mode.Selected)  # which Qt would tint
    return icon


def _read(path: Path, control: Control) -> Iterator[list[Palette]]:
    yield read_palettes(path)


class PaletteEditor(QWidget):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._document, self._chooser = workspace.document, workspace.chooser
        self._stage = workspace.stage
        self._palettes: list[str | Colours] = list(COLOUR_MAPS)
        """One for each row of the list but the last, which is for any other."""
        self._custom: Colours | None = None
        """The open system's last palette of that kind, so that it can be chosen again."""
        self.list = choice(((name, None) for name in (*COLOUR_MAPS, "Custom")), "Palette")
        self.list.setIconSize(_STRIP)
        self.list.setSizeAdjustPolicy(
            QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon
        )
        for index, colours in enumerate(COLOUR_MAPS.values()):
            self.list.setItemIcon(index, _strip(tuple(colours.split())))
        self.list.activated.connect(self._choose)
        self.list.highlighted.connect(self._fill_strips)
        self.stops = [self._stop_button(index) for index in range(_MOST_STOPS)]
        self.fewer = button("−", partial(self._recount, -1), "One colour fewer")
        self.more = button("+", partial(self._recount, 1), "One colour more")
        for widget, name in ((self.fewer, "Fewer colours"), (self.more, "More colours")):
            widget.setFixedWidth(32)
            widget.setAccessibleName(name)
        self.reverse = button("Reverse", self._reverse)
        self.load = button("Load…", self._load, "Palettes from a .map or .ugr file")
        self.complaint = label(tone="wrong", wrap=True)
        actions = row(self.fewer, self.more, STRETCH, self.reverse, self.load, spacing=4)
        column(self.list, row(*self.stops, STRETCH, spacing=0), actions, self.complaint, on=self)
        self._runner = Runner(self)
        self._runner.result.connect(self._offer)
        self._runner.failed.connect(self._complain)
        self._stage.restyled.connect(self._follow)
        self._document.replaced.connect(self._forget_custom)
        self._follow()

    def _stop_button(self, index: int) -> QToolButton:
        widget = QToolButton(autoRaise=True)
        widget.setFixedSize(27, 27)
        widget.setIconSize(QSize(19, 19))
        widget.setAccessibleName(f"Colour {index + 1} of the palette")
        widget.setToolTip("Change this colour")
        widget.clicked[()].connect(partial(self._recolour, index))  # type: ignore[index]
        return widget

    @property
    def _colours(self) -> Colours:
        palette = self._stage.look.look.palette
        return tuple(COLOUR_MAPS[palette].split()) if isinstance(palette, str) else palette

    @property
    def _stops(self) -> Colours:
        """A long palette is edited by a few of its colours."""
        return _resampled(self._colours, min(len(self._colours), _MOST_STOPS))

    def _set(self, palette: str | Colours) -> None:
        self._document.set_look(replace(self._document.look, palette=palette), "change the palette")

    @Slot(int)
    def _choose(self, index: int) -> None:
        if index < len(self._palettes):
            self._set(self._palettes[index])
        elif self._custom:
            self._set(self._custom)

    def _recolour(self, index: int) -> None:
        stops = self._stops
        if colour := dialogs.ask_colour(self, "Colour of the palette", stops[index]):
            self._set((*stops[:index], colour, *stops[index + 1 :]))

    def _recount(self, change: int) -> None:
        self._set(_resampled(self._colours, len(self._stops) + change))

    def _reverse(self) -> None:
        self._set(self._colours[::-1])

    def _load(self) -> None:
        kinds = "Palettes (*.map *.ugr *.MAP *.UGR)"
        if path := dialogs.open_path(self, "Load palettes", self._chooser.folder, kinds):
            self._runner.submit(partial(_read, path))

    @Slot(object)
    def _offer(self, palettes: list[Palette]) -> None:
        """They take the place of the last file's in the list, and the first is put to use."""
        first = len(COLOUR_MAPS)
        self.list.model().removeRows(first, len(self._palettes) - first)
        self.list.insertItems(first, [palette.name[:40] for palette in palettes])
        self._palettes[first:] = [palette.colours for palette in palettes]
        self._fill_strips(first)
        self._set(palettes[0].colours)
        self._follow()

    @Slot(int)
    def _fill_strips(self, near: int) -> None:
        """A file may hold thousands, so only those that can be seen are drawn."""
        reach = self.list.maxVisibleItems()
        for index in range(max(0, near - reach), min(near + reach, len(self._palettes))):
            if isinstance(colours := self._palettes[index], tuple):
                self.list.setItemIcon(index, _strip(colours))

    @Slot(str)
    def _complain(self, reason: str) -> None:
        self.complaint.setText(sentence(f"cannot load {reason}"))
        self.complaint.show()

    @Slot()
    def _forget_custom(self) -> None:
        self._custom = None
        QTimer.singleShot(0, self, self._follow)  # once the stage has the new system's look

    @Slot()
    def _follow(self) -> None:
        palette, stops = self._stage.look.look.palette, self._stops
        custom = palette not in self._palettes
        index = len(self._palettes) if custom else self._palettes.index(palette)
        if custom:
            self._custom = self._colours
        self.list.setItemIcon(index, _strip(self._colours))
        self.list.setCurrentIndex(index)
        self.list.view().setRowHidden(len(self._palettes), not self._custom)  # type: ignore[attr-defined]
        for place, widget in enumerate(self.stops):
            widget.setVisible(place < len(stops))
            widget.setIcon(_strip(stops[place : place + 1] or stops, widget.iconSize()))
        self.fewer.setEnabled(len(stops) > 2)
        self.more.setEnabled(len(stops) < _MOST_STOPS)
        self.complaint.hide()
