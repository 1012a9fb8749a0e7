//! Which physics a problem has, and the coefficient that each of its phases gives for it.

use super::field::{Either, Matrix, OneOrList, Scalar};
use super::file::{
    BackgroundSection, File, MaterialSection, ModuliSection, PackingSection, PhaseEntry, ShapeEntry, Stiffness,
};
use super::numbers::{Numbers, SLOW};
use crate::error::{Error, Result, brief};
use crate::formula::{Expression, Variable, names_in};
use crate::material::{FormulaMaterial, Isotropic, Law, Origin, Phases};
use crate::physics::{Kind, Physics, Plane};

/// Two numbers of a matrix that differ by less than this share of its largest are the same but for their last digits.
const SYMMETRIC: f64 = 1e-9;

/// What one phase gives.
#[derive(Clone, Copy)]
pub(super) struct Given<'a> {
    coefficient: Option<&'a Matrix>,
    stiffness: Option<&'a Stiffness>,
    name: Option<&'a String>,
    /// Whether its coefficient stands without a key, as a background's may.
    is_bare: bool,
}

macro_rules! given {
    ($($function:ident: $section:ty),+) => {
        $(pub fn $function(section: &'a $section) -> Self {
            let (coefficient, stiffness) = (section.coefficient.as_ref(), section.stiffness.as_ref());
            Self { coefficient, stiffness, name: section.name.as_ref(), is_bare: false }
        })+
    };
}

impl<'a> Given<'a> {
    given!(of_shape: ShapeEntry, of_packing: PackingSection, of_phase: PhaseEntry, of_keys: BackgroundSection);

    pub fn of_material(section: &'a MaterialSection) -> Self {
        Self {
            coefficient: section.coefficient.as_ref(),
            stiffness: section.stiffness.as_ref(),
            name: None,
            is_bare: false,
        }
    }

    pub fn of_background(background: &'a Either<Matrix, BackgroundSection>) -> Self {
        match background {
            Either::Short(matrix) => Self { coefficient: Some(matrix), stiffness: None, name: None, is_bare: true },
            Either::Long(section) => Self::of_keys(section),
        }
    }

    /// Each with the path of its object.
    pub fn all(section: &'a MaterialSection) -> impl Iterator<Item = (String, Self)> {
        let listed =
            |key: &'static str| move |(index, given): (usize, Self)| (format!("material.{key}[{index}]"), given);
        let shapes = section.shapes.iter().flatten().map(Self::of_shape).enumerate().map(listed("shapes"));
        let phases = section.phases.iter().flatten().map(Self::of_phase).enumerate().map(listed("phases"));
        let others = [
            ("material.background", section.background.as_ref().map(Self::of_background)),
            ("material.packing", section.packing.as_ref().map(Self::of_packing)),
            ("material", Some(Self::of_material(section))),
        ];
        shapes.chain(phases).chain(others.into_iter().filter_map(|(path, given)| Some((path.into(), given?))))
    }

    /// The text of each of its formulas.
    pub fn formulas(&self) -> Vec<&'a str> {
        let entries = |matrix: &'a Matrix| match matrix {
            OneOrList::One(entry) => vec![entry],
            OneOrList::List(rows) => rows.iter().flatten().collect(),
        };
        let mut scalars = self.coefficient.map(entries).unwrap_or_default();
        match self.stiffness {
            Some(Either::Short(matrix)) => scalars.extend(entries(matrix)),
            Some(Either::Long(ModuliSection { young, nu, lambda, mu, bulk, shear })) => {
                scalars.extend([young, nu, lambda, mu, bulk, shear].into_iter().flatten());
            }
            None => {}
        }
        scalars
            .into_iter()
            .filter_map(|own| if let Scalar::Formula(text) = own { Some(&**text) } else { None })
            .collect()
    }
}

/// Whether the material changes along x₃.
pub(super) fn is_spatial(file: &File) -> bool {
    let section = &file.material;
    let mut shapes = section
        .shapes
        .iter()
        .flatten()
        .map(|entry| entry.shape)
        .chain(section.packing.iter().filter_map(|own| own.shape));
    let reads_y3 = |text: &&str| names_in(text).is_ok_and(|names| names.iter().any(|name| name == "y3"));
    let is_formula_in_space = !file.has_parameter("y3") && Given::of_material(section).formulas().iter().any(reads_y3);
    section.volume.is_some() || is_formula_in_space || shapes.any(|shape| shape.0.is_solid())
}

/// Reads the laws of one problem.
#[derive(Clone, Copy)]
pub(super) struct Laws<'a> {
    pub numbers: &'a Numbers,
    pub physics: Physics,
    pub plane: Plane,
    pub origin: Origin,
}

