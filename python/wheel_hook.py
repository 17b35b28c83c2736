"""Puts the voltplan command into the wheel, and tags the wheel for its platform.

The command is compiled for this machine, unless VOLTPLAN_WHEEL_BINARY names one that is built
already. VOLTPLAN_WHEEL_SYSTEM, such as linux/arm64, says what it is for.
"""

import os
import platform
import shutil
import subprocess
import tempfile
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

# The command loads HiGHS through glibc, so there is no musllinux wheel. Go 1.26 needs macOS 12.
TAGS = {
    "linux/amd64": "manylinux_2_17_x86_64",
    "linux/arm64": "manylinux_2_17_aarch64",
    "darwin/amd64": "macosx_12_0_x86_64",
    "darwin/arm64": "macosx_12_0_arm64",
    "windows/amd64": "win_amd64",
    "windows/arm64": "win_arm64",
}


def this_system() -> str:
    machine = platform.machine().lower()
    return platform.system().lower() + "/" + {"x86_64": "amd64", "aarch64": "arm64"}.get(machine, machine)


class CommandHook(BuildHookInterface):  # type: ignore[type-arg]
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        system = os.environ.get("VOLTPLAN_WHEEL_SYSTEM") or this_system()
        if system not in TAGS:
            raise RuntimeError(f"voltplan has no wheel for {system}, only for {', '.join(TAGS)}")
        self.scratch = tempfile.TemporaryDirectory()
        command = Path(self.scratch.name, "voltplan.exe" if system.startswith("windows/") else "voltplan")
        if built := os.environ.get("VOLTPLAN_WHEEL_BINARY"):
            shutil.copyfile(built, command)
        else:
            self.compile(system, command)
        command.chmod(0o755)
        build_data["shared_scripts"] = {str(command): command.name}
        build_data["pure_python"] = False
        build_data["tag"] = f"py3-none-{TAGS[system]}"

    def compile(self, system: str, command: Path) -> None:
        go = shutil.which("go")
        if go is None:
            raise RuntimeError("voltplan's source needs Go 1.26 on the path. A release's wheel needs no Go.")
        goos, goarch = system.split("/")
        linking = f"-s -w -X main.release=v{self.metadata.version}"
        subprocess.run(
            [go, "build", "-ldflags", linking, "-o", command, "./cmd/voltplan"],
            cwd=self.root,
            env=os.environ | {"CGO_ENABLED": "0", "GOOS": goos, "GOARCH": goarch},
            check=True,
        )

    def finalize(self, version: str, build_data: dict[str, Any], artifact_path: str) -> None:
        self.scratch.cleanup()
