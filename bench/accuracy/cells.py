"""A feature table and its folds, as the arrays that the peers learn from. No input looks ahead."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd

END_OF_LIFE = 0.85
NOT_FEATURES = ["cell", "cycle", "capacity_ah", "charge_ah", "discharge_ah"]
FADE_WINDOWS, FEATURE_WINDOWS = (2, 4, 10, 25, 60, 150, 400), (15, 60)  # in rows
TRAINING_ROWS = 60  # of each cell


@dataclass(frozen=True)
class Cell:
    """One cell up to its end of life, or of its record. Each array has a row for each of its cycles."""

    name: str
    life: float
    failed: bool
    cycles: np.ndarray
    readings: np.ndarray  # age, health and the features, as measured
    fade: np.ndarray  # trends of age and capacity
    features: np.ndarray  # trends of the features

    @property
    def left(self) -> np.ndarray:
        return self.life - self.cycles

    @property
    def sample(self) -> np.ndarray:
        """Rows spread evenly over the life, so that no cell counts for more by lasting longer."""
        return np.linspace(0, len(self.cycles) - 1, TRAINING_ROWS).round().astype(int)


@dataclass(frozen=True)
class Fold:
    name: str
    train: list[Cell]
    test: list[Cell]


def line(cycles: pd.Series, values: pd.Series, window: int) -> tuple[pd.Series, pd.Series]:
    """Return the present level and the slope of a least-squares line through the last rows."""
    x, y = cycles.rolling(window, min_periods=1), values.rolling(window, min_periods=1)
    slope = (x.cov(values) / x.var()).fillna(0)
    return y.mean() + slope * (cycles - x.mean()), slope


def despiked(cycles: pd.Series, values: pd.Series) -> pd.Series:
    """Fill the gaps, and take a running median where the readings are close together."""
    values = values.replace([np.inf, -np.inf], np.nan).ffill()
    return values.rolling(3, min_periods=1).median().where(cycles.diff(2) <= 8, values)


def fade_trends(cycles: pd.Series, capacity: pd.Series) -> tuple[pd.Series, list[pd.Series]]:
    """Return the health, and its level, its rate of fade and the life that those imply."""
    when_new = capacity.where((cycles <= 20) | (cycles == cycles.iloc[0])).cummax().ffill()
    health = capacity / when_new
    trends = [when_new, health, np.log((health - END_OF_LIFE).clip(lower=0) + 0.005)]
    average_rate = (1 - health) / (cycles + 1)
    for level, slope in [(health, -average_rate), *(line(cycles, health, n) for n in FADE_WINDOWS)]:
        rate = (-slope).clip(lower=0) + 1e-5
        trends += [level, np.log(rate), np.log((level - END_OF_LIFE).clip(lower=0) / rate + 20)]
    return health, trends


def feature_trends(cycles: pd.Series, values: pd.Series) -> list[pd.Series]:
    """Return a feature's value when new, its level, and its change and slope over each window."""
    when_new = values.iloc[:20].expanding().mean().reindex(values.index).ffill()
    lines = [line(cycles, values, n) for n in FEATURE_WINDOWS]
    return [when_new, lines[0][0], *(level - when_new for level, _ in lines), *(slope for _, slope in lines)]


def make_cell(name: str, rows: pd.DataFrame, life: float, failed: bool) -> Cell:
    rows = rows[rows["cycle"] <= life].reset_index(drop=True)
    cycles = rows["cycle"].astype(float)
    columns = [despiked(cycles, rows[column]) for column in rows.columns.difference(NOT_FEATURES)]
    readings, fade = [cycles, *columns], [cycles, np.log(cycles + 20)]
    if rows["capacity_ah"].notna().any():
        capacity = despiked(cycles, rows["capacity_ah"])
        health, trends = fade_trends(cycles, capacity)
        readings, fade = [*readings, capacity, health], fade + trends
    features = [trend for column in columns for trend in feature_trends(cycles, column)]
    arrays = (np.array(group, dtype=float).reshape(-1, len(rows)).T for group in (readings, fade, features))
    return Cell(name, life, failed, cycles.to_numpy(), *arrays)


def read_folds(table: Path, folds: Path) -> list[Fold]:
    """Read the output of `voltplan features`, and that of `--write-folds` with voltplan's labels."""
    records = pd.read_csv(table, dtype={"cell": str}).groupby("cell")
    roles = pd.read_csv(folds, dtype={"cell": str, "fold": str})
    cells = {
        row.cell: make_cell(row.cell, records.get_group(row.cell), row.life, row.failed)
        for row in roles.drop_duplicates("cell").itertuples()
    }
    return [
        Fold(
            name,
            *([cells[cell] for cell in rows["cell"][rows["role"] == role]] for role in ("train", "test")),
        )
        for name, rows in roles.groupby("fold")
    ]
