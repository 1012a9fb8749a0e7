//! A large-scale problem in any physics: one domain, with a load and conditions on the sides for each component.

use super::sides::{self, Sides};
use super::{Loading, Source, agreement, overlap, parts};
use crate::error::{Error, Result};
use crate::fem::Space;
use crate::homogenize::setting::Macro;
use crate::mesh::Region;
use crate::physics::Physics;
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Body {
    pub(crate) physics: Physics,
    /// They differ only in their loads, and in the conditions on their sides, which have the same names in all.
    pub components: Vec<Macro>,
}

impl Body {
    pub fn scalar(setting: Macro) -> Self {
        Self { physics: Physics::SCALAR, components: vec![setting] }
    }

    /// For what all components share.
    pub fn setting(&self) -> &Macro {
        &self.components[0]
    }

    /// For each component, the edges on which it is given.
    pub fn held(&self, region: &Region, space: &Space) -> Result<Vec<Vec<usize>>> {
        self.components.iter().map(|setting| Ok(sides::held(setting, &sides::edges(setting, region, space)?))).collect()
    }

    /// One for each component, with its source. Refuses a body that is not held.
    pub fn loadings(&self, sources: Vec<Source>, region: &Region, space: &Space) -> Result<Vec<Loading>> {
        if self.physics.has_rotations() {
            parts::check_rigid(space, region.placement, &self.held(region, space)?)?;
        }
        let loading = |(setting, source)| Loading::new(setting, source, region, space).map(|(loading, _)| loading);
        self.components.iter().zip(sources).map(loading).collect::<Result<_>>().map_err(|error| self.located(error))
    }

    /// A component's value or flux is one of a side's several keys, so its fault is laid at the side.
    fn located(&self, error: Error) -> Error {
        match error {
            Error::Refused { path, message, .. } if self.components.len() > 1 => {
                Error::refused(path.trim_end_matches(".value").trim_end_matches(".flux"), message)
            }
            error => error,
        }
    }

    /// What the user should know of the sides: that a part hangs by a point, that they contradict the chosen solution,
    /// or that one overrules another.
    pub fn warnings(&self, sources: &[Source], region: &Region) -> Result<Vec<String>> {
        let space = Space::new(region.tiling.mesh(), self.setting().element());
        let (mut warnings, mut overruled) = (Vec::new(), Vec::new());
        for (setting, source) in self.components.iter().zip(sources) {
            let sides = Sides::new(setting, region, &space)?;
            warnings.extend(agreement::warnings(setting, source, &sides, &space, region.placement)?);
            warnings.extend(parts::warning(&space, region.placement, &sides::held(setting, &sides.edges)));
            overlap::overruled(setting, &sides.edges, &mut overruled);
        }
        warnings.extend(overruled.into_iter().map(|pair| overlap::warning(self.setting(), pair)));
        Ok(warnings)
    }
}
