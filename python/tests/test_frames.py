import pickle

import pandas as pd
import polars as pl
import pyarrow as pa
import pyarrow.parquet as pq
import pytest

import voltplan

READERS = {
    "pandas": pd.read_parquet,
    "pandas, shuffled": lambda path: pd.read_parquet(path).sample(frac=1, random_state=1),
    "pandas, indexed": lambda path: pd.read_parquet(path).set_index(["cell", "cycle"]),
    "pandas, indexed by a column": lambda path: pd.read_parquet(path).set_index("cell", drop=False),
    "pandas, categorical": lambda path: pd.read_parquet(path).astype({"cell": "category"}),
    "polars": pl.read_parquet,
    "polars, lazy": pl.scan_parquet,
    "arrow": pq.read_table,
    "arrow, stream": lambda path: pq.read_table(path).to_reader(),
    "several": lambda path: [part for _, part in pd.read_parquet(path).groupby("cell")],
}


@pytest.mark.parametrize("read", READERS.values(), ids=READERS)
def test_a_frame_reads_as_its_file(read):
    found = voltplan.features(read("cells.parquet")).to_arrow()
    assert found.sort_by("cell").equals(pq.read_table("cells.parquet"))


def test_a_mapping_is_a_folder(demo):
    logs = {path.name.partition(".")[0]: path for path in sorted((demo / "logs").iterdir())[:2]}
    frames = {
        name: pd.read_csv(p) if ".csv" in p.suffixes else pd.read_parquet(p) for name, p in logs.items()
    }
    found = voltplan.features(frames)
    assert list(found.to_pandas("cells").cell) == list(logs)
    pd.testing.assert_frame_equal(found.to_pandas(), voltplan.features(*logs.values()).to_pandas())


def test_frames_for_flags():
    terms = {"hubs": ["HBN", "HBS"], "date": "2026-03-18", "power": 560, "spares": 4}
    flights, airports = "network/flights.csv", "network/airports.csv"
    by_frames = voltplan.swap_day(flights=pd.read_csv(flights), airports=pl.read_csv(airports), **terms)
    by_files = voltplan.swap_day(flights=flights, airports=airports, **terms)
    assert by_frames.tables
    assert all(by_frames.to_arrow(name).equals(by_files.to_arrow(name)) for name in by_files.tables)


@pytest.mark.parametrize(
    ("table", "message"),
    [
        (pd.DataFrame({"capacity": [3.0, "lost"]}), "inputs: .*column capacity"),
        (pd.DataFrame({"date": pd.period_range("2026-01", periods=2, freq="M")}), "date holds periods"),
        ({"../up": pa.table({"cycle": [1]})}, "a table's name"),
        (pd.DataFrame({"cell": "A", "cycle": ["1", "x"], "capacity": 3.0}), r"^inputs\b.*cycle"),
    ],
)
def test_a_bad_frame_is_refused_by_name(table, message):
    with pytest.raises(voltplan.InputError, match=message):
        voltplan.features(table)


def test_a_frame_goes_by_its_name_everywhere(tmp_path):
    cells = pd.read_parquet("cells.parquet").assign(rul=lambda t: 5000 - t.cycle)
    result = voltplan.inspect({"mine": cells}, output=tmp_path)
    assert result["files"][0]["file"] == result.notices[0].subject == "inputs['mine']"
    assert set(result.to_pandas("columns").file) == {"inputs['mine']"}
    saved = [path.read_text("utf-8") for path in tmp_path.iterdir()]
    assert not any("mine.parquet" in text for text in [str(result.json), result.text, *saved])


def test_a_frame_is_not_sharded(tmp_path):
    with pytest.raises(voltplan.InputError, match="save the frame"):
        voltplan.features(pd.read_parquet("cells.parquet"), shard="1/2", shard_dir=tmp_path)


def test_tables_come_back_typed_and_as_saved(tmp_path):
    result = voltplan.predict("fleet", model="fleet.model", output=tmp_path)
    result = pickle.loads(pickle.dumps(result))
    saved = pd.read_csv(tmp_path / f"{result.tables[0]}.csv")
    numbers = saved.select_dtypes("number").columns
    assert len(numbers) > 3
    pd.testing.assert_frame_equal(result.to_pandas()[numbers], saved[numbers], check_dtype=False)
    assert result.to_polars().shape == saved.shape
    assert result.html == (tmp_path / "report.html").read_text("utf-8")
    with pytest.raises(KeyError, match=result.tables[0]):
        result.to_arrow("nothing")


@pytest.mark.parametrize("make", [pd.DataFrame, pl.DataFrame, pa.table])
def test_an_outside_forecast_goes_by_its_name(make):
    rows = voltplan.predict("fleet", model="fleet.model")["assets"]
    columns = {"cell": [row["asset"] for row in rows], "cycle": [row["cycles"] for row in rows]}
    columns |= {name: [left] * len(rows) for name, left in {"p05": 90, "p50": 100, "p95": 110}.items()}
    result = voltplan.predict("fleet", model="fleet.model", forecasts={"mine": make(columns)})
    assert result["risk_from"] == "the forecasts in forecasts['mine']"
    assert max(row["rul_p50"] for row in result["assets"]) == pytest.approx(100, abs=1)
