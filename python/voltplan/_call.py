"""What every function does: arguments to words, one run, and its result."""

import tempfile
import warnings
from pathlib import Path
from typing import Any

from ._arguments import flag_words, table_words, word
from ._command import commands, identifier, respell
from ._errors import Error, InputError, Notice
from ._frames import Staging
from ._process import run
from ._result import Result


def call(name: str, arguments: dict[str, Any]) -> Result:
    """Runs a command on a function's arguments. Those that are not flags are its operands, in order."""
    flags = {identifier(flag["name"]): flag for flag in commands()[name]["flags"]}
    arguments = dict(arguments)
    progress = arguments.pop("progress")
    with tempfile.TemporaryDirectory(prefix="voltplan-") as scratch:
        folder = Path(scratch)
        staging = Staging(folder)
        options: list[str] = []
        operands: list[str] = []
        for key, value in arguments.items():
            if value is None:
                continue
            if key in flags:
                options += flag_words(flags[key], value, staging)
            elif key == "inputs":
                operands += table_words(value[0] if len(value) == 1 else value, key, staging)
            else:
                operands += [word(item, key) for item in (value if isinstance(value, tuple) else [value])]
        if staging.names and (arguments.get("shard") or arguments.get("merge")):
            raise InputError(
                "`shard` and `merge` need files that all their runs share: save the frame, and give its path"
            )
        staging.finish()

        def spelled(text: str) -> str:
            return respell(text, flags.values())

        try:
            tables = run([*name.split(), *options, "--", *operands], folder, progress)
        except Error as error:
            cause = str(error).removesuffix(f'\nSee "voltplan {name} --help".')
            raise type(error)(spelled(cause)) from None
        result = Result(folder, tables, arguments.get("output"))
    result.text = spelled(result.text)
    for notice in result.json.get("notices", []):
        result.notices.append(Notice(spelled(notice["message"]), notice["code"], notice["subject"]))
    for notice in result.notices:
        warnings.warn(notice, stacklevel=3)
    return result
