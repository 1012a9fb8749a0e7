"""The results of the commands. `npm run schema` writes this file from the core's types."""

# ruff: noqa: E501

from typing import Any, Literal, NotRequired, TypeAlias, TypedDict

import numpy as np
from numpy.typing import NDArray

Floats: TypeAlias = NDArray[np.float64]
Singles: TypeAlias = NDArray[np.float32]
Indices: TypeAlias = NDArray[np.uint32]
Bytes: TypeAlias = NDArray[np.uint8]


class LineResult(TypedDict):
    """The curves are given at the mesh's nodes. A jump's place stands twice, for its left and its right."""
    x: Floats
    coefficient: Floats
    fine: Floats
    homogenized: Floats
    fineSlope: Floats
    homogenizedSlope: Floats
    effective: float
    """The periodic coefficient at this ι/ε. If it depends on x, its harmonic mean over the line."""
    layer: float
    """The width of the boundary layer at x = 0: ι/√a, with a averaged over that width."""
    warnings: list[str]


class Curve(TypedDict):
    x: Floats
    y: Floats


class ExplainedLineResult(TypedDict):
    line: LineResult
    localEffective: Floats
    """ā at each of the line's `x`."""
    plainMean: Floats
    """The solution with the arithmetic mean of a in the place of ā, at each of the line's `x`."""
    coarse: Curve
    """The solution of −(a u′)′ = f by linear elements on a uniform mesh, with a and f averaged over each."""
    corrector: Curve
    """χ against y, over one period at x = 1/2, or over 8ε without a period. Its mean is zero."""


Physics: TypeAlias = Literal["scalar"] | Literal["elasticity"]
"""Which equation is homogenized."""


class Solid(TypedDict):
    """The part of a period that is no void."""
    fraction: float
    """Its share of the period."""
    isolated: float
    """The share of the period that islands take, which carry nothing. Those of a flat material carry along x3."""
    directions: list[list[float]]
    """Unit vectors that span the directions in which it connects. Those of a flat material lie in its plane."""


class Samples(TypedDict):
    """Values on a mesh that is fine enough to draw them as linear on each triangle."""
    vertices: Floats
    """A row for each vertex, with its x₁ and x₂ in the problem's unit of length."""
    triangles: Indices
    """A row for each triangle, with the numbers of its vertices."""
    atVertices: dict[str, Floats]
    onTriangles: dict[str, Floats]


class Fields(TypedDict):
    """The mesh that was solved on, and the solution."""
    vertices: Floats
    """A row for each vertex, with its x₁ and x₂ in the problem's unit of length."""
    triangles: Indices
    """A row for each triangle, with the numbers of its vertices."""
    samples: Samples


class Peak(TypedDict):
    """The largest von Mises stress in one phase. At a sharp corner it grows without end as the mesh is refined."""
    phase: str
    """Where the phase's C stands in the problem file."""
    name: str | None
    """What the problem calls the phase, if anything."""
    vonMises: float
    """The stress."""
    at: list[float]
    """The x at which it is taken."""


class VoxelFields(TypedDict):
    """Values at the middles of voxels, indexed as a volume's array is: by slice, row from the top, and column."""
    size: list[int]
    spacing: list[float]
    """Between two of them along each axis, in units of the box's width."""
    stride: int
    """Of a large volume only every second voxel along each axis is given, or every third, and so on. This is that step."""
    phases: Bytes
    """A voxel that an interface cuts has the solid phase that takes most of it."""
    fields: dict[str, Singles]
    """A11, and under `cell.strain` potential and flux1 to flux3. In elasticity C11, u1 to u3, stress11 to stress12, and vonMises. All are zero in a void."""


class VolumeReport(TypedDict):
    """The voxels that a matrix was found on."""
    size: list[int]
    """Along x1, x2 and x3."""
    mirrored: bool
    """Whether the period is the volume with its reflections."""
    fractions: list[float]
    """The share of each phase, and what the problem calls it, if anything. A formula has none."""
    names: list[str | None]
    subdivisions: NotRequired[int]
    """Into how many each side of a voxel was cut, for a limit."""
    steps: NotRequired[int]
    """Of conjugate gradients, under the slowest load."""
    unsolved: NotRequired[float]
    """Only while the solve goes on: the relative error that the iteration is thought to have left."""
    youngByDirection: NotRequired[list[list[float]]]
    """On request, in elasticity: Young's modulus in steps of 3°. Entry j of row i is along (sin θ cos φ, sin θ sin φ, cos θ), with θ = 3°·i from 0° to 180°, and φ = 3°·j below 360°. It is zero where the solid carries no such pull."""
    voxels: NotRequired[VoxelFields]
    """On request."""


