"""How mass becomes colour."""

from dataclasses import replace
from functools import partial

from PySide6.QtCore import Slot
from PySide6.QtWidgets import QFormLayout, QSpinBox, QWidget

from ifsviewer.gui.panels.appearance.dials import Dial
from ifsviewer.gui.panels.appearance.palettes import PaletteEditor
from ifsviewer.gui.panels.workspace import Workspace
from ifsviewer.gui.widgets import dialogs
from ifsviewer.gui.widgets.basics import STRETCH, button, choice, column, label, row
from ifsviewer.gui.widgets.theme import THEMES, apply_theme
from ifsviewer.imaging.colouring import DARK, LIGHT

_MODES = {
    "density": ("Density", "How much of the measure falls in each pixel."),
    "map": ("Last map (state)", "Which copy of the whole each part is, in the table's colours."),
    "address": ("Address", "Each map pulls a point's colour towards its own place on the palette."),
}
_GROUNDS = ("Dark", DARK), ("Light", LIGHT), ("Black", "#000000"), ("Other…", "")
_BRIGHTNESS, _GAMMA = (
    "Lightens or darkens the whole picture.",
    "Higher shows more of what is faint.",
)
_TONE = {
    "brightness": ("Brightness", (0.2, 5), _BRIGHTNESS),
    "gamma": ("Gamma", (0.25, 4), _GAMMA),
    "line_weight": ("Line weight", (0, 4), "Thickens thin lines and dust."),
}
_FLAME_TONE = {
    "brightness": ("Brightness", (0.16, 100), _BRIGHTNESS),
    "gamma": ("Gamma", (1, 10), _GAMMA),
    "vibrancy": ("Vibrancy", (0, 1), "Higher keeps faint parts saturated."),
}
_OF_A_MAP = {
    "shade": ("Shade", (0, 1), "This map's place on the palette."),
    "pull": ("Pull", (0, 1), "How far it moves a colour there. Lower lets deeper levels show."),
}


class AppearancePanel(QWidget):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace, self._document = workspace, workspace.document
        self.mode = choice(((name, mode) for mode, (name, _) in _MODES.items()), "Colour by")
        self._note = label(tone="quiet", wrap=True)
        self.palettes = PaletteEditor(workspace)
        self.map = QSpinBox(minimum=1)
        self.map.setAccessibleName("Map")
        self.ground = choice(_GROUNDS, "Ground")
        self.tone, self.flame_tone, self.of_map = (
            {
                key: Dial(self._document, name, ends, partial(write, key), hint)
                for key, (name, ends, hint) in table.items()
            }
            for table, write in (
                (_TONE, self._set_tone),
                (_FLAME_TONE, self._set_flame_tone),
                (_OF_A_MAP, self._set_of_map),
            )
        )
        self.theme = choice(((name, name) for name in THEMES), "Window theme")
        self.theme.setCurrentText(workspace.preferences.theme)
        self.keep = button(
            "Use as default",
            self._keep,
            "Systems with no look of their own get this named palette, a dark or light ground "
            "like this one, and colour by density or by map.",
        )
        self._lay_out()
        self.mode.activated.connect(self._set_mode)
        self.ground.activated.connect(self._set_ground)
        self.map.valueChanged.connect(self._follow)
        self.theme.currentTextChanged.connect(self._set_theme)
        workspace.stage.restyled.connect(self._follow)
        self._document.changed.connect(self._follow)
        self._document.selection_changed.connect(self._follow_selection)
        self._follow()

    def _lay_out(self) -> None:
        self._form = form = QFormLayout(verticalSpacing=8)
        form.addRow("Colour by", self.mode)
        form.addRow(self._note)
        form.addRow(self.palettes)
        form.addRow("Map", self.map)
        for dial in self.of_map.values():
            form.addRow(dial.name, dial)
        form.addRow("Ground", self.ground)
        for dial in (*self.tone.values(), *self.flame_tone.values()):
            form.addRow(dial.name, dial)
        last = row(label("Window"), self.theme, STRETCH, self.keep)
        column(form, STRETCH, last, margin=10, spacing=12, on=self)

    @Slot()
    def _set_mode(self) -> None:
        look = replace(self._document.look, colour_by=self.mode.currentData())
        self._document.set_look(look, "change the colouring")

    @Slot()
    def _set_ground(self) -> None:
        before = self._workspace.stage.look.ground
        if colour := self.ground.currentData() or dialogs.ask_colour(self, "Ground", before):
            ground = replace(self._document.look, ground=colour)
            self._document.set_look(ground, "change the ground")
        self._follow()

    def _set_tone(self, key: str, value: float, text: str) -> None:
        self._document.set_look(replace(self._document.look, **{key: value}), text)  # type: ignore[arg-type]

    def _set_flame_tone(self, key: str, value: float, text: str) -> None:
        look = self._document.look
        if look.flame is not None:
            tone = replace(look.flame, **{key: value})  # type: ignore[arg-type]
            self._document.set_look(replace(look, flame=tone), text)

    def _set_of_map(self, key: str, value: float, text: str) -> None:
        maps, index = list(self._document.system.maps), self.map.value() - 1
        maps[index] = replace(maps[index], **{key: value})  # type: ignore[arg-type]
        self._document.edit(replace(self._document.system, maps=tuple(maps)), text)

    def _keep(self) -> None:
        workspace = self._workspace
        saved, style = workspace.preferences, workspace.stage.look
        if isinstance(style.look.palette, str):
            saved.colour_map = style.look.palette
        saved.dark_ground, saved.by_map = style.dark, style.by_map
        workspace.stage.set_default_look(saved.look)
        workspace.gallery.thumbnails.set_default_look(saved.look)

    @Slot(str)
    def _set_theme(self, name: str) -> None:
        self._workspace.preferences.theme = name
        apply_theme(name)

    @Slot()
    def _follow_selection(self) -> None:
        if self._document.selected is not None:
            self.map.setValue(self._document.selected + 1)

    @Slot()
    def _follow(self) -> None:
        system, look, show = self._document.system, self._document.look, self._form.setRowVisible
        self.mode.setCurrentIndex(self.mode.findData(look.colour_by))
        self._note.setText(_MODES[look.colour_by][1])
        known = self.ground.findData(self._workspace.stage.look.ground.lower())
        self.ground.setCurrentIndex(known if known >= 0 else self.ground.count() - 1)
        show(self.palettes, look.colour_by != "map")
        self.map.setMaximum(len(system.maps))
        index = self.map.value() - 1
        self.of_map["shade"].show_value(system.shades[index])
        self.of_map["pull"].show_value(system.maps[index].pull)
        for widget in (self.map, *self.of_map.values()):
            show(widget, look.colour_by == "address")
        for dials, values in (
            (self.tone, None if look.tone else look),
            (self.flame_tone, look.tone),
        ):
            for key, dial in dials.items():
                show(dial, values is not None)
                if values is not None:
                    dial.show_value(getattr(values, key))
