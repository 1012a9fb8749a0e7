"""The commands, as functions."""

import json
import operator
import os
from typing import Literal, TypedDict, TypeVar, Unpack, cast

from . import _core, results
from ._arrays import add_voxel_fields, with_arrays
from ._errors import ProblemError
from ._problem import Problem, plain, text_of
from ._progress import Report, reporting

Result = TypeVar("Result")

# The most that the command line takes.
MOST_WORKERS = 255


class Options(TypedDict, total=False):
    """How a command is run. No option changes a number."""

    fields: bool
    """Whether `cell`, `limit` and `direct` give their solutions too."""
    workers: int | None
    """How many threads share the work. By default there is one for each core."""
    memory: str | float | None
    """What a solve may use, in bytes or as a size such as "8GB". By default it is half of the machine's memory."""
    progress: Report | bool | None
    """Whether a long solve shows a bar, as by default in a terminal or notebook; or a function of the fraction done."""


def count_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def solve(
    command: str,
    declared: type[Result],
    text: str,
    leading: bool = False,
    /,
    *,
    fields: bool = False,
    workers: int | None = None,
    memory: str | float | None = None,
    progress: Report | bool | None = None,
) -> Result:
    if workers is not None and not 1 <= operator.index(workers) <= MOST_WORKERS:
        raise ProblemError("workers", f"is {workers}, and must be from 1 to {MOST_WORKERS}")
    _core.allow_memory(None if memory is None else str(memory))
    with reporting(command, progress) as report:
        answer, samples = _core.run(command, text, fields, leading, workers or count_cores(), report)
    result = with_arrays(json.loads(answer), declared)
    if "voxels" in result.get("volume", {}):
        add_voxel_fields(result["volume"]["voxels"], samples)
    return cast(Result, result)


def cell(problem: Problem, **options: Unpack[Options]) -> results.CellResult:
    """The effective matrix of one cell, or of a volume's voxels as they are."""
    return solve("cell", results.CellResult, text_of(problem), **options)


def limit(problem: Problem, **options: Unpack[Options]) -> results.LimitResult:
    """The homogenized matrix, with its error."""
    return solve("limit", results.LimitResult, text_of(problem), **options)


def size_effect(problem: Problem, **options: Unpack[Options]) -> results.SizeEffectResult:
    """The periodic matrix against ι/ε."""
    return solve("size-effect", results.SizeEffectResult, text_of(problem), **options)


def sweep(problem: Problem, **options: Unpack[Options]) -> results.SweepResult:
    """A table of effective matrices, as the problem's `sweep` varies it."""
    return solve("sweep", results.SweepResult, text_of(problem), **options)


def macro(problem: Problem, **options: Unpack[Options]) -> results.MacroResult:
    """The large-scale solution."""
    return solve("macro", results.MacroResult, text_of(problem), **options)


def direct(problem: Problem, **options: Unpack[Options]) -> results.DirectResult:
    """The fine-scale solution."""
    return solve("direct", results.DirectResult, text_of(problem), **options)


def compare(problem: Problem, **options: Unpack[Options]) -> results.CompareResult:
    """The large-scale and the fine-scale solution, side by side."""
    return solve("compare", results.CompareResult, text_of(problem), **options)


def line(problem: Problem, **options: Unpack[Options]) -> results.LineResult:
    """The one-dimensional problem, beside its homogenized solution."""
    return solve("line", results.LineResult, text_of(problem), **options)


def budget(problem: Problem, **options: Unpack[Options]) -> results.BudgetResult:
    """The error of a cell's matrix, by cause."""
    return solve("budget", results.BudgetResult, text_of(problem), **options)


def study(problem: Problem, *, leading: bool = False, **options: Unpack[Options]) -> results.StudyResult:
    """A table of errors, as the problem's `study` varies it. `leading` adds the largest part of each entry's budget."""
    return solve("study", results.StudyResult, text_of(problem), leading, **options)


def paper(
    table: int, *, mesh: Literal["grid", "unstructured"] = "grid", **options: Unpack[Options]
) -> results.PaperResult:
    """A table of the paper, computed again beside the published one."""
    return solve("paper", results.PaperResult, json.dumps(plain({"table": table, "mesh": mesh}, "")), **options)
