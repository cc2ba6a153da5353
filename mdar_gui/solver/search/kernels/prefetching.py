"""Ask the processor for memory before it is needed, which Numba has no word for."""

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
