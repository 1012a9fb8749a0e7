//! Writing a file whole or not at all: the bytes go into a draft beside it, which then takes its name.

use crate::signals::Postponed;
use std::fs::{self, File};
use std::io::{self, ErrorKind, Write};
use std::path::{self, Path, PathBuf};

pub enum Destination {
    /// A plain file, which may not exist yet. Symbolic links have been followed, so that they stay links.
    File(PathBuf),
    /// A pipe or a device, which has no contents to lose and must not be replaced.
    Stream(PathBuf),
}

impl Destination {
    /// Fails if the file could not be written, as far as that can be known without changing it.
    pub fn check(path: &Path) -> io::Result<Self> {
        match fs::metadata(path) {
            Ok(about) if about.is_dir() => return Err(io::Error::other("it is a folder")),
            Ok(about) if !about.is_file() => return Ok(Self::Stream(path.into())),
            // Renaming would replace even a file that is protected.
            Ok(_) => drop(File::options().append(true).open(path)?),
            Err(error) if error.kind() == ErrorKind::NotFound => {}
            Err(error) => return Err(error),
        }
        if path.to_string_lossy().trim_end_matches('.').ends_with(path::is_separator) {
            return Err(io::Error::other("it is the name of a folder"));
        }
        let target = behind_links(path);
        let (draft, _) = create_draft(&target).map_err(|error| match error.kind() {
            ErrorKind::NotFound => io::Error::other("its folder does not exist"),
            _ => io::Error::other(format!("no file can be made in its folder: {error}")),
        })?;
        fs::remove_file(draft)?;
        Ok(Self::File(target))
    }

    pub fn write(&self, bytes: &[u8]) -> io::Result<()> {
        match self {
            Self::File(target) => replace(target, bytes),
            Self::Stream(path) => fs::write(path, bytes),
        }
    }
}

/// Where a chain of symbolic links ends, whether or not a file is there. The chain must not be a loop.
fn behind_links(path: &Path) -> PathBuf {
    match fs::read_link(path) {
        Ok(next) => behind_links(&path.with_file_name("").join(next)),
        Err(_) => path.into(),
    }
}

/// In the target's own folder, because only a rename within one file system is a single step.
fn create_draft(target: &Path) -> io::Result<(PathBuf, File)> {
    let mut attempt = 0;
    loop {
        let draft = target.with_file_name(format!(".twoscale-{}-{attempt}.part", std::process::id()));
        match File::create_new(&draft) {
            Err(error) if error.kind() == ErrorKind::AlreadyExists => attempt += 1,
            outcome => return Ok((draft, outcome?)),
        }
    }
}

fn replace(target: &Path, bytes: &[u8]) -> io::Result<()> {
    let _until_the_draft_is_gone = Postponed::signals();
    let (draft, file) = create_draft(target)?;
    let outcome = fill(file, target, bytes).and_then(|()| fs::rename(&draft, target));
    if outcome.is_err() {
        fs::remove_file(&draft).ok();
    }
    outcome
}

fn fill(mut draft: File, target: &Path, bytes: &[u8]) -> io::Result<()> {
    if let Ok(earlier) = fs::metadata(target) {
        // Some file systems have no permissions to set.
        draft.set_permissions(earlier.permissions()).ok();
    }
    draft.write_all(bytes)?;
    // A full disk or quota may be reported only here.
    draft.sync_all()
}
