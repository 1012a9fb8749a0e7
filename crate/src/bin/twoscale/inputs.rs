//! The problem file, and the files that it names.

use same_file::Handle;
use std::cell::RefCell;
use std::fs;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use twoscale::error::{Error, Result};
use twoscale::problem;

const STANDARD_INPUT: &str = "-";

/// Files with these endings are pictures, for which a problem is proposed.
const PICTURES: [&str; 14] =
    ["nrrd", "zip", "npz", "png", "tif", "tiff", "jpg", "jpeg", "bmp", "pbm", "pgm", "ppm", "pnm", "npy"];

/// The files that have been read.
#[derive(Default)]
pub struct Inputs(RefCell<Vec<PathBuf>>);

impl Inputs {
    /// The problem with these `settings`, and with its files inside.
    pub fn read(&self, file: &Path, settings: &[(String, String)]) -> Result<String> {
        self.0.borrow_mut().push(file.into());
        let mut text = match is_picture(file) {
            true => propose(file, None, true)?,
            false => problem::decode(&read_problem(file).map_err(|error| unreadable(file, &error))?)?,
        };
        for (key, value) in settings {
            text = problem::with_setting(&text, key, value)?;
        }
        let folder = file.parent().unwrap_or(Path::new(""));
        problem::with_files(text, |name| {
            self.0.borrow_mut().push(folder.join(name));
            read_attachment(&folder.join(name))
        })
    }

    /// Whether `path` is one of them, by whatever name or link.
    pub fn include(&self, path: &Path) -> bool {
        let Some(file) = identity(path) else { return false };
        let of_input =
            |input: &PathBuf| if input == Path::new(STANDARD_INPUT) { Handle::stdin().ok() } else { identity(input) };
        self.0.borrow().iter().filter_map(of_input).any(|input| input == file)
    }
}

/// As [`problem::propose`], for a file.
pub fn propose(picture: &Path, count: Option<usize>, inside: bool) -> Result<String> {
    let bytes = read_attachment(picture).map_err(|error| unreadable(picture, &error))?;
    problem::propose(&picture.to_string_lossy(), &bytes, count, inside)
}

fn unreadable(file: &Path, error: &io::Error) -> Error {
    Error::refused("", format!("{} cannot be read: {error}", file.display()))
}

fn read_problem(file: &Path) -> io::Result<Vec<u8>> {
    if file != Path::new(STANDARD_INPUT) {
        return fs::read(file);
    }
    let mut bytes = Vec::new();
    io::stdin().read_to_end(&mut bytes).map(|_| bytes)
}

/// Whether a file is taken for a picture.
pub fn is_picture(file: &Path) -> bool {
    PICTURES.iter().any(|own| file.extension().unwrap_or_default().eq_ignore_ascii_case(own))
}

/// Only a plain file has one here, since opening a pipe may wait for ever.
fn identity(path: &Path) -> Option<Handle> {
    if path.is_file() { Handle::from_path(path).ok() } else { None }
}

fn read_attachment(file: &Path) -> io::Result<Vec<u8>> {
    const MOST_BYTES: u64 = 2_000_000_000;
    match fs::metadata(file)? {
        // A device or a pipe may never end.
        about if !about.is_file() => Err(io::Error::other("it is not a plain file")),
        about if about.len() > MOST_BYTES => Err(io::Error::other("it is too large: the limit is 2 GB")),
        _ => fs::read(file),
    }
}
