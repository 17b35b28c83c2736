"""`python -m voltplan` is the command, for where pip's scripts are not on the path."""

import os
import subprocess
import sys

from ._command import executable

if __name__ == "__main__":
    line = [str(executable()), *sys.argv[1:]]
    if os.name == "nt":  # where exec returns to the shell at once
        sys.exit(subprocess.call(line))
    os.execv(line[0], line)
