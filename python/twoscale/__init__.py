"""Numerical homogenization of images, volumes and formulas.

Each command is a function of a problem, which is a dict, JSON text or a Path. An image or a volume may be an array.

>>> import twoscale
>>> twoscale.limit({"material": {"A": "if(y1 < 0, 1, 10)"}})["effective"].diagonal().round(3)
array([1.818, 5.5  ])
"""

from . import results
from ._commands import Options, budget, cell, compare, direct, limit, line, macro, paper, size_effect, study, sweep
from ._errors import ProblemError, SolverError
from ._figure import Figure, figure
from ._problem import Problem

__all__ = [
    "Figure",
    "Options",
    "Problem",
    "ProblemError",
    "SolverError",
    "budget",
    "cell",
    "compare",
    "direct",
    "figure",
    "limit",
    "line",
    "macro",
    "paper",
    "results",
    "size_effect",
    "study",
    "sweep",
]
