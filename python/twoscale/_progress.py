"""Shows how far a long solve has come."""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

Report = Callable[[float], object]

# A solve that is shorter than this shows nothing.
QUIET_SECONDS = 1.0
BAR_WIDTH = 30


class Bar:
    """One line of standard error, which is written over. Terminals and notebooks both understand that."""

    def __init__(self, command: str) -> None:
        self.command = command
        self.started = time.monotonic()
        self.shown = ""

    def show(self, fraction: float) -> None:
        seconds = time.monotonic() - self.started
        line = f"{self.command} [{'#' * round(fraction * BAR_WIDTH):<{BAR_WIDTH}}] {fraction:4.0%} {seconds:.0f} s"
        if seconds >= QUIET_SECONDS and line != self.shown:
            print(f"\r{line}", end="", file=sys.stderr, flush=True)
            self.shown = line

    def clear(self) -> None:
        if self.shown:
            print(f"\r{' ' * len(self.shown)}\r", end="", file=sys.stderr, flush=True)


def is_watched() -> bool:
    """In a notebook or on a terminal, but not in a log."""
    return "ipykernel" in sys.modules or (sys.stderr is not None and sys.stderr.isatty())


@contextmanager
def reporting(command: str, progress: Report | bool | None) -> Iterator[Report]:
    """What to call with the fraction done, for the option `progress`."""
    if callable(progress):
        yield progress
        progress(1.0)
    elif progress or (progress is None and is_watched()):
        bar = Bar(command)
        try:
            yield bar.show
        finally:
            bar.clear()
    else:
        yield lambda fraction: None
