"""Three ways to turn a peer's quantiles into a forecast. Each peer is credited with its best."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.stats import norm, truncnorm

LEVELS = (0.01, 0.05, 0.1, 0.25, 0.5, 0.75, 0.9, 0.95, 0.99)
STAGES = (0.05, 0.15, 0.35, 0.65)  # shares of the held-out rows, from end of life, that part the stages


@dataclass(frozen=True)
class Forecasts:
    """A peer's quantiles of log(life left + offset), for a fold's test rows and held-out training rows."""

    rows: pd.DataFrame
    quantiles: np.ndarray
    held_out: np.ndarray
    truths: np.ndarray
    offset: float

    def by_stage(self, measure: Callable[[np.ndarray, np.ndarray], list[float]]) -> np.ndarray:
        """Measure the held-out quantiles and truths at each test row's stage of life."""
        medians = np.median(self.held_out, axis=1)
        stages = np.split(np.argsort(medians), (np.array(STAGES) * len(medians)).astype(int))
        centres = [medians[rows].mean() for rows in stages]
        measures = np.array([measure(self.held_out[rows], self.truths[rows]) for rows in stages])
        return np.column_stack([np.interp(np.median(self.quantiles, axis=1), centres, m) for m in measures.T])

    def table(self, calibration: str) -> pd.DataFrame:
        """Return the forecasts in the layout of `--forecasts`."""
        cycles = (np.exp(np.sort(CALIBRATIONS[calibration](self))) - self.offset).clip(min=0)
        return self.rows.join(pd.DataFrame(cycles, columns=[f"q{level}" for level in LEVELS]))


def raw(f: Forecasts) -> np.ndarray:
    return f.quantiles


def conformal(f: Forecasts) -> np.ndarray:
    """Shift each quantile so that it is true of the held-out cells: conformalised quantile regression."""
    return f.quantiles + f.by_stage(
        lambda quantiles, truths: [
            float(np.quantile(truths - quantiles[:, i], p)) for i, p in enumerate(LEVELS)
        ]
    )


def normal(f: Forecasts) -> np.ndarray:
    """Put a normal around the median, given that some life is left. One odd cell cannot widen it."""

    def errors(quantiles: np.ndarray, truths: np.ndarray) -> list[float]:
        low, middle, high = np.quantile(truths - np.median(quantiles, axis=1), [0.1, 0.5, 0.9])
        return [middle, (high - low) / (2 * norm.ppf(0.9))]

    bias, spread = np.hsplit(f.by_stage(errors), 2)
    centre = np.median(f.quantiles, axis=1, keepdims=True) + bias
    return truncnorm.ppf(LEVELS, (np.log(f.offset) - centre) / spread, np.inf, centre, spread)


CALIBRATIONS = {"raw": raw, "conformal": conformal, "normal": normal}
