"""Training the LSTM with PyEPO's SPO+, beside BenchmarkTrain of models/network.

PyEPO calls a solver for every example, and gets HiGHS in three ways. The first
is its own Pyomo backend. The others bypass that and keep one highspy model for
all calls: the study's ILP, and its LP relaxation, which has the same optimum and
is the fastest that a general solver can be made here.
"""

import functools
from collections.abc import Callable, Iterator
from importlib.metadata import version

import highspy
import numpy as np
import torch
from pyepo.func import SPOPlus
from pyepo.model.omo import optOmoModel
from pyepo.model.opt import optModel
from pyomo import environ as pyomo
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


class PyomoChoice(optOmoModel):  # type: ignore[misc]
    """The same ILP, through PyEPO's own interface to free solvers."""

    def _getModel(self) -> tuple[pyomo.ConcreteModel, pyomo.Var]:
        model = pyomo.ConcreteModel()
        model.take = pyomo.Var(range(CHOICES), domain=pyomo.Binary)
        model.one = pyomo.Constraint(expr=sum(model.take.values()) == 1)
        return model, model.take


SOLVERS: dict[str, Callable[[], optModel]] = {
    "its Pyomo backend with HiGHS": lambda: PyomoChoice("appsi_highs"),
    "highspy on the ILP": lambda: OneChoice(CHOICES, integer=True),
    "highspy on the LP": lambda: OneChoice(CHOICES, integer=False),
}


def optimum(costs: Tensor) -> tuple[Tensor, Tensor]:
    """Return the best choices, one-hot, and their costs, which PyEPO is given beforehand."""
    least, best = costs.min(dim=-1)
    return torch.nn.functional.one_hot(best, costs.shape[-1]).to(costs.dtype), least.unsqueeze(-1)


def spo_step(solver: Callable[[], optModel]) -> Step:
    network, optimiser = lstm(CHOICES)
    loss = SPOPlus(solver())
    x, costs = torch.randn(BATCHES, STEPS, BATCH, INPUTS), torch.randn(BATCHES, BATCH, CHOICES)
    best, least = optimum(costs)
    return stepper(optimiser, lambda i: loss(network(x[i]), costs[i], best[i], least[i]))


def rows() -> Iterator[Row]:
    for name, solver in SOLVERS.items():
        peer = f"PyEPO {version('pyepo')}, {name}"
        yield versus("Training with SPO+", "spo", BATCH, peer, functools.partial(spo_step, solver), GOAL)
