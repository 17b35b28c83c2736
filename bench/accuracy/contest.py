"""The five data sets, on each of which voltplan writes the folds and scores everyone's forecasts."""

import csv
import functools
import json
import multiprocessing
import subprocess
import tempfile
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from pathlib import Path

import pandas as pd

from accuracy.cells import read_folds
from accuracy.peers import PEERS
from accuracy.tuning import forecast
from harness import DATA, Row, build, has_data


@dataclass(frozen=True)
class DataSet:
    name: str
    path: str
    per_day: int
    flags: tuple[str, ...] = ()
    folds: str = "5"


DATA_SETS = [
    DataSet("eVTOL", "evtol/capacity_tests.csv", 10, ("--exclude", "VAH09"), str(DATA / "evtol/folds.csv")),
    DataSet("TJU NCA", "cells/tju-nca", 1),
    DataSet("XJTU", "cells/xjtu", 1),
    DataSet("MIT LFP", "cells/mit-lfp", 10),
    DataSet("Turbofan", "turbofan/train_FD001.txt", 1, ("--run-to-failure",)),
]


def run(voltplan: Path, folder: Path, *args: str | Path) -> str:
    done = subprocess.run([voltplan, *args], cwd=folder, capture_output=True, text=True)
    if done.returncode != 0:
        raise RuntimeError(done.stderr)
    return done.stdout


def write_forecasts(voltplan: Path, folder: Path, data: DataSet, seed: int) -> None:
    """Leave the folds in folds.csv, and each peer's forecasts in a file of its name."""
    run(voltplan, folder, "features", DATA / data.path, "-o", "cells.csv")
    split = "--folds", data.folds, "--seed", str(seed), "--write-folds", "folds.csv"
    run(voltplan, folder, "evaluate", DATA / data.path, *data.flags, *split, "--models", "age")
    folds = read_folds(folder / "cells.csv", folder / "folds.csv")
    with ProcessPoolExecutor(mp_context=multiprocessing.get_context("spawn")) as pool:
        tables = {peer: pool.map(functools.partial(forecast, peer), folds) for peer in PEERS}
        for peer, parts in tables.items():
            pd.concat(parts).to_csv(folder / f"{peer}.csv", index=False, float_format="%.3f")


def score(voltplan: Path, folder: Path, data: DataSet, seed: int) -> dict[str, dict[str, float]]:
    """Return the CRPS, coverage and regret of auto and of each peer, with all planned as `risk` is."""
    fleet = "--per-day", str(data.per_day), "--seed", str(seed), "--policies", "risk"
    outside = [f"--forecasts={peer}.csv" for peer in PEERS]
    args = DATA / data.path, *data.flags, "--folds", "folds.csv", *fleet, *outside, "-o", "out", "--json"
    policies = json.loads(run(voltplan, folder, "compare", *args))["policies"]
    regrets = {policy["policy"]: policy["regret"] for policy in policies}
    with (folder / "out" / "models.csv").open() as file:
        return {
            row["model"].removesuffix(".csv"): {
                "crps": float(row["crps"]),
                "coverage": float(row["coverage90"]),
                "regret": regrets["risk" if row["model"] == "auto" else row["model"]],
            }
            for row in csv.DictReader(file)
            if row["model"] != "age"
        }


def rows() -> Iterator[Row]:
    if not has_data("accuracy", *(data.path for data in DATA_SETS)):
        return
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        voltplan = build("./cmd/voltplan", folder)
        for data in DATA_SETS:
            write_forecasts(voltplan, folder, data, 1)
            scores = score(voltplan, folder, data, 1)
            ours = scores.pop("auto")
            for peer, theirs in scores.items():
                crps = [f"{s['crps']:.1f} ({s['coverage']:.0%})" for s in (ours, theirs)]
                yield Row(f"{data.name}: CRPS (90% coverage)", crps[0], peer, crps[1], theirs["crps"] / ours["crps"], 1)
            for peer, theirs in scores.items():
                regret = [f"{s['regret']:.1%}" for s in (ours, theirs)]
                yield Row(f"{data.name}: regret", regret[0], peer, regret[1], theirs["regret"] / ours["regret"], 1)
