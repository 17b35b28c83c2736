"""Data frames reach the command as files in a temporary folder."""

import json
import sys
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from ._errors import InputError


def is_a(value: object, library: str, name: str) -> bool:
    """Whether a value is of a library's class, without importing a library that is not in use."""
    return library in sys.modules and isinstance(value, getattr(sys.modules[library], name))


def is_polars(value: object) -> bool:
    return is_a(value, "polars", "DataFrame") or is_a(value, "polars", "LazyFrame")


def is_frame(value: object) -> bool:
    if is_a(value, "pandas", "DataFrame") or is_polars(value):
        return True
    kind = type(value)  # a series streams too, and has no columns
    return hasattr(kind, "__arrow_c_stream__") and (hasattr(kind, "columns") or hasattr(kind, "schema"))


class Staging:
    """A folder for the frames of one call."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.streams = 0
        self.names: dict[str, str] = {}

    def add(self, value: object, name: str) -> str:
        """Writes a frame as a file, or a mapping of frames as a folder, and returns the path."""
        frames = self.folder / "frames"
        frames.mkdir(exist_ok=True)
        if not isinstance(value, Mapping):
            return self.write(value, frames, name, name)
        folder = frames / name
        folder.mkdir()
        self.names[str(folder)] = name
        for key, frame in value.items():
            self.write(frame, folder, str(key), f"{name}[{key!r}]")
        return str(folder)

    def add_named(self, value: object, name: str) -> list[str]:
        """Hands over a frame, or each of a mapping, under a name that is no path, and returns the names."""
        import pyarrow as pa

        if isinstance(value, Mapping):
            return [named for key in value for named in self.add_named(value[key], f"{name}[{key!r}]")]
        if not is_frame(value):
            raise TypeError(f"{name} is a {type(value).__name__}, not a data frame")
        table = to_arrow(value, name).replace_schema_metadata({"name": name})
        self.streams += 1
        with pa.ipc.new_stream(str(self.folder / f"{self.streams}.arrows"), table.schema) as stream:
            stream.write_table(table)
        return [name]

    def write(self, frame: object, folder: Path, stem: str, name: str) -> str:
        path = folder / f"{stem}.parquet"
        if not is_frame(frame):
            raise TypeError(f"{name} is a {type(frame).__name__}, not a data frame")
        if not stem or stem[0] in "._~" or set(stem) & set('/\\:*?"<>|') or path.exists():
            raise InputError(f"{name}: a table's name must be one that a file of its own could have")
        write_parquet(frame, path, name)
        self.names[str(path)] = name
        return str(path)

    def finish(self) -> None:
        """Tells the command to call the frames by their arguments' names."""
        if self.names:
            (self.folder / "names.json").write_text(json.dumps(self.names), encoding="utf-8")


def write_parquet(frame: Any, path: Path, name: str) -> None:  # noqa: ANN401
    if is_polars(frame):
        frame.lazy().collect().write_parquet(path, compression="uncompressed", statistics=False)
        return
    import pyarrow.parquet as pq  # here, since it is slow to load and paths do not need it

    table = to_arrow(frame, name)
    pq.write_table(table, path, compression="none", use_dictionary=False, write_statistics=False)


def to_arrow(frame: Any, name: str) -> Any:  # noqa: ANN401
    import pyarrow as pa

    if is_polars(frame):
        return frame.lazy().collect().to_arrow()
    try:
        table = from_pandas(frame) if is_a(frame, "pandas", "DataFrame") else pa.table(frame)
    except (pa.ArrowException, ValueError) as error:
        raise InputError(f"{name}: {'; '.join(map(str, error.args))}") from error
    for field in table.schema:
        if getattr(field.type, "extension_name", "") == "pandas.period":  # stored as a bare count
            raise InputError(
                f"{name}: column {field.name} holds periods: make them dates with to_timestamp()"
            )
    return table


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
