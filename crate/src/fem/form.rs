//! One triangle's matrix of the form (C e(u), e(v)) + ι² Σₖ (H ∂ₖe(u), ∂ₖe(v)), for any physics.
//!
//! The matrix has a row for each shape function of each component in turn. After them come the functions of uniform
//! strain, one for each entry of the strain: their columns are a cell's loads, and their rows its mean stresses.

use super::ShapeTable;
use super::stiffness::Fluxes;
use crate::element::Jet;
use crate::linalg::kernel::{Lanes, Quad, Vectorised, dispatch};
use crate::linalg::sparse::{LOCAL, LocalMatrix};
use crate::physics::Physics;
use crate::tensor::Tensor;

/// One number for each row of the matrix, then zeros.
pub(crate) type ByRow = [f64; LOCAL];

pub(crate) struct Kernel {
    pub physics: Physics,
    /// ι², in the mesh's unit.
    bending: f64,
    /// Whether the scalar problem in the plane takes its own, faster way.
    is_fused: bool,
    fused: Fluxes,
    /// Of the triangle last assembled: an entry of e, or of a ∂ₖe, of each function at one point.
    strains: Lines,
    /// The same for C e or ι² H ∂ₖe, times the point's weight.
    stresses: Lines,
}

/// Rows of equal length, each with a number for every function.
#[derive(Default)]
struct Lines {
    /// In quads.
    width: usize,
    quads: Vec<Quad>,
}

impl Lines {
    fn reset(&mut self, lines: usize, functions: usize) {
        self.width = functions.div_ceil(4);
        self.quads.clear();
        self.quads.resize(lines * self.width, Quad::default());
    }

    #[inline(always)]
    fn line(&self, line: usize) -> &[Quad] {
        &self.quads[line * self.width..][..self.width]
    }

    #[inline(always)]
    fn numbers(&mut self, line: usize) -> &mut [f64] {
        bytemuck::must_cast_slice_mut(&mut self.quads[line * self.width..][..self.width])
    }
}

impl Kernel {
    /// The scalar problem in the plane takes its ι² from the tables, which must be made with the same `bending`.
    pub fn new(physics: Physics, bending: f64) -> Self {
        Self { is_fused: physics == Physics::SCALAR, ..Self::general(physics, bending) }
    }

    /// Without the scalar problem's faster way.
    pub fn general(physics: Physics, bending: f64) -> Self {
        let (strains, stresses) = Default::default();
        Self { physics, bending, is_fused: false, fused: Fluxes::default(), strains, stresses }
    }

    /// The ι² that its tables must hold.
    pub fn tabulated_bending(&self) -> f64 {
        if self.is_fused { self.bending } else { 0.0 }
    }

    /// The rows that belong to shape functions.
    pub fn unknowns(&self, table: &ShapeTable) -> usize {
        self.physics.components() * table.count
    }

    /// `coefficients` are C by rows, at each of the table's points. Rows and columns up to the next multiple of four
    /// become zero.
    pub fn stiffness(&mut self, table: &ShapeTable, coefficients: &[f64], matrix: &mut LocalMatrix) {
        if self.is_fused {
            return table.stiffness(coefficients.as_chunks().0, &mut self.fused, matrix);
        }
        self.with_two_laws(table, [coefficients; 2], matrix);
    }

    /// The same with one coefficient in the lower term, and another in a higher term that has one.
    pub fn with_two_laws(&mut self, table: &ShapeTable, laws: [&[f64]; 2], matrix: &mut LocalMatrix) {
        self.tabulate_strains(table);
        dispatch(Integration { kernel: self, weights: &table.weights, laws, matrix });
    }

    /// 1 for e alone, or 3 for e, ∂₁e and ∂₂e.
    fn terms(&self) -> usize {
        if self.bending == 0.0 { 1 } else { 3 }
    }

