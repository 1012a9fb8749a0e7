//! Samples with no header, little-endian, whose size and type the user gives.

use super::array::{Array, Samples};
use super::pile::Volume;
use crate::import::image::Read;
use crate::import::image::npy::Kind;
use crate::import::image::picture::Number;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Raw {
    pub size: [usize; 3],
    pub kind: SampleType,
}

/// A place in [`Self::NAMES`]. The default is `uint8`.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct SampleType(usize);

impl SampleType {
    pub const NAMES: [&str; 8] = ["uint8", "int8", "uint16", "int16", "uint32", "int32", "float32", "float64"];

    pub fn named(name: &str) -> Option<Self> {
        Self::NAMES.iter().position(|&own| own == name).map(Self)
    }

    fn kind(self) -> Kind {
        use Number::{Float, Signed, Unsigned};
        let number = [Unsigned, Signed, Unsigned, Signed, Unsigned, Signed, Float, Float][self.0];
        Kind { number, bytes: [1, 1, 2, 2, 4, 4, 4, 8][self.0], is_little_endian: true, is_boolean: false }
    }
}

impl Raw {
    pub(super) fn byte_count(self) -> u64 {
        self.size.iter().fold(self.kind.kind().bytes as u64, |count, &side| count.saturating_mul(side as u64))
    }

    pub(super) fn open(self, bytes: &[u8]) -> Read<Volume<'_>> {
        let ([columns, rows, slices], length) = (self.size, bytes.len() as u64);
        if self.byte_count() != length {
            let fits = |&kind: &usize| Self { kind: SampleType(kind), ..self }.byte_count() == length;
            let fitting = (0..SampleType::NAMES.len()).find(fits).map(|kind| SampleType::NAMES[kind]);
            return Err(format!(
                "{columns} × {rows} × {slices} samples of {} take {} bytes, but the file has {length}{}",
                SampleType::NAMES[self.kind.0],
                self.byte_count(),
                fitting.map(|name| format!("; a `type` such as {name} would fit")).unwrap_or_default()
            ));
        }
        Array::open(self.size, self.kind.kind(), false, Samples::Held(bytes.into()), "the file is cut short")
    }
}
