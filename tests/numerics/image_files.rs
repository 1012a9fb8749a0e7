//! Image files as other programs write them: their formats, their tags, and their faults.

use crate::harness::*;
use crate::images::{has_warning, of_file};
use serde_json::{Value, json};
use twoscale::import::image::{Color, Key, Picture};

macro_rules! fixtures {
    ($($name:literal),*) => { &[$(($name, include_bytes!(concat!("../fixtures/images/", $name)).as_slice())),*] };
}

/// One picture of 24 × 20 pixels, light where the column is below 6 + row/2, as Pillow, tifffile, NumPy and ImageMagick
/// write it. A stack has it first of three. A turned one has orientation 6, and an oblong one has pixels of 1 × 2.
const FILES: &[(&str, &[u8])] = fixtures![
    "lzw.tif",
    "packbits-rgb.tif",
    "group-4.tif",
    "white-is-zero.tif",
    "tiles-16-bit.tif",
    "planes-big-endian.tif",
    "float.tif",
    "palette.tif",
    "ccitt-runs.tif",
    "group-3.tif",
    "group-3-2d.tif",
    "zstd.tif",
    "float-predictor.tif",
    "12-bit.tif",
    "jpeg-chroma.tif",
    "jpeg-tables.tif",
    "8-bit-palette.tif",
    "packbits-predictor.tif",
    "stale-predictor.tif",
    "thumbnail-first.tif",
    "stack.tif",
    "stack-imagej.tif",
    "turned-oblong.tif",
    "clear-palette.png",
    "turned-oblong.png",
    "grey.jpg",
    "progressive.jpg",
    "turned-oblong.jpg",
    "1-bit-oblong.bmp",
    "24-bit.bmp",
    "runs.bmp",
    "masks.bmp",
    "bytes.pbm",
    "text.pbm",
    "16-bit.pgm",
    "4-bit.ppm",
    "alpha.pam",
    "booleans.npy",
    "half-big-endian.npy",
    "stack-fortran.npy",
    "photograph.npy"
];

const BLACK_AND_WHITE: [Key; 2] = [Key::Color(Color([0; 3])), Key::Color(Color([255; 3]))];

fn fixture(name: &str) -> &'static [u8] {
    FILES.iter().find(|file| file.0 == name).unwrap().1
}

/// A coarse cell integrates the pixels exactly, so it tells pictures apart.
fn problem(bytes: &[u8]) -> Value {
    with(&of_file(bytes, json!(10)), json!({ "cell.h": "epsilon/5", "iota": 0 }))
}

/// A little-endian TIFF file whose data come first. Each tag has one value.
fn tiff(tags: &[(u16, u32)], data: &[u8]) -> Vec<u8> {
    let tags = [tags, &[(273, 8), (279, data.len() as u32)]].concat();
    let mut file =
        [b"II*\0", &(8 + data.len() as u32).to_le_bytes(), data, &(tags.len() as u16).to_le_bytes()].concat();
    for (tag, value) in tags {
        file.extend([&tag.to_le_bytes()[..], &[4, 0, 1, 0, 0, 0], &value.to_le_bytes()].concat());
    }
    [file, vec![0; 4]].concat()
}

/// Rows of `#` for black and `.` for white, with an orientation tag.
fn drawn(rows: &str, orientation: u32) -> Vec<u8> {
    let rows = Vec::from_iter(rows.split(' '));
    let data = Vec::from_iter(rows.concat().bytes().map(|sign| if sign == b'#' { 0 } else { 255 }));
    tiff(&[(256, rows[0].len() as u32), (257, rows.len() as u32), (258, 8), (274, orientation)], &data)
}

fn npy(kind: &str, shape: &str, data: &[u8]) -> Vec<u8> {
    let header = format!("{{'descr': '{kind}', 'fortran_order': False, 'shape': {shape}, }}\n");
    [b"\x93NUMPY\x01\0", &(header.len() as u16).to_le_bytes()[..], header.as_bytes(), data].concat()
}

/// A bitmap with sixteen black colours, from the bottom row up unless its height is negative.
fn bmp([width, height]: [i32; 2], bits: i32, compression: i32, data: &[u8]) -> Vec<u8> {
    let header = [0, 0, 54 + 64, 40, width, height, 1 + (bits << 16), compression, 0, 0, 0, 0, 0].map(i32::to_le_bytes);
    [b"BM", header.as_flattened(), &[0; 64], data].concat()
}

