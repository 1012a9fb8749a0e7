//! The classical problem of any physics in stresses that are in equilibrium, which bounds its matrix from below.
//!
//! The stress is a uniform one plus the derivatives of periodic potentials: a stream function in bilinear elements,
//! and Airy's function in biquadratic splines. Each has one coefficient a cell. A void has no stress, so there a
//! potential is a polynomial of lower degree than its derivatives, less the one that gives the uniform stress.

use super::cells::Cells;
use crate::error::Result;
use crate::fem::quadrature::ALONG_EDGE;
use crate::fem::{Filled, Solution, System};
use crate::linalg::sparse::LocalMatrix;
use crate::linalg::{Dense, Symmetry};
use crate::mesh::{Point, Reach, Windings, dot};
use crate::physics::Potential;
use crate::tensor::{Subspace, Tensor};
use indexmap::IndexSet;

/// Relative, for each unit of contrast and of the potentials' condition number: what rounding may add to the matrix.
const ROUNDING: f64 = 1e-2 * f64::EPSILON;

/// A coefficient's number has room for a void's three unknowns.
const ROOM: usize = 3;

/// One potential on the grid.
struct Splines<'a> {
    cells: &'a Cells,
    potential: Potential,
    /// Of its unknowns, among those of all potentials.
    first: usize,
    /// The coefficients that act in one void are one part.
    voids: Windings,
    is_in_void: Vec<bool>,
}

/// A coefficient as a combination of unknowns, and of the entries of the uniform stress.
#[derive(Default)]
struct Combination {
    unknowns: Vec<(usize, f64)>,
    loads: Vec<(usize, f64)>,
}

impl<'a> Splines<'a> {
    fn new(cells: &'a Cells, potential: Potential, first: usize) -> Self {
        let mut splines = Self {
            cells,
            potential,
            first,
            voids: Windings::new(cells.count()),
            is_in_void: vec![false; cells.count()],
        };
        for cell in (0..cells.count()).filter(|&cell| !cells.is_solid(cell)) {
            for (coefficient, shift) in splines.steps().map(|steps| cells.beside(cell, steps)) {
                splines.voids.join(cell as u32, coefficient as u32, shift);
                splines.is_in_void[coefficient] = true;
            }
        }
        splines
    }

    /// From a cell to each coefficient that acts in it.
    fn steps(&self) -> impl Iterator<Item = [usize; 2]> + use<> {
        let along = self.potential.order() + 1;
        (0..along * along).map(move |local| [local % along, local / along])
    }

    fn coefficients_of(&self, cell: usize) -> impl Iterator<Item = usize> + use<'a> {
        let cells = self.cells;
        self.steps().map(move |steps| cells.beside(cell, steps).0)
    }

    fn combination(&mut self, coefficient: usize) -> Combination {
        let cells = self.cells;
        let (void, copy) = self.voids.place(coefficient as u32);
        let first = self.first + ROOM * void as usize;
        let mut combination = Combination { unknowns: vec![(first, 1.0)], loads: Vec::new() };
        if !self.is_in_void[coefficient] {
            return combination;
        }
        let [own, origin] = [coefficient, void as usize].map(|cell| cells.place(cell));
        let offset: Point = [0, 1].map(|axis| {
            (own[axis] as f64 - origin[axis] as f64) * cells.sides[axis] + f64::from(copy[axis]) * cells.size()[axis]
        });
        let order = self.potential.order();
        if order == 2 {
            // A void that winds round the period leaves the potential no slope along its way.
            let slopes = match self.voids.reach(void).directions(cells.size())[..] {
                [] => vec![[1.0, 0.0], [0.0, 1.0]],
                [[along, up]] => vec![[-up, along]],
                _ => Vec::new(),
            };
            combination.unknowns.extend((first + 1..).zip(slopes.into_iter().map(|slope| dot(slope, offset))));
        }
        for (steps, &(entry, factor)) in self.potential.0.iter().enumerate() {
            // Splines take a polynomial's values for coefficients, but for a constant. No power here is above 2.
            let power = |axis: usize, power: usize| offset[axis].powi(power as i32) / power.max(1) as f64;
            combination.loads.push((entry, -power(0, steps) * power(1, order - steps) / factor));
        }
        combination
    }

    /// What each of a cell's coefficients adds to the stress at the place (`s`, `t`) in it.
    fn stresses(&self, [s, t]: Point) -> impl Iterator<Item = Vec<(usize, f64)>> {
        let order = self.potential.order();
        self.steps().map(move |[i, j]| {
            let term = |(steps, &(entry, factor)): (usize, &(usize, f64))| {
                let along = spline(order, i, steps, s) / self.cells.sides[0].powi(steps as i32);
                let up = spline(order, j, order - steps, t) / self.cells.sides[1].powi((order - steps) as i32);
                (entry, factor * along * up)
            };
            self.potential.0.iter().enumerate().map(term).collect()
        })
    }
}

