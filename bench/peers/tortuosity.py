"""A volume between two plates in TauFactor, in finite volumes. Prints its tortuosities, and the time of the solves.

python3 tortuosity.py FILE SIDE

FILE has one byte a voxel, x1 running fastest. Where that is 0, the volume conducts.
"""

import json
import sys
import time
from contextlib import redirect_stdout

import numpy as np
import taufactor
from numpy.typing import NDArray


def along_first_axis(pores: NDArray[np.uint8]) -> float:
    solver = taufactor.Solver(pores.copy(), device="cpu")
    solver.solve(verbose=False)
    return float(np.asarray(solver.tau).item())


def main() -> None:
    side = int(sys.argv[2])
    pores = (np.fromfile(sys.argv[1], np.uint8) == 0).astype(np.uint8).reshape(side, side, side)
    started = time.perf_counter()
    with redirect_stdout(sys.stderr):
        tortuosity = [along_first_axis(pores.swapaxes(0, axis)) for axis in (2, 1, 0)]
    print(json.dumps({"tortuosity": tortuosity, "seconds": time.perf_counter() - started}))


main()
