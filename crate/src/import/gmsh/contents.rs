//! A Gmsh file's nodes, elements and groups, as they are written.

use super::cursor::{Binary, Cursor, Result};
use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

#[derive(Clone, Copy)]
pub(super) struct Kind {
    /// 1 for a point, 2 for a line, 3 for a triangle, 4 for a quadrilateral.
    pub corners: usize,
    /// The corners, then for second order the middles of the edges.
    pub nodes: usize,
}

pub(super) struct Element {
    pub kind: Kind,
    /// Where its nodes start in [`Contents::connectivity`].
    pub first: usize,
    /// Its place in [`Contents::sets`].
    pub groups: u32,
}

#[derive(Default)]
pub(super) struct Contents {
    /// By tag.
    pub nodes: FxHashMap<i64, [f64; 3]>,
    pub elements: Vec<Element>,
    pub connectivity: Vec<i64>,
    /// The sets of physical groups that occur, as ascending numbers.
    pub sets: IndexSet<Vec<i64>, FxBuildHasher>,
    /// By dimension and number.
    pub names: FxHashMap<(i64, i64), String>,
    /// The set of each curve and surface of format 4.1, by dimension and tag.
    entities: FxHashMap<(i64, i64), u32>,
}

impl Contents {
    pub fn read(bytes: &[u8]) -> Result<Self> {
        let (mut contents, mut file) = (Self::default(), Cursor::new(bytes));
        let mut format = None;
        while file.open_section() {
            file.binary = format.and_then(|(_, binary)| binary);
            match (file.section.to_ascii_lowercase().as_str(), format.map(|(version, _)| version)) {
                ("meshformat", _) => format = Some(read_format(&mut file)?),
                ("physicalnames", _) => contents.read_names(&mut file)?,
                ("nodes", Some(2)) => contents.read_nodes_2(&mut file, false)?,
                ("parametricnodes", Some(2)) => contents.read_nodes_2(&mut file, true)?,
                ("elements", Some(2)) => contents.read_elements_2(&mut file)?,
                ("entities", Some(4)) => contents.read_entities(&mut file, false)?,
                ("partitionedentities", Some(4)) => contents.read_entities(&mut file, true)?,
                ("nodes", Some(4)) => contents.read_nodes_4(&mut file)?,
                ("elements", Some(4)) => contents.read_elements_4(&mut file)?,
                _ => {
                    file.skip_section();
                    continue;
                }
            }
            file.close_section()?;
        }
        let unknown =
            "this is not a Gmsh mesh, as it has no $MeshFormat; in Gmsh, export a .msh file of version 4 or 2";
        format.map(|_| contents).ok_or(if bytes.is_empty() { "the file is empty" } else { unknown }.into())
    }

    /// A negative number only turns an element round, and zero is no group.
    pub fn set(&mut self, numbers: impl IntoIterator<Item = i64>) -> u32 {
        let mut set: Vec<_> = numbers.into_iter().filter(|&number| number != 0).map(i64::saturating_abs).collect();
        set.sort_unstable();
        set.dedup();
        self.sets.insert_full(set).0 as u32
    }

    fn read_names(&mut self, file: &mut Cursor) -> Result<()> {
        for _ in 0..count_in_text(file, 3, "names")? {
            file.binary = None;
            let (key, name) = ((file.integer()?, file.integer()?), file.line());
            let latin = || name.iter().map(|&byte| char::from(byte)).collect();
            let name = str::from_utf8(name).map_or_else(|_| latin(), String::from);
            self.names.insert(key, name.trim_matches('"').trim().into());
        }
        Ok(())
    }

    fn read_node(&mut self, file: &mut Cursor, tag: i64) -> Result<()> {
        let point = [file.real()?, file.real()?, file.real()?];
        match self.nodes.insert(tag, point) {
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
        self.elements.push(Element { kind, first: self.connectivity.len(), groups });
        (0..kind.nodes).try_for_each(|_| tag(file).map(|tag| self.connectivity.push(tag)))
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

    fn read_entities(&mut self, file: &mut Cursor, partitioned: bool) -> Result<()> {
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
                file.skip_reals(if dimension == 0 { 3 } else { 6 })?;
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

    fn read_nodes_4(&mut self, file: &mut Cursor) -> Result<()> {
        for _ in 0..blocks(file, 4, "nodes")? {
            let (dimension, _entity, parametric) = (file.integer()?, file.integer()?, file.integer()?);
            let count = file.size()?;
            let tags: Vec<i64> = (0..file.count(count, 4, "nodes")?).map(|_| file.size()).collect::<Result<_>>()?;
            for tag in tags {
                self.read_node(file, tag)?;
                file.skip_reals(if parametric == 0 { 0 } else { dimension })?;
            }
        }
        Ok(())
    }

    fn read_elements_4(&mut self, file: &mut Cursor) -> Result<()> {
        for _ in 0..blocks(file, 2, "elements")? {
            let (entity, number, count) = ((file.integer()?, file.integer()?), file.integer()?, file.size()?);
            let groups = self.entities.get(&entity).copied().unwrap_or_else(|| self.set([]));
            for _ in 0..file.count(count, 2, "elements")? {
                file.size()?;
                let kind = kind(number, file)?;
                self.read_element(file, kind, groups, Cursor::size)?;
            }
        }
        Ok(())
    }
}

/// The major version, and how numbers are stored.
fn read_format(file: &mut Cursor) -> Result<(u8, Option<Binary>)> {
    file.binary = None;
    let (version, is_binary, size) = (file.real()?, file.integer()? != 0, file.integer()?);
    let major = match version {
        2.0..3.0 => 2,
        4.1 => 4,
        _ => {
            return Err(format!(
                "Gmsh's format {version} cannot be read; open the file in Gmsh and save it as 4.1 or 2.2"
            ));
        }
    };
    if !is_binary {
        return Ok((major, None));
    }
    file.line();
    file.binary = Some(Binary { big_endian: false, size: 8 });
    match (file.integer()?, major, size) {
        (one @ (1 | 0x100_0000), _, 8) | (one @ (1 | 0x100_0000), 4, 4) => {
            Ok((major, Some(Binary { big_endian: one != 1, size: size as usize })))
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

/// From the heading of a section of format 4.1.
fn blocks(file: &mut Cursor, numbers: usize, things: &str) -> Result<usize> {
    let (blocks, count, _least, _most) = (file.size()?, file.size()?, file.size()?, file.size()?);
    file.count(count, numbers, things)?;
    file.count(blocks, 4, &format!("blocks of {things}"))
}

/// By Gmsh's number for a type of element.
fn kind(number: i64, file: &Cursor) -> Result<Kind> {
    let (corners, nodes) = match number {
        15 => (1, 1),
        1 => (2, 2),
        8 => (2, 3),
        2 => (3, 3),
        9 => (3, 6),
        3 => (4, 4),
        16 => (4, 8),
        10 => (4, 9),
        4..=7 | 11..=14 | 17..=19 | 29..=33 => {
            return Err("the mesh is three-dimensional; it must be flat, in a plane of constant z".into());
        }
        20..=28 | 36..=66 => return Err("the elements are above second order; set Mesh.ElementOrder to 1 or 2".into()),
        _ => return Err(file.fault(format!("element type {number} is no line, triangle or quadrilateral"))),
    };
    Ok(Kind { corners, nodes })
}
