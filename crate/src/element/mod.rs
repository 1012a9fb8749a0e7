//! Finite elements on triangles.

use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum ElementKind {
    Specht,
    Hct,
    PowellSabin,
    Ntw,
    P1,
    P2,
}
