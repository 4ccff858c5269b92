"""What the public functions take. Protocols stand for the types of libraries that load slowly."""

import os
from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import IO, Any, Protocol, TypeAlias

from numpy.typing import NDArray
from scipy import sparse


class FrameLike(Protocol):
    """A pandas DataFrame or Series."""

    def to_numpy(self) -> NDArray[Any]: ...


class GraphLike(Protocol):
    """A NetworkX or igraph graph."""

    def is_directed(self) -> bool: ...


class AxesLike(Protocol):
    """Matplotlib's axes."""

    def scatter(self, *arguments: Any, **settings: Any) -> Any: ...


Label: TypeAlias = Hashable
FileLike: TypeAlias = str | os.PathLike[str] | IO[str] | IO[bytes]
MatrixLike: TypeAlias = NDArray[Any] | sparse.sparray | sparse.spmatrix | Sequence[Sequence[float]]
ArcsLike: TypeAlias = Mapping[tuple[Label, Label], float] | Iterable[tuple[Any, ...]]
MaskLike: TypeAlias = Sequence[bool] | NDArray[Any] | FrameLike
TrapLike: TypeAlias = Label | Iterable[Label] | MaskLike
StartLike: TypeAlias = TrapLike | Mapping[Label, float] | Sequence[float]
PlacesLike: TypeAlias = Mapping[Label, Sequence[float]] | FrameLike | MatrixLike