class CellResult(TypedDict):
    """One cell's effective matrix."""
    effective: Floats
    """A_H or C_H."""
    physics: Physics
    """Which equation the matrix belongs to."""
    constants: NotRequired[dict[str, float | None]]
    """`E1`, `G12`, `nu12` and their kin. Under a stress that the solid cannot carry, a modulus is zero and there is no Poisson's ratio."""
    youngByAngle: NotRequired[list[float]]
    """Young's modulus in the plane of x₁ and x₂, at each whole degree from x₁ below 180."""
    solid: NotRequired[Solid]
    """If the material has voids."""
    tortuosity: NotRequired[list[float | None]]
    """Along each axis, if that solid is one isotropic conductor. There is none where nothing connects."""
    unknowns: int
    flops: float
    """The floating-point operations of the multigrid cycles, or of an elimination in which nothing repeats. Voxels have none."""
    cycles: NotRequired[int]
    """How many multigrid cycles it took, unless it was solved by elimination."""
    arithmetic: NotRequired[Floats]
    """The means of the coefficient over the cell, in Voigt's notation. A symmetric effective matrix lies between them."""
    harmonic: NotRequired[Floats]
    fields: NotRequired[Fields]
    """At vertices: chi1, chi2. On triangles: A11, A12, A21, A22; flux11, flux21 (A∇v₁); flux12, flux22 (A∇v₂). In elasticity, under `cell.strain`: u1, u2 at vertices; C11 to C33, stress11, stress22, stress33, stress12 and vonMises on triangles. With voids only the solid has triangles, and the last two vertices mark the cell's box."""
    peaks: NotRequired[list[Peak]]
    """In elasticity, the largest von Mises stress in each solid phase."""
    volume: NotRequired[VolumeReport]
    """For a material that changes along all three axes."""
    warnings: list[str]


class Bounds(TypedDict):
    """As quadratic forms, `lower` ≤ Ā ≤ `upper`."""
    lower: Floats
    upper: Floats


class Mixture(TypedDict):
    """What the volume fractions alone say of the classical matrix, and how much each phase matters to it."""
    phases: list[str]
    """Where each phase's coefficient stands in the problem. Shapes or groups with the same one are one phase."""
    names: list[str | None]
    """What the problem calls each phase, if anything."""
    fractions: list[float]
    reuss: Floats
    """The harmonic and the arithmetic mean of A, which are bounds for a symmetric A."""
    voigt: Floats
    hashinShtrikman: list[float] | None
    """For isotropic conductors in the plane or in a volume, Hashin and Shtrikman's lower and upper bound of the mean eigenvalue."""
    sensitivities: list[float]
    """For a symmetric A, each phase's share of the energy, in the direction in which that is largest. It is the derivative of the logarithm of Ā in that direction by the logarithm of the phase's A."""
    pores: list[int]
    """The phases that have a sensitivity, and whose A is tiny beside the largest."""


class Moduli(TypedDict):
    """Each pair is the bulk and the shear modulus of a matrix's mean over rotations. In the plane, the first is that of areas."""
    effective: list[float]
    """Of the classical matrix."""
    reuss: list[float]
    """Of the harmonic mean of C."""
    voigt: list[float]
    """Of the arithmetic mean of C."""
    hashinShtrikman: list[list[float]]
    """The lower and the upper bounds of Hashin and Shtrikman, in Walpole's form for any phases."""
    moriTanaka: list[float]
    """Mori and Tanaka's estimate for discs or spheres in the phase `host`."""
    host: int
    """The place of that phase among the mixture's."""


class Quadrants(TypedDict):
    matrices: Floats
    """Ā of the upper left, upper right, lower left and lower right quarter, each tiled on its own."""
    spread: float
    """The largest relative distance of one from their mean."""
    departure: float
    """The most by which one differs from Ā of the whole picture in any direction, relative to the smaller of the two."""


class ImageReport(TypedDict):
    pixels: list[int]
    """Columns and rows."""
    mirrored: bool
    """Whether the period is the picture with its reflections."""
    subdivisions: NotRequired[int]
    """Into how many each side of a pixel was cut, for the classical problem."""
    quadrants: NotRequired[Quadrants]


class Ensemble(TypedDict):
    """How a limit without a period was found, and the parts of its relative error."""
    cells: int
    """How many of the largest cells were averaged."""
    side: float
    """Their side, in units of ε."""
    scatter: float
    """Three standard errors of the mean."""
    size: float
    """What still larger cells may change."""
    mesh: float
    """What finer meshes may change."""


