"""The fleet simulation with highspy and one ILP a day, beside plan/maintenance.

The peer repeats voltplan's first run from the same simulated forecasts and
draws, and must reach the same counts. Its time is scaled up to all the runs and
divided by the cores, as if it ran them side by side as voltplan does.
"""

import json
import os
import subprocess
import tempfile
import time
from collections.abc import Iterator
from dataclasses import dataclass
from importlib.metadata import version
from pathlib import Path

import highspy
import numpy as np

from harness import Row, build

GOAL = 100.0

# Of two aircraft with the same costs either may get the slot, which moves the counts a little.
TIE_SLACK = 5

Costs = list[list[list[float]]]  # by battery, age in days and choice


@dataclass
class Aircraft:
    draws: Iterator[int]
    battery: int
    age: int = 0
    booked: bool = False  # into the hangar today

    def renew(self) -> None:
        self.battery, self.age, self.booked = next(self.draws), 0, False


class Hangar:
    """The morning's ILP. It is built once, and only its costs change."""

    def __init__(self, aircraft: int, choices: int, slots: int) -> None:
        self.columns = np.arange(aircraft * choices, dtype=np.int32)
        self.choices, size = choices, aircraft * choices
        self.solver = highspy.Highs()
        self.solver.setOptionValue("output_flag", False)
        self.solver.setOptionValue("mip_rel_gap", 0.0)
        # Without these two, HiGHS solves this problem twice as fast.
        self.solver.setOptionValue("presolve", "off")
        self.solver.setOptionValue("mip_heuristic_run_feasibility_jump", False)
        self.solver.addVars(size, np.zeros(size), np.ones(size))
        self.solver.changeColsIntegrality(size, self.columns, np.ones(size, dtype=np.uint8))
        grid = self.columns.reshape(aircraft, choices)
        for own in grid:
            self.solver.addRow(1, 1, choices, own, np.ones(choices))
        for day in grid.T[:-1]:
            self.solver.addRow(0, slots, aircraft, day.copy(), np.ones(aircraft))

    def tomorrow(self, costs: list[list[float]]) -> list[bool]:
        self.solver.changeColsCost(len(self.columns), self.columns, np.ravel(costs))
        self.solver.run()
        return [value > 0.5 for value in self.solver.getSolution().col_value[:: self.choices]]


def simulate(fleet: list[Aircraft], costs: Costs, days: int, slots: int) -> tuple[int, int]:
    """Return the replacements in time and the failures."""
    choices = len(costs[0][0])
    hangar, postpone = Hangar(len(fleet), choices, slots), [1.0] * (choices - 1) + [0.0]
    replaced = failed = 0
    for _ in range(days):
        bookings = hangar.tomorrow([postpone if a.booked else costs[a.battery][a.age] for a in fleet])
        for a, booked in zip(fleet, bookings, strict=True):
            if a.booked:
                replaced += 1
                a.renew()
            elif a.age == len(costs[a.battery]) - 1:
                failed += 1
                a.renew()
            else:
                a.age, a.booked = a.age + 1, booked
    return replaced, failed


def rows() -> Iterator[Row]:
    with tempfile.TemporaryDirectory() as folder:
        program = build("./bench/fleet", Path(folder))
        ours = json.loads(subprocess.run([program], check=True, stdout=subprocess.PIPE).stdout)
    run = ours["first"]
    fleet = [Aircraft(iter(a["batteries"][1:]), a["batteries"][0], a["first_age"]) for a in run["aircraft"]]
    start = time.perf_counter()
    counts = simulate(fleet, ours["costs"], ours["days"], ours["slots"])
    seconds = (time.perf_counter() - start) * ours["runs"] / (os.cpu_count() or 1)
    expected = run["replaced"], run["failed"]
    if any(abs(count - want) > TIE_SLACK for count, want in zip(counts, expected, strict=True)):
        raise RuntimeError(f"highspy replaced and failed {counts}, voltplan {expected}")
    yield Row(
        f"{ours['runs']} ten-year fleet runs",
        f"{ours['seconds']:.3f} s",
        f"highspy {version('highspy')}, scaled from one run",
        f"{seconds:,.0f} s",
        seconds / ours["seconds"],
        GOAL,
    )
