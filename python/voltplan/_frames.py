"""Data frames reach the command as Parquet files."""

import sys
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from ._errors import InputError


def is_a(value: object, library: str, name: str) -> bool:
    """Whether a value is of a library's class, without importing a library that is not in use."""
    return library in sys.modules and isinstance(value, getattr(sys.modules[library], name))


def is_frame(value: object) -> bool:
    if is_a(value, "pandas", "DataFrame") or is_a(value, "polars", "LazyFrame"):
        return True
    kind = type(value)  # a series streams too, and has no columns
    return hasattr(kind, "__arrow_c_stream__") and (hasattr(kind, "columns") or hasattr(kind, "schema"))


class Staging:
    """A folder for the frames of one call."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.names: dict[str, str] = {}

    def add(self, value: object, name: str) -> str:
        """Writes a frame as a file, or a mapping of frames as a folder, and returns the path."""
        self.folder.mkdir(exist_ok=True)
        if not isinstance(value, Mapping):
            return self.write(value, self.folder, name, name)
        folder = self.folder / name
        folder.mkdir()
        self.names[str(folder)] = name
        for key, frame in value.items():
            self.write(frame, folder, str(key), f"{name}[{key!r}]")
        return str(folder)

    def write(self, frame: object, folder: Path, stem: str, name: str) -> str:
        path = folder / f"{stem}.parquet"
        if not is_frame(frame):
            raise TypeError(f"{name} is a {type(frame).__name__}, not a data frame")
        if not stem or stem[0] in "._~" or set(stem) & set('/\\:*?"<>|') or path.exists():
            raise InputError(f"{name}: a table's name must be one that a file of its own could have")
        write_parquet(frame, path, name)
        self.names[str(path)] = name
        return str(path)

    def named(self, text: str) -> str:
        """Calls the frames in a message by their arguments' names."""
        for path in sorted(self.names, key=len, reverse=True):
            text = text.replace(path, self.names[path])
        return text


def write_parquet(frame: Any, path: Path, name: str) -> None:  # noqa: ANN401
    if is_a(frame, "polars", "DataFrame") or is_a(frame, "polars", "LazyFrame"):
        frame.lazy().collect().write_parquet(path, compression="uncompressed", statistics=False)
        return
    import pyarrow as pa  # here, since it is slow to load and paths do not need it
    import pyarrow.parquet as pq

    try:
        table = from_pandas(frame) if is_a(frame, "pandas", "DataFrame") else pa.table(frame)
        for field in table.schema:
            if getattr(field.type, "extension_name", "") == "pandas.period":  # stored as a bare count
                raise ValueError(f"column {field.name} holds periods: make them dates with to_timestamp()")
        pq.write_table(table, path, compression="none", use_dictionary=False, write_statistics=False)
    except (pa.ArrowException, ValueError) as error:
        raise InputError(f"{name}: {'; '.join(map(str, error.args))}") from error


def from_pandas(frame: Any) -> Any:  # noqa: ANN401
    """Makes columns of the index, but not of row numbers, which would be read as a feature."""
    import pyarrow as pa

    def is_data(level: int, name: object) -> bool:
        values = frame.index.get_level_values(level)
        if name is None:
            return bool(values.dtype.kind not in "iu")
        return name not in frame.columns or list(values) != list(frame[name])

    levels = [level for level, name in enumerate(frame.index.names) if is_data(level, name)]
    return pa.Table.from_pandas(frame.reset_index(levels) if levels else frame, preserve_index=False)
