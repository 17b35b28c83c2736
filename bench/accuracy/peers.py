"""What a data scientist would otherwise use. Each peer gives quantiles of log(life left + an offset)."""

import itertools
import warnings
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from operator import attrgetter

import lightgbm
import numpy as np
import pandas as pd
import torch
from lifelines import WeibullAFTFitter
from lifelines.exceptions import ConvergenceError

from accuracy.cells import Cell

# A model gives a row of quantiles for each of some rows of a cell.
Model = Callable[[Cell, np.ndarray], np.ndarray]


@dataclass(frozen=True)
class Task:
    """The cells to learn from, and the levels of the quantiles to give."""

    cells: list[Cell]
    levels: Sequence[float]
    offset: float

    @property
    def failed(self) -> list[Cell]:
        return [cell for cell in self.cells if cell.failed]

    @property
    def ended(self) -> np.ndarray:
        return stacked(self.cells, lambda cell: np.full(len(cell.cycles), cell.failed))

    def targets(self, cells: list[Cell]) -> np.ndarray:
        return np.log(stacked(cells, lambda cell: cell.left) + self.offset)


def stacked(cells: list[Cell], array: Callable[[Cell], np.ndarray]) -> np.ndarray:
    return np.concatenate([array(cell)[cell.sample] for cell in cells])


def standardiser(rows: np.ndarray) -> Callable[[np.ndarray], np.ndarray]:
    """Return the function that gives standard scores, within ±4, of the columns that vary."""
    varies = np.nanstd(rows, axis=0) > 1e-9 * np.abs(np.nanmean(rows, axis=0))
    mean, spread = np.nanmean(rows[:, varies], axis=0), np.nanstd(rows[:, varies], axis=0)
    return lambda x: np.nan_to_num((x[..., varies] - mean) / spread).clip(-4, 4)


def trends(cell: Cell) -> np.ndarray:
    return np.hstack([cell.fade, cell.features])


def fit_lightgbm(task: Task, leaves: int, leaf_rows: int, random_cuts: bool) -> Model:
    """One quantile regression for each level. It has no use for a censored cell."""
    settings = {
        "objective": "quantile",
        "learning_rate": 0.08,
        "num_leaves": leaves,
        "min_data_in_leaf": leaf_rows,
        "extra_trees": random_cuts,
        "feature_fraction": 0.4,
        "max_bin": 63,
        "num_threads": 1,
        "verbose": -1,
    }
    data = lightgbm.Dataset(stacked(task.failed, trends), task.targets(task.failed))
    boosters = [lightgbm.train({**settings, "alpha": level}, data, 200) for level in task.levels]
    return lambda cell, rows: np.column_stack(
        [b.predict(trends(cell)[rows], num_threads=1) for b in boosters]
    )


def fit_weibull(task: Task, components: int, penalty: float) -> Model:
    """An accelerated-failure-time model of the life left, censored cells included.

    It reads the trends of fade, and the first principal components of the features' trends.
    """
    fade, features = (standardiser(stacked(task.cells, attrgetter(name))) for name in ("fade", "features"))
    axes = np.linalg.svd(features(stacked(task.cells, attrgetter("features"))), full_matrices=False).Vh

    def inputs(cell: Cell) -> np.ndarray:
        leading = features(cell.features) @ axes[:components].T / max(len(axes), 1) ** 0.5
        return np.hstack([fade(cell.fade), 3 * leading])

    typical = task.targets(task.cells).mean()  # taken out, since lifelines also penalises the intercept
    table = pd.DataFrame(stacked(task.cells, inputs)).add_prefix("x")
    table = table.assign(left=np.exp(task.targets(task.cells) - typical), ended=task.ended)
    fitted = WeibullAFTFitter(penalizer=penalty)
    with warnings.catch_warnings(
        action="ignore"
    ):  # of the coefficients' standard errors, which we do not use
        try:
            fitted.fit(table, "left", "ended", ancillary=table[["x0"]])
        except ConvergenceError:  # its first minimiser may overshoot, and it then advises another
            fitted._scipy_fit_method, fitted._scipy_fit_options = "BFGS", {"gtol": 1e-3}
            fitted.fit(table, "left", "ended", ancillary=table[["x0"]])
    scale, shape = fitted.params_["lambda_"], fitted.params_["rho_"]
    gumbel = np.log(-np.log1p(-np.asarray(task.levels)))

    def model(cell: Cell, rows: np.ndarray) -> np.ndarray:
        x = pd.DataFrame(inputs(cell)[rows]).add_prefix("x").assign(Intercept=1.0)
        log_scale, log_shape = ((x[part.index] @ part).to_numpy()[:, None] for part in (scale, shape))
        return typical + log_scale + gumbel / np.exp(log_shape)

    return model


def fit_lstm(task: Task, reach: float, decay: float) -> Model:
    """An LSTM over twelve moments of the last part of a record, trained on the pinball loss.

    Each moment is the mean of the readings since the one before. A censored
    cell counts only against a quantile that lies before the end of its record.
    """
    moments, width, steps, batch = 12, 32, 500, 64
    scores = standardiser(stacked(task.cells, lambda cell: cell.readings))

    def sequences(cell: Cell, rows: np.ndarray) -> torch.Tensor:
        sums = np.vstack([np.zeros_like(scores(cell.readings[:1])), scores(cell.readings).cumsum(axis=0)])
        edges = np.ceil((rows[:, None] + 1) * np.linspace(1 - reach, 1, moments + 1)).astype(int)
        ends = edges[:, 1:]
        starts = np.minimum(edges[:, :-1], ends - 1)
        return torch.tensor((sums[ends] - sums[starts]) / (ends - starts)[..., None], dtype=torch.float32)

    x = torch.cat([sequences(cell, cell.sample) for cell in task.cells])
    targets = task.targets(task.cells)
    y = torch.tensor((targets - targets.mean()) / targets.std(), dtype=torch.float32)[:, None]
    ended = torch.tensor(task.ended)[:, None]
    levels = torch.tensor(task.levels)

    torch.set_num_threads(1)
    torch.manual_seed(1)
    layer, head = torch.nn.LSTM(x.shape[2], width, batch_first=True), torch.nn.Linear(width, len(levels))
    optimiser = torch.optim.AdamW([*layer.parameters(), *head.parameters()], weight_decay=decay, fused=True)
    rate = torch.optim.lr_scheduler.OneCycleLR(optimiser, 0.02, total_steps=steps)
    for picked in torch.randint(len(x), (steps, batch)):
        short = y[picked] - head(layer(x[picked])[0][:, -1])
        optimiser.zero_grad()
        torch.maximum(levels * short, (levels - 1) * short * ended[picked]).mean().backward()
        optimiser.step()
        rate.step()

    def model(cell: Cell, rows: np.ndarray) -> np.ndarray:
        with torch.no_grad():
            return targets.mean() + targets.std() * head(layer(sequences(cell, rows))[0][:, -1]).numpy()

    return model


def grid(fit: Callable[..., Model], **choices: Sequence[object]) -> list[Callable[[Task], Model]]:
    return [
        partial(fit, **dict(zip(choices, row, strict=True))) for row in itertools.product(*choices.values())
    ]


PEERS = {
    "LightGBM": grid(fit_lightgbm, leaves=[6, 20], leaf_rows=[10, 60], random_cuts=[False, True]),
    "Weibull": grid(fit_weibull, components=[2, 12], penalty=[0.01, 0.3]),
    "LSTM": grid(fit_lstm, reach=[0.4, 1.0], decay=[0.02, 0.5]),
}
