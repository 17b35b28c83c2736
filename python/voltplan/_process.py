"""Runs the command, shows its progress, and stops it on an interrupt. See cmd/voltplan/call.go."""

import contextlib
import json
import os
import queue
import subprocess
import sys
import threading
from collections.abc import Iterator
from pathlib import Path
from typing import IO, Any

from ._command import executable
from ._errors import BY_EXIT_CODE, Error
from ._types import Progress

PATIENCE_S = 3  # the command ends within 2 s of being asked


class Display:
    """A bar for each stage in turn, on a terminal or in a notebook."""

    def __init__(self, progress: Progress) -> None:
        self.progress = progress
        self.stage = ""
        self.bar: Any = None

    def step(self, stage: str, done: int, total: int) -> None:
        if callable(self.progress):
            self.progress(stage, done, total)
        elif self.progress and ("ipykernel" in sys.modules or (sys.stderr and sys.stderr.isatty())):
            if self.bar is None or (stage, total) != (self.stage, self.bar.total):
                from tqdm import tqdm

                self.close()
                self.stage, self.bar = stage, tqdm(desc=stage, total=total, leave=False, delay=0.5)
            self.bar.update(done - self.bar.n)

    def say(self, text: str) -> None:
        if self.progress:
            self.close()
            print(text, end="", file=sys.stderr, flush=True)

    def close(self) -> None:
        if self.bar is not None:
            self.bar.close()
            self.bar = None


def run(words: list[str], folder: Path, progress: Progress) -> list[str]:
    """Runs a command line that leaves its result in the folder, and returns the names of the tables."""
    tables: list[str] = []
    cause = crash = ""
    with started(words, folder) as process, contextlib.closing(Display(progress)) as display:
        assert process.stderr
        for line in lines_of(process.stderr):
            if not line.startswith(b"{"):  # Go's runtime speaks for itself in a crash
                crash += line.decode(errors="replace")
                continue
            event = json.loads(line)
            tables, cause = event.get("tables", tables), event.get("error", cause)
            if "total" in event:
                display.step(event.get("stage", ""), event.get("done", 0), event["total"])
            if "text" in event:
                display.say(event["text"])
        code = process.wait()
    if cause:
        raise BY_EXIT_CODE.get(code, Error)(cause)
    if code != 0:
        raise Error(f"the command ended with code {code}\n{crash}".strip())
    return tables


@contextlib.contextmanager
def started(words: list[str], folder: Path) -> Iterator["subprocess.Popen[bytes]"]:
    """The running command. It is in a group of its own, so that Ctrl-C reaches it once, through us."""
    path = os.pathsep.join([os.path.dirname(sys.executable), *os.get_exec_path()])  # for this Python's HiGHS
    with (folder / "result.json").open("wb") as stdout:
        process = subprocess.Popen(
            [executable(), "__call", folder, *words],
            stdin=subprocess.PIPE,
            stdout=stdout,
            stderr=subprocess.PIPE,
            env=os.environ | {"PATH": path},
            start_new_session=True,
            creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
        )
    try:
        yield process
    finally:
        assert process.stdin
        try:
            with contextlib.suppress(OSError):  # it has ended already
                process.stdin.close()
            with contextlib.suppress(subprocess.TimeoutExpired):
                process.wait(PATIENCE_S)
        finally:
            process.kill()
            process.wait()


def lines_of(stream: IO[bytes]) -> Iterator[bytes]:
    """Reads on another thread, since on Windows an interrupt does not end a read or an endless wait."""
    lines: queue.SimpleQueue[bytes | None] = queue.SimpleQueue()

    def read() -> None:
        with stream:
            for line in stream:
                lines.put(line)
        lines.put(None)

    threading.Thread(target=read, daemon=True).start()
    while True:
        try:
            line = lines.get(timeout=0.2)
        except queue.Empty:
            continue
        if line is None:
            return
        yield line
