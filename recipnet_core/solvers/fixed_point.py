"""Wide numbers: Python integers that count in units of 2^-64.

Variances and sensitivities need differences between the times of neighbours. Two floats near 1e17
cannot differ by one step, but two wide numbers can. Back-substitution therefore finds each node's
small offset from its likeliest successor in floats, and adds it to that successor's wide time.
"""

import math

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from .chain import Floats, heaviest, per_arc, row_sums

Wide = NDArray[np.object_]

_UNIT = 2**64
_to_wide = np.frompyfunc(lambda x: (int(x) << 64) + int(math.fmod(x, 1) * _UNIT), 1, 1)


def widen(x: Floats | float) -> Wide:
    return _to_wide(x)


def narrow(x: Wide) -> Floats:
    return (x / _UNIT).astype(np.float64)


def substitute(stay: Floats, onward: sparse.csr_array, leak: Floats, x: Wide) -> Wide:
    """`stay + onward @ x`, where each row of `onward` sums to 1 - `leak`."""
    rows, tops = heaviest(onward)
    likely = onward.data[tops] > leak[rows]
    base = np.zeros(len(stay), dtype=object)  # the outside, if that is the likeliest successor
    base[rows[likely]] = x[onward.indices[tops[likely]]]
    gaps = narrow(x[onward.indices] - per_arc(onward, base))
    return base + widen(stay + row_sums(onward, onward.data * gaps) - leak * narrow(base))


def substitute_one(stay: float, onward: Floats, leak: float, x: Wide) -> Wide:
    """The same for one dense row."""
    base = x[onward.argmax()] if onward.max(initial=0) > leak else 0
    return base + widen(stay + onward @ narrow(x - base) - leak * (base / _UNIT))
