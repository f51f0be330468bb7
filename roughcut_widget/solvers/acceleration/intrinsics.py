"""Machine instructions that the compiled loops need and Numba does not offer."""

from collections.abc import Callable
from typing import Any, cast

from llvmlite import ir
from numba import types
from numba.extending import intrinsic

from ...model.arrays import Floats

_READ_DATA_INTO_NEAREST_CACHE = (0, 3, 1)


def _define_larger(context: Any, first: Any, second: Any) -> Any:
    """A maximum that LLVM turns into vector instructions in a loop, as it won't ``max``."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        double = ir.DoubleType()
        shape = ir.FunctionType(double, [double, double])
        maxnum = builder.module.declare_intrinsic("llvm.maxnum", [double], shape)
        return builder.call(maxnum, arguments, fastmath=("nnan", "nsz"))

    return types.float64(types.float64, types.float64), generate


larger = cast(Callable[[float, float], float], intrinsic(_define_larger))


def _define_prefetch(context: Any, array: Any, index: Any) -> Any:
    """A hint that ``array.flat[index]`` will soon be read. It is harmless past the array's end."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        data = context.make_array(signature.args[0])(context, builder, arguments[0]).data
        number, pointer = ir.IntType(32), ir.IntType(8).as_pointer()
        shape = ir.FunctionType(ir.VoidType(), [pointer, number, number, number])
        hint = builder.module.declare_intrinsic("llvm.prefetch", [pointer], shape)
        address = builder.bitcast(builder.gep(data, [arguments[1]]), pointer)
        builder.call(hint, [address, *map(number, _READ_DATA_INTO_NEAREST_CACHE)])

    return types.void(array, index), generate


prefetch = cast(Callable[[Floats, int], None], intrinsic(_define_prefetch))


def _define_size_bits(context: Any, value: Any) -> Any:
    """The bits of an absolute value. They sort as it does, with NaN above infinity."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        whole = ir.IntType(64)
        return builder.and_(builder.bitcast(arguments[0], whole), whole(2**63 - 1))

    return types.int64(types.float64), generate


size_bits = cast(Callable[[float], int], intrinsic(_define_size_bits))
