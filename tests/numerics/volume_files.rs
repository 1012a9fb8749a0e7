//! Volume files as other programs write them: their formats, their order, and their faults.

use crate::harness::*;
use crate::images::has_warning;
use crate::properties::volume_is_read_or_refused;
use base64::Engine as _;
use miniz_oxide::deflate::compress_to_vec;
use serde_json::{Value, json};

const SIZE: [usize; 3] = [4, 3, 11];
const AREA: usize = SIZE[0] * SIZE[1];

/// As stored. They have no symmetry, so any other order gives another matrix.
fn labels() -> Vec<u8> {
    let mut random = fastrand::Rng::with_seed(3);
    (0..AREA * SIZE[2]).map(|_| random.u8(..2)).collect()
}

fn problem(bytes: &[u8]) -> Value {
    let volume = format!("data:;base64,{}", base64::engine::general_purpose::STANDARD.encode(bytes));
    json!({ "material": { "volume": volume, "phases": [{ "value": 0, "A": 1 }, { "value": 1, "A": 10 }] } })
}

fn raw(samples: &[u8], size: [usize; 3]) -> Value {
    with(&problem(samples), json!({ "material.size": size }))
}

fn entries(answer: &Value) -> [[f64; 3]; 3] {
    serde_json::from_value(answer["effective"].clone()).unwrap()
}

/// Each number in so many little-endian bytes.
fn numbers(fields: &[(usize, usize)]) -> Vec<u8> {
    fields.iter().flat_map(|&(number, bytes)| (number as u64).to_le_bytes().into_iter().take(bytes)).collect()
}

/// Pages of eight bits, each with its width. Every directory comes before its data.
fn tiff(pages: &[(usize, &[u8])], description: &str) -> Vec<u8> {
    let text = format!("{description:5}");
    let mut file = [b"II*\0", &numbers(&[(8 + text.len(), 4)])[..], text.as_bytes()].concat();
    for (index, &(width, data)) in pages.iter().enumerate() {
        let start = file.len() + 2 + 6 * 12 + 4;
        file.extend([6, 0]);
        for (tag, value) in [(256, width), (257, data.len() / width), (258, 8), (273, start), (279, data.len())] {
            file.extend(numbers(&[(tag, 2), (4, 2), (1, 4), (value, 4)]));
        }
        let next = if index + 1 < pages.len() { start + data.len() } else { 0 };
        file.extend(numbers(&[(270, 2), (2, 2), (text.len(), 4), (8, 4), (next, 4)]));
        file.extend(data);
    }
    file
}

fn stack() -> Vec<u8> {
    tiff(&Vec::from_iter(labels().chunks(AREA).map(|slice| (SIZE[0], slice))), "")
}

fn one_directory(description: &str) -> Vec<u8> {
    [&tiff(&[(SIZE[0], &labels()[..AREA])], description), &labels()[AREA..]].concat()
}

fn npy(kind: &str, order: &str, shape: &str, data: &[u8]) -> Vec<u8> {
    let header = format!("{{'descr': '{kind}', 'fortran_order': {order}, 'shape': {shape}, }}\n");
    [b"\x93NUMPY\x01\0", &numbers(&[(header.len(), 2)])[..], header.as_bytes(), data].concat()
}

fn nrrd(fields: &str, data: &[u8]) -> Vec<u8> {
    [format!("NRRD0004\n# A note\ndimension: 3\nsizes: 4 3 11\n{fields}\n\n").as_bytes(), data].concat()
}

fn gzip(data: &[u8]) -> Vec<u8> {
    let trailer = numbers(&[(crc32fast::hash(data) as usize, 4), (data.len(), 4)]);
    [&b"\x1f\x8b\x08\x08\0\0\0\0\0\0name\0"[..], &compress_to_vec(data, 6), &trailer].concat()
}

/// Deflated members, whose lengths are given as `stated` makes them.
fn zip(members: &[(String, Vec<u8>)], stated: fn(usize) -> usize) -> Vec<u8> {
    let (mut file, mut directory) = (Vec::new(), Vec::new());
    for (name, data) in members {
        let (packed, sum) = (compress_to_vec(data, 6), crc32fast::hash(data) as usize);
        let sizes = numbers(&[(packed.len(), 4), (stated(data.len()), 4), (name.len(), 2), (0, 2)]);
        let shared = [numbers(&[(20, 4), (8, 2), (0, 4), (sum, 4)]), sizes].concat();
        let place = numbers(&[(0, 8), (0, 2), (file.len(), 4)]);
        directory.extend([&b"PK\x01\x02\x14\0"[..], &shared, &place, name.as_bytes()].concat());
        file.extend([&b"PK\x03\x04"[..], &shared, name.as_bytes(), &packed].concat());
    }
    let count = (members.len(), 2);
    let end = numbers(&[(0, 4), count, count, (directory.len(), 4), (file.len(), 4), (0, 2)]);
    [&file[..], &directory, b"PK\x05\x06", &end].concat()
}