/// A derivative at `t` of one of the B-splines of this `degree` that live on the unit interval.
fn spline(degree: usize, which: usize, derivative: usize, t: f64) -> f64 {
    match degree {
        1 => [[1.0 - t, t], [-1.0, 1.0]][derivative][which],
        _ => {
            let values = [(1.0 - t) * (1.0 - t) / 2.0, 0.5 + t - t * t, t * t / 2.0];
            [values, [t - 1.0, 1.0 - 2.0 * t, t], [1.0, -2.0, 1.0]][derivative][which]
        }
    }
}

/// The mean over one cell of the energy `law`, in its coefficients and then the uniform stresses.
fn matrix(potentials: &[Splines], law: &Tensor) -> Dense {
    let coefficients: usize = potentials.iter().map(|splines| splines.steps().count()).sum();
    let size = coefficients + law.size();
    let mut matrix = Dense::zero(size, size);
    for ((s, along), (t, up)) in ALONG_EDGE.into_iter().flat_map(|first| ALONG_EDGE.map(|second| (first, second))) {
        let mut stresses =
            Dense::from_fn(law.size(), size, |entry, function| f64::from(function == coefficients + entry));
        for (function, terms) in potentials.iter().flat_map(|splines| splines.stresses([s, t])).enumerate() {
            terms.into_iter().for_each(|(entry, stress)| stresses[(entry, function)] = stress);
        }
        matrix.add_form(along * up, law, &stresses);
    }
    matrix
}

/// A cell's unknowns, each once, and the combination of each of its coefficients.
fn unknowns_of(potentials: &mut [Splines], cell: usize) -> (IndexSet<usize>, Vec<Combination>) {
    let mut combinations = Vec::new();
    for splines in potentials {
        combinations.extend(splines.coefficients_of(cell).map(|coefficient| splines.combination(coefficient)));
    }
    (combinations.iter().flat_map(|own| own.unknowns.iter().map(|term| term.0)).collect(), combinations)
}

/// For a symmetric coefficient.
pub(super) fn lower_bound(cells: &Cells) -> Result<Tensor> {
    let physics = cells.physics;
    let loads = physics.strains();
    let splines = |(index, potential)| Splines::new(cells, potential, index * ROOM * cells.count());
    let mut potentials = Vec::from_iter(physics.potentials().into_iter().enumerate().map(splines));
    // A void that winds round the period lets a stress pass only along its own way.
    let passing = match potentials.iter().map(|splines| splines.voids.whole_reach()).fold(Reach::Nowhere, Reach::and) {
        Reach::Nowhere => Reach::Everywhere,
        Reach::Everywhere => Reach::Nowhere,
        along => along,
    };
    let carried = physics.carried(&passing.directions(cells.size()));
    if carried.rank == 0 || cells.solid_cells().next().is_none() {
        return Ok(Tensor::zero(loads));
    }

    // The entries that the potentials give are stresses. Along x₃ alone it is the strain that is uniform.
    let unit = Tensor::identity(loads);
    let entries =
        Vec::from_iter(potentials.iter().flat_map(|splines| &splines.potential.0).map(|term| unit.column(term.0)));
    let given = Subspace::spanned_by(loads, entries.iter().copied());
    let mixed = |law: &Tensor| -1.0 * given.to_standard(given.to_basis(*law).swept(0..given.rank));
    let matrices = Vec::from_iter(cells.laws.iter().map(|law| matrix(&potentials, &mixed(law))));
    let energy = least_energy(cells, &mut potentials, &matrices)?;

    let projection = carried.projected(unit);
    let admitted = Subspace::spanned_by(loads, entries.iter().map(|entry| projection.apply(entry)));
    let bound = admitted.to_standard(admitted.to_basis(-1.0 * carried.projected(energy)).unswept(0..admitted.rank));
    let order = potentials.iter().map(|splines| splines.potential.order()).max().unwrap_or(1);
    let rounding =
        ROUNDING * cells.contrast() * (cells.count() as f64).powi(order as i32) + 1e3 * f64::EPSILON * cells.contrast();
    Ok((1.0 - rounding).max(0.0) * carried.projected(bound))
}

