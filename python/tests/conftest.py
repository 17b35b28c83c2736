"""These test the installed wheel: scripts/test-python runs them."""

import os
import tempfile
from pathlib import Path

import pytest

import voltplan


@pytest.fixture(scope="session")
def demo(tmp_path_factory):
    if made := os.environ.get("VOLTPLAN_DEMO"):
        return Path(made)
    return voltplan.demo(output=tmp_path_factory.mktemp("run") / "voltplan-demo").output


@pytest.fixture(autouse=True)
def in_demo_and_leaving_no_scratch(demo, tmp_path_factory, monkeypatch):
    monkeypatch.chdir(demo)
    scratch = tmp_path_factory.mktemp("scratch")
    monkeypatch.setattr(tempfile, "tempdir", str(scratch))
    yield
    assert not list(scratch.glob("voltplan-*"))
