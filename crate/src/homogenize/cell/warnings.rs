//! Settings that give an answer, but a poor one.

use crate::element::ElementKind;
use crate::error::brief;
use crate::homogenize::setting::{Averaging, Cell, Medium};

impl Cell {
    pub fn warnings(&self) -> Vec<String> {
        let (epsilon, oscillates) = (self.medium.epsilon, self.medium.material.depends_on_y());
        let mut warnings = self.medium.mesh_warnings("cell.h", self.width(), self.element);
        if oscillates && self.delta < epsilon * (1.0 - 1e-9) {
            warnings.push(
                "The cell is smaller than a period, so it sees only part of the material: increase cell.delta.".into(),
            );
        } else if oscillates && self.averaging == Averaging::Weighted && self.delta < epsilon * (1.0 + 1e-9) {
            warnings.push(
                "Weighted averaging over a single period is wrong at order one, because the weight does not average out: \
                 make cell.delta at least 2ε."
                    .into(),
            );
        }
        warnings
    }
}

impl Medium {
    /// About a mesh of this `width`, which the user sets at `path`.
    pub fn mesh_warnings(&self, path: &str, width: f64, element: ElementKind) -> Vec<String> {
        let mut warnings = Vec::new();
        let per_period = self.epsilon / width;
        if self.material.depends_on_y() && self.material.composite().is_none() && per_period < 4.0 - 1e-9 {
            let count = brief((100.0 * per_period).round() / 100.0);
            warnings
                .push(format!("A period has fewer than four squares ({count}), too few to resolve A: reduce {path}."));
        }
        if let Some(image) = self.material.image().filter(|_| self.material.depends_on_y()) {
            let pixels = image.map.columns as f64 / per_period;
            if pixels > 1.0 + 1e-9 {
                let pixels = brief((100.0 * pixels).ceil() / 100.0);
                warnings.push(format!(
                    "The mesh is coarser than the image: a square is {pixels} pixels wide. A is integrated exactly over \
                     the pixels, but the solution cannot follow them: reduce {path}, or use `limit`."
                ));
            }
        }
        if self.material.may_jump() && !element.is_lagrange() && self.iota < width {
            warnings.push(if self.iota > 0.0 {
                format!(
                    "A jumps and ι is below the mesh width, so the layer at each interface is not resolved and the error \
                     falls only like h: reduce {path}, or take ι = 0."
                )
            } else {
                "A jumps, and this element cannot follow the solution's kink, so the error falls only like h: use p2.".into()
            });
        }
        warnings
    }
}
