//! What of a material a mesh cannot resolve, in sentences for the user.

use super::fine::Frame;
use super::fitting::thinnest_layer;
use super::setting::Medium;
use super::slice::{Features, Slice, on_line, scattered};
use crate::element::ElementKind;
use crate::error::brief;
use crate::material::{Composite, Material};
use crate::mesh::Point;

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
}

impl Resolution<'_> {
    pub fn warnings(&self) -> Vec<String> {
        let material = &*self.medium.material;
        let of_kind = match material {
            _ if !material.depends_on_y() => [None, None],
            Material::Formula(_) => [self.few_squares(), self.jumps_off_the_grid()],
            Material::Image(image) => [self.few_squares(), self.wide_squares(image.map.columns)],
            Material::Composite(composite) => [self.thin_layer(composite), jumps_within_a_phase(composite)],
        };
        of_kind.into_iter().chain([self.kinks()]).flatten().collect()
    }

    fn few_squares(&self) -> Option<String> {
        let (per_period, path) = (self.frame.step.recip(), self.path);
        let count = brief((100.0 * per_period).round() / 100.0);
        (per_period < 4.0 - 1e-9)
            .then(|| format!("A period has fewer than four squares ({count}), too few to resolve A: reduce {path}."))
    }

    fn wide_squares(&self, columns: usize) -> Option<String> {
        let (pixels, path) = (columns as f64 * self.frame.step, self.path);
        (pixels > 1.0 + 1e-9).then(|| {
            let pixels = brief((100.0 * pixels - 1e-9).ceil() / 100.0);
            format!(
                "The mesh is coarser than the image: a square is {pixels} pixels wide. A is integrated exactly over \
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

    /// Looks along a few lines in either direction.
    fn jumps_off_the_grid(&self) -> Option<String> {
        const ASIDE: f64 = 1e-11;
        let material = Some(&*self.medium.material).filter(|material| material.may_jump())?;
        let slice = Slice { material, features: &Features::of(material), x: self.x };
        let lines = Vec::from_iter(scattered(12));
        let is_astray = |axis: usize, along: f64| {
            let first = (material.start()[axis] + along - self.frame.phase[axis]).rem_euclid(1.0);
            let places = [first, first + 1.0].map(|periods| periods / self.frame.step);
            let is_inside = |place: f64, squares: usize| place < squares as f64 && (place - place.round()).abs() > 1e-6;
            self.squares.is_none_or(|squares| places.into_iter().any(|place| is_inside(place, squares)))
        };
        let jumps = |axis: usize, along: f64, across: f64| {
            let sides = slice.sample(&[-ASIDE, ASIDE].map(|aside| on_line(axis, along + aside, across)));
            sides.is_ok_and(|sides| sides[0].error_against(sides[1]) > 1e-3)
        };
        let is_found = (0..2).any(|axis| {
            slice.crossings(axis, &lines, 64).into_iter().zip(&lines).any(|(roots, &across)| {
                roots.into_iter().chain([0.0]).any(|along| is_astray(axis, along) && jumps(axis, along, across))
            })
        });
        is_found.then(|| {
            format!(
                "A jumps inside the mesh's triangles, so the error falls only like h, and a thinner layer may be missed: \
                 choose {} so that the jumps lie on the mesh, or give the material as shapes.",
                self.path
            )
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
