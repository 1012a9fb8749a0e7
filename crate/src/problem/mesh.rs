//! A material from a mesh file, with a coefficient for each physical group. What the mesh leaves of its box is a void.

use super::attachment;
use super::field::Scalar;
use super::file::PhaseEntry;
use super::law::{Given, Laws};
use crate::error::{Error, Result, brief};
use crate::import::mesh::{Group, MeshFile, near};
use crate::material::{Composite, FormulaMaterial, Gap, Layout, Period, Phases};
use crate::mesh::Placement;

const PATH: &str = "material.mesh";
/// The period may be this many times as high as wide, or as wide as high.
const MOST_STRETCH: f64 = 1000.0;

pub(super) fn resolve(file: &str, entries: &[PhaseEntry], laws: &Laws) -> Result<Composite> {
    let (mut phases, mut listed) = (Phases::default(), Vec::new());
    for (index, entry) in entries.iter().enumerate() {
        let path = format!("material.phases[{index}]");
        if entry.color.is_some() || entry.value.is_some() {
            return Err(Error::refused(path, "`color` and `value` are for images; a mesh's phase has a `group`"));
        }
        let group = match &entry.group {
            Some(Scalar::Formula(name)) => name.trim().to_string(),
            Some(Scalar::Whole(number)) => number.to_string(),
            Some(Scalar::Number(number)) => number.to_string(),
            None => {
                return Err(Error::refused(
                    path + ".group",
                    "is required: a physical group's name or number, or a label",
                ));
            }
        };
        listed.push((group, laws.add(&mut phases, Given::of_phase(entry), &path)?));
    }
    let mut with_void = phases.clone();
    let void = with_void.add(FormulaMaterial::void(laws.physics), PATH.into())?;
    let read = |bytes: &[u8]| period(MeshFile::read_period(bytes, PATH)?, &listed, void);
    let layout = attachment::read(file, PATH, (&listed, void), read)?;
    if matches!(&*layout, Layout::Mesh(period) if period.leaves_void()) {
        phases = with_void;
    }
    Ok(Composite::new(phases, layout, laws.origin))
}

/// `listed` are the user's groups, each with its phase, and `void` is the phase of what the mesh leaves empty.
fn period(mut file: MeshFile, listed: &[(String, u32)], void: u32) -> Result<Layout> {
    if file.surfaces.is_empty() {
        return Err(Error::refused(
            PATH,
            "the file has no physical surfaces; in Gmsh, make each phase a Physical Surface, and in format 2.2 leave \
             Mesh.SaveAll off, which drops them",
        ));
    }
    let mut groups = Vec::new();
    for (index, (name, phase)) in listed.iter().enumerate() {
        let found = find(&file.surfaces, name).ok_or_else(|| {
            let message = format!("the mesh has no physical surface `{name}`; it has {}", list(&file.surfaces));
            Error::refused(format!("material.phases[{index}].group"), message)
        })?;
        groups.extend(found.into_iter().map(|group| (group, *phase)));
    }
    let (mesh, mut known) = (&mut file.fitted.mesh, vec![None; file.sets.len()]);
    for index in 0..mesh.triangles.len() {
        let set = mesh.phases[index] as usize;
        if known[set].is_none() {
            let place = near(&file.placement, mesh.triangle(index).point([1.0 / 3.0; 3]));
            known[set] = Some(phase_of(&file.sets[set], &groups, &file.surfaces, &place)?);
        }
        mesh.phases[index] = known[set].unwrap_or_default();
    }
    let warning = file.warning(PATH);
    let (mut period, gap) = Period::with_gap(file.fitted);
    if period.height.max(period.height.recip()) > MOST_STRETCH {
        return Err(Error::refused(PATH, format!("one side of the period is over {MOST_STRETCH} times the other")));
    }
    period.warning = warning;
    if let Some(gap) = gap {
        period.leave_void(void, gap_warning(&gap, &file.placement));
    }
    Ok(Layout::Mesh(period))
}

fn gap_warning(gap: &Gap, placement: &Placement) -> String {
    let mut warning = format!(
        "The mesh in {PATH} leaves {}% of its bounding box empty, as {}, and that is taken as a void.",
        brief(100.0 * gap.share),
        near(placement, gap.place)
    );
    if gap.reaches_sides {
        warning +=
            " The period is that box: if the mesh tiles the plane in another way, cut a rectangle out of the pattern.";
    }
    warning
}

/// By name, else by number, else by name in any letter case. Groups may share a name.
fn find<'a>(surfaces: &'a [Group], word: &str) -> Option<Vec<&'a Group>> {
    let tests: [&dyn Fn(&Group) -> bool; 3] =
        [&|group| group.name.as_deref() == Some(word), &|group| word.parse() == Ok(group.number), &|group| {
            group.name.as_ref().is_some_and(|name| name.to_lowercase() == word.to_lowercase())
        }];
    tests.iter().map(|test| Vec::from_iter(surfaces.iter().filter(|group| test(group)))).find(|found| !found.is_empty())
}

/// Of the elements that are in the groups of `set`, one of which is at `place`.
fn phase_of(set: &[i64], listed: &[(&Group, u32)], surfaces: &[Group], place: &str) -> Result<u32> {
    let mut own = listed.iter().filter(|(group, _)| set.contains(&group.number));
    let message = match own.next().map(|first| (first, own.find(|other| other.1 != first.1))) {
        Some((&(_, phase), None)) => return Ok(phase),
        Some(((first, _), Some((second, _)))) if first == second => format!("the group {first} is listed twice"),
        Some(((first, _), Some((second, _)))) => {
            format!("the elements {place} are in both {first} and {second}, which are different phases; list only one")
        }
        None if set.is_empty() => format!("the elements {place} are in no physical group; add them to one in Gmsh"),
        None => {
            let groups = Vec::from_iter(surfaces.iter().filter(|group| set.contains(&group.number)).cloned());
            format!("the elements {place} have no phase; add one for their group: {}", list(&groups))
        }
    };
    Err(Error::refused("material.phases", message))
}

fn list(groups: &[Group]) -> String {
    const MOST: usize = 20;
    let shown = groups.iter().take(MOST).map(Group::to_string);
    Vec::from_iter(shown.chain((groups.len() > MOST).then(|| "…".into()))).join(", ")
}
