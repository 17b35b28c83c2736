import inspect
import json
import os
import re
import runpy
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest

import voltplan
from voltplan._command import commands

ROOT = Path(__file__).parents[2]


def test_the_functions_are_in_step_with_the_command():
    wanted = runpy.run_path(ROOT / "python/generate.py")["modules"](list(commands().values()))
    found = {path.name: path.read_text("utf-8") for path in (ROOT / "python/voltplan/_jobs").glob("*.py")}
    stale = sorted(name for name in wanted | found if wanted.get(name) != found.get(name))
    assert not stale, "run scripts/python-api"


@pytest.mark.parametrize("name", ["schedule", "tow size", "fleet replace"])
def test_a_function_has_each_flag_of_the_help(name):
    text = subprocess.check_output([voltplan.executable(), *name.split(), "--help"], text=True)
    flags = set(re.findall(r"(?m)^ +(?:-\w, )?--([\w-]+)", text.partition("\nFlags:")[2])) - {"help", "json"}
    parameters = inspect.signature(getattr(voltplan, name.replace(" ", "_"))).parameters.values()
    keywords = {p.name.rstrip("_").replace("_", "-") for p in parameters if p.kind == p.KEYWORD_ONLY}
    assert keywords == flags | {"progress"}


def test_the_command_is_installed_twice_over():
    line = subprocess.check_output([shutil.which("voltplan"), "--version"])
    assert line.startswith(b"voltplan version ")
    assert subprocess.check_output([sys.executable, "-m", "voltplan", "--version"]) == line


def test_the_extra_brings_highs_even_to_an_environment_that_is_not_active(tmp_path, monkeypatch):
    monkeypatch.setenv("VOLTPLAN_CACHE", str(tmp_path))
    monkeypatch.setenv("PATH", str(tmp_path))
    monkeypatch.delenv("VOLTPLAN_HIGHS", raising=False)
    by_command = json.loads(subprocess.check_output([voltplan.executable(), "solver", "--json"]))
    if by_command["source"] == "system":
        pytest.skip("the system's HiGHS comes first")
    assert by_command["path"].startswith(sys.prefix)
    assert voltplan.solver().json == by_command
    pinned = re.search(r'highsboxVersion = "(.*)"', (ROOT / "plan/mip/install.go").read_text())[1]
    assert by_command["version"] == pinned


@pytest.mark.parametrize(
    ("system", "tag", "name"),
    [
        ("linux/arm64", "manylinux_2_17_aarch64", "voltplan"),
        ("darwin/arm64", "macosx_12_0_arm64", "voltplan"),
        ("windows/amd64", "win_amd64", "voltplan.exe"),
    ],
)
def test_a_wheel_for_another_system(system, tag, name, tmp_path):
    (tmp_path / "stand-in").write_text(system)
    settings = {
        "VOLTPLAN_WHEEL_SYSTEM": system,
        "VOLTPLAN_WHEEL_BINARY": str(tmp_path / "stand-in"),
        "SETUPTOOLS_SCM_PRETEND_VERSION": "1.2.3",
    }
    build = [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path]
    subprocess.run(build, cwd=ROOT, env=os.environ | settings, check=True)
    with zipfile.ZipFile(tmp_path / f"voltplan-1.2.3-py3-none-{tag}.whl") as wheel:
        script = wheel.getinfo(f"voltplan-1.2.3.data/scripts/{name}")
        assert wheel.read(script) == system.encode()
        assert script.external_attr >> 16 & 0o111 == 0o111
        assert f"Tag: py3-none-{tag}" in wheel.read("voltplan-1.2.3.dist-info/WHEEL").decode()
        assert {"voltplan/py.typed", "voltplan/_jobs/tow_size.py"} < set(wheel.namelist())
