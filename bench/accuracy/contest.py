"""The five data sets, on each of which voltplan writes the folds and scores everyone's forecasts."""

import functools
import multiprocessing
import subprocess
import tempfile
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from pathlib import Path

import pandas as pd

from accuracy.calibration import CALIBRATIONS, Forecasts
from accuracy.cells import read_folds
from accuracy.peers import PEERS
from accuracy.tuning import forecast
from harness import DATA, Row, build, has_data

SEED = 1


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


def forecast_folds(voltplan: Path, folder: Path, data: DataSet, seed: int) -> dict[str, list[Forecasts]]:
    """Leave the folds in folds.csv, and return each peer's forecasts for each."""
    run(voltplan, folder, "features", DATA / data.path, "-o", "cells.csv")
    split = "--folds", data.folds, "--seed", str(seed), "--write-folds", "folds.csv"
    run(voltplan, folder, "evaluate", DATA / data.path, *data.flags, *split, "--models", "age")
    folds = read_folds(folder / "cells.csv", folder / "folds.csv")
    with ProcessPoolExecutor(mp_context=multiprocessing.get_context("spawn")) as pool:
        started = {peer: pool.map(functools.partial(forecast, peer), folds) for peer in PEERS}
        return {peer: list(forecasts) for peer, forecasts in started.items()}


def score(
    voltplan: Path, folder: Path, data: DataSet, seed: int, peers: dict[str, list[Forecasts]]
) -> pd.DataFrame:
    """Return the scores of auto, and of each peer under each calibration. All are planned as `risk` is."""
    files = {f"{peer}-{name}.csv": (peer, name) for peer in peers for name in CALIBRATIONS}
    for file, (peer, name) in files.items():
        pd.concat(fold.table(name) for fold in peers[peer]).to_csv(
            folder / file, index=False, float_format="%.3f"
        )
    fleet = "--per-day", str(data.per_day), "--seed", str(seed), "--policies", "risk"
    outside = [f"--forecasts={file}" for file in files]
    run(
        voltplan,
        folder,
        "compare",
        DATA / data.path,
        *data.flags,
        "--folds=folds.csv",
        *fleet,
        *outside,
        "-o=out",
    )
    models, policies = (pd.read_csv(folder / "out" / name) for name in ("models.csv", "policies.csv"))
    regrets = policies.set_index("policy")["regret"].rename({"risk": "auto"})
    scores = models.set_index("model")[["crps", "coverage90"]].drop("age").join(regrets)
    return scores.assign(entrant=scores.index.str.partition("-").get_level_values(0))


def rows() -> Iterator[Row]:
    if not has_data("accuracy", *(data.path for data in DATA_SETS)):
        return
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        voltplan = build("./cmd/voltplan", folder)
        for data in DATA_SETS:
            scores = score(voltplan, folder, data, SEED, forecast_folds(voltplan, folder, data, SEED))
            yield from best_of_each(data, scores)


def best_of_each(data: DataSet, scores: pd.DataFrame) -> Iterator[Row]:
    """Set auto beside each peer's best calibration on the test cells, which flatters the peers."""
    for measure, title, form in (
        ("crps", "CRPS (90% coverage)", "{crps:.1f} ({coverage90:.0%})"),
        ("regret", "regret", "{regret:.1%}"),
    ):
        best = scores.sort_values(measure).drop_duplicates("entrant").set_index("entrant")
        ours = best.loc["auto"]
        for peer in PEERS:
            theirs = best.loc[peer]
            ratio = float(theirs[measure] / ours[measure])
            yield Row(f"{data.name}: {title}", form.format(**ours), peer, form.format(**theirs), ratio, 1)
