//! A stack of layers in the scalar problem. Across them, the solution's slope v obeys Lv = av − ℓ²v″ = const − A₁₂ ∂₂v, so Ā follows from the
//! four numbers ⟨p L⁻¹q⟩ with p in {1, A₂₁} and q in {1, A₁₂}.
//!
//! A layer of constant A is solved exactly, as a conductance between its faces and one from each face to the ground.
//! Joining such networks takes no differences, so it is accurate at every ℓ.

use crate::matrix::Matrix;

#[derive(Clone, Copy)]
struct Face {
    ground: f64,
    /// What each p and each q put on it.
    tests: [f64; 2],
    loads: [f64; 2],
}

impl Face {
    fn plus(self, share: f64, other: Self) -> Self {
        let add = |own: [f64; 2], more: [f64; 2]| [0, 1].map(|k| own[k] + share * more[k]);
        Self {
            ground: self.ground + share * other.ground,
            tests: add(self.tests, other.tests),
            loads: add(self.loads, other.loads),
        }
    }

    fn response(self, conductance: f64) -> Matrix {
        Matrix::from_fn(|p, q| if conductance > 0.0 { self.tests[p] / conductance * self.loads[q] } else { 0.0 })
    }
}

#[derive(Clone, Copy)]
struct Stack {
    faces: [Face; 2],
    link: f64,
    /// ∫p L⁻¹q with v = 0 on both faces.
    inside: Matrix,
}

impl Stack {
    fn layer(Matrix([[a, a12], [a21, _]]): Matrix, width: f64, ratio: f64) -> Self {
        // Beyond this, v is constant to rounding.
        let depth = (ratio / a.sqrt()).min(1e9);
        let (reach, link) = (depth * (width / depth / 2.0).tanh(), a * depth / (width / depth).sinh());
        let (p, q) = ([1.0, a21], [1.0, a12]);
        let face = Face { ground: a * reach, tests: p.map(|p| p * reach), loads: q.map(|q| q * reach) };
        Self { faces: [face; 2], link, inside: Matrix::from_fn(|i, j| p[i] / a * q[j] * (width - 2.0 * reach)) }
    }

    fn join(self, next: Self) -> Self {
        let middle = self.faces[1].plus(1.0, next.faces[0]);
        let total = self.link + next.link + middle.ground;
        let share = |link: f64| if total > 0.0 { link / total } else { 0.0 };
        Self {
            faces: [self.faces[0].plus(share(self.link), middle), next.faces[1].plus(share(next.link), middle)],
            link: self.link * share(next.link),
            inside: self.inside + next.inside + middle.response(total),
        }
    }
}

/// Ā of layers with these widths and constant A, which follow each other along `axis`.
pub(crate) fn of_layers(layers: &[(f64, Matrix)], axis: usize, ratio: f64) -> Matrix {
    let turned = |a: Matrix| Matrix::from_fn(|i, j| a.0[i ^ axis][j ^ axis]);
    let length: f64 = layers.iter().map(|layer| layer.0).sum();
    let stack =
        layers.iter().map(|&(width, a)| Stack::layer(turned(a), width, ratio)).reduce(Stack::join).expect("a layer");
    let seam = stack.faces[0].plus(1.0, stack.faces[1]);
    let Matrix([[g, right], [left, both]]) = length.recip() * (stack.inside + seam.response(seam.ground));
    let along = layers.iter().map(|(width, a)| width * turned(*a).0[1][1]).sum::<f64>() / length;
    turned(Matrix([[1.0 / g, right / g], [left / g, along - both + left / g * right]]))
}
