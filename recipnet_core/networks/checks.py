"""What a `Network` asks of its weights and its labels."""

from collections import Counter
from collections.abc import Hashable, Iterable, Sequence
from typing import Any

import numpy as np
from scipy import sparse

MAX_NODES = 100_000_000


def checked_weights(weights: Any) -> sparse.csr_array:
    try:
        if np.ma.isMaskedArray(weights):
            weights = weights.filled(0)
        if not sparse.issparse(weights):
            weights = np.asarray(weights)
        if weights.dtype.kind not in "biufO":
            raise TypeError(f"its type is {weights.dtype}")
        if not sparse.issparse(weights):
            weights = weights.astype(np.float64, copy=False)
    except (TypeError, ValueError, OverflowError) as error:
        raise ValueError(f"weights must be a square matrix of real numbers: {error}") from None
    shape = weights.shape
    if len(shape) != 2 or shape[0] != shape[1] or shape[0] == 0:
        raise ValueError(f"weights must be a square matrix with a row or more, not shape {shape}")
    if shape[0] > MAX_NODES:
        raise ValueError(f"{shape[0]:,} nodes is past the limit of {MAX_NODES:,}")
    if sparse.issparse(weights) and weights.format == "csr":
        matrix = sparse.csr_array((weights.data, weights.indices, weights.indptr), shape, copy=True)
    else:
        matrix = sparse.coo_array(weights)
    # Before repeated entries add up: a sum could hide a negative weight, or wrap a small integer.
    matrix.data = matrix.data.astype(np.float64, copy=False)
    _refuse_bad_weights(matrix)
    entries, matrix = matrix.nnz, matrix.tocsr()
    matrix.sum_duplicates()
    if matrix.nnz < entries:
        _refuse_bad_weights(matrix)
    if matrix.data.min(initial=1) == 0:
        matrix.eliminate_zeros()
    if matrix.nnz < 2**31:
        matrix.indices = matrix.indices.astype(np.int32, copy=False)
        matrix.indptr = matrix.indptr.astype(np.int32, copy=False)
    return matrix


def _refuse_bad_weights(matrix: Any) -> None:
    if matrix.data.min(initial=0) >= 0 and matrix.data.max(initial=0) < np.inf:
        return
    arcs = matrix.tocoo()
    if explanation := other_kind_of_matrix(arcs):
        raise ValueError(explanation)
    bad = np.argmax(~np.isfinite(arcs.data) | (arcs.data < 0))
    value = arcs.data[bad]
    fault = "NaN" if np.isnan(value) else "infinite" if np.isinf(value) else f"negative ({value:g})"
    raise ValueError(
        f"the weight in row {arcs.row[bad]}, column {arcs.col[bad]} is {fault}: "
        "weights must be finite and 0 or more, with 0 for no arc"
    )


def other_kind_of_matrix(matrix: sparse.coo_array) -> str | None:
    """Says so if the diagonal cancels the rest of each row or column, with the opposite sign."""
    diagonal, rest = matrix.data[matrix.row == matrix.col], matrix.data[matrix.row != matrix.col]
    if not (diagonal.any() and np.isfinite(matrix.data).all()):
        return None
    with np.errstate(all="ignore"):
        rows, columns = (
            (abs(matrix.sum(axis)) <= 0.01 * abs(matrix).sum(axis)).all() for axis in (1, 0)
        )
    if (rows or columns) and (diagonal <= 0).all() and (rest >= 0).all():
        line, rates = ("rows", "Q") if rows else ("columns", "Q.T")
        return (
            f"this is a rate matrix, whose {line} sum to 0, and a walk on its rates would count "
            "jumps, not time. For the mean times of such an array Q, take q = -Q.diagonal().min() "
            f"and trapping(np.eye(Q.shape[0]) + {rates} / q, trap).times / q"
        )
    if rows and (diagonal >= 0).all() and (rest <= 0).all():
        return "this is a Laplacian L, not a matrix of weights: pass np.diag(L.diagonal()) - L"
    return None


def checked_labels(labels: Iterable[Hashable] | None, size: int) -> Sequence[Hashable]:
    if labels is None:
        return range(size)
    if not isinstance(labels, range):
        try:
            labels = tuple(labels.tolist() if isinstance(labels, np.ndarray) else labels)
            distinct = len(set(labels))
        except TypeError as error:
            raise ValueError(f"labels must be a sequence of strings or numbers: {error}") from None
        if distinct < len(labels):
            label, count = Counter(labels).most_common(1)[0]
            raise ValueError(f"the label {label!r} is repeated {count} times: make labels unique")
    if len(labels) != size:
        raise ValueError(f"there are {len(labels)} labels for {size} nodes: give one for each")
    return labels
