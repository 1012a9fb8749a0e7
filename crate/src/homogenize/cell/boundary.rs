//! The four boundary conditions, as constraints on the corrector v − V.

use super::held::is_held;
use super::porous;
use crate::fem::{Constraint, Site, Space};
use crate::homogenize::fine::Form;
use crate::homogenize::setting::Boundary;
use crate::mesh::Outline;
use crate::sorting::Sorting;

impl Boundary {
    /// On every component of the `form`'s unknown, whose `space` this is.
    pub(crate) fn constraints_on(self, form: &Form, space: &Space) -> Vec<(usize, Constraint)> {
        if form.material.has_voids() {
            return porous::constraints(self, space, form.physics());
        }
        let of_one = self.constraints(space);
        let moved = |first: usize| {
            of_one.iter().map(move |&(unknown, constraint)| match constraint {
                Constraint::SameAs(other) => (first + unknown, Constraint::SameAs(first + other)),
                _ => (first + unknown, constraint),
            })
        };
        (0..form.physics().components()).flat_map(|component| moved(component * space.size())).collect()
    }

    /// On one component, for a mesh that fills its rectangle. For a periodic cell, the sites on opposite sides must
    /// face each other.
    pub fn constraints(self, space: &Space) -> Vec<(usize, Constraint)> {
        let outline = Outline::of(&space.mesh);
        let sites: Vec<Site> =
            space.sites().filter(|site| (0..2).any(|axis| outline.on_either(site.point, axis))).collect();
        if self == Self::Periodic {
            return ties(&outline, &sites);
        }
        let mut constraints = Vec::new();
        for site in sites {
            for (unknown, &meaning) in site.unknowns().zip(site.meanings) {
                let is_held = is_held(self, &outline, site.point, meaning);
                constraints.push((unknown, if is_held { Constraint::Zero } else { Constraint::Free }));
            }
        }
        constraints
    }
}

/// Ties the right side to the left and the top to the bottom, and takes out the constants.
fn ties(outline: &Outline, sites: &[Site]) -> Vec<(usize, Constraint)> {
    let side = |axis: usize, end: usize| {
        let mut side: Vec<&Site> = sites.iter().filter(|site| outline.on(site.point, axis, end)).collect();
        side.sort_by_number(|own| own.point[1 - axis]);
        side
    };
    let origin = side(0, 0)[0];
    let mut constraints = vec![(origin.first, Constraint::Zero)];
    for axis in 0..2 {
        let (near, far) = (side(axis, 0), side(axis, 1));
        assert_eq!(near.len(), far.len(), "opposite sides of a periodic mesh must match");
        for (near, far) in near.into_iter().zip(far) {
            let target = if outline.on_either(far.point, 1 - axis) { origin } else { near };
            constraints.extend(far.unknowns().zip(target.unknowns().map(Constraint::SameAs)));
        }
    }
    constraints
}
