"""What each menu holds. A command's record also puts it on the toolbar and into the guide."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QMenu

from ifsviewer.gui.classroom import Classroom
from ifsviewer.gui.code.editor import CodeEditor
from ifsviewer.gui.docks import Docks
from ifsviewer.gui.files.files import Files
from ifsviewer.gui.lessons.course import LESSONS
from ifsviewer.gui.lessons.tutor import Tutor
from ifsviewer.gui.panels.workspace import Workspace
from ifsviewer.gui.stage.relief.window import show_bars
from ifsviewer.gui.widgets.command import Command, PictureGroup, ToolbarGroup

Items = list[Command | QAction | QMenu | None]
"""None is a separator."""
_Key = QKeySequence.StandardKey


@dataclass(frozen=True)
class Targets:
    """What the commands act on."""

    workspace: Workspace
    editor: CodeEditor
    files: Files
    docks: Docks
    classroom: Classroom
    tutor: Tutor
    recent: QMenu
    show_guide: Callable[[], object]
    close: Callable[[], object]


def contents(targets: Targets) -> list[tuple[str, Items]]:
    return [
        ("&File", _file(targets)),
        ("&Edit", _edit(targets)),
        ("&View", _view(targets)),
        ("&Tools", _tools(targets.docks)),
        ("&Help", _help(targets)),
    ]


def _file(targets: Targets) -> Items:
    files, exports, group = targets.files, targets.workspace.exports, ToolbarGroup.FILE
    return [
        Command("&New system", files.new, "Ctrl+N", "new", toolbar=group),
        Command("New ran&dom system", files.invent, "Ctrl+R", "dice", toolbar=group),
        Command("&Open…", files.ask_to_open, "Ctrl+O", "open", toolbar=group),
        targets.recent,
        None,
        Command("&Save", files.save, "Ctrl+S", "save", toolbar=group),
        Command("Save &as…", files.save_as, "Ctrl+Shift+S"),
        Command("Save to my &gallery", files.save_to_gallery, "Ctrl+G"),
        None,
        Command(
            "&Export picture…",
            exports.export_picture,
            "Ctrl+E",
            "export",
            toolbar=group,
            on_picture=PictureGroup.EXPORT,
        ),
        Command("Export &code…", exports.export_code, "Ctrl+Shift+E"),
        Command("Export &level as SVG…", exports.export_level),
        Command("Export ani&mation…", exports.export_animation),
        Command("Co&py picture", exports.copy_picture, "Ctrl+Shift+C"),
        None,
        Command("&Quit", targets.close, "Ctrl+Q", standard=_Key.Quit),
    ]


def _edit(targets: Targets) -> Items:
    commands, history = targets.editor.commands, targets.workspace.document.histories
    return [
        Command(
            "&Undo",
            history.undo,
            "Ctrl+Z",
            "undo",
            standard=_Key.Undo,
            toolbar=ToolbarGroup.HISTORY,
            enabled=history.canUndo,
            subject=history.undoText,
            follows=(history.canUndoChanged, history.undoTextChanged),
        ),
        Command(
            "&Redo",
            history.redo,
            "Ctrl+Shift+Z; Ctrl+Y",
            "redo",
            standard=_Key.Redo,
            mac_keys="Ctrl+Shift+Z",
            toolbar=ToolbarGroup.HISTORY,
            enabled=history.canRedo,
            subject=history.redoText,
            follows=(history.canRedoChanged, history.redoTextChanged),
        ),
        None,
        *commands.clipboard,
        commands.copy_as,
        None,
        *commands.rows,
        None,
        *commands.formulas,
        targets.editor.flames.action,
        None,
        *commands.chances,
        None,
        Command("&Mutate", targets.files.mutate, "Ctrl+U", hint="Change every map a little"),
    ]


def _view(targets: Targets) -> Items:
    stage, outlines, docks = targets.workspace.stage, targets.workspace.outlines, targets.docks
    return [
        Command(
            "&Fit",
            stage.camera.fit,
            "Ctrl+0",
            "fit",
            "Show the whole attractor",
            toolbar=ToolbarGroup.VIEW,
            on_picture=PictureGroup.VIEW,
        ),
        Command("Zoom &in", partial(stage.camera.zoom_by, 2), "Ctrl++; Ctrl+="),
        Command("Zoom &out", partial(stage.camera.zoom_by, 0.5), "Ctrl+-"),
        None,
        Command(
            "&Edit maps",
            outlines.set_shown,
            "Ctrl+L",
            "outlines",
            "Show each map as an outline that can be dragged",
            toolbar=ToolbarGroup.OUTLINES,
            on_picture=PictureGroup.VIEW,
            checked=lambda: stage.editing,
            follows=(outlines.switched,),
        ),
        Command(
            "S&nap",
            outlines.set_snap,
            "Ctrl+Shift+L",
            "snap",
            "Snap outlines to a grid of twelfths, and to steps of 15°",
            toolbar=ToolbarGroup.OUTLINES,
            checked=lambda: outlines.snap,
            visible=lambda: stage.editing,
            follows=(outlines.switched,),
        ),
        Command(
            "Colour by &map",
            stage.set_by_map,
            "Ctrl+K",
            "colours",
            "Colour each part by the last map applied, as in the table",
            toolbar=ToolbarGroup.VIEW,
            checked=lambda: stage.look.by_map,
            follows=(stage.restyled,),
        ),
        None,
        Command(
            "&Stop",
            stage.stop,
            "Ctrl+.",
            "stop",
            "Stop drawing",
            toolbar=ToolbarGroup.DRAWING,
            enabled=lambda: stage.busy,
            follows=(stage.lasting_changed,),
        ),
        Command(
            "&Rerun",
            stage.redraw,
            "F5",
            "rerun",
            "Draw both pictures again",
            mac_keys="Ctrl+Shift+R",
            toolbar=ToolbarGroup.DRAWING,
        ),
        None,
        *_showing(targets),
        None,
        Command("Search the &gallery", docks.focus_gallery, "Ctrl+F"),
        Command("Go to the &table", docks.focus_table, "Ctrl+T"),
        Command("Go to the &picture", stage.focus_picture, "Ctrl+P"),
        None,
        docks.gallery.toggleViewAction(),
        docks.code.toggleViewAction(),
    ]


def _showing(targets: Targets) -> Items:
    workspace, room = targets.workspace, targets.classroom
    stage, finding, loupe = workspace.stage, workspace.finding, workspace.loupe
    return [
        Command(
            "&Loupe",
            loupe.set_on,
            on_picture=PictureGroup.VIEW,
            checked=lambda: loupe.on,
            follows=(loupe.switched,),
        ),
        Command(
            "&Difference picture",
            finding.set_difference_shown,
            checked=lambda: finding.difference_shown,
            follows=(finding.switched,),
        ),
        Command("Measure as &bars…", partial(show_bars, stage)),
        None,
        Command(
            "F&ull screen",
            room.set_full_screen,
            "F11",
            mac_keys="Ctrl+Meta+F",
            checked=lambda: stage.window().isFullScreen(),
            follows=(room.switched,),
        ),
        Command(
            "Left p&ane only",
            stage.set_single,
            "F9",
            mac_keys="Ctrl+Shift+P",
            checked=lambda: stage.single,
            follows=(targets.tutor.switched,),
        ),
        Command(
            "Large te&xt and points",
            room.set_large,
            "F8",
            mac_keys="Ctrl+Shift+T",
            checked=lambda: room.large,
            follows=(room.switched,),
        ),
    ]


def _tools(docks: Docks) -> Items:
    return [
        Command(
            panel.title,
            partial(docks.set_panel_shown, panel),
            f"Ctrl+{number}" if number < 10 else "",
            panel.icon,
            panel.hint,
            toolbar=ToolbarGroup.PANELS,
            checked=partial(docks.panels.is_showing, panel),
            follows=(docks.panels.switched,),
        )
        for number, panel in enumerate(docks.panels.listed, 1)
    ]


def _help(targets: Targets) -> Items:
    tutor = targets.tutor
    return [
        Command(
            "&Show me",
            tutor.set_teaching,
            icon="lesson",
            hint="Short lessons on how the algorithms work. Your own work is kept as it is",
            toolbar=ToolbarGroup.LESSONS,
            checked=lambda: tutor.teaching,
            follows=(tutor.switched,),
        ),
        *(
            Command(f"&{n + 1} {item.title}", partial(tutor.give, n))
            for n, item in enumerate(LESSONS)
        ),
        None,
        Command(
            "&Guide and shortcuts",
            targets.show_guide,
            "F1",
            "guide",
            mac_keys="Ctrl+?; F1",
            toolbar=ToolbarGroup.HELP,
        ),
    ]