/// Last to first, and numbered so that the alphabet's order is wrong too.
fn named_slices() -> Vec<(String, Vec<u8>)> {
    let slice = |(index, slice)| (format!("scan/slice{index}.tif"), tiff(&[(SIZE[0], slice)], ""));
    let others = ["__MACOSX/scan/slice1.tif", "scan/._slice2.tif", "notes.txt"].map(|name| (name.into(), vec![1]));
    labels().chunks(AREA).enumerate().rev().map(slice).chain(others).collect()
}

/// All hold the same labels.
fn files() -> Vec<(&'static str, Vec<u8>)> {
    let labels = labels();
    let as_bytes = |bytes: fn(u8) -> Vec<u8>| Vec::from_iter(labels.iter().copied().flat_map(bytes));
    let floats = as_bytes(|label| f32::from(label).to_be_bytes().into());
    let by_columns = (0..labels.len()).map(|index| labels[index % 11 * AREA + index / 11 % 3 * SIZE[0] + index / 33]);
    let fortran = npy("|u1", "True", "(11, 3, 4)", &Vec::from_iter(by_columns));
    let longs = npy("<i8", "False", "(11, 3, 4)", &as_bytes(|label| i64::from(label).to_le_bytes().into()));
    vec![
        ("pages", stack()),
        ("one directory", one_directory("ImageJ=1.54\nimages=11\nslices=11\n")),
        ("booleans", npy("|b1", "False", "(11, 3, 4, 1)", &as_bytes(|label| vec![255 * label]))),
        ("floats", npy(">f4", "False", "(11, 3, 4)", &floats)),
        (".npz", zip(&[("arr_0.npy".into(), longs.clone())], |length| length)),
        (".npz in Fortran's order", zip(&[("arr_0.npy".into(), fortran.clone())], |length| length)),
        ("longs", longs),
        ("Fortran's order", fortran),
        ("raw NRRD", nrrd("type: unsigned char\nencoding: raw\nbyte skip: -1", &[&[7; 5], &labels[..]].concat())),
        (
            "gzip",
            nrrd("type: float\nendian: big\nencoding: gzip", &[gzip(&floats[..99]), gzip(&floats[99..])].concat()),
        ),
        ("text", nrrd("type: short\nencoding: ASCII", &as_bytes(|label| vec![b' ', b'0' + label]))),
        ("slices", zip(&named_slices(), |length| length)),
    ]
}

#[check]
fn every_format_gives_the_same_voxels_whole_and_cropped() {
    let is_kept = |index: &usize| index % 4 >= 1 && index / 4 % 3 < 2 && (3..7).contains(&(index / AREA));
    let part = Vec::from_iter((0..labels().len()).filter(is_kept).map(|index| labels()[index]));
    let [whole, part] = [raw(&labels(), SIZE), raw(&part, [3, 2, 4])].map(|problem| run("cell", &problem));
    assert_eq!(whole["volume"]["size"], json!(SIZE));
    let share = labels().into_iter().map(f64::from).sum::<f64>() / labels().len() as f64;
    assert_near(number(&whole["volume"]["fractions"][1]), share, 1e-12);
    for (name, bytes) in files() {
        assert_eq!(entries(&run("cell", &problem(&bytes))), entries(&whole), "{name}");
        let cropped = with(&problem(&bytes), json!({ "material.crop": [1, 0, 3, 3, 2, 4] }));
        assert_eq!(entries(&run("cell", &cropped)), entries(&part), "{name}");
    }
}

#[check]
fn the_first_row_is_uppermost_and_slices_run_along_x3() {
    // Stripes along which the column grows with the row, and then with the slice.
    let stripes = Vec::from_iter((0..25).map(|index| u8::from((index % 5 + 5 - index / 5) % 5 < 2)));
    assert!(entries(&run("cell", &raw(&stripes, [5, 5, 1])))[0][1] < -0.1);
    assert!(entries(&run("cell", &raw(&stripes, [5, 1, 5])))[0][2] > 0.1);
}

