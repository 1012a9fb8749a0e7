//! FreeFEM's .msh files: three counts, then the vertices, the triangles and the labelled edges.

use super::contents::{Contents, Kind, THREE_DIMENSIONAL};
use super::cursor::{Cursor, Result};

/// The format has no heading but its line of three counts.
pub(super) fn recognises(bytes: &[u8]) -> bool {
    let mut counts = Cursor::new(bytes).words_on_next_line();
    counts.by_ref().take(3).filter(|word| word.iter().all(u8::is_ascii_digit)).count() == 3 && counts.next().is_none()
}

pub(super) fn read(bytes: &[u8]) -> Result<Contents> {
    let mut contents = Contents::default();
    let mut file = Cursor::new(bytes);
    file.section = "the vertices".into();
    let [vertices, triangles, edges] = [file.integer()?, file.integer()?, file.integer()?];
    // A vertex of a volume or of a curved surface has three coordinates before its label.
    if file.words_on_next_line().count() == 4 {
        return Err(THREE_DIMENSIONAL.into());
    }
    contents.read_labelled_nodes(&mut file, vertices, 2)?;
    file.section = "the triangles".into();
    contents.read_labelled_elements(&mut file, triangles, Kind::complete(3, 1))?;
    file.section = "the edges".into();
    contents.read_labelled_elements(&mut file, edges, Kind::complete(2, 1))?;
    match file.word() {
        Ok(_) => Err(file.fault("there are more entries than the counts on the first line say")),
        Err(_) => Ok(contents),
    }
}