#[track_caller]
fn assert_samples(bytes: &[u8], wanted: &[f64]) {
    let picture = Picture::decode(bytes).unwrap();
    let sorted = picture.sort(picture.whole(), &Vec::from_iter(wanted.iter().copied().map(Key::Value))).unwrap();
    let phases = (0..sorted.map.rows()).flat_map(|row| sorted.map.row(row));
    assert_eq!(Vec::from_iter(phases.map(|phase| wanted[usize::from(phase)])), wanted);
    assert_eq!(sorted.inexact, 0.0);
}

#[check]
fn every_format_gives_the_same_phases() {
    for (name, bytes) in FILES {
        let picture = Picture::decode(bytes).unwrap_or_else(|cause| panic!("{name}: {cause}"));
        let proposed = picture.propose(picture.whole(), None);
        for keys in [&BLACK_AND_WHITE[..], &proposed, &picture.split_at(100)] {
            let map = picture.sort(picture.whole(), keys).unwrap().map;
            assert_eq!(map.size(), [24, 20]);
            let is_right = |index: usize| map.at(index % 24, index / 24) == usize::from(index % 24 < 6 + index / 48);
            assert!((0..480).all(is_right), "{name} with {keys:?}");
        }
    }
}

#[check]
fn labels_keep_their_stored_values() {
    assert_samples(b"P2 # labels\r\n3 1\r\n# greatest\r\n300\r\n0 7 300\r\n", &[0.0, 7.0, 300.0]);
    assert_samples(b"P5 3 1 40\n\n \x03", &[10.0, 32.0, 3.0]);
    assert_samples(b"P5\r\n2 1\r\n9\r\n\x01\x02", &[1.0, 2.0]);
    assert_samples(b"P1 2 2 0110", &[0.0, 1.0, 1.0, 0.0]);
    assert_samples(&npy("<i2", "(1, 2)", &[0xfe, 0xff, 1, 1]), &[-2.0, 257.0]);
    assert_samples(&npy(">f2", "(3,)", &[0xc1, 0, 0x35, 0, 0, 1]), &[-2.5, 0.3125, 2_f64.powi(-24)]);
    assert_samples(&npy("|b1", "(2L, 1L)", &[255, 0]), &[1.0, 0.0]);
    assert_samples(&tiff(&[(256, 3), (257, 1), (258, 12)], &[0x12, 0x3a, 0xbc, 0x00, 0x10]), &[291.0, 2748.0, 1.0]);
    assert_samples(&bmp([3, -2], 4, 0, &[0x12, 0x30, 0, 0, 0x45, 0x60, 0, 0]), &[1.0, 2.0, 3.0, 4.0, 5.0, 6.0]);
    // Three pixels in a run, the end of a row, a jump of one, and then three listed pixels.
    let runs = [3, 0x12, 0, 0, 0, 2, 1, 0, 0, 3, 0x34, 0x50, 0, 1];
    assert_samples(&bmp([4, 2], 4, 2, &runs), &[0.0, 3.0, 4.0, 5.0, 1.0, 2.0, 1.0, 0.0]);
    // Group 4 ends after one black row, and the white one is left out.
    let fax = [0b0010_0110, 0b1010_1000, 0b0000_0000, 0b0100_0000, 0b0000_0100];
    assert_samples(&tiff(&[(256, 1), (257, 2), (259, 4)], &fax), &[1.0, 0.0]);
}

#[check]
fn each_orientation_is_applied_after_the_crop_and_the_spacing() {
    let shown = ["#.. ##.", "..# .##", ".## ..#", "##. #..", "## .# ..", "## #. ..", ".. #. ##", ".. .# ##"];
    // A cell that is off centre and not a whole period tells a half turn too.
    let held = json!({ "cell.boundary": "essential", "cell.delta": "1.3*epsilon", "cell.center": [0.004, 0.009] });
    for (orientation, rows) in (1..).zip(shown) {
        let stored = json!({ "material.crop": [1, 0, 3, 2], "material.spacing": [2, 3] });
        let turned = with(&problem(&drawn(".#.. .##. #.#.", orientation)), stored);
        let spacing = if orientation < 5 { [2, 3] } else { [3, 2] };
        let upright = with(&problem(&drawn(rows, 1)), json!({ "material.spacing": spacing }));
        assert_close(effective(&with(&turned, held.clone())), effective(&with(&upright, held.clone())), 1e-12);
    }
}

