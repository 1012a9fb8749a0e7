//! What a fitted mesh is made from.

use crate::mesh::{Bend, Curve, Point};
use serde::{Deserialize, Serialize};

/// What is to be filled, in units of the mesh width.
pub struct Room<'a> {
    /// One closed loop.
    pub outline: Vec<Curve>,
    /// Whether the outline is a rectangle along the axes, from its lower left corner, whose opposite sides must match.
    pub periodic: bool,
    pub inside: Box<dyn Fn(Point) -> bool + 'a>,
}

impl Room<'_> {
    /// A periodic rectangle from the origin.
    pub fn cell([width, height]: Point) -> Self {
        Self {
            outline: Curve::polygon(&[[0.0, 0.0], [width, 0.0], [width, height], [0.0, height]]).collect(),
            periodic: true,
            inside: Box::new(move |[x, y]| (0.0..=width).contains(&x) && (0.0..=height).contains(&y)),
        }
    }
}

pub struct Sketch<'a> {
    pub room: Room<'a>,
    /// They may cross, overlap and leave the outline. Parts with the same phase on both sides are dropped.
    pub interfaces: Vec<Curve>,
    pub phase: &'a dyn Fn(Point) -> u32,
}

/// Lengths are in mesh widths.
#[derive(Clone, Copy, Debug)]
pub struct Fineness {
    /// Of edges along an interface.
    pub interface: f64,
    /// Of edges at a corner of an interface.
    pub corner: f64,
    /// The most that a curve may turn along one edge.
    pub turn: f64,
    /// Curves that come closer than this touch.
    pub tolerance: f64,
    pub most_triangles: usize,
}

/// The mesh would have more than [`Fineness::most_triangles`].
#[derive(Clone, Copy, Debug)]
pub struct TooMany;

/// What is known of an edge on a curve.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Seam {
    pub bend: Bend,
    /// Which part of the outline the edge is on.
    pub side: Option<u32>,
}
