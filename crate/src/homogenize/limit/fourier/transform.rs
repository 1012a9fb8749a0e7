//! The discrete Fourier transform on a grid whose sides are powers of two.

use rustfft::algorithm::Radix4;
use rustfft::num_complex::Complex64;
use rustfft::{Fft, FftDirection};

/// Values lie by rows, and modes by columns.
pub(super) struct Transform {
    pub sizes: [usize; 2],
    forward: [Radix4<f64>; 2],
    inverse: [Radix4<f64>; 2],
    spare: Vec<Complex64>,
}

impl Transform {
    pub fn new(sizes: [usize; 2]) -> Self {
        let plans = |direction| sizes.map(|size| Radix4::new(size, direction));
        let (forward, inverse) = (plans(FftDirection::Forward), plans(FftDirection::Inverse));
        Self { sizes, forward, inverse, spare: vec![Complex64::ZERO; sizes[0] * sizes[1]] }
    }

    pub fn apply(&mut self, direction: FftDirection, field: &mut Vec<Complex64>) {
        let (plans, axes) =
            if direction == FftDirection::Forward { (&self.forward, [0, 1]) } else { (&self.inverse, [1, 0]) };
        let [length, lines] = axes.map(|axis| self.sizes[axis]);
        plans[axes[0]].process_outofplace_with_scratch(field, &mut self.spare, &mut []);
        for (block, from) in self.spare.chunks(8 * length).enumerate() {
            for (index, to) in field.chunks_mut(lines).enumerate() {
                to[8 * block..].iter_mut().zip(from.chunks(length)).for_each(|(to, line)| *to = line[index]);
            }
        }
        plans[axes[1]].process_outofplace_with_scratch(field, &mut self.spare, &mut []);
        std::mem::swap(field, &mut self.spare);
    }
}

/// How many periods a `mode` has along each axis.
pub(super) fn wave(mode: usize, sizes: [usize; 2]) -> [isize; 2] {
    let signed = |index: usize, size: usize| index as isize - if 2 * index < size { 0 } else { size as isize };
    [signed(mode / sizes[1], sizes[0]), signed(mode % sizes[1], sizes[1])]
}
