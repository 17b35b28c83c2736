"""A job's result."""

from __future__ import annotations

import html
import io
import json
from pathlib import Path
from typing import TYPE_CHECKING, Any, cast

from ._errors import InputError, Notice
from ._types import File

if TYPE_CHECKING:
    import pandas
    import polars
    import pyarrow


class Result:
    """What a job found. It holds all in memory, and can be pickled.

    Attributes:
        json: What the command prints under --json. `result[key]` looks in it.
        text: What it prints otherwise.
        html: The report as a page, or None for a job that has none.
        notices: The warnings that the job gave.
        output: Where it wrote its files, if asked to. The result then stands for that path.
    """

    def __init__(self, folder: Path, tables: list[str], output: File | None) -> None:
        def read(name: str) -> str | None:
            return (folder / name).read_text(encoding="utf-8") if (folder / name).exists() else None

        printed = read("result.json") or "{}"
        self.json: dict[str, Any] = json.loads(printed)
        self.text = read("result.txt") or printed
        self.html = read("report.html")
        self.notices: list[Notice] = []
        output = output or self.json.get("folder")
        self.output = Path(output).absolute() if output else None
        self._tables: dict[str, bytes | list[dict[str, Any]]] = {
            name: (folder / f"{name}.parquet").read_bytes() for name in tables
        }
        if self.html is None:  # with no report, the tables are the lists of objects
            for key, rows in self.json.items():
                listed = isinstance(rows, list) and all(isinstance(row, dict) for row in rows)
                if listed and key not in ("warnings", "notices"):
                    self._tables.setdefault(key, rows)

    @property
    def tables(self) -> list[str]:
        """The names of the tables, the main one first."""
        return list(self._tables)

    def to_arrow(self, table: str | None = None) -> pyarrow.Table:
        """One of `tables`, by default the first."""
        import pyarrow as pa
        import pyarrow.parquet as pq

        name = table or next(iter(self._tables), "")
        if name not in self._tables:
            raise KeyError(f"this result has no table {name!r}; it has {self.tables}")
        content = self._tables[name]
        if isinstance(content, bytes):
            return pq.ParquetFile(io.BytesIO(content)).read()
        return pa.Table.from_struct_array(pa.array(content)) if content else pa.table({})

    def to_pandas(self, table: str | None = None) -> pandas.DataFrame:
        """One of `tables`, by default the first."""
        return cast("pandas.DataFrame", self.to_arrow(table).to_pandas())

    def to_polars(self, table: str | None = None) -> polars.DataFrame:
        """One of `tables`, by default the first."""
        import polars

        return polars.DataFrame(self.to_arrow(table))

    def __getitem__(self, key: str) -> Any:  # noqa: ANN401
        return self.json[key]

    def __fspath__(self) -> str:
        if self.output is None:
            raise InputError("this result has no files to pass on: give `output` to the job that made it")
        return str(self.output)

    def __repr__(self) -> str:
        return self.text.rstrip()

    def _repr_html_(self) -> str | None:
        """The report in a frame, which keeps its styles and the notebook's apart."""
        if self.html is None:
            return None
        style = "width: 100%; height: 40em; border: 0; resize: vertical; background: white"
        page = html.escape(self.html)
        return f'<iframe title="voltplan report" sandbox="" style="{style}" srcdoc="{page}"></iframe>'
