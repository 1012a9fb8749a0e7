"""The exceptions, which the core raises too."""


class ProblemError(ValueError):
    """The input was refused.

    `path` names the field at fault, such as `material.A[0][1]`, and is empty for the problem as a whole.
    In a formula, `position` counts the characters before the fault.
    """

    __module__ = "twoscale"

    def __init__(self, path: str, message: str, position: int | None = None) -> None:
        super().__init__(path, message, position)
        self.path = path
        self.message = message
        self.position = position

    def __str__(self) -> str:
        return f"{self.path}: {self.message}" if self.path else self.message


class SolverError(RuntimeError):
    """The input is sound, but the solve could not be finished."""

    __module__ = "twoscale"