class LimitResult(TypedDict):
    """The homogenized matrix, with how far it can be trusted."""
    effective: Floats
    """The limit in γ's regime."""
    periodic: Floats
    """The periodic effective matrix at this ι/ε."""
    error: float
    """An estimate of the relative error of both, in the Frobenius norm."""
    digits: int
    """The significant digits that the error supports."""
    physics: Physics
    """Which equation the matrix belongs to."""
    constants: NotRequired[dict[str, float | None]]
    """`E1`, `G12`, `nu12` and their kin. Under a stress that the solid cannot carry, a modulus is zero and there is no Poisson's ratio."""
    youngByAngle: NotRequired[list[float]]
    """Young's modulus in the plane of x₁ and x₂, at each whole degree from x₁ below 180."""
    solid: NotRequired[Solid]
    """If the material has voids."""
    tortuosity: NotRequired[list[float | None]]
    """Along each axis, if that solid is one isotropic conductor. There is none where nothing connects."""
    bounds: NotRequired[Bounds]
    """Of `effective`, where they are guaranteed."""
    mixture: NotRequired[Mixture]
    """For an image, and with the classical limit for shapes and meshes whose phases are constant."""
    moduli: NotRequired[Moduli]
    """For isotropic elastic phases, with the classical matrix."""
    image: NotRequired[ImageReport]
    ensemble: NotRequired[Ensemble]
    """For a medium without a period: how `effective` was found, and the parts of its error."""
    volume: NotRequired[VolumeReport]
    """For a material that changes along all three axes."""
    fields: NotRequired[Fields]
    """One period, with the names of a cell's fields."""
    peaks: NotRequired[list[Peak]]
    """With the fields of an elastic material."""
    warnings: list[str]


class Current(TypedDict):
    """The problem's own point."""
    ratio: float
    periodic: Floats


class SizeEffectResult(TypedDict):
    """The periodic effective matrix against ι/ε."""
    physics: Physics
    ratios: list[float]
    """Values of ι/ε."""
    periodic: Floats
    classical: Floats
    """The limits as ι/ε goes to 0 and to ∞."""
    mean: Floats
    current: Current
    error: float
    """The largest estimate of a relative error."""
    warnings: list[str]


Value: TypeAlias = float | list[float]
"""The solution at one place."""


class Norms(TypedDict):
    """The H¹ seminorm and the L² norm: of an error over the solution's, or while they are summed their squares."""
    h1: float
    l2: float


class HmmError(TypedDict):
    """The largest error of A_H against Ā, relative, in the Frobenius norm."""
    error: float
    at: list[float]
    """The centre of the cell that has it."""
    floor: float
    """The error of the Ā that it is measured against."""
    checked: int
    """At how many of the mesh's `nodes` it was looked for. Where Ā changes with x and is costly, those are not all."""
    nodes: int


class MacroResult(TypedDict):
    """The large-scale solution."""
    physics: Physics
    probes: list[Value]
    """u_H at `macro.probes`."""
    fluxes: dict[str, float]
    """In the scalar problem, ∫n·A∇u over each side in `macro.boundary`, with n outward."""
    forces: NotRequired[dict[str, list[float]]]
    """In elasticity, the total traction on each of those."""
    errors: NotRequired[Norms]
    """Against `macro.solution`."""
    hmm: NotRequired[HmmError]
    """The paper's e(HMM): the largest error of A_H over the cells."""
    meshError: NotRequired[float]
    """The relative H¹ error that u_H would have with Ā in the place of A_H. Without `macro.solution` it is an estimate."""
    meshShare: NotRequired[float]
    """That as a share of the whole error of u_H."""
    cells: int
    """How many different cells were solved."""
    unknowns: int
    vertices: Floats
    """A row for each vertex, with its x₁ and x₂ in the problem's unit of length."""
    triangles: Indices
    """A row for each triangle, with the numbers of its vertices."""
    u: Floats
    """All components of u_H at each vertex in turn."""
    coefficients: Floats
    """The effective matrix by rows, at each vertex in turn."""
    warnings: list[str]


class DirectResult(TypedDict):
    """The fine-scale solution."""
    physics: Physics
    integral: Value
    """Of u over the domain."""
    probes: list[Value]
    """u at `macro.probes`."""
    fluxes: dict[str, float]
    """∫n·A∇u over each side in `macro.boundary`, with n outward, and with the fourth-order term's share."""
    forces: NotRequired[dict[str, list[float]]]
    """In elasticity, the total traction on each of those."""
    unknowns: int
    fields: NotRequired[Fields]
    """At vertices: u, or in elasticity u1 and u2."""
    warnings: list[str]


class Differences(TypedDict):
    macro: Norms
    reconstructed: Norms


Cut = TypedDict("Cut", {"from": list[float], "to": list[float], "distance": Floats, "direct": Floats, "macro": Floats, "reconstructed": Floats})
"""Each point has all its components in turn. They are not numbers where the cut leaves the solid."""


class Unknowns(TypedDict):
    direct: int
    macro: int


class CompareResult(TypedDict):
    physics: Physics
    differences: Differences
    """Against u^ε."""
    cut: Cut
    fields: Fields
    """At vertices: direct, macro and reconstructed; in elasticity direct1, direct2 and so on."""
    unknowns: Unknowns
    warnings: list[str]


