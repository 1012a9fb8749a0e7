//! The fast Fourier transform of any length, in Stockham's order, on eight lines at once.

use crate::linalg::singles::{Block, OnSingles, Singles, WIDTH, dispatch};
use rustfft::num_complex::{Complex32, Complex64};
use std::f64::consts::PI;
use std::ops::{Add, Sub};

/// A length with a larger prime factor is quicker as a convolution.
const LARGEST_RADIX: usize = 37;

/// One place on eight complex lines: their real parts, and their imaginary ones.
#[derive(Clone, Copy, Default)]
#[repr(align(64))]
pub(crate) struct Pack(pub [Block; 2]);

/// A [`Pack`] in registers.
#[derive(Clone, Copy)]
pub(super) struct Complex<S>(S, S);

impl<S: Singles> Complex<S> {
    #[inline(always)]
    pub fn load(pack: &Pack) -> Self {
        Self(S::load(&pack.0[0]), S::load(&pack.0[1]))
    }

    #[inline(always)]
    pub fn store(self) -> Pack {
        Pack([self.0.store(), self.1.store()])
    }

    #[inline(always)]
    pub fn scaled(self, factor: f32) -> Self {
        Self(self.0 * S::splat(factor), self.1 * S::splat(factor))
    }

    #[inline(always)]
    pub fn times(self, factor: Complex32) -> Self {
        let (real, imaginary) = (S::splat(factor.re), S::splat(factor.im));
        Self(self.0 * real - self.1 * imaginary, self.0 * imaginary + self.1 * real)
    }

    /// `self` − i `other`, and `self` + i `other`.
    #[inline(always)]
    pub fn turned(self, other: Self) -> [Self; 2] {
        [Self(self.0 + other.1, self.1 - other.0), Self(self.0 - other.1, self.1 + other.0)]
    }
}

impl<S: Singles> Add for Complex<S> {
    type Output = Self;

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        Self(self.0 + other.0, self.1 + other.1)
    }
}

impl<S: Singles> Sub for Complex<S> {
    type Output = Self;

    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        Self(self.0 - other.0, self.1 - other.1)
    }
}

/// exp(−iπ `turns`).
pub(super) fn half_turns(turns: f64) -> Complex32 {
    let exact = Complex64::cis(-PI * turns);
    Complex32::new(exact.re as f32, exact.im as f32)
}

pub(super) struct Fft {
    pub length: usize,
    /// The roots of unity of the length that the `radices` multiply to.
    roots: Vec<Complex32>,
    radices: Vec<usize>,
    /// For Bluestein's convolution: exp(−iπk²/n), and the transform of its conjugate.
    chirp: Option<[Vec<Complex32>; 2]>,
}

impl Fft {
    pub fn new(length: usize) -> Self {
        let mut radices = Vec::new();
        let mut rest = length;
        for radix in [4, 2].into_iter().chain((3..=LARGEST_RADIX).step_by(2)) {
            while rest.is_multiple_of(radix) {
                radices.push(radix);
                rest /= radix;
            }
        }
        if rest > 1 {
            return Self::by_convolution(length);
        }
        let roots = (0..length).map(|k| half_turns(2.0 * k as f64 / length as f64)).collect();
        Self { length, roots, radices, chirp: None }
    }

    fn by_convolution(length: usize) -> Self {
        let inner = Self::new((2 * length - 1).next_power_of_two());
        let chirp = Vec::from_iter((0..length).map(|k| half_turns((k * k % (2 * length)) as f64 / length as f64)));
        let mut lines = [0; 2].map(|_| vec![Pack::default(); inner.length]);
        for (k, value) in chirp.iter().enumerate() {
            let conjugate = Pack([value.re, -value.im].map(|part| [part / inner.length as f32; WIDTH]));
            lines[0][k] = conjugate;
            lines[0][(inner.length - k) % inner.length] = conjugate;
        }
        inner.apply(&mut lines);
        let spectrum = lines[0].iter().map(|pack| Complex32::new(pack.0[0][0], pack.0[1][0])).collect();
        Self { length, chirp: Some([chirp, spectrum]), ..inner }
    }

    /// How long the two arrays of [`Self::apply`] must be.
    pub fn room(&self) -> usize {
        self.roots.len()
    }

    /// Transforms the start of the first array. The second is spoilt.
    pub fn apply(&self, lines: &mut [Vec<Pack>; 2]) {
        let Some([chirp, spectrum]) = &self.chirp else { return self.stages(lines) };
        dispatch(Multiply(&mut lines[0], chirp));
        lines[0][self.length..self.room()].fill(Pack::default());
        self.stages(lines);
        dispatch(Multiply(&mut lines[0], spectrum));
        // Transforming twice reverses the order.
        self.stages(lines);
        lines[0][1..self.room()].reverse();
        dispatch(Multiply(&mut lines[0], chirp));
    }

