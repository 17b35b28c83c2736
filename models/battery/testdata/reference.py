"""Write blast.json: the capacity that BLAST-Lite leaves after years of some duties.

pip install blast-lite==1.1.1 && python reference.py > blast.json
"""

import json

import numpy as np
from blast import models

CELLS = {"nmc": models.NMC_Gr_50Ah_B1, "lfp": models.Lfp_Gr_250AhPrismatic}
# Each duty is a temperature in °C, and the charge at some hours of a day.
DUTIES = {
    "stored full": (25, [(0, 1), (24, 1)]),
    "stored half full and hot": (40, [(0, 0.5), (24, 0.5)]),
    "one deep cycle": (25, [(0, 1), (12, 0.3), (14, 0.3), (18, 1), (24, 1)]),
    "one shallow cycle, cold": (10, [(0, 0.8), (4, 0.6), (6, 0.8), (24, 0.8)]),
    "two flights": (30, [(0, 1), (1, 0.6), (3, 0.6), (5, 1), (8, 1), (9, 0.5), (15, 0.5), (18, 1), (24, 1)]),
    "towing with top-ups": (
        20,
        [(0, 1), (4, 0.6), (5, 0.8), (9, 0.4), (10, 0.6), (14, 0.3), (20, 1), (24, 1)],
    ),
    "four cycles": (25, [(hour, 0.4 if hour % 6 else 1) for hour in range(0, 25, 3)]),
}
YEARS = (1, 2, 4)


def healths(cell: type, celsius: float, levels: list[tuple[float, float]]) -> list[float]:
    """Run a cell through the same work each day, which takes it deeper as it fades."""
    hours = np.linspace(0, 24, 289)
    charge = np.interp(hours, *zip(*levels, strict=True))
    battery = cell()
    for _ in range(365 * max(YEARS)):
        state = charge[0] - (charge[0] - charge) / battery.outputs["q"][-1]
        battery.update_battery_state(3600 * hours, state, np.full_like(hours, celsius))
    return [round(float(battery.outputs["q"][365 * years]), 5) for years in YEARS]


def main() -> None:
    """Print one case a line."""
    cases = [
        {
            "chemistry": chemistry,
            "duty": name,
            "celsius": celsius,
            "levels": levels,
            "years": YEARS,
            "healths": healths(cell, celsius, levels),
        }
        for chemistry, cell in CELLS.items()
        for name, (celsius, levels) in DUTIES.items()
    ]
    print("[\n" + ",\n".join(json.dumps(case) for case in cases) + "\n]")


if __name__ == "__main__":
    main()
