"""What the kernels need and Numba has no word for: tuples by address, and memmove."""

from collections.abc import Callable
from typing import Any, TypeVar

from numba import types
from numba.core import cgutils
from numba.core.typing.templates import AttributeTemplate
from numba.extending import (
    infer_getattr,
    intrinsic,
    lower_getattr_generic,
    models,
    overload,
    register_model,
)
from numpy.typing import NDArray

_Tuple = TypeVar("_Tuple")


def by_reference(fields: _Tuple) -> _Tuple:
    """The same named tuple, cheap to pass on. It must not outlive the kernel that calls this.

    Numba passes a tuple field by field, and an array as seven or more words, so each call would
    copy some two hundred words, and compile as slowly.
    """
    return fields


def slide(rows: NDArray[Any], first: int, end: int, by: int) -> None:
    """Move rows `first` to `end - 1` of a contiguous array `by` places on."""
    rows[first + by : end + by] = rows[first:end].copy()


class _Reference(types.Type):
    def __init__(self, target: Any) -> None:
        self.target = target
        super().__init__(f"Reference({target.instance_class.__name__})")

    @property
    def key(self) -> Any:
        return self.target


@register_model(_Reference)
class _Address(models.PrimitiveModel):
    def __init__(self, manager: Any, reference: _Reference) -> None:
        pointer = manager.lookup(reference.target).get_value_type().as_pointer()
        super().__init__(manager, reference, pointer)


@infer_getattr
class _FieldTypes(AttributeTemplate):
    key = _Reference

    def generic_resolve(self, reference: _Reference, name: str) -> Any:
        return reference.target[reference.target.fields.index(name)]


@lower_getattr_generic(_Reference)
def _read_field(context: Any, builder: Any, reference: _Reference, address: Any, name: str) -> Any:
    index = reference.target.fields.index(name)
    field = builder.load(cgutils.gep_inbounds(builder, address, 0, index))
    if context.enable_nrt:
        context.nrt.incref(builder, reference.target[index], field)
    return field


@intrinsic
def _on_stack(typing_context: Any, fields: Any) -> tuple[Any, Callable[..., Any]]:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return cgutils.alloca_once_value(builder, arguments[0])

    return _Reference(fields)(fields), generate


@overload(by_reference, inline="always")
def _compiled_by_reference(fields):  # type: ignore[no-untyped-def]
    return lambda fields: _on_stack(fields)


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
