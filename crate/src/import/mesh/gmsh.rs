//! Gmsh's .msh files, of formats 2.2, 4.0 and 4.1, as text or binary.

use super::contents::{Contents, Element, Kind, Role, THREE_DIMENSIONAL};
use super::cursor::{Binary, Cursor, Result};
use rustc_hash::FxHashMap;

#[derive(Clone, Copy, PartialEq)]
enum Version {
    Two,
    FourZero,
    FourOne,
}

#[derive(Default)]
struct Reader {
    contents: Contents,
    /// The set of each curve and surface of format 4, by dimension and tag.
    entities: FxHashMap<(i64, i64), u32>,
}

/// Gives nothing if the file has no $MeshFormat, and so is not Gmsh's.
pub(super) fn read(bytes: &[u8], role: Role) -> Result<Option<Contents>> {
    use Version::{FourOne, FourZero, Two};
    let mut reader = Reader::default();
    let mut file = Cursor::new(bytes);
    let mut format = None;
    while file.open_section() {
        file.binary = format.and_then(|(_, binary)| binary);
        match (file.section.to_ascii_lowercase().as_str(), format.map(|(version, _)| version)) {
            ("$meshformat", _) => format = Some(read_format(&mut file)?),
            ("$nod", None) => return Err(unreadable(1.0)),
            ("$physicalnames", _) => reader.read_names(&mut file)?,
            ("$nodes", Some(Two)) => reader.read_nodes_2(&mut file, false)?,
            ("$parametricnodes", Some(Two)) => reader.read_nodes_2(&mut file, true)?,
            ("$elements", Some(Two)) => reader.read_elements_2(&mut file)?,
            ("$entities", Some(version @ (FourZero | FourOne))) => reader.read_entities(&mut file, version, false)?,
            ("$partitionedentities", Some(version @ (FourZero | FourOne))) => {
                reader.read_entities(&mut file, version, true)?
            }
            ("$nodes", Some(version)) => reader.read_nodes_4(&mut file, version)?,
            ("$elements", Some(version)) => reader.read_elements_4(&mut file, version)?,
            ("$periodic", Some(version)) if role == Role::Period => reader.read_links(&mut file, version)?,
            _ => {
                file.skip_section();
                continue;
            }
        }
        file.close_section()?;
    }
    Ok(format.map(|_| reader.contents))
}

impl Reader {
    /// A negative number only turns an element round, and zero is no group.
    fn set(&mut self, numbers: impl IntoIterator<Item = i64>) -> u32 {
        self.contents.set(numbers.into_iter().filter(|&number| number != 0).map(i64::saturating_abs))
    }

    fn read_names(&mut self, file: &mut Cursor) -> Result<()> {
        for _ in 0..count_in_text(file, 3, "names")? {
            file.binary = None;
            let (key, name) = ((file.integer()?, file.integer()?), file.line());
            let latin = || name.iter().map(|&byte| char::from(byte)).collect();
            let name = str::from_utf8(name).map_or_else(|_| latin(), String::from);
            self.contents.names.insert(key, name.trim_matches('"').trim().into());
        }
        Ok(())
    }

    fn read_node(&mut self, file: &mut Cursor, tag: i64) -> Result<()> {
        let point = [file.real()?, file.real()?, file.real()?];
        match self.contents.nodes.insert(tag, point) {
            Some(earlier) if earlier != point => Err(file.fault(format!("node {tag} is given twice, at two places"))),
            _ => Ok(()),
        }
    }

    fn read_element<'a>(
        &mut self,
        file: &mut Cursor<'a>,
        kind: Kind,
        groups: u32,
        tag: fn(&mut Cursor<'a>) -> Result<i64>,
    ) -> Result<()> {
        self.contents.elements.push(Element { kind, first: self.contents.connectivity.len(), groups });
        (0..kind.nodes).try_for_each(|_| tag(file).map(|tag| self.contents.connectivity.push(tag)))
    }

    fn read_nodes_2(&mut self, file: &mut Cursor, parametric: bool) -> Result<()> {
        for _ in 0..count_in_text(file, 4, "nodes")? {
            let tag = file.integer()?;
            self.read_node(file, tag)?;
            if parametric {
                let (dimension, _entity) = (file.integer()?, file.integer()?);
                file.skip_reals(dimension % 3)?;
            }
        }
        Ok(())
    }

