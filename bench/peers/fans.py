"""A periodic volume in FANS, in trilinear elements, with one process a core. Prints its matrix, time and memory.

python3 fans.py FILE SIDE PHASES TOLERANCE

FILE has one byte a voxel, by slices and by rows from the top. PHASES is JSON: for each byte's value a conductivity,
or {"E", "nu"} with 0 for a void. TOLERANCE is of the residual. The time is that of FANS alone, without this script.
"""

import json
import os
import resource
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Any

import h5py
import numpy as np
from numpy.typing import NDArray

# FANS has Mandel's components, in the order 11, 22, 33, 12, 13, 23.
VOIGT_ORDER = [0, 1, 2, 5, 4, 3]
MANDEL_FACTORS = np.sqrt([1, 1, 1, 2, 2, 2])


def material(phases: list[Any], is_elastic: bool) -> dict[str, object]:
    model, properties = "LinearThermalIsotropic", {"conductivity": phases}
    if is_elastic:
        bulk = [phase["E"] / (3 * (1 - 2 * phase["nu"])) if phase else 0.0 for phase in phases]
        shear = [phase["E"] / (2 * (1 + phase["nu"])) if phase else 0.0 for phase in phases]
        model, properties = "LinearElasticIsotropic", {"bulk_modulus": bulk, "shear_modulus": shear}
    return {"phases": list(range(len(phases))), "matmodel": model, "material_properties": properties}


def write_input(folder: Path, labels: NDArray[np.uint8], phases: list[Any], is_elastic: bool, tolerance: float) -> None:
    with h5py.File(folder / "volume.h5", "w") as file:
        file["labels"] = labels
    job = {
        "microstructure": {"filepath": str(folder / "volume.h5"), "datasetname": "/labels", "L": [1.0, 1.0, 1.0]},
        "problem_type": "mechanical" if is_elastic else "thermal",
        "strain_type": "small",
        "materials": [material(phases, is_elastic)],
        "FE_type": "HEX8",
        "method": "cg",
        "n_it": 10_000,
        "error_parameters": {"measure": "L2", "type": "relative", "tolerance": tolerance},
        # The loads are the steps of one path, and the last step's solution says nothing of the next.
        "macroscale_loading": [np.eye(6 if is_elastic else 3).tolist()],
        "extrapolate_displacement": False,
        "results": ["stress_average"],
    }
    (folder / "job.json").write_text(json.dumps(job))


def run_fans(folder: Path) -> dict[str, float]:
    """The system tells only the largest process's memory. Each has an equal slab, so that stands for each."""
    processes = len(os.sched_getaffinity(0))
    launcher = ["mpiexec", "--allow-run-as-root", "--oversubscribe", "-n", str(processes)]
    # Open MPI would otherwise spend time in looking for networks.
    settings = {"OMP_NUM_THREADS": "1", "OMPI_MCA_pml": "ob1", "OMPI_MCA_btl": "self,sm"}
    command = [*launcher, "FANS", "job.json", "results.h5"]
    started = time.perf_counter()
    subprocess.run(command, cwd=folder, env=os.environ | settings, stdout=subprocess.DEVNULL, check=True)
    seconds = time.perf_counter() - started
    return {"seconds": seconds, "bytes": 1024 * processes * resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss}


def read_matrix(folder: Path) -> NDArray[np.float64]:
    """Each load's mean stress is a column."""
    with h5py.File(folder / "results.h5") as file:
        names: list[str] = []
        file.visit(names.append)
        return np.column_stack([file[name][()].ravel() for name in sorted(names) if name.endswith("/stress_average")])


def main() -> None:
    side, phases = int(sys.argv[2]), json.loads(sys.argv[3])
    labels = np.fromfile(sys.argv[1], np.uint8).reshape(side, side, side)[:, ::-1]
    is_elastic = any(isinstance(phase, dict) for phase in phases)
    with tempfile.TemporaryDirectory() as folder:
        write_input(Path(folder), labels, phases, is_elastic, float(sys.argv[4]))
        cost = run_fans(Path(folder))
        matrix = read_matrix(Path(folder))
    if is_elastic:
        matrix = (matrix / np.outer(MANDEL_FACTORS, MANDEL_FACTORS))[VOIGT_ORDER][:, VOIGT_ORDER]
    print(json.dumps({"effective": matrix.tolist(), **cost}))


main()
