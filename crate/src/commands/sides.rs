//! The warnings on a large-scale problem's sides, which `macro`, `direct` and `compare` share.

use crate::error::Result;
use crate::homogenize::load::{Body, Source};
use crate::homogenize::setting::{Domain, Macro};
use crate::jobs::Context;
use crate::jobs::job::CheckSides;
use crate::mesh::Region;
use std::sync::Arc;

pub(super) async fn warnings(
    context: &Context,
    body: &Body,
    sources: &[Source],
    region: Option<&Arc<Region>>,
) -> Result<Vec<String>> {
    let setting = body.setting();
    // The four sides of the box share no edge with one another, but may with those of a polygon.
    let own = setting.domain.sides();
    let named = || setting.sides.iter().map(|side| &side.0).filter(|&name| name != "rest");
    let may_overlap = named().count() > 1 && named().any(|name| own.contains(name));
    // Sides that are not named take the chosen solution's values, and only a mesh file can be in several parts.
    let may_warn = may_overlap || body.solution().is_some() || matches!(setting.domain, Domain::Mesh(_));
    if setting.sides.is_empty() || !may_warn {
        return Ok(Vec::new());
    }
    let cost = Macro { width: region.and(setting.width), ..setting.clone() }.cost_in(body.physics).times(0.1);
    let job = CheckSides { body: body.clone(), sources: sources.to_vec(), region: region.cloned() };
    context.part(0.0).run(job, cost).await
}
