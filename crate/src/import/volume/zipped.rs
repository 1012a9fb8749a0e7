//! A zip of slices, in the natural order of their names, or of one array, as NumPy's .npz is.

use super::array::{self, Samples, Stream};
use super::pile::{Pile, Volume};
use super::zip::{self, Contents, Member};
use crate::import::image::npy::{self, Header};
use crate::import::image::part::Span;
use crate::import::image::{Picture, Read};
use std::collections::BinaryHeap;

/// As much as 2048 × 2048 × 1024 voxels of eight bits, which take some seconds to unpack.
const MOST_UNPACKED: u64 = 4 << 30;
const ENDINGS: [&str; 12] = ["png", "tif", "tiff", "jpg", "jpeg", "bmp", "pbm", "pgm", "ppm", "pnm", "pam", "npy"];

pub(super) fn open(bytes: &[u8]) -> Read<Volume<'_>> {
    let mut members = zip::members(bytes).ok_or(zip::DAMAGED)?;
    members.retain(|member| is_slice(&member.name));
    if members.iter().fold(0_u64, |total, member| total.saturating_add(member.length)) > MOST_UNPACKED {
        return Err("the zip file unpacks past the limit of 4 GiB; pack a part of it".into());
    }
    match &members[..] {
        [] => return Err("the zip file holds no PNG, TIFF, JPEG, BMP or Netpbm slices, and no .npy array".into()),
        [member] if ending(&member.name) == "npy" => return of_array(member),
        _ => {}
    }
    // A heap sorts with a tenth of the code that a slice's sort takes.
    let named = BinaryHeap::from_iter(members.iter().map(|member| natural_key(&member.name)).zip(0..));
    let order = Vec::from_iter(named.into_sorted_vec().into_iter().map(|(_, index)| index));
    let first = &members[order[0]];
    let stranger = members.iter().find(|member| series(&member.name).ne(series(&first.name)));
    let warning = stranger.map(|stranger| {
        format!(
            "The zip file's pictures are not named as one series: it has {} and {}. All were taken as slices.",
            first.name, stranger.name
        )
    });
    let picture = decoded(first)?;
    let size @ [columns, rows] = picture.size;
    let slices = Box::new(Slices { members, order, size });
    let mut volume = Volume::new([columns, rows, slices.order.len()], picture.pixel_bytes(), slices)?;
    volume.warning = warning;
    Ok(volume.with_sides(picture.spacing.map(|[width, height]| [width, height, 1.0])))
}

fn of_array<'a>(member: &Member<'a>) -> Read<Volume<'a>> {
    /// The signature, the version, and the header's length in two bytes or the lower two of four.
    const START: usize = 10;
    let mut inflater = match member.contents()? {
        Contents::Stored(bytes) => return array::of_npy(bytes),
        Contents::Deflated(inflater) => inflater,
    };
    let mut bytes = Vec::new();
    inflater.take(START, &mut bytes).ok_or(zip::DAMAGED)?;
    let rest = usize::from(u16::from_le_bytes([bytes[8], bytes[9]])) + if bytes[6] == 1 { 0 } else { 2 };
    inflater.take(rest, &mut bytes).ok_or(npy::DAMAGED)?;
    let header = Header::read(&bytes)?;
    if header.shape.iter().fold(header.kind.bytes as u64, |sum, &side| sum.saturating_mul(side as u64)) > member.length
    {
        return Err(npy::DAMAGED.into());
    }
    array::with_header(header, Samples::Streamed(Box::new(inflater)))
}

struct Slices<'a> {
    members: Vec<Member<'a>>,
    /// The member of each slice.
    order: Vec<usize>,
    size: [usize; 2],
}

impl Pile for Slices<'_> {
    fn slice(&mut self, index: usize, window: [Span; 2]) -> Read<Picture> {
        let [first, member] = [0, index].map(|index| &self.members[self.order[index]]);
        let picture = decoded(member)?;
        if picture.size != self.size {
            return Err(format!(
                "the slices are of unequal sizes: {} has {} × {} pixels, and {} has {} × {}",
                first.name, self.size[0], self.size[1], member.name, picture.size[0], picture.size[1]
            ));
        }
        Ok(picture.part(window))
    }
}

fn decoded(member: &Member) -> Read<Picture> {
    let name = &member.name;
    let picture = member.unpacked().and_then(|bytes| Picture::decode(&bytes));
    let picture = picture.map_err(|cause| format!("{name} in the zip file: {cause}"))?;
    if picture.slices > 1 {
        return Err(format!("{name} in the zip file is a whole volume, and not a slice; give that file alone"));
    }
    Ok(picture)
}

fn ending(name: &str) -> String {
    name.rsplit_once('.').map_or("", |(_, ending)| ending).to_ascii_lowercase()
}

/// Notes, and the hidden files that systems add, are passed over.
fn is_slice(name: &str) -> bool {
    let is_hidden = |part: &str| part == "__MACOSX" || part.starts_with('.') && !matches!(part, "." | "..");
    ENDINGS.contains(&&*ending(name)) && !name.split(['/', '\\']).any(is_hidden)
}

/// What the names of one series of slices have in common.
fn series(name: &str) -> impl Iterator<Item = u8> {
    name.bytes().filter(|byte| !byte.is_ascii_digit()).map(|byte| byte.to_ascii_lowercase())
}

/// Sorts as the name does in lower case, but with each run of digits as a number, so that 9 comes before 10.
fn natural_key(name: &str) -> Vec<u8> {
    let mut key = Vec::new();
    for run in name.as_bytes().chunk_by(|one, other| one.is_ascii_digit() == other.is_ascii_digit()) {
        let zeros = run.iter().take_while(|&&byte| byte == b'0').count();
        if run[0].is_ascii_digit() {
            key.extend([b'0', (run.len() - zeros).min(255) as u8]);
        }
        key.extend(run[zeros..].iter().map(u8::to_ascii_lowercase));
    }
    key
}
