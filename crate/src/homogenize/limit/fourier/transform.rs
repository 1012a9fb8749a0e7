//! The discrete Fourier transform on a grid of two or three axes, whose sides are powers of two.

use rustfft::algorithm::Radix4;
use rustfft::num_complex::Complex64;
use rustfft::{Fft, FftDirection};

/// Among values the first axis runs fastest. Among modes the last does, and the others follow it in their order.
pub(super) struct Transform {
    pub sizes: Vec<usize>,
    forward: Vec<Radix4<f64>>,
    inverse: Vec<Radix4<f64>>,
    spare: Vec<Complex64>,
}

impl Transform {
    pub fn new(sizes: &[usize]) -> Self {
        let plans = |direction| sizes.iter().map(|&size| Radix4::new(size, direction)).collect();
        let spare = vec![Complex64::ZERO; sizes.iter().product()];
        Self {
            sizes: sizes.to_vec(),
            forward: plans(FftDirection::Forward),
            inverse: plans(FftDirection::Inverse),
            spare,
        }
    }

    pub fn apply(&mut self, direction: FftDirection, field: &mut Vec<Complex64>) {
        let is_forward = direction == FftDirection::Forward;
        let last = self.sizes.len() - 1;
        for turn in 0..=last {
            let plan = if is_forward { &self.forward[turn] } else { &self.inverse[last - turn] };
            plan.process_outofplace_with_scratch(field, &mut self.spare, &mut []);
            if turn == last {
                return std::mem::swap(field, &mut self.spare);
            }
            // The axis that comes next is brought to the front.
            let length = if is_forward { self.sizes[turn] } else { field.len() / self.sizes[last - turn - 1] };
            transpose(&self.spare, length, field);
        }
    }
}

/// For a matrix whose rows have this `length`.
fn transpose(matrix: &[Complex64], length: usize, transposed: &mut [Complex64]) {
    for (block, from) in matrix.chunks(8 * length).enumerate() {
        for (index, to) in transposed.chunks_mut(matrix.len() / length).enumerate() {
            to[8 * block..].iter_mut().zip(from.chunks(length)).for_each(|(to, line)| *to = line[index]);
        }
    }
}

/// The axes of the modes, from the fastest.
fn axes(sizes: &[usize]) -> impl DoubleEndedIterator<Item = usize> + use<> {
    let count = sizes.len();
    (0..count).map(move |rank| (rank + count - 1) % count)
}

/// How many periods a `mode` has along each axis.
pub(super) fn wave(mut mode: usize, sizes: &[usize]) -> [isize; 3] {
    let mut wave = [0; 3];
    for axis in axes(sizes) {
        let (index, size) = (mode % sizes[axis], sizes[axis]);
        wave[axis] = index as isize - if 2 * index < size { 0 } else { size as isize };
        mode /= size;
    }
    wave
}

/// Undoes [`wave`].
pub(super) fn mode(wave: [isize; 3], sizes: &[usize]) -> usize {
    axes(sizes).rev().fold(0, |mode, axis| mode * sizes[axis] + wave[axis].rem_euclid(sizes[axis] as isize) as usize)
}
