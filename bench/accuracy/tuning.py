"""Tuning and calibrating a peer inside one fold's training cells, as `auto` is."""

from collections.abc import Callable, Sequence

import numpy as np
import pandas as pd

from accuracy.cells import Cell, Fold
from accuracy.peers import PEERS, Model, Task, stacked

LEVELS = (0.01, 0.05, 0.1, 0.25, 0.5, 0.75, 0.9, 0.95, 0.99)
INNER_FOLDS = 5
STAGES = 3  # of life, each with its own calibration


class CrossFit:
    """One setting of a peer, fitted with each inner fold held out in turn."""

    def __init__(self, fit: Callable[[Task], Model], cells: list[Cell], levels: Sequence[float]) -> None:
        cells = sorted(cells, key=lambda cell: (cell.failed, cell.life))  # so that the folds are alike
        self.offset = 0.1 * float(np.mean([cell.life for cell in cells]))
        self.models = [
            fit(Task([c for i, c in enumerate(cells) if i % INNER_FOLDS != fold], levels, self.offset))
            for fold in range(INNER_FOLDS)
        ]
        held_out = [(self.models[i % INNER_FOLDS], cell) for i, cell in enumerate(cells) if cell.failed]
        self.quantiles = np.sort(np.concatenate([model(cell, cell.sample) for model, cell in held_out]))
        self.truths = np.log(stacked([cell for _, cell in held_out], lambda cell: cell.left) + self.offset)

    def error(self) -> float:
        """Return the held-out error of the median, in cycles."""
        return float(np.abs(np.exp(np.median(self.quantiles, axis=1)) - np.exp(self.truths)).mean())

    def corrections(self, medians: np.ndarray) -> np.ndarray:
        """Return the shift of each quantile that makes it true of the held-out cells at that stage of life.

        This is conformalised quantile regression. Without it, the peers' intervals are far too narrow.
        """
        held_out = np.median(self.quantiles, axis=1)
        stages = np.array_split(np.argsort(held_out), STAGES)
        centres = [held_out[rows].mean() for rows in stages]
        misses = self.truths[:, None] - self.quantiles
        shifts = [[np.quantile(misses[rows, i], level) for rows in stages] for i, level in enumerate(LEVELS)]
        return np.column_stack([np.interp(medians, centres, shift) for shift in shifts])

    def forecast(self, cell: Cell) -> pd.DataFrame:
        """Return the calibrated mean of the models' quantiles at each row, in the layout of `--forecasts`."""
        rows = np.arange(len(cell.cycles))
        quantiles = np.sort(np.mean([model(cell, rows) for model in self.models], axis=0))
        quantiles = np.sort(quantiles + self.corrections(np.median(quantiles, axis=1)))
        table = pd.DataFrame((np.exp(quantiles) - self.offset).clip(min=0), columns=[f"q{p}" for p in LEVELS])
        return table.assign(cell=cell.name, cycle=cell.cycles.astype(int))


def forecast(peer: str, fold: Fold) -> pd.DataFrame:
    """Forecast a fold's test cells with the peer's setting that did best on its training cells."""
    best = min(PEERS[peer], key=lambda fit: CrossFit(fit, fold.train, [0.5]).error())
    fitted = CrossFit(best, fold.train, LEVELS)
    return pd.concat(fitted.forecast(cell) for cell in fold.test if cell.failed).assign(fold=fold.name)
