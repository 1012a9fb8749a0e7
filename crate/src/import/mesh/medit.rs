//! Medit's .mesh and .meshb files, which Mmg, FreeFEM, Gmsh and meshio write too: keywords, each with a list.

use super::contents::{Contents, HIGHEST_ORDER, Kind, THREE_DIMENSIONAL};
use super::cursor::{Binary, Cursor, Result};

/// The keywords that matter here, by their numbers in a binary file.
const KEYWORDS: [(i64, &str); 13] = [
    (3, "Dimension"),
    (4, "Vertices"),
    (5, "Edges"),
    (6, "Triangles"),
    (7, "Quadrilaterals"),
    (8, "Tetrahedra"),
    (9, "Prisms"),
    (10, "Hexahedra"),
    (24, "TrianglesP2"),
    (25, "EdgesP2"),
    (27, "QuadrilateralsQ2"),
    (30, "TetrahedraP2"),
    (54, "End"),
];
const VOLUMES: [&str; 4] = ["tetrahedra", "prisms", "hexahedra", "pyramids"];

pub(super) fn recognises(bytes: &[u8]) -> bool {
    let first = Cursor::with_comments(bytes).word();
    binary_header(bytes).is_some() || first.is_ok_and(|word| word.eq_ignore_ascii_case(b"MeshVersionFormatted"))
}

/// Whether a binary file is big-endian, and its version.
pub(super) fn binary_header(bytes: &[u8]) -> Option<(bool, u8)> {
    match *bytes {
        [1, 0, 0, 0, version @ 1..=4, 0, 0, 0, ..] => Some((false, version)),
        [0, 0, 0, 1, 0, 0, 0, version @ 1..=4, ..] => Some((true, version)),
        _ => None,
    }
}

pub(super) fn read(bytes: &[u8]) -> Result<Contents> {
    let mut reader = Reader { contents: Contents::default(), file: Cursor::with_comments(bytes), dimension: None };
    match binary_header(bytes) {
        Some((big_endian, version)) => reader.read_binary(big_endian, version)?,
        None => reader.read_text()?,
    }
    Ok(reader.contents)
}

struct Reader<'a> {
    contents: Contents,
    file: Cursor<'a>,
    dimension: Option<usize>,
}

impl Reader<'_> {
    fn read_text(&mut self) -> Result<()> {
        let is_keyword = |word: &[u8]| word[0].is_ascii_alphabetic();
        let unfinished = |_| "the file lacks its last word, `End`, so it was cut short; save or copy it again";
        let mut was_read = false;
        loop {
            let word = self.file.word().map_err(unfinished)?;
            if word.eq_ignore_ascii_case(b"End") {
                return Ok(());
            } else if is_keyword(word) {
                self.file.name_section("", word);
                was_read = self.read_section()?;
            } else if was_read {
                return Err(self.file.fault("there are more entries than the section's count says"));
            } else if word.starts_with(b"\"") && !word[1..].ends_with(b"\"") {
                // A title or a file's name may hold any word.
                self.file.line();
            }
        }
    }

    /// Each keyword's number is followed by the place of the next one. Later versions have wider numbers.
    fn read_binary(&mut self, big_endian: bool, version: u8) -> Result<()> {
        let width = |wide_from: u8| if version >= wide_from { 8 } else { 4 };
        let binary = Binary { big_endian, size: width(4), real: width(2) };
        self.file.binary = Some(binary);
        self.file.section = "the header".into();
        let (_byte_order, _version) = (self.file.integer()?, self.file.integer()?);
        loop {
            let code = self.file.integer()?;
            let keyword = KEYWORDS.iter().find(|keyword| keyword.0 == code).map(|keyword| keyword.1);
            if keyword == Some("End") {
                return Ok(());
            }
            self.file.section = keyword.map_or_else(|| format!("keyword {code}"), String::from);
            let next = self.file.bits(width(3), binary)?;
            if !self.read_section()? {
                self.file.advance_to(next)?;
            }
        }
    }

    /// Says whether the keyword in hand is one that is read.
    fn read_section(&mut self) -> Result<bool> {
        let Self { contents, file, dimension } = self;
        let keyword = file.section.to_ascii_lowercase();
        if keyword == "dimension" {
            *dimension = match file.integer()? {
                given @ (2 | 3) => Some(given as usize),
                other => return Err(file.fault(format!("the dimension must be 2 or 3, but is {other}"))),
            };
        } else if keyword == "vertices" {
            let dimension = dimension.ok_or_else(|| file.fault("`Dimension` must come before the vertices"))?;
            let count = file.size()?;
            contents.read_labelled_nodes(file, count, dimension)?;
        } else if keyword.ends_with("ordering") {
            return Err(file.fault("the elements' nodes are in an order of the file's own; save it with the usual one"));
        } else if VOLUMES.iter().any(|volume| keyword.starts_with(volume)) {
            if file.size()? != 0 {
                return Err(THREE_DIMENSIONAL.into());
            }
        } else if let Some(kind) = kind(&keyword) {
            let count = file.size()?;
            let kind = if keyword == "quadrilaterals" { quadrilateral(file) } else { kind };
            contents.read_labelled_elements(file, count, kind)?;
        } else {
            return Ok(false);
        }
        Ok(true)
    }
}

/// For a keyword such as `triangles` or `trianglesp2`.
fn kind(keyword: &str) -> Option<Kind> {
    let shapes = [("edges", 2), ("triangles", 3), ("quadrilaterals", 4)];
    let (ending, corners) = shapes.iter().find_map(|&(name, corners)| Some((keyword.strip_prefix(name)?, corners)))?;
    let order = if ending.is_empty() { 1 } else { ending.strip_prefix(['p', 'q'])?.parse().ok()? };
    (1..=HIGHEST_ORDER).contains(&order).then(|| Kind::complete(corners, order))
}

/// Gmsh writes quadrilaterals of every order under the plain keyword, so only the length of a line tells the order.
fn quadrilateral(file: &Cursor) -> Kind {
    let words = if file.binary.is_none() { file.words_on_next_line().count() } else { 0 };
    let complete = (2..=HIGHEST_ORDER).map(|order| Kind::complete(4, order));
    let mut kinds = complete.chain((2..=HIGHEST_ORDER).map(|order| Kind::incomplete(4, order)));
    kinds.find(|kind| kind.nodes + 1 == words).unwrap_or(Kind::complete(4, 1))
}
