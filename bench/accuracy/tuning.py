"""Tuning a peer inside one fold's training cells, as `auto` is."""

from collections.abc import Callable, Sequence

import numpy as np
import pandas as pd

from accuracy.calibration import LEVELS, Forecasts
from accuracy.cells import Cell, Fold
from accuracy.peers import PEERS, Model, Task, stacked

INNER_FOLDS = 5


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
        self.held_out = np.sort(np.concatenate([model(cell, cell.sample) for model, cell in held_out]))
        self.truths = np.log(stacked([cell for _, cell in held_out], lambda cell: cell.left) + self.offset)

    def error(self) -> float:
        """Return the held-out error of the median, in cycles."""
        return float(np.abs(np.exp(np.median(self.held_out, axis=1)) - np.exp(self.truths)).mean())

    def quantiles(self, cell: Cell) -> np.ndarray:
        """Return the mean of the models' quantiles at each row."""
        return np.sort(np.mean([model(cell, np.arange(len(cell.cycles))) for model in self.models], axis=0))


def forecast(peer: str, fold: Fold) -> Forecasts:
    """Forecast a fold's test cells with the peer's setting that did best on its training cells."""
    best = min(PEERS[peer], key=lambda fit: CrossFit(fit, fold.train, [0.5]).error())
    fitted, cells = CrossFit(best, fold.train, LEVELS), [cell for cell in fold.test if cell.failed]
    rows = pd.concat(
        pd.DataFrame({"fold": fold.name, "cell": c.name, "cycle": c.cycles.astype(int)}) for c in cells
    )
    quantiles = np.concatenate([fitted.quantiles(cell) for cell in cells])
    return Forecasts(rows.reset_index(drop=True), quantiles, fitted.held_out, fitted.truths, fitted.offset)
