//! The problem file, and the files that it names.

use same_file::Handle;
use std::cell::RefCell;
use std::fs;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use twoscale::error::{Error, Result};
use twoscale::problem;

const STANDARD_INPUT: &str = "-";

/// What a command is given.
pub struct Inputs {
    /// The problem with its files inside, or the number of one of the paper's tables.
    pub text: String,
    problem_file: Option<PathBuf>,
    attachments: Vec<PathBuf>,
}

impl Inputs {
    pub fn of_table(number: &str) -> Self {
        Self { text: number.into(), problem_file: None, attachments: Vec::new() }
    }

    pub fn read(file: &Path) -> Result<Self> {
        let mut bytes = Vec::new();
        let outcome = if file == Path::new(STANDARD_INPUT) {
            io::stdin().read_to_end(&mut bytes)
        } else {
            fs::File::open(file).and_then(|mut file| file.read_to_end(&mut bytes))
        };
        outcome.map_err(|error| Error::refused("", format!("{} cannot be read: {error}", file.display())))?;
        let folder = file.parent().unwrap_or(Path::new(""));
        let attachments = RefCell::new(Vec::new());
        let text = problem::with_files(problem::decode(&bytes)?, |name| {
            attachments.borrow_mut().push(folder.join(name));
            read_attachment(&folder.join(name))
        })?;
        Ok(Self { text, problem_file: Some(file.into()), attachments: attachments.into_inner() })
    }

    /// Whether `path` is one of the files that were read, by whatever name or link.
    pub fn include(&self, path: &Path) -> bool {
        let Some(file) = identity(path) else { return false };
        let problem = self.problem_file.as_deref().and_then(|problem| {
            if problem == Path::new(STANDARD_INPUT) { Handle::stdin().ok() } else { identity(problem) }
        });
        problem.into_iter().chain(self.attachments.iter().filter_map(|path| identity(path))).any(|input| input == file)
    }
}

/// Only a plain file has one here, since opening a pipe may wait for ever.
fn identity(path: &Path) -> Option<Handle> {
    if path.is_file() { Handle::from_path(path).ok() } else { None }
}

fn read_attachment(file: &Path) -> io::Result<Vec<u8>> {
    const MOST_BYTES: u64 = 300_000_000;
    match fs::metadata(file)? {
        // A device or a pipe may never end.
        about if !about.is_file() => Err(io::Error::other("it is not a plain file")),
        about if about.len() > MOST_BYTES => Err(io::Error::other("it is too large: the limit is 300 MB")),
        _ => fs::read(file),
    }
}