/// The least mean energy, as a form in the uniform stresses. `matrices` are those of a cell of each phase.
fn least_energy(cells: &Cells, potentials: &mut [Splines], matrices: &[Dense]) -> Result<Tensor> {
    let loads = cells.physics.strains();
    let solid = Vec::from_iter(cells.solid_cells());
    let is_plain = |potentials: &[Splines], cell: usize| {
        let is_free = |splines: &Splines| splines.coefficients_of(cell).all(|own| !splines.is_in_void[own]);
        cells.counts.iter().all(|&count| count > 2) && potentials.iter().all(is_free)
    };
    let plain = Vec::from_iter(solid.iter().map(|&cell| is_plain(potentials, cell)));
    let coefficients = matrices[0].rows - loads;
    let beside_voids = solid.iter().zip(&plain).filter(|(_, is_plain)| !**is_plain);
    let slots = beside_voids.map(|(&cell, _)| unknowns_of(potentials, cell).0.len()).fold(coefficients, usize::max);

    // Elements with fewer unknowns are filled up with one that is pinned.
    let spare = potentials.len() * ROOM * cells.count();
    let mut connectivity = Vec::with_capacity(slots * solid.len());
    for (&cell, &is_plain) in solid.iter().zip(&plain) {
        let end = connectivity.len() + slots;
        if is_plain {
            for splines in &*potentials {
                connectivity.extend(splines.coefficients_of(cell).map(|own| (splines.first + ROOM * own) as u32));
            }
        } else {
            connectivity.extend(unknowns_of(potentials, cell).0.into_iter().map(|unknown| unknown as u32));
        }
        connectivity.resize(end, spare as u32);
    }
    let mut pinned = Vec::from_iter(potentials.iter_mut().map(|splines| splines.combination(solid[0]).unknowns[0].0));
    pinned.push(spare);
    let places = Vec::from_iter(solid.iter().map(|&cell| cells.place(cell)));
    let system = System::on_grid(connectivity, &places, &pinned, loads);

    let in_slots = |phase: usize, map: Dense| {
        let mut matrix = Dense::zero(slots + loads, slots + loads);
        matrix.add_form(1.0, &matrices[phase], &map);
        matrix
    };
    let of_loads = || {
        Dense::from_fn(coefficients + loads, slots + loads, |i, j| {
            f64::from(i >= coefficients && j + coefficients == i + slots)
        })
    };
    let plain_matrix = |phase: usize| {
        let mut map = of_loads();
        (0..coefficients).for_each(|own| map[(own, own)] = 1.0);
        in_slots(phase, map)
    };
    let plain_matrices = Vec::from_iter((0..matrices.len()).map(plain_matrix));
    let mut fill = |element: usize, matrix: &mut LocalMatrix| {
        let phase = cells.phase(solid[element]);
        if plain[element] {
            return matrix.set(&plain_matrices[phase]);
        }
        let (unknowns, combinations) = unknowns_of(potentials, solid[element]);
        let mut map = of_loads();
        for (row, combination) in combinations.into_iter().enumerate() {
            let slot = |unknown: usize| unknowns.get_index_of(&unknown).expect("the cell's unknowns are all listed");
            combination.unknowns.into_iter().for_each(|(unknown, weight)| map[(row, slot(unknown))] = weight);
            combination.loads.into_iter().for_each(|(entry, weight)| map[(row, slots + entry)] = weight);
        }
        matrix.set(&in_slots(phase, map));
    };
    let class =
        |element: usize| if plain[element] { cells.phase(solid[element]) } else { matrices.len() + element } as u32;
    let classes = Vec::from_iter((0..solid.len()).map(class));
    let solution = system.condense(&mut Filled::new(Symmetry::Symmetric, &mut fill).in_classes(&classes))?;
    Ok((cells.count() as f64).recip() * Solution::block(&solution.complement, loads, [0, 0]))
}
