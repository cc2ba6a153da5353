"""Two things that processors do well with memory, and that Numba has no word for."""

from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic, overload
from numpy.typing import NDArray

_TO_READ, _INTO_EVERY_CACHE, _AS_DATA = 0, 3, 1


def prefetch(row: NDArray[Any], index: int) -> None:
    """Only a hint: it changes nothing, and an index outside the contiguous row does no harm."""


def slide(rows: NDArray[Any], first: int, end: int, by: int) -> None:
    """Move rows `first` to `end - 1` of a contiguous array `by` places on."""
    rows[first + by : end + by] = rows[first:end].copy()


@intrinsic
def _move(typing_context: Any, rows: Any, first: Any, end: Any, by: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        array, (first, end, by) = (
            context.make_array(rows)(context, builder, arguments[0]),
            arguments[1:],
        )
        size = builder.extract_value(array.strides, 0)
        data = builder.bitcast(array.data, cgutils.voidptr_t)
        source = builder.gep(data, [builder.mul(first, size)])
        target = builder.gep(source, [builder.mul(by, size)])
        cgutils.raw_memmove(builder, target, source, builder.sub(end, first), size)

    return types.void(rows, types.intp, types.intp, types.intp), generate


@overload(slide, inline="always")
def _compiled_slide(rows, first, end, by):  # type: ignore[no-untyped-def]
    return lambda rows, first, end, by: _move(rows, first, end, by)


@intrinsic
def _hint(typing_context: Any, row: Any, index: Any) -> tuple[Any, Callable[..., Any]]:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        data = context.make_array(row)(context, builder, arguments[0]).data
        address = builder.bitcast(builder.gep(data, [arguments[1]]), cgutils.voidptr_t)
        word = cgutils.int32_t
        kind = ir.FunctionType(ir.VoidType(), [cgutils.voidptr_t, word, word, word])
        function = cgutils.get_or_insert_function(builder.module, kind, "llvm.prefetch.p0")
        builder.call(function, [address, word(_TO_READ), word(_INTO_EVERY_CACHE), word(_AS_DATA)])

    return types.void(row, types.intp), generate


@overload(prefetch, inline="always")
def _compiled_prefetch(row, index):  # type: ignore[no-untyped-def]
    return lambda row, index: _hint(row, index)
