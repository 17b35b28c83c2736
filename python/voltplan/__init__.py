"""Plan the batteries of electric aviation.

Each function runs the voltplan command of its name: `tow_size` is `voltplan tow size`. Its keywords are
that command's flags, and a data frame can stand wherever a table's file can.
"""

from . import _jobs
from ._command import executable
from ._errors import Error, InfeasibleError, InputError, Notice
from ._jobs import *  # noqa: F403
from ._result import Result

__all__ = ["Error", "InfeasibleError", "InputError", "Notice", "Result", "executable"]
__all__ += _jobs.__all__
