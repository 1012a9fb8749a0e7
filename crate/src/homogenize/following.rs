//! Where a formula jumps with respect to a grid, and a mesh that follows the jumps which the grid misses.

use super::cut_grid::CutGrid;
use super::fine::Frame;
use super::slice::{Features, Slice, on_line, scattered};
use crate::element::ElementKind;
use crate::material::Material;
use crate::mesh::{Grid, Mesh, Point};

/// In periods: how far to either side of a break A is compared.
const ASIDE: f64 = 1e-11;
/// A smaller relative jump does no harm inside a triangle.
const LEAST_JUMP: f64 = 1e-3;
/// In mesh widths: a jump this near a grid line is on it.
const ON_A_LINE: f64 = 1e-6;
/// A mesh does not follow more jumps than this to each square's width.
const MOST_JUMPS_A_SQUARE: f64 = 4.0;

/// The jumps along some lines in either direction: across one period, or without one across the start of a mesh.
pub(super) struct Jumps {
    /// For each axis and line, the coordinates of its jumps, from the line's start.
    on_lines: [Vec<Vec<f64>>; 2],
    start: Point,
    /// Of each line, in units of ε.
    length: f64,
    repeat: bool,
}

impl Jumps {
    /// Lines in general position, which meet every layer.
    const LINES: usize = 12;

    /// At `x`, for a mesh in this `frame` that has so many `squares` a side, if it is a grid.
    pub fn of(material: &Material, features: &Features, x: Point, frame: Frame, squares: Option<usize>) -> Self {
        /// Of a mesh without a period, this many squares stand for all.
        const EXAMINED: usize = 32;
        let examined = squares.map_or(EXAMINED, |squares| squares.min(EXAMINED)) as f64;
        let slice = match material.is_periodic() {
            true => Slice::period(material, features, x),
            false => Slice::window(material, features, Frame { frozen: Some(x), ..frame }, [examined; 2]),
        };
        let length = slice.size()[0];
        let is_layered = !(slice.reads(0) && slice.reads(1));
        let seams = if is_layered || !material.is_periodic() { Default::default() } else { slice.seams() };
        let on_lines = [0, 1].map(|axis| {
            // Lines beside the seams pass through every small inclusion.
            let beside = seams[1 - axis].iter().take(Self::LINES).map(|seam| seam + 100.0 * ASIDE);
            let general = scattered(if is_layered { 1 } else { Self::LINES }).map(|share| share * length);
            let lines = Vec::from_iter(general.chain(beside));
            let jumps = |(known, &across): (Vec<f64>, &f64)| {
                jumps_among(&slice, axis, across, slice.scan(axis, across, &known, &mut (1 << 16)).stations)
            };
            slice.crossings(axis, &lines, 64).into_iter().zip(&lines).map(jumps).collect()
        });
        Self { on_lines, start: slice.frame().phase, length, repeat: material.is_periodic() }
    }

    /// Whether one lies inside the triangles of a grid with so many `squares` a side, or of a mesh that is no grid.
    pub fn are_off(&self, frame: &Frame, squares: Option<usize>) -> bool {
        let is_off = |axis: usize, along: f64| {
            let first = (self.start[axis] + along - frame.phase[axis]).rem_euclid(1.0);
            // If it is on the grid in two periods, it is in all.
            let places = if self.repeat { [first, first + 1.0] } else { [along; 2] }.map(|own| own / frame.step);
            let is_inside =
                |place: f64, squares: usize| place < squares as f64 && (place - place.round()).abs() > ON_A_LINE;
            squares.is_none_or(|squares| places.into_iter().any(|place| is_inside(place, squares)))
        };
        (0..2).any(|axis| self.on_lines[axis].iter().flatten().any(|&along| is_off(axis, along)))
    }

    /// Whether both sides of a layer lie on one line of a grid of this width, in periods.
    pub fn share_a_line(&self, width: f64) -> bool {
        self.have_a_layer_below(2.0 * ON_A_LINE * width)
    }

    /// Whether a mesh of this width, in periods, can afford to follow them.
    pub fn are_few(&self, width: f64) -> bool {
        self.on_lines.iter().flatten().all(|jumps| jumps.len() as f64 * width / self.length <= MOST_JUMPS_A_SQUARE)
    }

