//! The banded solver's analysis. It beats nested dissection on a small or narrow grid, such as a multigrid's coarsest.

use super::panels::{Panels, Symmetry};

/// The size and bandwidth of a matrix, in the numbering that it comes with.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Band {
    pub size: usize,
    pub width: usize,
}

impl Band {
    /// `cliques` are the sets of unknowns that are coupled: one an element.
    pub fn analyse<C: IntoIterator<Item = usize>>(size: usize, cliques: impl IntoIterator<Item = C>) -> Self {
        let spread = |clique: C| {
            let (least, most) =
                clique.into_iter().fold((usize::MAX, 0), |(least, most), i| (least.min(i), most.max(i)));
            most.saturating_sub(least)
        };
        Self { size, width: cliques.into_iter().map(spread).max().unwrap_or(0) }
    }

    /// A zero matrix to assemble into, and then to give to [`super::Factors::new`].
    pub fn matrix(self, symmetry: Symmetry) -> Panels {
        Panels::banded(self.size, self.width, symmetry)
    }
}
