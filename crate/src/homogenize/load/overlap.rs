//! Sides that share an edge, on which only one of their conditions can hold.

use super::sides::SideEdge;
use crate::homogenize::setting::{Macro, SideCondition};

/// A side whose condition is left out on an edge, and the side that rules there, as places in `macro.boundary`.
pub(super) type Overruled = (usize, usize);

/// Each pair once. Nothing is lost with a free side, nor with a value that the ruling side gives too.
pub(super) fn overruled(setting: &Macro, edges: &[SideEdge], pairs: &mut Vec<Overruled>) {
    let is_lost = |&(side, ruling): &Overruled| match (&setting.sides[side].1, &setting.sides[ruling].1) {
        (SideCondition::Value(own), SideCondition::Value(other)) => !own.same_as(other),
        (SideCondition::Value(_), _) => true,
        (SideCondition::Flux(flux), _) => side != ruling && flux.as_constant() != Some(0.0),
    };
    for edge in edges {
        for pair in edge.members.iter().filter_map(|&side| Some((side, edge.ruling?))) {
            if !pairs.contains(&pair) && is_lost(&pair) {
                pairs.push(pair);
            }
        }
    }
}

pub(super) fn warning(setting: &Macro, (side, ruling): Overruled) -> String {
    let [side, ruling] = [side, ruling].map(|place| &setting.sides[place].0);
    format!(
        "macro.boundary.{side} shares an edge with macro.boundary.{ruling}, whose condition holds there in the place of \
         its own. Conditions do not add up, so give each edge under one name."
    )
}
