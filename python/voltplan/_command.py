"""Where the command is, and what it says of itself."""

import functools
import json
import keyword
import re
import subprocess
from collections.abc import Iterable
from importlib import metadata
from pathlib import Path
from typing import TypedDict

from ._errors import Error


class Flag(TypedDict):
    name: str
    type: str
    placeholder: str
    usage: str
    default: str
    required: bool
    table: bool


class Command(TypedDict):
    name: str
    use: str
    short: str
    long: str
    flags: list[Flag]


@functools.cache
def executable() -> Path:
    """The command that was installed with this package. One on the path may be of another release."""
    try:
        files = metadata.files("voltplan") or []
    except metadata.PackageNotFoundError:
        files = []
    for file in files:
        if file.name in ("voltplan", "voltplan.exe"):
            # pip install --target moves the scripts after it has listed them.
            for path in (Path(str(file.locate())), Path(__file__).parents[1] / "bin" / file.name):
                if path.is_file():
                    return path.resolve()
    raise Error("the voltplan command is missing from this environment: install the package again with pip")


@functools.cache
def commands() -> dict[str, Command]:
    listed = subprocess.run([executable(), "__describe"], stdout=subprocess.PIPE, check=True).stdout
    return {command["name"]: command for command in json.loads(listed)}


def identifier(name: str) -> str:
    """Python's name for a command or a flag."""
    name = re.sub("[- ]", "_", name)
    return name + "_" if keyword.iskeyword(name) else name


def respell(text: str, flags: Iterable[Flag]) -> str:
    """Names these flags as keywords in a text: `time_zone` for --time-zone."""
    keywords = {"--" + flag["name"]: f"`{identifier(flag['name'])}`" for flag in flags}
    if "--output" in keywords:
        keywords["-o"] = keywords["--output"]
    return re.sub(r"(?<![\w-])--?[a-z][a-z0-9-]*", lambda found: keywords.get(found[0], found[0]), text)