    fn read_elements_2(&mut self, file: &mut Cursor) -> Result<()> {
        // A binary file gives the type and the number of tags once for a run of elements.
        let (mut run, mut number, mut tags) = (0, 0, 0);
        for _ in 0..count_in_text(file, 4, "elements")? {
            if file.binary.is_some() && run <= 0 {
                (number, run, tags) = (file.integer()?, file.integer()?, file.integer()?);
            }
            run -= 1;
            file.integer()?;
            if file.binary.is_none() {
                (number, tags) = (file.integer()?, file.integer()?);
            }
            let kind = kind(number, file)?;
            let tags: Vec<i64> = (0..tags).map(|_| file.integer()).collect::<Result<_>>()?;
            let groups = self.set(tags.first().copied());
            self.read_element(file, kind, groups, Cursor::integer)?;
        }
        Ok(())
    }

    fn read_entities(&mut self, file: &mut Cursor, version: Version, partitioned: bool) -> Result<()> {
        let list = |file: &mut Cursor, each: i64| -> Result<Vec<i64>> {
            (0..file.size()?.saturating_mul(each)).map(|_| file.integer()).collect()
        };
        if partitioned {
            let (_partitions, _ghosts) = (file.size()?, list(file, 2)?);
        }
        let counts = [file.size()?, file.size()?, file.size()?, file.size()?];
        for (dimension, count) in (0..).zip(counts) {
            for _ in 0..file.count(count, 5, "entities")? {
                let (tag, mut parent) = (file.integer()?, dimension);
                if partitioned {
                    (parent, _, _) = (file.integer()?, file.integer()?, list(file, 1)?);
                }
                file.skip_reals(if dimension == 0 && version == Version::FourOne { 3 } else { 6 })?;
                // The cut between two partitions carries the groups of the surface that it runs through.
                let groups = self.set(list(file, 1)?.into_iter().filter(|_| parent == dimension));
                self.entities.insert((dimension, tag), groups);
                if dimension > 0 {
                    list(file, 1)?;
                }
            }
        }
        Ok(())
    }

    fn read_nodes_4(&mut self, file: &mut Cursor, version: Version) -> Result<()> {
        for _ in 0..blocks(file, version, 4, "nodes")? {
            let (dimension, _tag) = entity(file, version)?;
            let parameters = if file.integer()? == 0 { 0 } else { dimension };
            let count = file.size()?;
            let count = file.count(count, 4, "nodes")?;
            // Format 4.1 lists a block's tags first, and 4.0 has each before its coordinates.
            let listed = if version == Version::FourOne { count } else { 0 };
            let tags: Vec<i64> = (0..listed).map(|_| file.size()).collect::<Result<_>>()?;
            for index in 0..count {
                let tag = tags.get(index).map_or_else(|| file.integer(), |&tag| Ok(tag))?;
                self.read_node(file, tag)?;
                file.skip_reals(parameters)?;
            }
        }
        Ok(())
    }

    fn read_elements_4(&mut self, file: &mut Cursor, version: Version) -> Result<()> {
        let tag = if version == Version::FourOne { Cursor::size } else { Cursor::integer };
        for _ in 0..blocks(file, version, 2, "elements")? {
            let (entity, number, count) = (entity(file, version)?, file.integer()?, file.size()?);
            let groups = self.entities.get(&entity).copied().unwrap_or_else(|| self.set([]));
            for _ in 0..file.count(count, 2, "elements")? {
                tag(file)?;
                let kind = kind(number, file)?;
                self.read_element(file, kind, groups, tag)?;
            }
        }
        Ok(())
    }

    /// Keeps the pairs of nodes of each link, unless the file says that the link turns or reflects them.
    fn read_links(&mut self, file: &mut Cursor, version: Version) -> Result<()> {
        if version == Version::Two {
            // This section is text even in a binary file.
            file.binary = None;
        }
        let tag = if version == Version::FourOne { Cursor::size } else { Cursor::integer };
        let links = tag(file)?;
        for _ in 0..file.count(links, 4, "links")? {
            let (_dimension, _copy, _original) = (file.integer()?, file.integer()?, file.integer()?);
            let (map, pairs) = link_heading(file, version)?;
            let is_kept = map.is_empty() || is_translation(&map);
            for _ in 0..file.count(pairs, 2, "pairs of nodes")? {
                let pair = [tag(file)?, tag(file)?];
                self.contents.links.extend(is_kept.then_some(pair));
            }
        }
        Ok(())
    }
}

/// The entries of a link's affine map, if it has one, and the number of its pairs of nodes.
fn link_heading(file: &mut Cursor, version: Version) -> Result<(Vec<f64>, i64)> {
    /// A map is a 4×4 matrix.
    const ENTRIES: i64 = 16;
    let is_named = file.binary.is_none() && file.words_on_next_line().next() == Some(b"Affine");
    let entries = if is_named {
        file.word()?;
        ENTRIES
    } else {
        match file.label()? {
            entries if version == Version::FourOne => entries,
            // The older formats mark a map by a negative count.
            ..0 => ENTRIES,
            pairs => return Ok((Vec::new(), pairs)),
        }
    };
    let map = (0..entries).map(|_| file.real()).collect::<Result<_>>()?;
    Ok((map, file.size()?))
}