impl<'a> Laws<'a> {
    pub fn new(file: &File, numbers: &'a Numbers) -> Result<Self> {
        // A void is one in either physics, so its key says nothing of which is meant.
        let is_void = |matrix: &Matrix| is_zero(matrix, numbers);
        let has_stiffness = Given::all(&file.material).any(|(_, given)| {
            given.stiffness.is_some_and(|own| !matches!(own, Either::Short(matrix) if is_void(matrix)))
        });
        let gives_both = |(_, given): (String, Given)| {
            given.stiffness.is_some() && given.coefficient.is_some_and(|own| !is_void(own))
        };
        let kind = match file.physics {
            Some(choice) => choice.0,
            None if has_stiffness && Given::all(&file.material).any(gives_both) => {
                let message = "is required, because the material gives both A and C: `scalar` or `elasticity`";
                return Err(Error::refused("physics", message));
            }
            None if has_stiffness || file.material.stiffness.is_some() && file.material.coefficient.is_none() => {
                Kind::Elasticity
            }
            None => Kind::Scalar,
        };
        let least = if is_spatial(file) { 3 } else { 2 };
        let dimension = file.dimension.as_ref().map_or(Ok(least), |given| numbers.whole(given, 2..=3, "dimension"))?;
        if dimension < least {
            return Err(Error::refused(
                "dimension",
                "a volume, a solid shape or y3 makes three dimensions; remove this key",
            ));
        }
        let dimension = dimension as usize;
        let plane = file.plane.map_or(Plane::Strain, |choice| choice.0);
        if kind == Kind::Elasticity && dimension == 3 && plane == Plane::Stress {
            return Err(Error::refused(
                "plane",
                "plane stress is for a thin sheet in two dimensions, and this problem has three; remove it",
            ));
        }
        let origin = file.material.origin.map_or(Origin::Center, |origin| origin.0);
        Ok(Self { numbers, physics: Physics { kind, dimension }, plane, origin })
    }

    /// Of the coefficient of the object at `owner`.
    pub fn path(&self, owner: &str) -> String {
        format!("{owner}.{}", self.physics.letter())
    }

    pub fn path_of(&self, given: Given, owner: &str) -> String {
        if given.is_bare { owner.into() } else { self.path(owner) }
    }

    /// The number among `phases` of the one that the object at `owner` gives.
    pub fn add(&self, phases: &mut Phases, given: Given, owner: &str) -> Result<u32> {
        phases.add(self.read(given, &Variable::ALL, owner)?, self.path_of(given, owner))
    }

