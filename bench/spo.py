"""Training the LSTM with PyEPO's SPO+, beside BenchmarkTrain of models/network.

PyEPO calls a solver for every example. It gets HiGHS directly, with one model
kept for all calls: as the study's ILP, and as its LP relaxation, which has the
same optimum and is the fastest that a general solver can be made here.
"""

import functools
from collections.abc import Iterator
from importlib.metadata import version

import highspy
import numpy as np
import torch
from pyepo.func import SPOPlus
from pyepo.model.opt import optModel
from torch import Tensor

from harness import Row
from training import BATCHES, INPUTS, STEPS, Step, lstm, stepper, versus

CHOICES, BATCH, GOAL = 11, 32, 20.0


class OneChoice(optModel):  # type: ignore[misc]
    """Take exactly one of the choices, at least cost."""

    def __init__(self, choices: int, integer: bool) -> None:
        self.choices, self.integer = choices, integer
        self.columns = np.arange(choices, dtype=np.int32)
        super().__init__()

    def _getModel(self) -> tuple[highspy.Highs, list[int]]:
        solver = highspy.Highs()
        solver.setOptionValue("output_flag", False)
        solver.addVars(self.choices, np.zeros(self.choices), np.ones(self.choices))
        solver.addRow(1, 1, self.choices, self.columns, np.ones(self.choices))
        if self.integer:
            solver.changeColsIntegrality(self.choices, self.columns, np.ones(self.choices, dtype=np.uint8))
        return solver, list(range(self.choices))

    def setObj(self, c: Tensor) -> None:
        self._model.changeColsCost(self.choices, self.columns, np.asarray(c, dtype=np.float64))

    def solve(self) -> tuple[list[float], float]:
        self._model.run()
        return self._model.getSolution().col_value, self._model.getObjectiveValue()


def optimum(costs: Tensor) -> tuple[Tensor, Tensor]:
    """Return the best choices, one-hot, and their costs, which PyEPO is given beforehand."""
    least, best = costs.min(dim=-1)
    return torch.nn.functional.one_hot(best, costs.shape[-1]).to(costs.dtype), least.unsqueeze(-1)


def spo_step(integer: bool) -> Step:
    network, optimiser = lstm(CHOICES)
    loss = SPOPlus(OneChoice(CHOICES, integer))
    x, costs = torch.randn(BATCHES, STEPS, BATCH, INPUTS), torch.randn(BATCHES, BATCH, CHOICES)
    best, least = optimum(costs)
    return stepper(optimiser, lambda i: loss(network(x[i]), costs[i], best[i], least[i]))


def rows() -> Iterator[Row]:
    for form, integer in [("ILP", True), ("LP", False)]:
        peer = f"PyEPO {version('pyepo')}, HiGHS on the {form}"
        yield versus("Training with SPO+", "spo", BATCH, peer, functools.partial(spo_step, integer), GOAL)
