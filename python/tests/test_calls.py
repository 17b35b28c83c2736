import datetime
import json
import os
import re
import signal
import subprocess
import sys
import time
from pathlib import Path

import pandas as pd
import pytest

import voltplan

WEEK = {"model": "fleet.model", "fleet": "fleet.xlsx", "calendar": ["calendar.csv"]}
ENDLESS = {"models": "mdn", "folds": 2, "steps": 10**8}


def test_a_function_gives_what_the_command_prints(tmp_path):
    line = "schedule fleet --model fleet.model --fleet fleet.xlsx --calendar calendar.csv --start 2027-01-04"
    line += " --pin SIM-B05=2027-01-06 --json"
    printed = json.loads(subprocess.check_output([voltplan.executable(), *line.split()]))
    pin = {"SIM-B05": datetime.date(2027, 1, 6)}
    week = voltplan.schedule("fleet", **WEEK, start=pd.Timestamp("2027-01-04"), pin=pin, output=tmp_path)
    assert week.json == printed
    assert "&lt;!DOCTYPE html&gt;" in week._repr_html_()
    assert voltplan.check(week).html is None


def test_awkward_words_arrive_whole(tmp_path, monkeypatch):
    cells = pd.read_parquet("cells.parquet").replace({"SIM-C01": 'a,"b"'})
    monkeypatch.chdir(tmp_path)
    cells.to_parquet("-cells.parquet")
    trained = voltplan.train("-cells.parquet", model="age", exclude=['a,"b"'], output=Path("a, b.model"))
    assert set(trained.to_pandas("cells").cell) == set(cells.cell) - {'a,"b"'}
    assert os.fspath(trained) == str(tmp_path / "a, b.model")


def test_the_register(tmp_path):
    register = tmp_path / "fleet.db"
    voltplan.fleet_import("fleet", "fleet.xlsx", register=register)
    voltplan.fleet_remove("SIM-B05", keep=True, register=register)
    batteries = voltplan.fleet_show(register=register).to_pandas("batteries").set_index("battery")
    assert batteries.status["SIM-B05"] == "spare"


def test_notices_are_warnings_at_the_callers_line():
    cells = pd.read_parquet("cells.parquet").assign(rul=lambda t: 5000 - t.cycle)
    with pytest.warns(voltplan.Notice) as caught:
        result = voltplan.features(cells)
    (warning,) = [w for w in caught if w.message.code == "column-gives-answer"]
    assert warning.filename == __file__
    assert warning.message in result.notices
    assert "voltplan-" not in str(warning.message)


def test_exit_codes_are_exceptions(tmp_path):
    with pytest.raises(voltplan.InputError, match=r"absent\.csv"):
        voltplan.features("absent.csv")
    with pytest.raises(voltplan.InputError, match=r"`per_day`"):
        voltplan.predict("fleet", per_day="many")
    with pytest.raises(voltplan.InfeasibleError, match="pinned to both"):
        voltplan.schedule("fleet", **WEEK, start="2027-01-04", pin={"SIM-B05": ["2027-01-05", "2027-01-06"]})
    all_on_one_day = re.sub(r'"day": \d+', '"day": 0', Path("week/plan.json").read_text())
    (tmp_path / "plan.json").write_text(all_on_one_day)
    with pytest.raises(voltplan.Error) as fault:
        voltplan.check(tmp_path)
    assert fault.type is voltplan.Error


def test_a_value_that_would_be_lost_is_refused():
    with pytest.raises(TypeError, match="eol takes one value, not 2"):
        voltplan.predict("fleet", eol=[0.8, 0.9])
    with pytest.raises(TypeError, match="model takes no DataFrame"):
        voltplan.predict("fleet", model=pd.DataFrame({"a": [1]}))
    with pytest.raises(voltplan.InputError, match="give `output`"):
        voltplan.check(voltplan.solver())


def test_a_whole_float_is_a_count():
    assert len(voltplan.evaluate("cells.parquet", models="age", folds=2.0)["models"][0]["folds"]) == 2


def test_progress_reaches_its_total():
    steps = []
    voltplan.features("logs", progress=lambda *step: steps.append(step))
    stage, done, total = steps[-1]
    assert stage
    assert done == total > 0


def is_running(marker):
    def line(process):
        try:
            return (process / "cmdline").read_bytes()
        except OSError:
            return b""

    return any(
        b"__call" in text and bytes(marker) in text for text in map(line, Path("/proc").glob("[0-9]*"))
    )


@pytest.mark.skipif(sys.platform != "linux", reason="it looks in /proc")
@pytest.mark.parametrize("sent", ["SIGINT", "SIGKILL"])
def test_the_work_stops_with_python(sent, tmp_path):
    output = tmp_path / "never"
    script = f"""import signal, voltplan
signal.signal(signal.SIGINT, signal.default_int_handler)
voltplan.evaluate("cells.parquet", **{ENDLESS}, output={str(output)!r}, progress=lambda *_: print(flush=True))
"""
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen(
        [sys.executable, "-c", script], env=os.environ | {"TMPDIR": str(tmp_path)}, **pipes
    ) as python:
        assert python.stdout.readline()
        assert is_running(output)
        python.send_signal(getattr(signal, sent))
        assert (b"KeyboardInterrupt" in python.communicate(timeout=60)[1]) == (sent == "SIGINT")
    deadline = time.monotonic() + 60
    while is_running(output):
        assert sent == "SIGKILL" and time.monotonic() < deadline
        time.sleep(0.05)
    assert not (output / "report.html").exists()