    fn stages(&self, lines: &mut [Vec<Pack>; 2]) {
        let mut done = 1;
        for &radix in &self.radices {
            let [from, to] = lines;
            dispatch(Stage { from: &from[..self.room()], to: &mut to[..self.room()], roots: &self.roots, radix, done });
            lines.swap(0, 1);
            done *= radix;
        }
    }
}

struct Multiply<'a>(&'a mut [Pack], &'a [Complex32]);

impl OnSingles for Multiply<'_> {
    type Output = ();

    #[inline(always)]
    fn run<S: Singles>(self) {
        for (pack, &factor) in self.0.iter_mut().zip(self.1) {
            *pack = Complex::<S>::load(pack).times(factor).store();
        }
    }
}

/// Splits each of `done` interleaved transforms into `radix` shorter ones.
struct Stage<'a> {
    from: &'a [Pack],
    to: &'a mut [Pack],
    roots: &'a [Complex32],
    radix: usize,
    done: usize,
}

impl OnSingles for Stage<'_> {
    type Output = ();

    #[inline(always)]
    fn run<S: Singles>(self) {
        match self.radix {
            2 => self.butterflies::<S, 2>(),
            4 => self.butterflies::<S, 4>(),
            5 => self.butterflies::<S, 5>(),
            _ => self.of_any_odd_radix::<S>(),
        }
    }
}

impl Stage<'_> {
    #[inline(always)]
    fn butterflies<S: Singles, const RADIX: usize>(self) {
        let Self { from, to, roots, done, .. } = self;
        let gap = from.len() / RADIX;
        for (group, to) in to.chunks_exact_mut(RADIX * done).enumerate() {
            let first = group * done;
            let (mut inputs, mut twiddles) = ([from; RADIX], [roots[0]; RADIX]);
            for k in 0..RADIX {
                (inputs[k], twiddles[k]) = (&from[first + k * gap..][..done], roots[k * first]);
            }
            for offset in 0..done {
                let mut values = [Complex(S::nothing(), S::nothing()); RADIX];
                for k in 0..RADIX {
                    values[k] = Complex::load(&inputs[k][offset]);
                }
                butterfly(&mut values);
                for k in 0..RADIX {
                    let twisted = if k == 0 || first == 0 { values[k] } else { values[k].times(twiddles[k]) };
                    to[k * done + offset] = twisted.store();
                }
            }
        }
    }

    /// The outputs k and −k share a sum over cosines, and a sum over sines.
    #[inline(always)]
    fn of_any_odd_radix<S: Singles>(self) {
        let Self { from, to, roots, radix, done } = self;
        let gap = from.len() / radix;
        for (group, to) in to.chunks_exact_mut(radix * done).enumerate() {
            let first = group * done;
            for offset in 0..done {
                let inputs = &from[first + offset..];
                let mut whole = Complex::<S>::load(&inputs[0]);
                for k in 1..=radix / 2 {
                    let (mut even, mut odd) = (Complex::<S>::load(&inputs[0]), Complex(S::nothing(), S::nothing()));
                    let mut power = 0;
                    for j in 1..=radix / 2 {
                        power = if power + k >= radix { power + k - radix } else { power + k };
                        let root = roots[power * gap];
                        let (one, other) = (Complex::load(&inputs[j * gap]), Complex::load(&inputs[(radix - j) * gap]));
                        even = even + (one + other).scaled(root.re);
                        odd = odd - (one - other).scaled(root.im);
                        if k == 1 {
                            whole = whole + (one + other);
                        }
                    }
                    let [early, late] = even.turned(odd);
                    to[k * done + offset] = early.times(roots[k * first]).store();
                    to[(radix - k) * done + offset] = late.times(roots[(radix - k) * first]).store();
                }
                to[offset] = whole.store();
            }
        }
    }
}

/// Transforms two, four or five values in place.
#[inline(always)]
fn butterfly<S: Singles>(values: &mut [Complex<S>]) {
    // Of a fifth of a turn, and of two fifths.
    const COSINES: [f32; 2] = [0.309_017, -0.809_017];
    const SINES: [f32; 2] = [0.951_056_54, 0.587_785_24];
    match values {
        [a, b] => [*a, *b] = [*a + *b, *a - *b],
        [a, b, c, d] => {
            let (even, odd) = (*a + *c, *b + *d);
            [*b, *d] = (*a - *c).turned(*b - *d);
            [*a, *c] = [even + odd, even - odd];
        }
        [a, b, c, d, e] => {
            let ([outer, inner], [outer_odd, inner_odd]) = ([*b + *e, *c + *d], [*b - *e, *c - *d]);
            let even = *a + outer.scaled(COSINES[0]) + inner.scaled(COSINES[1]);
            [*b, *e] = even.turned(outer_odd.scaled(SINES[0]) + inner_odd.scaled(SINES[1]));
            let even = *a + outer.scaled(COSINES[1]) + inner.scaled(COSINES[0]);
            [*c, *d] = even.turned(outer_odd.scaled(SINES[1]) - inner_odd.scaled(SINES[0]));
            *a = *a + outer + inner;
        }
        _ => unreachable!("other radices have no butterfly of their own"),
    }
}
