"""Checks on the arguments that the walks share."""

from collections.abc import Iterator
from contextlib import contextmanager
from numbers import Real
from typing import Any

import numpy as np

from ..networks.network import Network
from ..solvers.chain import Mask


def require_network(net: Any) -> None:
    if not isinstance(net, Network):
        raise ValueError(
            f"expected a Network, not {type(net).__name__}: "
            "make one with Network(weights) or Network.from_networkx(graph)"
        )


def trap_mask(net: Network, trap: Any) -> Mask:
    """The traps as a mask over the nodes. A tuple is one label, as in a NetworkX grid."""
    require_network(net)
    several = isinstance(trap, list | set | range) or getattr(trap, "ndim", 0) == 1
    if isinstance(trap, frozenset) and trap not in net.labels:
        several = True
    mask = np.zeros(len(net), dtype=bool)
    for label in trap if several else [] if trap is None else [trap]:
        try:
            mask[net.index(label)] = True
        except ValueError as error:
            cure = ". Give several traps as a list" if isinstance(label, tuple) else ""
            raise ValueError(f"the trap is an {error}{cure}") from None
    if not mask.any():
        raise ValueError("no trap was given: name at least one node")
    if mask.all():
        raise ValueError("every node is a trap: leave at least one node to start from")
    return mask


def whole_number(name: str, value: Any, least: int, most: float) -> int:
    number: Any = value
    if isinstance(value, bool) or not isinstance(value, Real) or not number >= least or number % 1:
        raise ValueError(f"{name} must be a whole number, {least} or more, not {value!r}")
    if number > most:
        raise ValueError(f"{name} = {value:,} is past the limit of {int(most):,}: ask for fewer")
    return int(number)


@contextmanager
def within_float_range() -> Iterator[None]:
    """Report an overflow as a `ValueError`, like every other refusal."""
    try:
        yield
    except OverflowError as error:
        raise ValueError(str(error)) from None
