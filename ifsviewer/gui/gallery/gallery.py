"""The gallery: groups, search, and a line about the chosen system."""

from functools import partial

from PySide6.QtCore import (
    QItemSelectionModel,
    QSignalBlocker,
    Qt,
    QTimer,
    Signal,
    SignalInstance,
    Slot,
)
from PySide6.QtWidgets import QComboBox, QLineEdit, QListView, QWidget

from ifsviewer.formats.presets import presets
from ifsviewer.gui.document import same_but_for_look
from ifsviewer.gui.gallery import personal
from ifsviewer.gui.gallery.headings import HeadedDelegate, HeadedList, Heading, headed
from ifsviewer.gui.gallery.thumbnails import Thumbnails
from ifsviewer.gui.gallery.tiles import Item
from ifsviewer.gui.widgets.basics import button, choice, column, label, row
from ifsviewer.gui.widgets.command import Action, Command
from ifsviewer.model.system import System


def _holds(item: Item, system: System) -> bool:
    """Whether `system` was opened from this tile, whatever look it has been given since."""
    own = None if item.unread else item.entry.system
    if own is None or not (own.maps is system.maps or item.group == personal.GROUP):
        return False
    return same_but_for_look(own, system)


def _by_name_first(found: dict[str, list[Item]], words: list[str]) -> dict[str, list[Item]]:
    def unnamed(item: Item) -> bool:
        return not item.is_named(words)

    groups = sorted(found, key=lambda name: all(map(unnamed, found[name])))
    return {name: sorted(found[name], key=unnamed) for name in groups}


class Gallery(QWidget):
    chosen = Signal(object)
    regrouped = Signal()
    rename_wanted = Signal(object)
    delete_wanted = Signal(object)

    def __init__(self) -> None:
        super().__init__()
        self.groups: dict[str, list[Item]] = {}
        for preset in presets().values():
            self.groups.setdefault(preset.group, []).append(Item(preset, preset.group))
        if own := personal.items():
            self.groups[personal.GROUP] = own
        self.search = QLineEdit(placeholderText="Search all groups", clearButtonEnabled=True)
        self.search.setAccessibleName("Search the gallery")
        self.group = choice(
            [("All groups", None), *((name, name) for name in self.groups)], "Group"
        )
        self.group.setSizeAdjustPolicy(
            QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon
        )
        self.thumbnails = Thumbnails(self)
        self.model = HeadedList(self)
        self.view = self._make_view()
        self.description = label(wrap=True)
        self.source = label(tone="quiet", wrap=True)
        # Room for the usual text keeps the list still; a longer or larger one takes more.
        for text, lines in ((self.description, 4), (self.source, 3)):
            text.setMinimumHeight(lines * self.fontMetrics().lineSpacing())
            text.setAlignment(Qt.AlignmentFlag.AlignTop)
        self.rename = button("Rename…", partial(self._send_choice, self.rename_wanted))
        self.delete = button("Delete…", partial(self._send_choice, self.delete_wanted))
        self._own = QWidget()
        row(self.rename, self.delete, on=self._own)
        layout = column(
            self.search,
            self.group,
            self.view,
            self._own,
            self.description,
            self.source,
            spacing=4,
            on=self,
        )
        layout.setContentsMargins(6, 2, 0, 0)
        layout.setStretchFactor(self.view, 1)
        self._current: System | None = None
        # Opening may ask about unsaved work, which must not happen in the middle of a click.
        self._pending = QTimer(self, singleShot=True, interval=0)
        self._pending.timeout.connect(self._announce)
        Action(Command("Into the list", self._enter_list, "Down"), self.search, local=True)
        self.search.returnPressed.connect(self._enter_list)
        self.search.textChanged.connect(self._filter)
        self.group.currentIndexChanged.connect(self._filter)
        self.view.selectionModel().selectionChanged.connect(self._note_choice)
        self.thumbnails.arrived.connect(self._repaint)
        self._filter()

    def _make_view(self) -> QListView:
        view = QListView()
        view.setObjectName("gallery")
        view.setAccessibleName("Gallery")
        view.setViewMode(QListView.ViewMode.IconMode)
        view.setMovement(QListView.Movement.Static)
        view.setResizeMode(QListView.ResizeMode.Adjust)
        view.setVerticalScrollMode(QListView.ScrollMode.ScrollPerPixel)
        view.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        view.verticalScrollBar().setSingleStep(24)
        view.setAcceptDrops(False)
        view.setModel(self.model)
        view.setItemDelegate(HeadedDelegate(self.model, self.thumbnails, view))
        return view

    def set_group(self, name: str, items: list[Item], *, show: bool = True) -> None:
        if name not in self.groups:
            self.group.addItem(name, name)
        self.groups[name] = items
        if show:
            with QSignalBlocker(self.search), QSignalBlocker(self.group):
                self.search.clear()
                self.group.setCurrentIndex(self.group.findData(name))
        self._filter()
        self.regrouped.emit()

    def mark(self, system: System | None) -> None:
        """Select the tile of the open system, or none, without choosing it again."""
        self._current = system
        place = next(
            (n for n, item in enumerate(self.model.items) if system and _holds(item, system)),
            None,
        )
        selection = self.view.selectionModel()
        if place is None:
            selection.clearSelection()
            if system is not None:
                self.describe(system.description, system.source)
        else:
            selection.setCurrentIndex(
                self.model.index(place), QItemSelectionModel.SelectionFlag.ClearAndSelect
            )
        self._pending.stop()
        self._offer_own()

    def describe(self, description: str, source: str) -> None:
        self.description.setText(description[:400])
        self.source.setText(source[:200])

    @Slot()
    def _filter(self) -> None:
        group, words = self.group.currentData(), self.search.text().casefold().split()
        found = {
            name: [item for item in items if not words or item.matches(words)]
            for name, items in self.groups.items()
        }
        if words:
            found = _by_name_first(found, words)
        self.model.show_items(found[group] if group and not words else headed(found))
        if words:
            self.view.scrollToTop()
        self.mark(self._current)
        if not self.model.items:
            self.describe("Nothing here matches." if words else "This group is empty.", "")

    @Slot()
    def _enter_list(self) -> None:
        self.view.setFocus()
        if self.model.items and not self.view.selectedIndexes():
            first = int(isinstance(self.model.items[0], Heading))
            self.view.setCurrentIndex(self.model.index(first))

    @Slot()
    def _note_choice(self) -> None:
        self._offer_own()
        for index in self.view.selectedIndexes():
            item = self.model.items[index.row()]
            self.describe(item.description, item.source)
            self._pending.start()

    @Slot()
    def _announce(self) -> None:
        self._send_choice(self.chosen)

    def _send_choice(self, signal: SignalInstance) -> None:
        for index in self.view.selectedIndexes():
            signal.emit(self.model.items[index.row()])

    def _offer_own(self) -> None:
        chosen = [self.model.items[index.row()] for index in self.view.selectedIndexes()]
        self._own.setVisible(any(item.group == personal.GROUP for item in chosen))
        self.rename.setEnabled(any(item.entry.system for item in chosen))

    @Slot()
    def _repaint(self) -> None:
        self.view.viewport().update()