/// Whether a 4×4 affine map, by rows, leaves the directions of the plane as they are.
fn is_translation(map: &[f64]) -> bool {
    const ROUNDING: f64 = 1e-9;
    let [xx, xy, _, _, yx, yy, ..] = *map else { return false };
    [xx - 1.0, xy, yx, yy - 1.0].iter().all(|difference| difference.abs() < ROUNDING)
}

/// The dimension and the tag with which a block of format 4 starts.
fn entity(file: &mut Cursor, version: Version) -> Result<(i64, i64)> {
    let [first, second] = [file.integer()?, file.integer()?];
    Ok(if version == Version::FourOne { (first, second) } else { (second, first) })
}

fn unreadable(version: f64) -> String {
    format!("Gmsh's format {version} cannot be read; open the file in Gmsh and save it as 4.1 or 2.2")
}

/// The version, and how numbers are stored.
fn read_format(file: &mut Cursor) -> Result<(Version, Option<Binary>)> {
    file.binary = None;
    let (number, is_binary, size) = (file.real()?, file.integer()? != 0, file.integer()?);
    let version = match number {
        2.0..3.0 => Version::Two,
        4.0 => Version::FourZero,
        4.1 => Version::FourOne,
        _ => return Err(unreadable(number)),
    };
    if !is_binary {
        return Ok((version, None));
    }
    file.line();
    file.binary = Some(Binary { big_endian: false, size: 8, real: 8 });
    match (file.integer()?, version, size) {
        (one @ (1 | 0x100_0000), _, 8) | (one @ (1 | 0x100_0000), Version::FourZero | Version::FourOne, 4) => {
            Ok((version, Some(Binary { big_endian: one != 1, size: size as usize, real: 8 })))
        }
        _ => Err("the binary file's header is damaged; was it edited or copied as text?".into()),
    }
}

/// A count on a line of its own, which is text in a binary file too.
fn count_in_text(file: &mut Cursor, numbers: usize, things: &str) -> Result<usize> {
    let binary = file.binary.take();
    let count = file.integer()?;
    let count = file.count(count, numbers, things)?;
    file.line();
    file.binary = binary;
    Ok(count)
}

/// From the heading of a section of format 4.
fn blocks(file: &mut Cursor, version: Version, numbers: usize, things: &str) -> Result<usize> {
    let (blocks, count) = (file.size()?, file.size()?);
    if version == Version::FourOne {
        let (_least_tag, _greatest_tag) = (file.size()?, file.size()?);
    }
    file.count(count, numbers, things)?;
    file.count(blocks, 4, &format!("blocks of {things}"))
}

/// Gmsh's numbers for the types of element, from the first order up.
const LINES: [i64; 10] = [1, 8, 26, 27, 28, 62, 63, 64, 65, 66];
const TRIANGLES: [i64; 10] = [2, 9, 21, 23, 25, 42, 43, 44, 45, 46];
const QUADRILATERALS: [i64; 10] = [3, 10, 36, 37, 38, 47, 48, 49, 50, 51];
const INCOMPLETE_TRIANGLES: [i64; 10] = [2, 9, 20, 22, 24, 52, 53, 54, 55, 56];
const INCOMPLETE_QUADRILATERALS: [i64; 10] = [3, 16, 39, 40, 41, 57, 58, 59, 60, 61];
const POINT: i64 = 15;

fn kind(number: i64, file: &Cursor) -> Result<Kind> {
    let order = |types: &[i64]| Some(1 + types.iter().position(|&known| known == number)?);
    let complete = |corners: usize, types: &[i64]| Some(Kind::complete(corners, order(types)?));
    let incomplete = |corners: usize, types: &[i64]| Some(Kind::incomplete(corners, order(types)?));
    let found = complete(3, &TRIANGLES)
        .or_else(|| complete(4, &QUADRILATERALS))
        .or_else(|| complete(2, &LINES))
        .or_else(|| complete(1, &[POINT]))
        .or_else(|| incomplete(3, &INCOMPLETE_TRIANGLES))
        .or_else(|| incomplete(4, &INCOMPLETE_QUADRILATERALS));
    found.ok_or_else(|| match number {
        4..=7 | 11..=14 | 17..=19 | 29..=33 | 71..=75 | 79..=83 | 90..=132 | 137 => THREE_DIMENSIONAL.into(),
        _ => file.fault(format!("element type {number} is no line, triangle or quadrilateral")),
    })
}
