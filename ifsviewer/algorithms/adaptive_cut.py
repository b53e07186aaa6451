"""The adaptive cut (Drakopoulos's RACA): the plain IFS tree, with one point a leaf."""

from collections.abc import Iterator
from types import ModuleType

from ifsviewer.algorithms import plain_tree_kernels
from ifsviewer.algorithms.control import Control
from ifsviewer.algorithms.plain_tree import PlainTree
from ifsviewer.algorithms.request import Request
from ifsviewer.algorithms.survey import Survey
from ifsviewer.model.rendering import Rendering


def kernels(request: Request) -> list[ModuleType]:
    return [plain_tree_kernels]


def run(request: Request, survey: Survey, control: Control) -> Iterator[Rendering | str]:
    return PlainTree(request, survey, outside=False).frames(control)
