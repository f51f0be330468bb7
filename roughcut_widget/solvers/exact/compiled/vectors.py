"""The loops in which the time goes, written as vector instructions over a block of 32 columns.

LLVM splits a block's lanes into whatever registers the processor has.
"""

from collections.abc import Callable
from typing import Any, cast

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.cpython.unsafe.numbers import trailing_zeros
from numba.extending import intrinsic

from ....model.arrays import Floats

LANES = 32

_VECTOR = ir.VectorType(ir.DoubleType(), LANES)
_WORD = ir.IntType(64)
_PLACES = ir.VectorType(ir.IntType(32), LANES)
_INFINITE = _VECTOR([float("inf")] * LANES)

_variable: Any = cgutils.alloca_once_value

lowest_bit = cast(Callable[[int], int], trailing_zeros)


def _starts(context: Any, builder: Any, signature: Any, arguments: Any) -> list[Any]:
    """The arguments, with each array as the address of its first cell."""
    return [
        context.make_array(kind)(context, builder, value).data
        if isinstance(kind, types.Array)
        else value
        for kind, value in zip(signature.args, arguments, strict=True)
    ]


def _block(builder: Any, start: Any, first: Any) -> Any:
    return builder.bitcast(builder.gep(start, [first]), _VECTOR.as_pointer())


def _load(builder: Any, start: Any, first: Any) -> Any:
    return builder.load(_block(builder, start, first), align=8)


def _repeated(builder: Any, number: Any) -> Any:
    one = builder.insert_element(ir.VectorType(number.type, LANES)(None), number, _WORD(0))
    return builder.shuffle_vector(one, one, _PLACES(None))


def _paid(builder: Any, row: Any, sign: Any, prices: Any, first: Any) -> Any:
    # The sign is 1 or -1, so the result is the same whether or not the two steps are fused.
    costs = builder.fmul(_load(builder, row, first), _repeated(builder, sign), flags=["contract"])
    return builder.fadd(costs, _load(builder, prices, first), flags=["contract"])


def _lesser(builder: Any, first: Any, second: Any) -> Any:
    return builder.select(builder.fcmp_ordered("<", first, second), first, second)


def _define_lane_minima(
    context: Any, row: Any, sign: Any, prices: Any, first: Any, blocks: Any, out: Any, at: Any
) -> Any:
    """Put in ``out``, from ``at``, the least paid in each lane of the blocks from ``first``."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        row, sign, prices, first, blocks, out, at = _starts(context, builder, signature, arguments)
        least = _variable(builder, _INFINITE)
        with cgutils.for_range(builder, blocks) as loop:
            block = builder.add(first, builder.mul(loop.index, _WORD(LANES)))
            paid = _paid(builder, row, sign, prices, block)
            builder.store(_lesser(builder, paid, builder.load(least)), least)
        builder.store(builder.load(least), _block(builder, out, at), align=8)

    whole = types.int64
    return types.void(row, types.float64, prices, whole, whole, out, whole), generate


lane_minima = cast(
    Callable[[Floats, float, Floats, int, int, Floats, int], None], intrinsic(_define_lane_minima)
)


def _define_ranked(context: Any, numbers: Any, rank: Any) -> Any:
    """The ``rank``-th least of the first 32 numbers. Counting, unlike sorting, needs no branch."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        numbers, rank = _starts(context, builder, signature, arguments)
        lanes, wholes = _load(builder, numbers, _WORD(0)), ir.VectorType(_WORD, LANES)
        counts = _variable(builder, wholes(None))
        with cgutils.for_range(builder, _WORD(LANES)) as loop:
            other = _repeated(builder, builder.load(builder.gep(numbers, [loop.index])))
            is_counted = builder.zext(builder.fcmp_ordered("<=", other, lanes), wholes)
            builder.store(builder.add(builder.load(counts), is_counted), counts)
        is_high = builder.icmp_signed(">=", builder.load(counts), _repeated(builder, rank))
        found = builder.select(is_high, lanes, _INFINITE)
        for step in (16, 8, 4, 2, 1):
            turned = _PLACES([(lane + step) % LANES for lane in range(LANES)])
            found = _lesser(builder, found, builder.shuffle_vector(found, found, turned))
        return builder.extract_element(found, _WORD(0))

    return types.float64(numbers, types.int64), generate


ranked = cast(Callable[[Floats, int], float], intrinsic(_define_ranked))


def _define_at_most(context: Any, row: Any, sign: Any, prices: Any, first: Any, limit: Any) -> Any:
    """A bit for each of the 32 columns from ``first`` for which at most ``limit`` is paid."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        row, sign, prices, first, limit = _starts(context, builder, signature, arguments)
        paid = _paid(builder, row, sign, prices, first)
        bits = builder.fcmp_ordered("<=", paid, _repeated(builder, limit))
        return builder.zext(builder.bitcast(bits, ir.IntType(LANES)), _WORD)

    return types.int64(row, types.float64, prices, types.int64, types.float64), generate


at_most = cast(Callable[[Floats, float, Floats, int, float], int], intrinsic(_define_at_most))
