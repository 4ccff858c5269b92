"""Back substitution in fixed-point numbers: Python integers that count in units of 2^-64.

Variances and sensitivities need differences between the times of neighbours. Two floats near 1e17
cannot differ by one step, but two such numbers can. So each state's small offset from its likeliest
successor is found in floats, and added to that successor's time in fixed point.
"""

import math

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from .chain import Floats, heaviest, per_arc, row_sums

FixedPoint = NDArray[np.object_]

UNIT = 2**64
_from_floats = np.frompyfunc(lambda x: (int(x) << 64) + int(math.fmod(x, 1) * UNIT), 1, 1)


def from_floats(x: Floats | float) -> FixedPoint:
    return _from_floats(x)


def to_floats(x: FixedPoint) -> Floats:
    return (x / UNIT).astype(np.float64)


def substitute(
    stay: Floats, onward: sparse.csr_array, absorbed: Floats, x: FixedPoint
) -> FixedPoint:
    """`stay + onward @ x`, where each row of `onward` sums to 1 - `absorbed`."""
    rows, tops = heaviest(onward)
    likely = onward.data[tops] > absorbed[rows]
    base = np.zeros(len(stay), dtype=object)  # the outside, if that is the likeliest successor
    base[rows[likely]] = x[onward.indices[tops[likely]]]
    gaps = to_floats(x[onward.indices] - per_arc(onward, base))
    return base + from_floats(
        stay + row_sums(onward, onward.data * gaps) - absorbed * to_floats(base)
    )


def substitute_one(stay: float, onward: Floats, absorbed: float, x: FixedPoint) -> FixedPoint:
    """The same for one dense row."""
    base = x[onward.argmax()] if onward.max(initial=0) > absorbed else 0
    return base + from_floats(stay + onward @ to_floats(x - base) - absorbed * (base / UNIT))


def residual(rows: sparse.csr_array, own: FixedPoint, x: FixedPoint, step: int) -> Floats:
    """Σ_j w_ij (step + x_j - own_i) for each row, exact but for one rounding. No row is empty."""
    mantissas, powers = np.frexp(rows.data)
    lowest = int(powers.min())
    whole = np.ldexp(mantissas, 53).astype(np.int64).astype(object) << (powers - lowest).astype(
        object
    )
    terms = whole * (x[rows.indices] - per_arc(rows, own - step))
    return (np.add.reduceat(terms, rows.indptr[:-1]) / (UNIT << 53 - lowest)).astype(np.float64)
