//! One direction of a grid: its lines of nodes, and which of them provably have the same equations.

use rustc_hash::FxHashMap;
use std::hash::Hash;

/// Things sorted into kinds, which are numbered as they first appear.
pub(super) struct Kinds {
    /// Of each thing.
    pub of: Vec<usize>,
    /// The first thing of each kind.
    pub firsts: Vec<usize>,
}

impl Kinds {
    pub fn by<K: Hash + Eq>(keys: impl Iterator<Item = K>) -> Self {
        let (mut known, mut firsts) = (FxHashMap::default(), Vec::new());
        let kind = |(index, key): (usize, K)| {
            *known.entry(key).or_insert_with(|| {
                firsts.push(index);
                firsts.len() - 1
            })
        };
        Self { of: keys.enumerate().map(kind).collect(), firsts }
    }

    pub fn count(&self) -> usize {
        self.firsts.len()
    }
}

pub(super) struct Axis {
    /// Those of a kind have the same coefficient.
    pub squares: Kinds,
    pub spacing: f64,
    is_periodic: bool,
    /// The lines in the order in which they are stored and relaxed.
    pub order: Vec<usize>,
    /// Each line's place in that order.
    places: Vec<usize>,
    /// By place. Those of a kind lie between squares of the same kinds.
    pub lines: Kinds,
    /// For each kind of square, the kinds of the lines at its start, and of those at its end.
    pub ends: Vec<[Vec<usize>; 2]>,
}

impl Axis {
    /// If it `alternates`, the even lines come before the odd ones, so that no node waits for the one before it.
    pub fn new(squares: Kinds, length: f64, is_periodic: bool, alternates: bool) -> Self {
        let count = squares.of.len();
        let all = 0..count + usize::from(!is_periodic);
        let order = match alternates {
            true => Vec::from_iter(all.clone().step_by(2).chain(all.skip(1).step_by(2))),
            false => Vec::from_iter(all),
        };
        let mut places = vec![0; order.len()];
        order.iter().enumerate().for_each(|(place, &line)| places[line] = place);

        let beside = |line: usize| {
            let before = line.checked_sub(1).or(is_periodic.then_some(count - 1));
            [Some(line), before].map(|square| squares.of.get(square?).copied())
        };
        let lines = Kinds::by(order.iter().map(|&line| beside(line)));
        let mut ends = vec![[Vec::new(), Vec::new()]; squares.count()];
        for (kind, &place) in lines.firsts.iter().enumerate() {
            for (end, square) in beside(order[place]).into_iter().enumerate() {
                square.iter().for_each(|&square| ends[square][end].push(kind));
            }
        }
        Self { spacing: length / count as f64, squares, is_periodic, order, places, lines, ends }
    }

    /// How many squares there are.
    pub fn count(&self) -> usize {
        self.squares.of.len()
    }

    /// The place of a line, which may be one beyond either end. Without a period, the end then stands for it: the
    /// blocks that would multiply it are zero.
    pub fn place(&self, line: isize) -> usize {
        let last = self.places.len() as isize - 1;
        let within = match line {
            ..0 => {
                if self.is_periodic {
                    last
                } else {
                    0
                }
            }
            _ if line > last => {
                if self.is_periodic {
                    0
                } else {
                    last
                }
            }
            _ => line,
        };
        self.places[within as usize]
    }

    /// The first line of a kind.
    pub fn line_of(&self, kind: usize) -> usize {
        self.order[self.lines.firsts[kind]]
    }
}