class BudgetResult(TypedDict):
    """The error of a cell's matrix, by cause: `mesh`, `slow`, `cell` and `regime` sum to `effective` − `limit`."""
    physics: Physics
    mesh: Floats
    slow: Floats
    cell: Floats
    regime: Floats
    effective: Floats
    """A_H."""
    limit: Floats
    """Ā."""
    leading: str
    """The name of the largest part."""
    advice: str
    warnings: list[str]


Measure: TypeAlias = Literal["effective"] | Literal["h1"] | Literal["l2"] | Literal["energy"] | Literal["spread"] | Literal["direct"] | Literal["reconstruction"] | Literal["classical"]
"""The error that a study measures."""


class StudyAxis(TypedDict):
    key: str
    """Empty if nothing varies along this axis."""
    labels: list[str]
    numbers: list[float | None]


class StudyResult(TypedDict):
    """A table of errors. Every table in it is by rows."""
    measure: Measure
    rows: StudyAxis
    columns: StudyAxis
    values: list[list[float | None]]
    means: NotRequired[list[list[float | None]]]
    """The mean of half the trace of the effective matrix, which each spread is relative to."""
    rates: list[list[float | None]]
    """Against the column before; positive where the error falls along the row."""
    ratios: list[list[float | None]]
    """ι/ε."""
    failures: list[list[str | None]]
    """Why an entry has no value."""
    leading: NotRequired[list[list[str | None]]]
    """The largest part of each entry's error budget, on request."""
    slopes: list[float | None]
    """The theorem's slope for each row: error ∝ column^slope."""
    proven: list[float | None]
    """The same as a rate, with the sign that `rates` have."""
    notes: list[list[str]]
    warnings: list[str]


class PaperEntry(TypedDict):
    boundary: str
    averaging: str
    gamma: float
    epsilon: float | None
    delta: float | None
    h: float | None
    H: float | None
    published: float
    computed: float | None
    failure: NotRequired[str]


class PaperBlock(TypedDict):
    title: str
    problem: Any
    """It runs as a study."""
    study: StudyResult
    published: list[list[float]]
    """By rows."""


class PaperResult(TypedDict):
    table: int
    caption: str
    entries: list[PaperEntry]
    """By block, then by row."""
    blocks: list[PaperBlock]
    agreement: str
    """How many entries are recomputed, and how many of them are near the published ones."""
    remarks: list[str]
    warnings: list[str]


Swept: TypeAlias = Literal["limit"] | Literal["cell"]
"""The command that gives each matrix of a sweep."""


class Quantity(TypedDict):
    """One number of each matrix."""
    name: str
    """Such as `A11`, `eigenvalue1` (the least), `mean`, `bulk`, `shear`, `E1` or `nu12`."""
    values: list[list[float | None]]
    bars: list[list[float | None]]
    """The most by which the matrix's error changes each, to first order."""


class TheoryCurve(TypedDict):
    name: str
    """Such as `Voigt` or `Bruggeman`."""
    quantity: str
    """The name of the quantity that it is about: `mean`, `bulk` or `shear`."""
    bound: bool
    """If not, it is an estimate."""
    values: list[float]
    """At each of the theory's shares."""


class Theory(TypedDict):
    """What the share of the inclusions alone says of a mixture of two isotropic phases."""
    phases: list[list[float]]
    """The moduli of the host, and of the inclusions: A twice, or the bulk and the shear modulus."""
    shares: list[float]
    """From 0 to 1."""
    curves: list[TheoryCurve]


class SweepResult(TypedDict):
    """Effective matrices, with what is read off them. Every table in it is by rows."""
    physics: Physics
    of: Swept
    rows: StudyAxis
    columns: StudyAxis
    effective: list[list[Floats | None]]
    errors: list[list[float | None]]
    """Relative, in the Frobenius norm. A cell has none."""
    fractions: list[list[list[float] | None]]
    """The share of each phase, where all are constant. Of a formula's two values, the softer comes first."""
    quantities: list[Quantity]
    """What can be drawn: the entries, the eigenvalues, the moduli of the mean over rotations, and the engineering constants."""
    shares: list[list[float | None]]
    """For two phases, the share of the one that is taken for the inclusions."""
    theory: list[Theory | None]
    """For each curve of two isotropic phases, the bounds and estimates against that share. A curve is a row, or without columns the one column."""
    failures: list[list[str | None]]
    """Why an entry has no matrix."""
    notes: list[list[list[str]]]
    """Each entry's warnings."""
    warnings: list[str]
    """Those that all entries share, which `notes` then leaves out."""
    fingerprint: str
    """A hash of the problem without its title, by which a stopped sweep is known again. A batch's is empty."""