    pub fn read(&self, given: Given, variables: &[Variable], owner: &str) -> Result<FormulaMaterial> {
        let path = self.path_of(given, owner);
        let bare_stiffness =
            given.stiffness.and_then(|own| if let Either::Short(matrix) = own { Some(matrix) } else { None });
        let is_void = |matrix: Option<&Matrix>| matrix.is_some_and(|matrix| is_zero(matrix, self.numbers));
        let mut law = match (self.physics.kind, given.coefficient, given.stiffness) {
            (Kind::Scalar, Some(matrix), _) if !is_void(Some(matrix)) => self.coefficient(matrix, variables, &path)?,
            (Kind::Elasticity, _, Some(stiffness)) if !is_void(bare_stiffness) => {
                FormulaMaterial::of_law(self.stiffness(stiffness, variables, &path)?, self.origin)
            }
            _ if is_void(given.coefficient) || is_void(bare_stiffness) => FormulaMaterial::void(self.physics),
            (Kind::Scalar, ..) => return Err(Error::refused(path, "this key is required")),
            (Kind::Elasticity, ..) => {
                let example = r#"{"E": 1, "nu": 0.3}"#;
                let message = match given.is_bare {
                    true => format!(r#"needs a stiffness in elasticity: write {{"C": {example}}}"#),
                    false => format!("is required in elasticity: give a stiffness such as {example}, or 0 for a void"),
                };
                return Err(Error::refused(path, message));
            }
        };
        law.name = given.name.cloned();
        Ok(law)
    }

    fn coefficient(&self, matrix: &Matrix, variables: &[Variable], path: &str) -> Result<FormulaMaterial> {
        if matches!(matrix, OneOrList::List(rows) if rows.len() == 3 && self.physics.dimension == 2) {
            let message =
                r#"expected a 2×2 array, but found a list of 3; a 3×3 A needs "dimension": 3, and a stiffness is `C`"#;
            return Err(Error::refused(path, message));
        }
        let entries = self.numbers.matrix(matrix, self.physics.strains(), variables, path)?;
        Ok(FormulaMaterial::of_matrix(self.physics, entries, self.origin))
    }

    fn stiffness(&self, stiffness: &Stiffness, variables: &[Variable], path: &str) -> Result<(Law, [Expression; 4])> {
        let size = self.physics.strains();
        match stiffness {
            Either::Long(moduli) => {
                Ok(Law::isotropic(self.physics, self.plane, &self.isotropic(moduli, variables, path)?))
            }
            Either::Short(OneOrList::One(_)) => {
                let message = format!(
                    r#"one number is no stiffness; give two moduli such as {{"E": 1, "nu": 0.3}}, or a {size}×{size} matrix"#
                );
                Err(Error::refused(path, message))
            }
            Either::Short(OneOrList::List(rows)) if rows.len() == 6 && size == 3 => Err(Error::refused(
                path,
                r#"a 6×6 stiffness needs "dimension": 3; in the plane it is 3×3, for 11, 22 and 12"#,
            )),
            Either::Short(matrix) => {
                let entries = symmetric(self.numbers.matrix(matrix, size, variables, path)?, size, path)?;
                Ok(Law::of_matrix(self.physics, &entries))
            }
        }
    }

    fn isotropic(&self, moduli: &ModuliSection, variables: &[Variable], path: &str) -> Result<Isotropic> {
        type Pair<'a> = [(&'static str, &'a Option<Scalar>); 2];
        type Meaning = fn([Expression; 2]) -> Isotropic;
        let pairs: [(Pair, Meaning); 3] = [
            ([("E", &moduli.young), ("nu", &moduli.nu)], Isotropic::YoungPoisson),
            ([("lambda", &moduli.lambda), ("mu", &moduli.mu)], Isotropic::Lame),
            ([("K", &moduli.bulk), ("G", &moduli.shear)], Isotropic::BulkShear),
        ];
        let mut begun = pairs.into_iter().filter(|(pair, _)| pair.iter().any(|(_, value)| value.is_some()));
        let (Some((pair, isotropic)), None) = (begun.next(), begun.next()) else {
            return Err(Error::refused(
                path,
                "give one pair of moduli: `E` and `nu`, `lambda` and `mu`, or `K` and `G`",
            ));
        };
        let read = |own: usize| {
            let path = format!("{path}.{}", pair[own].0);
            let missing = || Error::refused(&path, format!("is required beside `{}`", pair[1 - own].0));
            self.numbers.expression(pair[own].1.as_ref().ok_or_else(missing)?, variables, &path)
        };
        Ok(isotropic([read(0)?, read(1)?]))
    }

    /// The entries of `material.effective` by rows, in Mandel's notation.
    pub fn known_limit(&self, known: &Stiffness) -> Result<Vec<Expression>> {
        const PATH: &str = "material.effective";
        match (self.physics.kind, known) {
            (Kind::Elasticity, _) => Ok(self.stiffness(known, SLOW, PATH)?.0.entries),
            (Kind::Scalar, Either::Short(matrix)) => self.numbers.matrix(matrix, self.physics.strains(), SLOW, PATH),
            (Kind::Scalar, Either::Long(_)) => Err(Error::refused(PATH, "moduli are for elasticity; give a matrix")),
        }
    }
}

/// Whether every entry is the constant 0. One that cannot be read is not.
fn is_zero(matrix: &Matrix, numbers: &Numbers) -> bool {
    let is_zero = |entry: &Scalar| numbers.number(entry, "") == Ok(0.0);
    match matrix {
        OneOrList::One(entry) => is_zero(entry),
        OneOrList::List(rows) => {
            rows.len() > 1 && rows.iter().all(|row| row.len() == rows.len() && row.iter().all(is_zero))
        }
    }
}

/// Refuses entries that are not symmetric, and makes numbers that differ only in their last digits equal.
fn symmetric(mut entries: Vec<Expression>, size: usize, path: &str) -> Result<Vec<Expression>> {
    let largest = entries.iter().filter_map(Expression::as_constant).fold(0.0, |most, entry| entry.abs().max(most));
    for (i, j) in (0..size).flat_map(|i| (0..i).map(move |j| (i, j))) {
        let [below, above] = [&entries[i * size + j], &entries[j * size + i]];
        let found = match below.as_constant().zip(above.as_constant()) {
            Some((below, above)) if (below - above).abs() > SYMMETRIC * largest => {
                format!("{} and {}", brief(below), brief(above))
            }
            None if !below.same_as(above) => "different formulas".into(),
            _ => {
                entries[i * size + j] = above.clone();
                continue;
            }
        };
        let message = format!("a stiffness must be symmetric, but this entry and [{j}][{i}] are {found}");
        return Err(Error::refused(format!("{path}[{i}][{j}]"), message));
    }
    Ok(entries)
}
