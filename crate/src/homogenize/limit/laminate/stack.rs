//! A stack of layers in any physics.
//!
//! The strain differs between layers only by some v, and the stress τ that belongs to v is the same in all. So each
//! layer is written for the loads that all share, τ and the rest of the strain, and those forms are averaged (Backus).
//! With a higher term v is continuous, and each layer adds the energy of the boundary layers at its two faces.

use crate::linalg::Dense;
use crate::mesh::Point;
use crate::physics::Physics;
use crate::tensor::Tensor;

/// The boundary layers of some layers, as a form in the loads, v on the first face, and v's change to the last face.
/// A thin layer all but forbids that change. Keeping it as a variable of its own keeps such large terms apart.
struct Stack {
    form: Dense,
    loads: usize,
    jumps: usize,
}

impl Stack {
    /// For a `layer` whose first `jumps` entries are v's, and that has been `swept` on those.
    fn of_layer(layer: Tensor, swept: Tensor, jumps: usize, width: f64, depth: f64) -> Self {
        let loads = layer.size();
        // Beyond this, v is constant to rounding.
        let depth = depth.min(1e9);
        // The energy of a departure w from the layer's own v is ground (w₀² + w₁²) + link (w₁ − w₀)², times the stiffness.
        let ground = depth * (width / depth / 2.0).tanh();
        let link = depth / (width / depth).sinh();
        // The layer's own v is minus the first rows of `swept`, times the loads. Test functions take its columns.
        let departure = |swept: Tensor, of_face: f64, of_change: f64| {
            Dense::from_fn(jumps, loads + 2 * jumps, |i, j| match j.checked_sub(loads) {
                None => of_face * swept[(i, j)],
                Some(own) => of_face * f64::from(own == i) + of_change * f64::from(own == jumps + i),
            })
        };
        let mut form = Dense::zero(loads + 2 * jumps, loads + 2 * jumps);
        for (weight, of_face, of_change) in [(ground, 1.0, 0.0), (ground, 1.0, 1.0), (link, 0.0, 1.0)] {
            let [test, trial] = [swept.transpose(), swept].map(|swept| departure(swept, of_face, of_change));
            form.add_pairing(weight, &test, &layer, &trial);
        }
        Self { form, loads, jumps }
    }

    /// How strongly it resists a change of v across it.
    fn link(&self) -> f64 {
        self.form[(self.loads + self.jumps, self.loads + self.jumps)]
    }

    fn join(self, next: Self) -> Self {
        let Self { loads, jumps, .. } = self;
        // The variables are the loads, v on the first face, its whole change, and its change across the stiffer stack.
        let map = |face: [f64; 3], change: [f64; 3]| {
            Dense::from_fn(loads + 2 * jumps, loads + 3 * jumps, |i, j| {
                match (i.checked_sub(loads), j.checked_sub(loads)) {
                    (Some(row), Some(column)) if row % jumps == column % jumps => {
                        [face, change][row / jumps][column / jumps]
                    }
                    _ => f64::from(i < loads && i == j),
                }
            })
        };
        let [stiffer, softer] = [[0.0, 0.0, 1.0], [0.0, 1.0, -1.0]];
        let [first, second] = if self.link() >= next.link() { [stiffer, softer] } else { [softer, stiffer] };
        let mut form = Dense::zero(loads + 3 * jumps, loads + 3 * jumps);
        form.add_form(1.0, &self.form, &map([1.0, 0.0, 0.0], first));
        form.add_form(1.0, &next.form, &map([1.0, first[1], first[2]], second));
        Self { form: form.without_last(jumps), loads, jumps }
    }

    /// The form in the loads alone, when the last face is the first.
    fn closed(self) -> Tensor {
        let form = self.form.block(0..self.loads + self.jumps).without_last(self.jumps);
        Tensor::from_fn(self.loads, |i, j| form[(i, j)])
    }
}

/// The effective matrix of layers with these widths and constant coefficients, which follow each other along `normal`.
pub(crate) fn of_tensor_layers(physics: Physics, normal: Point, layers: &[(f64, Tensor)], ratio: f64) -> Tensor {
    let across = physics.jumps_across(normal);
    let jumps = across.rank;
    let mut length = 0.0;
    let mut sum = Tensor::default();
    let mut stack: Option<Stack> = None;
    for run in layers.chunk_by(|first, second| first.1 == second.1) {
        let width: f64 = run.iter().map(|layer| layer.0).sum();
        let layer = across.to_basis(run[0].1);
        let swept = layer.swept(0..jumps);
        length += width;
        sum = sum + width * swept;
        if ratio > 0.0 {
            let own = Stack::of_layer(layer, swept, jumps, width, physics.layer_width(ratio, layer[(0, 0)]));
            stack = Some(if let Some(earlier) = stack { earlier.join(own) } else { own });
        }
    }
    let mean = length.recip() * (sum + stack.map(Stack::closed).unwrap_or_default());
    across.to_standard(mean.unswept(0..jumps))
}
