"""Checks on the arguments that the walks share."""

from collections.abc import Iterator
from contextlib import contextmanager
from numbers import Real
from typing import Any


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
