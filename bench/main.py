"""Measure voltplan beside the Python stack that it replaces, and print a Markdown table."""

import argparse
import importlib
import os
import platform
import traceback
from collections.abc import Iterator
from pathlib import Path

from harness import Row, go, print_table

# Each benchmark is a function, in a module of this folder, that yields rows.
# A module is imported only when it runs, since the peers are slow to load.
BENCHMARKS = {
    "features": ("log_features", "rows"),  # these two first: see harness.usage
    "scale": ("at_scale", "rows"),
    "lstm": ("training", "lstm_rows"),
    "mdn": ("training", "mdn_rows"),
    "spo": ("spo", "rows"),
    "fleet": ("fleet_runs", "rows"),
    "swap": ("swap_year", "rows"),
    "compare": ("whole_compare", "rows"),
    "accuracy": ("accuracy.contest", "rows"),
}


def machine() -> str:
    processor, info = platform.machine(), Path("/proc/cpuinfo")
    if info.exists():
        names = (line for line in info.read_text().splitlines() if line.startswith("model name"))
        processor = next(names, processor).split(":")[-1].strip()
    versions = f"{go('env', 'GOVERSION').strip()}, Python {platform.python_version()}"
    return f"{processor}, {os.cpu_count()} cores, {platform.system()}, {versions}"


def measure(names: list[str], failed: list[str]) -> Iterator[Row]:
    """Run the benchmarks in turn. One that fails is added to failed, and the rest go on."""
    for name in sorted(names, key=list(BENCHMARKS).index):
        module, function = BENCHMARKS[name]
        try:
            yield from getattr(importlib.import_module(module), function)()
        except Exception:
            traceback.print_exc()
            failed.append(name)


def main() -> None:
    parser = argparse.ArgumentParser(prog="bench/run", description=__doc__)
    parser.add_argument("names", nargs="*", metavar="NAME", help=f"{', '.join(BENCHMARKS)}; by default all")
    names = parser.parse_args().names or list(BENCHMARKS)
    if unknown := [name for name in names if name not in BENCHMARKS]:
        parser.error(f"no benchmark {unknown[0]}: choose from {', '.join(BENCHMARKS)}")
    print(machine(), end="\n\n")
    failed: list[str] = []
    print_table(measure(names, failed))
    if failed:
        raise SystemExit(f"failed: {', '.join(failed)}")


if __name__ == "__main__":
    main()