#[check]
fn exif_turns_a_picture_as_tiff_does() {
    let turned = effective(&problem(fixture("turned-oblong.tif")));
    assert!(turned.error_against(effective(&problem(fixture("lzw.tif")))) > 0.1);
    for name in ["turned-oblong.jpg", "turned-oblong.png"] {
        assert_close(effective(&problem(fixture(name))), turned, 1e-12);
    }
}

#[check]
fn a_scale_bar_is_named_as_shown_and_cropped_as_stored() {
    let rows = [vec!["#.".repeat(10); 16], vec!["#".repeat(20); 4]].concat().join(" ");
    let answer = run("cell", &problem(&drawn(&rows, 6)));
    assert!(has_warning(&answer, "left edge") && has_warning(&answer, "[0, 0, 20, 16]"), "{answer}");
}

#[check]
fn only_stacks_and_oblong_pixels_are_warned_of() {
    for (name, bytes) in FILES {
        let answer = run("cell", &problem(bytes));
        assert_eq!(has_warning(&answer, "stack"), name.contains("stack"), "{name}");
        assert_eq!(has_warning(&answer, "of 3 slices"), name.contains("stack"), "{name}");
        assert_eq!(has_warning(&answer, "material.spacing to [1, 2]"), name.contains("oblong"), "{name}");
    }
    assert!(has_warning(&run("cell", &problem(&fixture("bytes.pbm").repeat(2))), "of 2 slices"));
    for (spacing, is_warned) in [([0.5, 1.0], false), ([1.0, 1.0], false), ([2.0, 1.0], true)] {
        let spaced = with(&problem(fixture("turned-oblong.png")), json!({ "material.spacing": spacing }));
        assert_eq!(has_warning(&run("cell", &spaced), "spacing"), is_warned, "{spacing:?}");
    }
}

#[check]
fn a_directory_that_links_to_itself_is_one_picture() {
    let mut file = drawn("#.", 1);
    let link = file.len() - 4;
    file.copy_within(4..8, link);
    assert!(!has_warning(&run("cell", &problem(&file)), "stack"));
}

#[check]
fn lying_headers_and_rare_kinds_are_refused_by_their_cause() {
    let large = |compression: u32| tiff(&[(256, 8000), (257, 8000), (258, 64), (259, compression)], &[0x80; 40]);
    let mut jpeg = fixture("grey.jpg").to_vec();
    let frame = jpeg.windows(2).position(|marker| marker == [0xff, 0xc0]).unwrap();
    jpeg[frame + 5..][..4].fill(0x1f);
    for (bytes, words) in [
        (large(1), "cut short"),
        (large(5), "cut short"),
        (large(50000), "cut short"),
        (large(4), "more than one bit"),
        (large(34925), "LZMA"),
        (jpeg, "do not fill"),
        (b"P5 8000 8000 255\n123".to_vec(), "cut short"),
        (b"P2 99999999 1 255 1".to_vec(), "99999999 × 1"),
        (b"P2 1 1 3 4".to_vec(), "a sample of 4"),
        (bmp([8000, 8000], 24, 0, &[0; 9]), "cut short"),
        (bmp([8000, 8000], 8, 1, &[9, 9]), "cut short"),
        (bmp([1, i32::MIN], 24, 0, &[]), "the limit is 8192"),
        (npy("<f8", "(4000000000, 4000000000, 2, 2)", &[0; 32]), "cut short"),
        (npy("<f8", "(0, 2, 2)", &[]), "no pixels"),
        (npy("<f8", "()", &[0; 8]), "one number"),
        (npy("<c16", "(1, 1)", &[0; 16]), "complex"),
    ] {
        assert_refused("cell", &problem(&bytes), "material.image", words);
    }
}

#[check]
fn a_damaged_file_is_refused_or_read_but_never_panics() {
    let mut random = fastrand::Rng::with_seed(1);
    for (name, bytes) in FILES {
        assert!(name.contains("stack") || Picture::decode(&bytes[..bytes.len() / 3]).is_err(), "a third of {name}");
        for _ in 0..150 {
            let mut damaged = bytes.to_vec();
            damaged[random.usize(..bytes.len())] ^= 1 << random.u8(..8);
            if let Ok(picture) = Picture::decode(&damaged) {
                let corner = [0, 0, picture.size[0].min(24), picture.size[1].min(20)];
                picture.sort(corner, &picture.propose(corner, None)).ok();
            }
        }
    }
}
