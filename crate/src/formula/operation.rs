//! What each operation computes, for one number and for a batch.
//!
//! Truth is 1 and falsehood 0. A NaN operand always gives NaN, so that a fault cannot hide behind a comparison.

use serde::{Deserialize, Serialize};

/// Defines an enum of operations from one table. `apply_all` picks the operation outside its loop, so the loop vectorises.
macro_rules! operations {
    ($name:ident($($operand:ident),+) { $($variant:ident => $value:expr,)+ }) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
        pub(super) enum $name {
            $($variant,)+
        }

        impl $name {
            #[inline(always)]
            pub fn apply(self, $($operand: f64),+) -> f64 {
                match self {
                    $(Self::$variant => $value,)+
                }
            }

            pub fn apply_all(self, out: &mut [f64], $($operand: &[f64]),+) {
                $(let $operand = &$operand[..out.len()];)+
                let mut each = { #[inline(always)] |operation: Self| {
                    for (p, out) in out.iter_mut().enumerate() {
                        *out = operation.apply($($operand[p]),+);
                    }
                }};
                match self {
                    $(Self::$variant => each(Self::$variant),)+
                }
            }
        }
    };
}

operations!(Unary(a) {
    Negate => -a,
    Not => unless_nan(a, a, truth(a == 0.0)),
    Sin => a.sin(),
    Cos => a.cos(),
    Tan => a.tan(),
    Asin => a.asin(),
    Acos => a.acos(),
    Atan => a.atan(),
    Sinh => a.sinh(),
    Cosh => a.cosh(),
    Tanh => a.tanh(),
    Exp => a.exp(),
    Log => a.ln(),
    Log10 => a.log10(),
    Sqrt => a.sqrt(),
    Abs => a.abs(),
    Sign => unless_nan(a, a, truth(a > 0.0) - truth(a < 0.0)),
    Floor => a.floor(),
    Ceil => a.ceil(),
    Round => a.round(),
});

operations!(Binary(a, b) {
    Add => a + b,
    Subtract => a - b,
    Multiply => a * b,
    Divide => a / b,
    Power => unless_nan(a, b, a.powf(b)),
    Atan2 => a.atan2(b),
    Min => unless_nan(a, b, if a < b { a } else { b }),
    Max => unless_nan(a, b, if a > b { a } else { b }),
    Mod => modulo(a, b),
    Less => unless_nan(a, b, truth(a < b)),
    LessOrEqual => unless_nan(a, b, truth(a <= b)),
    Greater => unless_nan(a, b, truth(a > b)),
    GreaterOrEqual => unless_nan(a, b, truth(a >= b)),
    Equal => unless_nan(a, b, truth(a == b)),
    Unequal => unless_nan(a, b, truth(a != b)),
    And => unless_nan(a, b, truth((a != 0.0) & (b != 0.0))),
    Or => unless_nan(a, b, truth((a != 0.0) | (b != 0.0))),
});

impl Unary {
    pub fn jumps(self) -> bool {
        matches!(self, Self::Not | Self::Sign | Self::Floor | Self::Ceil | Self::Round)
    }
}

impl Binary {
    pub fn compares(self) -> bool {
        use Binary::*;
        matches!(self, Less | LessOrEqual | Greater | GreaterOrEqual | Equal | Unequal)
    }

    pub fn jumps(self) -> bool {
        self.compares() || matches!(self, Self::And | Self::Or | Self::Mod)
    }
}

/// `if(condition, then, otherwise)`. The branch not taken may be anything, NaN included.
#[inline(always)]
pub(super) fn choose(condition: f64, then: f64, otherwise: f64) -> f64 {
    unless_nan(condition, condition, if condition != 0.0 { then } else { otherwise })
}

#[inline(always)]
fn truth(holds: bool) -> f64 {
    if holds { 1.0 } else { 0.0 }
}

#[inline(always)]
fn unless_nan(a: f64, b: f64, value: f64) -> f64 {
    if a.is_nan() | b.is_nan() { f64::NAN } else { value }
}

/// The remainder with the divisor's sign.
fn modulo(a: f64, b: f64) -> f64 {
    let remainder = a % b;
    if remainder != 0.0 && (remainder < 0.0) != (b < 0.0) { remainder + b } else { remainder }
}
