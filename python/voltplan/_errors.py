"""The command's exit codes as exceptions, and its notices as warnings."""


class Error(Exception):
    """The work failed, or `check` found a fault in a plan (exit code 1)."""


class InputError(Error, ValueError):
    """An argument or a table is refused (exit code 2)."""


class InfeasibleError(Error):
    """No plan is feasible (exit code 3)."""


BY_EXIT_CODE: dict[int, type[Error]] = {2: InputError, 3: InfeasibleError}


class Notice(UserWarning):
    """Something was assumed, skipped or looks wrong. The code keeps its meaning in every release."""

    def __init__(self, message: str, code: str = "", subject: str = "") -> None:
        super().__init__(message)
        self.code = code
        self.subject = subject
