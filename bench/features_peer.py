"""The 32 features of each mission with Polars or pandas: features_peer.py polars|pandas FOLDER OUT.csv

The peers have the easier task. They trust the step numbers, which is right only
for logs without faults, and they check and repair nothing.
"""

import csv
import sys
from collections.abc import Iterable, Iterator
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

COLUMNS = ["time_s", "Ecell_V", "I_mA", "QCharge_mA_h", "QDischarge_mA_h", "Temperature__C", "Ns"]
PHASES = {4: "takeoff", 5: "cruise", 6: "landing"}
FLIGHT_MA = -2000

# The sums and extremes of one run of a step number.
Step = dict[str, float]


def polars_steps(paths: list[Path]) -> list[list[Step]]:
    import polars as pl

    volts, out = pl.col("Ecell_V"), pl.col("QDischarge_mA_h") / 1000
    seconds = pl.col("seconds")
    types = {name: pl.Float64 for name in COLUMNS[:-1]}
    queries = [
        pl.scan_csv(path, schema_overrides=types)
        .select(COLUMNS)
        .with_columns(seconds=pl.col("time_s").diff().fill_null(0), run=pl.col("Ns").rle_id().set_sorted())
        .with_columns(v1=volts * seconds, v2=volts * volts * seconds, q=out)
        .with_columns(q1=out * seconds, q2=out * out * seconds)
        .group_by("run", maintain_order=True)
        .agg(
            pl.col("seconds", "v1", "v2", "q1", "q2").sum(),
            number=pl.col("Ns").first(),
            current=pl.col("I_mA").last(),
            charged=pl.col("QCharge_mA_h").last(),
            v_max=volts.max(),
            v_min=volts.min(),
            q_max=pl.col("q").max(),
            t_max=pl.col("Temperature__C").max(),
        )
        for path in paths
    ]
    return [frame.to_dicts() for frame in pl.collect_all(queries)]


def pandas_file(path: Path) -> list[Step]:
    import pandas as pd

    log = pd.read_csv(path, usecols=COLUMNS)
    seconds, volts, out = log.time_s.diff().fillna(0), log.Ecell_V, log.QDischarge_mA_h / 1000
    log = log.assign(seconds=seconds, v1=volts * seconds, v2=volts * volts * seconds)
    log = log.assign(q=out, q1=out * seconds, q2=out * out * seconds)
    sums = {name: (name, "sum") for name in ("seconds", "v1", "v2", "q1", "q2")}
    steps = log.groupby(log.Ns.diff().ne(0).cumsum(), sort=False).agg(
        **sums,
        number=("Ns", "first"),
        current=("I_mA", "last"),
        charged=("QCharge_mA_h", "last"),
        v_max=("Ecell_V", "max"),
        v_min=("Ecell_V", "min"),
        q_max=("q", "max"),
        t_max=("Temperature__C", "max"),
    )
    return list(steps.to_dict("records"))


def pandas_steps(paths: list[Path]) -> list[list[Step]]:
    with ProcessPoolExecutor() as pool:
        return list(pool.map(pandas_file, paths))


def phase_features(step: Step) -> dict[str, float]:
    seconds = step["seconds"]
    volts, out = step["v1"] / seconds, step["q1"] / seconds
    return {
        "duration_s": seconds,
        "voltage_max_v": step["v_max"],
        "voltage_min_v": step["v_min"],
        "voltage_mean_v": volts,
        "voltage_variance_v2": step["v2"] / seconds - volts**2,
        "discharged_max_ah": step["q_max"],
        "discharged_mean_ah": out,
        "discharged_variance_ah2": step["q2"] / seconds - out**2,
        "temperature_max_c": step["t_max"],
    }


def missions(steps: Iterable[Step]) -> Iterator[dict[str, float]]:
    row: dict[str, float] = {"cycle": 0}
    for step in steps:
        number = int(step["number"])
        if number == 0:
            row["cc_duration_s"] = step["seconds"]
        elif number == 1:
            row |= {"cv_duration_s": step["seconds"], "charged_ah": step["charged"] / 1000}
        elif number == 3 and step["current"] == 0:
            row["rest_duration_s"] = step["seconds"]
        elif number == 8:
            row["last_capacity_ah"] = step["q_max"]
        elif number in PHASES and step["current"] < FLIGHT_MA:
            row |= {f"{PHASES[number]}_{name}": value for name, value in phase_features(step).items()}
            if PHASES[number] == "landing":
                row["cycle"] += 1
                yield dict(row)


def main() -> None:
    peer, folder, output = sys.argv[1:]
    paths = sorted(Path(folder).glob("*.csv"))
    logs = {"polars": polars_steps, "pandas": pandas_steps}[peer](paths)
    cells = zip(paths, logs, strict=True)
    rows = [{"cell": path.stem, **row} for path, steps in cells for row in missions(steps)]
    with open(output, "w", newline="") as file:
        writer = csv.DictWriter(file, list(rows[0]))
        writer.writeheader()
        writer.writerows(rows)


if __name__ == "__main__":
    main()
