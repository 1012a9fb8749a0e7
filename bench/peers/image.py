"""An image's effective matrix in scikit-fem: bilinear elements on its pixels, periodic, with SciPy's sparse solver.

FILE has one byte a pixel, by rows from the top; A is CONTRAST where the byte is not zero, and 1 elsewhere.
This is the primal problem alone, so it gives an upper bound and no lower one.
python3 image.py FILE SIDE CONTRAST
"""
import json
import sys

import numpy as np
from scipy.sparse import coo_matrix
from scipy.sparse.linalg import splu
from skfem import Basis, BilinearForm, ElementQuad1, MeshQuad
from skfem.helpers import dot, grad

n, contrast = int(sys.argv[2]), float(sys.argv[3])
pixels = np.fromfile(sys.argv[1], np.uint8).reshape(n, n)[::-1]
mesh = MeshQuad.init_tensor(np.arange(n + 1.0), np.arange(n + 1.0))
column, row = mesh.p[:, mesh.t].mean(1).astype(int)
A = np.where(pixels[row, column], contrast, 1.0)[:, None]
K = BilinearForm(lambda u, v, _: A * dot(grad(u), grad(v))).assemble(Basis(mesh, ElementQuad1(), intorder=2))

i, j = mesh.p.astype(int) % n
tied = coo_matrix((np.ones(len(i)), (np.arange(len(i)), j * n + i))).tocsc()[:, 1:]
factors = splu((tied.T @ K @ tied).tocsc(), permc_spec="MMD_AT_PLUS_A", diag_pivot_thresh=0, options={"SymmetricMode": True})
v = mesh.p.T - tied @ factors.solve(tied.T @ (K @ mesh.p.T))
print(json.dumps({"effective": (v.T @ (K @ v) / n**2).tolist()}))
