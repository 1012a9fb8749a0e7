//! The cells that a session has solved. A study of macro meshes meets most of them again on each finer mesh.

use crate::homogenize::cell::Solved;
use crate::homogenize::setting::Cell;
use crate::material::Material;
use rustc_hash::FxHashMap;
use std::cell::RefCell;
use std::rc::Rc;

/// Cells that differ only in their centres, by the bits of those.
pub(crate) type ByCenter = Rc<RefCell<FxHashMap<[u64; 2], Solved>>>;

#[derive(Default)]
pub(super) struct KnownCells(RefCell<FxHashMap<String, ByCenter>>);

impl KnownCells {
    /// Nothing is kept of an image, which is too large to be a key, nor without a period, where cells share the
    /// warnings of whichever came first.
    pub fn like(&self, cell: &Cell, iterates: bool) -> ByCenter {
        let material = &*cell.medium.material;
        let is_kept = matches!(material, Material::Formula(_)) && material.is_periodic() && material.depends_on_x();
        match is_kept.then(|| serde_json::to_string(&(cell.at([0.0; 2]), iterates))) {
            Some(Ok(key)) => self.0.borrow_mut().entry(key).or_default().clone(),
            _ => ByCenter::default(),
        }
    }
}
