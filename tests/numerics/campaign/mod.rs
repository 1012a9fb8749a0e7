//! Seeded materials with known answers, in every form, regime and contrast. No error may fall short of the true one.
//!
//! A part runs with the other tests. `npm test -- campaign` runs the whole, and prints the validation page's table.

mod aperiodic;
mod board;
mod draw;
mod families;
mod solids;
mod space;

use crate::harness::*;
use draw::Draw;
use serde_json::Value;
use twoscale::Tensor;
use twoscale::homogenize::limit::{self, Effort};
use twoscale::matrix::Matrix;
use twoscale::problem::Document;

/// A problem, with its true matrix in Mandel's notation, and that one's own relative error.
pub struct Case<M = Matrix> {
    pub problem: Value,
    pub truth: M,
    pub doubt: f64,
}

type Family = (&'static str, fn(&mut Draw) -> Case<Tensor>);

/// Seeds from this one on are of the elastic and the porous families.
const FIRST_SOLID: u64 = 1_000_000;

/// And from this one on, of the media without a period.
const FIRST_APERIODIC: u64 = 2_000_000;

/// And from this one on, of those in three dimensions.
const FIRST_SPATIAL: u64 = 3_000_000;

fn case(seed: u64) -> Case<Tensor> {
    let mut draw = Draw::new(seed);
    match family_of(seed).checked_sub(families::FAMILIES.len()) {
        Some(later) => later_families()[later].1(&mut draw),
        None => {
            let Case { problem, truth, doubt } = families::FAMILIES[family_of(seed)].1(&mut draw);
            Case { problem, truth: truth.into(), doubt }
        }
    }
}

fn later_families() -> Vec<Family> {
    [&solids::FAMILIES[..], &aperiodic::FAMILIES, &space::FAMILIES].concat()
}

fn family_names() -> Vec<&'static str> {
    let later = later_families().into_iter().map(|family| family.0);
    families::FAMILIES.iter().map(|family| family.0).chain(later).collect()
}

struct Outcome {
    seed: u64,
    /// The true relative error, and the one that was reported.
    off: f64,
    error: f64,
    doubt: f64,
}

impl Outcome {
    fn is_covered(&self) -> bool {
        self.off <= self.error + self.doubt
    }
}

fn family_of(seed: u64) -> usize {
    let [scalar, solid, aperiodic] = [families::FAMILIES.len(), solids::FAMILIES.len(), aperiodic::FAMILIES.len()];
    match seed {
        FIRST_SPATIAL.. => scalar + solid + aperiodic + (seed - FIRST_SPATIAL) as usize % space::FAMILIES.len(),
        FIRST_APERIODIC.. => scalar + solid + (seed - FIRST_APERIODIC) as usize % aperiodic,
        FIRST_SOLID.. => scalar + (seed - FIRST_SOLID) as usize % solid,
        _ => seed as usize % scalar,
    }
}

/// The limit in Mandel's notation, with its error.
fn in_the_plane(problem: &Value, effort: Effort) -> twoscale::Result<(Tensor, f64)> {
    let medium = Document::read(&problem.to_string())?.resolve()?.medium;
    let estimate = limit::at_ratios(&medium.material, &[[0.0; 2]], &[medium.limit_ratio()], effort)?[0];
    Ok((estimate.matrix, estimate.error))
}

/// The same. There is only one effort.
fn in_space(problem: &Value) -> twoscale::Result<(Tensor, f64)> {
    let answer = attempt("limit", &problem.to_string(), twoscale::Options::default())?;
    let (voigt, weight) = (tensor(&answer["effective"]), |entry| if entry < 3 { 1.0 } else { 2_f64.sqrt() });
    Ok((Tensor::from_fn(voigt.size(), |i, j| weight(i) * weight(j) * voigt[(i, j)]), number(&answer["error"])))
}

/// `limit` is thorough. The size effect and a macro solve with many different periods are quick.
fn try_seed(seed: u64, effort: Effort) -> Outcome {
    let name = family_names()[family_of(seed)];
    let Case { problem, truth, doubt } = case(seed);
    let answer = if seed < FIRST_SPATIAL { in_the_plane(&problem, effort) } else { in_space(&problem) };
    let shown = String::from_iter(problem.to_string().chars().take(900));
    let (matrix, error) = answer.unwrap_or_else(|refusal| {
        println!("refused: {refusal}");
        (Tensor::default(), f64::NAN)
    });
    let outcome = Outcome { seed, off: matrix.error_against(truth), error, doubt };
    if !outcome.is_covered() {
        println!(
            "seed {seed}, {name}: {:.2e} off, error {error:.2e}\n  {shown}\n  {matrix:?}, not {truth:?}",
            outcome.off
        );
    }
    outcome
}

