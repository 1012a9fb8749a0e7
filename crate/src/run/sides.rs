//! The warnings on a large-scale problem's sides, which `macro`, `direct` and `compare` share.

use super::Context;
use super::job::CheckSides;
use crate::error::Result;
use crate::homogenize::load::Source;
use crate::homogenize::setting::{Domain, Macro};
use crate::mesh::Region;
use std::sync::Arc;

pub(super) async fn warnings(
    context: &Context,
    setting: &Macro,
    source: &Source,
    region: Option<&Arc<Region>>,
) -> Result<Vec<String>> {
    // Sides that are not named take the chosen solution's values, and only a mesh file can be in several parts.
    let may_warn = matches!(source, Source::Derived { .. }) || matches!(setting.domain, Domain::Mesh(_));
    if setting.sides.is_empty() || !may_warn {
        return Ok(Vec::new());
    }
    let cost = Macro { width: region.and(setting.width), ..setting.clone() }.cost().times(0.1);
    let job = CheckSides { setting: setting.clone(), source: source.clone(), region: region.cloned() };
    context.part(0.0).run(job, cost).await
}
