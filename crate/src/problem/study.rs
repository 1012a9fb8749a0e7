//! The `study` section.

use super::axes::{self, Section, Sweep};
use super::choice::Measure;
use super::file::File;
use super::numbers::Numbers;
use crate::error::{Error, Result};
use crate::mesh::Point;

#[derive(Clone, Debug)]
pub struct Study {
    pub rows: Option<Sweep>,
    pub columns: Option<Sweep>,
    pub measure: Measure,
    /// Never empty.
    pub centers: Vec<Point>,
    pub seeds: u32,
}

pub(super) fn resolve(file: &File, numbers: &Numbers, center: Point) -> Result<Study> {
    let [rows, columns] = axes::read(file, Section::Study)?;
    let section = file.study.as_ref();
    let centers = match section.and_then(|section| section.centers.as_deref()) {
        None => vec![center],
        Some([]) => return Err(Error::refused("study.centers", "needs at least one point")),
        Some(centers) => numbers.points(centers, "study.centers")?,
    };
    let measure = section.and_then(|section| section.measure).map_or(Measure::Effective, |choice| choice.0);
    let seeds = section.and_then(|section| section.seeds.as_ref());
    let seeds = seeds.map_or(Ok(10), |seeds| numbers.whole(seeds, 2..=1000, "study.seeds"))?;
    Ok(Study { rows, columns, measure, centers, seeds })
}
