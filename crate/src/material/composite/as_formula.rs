//! Shapes written out as one formula, for the solver that follows a formula's jumps.

use super::{Composite, Layout};
use crate::error::Result;
use crate::formula::Expression;
use crate::material::FormulaMaterial;
use crate::mesh::Point;

/// Those of a dozen discs. Each curve cuts the whole grid, so more would be slow.
const MOST_CURVES: usize = 96;

impl Composite {
    /// With the shapes as they are at `x`. None for a mesh file, for many shapes, or with voids.
    pub(crate) fn as_formula(&self, x: Point) -> Result<Option<FormulaMaterial>> {
        let Layout::Shapes(shapes) = &*self.layout else { return Ok(None) };
        let period = [self.start(), self.start().map(|least| least + 1.0)];
        let law_of = |phase: u32| &self.phases.0[phase as usize].formulas;
        let mut whole = law_of(0).clone();
        let mut curves = 0;
        for shape in shapes {
            for figure in shape.copies(period, &|_| x)? {
                curves += shape.curves();
                if curves > MOST_CURVES {
                    return Ok(None);
                }
                let Ok(inside) = Expression::parse(&figure.inside()) else { return Ok(None) };
                let Some(covered) = FormulaMaterial::choosing(&inside, law_of(shape.phase), &whole, self.origin) else {
                    return Ok(None);
                };
                whole = covered;
            }
        }
        Ok(Some(whole).filter(|whole| !whole.is_void()))
    }
}
