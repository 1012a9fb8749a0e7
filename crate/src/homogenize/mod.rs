//! The paper's method: cell problems, their limits, and the macro solve. All of it is pure, and runs on one thread.
//!
//! Each module uses only those listed before it.

pub mod setting;

pub mod cost;

pub mod domain;

pub mod load;

pub mod fine;

pub mod fitting;

mod slice;

mod suspects;

mod cut_grid;

mod following;

mod corners;

mod unresolved;

mod resolution;

pub(crate) mod solid;

pub mod cell;

pub(crate) mod voxel;

pub mod limit;

pub mod coarse;

pub mod direct;

pub mod compare;

pub mod line;
