"""Python's values as the words of a command line."""

import datetime
import os
from collections.abc import Iterable, Iterator, Mapping

from ._command import Flag, identifier
from ._frames import Staging, is_frame


def items_of(value: object) -> list[object]:
    if isinstance(value, Iterable) and not (isinstance(value, str | Mapping) or is_frame(value)):
        return list(value)
    return [value]


def table_words(value: object, name: str, staging: Staging) -> list[str]:
    """The paths of one table or several. Anything else, such as a number of folds, stays as it is."""
    items = items_of(value)
    words = []
    for i, item in enumerate(items):
        label = name if len(items) == 1 else f"{name}[{i}]"
        if not (is_frame(item) or isinstance(item, Mapping)):
            words.append(word(item, name))
        elif name == "forecasts":  # results call an outside model by its table's path
            words += staging.add_named(item, label)
        else:
            words.append(staging.add(item, label))
    return words


def word(value: object, name: str, placeholder: str = "") -> str:
    if isinstance(value, os.PathLike):
        return os.fsdecode(value)
    if isinstance(value, datetime.datetime):
        if "DATE" in placeholder and value.time() == datetime.time():
            return value.date().isoformat()
        return value.isoformat(" ")
    if isinstance(value, datetime.timedelta):
        return f"{value.total_seconds():f}s"
    if isinstance(value, float) and value.is_integer():  # 1e3 steps, or a count from a column with gaps
        return str(int(value))
    if value is None or is_frame(value) or (isinstance(value, Iterable) and not isinstance(value, str)):
        raise TypeError(f"{name} takes no {type(value).__name__}")
    return str(value)


def flag_words(flag: Flag, value: object, staging: Staging) -> Iterator[str]:
    name, kind, placeholder = identifier(flag["name"]), flag["type"], flag["placeholder"]
    if flag["table"]:
        words = table_words(value, name, staging)
    elif isinstance(value, Mapping) and "=" in placeholder:
        words = [f"{key}={word(one, name, placeholder)}" for key in value for one in items_of(value[key])]
    else:
        words = [word(item, name, placeholder) for item in items_of(value)]

    if kind == "stringSlice" and not isinstance(value, str):  # read as CSV, where a comma would split an item
        words = ['"' + item.replace('"', '""') + '"' for item in words]
    elif kind == "value" and words:  # a syntax of its own, in which commas make a list
        words = [",".join(words)]
    elif len(words) != 1 and not is_repeatable(flag):  # the command would keep only the last
        raise TypeError(f"{name} takes one value, not {len(words)}")
    return (f"--{flag['name']}={item}" for item in words)


def is_repeatable(flag: Flag) -> bool:
    return flag["type"].endswith(("Slice", "Array")) or flag["type"].startswith("stringTo")
