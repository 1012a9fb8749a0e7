//! NRRD files, whose header is lines of text, and whose samples are raw, gzipped or text.

use super::array::{Array, Samples, Stream, three_sides};
use super::inflate::Inflater;
use super::pile::Volume;
use crate::import::image::Read;
use crate::import::image::npy::Kind;
use crate::import::image::picture::Number;

const DAMAGED: &str = "the NRRD file is damaged or cut short";

pub(super) fn open(bytes: &[u8]) -> Read<Volume<'_>> {
    let (header, mut data) = Header::split(bytes);
    if header.field("datafile").is_some() {
        return Err("this NRRD header has its samples in another file; save both as one .nrrd file, \
                    or give the other file as raw samples, with their `size` and `type`"
            .into());
    }
    let sides = header.needed("sizes")?.split_ascii_whitespace().map(|side| side.parse().ok());
    let size = three_sides(sides.collect::<Option<_>>().ok_or(DAMAGED)?)?;
    let encoding = header.needed("encoding")?;
    let is_text = matches!(encoding, "ascii" | "text" | "txt");
    let (number, word) = sample_type(header.needed("type")?)?;
    let is_little_endian = is_text || word == 1 || header.needed("endian")? == "little";
    let kind = Kind { number, bytes: word, is_little_endian, is_boolean: false };

    for _ in 0..header.count("lineskip")? {
        data = &data[data.iter().position(|&byte| byte == b'\n').ok_or(DAMAGED)? + 1..];
    }
    let skipped = || data.get(header.count("byteskip")?..).ok_or_else(|| String::from(DAMAGED));
    let samples = match encoding {
        // The samples are then the end of the file.
        "raw" if header.field("byteskip") == Some("-1") => {
            let length = size.iter().fold(word, |length, &side| length.saturating_mul(side));
            Samples::Held(data[data.len().saturating_sub(length)..].into())
        }
        "raw" => Samples::Held(skipped()?.into()),
        "gzip" | "gz" if header.count("byteskip") == Ok(0) => {
            Samples::Streamed(Box::new(Inflater::of_gzip(data).ok_or(DAMAGED)?))
        }
        _ if is_text => Samples::Streamed(Box::new(Text { rest: skipped()?, kind })),
        _ => return Err("this NRRD file's encoding is not read; save it as raw, gzip or ascii".into()),
    };
    Ok(Array::open(size, kind, false, samples, DAMAGED)?.with_sides(header.sides()))
}

/// In lower case.
struct Header(String);

impl Header {
    /// An empty line ends it, and the data follow.
    fn split(bytes: &[u8]) -> (Self, &[u8]) {
        let lines = bytes.split_inclusive(|&byte| byte == b'\n');
        let mut ends = lines.scan(0, |end, line| {
            *end += line.len();
            Some((*end, line))
        });
        /// Headers take a few hundred bytes, or some thousands with a segmentation's notes.
        const MOST_BYTES: usize = 1 << 20;
        let end = ends.find(|&(end, line)| end > MOST_BYTES || matches!(line, b"\n" | b"\r\n"));
        let (header, data) = bytes.split_at(end.map_or(bytes.len(), |(end, _)| end.min(MOST_BYTES)));
        (Self(String::from_utf8_lossy(header).to_ascii_lowercase()), data)
    }

    /// By its name without spaces, since the format allows both spellings.
    fn field(&self, name: &str) -> Option<&str> {
        let mut fields = self.0.lines().filter_map(|line| line.split_once(": "));
        fields.find(|(own, _)| own.bytes().filter(|&byte| byte != b' ').eq(name.bytes())).map(|field| field.1.trim())
    }

    fn needed(&self, name: &str) -> Read<&str> {
        self.field(name).ok_or_else(|| format!("{DAMAGED}: its header has no `{name}`"))
    }

    /// Zero unless it is given.
    fn count(&self, name: &str) -> Read<usize> {
        self.field(name).map_or(Ok(0), |count| count.parse().map_err(|_| DAMAGED.into()))
    }

    /// An axis that is not one of space has `none` or `nan`.
    fn sides(&self) -> Option<[f64; 3]> {
        let numbers = |text: &str| Vec::from_iter(text.split([' ', '\t', ',']).filter_map(|word| word.parse().ok()));
        let length = |vector: Vec<f64>| vector.iter().map(|part| part * part).sum::<f64>().sqrt();
        let mut sides = match self.field("spacedirections") {
            Some(vectors) => Vec::from_iter(vectors.split(['(', ')']).skip(1).step_by(2).map(numbers).map(length)),
            None => numbers(self.field("spacings")?),
        };
        sides.retain(|side| !side.is_nan());
        Some(sides.first_chunk()?.map(f64::abs))
    }
}

/// From any of the names that C has for it.
fn sample_type(name: &str) -> Read<(Number, usize)> {
    let whole = if name.starts_with('u') { Number::Unsigned } else { Number::Signed };
    let core = name.trim_start_matches("unsigned").trim_start_matches("signed").trim_start_matches(['u', ' ']);
    Ok(match core.trim_end_matches("_t").trim_end_matches(" int") {
        "char" | "int8" => (whole, 1),
        "short" | "int16" => (whole, 2),
        "int" | "int32" => (whole, 4),
        "longlong" | "long long" | "int64" => (whole, 8),
        "float" => (Number::Float, 4),
        "double" => (Number::Float, 8),
        _ => return Err("this NRRD file's type is not read; save it as integers or floats".into()),
    })
}

/// Numbers in writing, given as little-endian samples.
struct Text<'a> {
    rest: &'a [u8],
    kind: Kind,
}

impl Stream for Text<'_> {
    fn take(&mut self, count: usize, bytes: &mut Vec<u8>) -> Option<()> {
        let is_gap = |byte: &u8| byte.is_ascii_whitespace() || *byte == b',';
        let span = (8.0 * self.kind.bytes as f64).exp2();
        let least = if self.kind.number == Number::Signed { -span / 2.0 } else { 0.0 };
        for _ in 0..count / self.kind.bytes {
            let rest = &self.rest[self.rest.iter().position(|byte| !is_gap(byte))?..];
            let word;
            (word, self.rest) = rest.split_at(rest.iter().position(is_gap).unwrap_or(rest.len()));
            let value: f64 = str::from_utf8(word).ok()?.parse().ok()?;
            let bits = match self.kind.number {
                Number::Float if self.kind.bytes == 4 => (value as f32).to_bits().into(),
                Number::Float => value.to_bits(),
                _ if value.fract() != 0.0 || !(least..least + span).contains(&value) => return None,
                Number::Signed => value as i64 as u64,
                Number::Unsigned => value as u64,
            };
            bytes.extend_from_slice(&bits.to_le_bytes()[..self.kind.bytes]);
        }
        Some(())
    }

    /// A number takes a digit and a gap at least.
    fn most_bytes(&self) -> u64 {
        self.rest.len().div_ceil(2) as u64 * self.kind.bytes as u64
    }
}
