//! The analysis: which unknowns each front eliminates, and where its parts' rows go.

use super::bisect::{Bisector, Placed};
use super::dissection::{Dissection, Parts, Shape};
use crate::sorting::Sorting;
use rustc_hash::FxHashMap;

/// A subdomain with no more elements than this is assembled into one front.
const LEAF: usize = 32;

/// With `Pattern::repeats`, subdomains deeper in the tree than this do not see the boundary.
const BOUNDARY_DEPTH: usize = 2;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Inner,
    /// Free, and on the domain's boundary.
    Outer,
    /// Zero.
    Fixed,
}

/// All that the analysis needs to know of a mesh.
pub struct Pattern<'a> {
    /// `per_element` unknowns for each element. One may stand twice, as on a periodic mesh of one square.
    pub connectivity: &'a [u32],
    pub per_element: usize,
    pub roles: &'a [Role],
    /// The lower left corner of each element's bounding box.
    pub corners: &'a [[f32; 2]],
    pub border: usize,
    /// Whether many subdomains will have equal matrices. Those along the boundary then keep their outer and fixed
    /// unknowns until near the root, so that they too equal the inner ones.
    pub repeats: bool,
}

/// An unknown that a subdomain hands on, with the number of its appearances outside that subdomain.
#[derive(Clone, Copy)]
struct Open {
    unknown: u32,
    outside: u32,
}

struct Analysis<'a> {
    pattern: &'a Pattern<'a>,
    appearances: Vec<u32>,
    /// For the front being built: an unknown's place in `gathered`, or `ABSENT`.
    place: Vec<u32>,
    gathered: Vec<Open>,
    /// What finished subdomains hand on, until their parent is built.
    stack: Vec<Open>,
    shapes: FxHashMap<Shape, usize>,
    order: Vec<u32>,
    bisector: Bisector,
}

const ABSENT: u32 = u32::MAX;

/// What a parent needs to know of a finished subdomain.
struct Finished {
    shape: usize,
    unknowns: usize,
    handed_on: usize,
}

impl Dissection {
    /// Also returns the unknowns that are not fixed, in the order in which solutions list them.
    pub fn analyse(pattern: &Pattern) -> (Dissection, Vec<u32>) {
        let mut appearances = vec![0; pattern.roles.len()];
        pattern.connectivity.iter().for_each(|&unknown| appearances[unknown as usize] += 1);
        let mut analysis = Analysis {
            pattern,
            place: vec![ABSENT; appearances.len()],
            order: Vec::with_capacity(appearances.len()),
            appearances,
            gathered: Vec::new(),
            stack: Vec::new(),
            shapes: FxHashMap::default(),
            bisector: Bisector::default(),
        };
        let mut placed: Vec<_> =
            (0..).zip(pattern.corners).map(|(element, &corner)| Placed { element, corner }).collect();
        analysis.subdomain(&mut placed, 0);
        let mut shapes: Vec<_> = analysis.shapes.into_iter().collect();
        shapes.sort_by_count(|(_, index)| *index as u64);
        let dissection = Dissection {
            shapes: shapes.into_iter().map(|(shape, _)| shape).collect(),
            elements: placed.iter().map(|placed| placed.element).collect(),
            border: pattern.border,
        };
        (dissection, analysis.order)
    }
}

impl Analysis<'_> {
    fn subdomain(&mut self, elements: &mut [Placed], depth: usize) -> Finished {
        let Pattern { connectivity, per_element, border, .. } = *self.pattern;
        if elements.len() <= LEAF {
            let mut places = Vec::with_capacity(elements.len() * per_element);
            for placed in elements.iter() {
                for &unknown in &connectivity[placed.element as usize * per_element..][..per_element] {
                    places.push(self.gather(Open { unknown, outside: self.appearances[unknown as usize] - 1 }));
                }
            }
            return self.finish(elements.len(), 0, depth, |layout| {
                let mut slots = Vec::with_capacity(elements.len() * (per_element + border));
                places.chunks(per_element).for_each(|element| layout.push_slots(element, &mut slots));
                Parts::Elements(slots)
            });
        }

        let middle = self.bisector.split(elements);
        let (left, right) = elements.split_at_mut(middle);
        let (left, right) = (self.subdomain(left, depth + 1), self.subdomain(right, depth + 1));
        let base = self.stack.len() - left.handed_on - right.handed_on;
        let places: Vec<u32> = (base..self.stack.len()).map(|index| self.gather(self.stack[index])).collect();
        self.stack.truncate(base);
        self.finish(elements.len(), left.unknowns + right.unknowns, depth, |layout| {
            let (left_places, right_places) = places.split_at(left.handed_on);
            Parts::Halves([(left.shape, left_places), (right.shape, right_places)].map(|(shape, places)| {
                let mut slots = Vec::with_capacity(places.len() + border + 3);
                layout.push_slots(places, &mut slots);
                slots.resize(slots.len().next_multiple_of(4), layout.discard);
                (shape, slots)
            }))
        })
    }

    /// Adds an unknown to the front being built, and returns its place there.
    #[inline]
    fn gather(&mut self, open: Open) -> u32 {
        let place = &mut self.place[open.unknown as usize];
        if *place == ABSENT {
            *place = self.gathered.len() as u32;
            self.gathered.push(open);
        } else {
            self.gathered[*place as usize].outside -= self.appearances[open.unknown as usize] - open.outside;
        }
        *place
    }

    /// Sorts the gathered unknowns into pivots, those handed on and those dropped, each in the order of gathering.
    fn finish(
        &mut self,
        elements: usize,
        below: usize,
        depth: usize,
        parts: impl FnOnce(&Layout) -> Parts,
    ) -> Finished {
        let Pattern { roles, border, repeats, .. } = *self.pattern;
        let sees_boundary = !repeats || depth <= BOUNDARY_DEPTH;
        let is_pivot = |open: &Open| {
            let role = roles[open.unknown as usize];
            open.outside == 0 && (role == Role::Inner || role == Role::Outer && sees_boundary)
        };
        let pivots = self.gathered.iter().filter(|open| is_pivot(open)).count();
        let (first_pivot, base, padded) = (self.order.len(), self.stack.len(), pivots.next_multiple_of(4));
        let mut slots = Vec::with_capacity(self.gathered.len());
        for open in self.gathered.drain(..) {
            self.place[open.unknown as usize] = ABSENT;
            if is_pivot(&open) {
                slots.push((self.order.len() - first_pivot) as u32);
                self.order.push(open.unknown);
            } else if sees_boundary && roles[open.unknown as usize] == Role::Fixed {
                slots.push(ABSENT);
            } else {
                slots.push((padded + self.stack.len() - base) as u32);
                self.stack.push(open);
            }
        }
        let handed_on = self.stack.len() - base;
        let (kept, unknowns) = (handed_on + border, below + pivots);
        let layout = Layout { slots, border: (padded + handed_on) as u32, discard: (padded + kept) as u32 };
        let shape = Shape { elements, unknowns, pivots, kept, size: padded + kept + 1, parts: parts(&layout) };
        let next = self.shapes.len();
        Finished { shape: *self.shapes.entry(shape).or_insert(next), unknowns, handed_on }
    }
}

/// The slots of a front.
struct Layout {
    /// By place in the order of gathering.
    slots: Vec<u32>,
    border: u32,
    discard: u32,
}

impl Layout {
    fn push_slots(&self, places: &[u32], slots: &mut Vec<u32>) {
        slots.extend(places.iter().map(|&place| self.slots[place as usize].min(self.discard)));
        slots.extend(self.border..self.discard);
    }
}
