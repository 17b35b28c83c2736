"""Prints as JSON what openpyxl and icalendar find in the folder of a schedule."""

import json
import sys
from pathlib import Path

import icalendar
import openpyxl

folder = Path(sys.argv[1])
book = openpyxl.load_workbook(folder / "schedule.xlsx")
header, *rows = book["schedule"].values
calendar = icalendar.Calendar.from_ical((folder / "schedule.ics").read_bytes())
json.dump(
    {
        "formulas": sum(cell.data_type == "f" for sheet in book for row in sheet for cell in row),
        "rows": [dict(zip(header, row, strict=True)) for row in rows],
        "events": [
            {name: event[name] for name in ("uid", "summary", "status", "sequence")} | {"date": event.start}
            for event in calendar.walk("VEVENT")
        ],
    },
    sys.stdout,
    default=lambda date: date.strftime("%Y-%m-%d"),
)
