"""Teaching numba functions whose code is written in LLVM's own language.

Each such function's body says in numpy what that code does, and runs when numba is switched off.
"""

from collections.abc import Callable
from typing import Any, NamedTuple

from llvmlite import ir
from numba.core import cgutils, types
from numba.core.types.misc import VarArg
from numba.core.typing.templates import AbstractTemplate, infer_global
from numba.extending import lower_builtin, models, register_model

from ifsviewer.engine.runtime.compiler import Function

WIDTH = 8
INDEX = ir.IntType(32)


class Vector(types.Type):
    def __init__(self, name: str, element: Any) -> None:
        super().__init__(name)
        self.element = element


DOUBLES, SINGLES = Vector("doubles", ir.DoubleType()), Vector("singles", ir.FloatType())
MASK = Vector("mask", ir.IntType(1))
register_model(Vector)(
    lambda manager, kind: models.PrimitiveModel(manager, kind, ir.VectorType(kind.element, WIDTH))
)


class Place(NamedTuple):
    """An array, and an index that is counted along its rows."""

    context: Any
    builder: Any
    array: Any
    element: Any
    start: Any

    def beyond(self, offset: Any) -> "Place":
        return self._replace(start=self.builder.add(self.start, offset))

    def address(self, kind: Any) -> Any:
        pointer = self.builder.gep(self.array.data, [self.start])
        return self.builder.bitcast(pointer, kind.as_pointer())

    def _vector(self, count: int) -> Any:
        if self.context.enable_boundscheck:
            last = self.builder.add(self.start, self.start.type(count - 1))
            cgutils.do_boundscheck(self.context, self.builder, last, self.array.nitems)
        return self.address(ir.VectorType(self.element, count))

    def read(self, count: int = WIDTH) -> Any:
        size = self.context.get_abi_sizeof(self.element)
        return self.builder.load(self._vector(count), align=size)

    def write(self, values: Any) -> None:
        size = self.context.get_abi_sizeof(self.element)
        self.builder.store(values, self._vector(values.type.count), align=size)


def shuffled(builder: Any, first: Any, second: Any, order: list[int]) -> Any:
    return builder.shuffle_vector(first, second, ir.VectorType(INDEX, len(order))(order))


def repeated(builder: Any, value: Any) -> Any:
    first = builder.insert_element(ir.VectorType(value.type, WIDTH)(ir.Undefined), value, INDEX(0))
    return shuffled(builder, first, first, [0] * WIDTH)


def arithmetic(name: str, builder: Any, a: Any, b: Any) -> Any:
    return getattr(builder, name)(a, b, flags=("contract",))


def intrinsic(name: str, builder: Any, a: Any) -> Any:
    name = f"llvm.{name}.v{WIDTH}{a.type.element.intrinsic_name}"
    kind = ir.FunctionType(a.type, [a.type])
    return builder.call(cgutils.get_or_insert_function(builder.module, kind, name), [a])


def _precision(kinds: tuple[Any, ...]) -> Vector:
    """That of the first pack or array of floats."""
    for kind in kinds:
        if kind == SINGLES or getattr(kind, "dtype", None) == types.float32:
            return SINGLES
        if kind == DOUBLES or getattr(kind, "dtype", None) == types.float64:
            break
    return DOUBLES


def declare(function: Any, emit: Callable[..., Any], result: Any, *forms: tuple[Any, ...]) -> None:
    """`emit(builder, *values)` gets a pack for each float, and a `Place` for an array and an index.

    With no `result`, it is a pack. With `forms`, the function is ours only for packs and masks.
    """

    class Template(AbstractTemplate):  # type: ignore[misc]
        key = function

        def generic(self, kinds: tuple[Any, ...], _: object) -> Any:
            ours = not forms or any(isinstance(kind, Vector) for kind in kinds)
            return (result or _precision(kinds))(*kinds) if ours else None

    def lower(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        real = types.float32 if _precision(signature.args) == SINGLES else types.float64
        given, values = zip(signature.args, arguments, strict=True), []
        for kind, value in given:
            if isinstance(kind, types.Array):
                index_kind, index = next(given)
                array = context.make_array(kind)(context, builder, value)
                start = context.cast(builder, index, index_kind, types.intp)
                value = Place(context, builder, array, context.get_data_type(kind.dtype), start)
            elif isinstance(kind, types.Float):
                value = repeated(builder, context.cast(builder, value, kind, real))
            values.append(value)
        value = emit(builder, *values)
        return context.get_dummy_value() if result == types.none else value

    infer_global(function, types.Function(Template))
    for form in forms or [(VarArg(types.Any),)]:
        lower_builtin(function, *form)(lower)


def emitted(emit: Callable[..., Any], result: Any = None) -> Callable[[Function], Function]:
    def decorate(function: Function) -> Function:
        declare(function, emit, result)
        return function

    return decorate
