"""Write one table in the Parquet encodings and codecs that Arrow 17 lacks or fails on."""

import datetime
import decimal

import duckdb
import polars
import pyarrow as pa
import pyarrow.parquet as pq

rows = range(300)
table = pa.table(
    {
        "name": [f"pack-{i * 7919 % 1000:03d}" for i in rows],
        "count": pa.array([None if i % 7 == 3 else (i * i * 31) % 9973 - 5000 for i in rows], pa.int32()),
        "large": [(i % 5 - 2) * 10**15 + i for i in rows],
        "share": [None if i % 5 == 0 else i / 8 for i in rows],
        "price": pa.array([decimal.Decimal(i - 150) / 100 for i in rows], pa.decimal128(9, 2)),
        "day": [datetime.date(2025, 1, 1) + datetime.timedelta(days=i) for i in rows],
    }
)
pq.write_table(table, "plain.parquet")
small = {"use_dictionary": False, "row_group_size": 170, "data_page_size": 300, "write_batch_size": 40}
pq.write_table(table, "split.parquet", use_byte_stream_split=table.column_names[1:], **small)
steps = {"name": "DELTA_BYTE_ARRAY", "count": "DELTA_BINARY_PACKED", "large": "DELTA_BINARY_PACKED"}
pq.write_table(table, "delta.parquet", column_encoding=steps, data_page_version="2.0", compression="none", **small)
polars.DataFrame(table).write_parquet("polars-lz4.parquet", compression="lz4")
duckdb.from_arrow(table).query("t", "copy t to 'duckdb-v2.parquet' (parquet_version v2)")
grouped = polars.DataFrame({"site": ["A", "B", "C"], "day": [[1, 2], [], [3]], "charge": [[0.5, None], [], [2.5]]})
grouped.write_parquet("lists.parquet")