    fn tabulate_strains(&mut self, table: &ShapeTable) {
        let physics = self.physics;
        let [entries, terms, unknowns] = [physics.strains(), self.terms(), self.unknowns(table)];
        let lines = table.shapes.len() * terms * entries;
        self.strains.reset(lines, unknowns + entries);
        self.stresses.reset(lines, unknowns + entries);
        // The Hessian is listed as ∂₁∂₁, ∂₁∂₂ and ∂₂∂₂.
        let derivative = |shape: &Jet, term: usize, axis: usize| {
            if term == 0 { shape.gradient[axis] } else { shape.hessian[term - 1 + axis] }
        };
        for (point, shapes) in table.shapes.iter().enumerate() {
            for term in 0..terms {
                let first_line = (point * terms + term) * entries;
                for (component, axis) in
                    (0..physics.components()).flat_map(|component| [(component, 0), (component, 1)])
                {
                    let (entry, factor) = physics.strain_entry(component, axis);
                    let own = &mut self.strains.numbers(first_line + entry)[component * table.count..][..table.count];
                    own.iter_mut()
                        .zip(shapes)
                        .for_each(|(strain, shape)| *strain = factor * derivative(shape, term, axis));
                }
            }
            (0..entries)
                .for_each(|entry| self.strains.numbers(point * terms * entries + entry)[unknowns + entry] = 1.0);
        }
    }

    /// ∫ω (C e)_entry of each function of the triangle last assembled, given ω at the points.
    pub fn stress_integrals(&self, entry: usize, window: impl Fn(usize) -> f64) -> ByRow {
        if self.is_fused {
            padded(self.fused.integrals(entry, window))
        } else {
            self.sum(&self.stresses, entry, window)
        }
    }

    /// The same for ∫ω e_entry.
    pub fn strain_integrals(&self, table: &ShapeTable, entry: usize, window: impl Fn(usize) -> f64) -> ByRow {
        if self.is_fused {
            return padded(table.gradient_integrals(entry, window));
        }
        self.sum(&self.strains, entry, |point| window(point) * table.weights[point])
    }

    fn sum(&self, lines: &Lines, entry: usize, weight: impl Fn(usize) -> f64) -> ByRow {
        let mut sums = [0.0; LOCAL];
        let of_point = self.terms() * self.physics.strains();
        for point in 0..lines.quads.len() / lines.width / of_point {
            let weight = weight(point);
            let numbers: &[f64] = bytemuck::must_cast_slice(lines.line(point * of_point + entry));
            sums.iter_mut().zip(numbers).for_each(|(sum, number)| *sum += weight * number);
        }
        sums
    }
}

fn padded(numbers: [f64; 12]) -> ByRow {
    let mut row = [0.0; LOCAL];
    row[..numbers.len()].copy_from_slice(&numbers);
    row
}

struct Integration<'a> {
    kernel: &'a mut Kernel,
    weights: &'a [f64],
    laws: [&'a [f64]; 2],
    matrix: &'a mut LocalMatrix,
}

impl Vectorised for Integration<'_> {
    type Output = ();

    #[inline(always)]
    fn run<L: Lanes>(self) {
        let terms = self.kernel.terms();
        let Kernel { physics, bending, strains, stresses, .. } = self.kernel;
        let entries = physics.strains();
        let identity = Vec::from_iter(Tensor::identity(entries).entries().take(if terms > 1 { usize::MAX } else { 0 }));

        // stress = weight · C · strain, and for the higher term weight · ι² · H · ∂ₖstrain.
        for (point, weight) in self.weights.iter().enumerate() {
            let [law, higher] = self.laws.map(|all| &all[point * entries * entries..][..entries * entries]);
            let higher = if physics.higher_term_has_coefficient() { higher } else { &identity };
            for term in 0..terms {
                let (weight, law) = if term == 0 { (*weight, law) } else { (weight * *bending, higher) };
                let first_line = (point * terms + term) * entries;
                for (row, law) in law.chunks(entries).enumerate() {
                    for quad in 0..strains.width {
                        let mut stress = L::splat(0.0);
                        for (column, modulus) in law.iter().enumerate() {
                            let strain = L::load(strains.line(first_line + column)[quad]);
                            stress = stress.plus_product(strain, L::splat(weight * modulus));
                        }
                        stresses.quads[(first_line + row) * strains.width + quad] = stress.store();
                    }
                }
            }
        }

        // matrix = Σ strainᵀ · stress, in tiles of 4×4.
        for (tests, trials) in (0..strains.width).flat_map(|row| (0..strains.width).map(move |column| (row, column))) {
            let mut tile = [L::splat(0.0); 4];
            for (strain, stress) in
                strains.quads.chunks_exact(strains.width).zip(stresses.quads.chunks_exact(strains.width))
            {
                let strain = L::load(strain[tests]);
                for (column, stress) in tile.iter_mut().zip(stress[trials].0) {
                    *column = column.plus_product(strain, L::splat(stress));
                }
            }
            for (offset, column) in tile.into_iter().enumerate() {
                self.matrix.0[4 * trials + offset][tests] = column.store();
            }
        }
    }
}
