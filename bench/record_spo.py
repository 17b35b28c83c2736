"""Record PyEPO's SPO+ and perturbation-gradient losses and their gradients, which
the tests of models/network compare with ours.

After bench/run has installed the peers:

    bench/.venv/bin/python bench/record_spo.py
"""

import itertools
import json
import random
from importlib.metadata import version

import torch
from pyepo.func import SPOPlus, perturbationGradient

from harness import ROOT
from spo import OneChoice, optimum


def study_costs(days_left: int, window: int) -> list[float]:
    days = [2.0 * max(days_left - day, 0) + 18.0 * max(day - days_left, 0) for day in range(1, window + 1)]
    return [*days, 18.0 * max(window + 1 - days_left, 0)]


def record(true: list[float], predicted: list[float]) -> dict[str, object]:
    costs, outputs = torch.tensor([true]), torch.tensor([predicted], requires_grad=True)
    loss = SPOPlus(OneChoice(len(true), integer=True))(outputs, costs, *optimum(costs))
    loss.backward()
    return {"true": true, "predicted": predicted, "loss": loss.item(), "gradient": outputs.grad[0].tolist()}


def record_pg(true: list[float], predicted: list[float], step: float) -> dict[str, object]:
    outputs = torch.tensor([predicted], requires_grad=True)
    loss = perturbationGradient(OneChoice(len(true), integer=True), sigma=step)(outputs, torch.tensor([true]))
    loss.backward()
    gradient = outputs.grad[0].tolist()
    return {"true": true, "predicted": predicted, "step": step, "loss": loss.item(), "gradient": gradient}


def write(name: str, cases: list[dict[str, object]]) -> None:
    lines = ",\n".join(json.dumps(case) for case in cases)
    path = ROOT / "models/network/testdata" / name
    path.write_text(f'{{"pyepo": "{version("pyepo")}", "cases": [\n{lines}\n]}}\n')


def main() -> None:
    rng = random.Random(1)
    truths = [study_costs(days_left, 10) for days_left in [*range(13), 20, 60]]
    truths += [[round(rng.gauss(0, 10), 3) for _ in range(choices)] for choices in (2, 3, 5, 8, 21)]
    pairs = [
        (true, [round(trust * cost + rng.gauss(0, 8), 3) for cost in true])
        for true in truths
        for trust in (0, 0.5, 1)
    ]
    write("pyepo.json", [record(true, predicted) for true, predicted in pairs])
    write(
        "pyepo_pg.json",
        [record_pg(*pair, step) for pair, step in zip(pairs[::2], itertools.cycle((0.1, 0.5, 2.0)))],
    )


if __name__ == "__main__":
    main()
