//! One triangle's matrix of the form (C e(u), e(v)) + ι² Σₖ (H ∂ₖe(u), ∂ₖe(v)), for any physics.
//!
//! The matrix has a row for each shape function of each component in turn. After them come the functions of uniform
//! strain, one for each entry of the strain: their columns are a cell's loads, and their rows its mean stresses.
//!
//! The block of two components is a sum over the points and over two axes k and l, of a modulus times the matrix
//! ∂ₖφᵢ ∂ₗφⱼ. Those matrices depend only on the triangle's shape, and serve all blocks.

use super::ShapeTable;
use super::lines::Lines;
use super::stiffness::Fluxes;
use crate::element::{Jet, Shapes};
use crate::linalg::kernel::Quad;
use crate::linalg::sparse::{LOCAL, LocalMatrix};
use crate::physics::Physics;
use crate::tensor::Tensor;
use bytemuck::{must_cast_slice, must_cast_slice_mut};

/// One number for each row of the matrix, then zeros.
pub(crate) type ByRow = [f64; LOCAL];

/// Each k with each l.
const AXES: [[usize; 2]; 4] = [[0, 0], [0, 1], [1, 0], [1, 1]];

pub(crate) struct Kernel {
    pub physics: Physics,
    /// ι², in the mesh's unit.
    bending: f64,
    /// Whether the scalar problem in the plane takes its own, faster way.
    is_fused: bool,
    fused: Fluxes,
    /// For each of [`AXES`] and each block, the place of its modulus in a law, and the factor that it has there.
    picks: [Vec<(usize, f64)>; 4],
    /// Of the triangle last assembled, and of the last of another shape. On a grid, these are all there are.
    recent: [Tabulated; 2],
    /// Of the triangle last assembled. Beside each line of its products, the modulus of each block.
    moduli: Lines,
    /// Beside each line of its strains, that entry's row of C and then its column, times the point's weight.
    laws: Lines,
    sums: Lines,
}

/// What depends only on a triangle's shape.
#[derive(Default)]
struct Tabulated {
    /// How many functions there are, and whether both terms have the same law.
    kind: (usize, bool),
    shapes: Vec<Shapes>,
    /// For each point and each entry of the strain, that of each function.
    strains: Lines,
    /// For each point and each of [`AXES`], ∂ₖφᵢ ∂ₗφⱼ by columns. The higher term's ι² ∇∂ₖφᵢ · ∇∂ₗφⱼ is added to
    /// that, or if it has a law of its own, follows after all points.
    products: Lines,
}

impl Tabulated {
    fn is_of(&self, table: &ShapeTable, is_one_law: bool) -> bool {
        let [own, other] = [&self.shapes, &table.shapes].map(|shapes| must_cast_slice::<_, u8>(shapes));
        self.kind == (table.count, is_one_law) && own == other
    }

    fn fill(&mut self, physics: Physics, bending: f64, table: &ShapeTable, is_one_law: bool) {
        let (count, points, entries) = (table.count, table.shapes.len(), physics.strains());
        let unknowns = physics.components() * count;
        self.kind = (count, is_one_law);
        self.shapes.clone_from(&table.shapes);
        self.strains.reset(points * entries, unknowns + entries);
        self.products.reset(AXES.len() * points * if is_one_law { 1 } else { 2 }, count * count);
        for (point, shapes) in table.shapes.iter().enumerate() {
            let shapes = &shapes[..count];
            for (component, axis, entry, factor) in physics.terms().filter(|&(_, axis, ..)| axis < 2) {
                let own = &mut self.strains.line_mut(point * entries + entry)[component * count..];
                own.iter_mut().zip(shapes).for_each(|(strain, shape)| *strain = factor * shape.gradient[axis]);
            }
            (0..entries).for_each(|entry| self.strains.line_mut(point * entries + entry)[unknowns + entry] = 1.0);

            for (index, [k, l]) in AXES.into_iter().enumerate() {
                let lower = |test: &Jet, trial: &Jet| test.gradient[k] * trial.gradient[l];
                add_products(self.products.line_mut(AXES.len() * point + index), shapes, lower);
                if bending != 0.0 {
                    // The Hessian is listed as ∂₁∂₁, ∂₁∂₂ and ∂₂∂₂.
                    let higher = |Jet { hessian: test, .. }: &Jet, Jet { hessian: trial, .. }: &Jet| {
                        bending * (test[k] * trial[l] + test[k + 1] * trial[l + 1])
                    };
                    let place = if is_one_law { point } else { points + point };
                    add_products(self.products.line_mut(AXES.len() * place + index), shapes, higher);
                }
            }
        }
    }
}

/// To a matrix by columns.
#[inline]
fn add_products(sums: &mut [f64], shapes: &[Jet], product: impl Fn(&Jet, &Jet) -> f64) {
    for (column, trial) in sums.chunks_exact_mut(shapes.len()).zip(shapes) {
        column.iter_mut().zip(shapes).for_each(|(sum, test)| *sum += product(test, trial));
    }
}

impl Kernel {
    /// The scalar problem in the plane takes its ι² from the tables, which must be made with the same `bending`.
    pub fn new(physics: Physics, bending: f64) -> Self {
        Self { is_fused: physics == Physics::SCALAR, ..Self::general(physics, bending) }
    }

