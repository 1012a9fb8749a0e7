//! What a mesh that follows the phases' edges misses of their formulas: jumps, thin layers and narrow peaks.

use crate::error::Result;
use crate::homogenize::fine::Form;
use crate::homogenize::limit::Effort;
use crate::homogenize::limit::hidden::{Averaged, Inspector, without_rim};
use crate::material::Composite;
use crate::material::magnifier::Magnifier;
use crate::matrix::Matrix;
use crate::mesh::Tiling;
use rustc_hash::FxHashMap;

/// In barycentric coordinates. A formula that jumps on a triangle's edge is not suspect for its rounding there.
const RIM: f64 = 1e-9;

/// A triangle in which something is hidden.
pub(super) struct Suspect {
    /// Of the period.
    pub share: f64,
    sampled: Averaged,
    found: Averaged,
}

impl Suspect {
    /// By how much its quadrature may miss ⟨A⟩, and ⟨A⁻¹⟩.
    pub fn misses(&self) -> [f64; 2] {
        [(self.found.direct - self.sampled.direct).norm(), (self.found.inverse - self.sampled.inverse).norm()]
    }

    /// What must be added to the quadrature's ⟨A⟩, and to its ⟨A⁻¹⟩, for neither to be too small.
    pub fn shortfalls(&self) -> [Matrix; 2] {
        /// The medians give a triangle's means only to within about this factor.
        const MARGIN: f64 = 1.5;
        let Self { sampled, found, .. } = self;
        [found.direct - sampled.direct, found.inverse - sampled.inverse].map(|miss| MARGIN * miss.positive_part())
    }

    /// The misses, with the way from the arithmetic to the harmonic mean, which a smooth solution cannot go.
    pub fn spans(&self) -> [f64; 2] {
        let Averaged { direct, inverse } = self.found;
        [self.misses()[0] + (direct - inverse.inverse()).norm(), (inverse - self.sampled.direct.inverse()).norm()]
    }
}

/// A magnifier for each phase that varies.
pub(super) struct WithinPhases(Vec<Option<Magnifier>>);

impl WithinPhases {
    pub fn of(composite: &Composite) -> Self {
        Self(composite.varying().map(|formulas| formulas.map(Magnifier::new)).collect())
    }

    /// By triangle. None if there is too much to examine.
    pub fn suspects(&self, form: &Form, effort: Effort) -> Result<Option<FxHashMap<usize, Suspect>>> {
        let Tiling::Mesh(mesh) = &form.tiling else { unreachable!("a composite's mesh is fitted") };
        let mut inspector = Inspector::new(effort.pick(1 << 25, 1 << 22));
        let mut found = FxHashMap::default();
        for (index, &phase) in mesh.phases.iter().enumerate() {
            let Some(magnifier) = &self.0[phase as usize] else { continue };
            let corners = mesh.triangle(index).corners.map(|corner| {
                let [x1, x2] = form.frame.slow(corner);
                let [y1, y2] = [0, 1].map(|axis| form.frame.phase[axis] + form.frame.step * corner[axis]);
                [x1, x2, y1, y2]
            });
            found.extend(inspector.inspect(magnifier, without_rim(corners, RIM))?.map(|means| (index, means)));
        }
        let mut suspects = FxHashMap::default();
        if !found.is_empty() {
            let rule = form.rule();
            let [_, [width, height]] = form.tiling.bounds();
            form.sample(&rule, |index, values| {
                if let Some(&found) = found.get(&index) {
                    let sampled = Averaged::of(rule.iter().zip(values).map(|(at, &a)| (at.1, Matrix::from_entries(a))));
                    let share = mesh.triangle(index).area() / (width * height);
                    suspects.insert(index, Suspect { share, sampled, found });
                }
            })?;
        }
        Ok((!inspector.has_given_up()).then_some(suspects))
    }

    /// The mean over the period of the suspects' `effect`, with a margin.
    pub fn doubt(&self, form: &Form, effort: Effort, effect: impl Fn(&Suspect) -> f64) -> Result<f64> {
        /// Medians that pass beside the top of a speck show only a part of it.
        const MARGIN: f64 = 4.0;
        let total =
            |suspects: FxHashMap<usize, Suspect>| suspects.values().map(|own| MARGIN * own.share * effect(own)).sum();
        Ok(self.suspects(form, effort)?.map_or(f64::INFINITY, total))
    }
}
