//! What of a material a mesh cannot resolve, in sentences for the user.

use super::fine::Frame;
use super::fitting::thinnest_layer;
use super::following::{self, Jumps};
use super::setting::Medium;
use super::slice::{Features, Slice};
use super::unresolved;
use crate::element::ElementKind;
use crate::error::brief;
use crate::formula::Variable;
use crate::material::{Composite, Material};
use crate::mesh::Point;

/// What a mesh does about the jumps of a formula.
pub enum Course {
    /// There are none, or all lie on the grid.
    Unneeded,
    Follows(Jumps),
    Misses,
}

/// A mesh of a medium, before it is made.
pub struct Resolution<'a> {
    pub medium: &'a Medium,
    /// Where the user sets its width.
    pub path: &'a str,
    pub frame: Frame,
    pub element: ElementKind,
    /// Along a side, if it is a grid unless the material has interfaces.
    pub squares: Option<usize>,
    /// The x at which the material is examined.
    pub x: Point,
    /// Whether it may leave the grid to follow a formula's jumps.
    pub may_follow: bool,
}

impl Resolution<'_> {
    pub fn warnings(&self) -> Vec<String> {
        let material = &*self.medium.material;
        let of_kind = match material {
            _ if !material.depends_on_y() => Vec::new(),
            Material::Formula(_) => {
                let features = Features::of(material);
                vec![self.few_squares().or_else(|| self.too_quick(material, &features)), self.jumps(&features)]
            }
            Material::Image(image) => vec![self.few_squares(), self.wide_squares(image.pixel())],
            Material::Composite(composite) => {
                let mut phases = composite.varying().flatten().map(|formulas| Material::Formula(formulas.clone()));
                let too_quick = phases.find_map(|phase| self.too_quick(&phase, &Features::of(&phase)));
                vec![self.thin_layer(composite), jumps_within_a_phase(composite), too_quick]
            }
        };
        of_kind.into_iter().chain([self.kinks()]).flatten().collect()
    }

    /// For a material of formulas, with its `features`.
    pub fn course(&self, features: &Features) -> Course {
        let material = &*self.medium.material;
        if !material.may_jump() {
            return Course::Unneeded;
        }
        let jumps = Jumps::of(material, features, self.x, self.frame, self.squares);
        let may_drift = self.frame.frozen.is_none() && features.move_with_x();
        if !may_drift && !jumps.are_off(&self.frame, self.squares) && !jumps.share_a_line(self.frame.step) {
            Course::Unneeded
        } else if self.may_follow && jumps.are_few(self.frame.step) {
            Course::Follows(jumps)
        } else {
            Course::Misses
        }
    }

    fn few_squares(&self) -> Option<String> {
        let (per_period, path) = (self.frame.step.recip(), self.path);
        let count = brief((100.0 * per_period).round() / 100.0);
        (per_period < 4.0 - 1e-9 && self.medium.material.is_periodic())
            .then(|| format!("A period has fewer than four squares ({count}), too few to resolve A: reduce {path}."))
    }

    fn wide_squares(&self, [width, height]: Point) -> Option<String> {
        let (pixels, path) = (self.frame.step / width.min(height), self.path);
        let extent = if height < width { "high" } else { "wide" };
        (pixels > 1.0 + 1e-9).then(|| {
            let pixels = brief((100.0 * pixels - 1e-9).ceil() / 100.0);
            format!(
                "The mesh is coarser than the image: a square is {pixels} pixels {extent}. A is integrated exactly over \
                 the pixels, but the solution cannot follow them: reduce {path}, or use `limit`."
            )
        })
    }

    fn thin_layer(&self, composite: &Composite) -> Option<String> {
        let thickness = thinnest_layer(self.element, self.frame.step);
        let (layers, path) = (composite.thin_layers(self.x, thickness).ok()?, self.path);
        let layer = layers.first()?.path;
        Some(format!(
            "A layer of {layer} is thinner than {thickness:.0e} periods, and the mesh loses it: reduce {path}."
        ))
    }

    fn jumps(&self, features: &Features) -> Option<String> {
        let Self { medium: Medium { material, .. }, path, .. } = self;
        match self.course(features) {
            Course::Unneeded => None,
            Course::Follows(jumps) => {
                let is_layered = !(material.depends_on(Variable::Y1) && material.depends_on(Variable::Y2));
                let thickness = following::thinnest_layer(self.element, self.frame.step, is_layered);
                jumps.have_a_layer_below(thickness).then(|| {
                    format!(
                        "A has a layer thinner than {thickness:.0e} periods, and the mesh may not resolve it: use `limit`, \
                         or give the material as shapes."
                    )
                })
            }
            Course::Misses => Some(format!(
                "A jumps inside the mesh's triangles, so the error falls only like h, and a thinner layer may be missed: \
                 choose {path} so that the jumps lie on the mesh, or give the material as shapes."
            )),
        }
    }

    /// Of the smooth parts of a material of formulas.
    fn too_quick(&self, material: &Material, features: &Features) -> Option<String> {
        const TOLERATED: f64 = 0.01;
        /// Without a period, this many squares a side stand for all.
        const EXAMINED: f64 = 16.0;
        let (slice, width) = match material.is_periodic() {
            true => (Slice::period(material, features, self.x), self.frame.step),
            false => {
                let frame = Frame { frozen: Some(self.x), ..self.frame };
                (Slice::window(material, features, frame, [EXAMINED; 2]), EXAMINED.recip())
            }
        };
        let error = unresolved::error(&slice, width, self.medium.ratio() / slice.size()[0]);
        (error > TOLERATED).then(|| {
            format!("A varies faster than the mesh can resolve, so the result may be far off: reduce {}.", self.path)
        })
    }

    fn kinks(&self) -> Option<String> {
        let Self { medium, path, frame, element, .. } = self;
        let is_unresolved = medium.material.may_jump() && !element.is_lagrange() && medium.iota < frame.placement.unit;
        is_unresolved.then(|| {
            if medium.iota > 0.0 {
                format!(
                    "A jumps and ι is below the mesh width, so the layer at each interface is not resolved and the error \
                     falls only like h: reduce {path}, or take ι = 0."
                )
            } else {
                "A jumps, and this element cannot follow the solution's kink, so the error falls only like h: use p2.".into()
            }
        })
    }
}

fn jumps_within_a_phase(composite: &Composite) -> Option<String> {
    composite.phase_with_jumps().map(|path| {
        format!(
            "The formula in {path} jumps, but the mesh follows only the edges of phases, so the error falls only like h: \
             give each part as a phase of its own."
        )
    })
}
