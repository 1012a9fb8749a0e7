//! Numbers that carry their first two derivatives, so that a shape function is written as its formula.

use crate::mesh::{Barycentric, Point, Triangle, dot, minus};
use std::array::from_fn;
use std::ops::{Add, Mul, Sub};

#[derive(Clone, Copy, Debug, Default, PartialEq, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C)]
pub struct Jet {
    pub value: f64,
    pub gradient: Point,
    /// ∂₁∂₁, ∂₁∂₂ and ∂₂∂₂.
    pub hessian: [f64; 3],
}

impl Jet {
    pub fn barycentric(triangle: &Triangle, at: Barycentric) -> [Jet; 3] {
        let gradients = triangle.gradients();
        from_fn(|i| Jet { value: at[i], gradient: gradients[i], hessian: [0.0; 3] })
    }

    pub fn combination(weights: &[f64], jets: &[Jet]) -> Jet {
        weights.iter().zip(jets).fold(Jet::default(), |sum, (&weight, &jet)| sum + weight * jet)
    }

    /// The same function, in coordinates whose unit is `ratio` times as long.
    pub fn rescaled(self, ratio: f64) -> Jet {
        Jet {
            value: self.value,
            gradient: self.gradient.map(|d| ratio * d),
            hessian: self.hessian.map(|d| ratio * ratio * d),
        }
    }

    /// The Hessians' inner product, ∇²v : ∇²z.
    pub fn bending(&self, other: &Jet) -> f64 {
        let (a, b) = (self.hessian, other.hessian);
        a[0] * b[0] + 2.0 * a[1] * b[1] + a[2] * b[2]
    }
}

impl Add for Jet {
    type Output = Jet;

    #[inline]
    fn add(self, other: Jet) -> Jet {
        Jet {
            value: self.value + other.value,
            gradient: from_fn(|i| self.gradient[i] + other.gradient[i]),
            hessian: from_fn(|i| self.hessian[i] + other.hessian[i]),
        }
    }
}

impl Sub for Jet {
    type Output = Jet;

    #[inline]
    fn sub(self, other: Jet) -> Jet {
        self + -1.0 * other
    }
}

impl Mul<Jet> for f64 {
    type Output = Jet;

    #[inline]
    fn mul(self, jet: Jet) -> Jet {
        Jet {
            value: self * jet.value,
            gradient: jet.gradient.map(|d| self * d),
            hessian: jet.hessian.map(|d| self * d),
        }
    }
}

impl Mul for Jet {
    type Output = Jet;

    #[inline]
    fn mul(self, other: Jet) -> Jet {
        let ([a1, a2], [b1, b2]) = (self.gradient, other.gradient);
        let cross = Jet {
            value: -self.value * other.value,
            gradient: [0.0; 2],
            hessian: [2.0 * a1 * b1, a1 * b2 + a2 * b1, 2.0 * a2 * b2],
        };
        self.value * other + other.value * self + cross
    }
}

/// A function's value and gradient at a point. Its heights are the Bézier ordinates round that point.
#[derive(Clone, Copy)]
pub(super) struct Tangent {
    pub at: Point,
    pub value: f64,
    pub gradient: Point,
}

impl Tangent {
    /// The planes at the three corners for the shape function of one value-and-gradient unknown.
    pub fn of_unknown(triangle: &Triangle, unknown: usize) -> [Tangent; 3] {
        from_fn(|corner| {
            let [value, d1, d2] = from_fn(|k| f64::from(unknown == 3 * corner + k));
            Tangent { at: triangle.corners[corner], value, gradient: [d1, d2] }
        })
    }

    /// The plane's height a `fraction` of the way to `point`.
    pub fn towards(&self, point: Point, fraction: f64) -> f64 {
        self.value + fraction * dot(self.gradient, minus(point, self.at))
    }
}