    /// Whether two are closer than `thickness` on several lines, or on the only one.
    pub fn have_a_layer_below(&self, thickness: f64) -> bool {
        let is_thin = |jumps: &&Vec<f64>| {
            let next =
                jumps.iter().copied().skip(1).chain(jumps.first().filter(|_| self.repeat).map(|first| first + 1.0));
            jumps.iter().zip(next).any(|(jump, next)| next - jump < thickness)
        };
        self.on_lines.iter().any(|lines| lines.iter().take(Self::LINES).filter(is_thin).count() >= lines.len().min(2))
    }
}

/// Those of the `stations` on a line, and of its start, at which A jumps.
fn jumps_among(slice: &Slice, axis: usize, across: f64, stations: Vec<f64>) -> Vec<f64> {
    let places = Vec::from_iter([0.0].into_iter().chain(stations).chain([slice.size()[axis]]));
    // Far from the origin of y, rounding blurs a jump's place by more.
    let aside = ASIDE.max(64.0 * f64::EPSILON * (slice.frame().phase[0].abs() + slice.frame().phase[1].abs()));
    // No sample may step over the next station.
    let asides = Vec::from_iter(places.windows(2).map(|gap| aside.min((gap[1] - gap[0]) / 2.0)));
    let sides = |(index, &after): (usize, &f64)| {
        let before = asides[(index + asides.len() - 1) % asides.len()];
        [-before, after].map(|aside| on_line(axis, places[index] + aside, across))
    };
    let values = slice.sample(&Vec::from_iter(asides.iter().enumerate().flat_map(sides))).unwrap_or_default();
    let differ = values.chunks(2).map(|sides| sides[0].error_against(sides[1]) > LEAST_JUMP);
    places.iter().zip(differ).filter_map(|(&place, differs)| differs.then_some(place)).collect()
}

/// In mesh widths, the thinnest row of a grid that an element stands, and the shortest part of a cut edge.
/// Second derivatives make thin triangles far more prone to rounding.
fn least_widths(element: ElementKind) -> [f64; 2] {
    if element.is_lagrange() { [2.0 * ON_A_LINE, 1e-4] } else { [1e-3, 1e-2] }
}

/// In periods, the thinnest layer that a mesh of this `width` is sure to follow. A curved one is followed by chords.
pub(super) fn thinnest_layer(element: ElementKind, width: f64, is_layered: bool) -> f64 {
    let [row, part] = least_widths(element);
    width * if is_layered { row } else { (3.0 * part).max(width) }
}

/// A square of so many `squares` a side, with grid lines on the straight jumps and triangles cut along the others.
pub(super) fn mesh(
    material: &Material,
    features: &Features,
    frame: Frame,
    squares: usize,
    element: ElementKind,
) -> Mesh {
    let side = squares as f64;
    let slice = Slice::window(material, features, frame, [side; 2]);
    let [thinnest_row, nearest] = least_widths(element);
    let thinnest_row = thinnest_row * frame.step;
    let seams = slice.seams();
    let lines = [0, 1].map(|axis| {
        let end = slice.size()[axis];
        let edges = slice.period_edges(axis).filter(|_| slice.reads(axis));
        let mut seams = Vec::from_iter(seams[axis].iter().copied().chain(edges).chain([0.0]));
        seams.retain(|seam| end - seam > thinnest_row);
        seams.sort_by(f64::total_cmp);
        seams.dedup_by(|later, earlier| *later - *earlier <= thinnest_row);
        seams.push(end);
        let evenly = |span: &[f64]| {
            let (start, length) = (span[0], span[1] - span[0]);
            let count = Grid::squares_in(length, frame.step);
            (0..count).map(move |line| start + length * line as f64 / count as f64)
        };
        seams.windows(2).flat_map(evenly).chain([end]).collect()
    });
    let mut mesh = CutGrid::new(&slice, lines, nearest).mesh;
    for vertex in &mut mesh.vertices {
        *vertex = [0, 1].map(|axis| vertex[axis] / slice.size()[axis] * side);
    }
    mesh
}
