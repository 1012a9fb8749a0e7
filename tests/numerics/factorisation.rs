//! Dense, banded and sparse factorisations, on seeded random matrices.

use crate::harness::{assert_near, check};
use fastrand::Rng;
use twoscale::element::ElementKind;
use twoscale::fem::{Constraint, Space, Unknowns};
use twoscale::linalg::band::Band;
use twoscale::linalg::kernel::{Lanes, Quad, Vectorised, dispatch, dispatch_portable, update_tiles};
use twoscale::linalg::sparse::{Dissection, Elements, LocalMatrix, Pattern, Role};
use twoscale::linalg::{Factors, NotPositive, Panels, Symmetry};
use twoscale::mesh::Grid;

const SYMMETRIES: [Symmetry; 2] = [Symmetry::Symmetric, Symmetry::General];

/// Entries within the band, of a matrix whose symmetric part is positive definite.
fn random_entries(rng: &mut Rng, size: usize, band: usize, symmetry: Symmetry) -> Vec<(usize, usize, f64)> {
    let mut entries = Vec::new();
    for row in 0..size {
        for column in row.saturating_sub(band)..row {
            let (value, skew) = (2.0 * rng.f64() - 1.0, if symmetry == Symmetry::General { rng.f64() } else { 0.0 });
            let couple = [(row, column, value + skew), (column, row, value - skew)];
            entries.extend(couple.into_iter().chain([row, column].map(|i| (i, i, value.abs()))));
        }
        entries.push((row, row, 0.1 + rng.f64()));
    }
    entries
}

/// LAPACK's measure, ‖b − Ax‖ / (‖A‖ ‖x‖ ε), which it accepts below 30.
fn scaled_residual(entries: &[(usize, usize, f64)], x: &[f64], load: &[f64]) -> f64 {
    let (mut residual, mut sums) = (load.to_vec(), vec![0.0; x.len()]);
    for &(row, column, value) in entries {
        residual[row] -= value * x[column];
        sums[column] += value.abs();
    }
    let norm = |values: &[f64]| values.iter().map(|value| value.abs()).sum::<f64>();
    norm(&residual) / (sums.into_iter().fold(0.0, f64::max) * norm(x) * f64::EPSILON)
}

#[check]
fn residuals_are_small_at_sizes_round_every_block_edge() {
    let mut rng = Rng::with_seed(1);
    for size in (1..=17).chain([23, 24, 25]).chain(123..=133).chain([140, 141, 255, 256, 257, 269]) {
        for band in [0, 1, 3, 4, 5, 13, 127, 130, size].into_iter().filter(|&band| band <= size) {
            for symmetry in SYMMETRIES {
                let (entries, mut matrix) =
                    (random_entries(&mut rng, size, band, symmetry), Panels::banded(size, band, symmetry));
                entries.iter().for_each(|&(row, column, value)| matrix.add(row, column, value));
                let load: Vec<f64> = (0..size).map(|_| rng.f64() - 0.5).collect();
                let residual = scaled_residual(&entries, &Factors::new(matrix, size).unwrap().solve(&load), &load);
                assert!(residual < 30.0, "{residual} at size {size}, band {band}, {symmetry:?}");
            }
        }
    }
}

#[check]
fn the_vector_kernel_agrees_with_the_portable_one() {
    struct Update;

    impl Vectorised for Update {
        type Output = [Quad; 4];

        #[inline(always)]
        fn run<L: Lanes>(self) -> [Quad; 4] {
            let mut rng = Rng::with_seed(2);
            let mut quad = |_| std::cell::Cell::new(Quad([(); 4].map(|()| rng.f64())));
            let [target, diagonal]: [[_; 4]; 2] = [(); 2].map(|()| std::array::from_fn(&mut quad));
            let [own, partner]: [[_; 37]; 2] = [(); 2].map(|()| std::array::from_fn(&mut quad));
            update_tiles::<L, 1>([&target], [&own], &partner, Some(&diagonal));
            target.map(std::cell::Cell::into_inner)
        }
    }

    for (vector, portable) in dispatch(Update).iter().zip(dispatch_portable(Update)) {
        (0..4).for_each(|lane| assert_near(vector.0[lane], portable.0[lane], 1e-13));
    }
}

/// Random element matrices, each with one border column for its load.
struct RandomElements {
    matrices: Vec<LocalMatrix>,
    symmetry: Symmetry,
}

impl Elements for RandomElements {
    type Error = NotPositive;

    fn symmetry(&self) -> Symmetry {
        self.symmetry
    }

    fn matrices(&mut self, elements: &[u32], mut each: impl FnMut(&mut LocalMatrix)) -> Result<(), NotPositive> {
        elements.iter().for_each(|&element| each(&mut self.matrices[element as usize].clone()));
        Ok(())
    }
}

