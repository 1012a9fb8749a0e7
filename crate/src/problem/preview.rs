//! A material in three dimensions as voxels, for a page to draw before anything is solved.

use super::{Document, Resolved};
use crate::error::{Error, Result};
use crate::homogenize::voxel::{VoxelFields, cut};

/// With about so many voxels along a `side`, or those of a volume that has fewer.
pub fn preview(text: &str, side: usize) -> Result<VoxelFields> {
    let Resolved::Spatial(problem) = Document::read(text)?.resolve_any()? else {
        return Err(Error::refused("material", "is flat, and so has no voxels"));
    };
    let side = side.clamp(1, 256);
    Ok(VoxelFields::of_material(&cut(&problem.material, side)?.voxels, side.pow(3)))
}
