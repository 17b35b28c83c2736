"""Write the Parquet files of this folder with pandas, pyarrow, Polars and DuckDB.

Run it here. The values are made up, and the Go tests state them again.
"""

import datetime as dt
from decimal import Decimal
from zoneinfo import ZoneInfo

import duckdb
import pandas as pd
import polars as pl
import pyarrow as pa
import pyarrow.parquet as pq

ZONE = "Europe/Amsterdam"


def types() -> pa.Table:
    """A column of each type: two values, with nulls between them."""
    winter, summer = dt.datetime(2025, 1, 2, 3, 4, 5, 6000), dt.datetime(2025, 7, 1)
    zoned = [t.replace(tzinfo=ZoneInfo(ZONE)) for t in (winter, summer)]
    spans = [dt.timedelta(hours=26, minutes=30, seconds=0.5), dt.timedelta(seconds=90)]
    columns = {
        "count": (pa.int64(), [9007199254740993, -3]),
        "small": (pa.uint8(), [255, 0]),
        "single": (pa.float32(), [0.1, 1234.5]),
        "double": (pa.float64(), [1.234, 1e6]),
        "price": (pa.decimal128(9, 3), [Decimal("1.234"), Decimal("-0.07")]),
        "flag": (pa.bool_(), [True, False]),
        "day": (pa.date32(), [winter.date(), summer.date()]),
        "naive": (pa.timestamp("us"), [winter, summer]),
        "zoned": (pa.timestamp("us", ZONE), zoned),
        "span": (pa.duration("us"), spans),
        "span_min": (pa.duration("ms"), spans),
        "clock": (pa.time64("us"), [dt.time(7, 5), dt.time(23, 59, 59, 250000)]),
        "site": (pa.dictionary(pa.int32(), pa.string()), ["Zürich", "Oslo"]),
    }
    arrays = {k: pa.array([a, None, b], of) for k, (of, (a, b)) in columns.items()}
    return pa.table({"row": [0, 1, 2], **arrays, "nothing": pa.nulls(3)})


def log() -> pd.DataFrame:
    """Three cycles of an hour each way at 2 A, over the night that the clocks go back."""
    minutes = pd.RangeIndex(360)
    charging, share = minutes // 60 % 2 == 0, minutes % 60 / 64
    elapsed = pd.to_timedelta(minutes, unit="min")
    return pd.DataFrame(
        {
            "time": elapsed,
            "date": pd.Timestamp("2025-10-26 00:00", tz=ZONE) + elapsed,
            "voltage": (3 + share.where(charging, 1 - share)).astype("float32"),
            "current": (4 * charging - 2).astype("int8"),
            "cycle": minutes // 120 + 1,
            "cell": pd.Categorical(["A"] * len(minutes)),
        }
    )


def write(name: str, table: pa.Table) -> None:
    frame = table.to_pandas(types_mapper={pa.int64(): pd.Int64Dtype()}.get)
    frame.to_parquet(f"{name}-pandas.parquet", row_group_size=len(frame) // 2 + 1)
    pl.DataFrame(table).write_parquet(f"{name}-polars.parquet")
    duckdb.from_arrow(table).write_parquet(f"{name}-duckdb.parquet")


if __name__ == "__main__":
    write("types", types())
    write("log", pa.Table.from_pandas(log()))
    narrow = types().set_column(5, "price", types()["price"].cast(pa.decimal32(9, 3)))
    pq.write_table(narrow, "types-pyarrow.parquet")
