//! The real transforms that diagonalise a second difference along a line, for each way in which the line can end.
//!
//! Each is an FFT between two sparse maps. All are real, so the real and the imaginary parts are lines of their own.

mod fft;
pub(crate) mod lanes;

pub(crate) use fft::Pack;

use super::singles::{OnSingles, Singles, WIDTH, dispatch};
use fft::{Complex, Fft, half_turns};
use rustfft::num_complex::Complex32;
use std::f64::consts::PI;

/// The waves that the values along a line of n intervals are made of.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Waves {
    /// n values that repeat: Hartley's cos θx + sin θx, or the same with x reversed.
    Periodic { reversed: bool },
    /// n + 1 values at the intervals' ends: cosines, or sines, which are zero at both ends of the line.
    OnNodes { odd: bool },
    /// n values at the intervals' middles: cosines, or sines.
    OnCells { odd: bool },
}

impl Waves {
    pub fn count(self, intervals: usize) -> usize {
        intervals + usize::from(matches!(self, Self::OnNodes { .. }))
    }

    /// θ, by which a mode turns over one interval.
    pub fn angle(self, mode: usize, intervals: usize) -> f64 {
        let half_turns = match self {
            Self::Periodic { .. } => 2 * mode,
            Self::OnCells { odd: true } => intervals - mode,
            _ => mode,
        };
        PI * half_turns as f64 / intervals as f64
    }
}

/// Each entry of the result, from those of the input.
enum Map {
    Identity,
    /// One of them, times a real factor.
    Picks(Vec<(usize, f32)>),
    Mixes(Vec<[(usize, Complex32); 2]>),
    /// From Fourier's modes of a `period` to Hartley's. It is a mixing, but modes k and −k share their sums.
    Hartley {
        period: usize,
        scale: f32,
        reversed: bool,
    },
}

impl Map {
    fn picking(length: usize, pick: &dyn Fn(usize) -> (usize, f32)) -> Self {
        Self::Picks((0..length).map(pick).collect())
    }

    /// From the entries at k and at −k of an input of this `period`.
    fn mixing(length: usize, period: usize, factors: &dyn Fn(usize) -> [Complex32; 2]) -> Self {
        Self::Mixes((0..length).map(|k| [(k, factors(k)[0]), ((period - k) % period, factors(k)[1])]).collect())
    }

    fn apply(&self, lines: &mut [Vec<Pack>; 2]) {
        if !matches!(self, Self::Identity) {
            dispatch(Mapping(self, lines));
            lines.swap(0, 1);
        }
    }
}

struct Mapping<'a>(&'a Map, &'a mut [Vec<Pack>; 2]);

impl OnSingles for Mapping<'_> {
    type Output = ();

    #[inline(always)]
    fn run<S: Singles>(self) {
        let [from, to] = self.1;
        let from = &from[..];
        match self.0 {
            Map::Identity => {}
            Map::Picks(picks) => {
                for (to, &(index, factor)) in to.iter_mut().zip(picks) {
                    *to = Complex::<S>::load(&from[index]).scaled(factor).store();
                }
            }
            Map::Mixes(mixes) => {
                for (to, [first, second]) in to.iter_mut().zip(mixes) {
                    let one = Complex::<S>::load(&from[first.0]).times(first.1);
                    *to = (one + Complex::load(&from[second.0]).times(second.1)).store();
                }
            }
            &Map::Hartley { period, scale, reversed } => {
                let (from, to) = (&from[..period], &mut to[..period]);
                let of_sines = if reversed { -scale } else { scale };
                to[0] = Complex::<S>::load(&from[0]).scaled(2.0 * scale).store();
                for k in 1..period / 2 + 1 {
                    let (one, other) = (Complex::<S>::load(&from[k]), Complex::load(&from[period - k]));
                    let [late, early] = (one + other).scaled(scale).turned((one - other).scaled(of_sines));
                    (to[k], to[period - k]) = (early.store(), late.store());
                }
            }
        }
    }
}

/// From a line's loads to its modes, or from modes back to values.
pub(crate) struct Transform {
    before: Map,
    fft: Fft,
    after: Map,
}

impl Transform {
    /// There and back. A load at an end node counts for the half interval beside it.
    pub fn pair(waves: Waves, intervals: usize) -> [Self; 2] {
        [false, true].map(|is_back| match waves {
            Waves::Periodic { reversed } => Self::hartley(intervals, reversed, is_back),
            Waves::OnNodes { odd } => Self::by_reflection(intervals, odd, is_back),
            Waves::OnCells { odd } => Self::makhoul(intervals, odd, is_back),
        })
    }

    fn hartley(n: usize, reversed: bool, is_back: bool) -> Self {
        let scale = if is_back { 0.5 / n as f32 } else { 0.5 };
        Self { before: Map::Identity, fft: Fft::new(n), after: Map::Hartley { period: n, scale, reversed } }
    }

    /// The line with its mirror image is a period.
    fn by_reflection(n: usize, odd: bool, is_back: bool) -> Self {
        let at_ends = if odd { 0.0 } else { f32::from(2 - u8::from(is_back)) };
        let reflected = |j: usize| match j {
            _ if j.is_multiple_of(n) => (j, at_ends),
            _ if j < n => (j, 1.0),
            _ => (2 * n - j, if odd { -1.0 } else { 1.0 }),
        };
        let scale = if is_back { 0.5 / n as f32 } else { 1.0 };
        let of_sines = |k: usize| {
            [1.0, -1.0].map(|sign| Complex32::new(0.0, sign * scale / 2.0 * f32::from(!k.is_multiple_of(n))))
        };
        let after = if odd { Map::mixing(n + 1, 2 * n, &of_sines) } else { Map::picking(n + 1, &|k| (k, scale)) };
        Self { before: Map::picking(2 * n, &reflected), fft: Fft::new(2 * n), after }
    }

    /// Makhoul's order takes the even places forwards and the odd ones backwards. Sines are cosines of alternating sign.
    fn makhoul(n: usize, odd: bool, is_back: bool) -> Self {
        let sign = |place: usize| if odd && place % 2 == 1 { -1.0 } else { 1.0 };
        let twist = |k: usize| half_turns(k as f64 / (2 * n) as f64);
        let (before, after) = if is_back {
            let rank = |place: usize| if place.is_multiple_of(2) { place / 2 } else { n - 1 - place / 2 };
            let untwisted = |k: usize| [twist(k).conj(), twist(k).conj() * Complex32::new(0.0, -f32::from(k > 0))];
            (Map::mixing(n, n, &untwisted), Map::picking(n, &|place| ((n - rank(place)) % n, sign(place) / n as f32)))
        } else {
            let place = |rank: usize| if 2 * rank < n { 2 * rank } else { 2 * (n - rank) - 1 };
            let twisted = |k: usize| [0.5 * twist(k), 0.5 * twist(k).conj()];
            (Map::picking(n, &|rank| (place(rank), sign(place(rank)))), Map::mixing(n, n, &twisted))
        };
        Self { before, fft: Fft::new(n), after }
    }

    /// The two arrays that [`Self::apply`] needs.
    pub fn lines(&self) -> [Vec<Pack>; 2] {
        [0; 2].map(|_| vec![Pack::default(); self.fft.room().max(self.fft.length + 1).next_multiple_of(WIDTH)])
    }

    /// Transforms the start of the first array. The second is spoilt.
    pub fn apply(&self, lines: &mut [Vec<Pack>; 2]) {
        self.before.apply(lines);
        self.fft.apply(lines);
        self.after.apply(lines);
    }
}