#[check]
fn inexact_values_and_unused_phases_draw_warnings_but_a_threshold_does_not() {
    let greys = raw(&Vec::from_iter((0..27).map(|index| 9 * index)), [3, 3, 3]);
    let answer = |values: &[u8]| {
        let phases = Value::from_iter(values.iter().map(|value| json!({ "value": value, "A": 1 })));
        run("cell", &with(&greys, json!({ "material.phases": phases })))
    };
    assert!(has_warning(&answer(&[0, 234]), "92.6% of the voxels are not exactly"));
    assert!(has_warning(&answer(&[0, 234, 255]), "No voxel took material.phases[2]"));
    let thresholded = answer(&[72, 73]);
    assert!(!has_warning(&thresholded, "not exactly"));
    assert_near(number(&thresholded["volume"]["fractions"][0]), 1.0 / 3.0, 1e-12);
}

#[check]
fn oblong_voxels_in_a_file_draw_a_warning() {
    let answer = |field: &str| run("cell", &problem(&nrrd(&format!("type: uint8\nencoding: raw\n{field}"), &labels())));
    assert!(has_warning(&answer("spacings: 2 2 5"), "material.spacing"));
    assert!(has_warning(&answer("space directions: (-2,0,0) (0,2,0) (0,3,4)"), "material.spacing"));
    assert!(!has_warning(&answer("space directions: (-5,0,0) (0,5,0) (0,3,4)"), "material.spacing"));
}

#[check]
fn a_cut_file_is_refused() {
    for (_, bytes) in files() {
        for length in [bytes.len() / 2, bytes.len() - 9] {
            assert_refused("cell", &problem(&bytes[..length]), "material.volume", "cut short");
        }
    }
}

#[check]
fn faults_are_refused_by_name() {
    let refused = |bytes: &[u8], words: &str| assert_refused("cell", &problem(bytes), "material.volume", words);
    refused(&tiff(&[(2, &[0; 4]), (2, &[0; 6])], ""), "slice 2 has 2 × 3");
    let mut slices = named_slices();
    slices[0].1 = tiff(&[(2, &[0; 4])], "");
    refused(&zip(&slices, |length| length), "scan/slice10.tif has 2 × 2");
    refused(&zip(&named_slices(), |length| length - 1), "unpacks past the size");
    refused(&zip(&named_slices(), |_| 500_000_000), "limit of 4 GiB");
    refused(&zip(&[], |length| length), "holds no");
    refused(&one_directory("ImageJ=1.54\nimages=10\nchannels=2\nslices=5\n"), "several channels");
    refused(&one_directory("ImageJ=1.54\nimages=12\n"), "cut short");
    refused(&npy("|u1", "False", "(9000, 9000, 9000)", &[0; 9]), "do not fill");
    refused(&npy("|u1", "False", "(2, 2, 2, 2)", &[0; 16]), "4 axes");
    refused(&npy("|u1", "False", "(2, 0, 2)", &[]), "no voxels");
    refused(&npy("<f4", "False", "(1, 1, 1)", &f32::NAN.to_le_bytes()), "not finite");
    refused(&nrrd("type: uint8\nencoding: raw\ndata file: scan.raw", &[]), "another file");
    let mut false_sum = nrrd("type: uint8\nencoding: gzip", &gzip(&labels()));
    *false_sum.iter_mut().nth_back(5).unwrap() ^= 1;
    refused(&false_sum, "damaged");

    assert_refused("cell", &problem(&labels()), "material.size", "132 bytes");
    assert_refused("cell", &raw(&labels(), [5, 3, 11]), "material.size", "the file has 132");
    let outside = with(&problem(&stack()), json!({ "material.crop": [0, 0, 9, 4, 3, 3] }));
    assert_refused("cell", &outside, "material.crop", "4 × 3 × 11");
}

#[check]
fn a_volume_too_large_is_refused_from_its_header_with_a_crop_that_fits() {
    let first = [&b"P4 4096 4096 "[..], &vec![0; 4096 * 512]].concat();
    let rest = (1..4096).map(|index| (format!("{index}.pbm"), Vec::new()));
    let file = zip(&Vec::from_iter([("0.pbm".into(), first)].into_iter().chain(rest)), |length| length);
    assert_refused("cell", &problem(&file), "material.volume", "would fit");
}

#[check]
fn damaged_files_are_read_or_refused() {
    let mut random = fastrand::Rng::with_seed(1);
    for (name, bytes) in files() {
        assert!(volume_is_read_or_refused(&bytes), "{name}");
        for _ in 0..200 {
            let mut damaged = bytes.clone();
            for _ in 0..random.usize(1..4) {
                damaged[random.usize(..bytes.len())] = [0, 1, 255, b'9', random.u8(..)][random.usize(..5)];
            }
            volume_is_read_or_refused(&damaged);
        }
    }
}
