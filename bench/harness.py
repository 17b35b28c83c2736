"""What every benchmark shares: timing, running voltplan, and the table of results."""

import os
import subprocess
import sys
import time
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import TypeVar

ROOT = Path(__file__).resolve().parent.parent
DATA = ROOT / os.environ.get("VOLTPLAN_DATA", "../shared/data")

# A figure is the median of this many timings. That of a rate takes about this long.
REPEATS = 5
SECONDS = 1.0


@dataclass(frozen=True, order=True)
class Usage:
    """A program's time on the clock, and the peak memory of its largest process."""

    seconds: float
    megabytes: float

    def __str__(self) -> str:
        return f"{self.seconds:.1f} s, {self.megabytes:.0f} MB"


Figure = TypeVar("Figure", float, Usage)


@dataclass(frozen=True)
class Row:
    """One line of the results. A ratio above 1 is in voltplan's favour."""

    work: str
    ours: str
    peer: str = ""
    theirs: str = ""
    ratio: float | None = None
    goal: float | None = None

    def markdown(self) -> str:
        ratio = goal = ""
        if self.ratio is not None:
            ratio = f"{self.ratio:,.{(self.ratio < 100) + (self.ratio < 2)}f}×"
            if self.goal is not None:
                goal = f"{self.goal:g}×, {'met' if self.ratio >= self.goal else 'missed'}"
        return "| " + " | ".join([self.work, self.ours, self.peer, self.theirs, ratio, goal]) + " |"


def against_limit(work: str, seconds: float, limit_seconds: float) -> Row:
    """Return the row of work that has no peer, only a time to stay under."""
    return Row(work, f"{seconds:.1f} s", "the goal", f"{limit_seconds:g} s", limit_seconds / seconds, 1.0)


def has_data(benchmark: str, *names: str) -> bool:
    """Tell whether the real data are there, and say so if they are not."""
    missing = [name for name in names if not (DATA / name).exists()]
    if missing:
        print(f"{benchmark} is skipped: set VOLTPLAN_DATA to a folder with {missing[0]}", file=sys.stderr)
    return not missing


def print_table(rows: Iterable[Row]) -> None:
    """Print each row as soon as it is measured."""
    print("| work | voltplan | peer | its result | ratio | goal |")
    print("|---|--:|---|--:|--:|---|", flush=True)
    for row in rows:
        print(row.markdown(), flush=True)


def go(*args: str) -> str:
    """Run the go command in the checkout and return what it prints."""
    return subprocess.run(["go", *args], cwd=ROOT, check=True, stdout=subprocess.PIPE, text=True).stdout


def build(package: str, folder: Path) -> Path:
    """Compile a command into a folder, so that compiling is not timed."""
    program = folder / Path(package).name
    go("build", "-o", str(program), package)
    return program


def interleaved(*measures: Callable[[], Figure]) -> list[Figure]:
    """Return the median of each measure. They take turns, so that a slow spell hits all alike."""
    rounds = [[measure() for measure in measures] for _ in range(REPEATS)]
    return [sorted(figures)[REPEATS // 2] for figures in zip(*rounds, strict=True)]


def usage(*command: str | Path) -> Usage:
    """Run a command. Its peak memory starts at that of this process, so run it before loading a peer."""
    start = time.perf_counter()
    with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as process:
        _, status, used = os.wait4(process.pid, 0)
    if status != 0:
        raise RuntimeError(f"{' '.join(map(str, command))} failed")
    return Usage(
        time.perf_counter() - start, used.ru_maxrss * (1 if sys.platform == "darwin" else 1024) / 1e6
    )


def go_benchmark(package: str, name: str, unit: str) -> float:
    """Return one metric of one run of a Go benchmark."""
    pattern = "/".join(f"^{part}$" for part in name.split("/"))
    words = go("test", package, "-run=^$", f"-bench={pattern}", f"-benchtime={SECONDS}s").split()
    return float(words[words.index(unit) - 1])


def calls_per_second(step: Callable[[], None]) -> float:
    """Return the rate of a function, after a short warm-up."""

    def rate(seconds: float) -> float:
        start, calls = time.perf_counter(), 0
        while (elapsed := time.perf_counter() - start) < seconds:
            step()
            calls += 1
        return calls / elapsed

    rate(SECONDS / 4)
    return rate(SECONDS)
