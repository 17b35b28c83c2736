"""What the functions take."""

import os
from collections.abc import Callable, Iterable, Mapping
from typing import Any, Protocol, TypeAlias, TypeVar


class ArrowStream(Protocol):
    """A table of pandas, Polars, pyarrow, DuckDB or any library with Arrow's stream interface."""

    def __arrow_c_stream__(self, requested_schema: Any = None) -> object: ...  # noqa: ANN401


class Frame(Protocol):
    """A lazy frame of Polars, or one of pandas, whose stubs lack that interface."""

    @property
    def columns(self) -> object: ...


T = TypeVar("T")

File: TypeAlias = str | os.PathLike[str]
Table: TypeAlias = File | ArrowStream | Frame | Mapping[str, ArrowStream | Frame]
"""A file or a frame. A mapping is a folder with a file for each name."""
Many: TypeAlias = T | Iterable[T]
Pairs: TypeAlias = Mapping[str, object] | Many[str]
Progress: TypeAlias = bool | Callable[[str, int, int], object]
"""Whether to show progress, or a function that hears the stage, the steps done and their total."""
