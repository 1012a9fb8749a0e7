//! A sweep of two phases against the share of one, with the bounds and estimates that go with it.

use super::SweepAnswer;
use super::entry::Phases;
use super::quantities::moduli_names;
use crate::physics::{Kind, Physics, Share, voigt};
use crate::problem::Resolved;
use crate::study::layout::ByEntry;
use crate::tensor::Tensor;
use serde::{Deserialize, Serialize};

/// The curves have this many steps.
const STEPS: usize = 100;

/// What the share of the inclusions alone says of a mixture of two isotropic phases.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(feature = "cli", derive(schemars::JsonSchema))]
pub struct Theory {
    /// The moduli of the host, and of the inclusions: A twice, or the bulk and the shear modulus.
    pub phases: [[f64; 2]; 2],
    /// From 0 to 1.
    pub shares: Vec<f64>,
    pub curves: Vec<TheoryCurve>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(feature = "cli", derive(schemars::JsonSchema))]
pub struct TheoryCurve {
    /// Such as `Voigt` or `Bruggeman`.
    pub name: String,
    /// The name of the quantity that it is about: `mean`, `bulk` or `shear`.
    pub quantity: String,
    /// If not, it is an estimate.
    pub bound: bool,
    /// At each of the theory's shares.
    pub values: Vec<f64>,
}

/// Brings the shares and the theory of each curve up to date with the `phases` that are known so far.
pub(super) fn update(answer: &mut SweepAnswer, problems: &ByEntry<Resolved>, phases: &ByEntry<Phases>) {
    let curves = answer.curves();
    answer.theory.resize(curves.len(), None);
    for (theory, places) in answer.theory.iter_mut().zip(curves) {
        let known = |&(row, column): &(usize, usize)| problems[row][column].as_ref().zip(phases[row][column].as_ref());
        let entries = Vec::from_iter(places.iter().filter_map(known));
        let pair = pair(&entries);
        for (row, column) in places {
            let share = |(phases, [_, inclusion]): (&Phases, [Tensor; 2])| share_of(inclusion, phases);
            answer.shares[row][column] = phases[row][column].as_ref().zip(pair).map(share);
        }
        let Some(&(first, _)) = entries.first() else { continue };
        let physics = first.physics();
        let moduli = pair.and_then(|[host, inclusion]| Some([physics.moduli_of(host)?, physics.moduli_of(inclusion)?]));
        let is_classical = entries.iter().all(|(problem, _)| problem.is_classical());
        if theory.as_ref().map(|own| (own.phases, own.is_classical())) != moduli.map(|own| (own, is_classical)) {
            *theory = moduli.map(|moduli| Theory::new(physics, moduli, is_classical));
        }
    }
}

fn share_of(coefficient: Tensor, phases: &Phases) -> f64 {
    phases.iter().filter(|phase| phase.0 == coefficient).map(|phase| phase.1).sum::<f64>() + 0.0
}

/// The host and the inclusions, if the entries have just two phases among them. The host is the background of shapes,
/// and otherwise the solid that takes most of the first entry.
fn pair(entries: &[(&Resolved, &Phases)]) -> Option<[Tensor; 2]> {
    let mut distinct = Vec::new();
    for &(coefficient, share) in entries.iter().flat_map(|(_, phases)| phases.iter()) {
        if share > 0.0 && !distinct.contains(&coefficient) {
            distinct.push(coefficient);
        }
    }
    let [first, second] = distinct[..].try_into().ok()?;
    let (problem, phases) = entries[0];
    let has_background = problem.has_background();
    let weight = |phase: Tensor| (!phase.is_zero(), has_background && phases[0].0 == phase, share_of(phase, phases));
    Some(if weight(first) >= weight(second) { [first, second] } else { [second, first] })
}

impl Theory {
    fn is_classical(&self) -> bool {
        self.curves.iter().any(|curve| !curve.bound)
    }

    /// With a higher term, only the two means still bound the matrix.
    fn new(physics: Physics, phases: [[f64; 2]; 2], is_classical: bool) -> Self {
        type Rule<'a> = &'a dyn Fn(&[Share]) -> [f64; 2];
        let in_host = if physics.kind == Kind::Scalar { "Maxwell Garnett" } else { "Mori–Tanaka" };
        let rules: [(&str, bool, Rule); 6] = [
            ("Voigt", true, &voigt),
            ("Reuss", true, &|mixture| physics.in_reference(mixture, [0.0; 2])),
            ("Hashin–Shtrikman, upper", true, &|mixture| physics.hashin_shtrikman(mixture)[1]),
            ("Hashin–Shtrikman, lower", true, &|mixture| physics.hashin_shtrikman(mixture)[0]),
            (in_host, false, &|mixture| physics.in_reference(mixture, phases[0])),
            ("Bruggeman", false, &|mixture| physics.self_consistent(mixture)),
        ];
        let shares = Vec::from_iter((0..=STEPS).map(|step| step as f64 / STEPS as f64));
        let mut curves = Vec::new();
        for (name, bound, rule) in rules.into_iter().take(if is_classical { 6 } else { 2 }) {
            let moduli =
                Vec::from_iter(shares.iter().map(|&share| rule(&[(phases[0], 1.0 - share), (phases[1], share)])));
            for (which, &quantity) in moduli_names(physics.kind).iter().enumerate() {
                let values = moduli.iter().map(|pair| pair[which]).collect();
                curves.push(TheoryCurve { name: name.into(), quantity: quantity.into(), bound, values });
            }
        }
        Self { phases, shares, curves }
    }
}
