"""The types of kernels' arguments. A kernel's annotations are its signature.

Arrays that travel together are a *bundle*: a NamedTuple annotated likewise. A kernel unpacks its
bundles before its loops, so they cost nothing.
"""

import typing
from collections.abc import Callable
from typing import Annotated, Any

from ifsviewer.model.arrays import Array, Bytes, Floats, Integers, Singles

Row = Annotated[Floats, "float64", 1]
Table = Annotated[Floats, "float64", 2]
Cube = Annotated[Floats, "float64", 3]
IntegerRow = Annotated[Integers, "int64", 1]
IntegerTable = Annotated[Integers, "int64", 2]
IntegerCube = Annotated[Integers, "int64", 3]
SingleRow = Annotated[Singles, "float32", 1]
SingleTable = Annotated[Singles, "float32", 2]
SingleCube = Annotated[Singles, "float32", 3]
ByteRow = Annotated[Bytes, "uint8", 1]
Unsigned32Row = Annotated[Array, "uint32", 1]
Unsigned64Row = Annotated[Array, "uint64", 1]
Integer32Table = Annotated[Array, "int32", 2]

_SCALARS = {int: "int64", float: "float64", bool: "boolean", None: "void"}


def signature_of(function: Callable[..., Any]) -> Any:
    *arguments, result = map(_numba_type, function.__annotations__.values())
    return result(*arguments)


def _numba_type(annotation: Any) -> Any:
    from numba import types  # slow to import, and bundles are declared without it

    if typing.get_origin(annotation) is Annotated:
        name, dimensions = annotation.__metadata__
        return types.Array(getattr(types, name), dimensions, "C")
    if annotation in _SCALARS:
        return getattr(types, _SCALARS[annotation])
    fields = [_numba_type(field) for field in annotation.__annotations__.values()]
    return types.BaseTuple.from_types(fields, annotation)