#[track_caller]
fn assert_all_covered(outcomes: &[Outcome]) {
    let short = Vec::from_iter(outcomes.iter().filter(|outcome| !outcome.is_covered()).map(|outcome| outcome.seed));
    assert!(short.is_empty(), "the error falls short for the seeds {short:?}");
}

fn median(values: impl Iterator<Item = f64>) -> f64 {
    let mut values = Vec::from_iter(values);
    values.sort_by(f64::total_cmp);
    values.get(values.len() / 2).copied().unwrap_or(f64::NAN)
}

#[check]
fn a_part_of_the_campaign_is_covered() {
    let rounds = if cfg!(target_arch = "wasm32") { 1 } else { 6 };
    let outcomes =
        Vec::from_iter((0..rounds * families::FAMILIES.len() as u64).map(|seed| try_seed(seed, Effort::Quick)));
    assert_all_covered(&outcomes);
    // An error that is always huge would cover everything too.
    assert!(median(outcomes.iter().map(|outcome| outcome.error)) < 0.02);
}

#[cfg(not(target_arch = "wasm32"))]
#[check]
fn a_part_of_the_campaign_of_solids_is_covered() {
    let seeds = FIRST_SOLID..FIRST_SOLID + 2 * solids::FAMILIES.len() as u64;
    let outcomes = Vec::from_iter(seeds.map(|seed| try_seed(seed, Effort::Quick)));
    assert_all_covered(&outcomes);
    assert!(median(outcomes.iter().map(|outcome| outcome.error)) < 0.02);
}

#[cfg(not(target_arch = "wasm32"))]
#[check]
fn a_part_of_the_campaign_without_a_period_is_covered() {
    let seeds = FIRST_APERIODIC..FIRST_APERIODIC + aperiodic::FAMILIES.len() as u64;
    let outcomes = Vec::from_iter(seeds.map(|seed| try_seed(seed, Effort::Quick)));
    assert_all_covered(&outcomes);
    assert!(median(outcomes.iter().map(|outcome| outcome.error)) < 0.1);
}

#[cfg(not(target_arch = "wasm32"))]
#[check]
fn a_part_of_the_campaign_in_space_is_covered() {
    let outcomes = Vec::from_iter((FIRST_SPATIAL..FIRST_SPATIAL + 4).map(|seed| try_seed(seed, Effort::Thorough)));
    assert_all_covered(&outcomes);
    assert!(outcomes.iter().filter(|outcome| outcome.error < 0.1).count() >= 3);
}

#[cfg(not(target_arch = "wasm32"))]
mod whole {
    use super::*;

    /// `TWOSCALE_SEEDS=FIRST..END` picks others.
    const SEEDS: [std::ops::Range<u64>; 4] = [
        0..1020,
        FIRST_SOLID..FIRST_SOLID + 270,
        FIRST_APERIODIC..FIRST_APERIODIC + 120,
        FIRST_SPATIAL..FIRST_SPATIAL + 60,
    ];

    #[check]
    #[ignore = "takes some minutes"]
    fn quick() {
        run_all(Effort::Quick);
    }

    #[check]
    #[ignore = "takes about twenty minutes"]
    fn thorough() {
        run_all(Effort::Thorough);
    }

    fn run_all(effort: Effort) {
        let seeds = std::env::var("TWOSCALE_SEEDS").map_or(SEEDS.to_vec(), |text| {
            let (first, end) = text.split_once("..").expect("FIRST..END");
            std::iter::once(first.parse().unwrap()..end.parse().unwrap()).collect()
        });
        let outcomes = Vec::from_iter(seeds.into_iter().flatten().map(|seed| try_seed(seed, effort)));
        let mut table =
            format!("\n{effort:?}\n| family | materials | short | median error | median overestimate | above 1% |\n");
        for (index, name) in family_names().into_iter().enumerate() {
            table += &row(name, Vec::from_iter(outcomes.iter().filter(|outcome| family_of(outcome.seed) == index)));
        }
        println!("{table}{}", row("all", Vec::from_iter(&outcomes)));
        assert_all_covered(&outcomes);
    }

    fn row(name: &str, outcomes: Vec<&Outcome>) -> String {
        let count = |holds: fn(&Outcome) -> bool| outcomes.iter().filter(|outcome| holds(outcome)).count();
        // The true error is known only where it is well above the truth's own.
        let measured = outcomes.iter().filter(|outcome| outcome.off > 10.0 * outcome.doubt);
        format!(
            "| {name} | {} | {} | {:.0e} | {:.1} | {} |\n",
            outcomes.len(),
            count(|outcome| !outcome.is_covered()),
            median(outcomes.iter().map(|outcome| outcome.error)),
            median(measured.map(|outcome| outcome.error / outcome.off)),
            count(|outcome| outcome.error > 0.01),
        )
    }
}
