"""MKL PARDISO's solve alone, on the matrix that cell.py assembles: its analysis, its factors and both solutions.

Prints the effective matrix and the time of the solve.
python3 pardiso.py layered|graded SQUARES PERIODS ELL
"""

import json
import time

from cell import given_cell, system
from pypardiso import PyPardisoSolver

matrix, loads, finish = system(given_cell())
matrix = matrix.tocsr()
solver = PyPardisoSolver()
started = time.perf_counter()
solutions = solver.solve(matrix, loads)
seconds = time.perf_counter() - started
print(json.dumps({"effective": finish(solutions).tolist(), "seconds": seconds}))