    /// Without the scalar problem's faster way.
    pub fn general(physics: Physics, bending: f64) -> Self {
        let components = physics.components();
        let picks = AXES.map(|[k, l]| {
            let pick = |block: usize| {
                let (row, of_test) = physics.strain_entry(block % components, k);
                let (column, of_trial) = physics.strain_entry(block / components, l);
                (row * physics.strains() + column, of_test * of_trial)
            };
            (0..components * components).map(pick).collect()
        });
        let (fused, recent, moduli, laws, sums) = Default::default();
        Self { physics, bending, is_fused: false, fused, picks, recent, moduli, laws, sums }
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
            table.stiffness(coefficients.as_chunks().0, &mut self.fused, matrix);
        } else if self.bending == 0.0 || self.physics.higher_term_has_coefficient() {
            self.integrate(table, &[coefficients], matrix);
        } else {
            self.with_two_laws(table, [coefficients; 2], matrix);
        }
    }

    /// The same with one coefficient in the lower term, and another in a higher term that has one.
    pub fn with_two_laws(&mut self, table: &ShapeTable, laws: [&[f64]; 2], matrix: &mut LocalMatrix) {
        if self.physics.higher_term_has_coefficient() {
            return self.integrate(table, &laws, matrix);
        }
        let identities = Vec::from_iter(Tensor::identity(self.physics.strains()).entries()).repeat(table.weights.len());
        self.integrate(table, &[laws[0], &identities], matrix);
    }

    /// With one of `laws` for both terms, or one for each.
    fn integrate(&mut self, table: &ShapeTable, laws: &[&[f64]], matrix: &mut LocalMatrix) {
        let is_one_law = laws.len() == 1;
        if !self.recent[0].is_of(table, is_one_law) {
            self.recent.swap(0, 1);
            if !self.recent[0].is_of(table, is_one_law) {
                self.recent[0].fill(self.physics, self.bending, table, is_one_law);
            }
        }
        self.set_linear_block(table, laws[0], matrix);

        let (count, components, stride) = (table.count, self.physics.components(), self.physics.strains().pow(2));
        self.moduli.reset(self.recent[0].products.count(), components * components);
        for (point, (law, weight)) in laws.iter().flat_map(|all| all.chunks(stride).zip(&table.weights)).enumerate() {
            for (index, picks) in self.picks.iter().enumerate() {
                let moduli = self.moduli.line_mut(AXES.len() * point + index).iter_mut();
                moduli.zip(picks).for_each(|(modulus, &(place, factor))| *modulus = weight * factor * law[place]);
            }
        }
        self.sums.combine(&self.moduli, &self.recent[0].products);
        for block in 0..components * components {
            let (test, trial) = (block % components, block / components);
            for (column, sums) in matrix.0[trial * count..][..count].iter_mut().zip(self.sums.line(block).chunks(count))
            {
                must_cast_slice_mut(column)[test * count..][..count].copy_from_slice(sums);
            }
        }
    }

    /// The rows and columns of the functions of uniform strain, and the zeros after them.
    fn set_linear_block(&mut self, table: &ShapeTable, coefficients: &[f64], matrix: &mut LocalMatrix) {
        let (entries, unknowns) = (self.physics.strains(), self.unknowns(table));
        self.laws.reset(table.weights.len() * entries, 2 * entries);
        for (point, (law, weight)) in coefficients.chunks(entries * entries).zip(&table.weights).enumerate() {
            for entry in 0..entries {
                let line = self.laws.line_mut(point * entries + entry);
                for other in 0..entries {
                    line[other] = weight * law[entry * entries + other];
                    line[entries + other] = weight * law[other * entries + entry];
                }
            }
        }
        self.sums.combine(&self.laws, &self.recent[0].strains);

        let quads = (unknowns + entries).div_ceil(4);
        for (index, column) in matrix.0[..4 * quads].iter_mut().enumerate() {
            column[if index < unknowns { unknowns / 4 } else { 0 }..quads].fill(Quad::default());
        }
        for entry in 0..entries {
            for other in 0..unknowns + entries {
                matrix[(other, unknowns + entry)] = self.sums.line(entry)[other];
                matrix[(unknowns + entry, other)] = self.sums.line(entries + entry)[other];
            }
        }
    }

    /// ∫ω (C e)_entry of each function of the triangle last assembled, given ω at the points.
    pub fn stress_integrals(&self, entry: usize, window: impl Fn(usize) -> f64) -> ByRow {
        if self.is_fused {
            return padded(self.fused.integrals(entry, window));
        }
        let entries = self.physics.strains();
        let factor = |line: usize| window(line / entries) * self.laws.line(line)[entries + entry];
        self.sum_of_strains((0..self.laws.count()).map(|line| (line, factor(line))))
    }

    /// The same for ∫ω e_entry.
    pub fn strain_integrals(&self, table: &ShapeTable, entry: usize, window: impl Fn(usize) -> f64) -> ByRow {
        if self.is_fused {
            return padded(table.gradient_integrals(entry, window));
        }
        let term = |(point, weight): (usize, &f64)| (point * self.physics.strains() + entry, window(point) * weight);
        self.sum_of_strains(table.weights.iter().enumerate().map(term))
    }

    /// Of some lines, each with its factor.
    fn sum_of_strains(&self, terms: impl Iterator<Item = (usize, f64)>) -> ByRow {
        let mut sums = [0.0; LOCAL];
        for (line, factor) in terms {
            sums.iter_mut().zip(self.recent[0].strains.line(line)).for_each(|(sum, strain)| *sum += factor * strain);
        }
        sums
    }
}

fn padded(numbers: [f64; 12]) -> ByRow {
    let mut row = [0.0; LOCAL];
    row[..numbers.len()].copy_from_slice(&numbers);
    row
}