/// A warped grid with its diagonals flipped, triangles removed and unknowns fixed or tied, all at random.
fn random_problem(seed: u64) -> (Unknowns, RandomElements) {
    let mut rng = Rng::with_seed(seed);
    let mut mesh = Grid { columns: rng.usize(1..11), rows: rng.usize(1..11), height: 1.0 }.mesh();
    mesh.vertices.iter_mut().for_each(|vertex| *vertex = vertex.map(|x| (x + 0.4 * rng.f64()).powf(1.7)));
    for pair in mesh.triangles.chunks_mut(2).filter(|_| rng.bool()) {
        let [[a, b, c], [_, _, d]] = [pair[0], pair[1]];
        pair.copy_from_slice(&[[a, b, d], [b, c, d]]);
    }
    rng.shuffle(&mut mesh.triangles);
    mesh.triangles.truncate(mesh.triangles.len() - mesh.triangles.len() / 8);
    let element = [ElementKind::P1, ElementKind::P2, ElementKind::Specht, ElementKind::Ntw][seed as usize % 4];
    let space = Space::new(mesh.into(), element);
    let constrain = |unknown: usize| match rng.u8(..20) {
        0 => Some((unknown, Constraint::Zero)),
        1 => Some((unknown, Constraint::Free)),
        2 => Some((unknown, Constraint::SameAs(rng.usize(..space.size() / 2)))),
        _ => None,
    };
    let constraints: Vec<_> = (space.size() / 2..space.size()).filter_map(constrain).collect();
    let (count, symmetry) = (element.count(), SYMMETRIES[seed as usize / 4 % 2]);
    let matrix = |_| {
        let mut matrix = LocalMatrix::default();
        random_entries(&mut rng, count + 1, count, symmetry)
            .into_iter()
            .for_each(|(i, j, value)| matrix[(i, j)] += value);
        matrix
    };
    let matrices = (0..space.mesh.triangles.len()).map(matrix).collect();
    (Unknowns::new(&space, &constraints), RandomElements { matrices, symmetry })
}

/// The matrix and the load, with the unknowns numbered as in `order`.
fn assembled(pattern: &Pattern, elements: &RandomElements, order: &[u32]) -> (Vec<(usize, usize, f64)>, Vec<f64>) {
    let mut places = vec![None; pattern.roles.len()];
    order.iter().enumerate().for_each(|(place, &unknown)| places[unknown as usize] = Some(place));
    let (mut entries, mut load) = (Vec::new(), vec![0.0; order.len()]);
    for (unknowns, matrix) in pattern.connectivity.chunks(pattern.per_element).zip(&elements.matrices) {
        let free = unknowns.iter().enumerate().filter(|(_, unknown)| pattern.roles[**unknown as usize] != Role::Fixed);
        let free: Vec<_> = free.map(|(slot, &unknown)| (slot, places[unknown as usize].unwrap())).collect();
        for &(i, row) in &free {
            entries.extend(free.iter().map(|&(j, column)| (row, column, matrix[(i, j)])));
            load[row] += matrix[(i, pattern.per_element)];
        }
    }
    (entries, load)
}

#[cfg(not(target_arch = "wasm32"))]
fn by_faer(entries: &[(usize, usize, f64)], load: &[f64]) -> Vec<f64> {
    use faer::linalg::solvers::Solve;
    use faer::sparse::{SparseColMat, Triplet};
    let triplets: Vec<_> = entries.iter().map(|&(row, column, value)| Triplet::new(row, column, value)).collect();
    let matrix = SparseColMat::try_new_from_triplets(load.len(), load.len(), &triplets).unwrap();
    matrix.sp_lu().unwrap().solve(faer::Col::from_fn(load.len(), |row| load[row])).iter().copied().collect()
}

#[check]
fn the_sparse_solver_agrees_with_the_banded_one_and_with_faer() {
    for seed in 0..32 {
        let (unknowns, mut elements) = random_problem(seed);
        let pattern = unknowns.pattern(1, seed % 3 == 0);
        let (dissection, order) = Dissection::analyse(&pattern);
        let sparse = dissection.factor(&mut elements).unwrap().solve(&[-1.0]);
        let (entries, load) = assembled(&pattern, &elements, &order);
        assert!(scaled_residual(&entries, &sparse, &load) < 30.0, "seed {seed}");

        let mut band =
            Band::analyse(order.len(), entries.iter().map(|entry| [entry.0, entry.1])).matrix(elements.symmetry);
        entries.iter().for_each(|&(row, column, value)| band.add(row, column, value));
        let agrees = |other: Vec<f64>| (0..order.len()).for_each(|i| assert_near(sparse[i], other[i], 1e-12));
        agrees(Factors::new(band, order.len()).unwrap().solve(&load));
        #[cfg(not(target_arch = "wasm32"))]
        agrees(by_faer(&entries, &load));
    }
}

#[check]
fn singular_and_indefinite_matrices_are_errors() {
    for symmetry in SYMMETRIES {
        for rows in [[[1.0, 2.0], [2.0, 4.0]], [[1.0, 2.0], [2.0, 1.0]], [[0.0; 2]; 2], [[1.0, 0.0], [0.0, f64::NAN]]] {
            let mut matrix = Panels::dense(2, symmetry);
            (0..4).for_each(|k| matrix.add(k / 2, k % 2, rows[k / 2][k % 2]));
            assert_eq!(Factors::new(matrix, 2).err(), Some(NotPositive));
        }
        let space = Space::new(Grid::square(9).mesh().into(), ElementKind::P1);
        let (dissection, _) = Dissection::analyse(&Unknowns::new(&space, &[]).pattern(0, false));
        // A graph Laplacian takes constants to zero, and a shift decides which side of singular it is.
        for (shift, is_positive) in [(1e-6, true), (0.0, false), (-0.1, false)] {
            let mut local = LocalMatrix::default();
            (0..9).for_each(|k| local[(k / 3, k % 3)] = if k % 4 == 0 { 2.0 + shift } else { -1.0 });
            let mut elements = RandomElements { matrices: vec![local; space.mesh.triangles.len()], symmetry };
            assert_eq!(dissection.condense(&mut elements).is_ok(), is_positive, "shift {shift}");
        }
    }
}
