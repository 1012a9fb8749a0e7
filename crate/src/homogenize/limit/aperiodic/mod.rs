//! Formulas that have no period: the limit of ever larger cells, by multilevel Monte Carlo.
//!
//! The matrix is the mean over many large windows on a coarse mesh. To that is added what each halving of the mesh
//! changes, which small windows show. Each round takes more windows, larger ones or a finer mesh, for whichever part
//! of the error is largest.

mod grain;
mod statistics;
mod windows;

pub use windows::{Finding, Specimen, Windows};

use super::estimate::{Effort, Estimate, UNKNOWN};
use crate::error::Result;
use crate::sorting::Sorting;
use crate::tensor::Tensor;
use serde::{Deserialize, Serialize};
use statistics::Mean;
use windows::Trial;

/// An error that is worth no more work, and one that is worth only a little.
const TINY: f64 = 1e-6;
const SMALL: f64 = 0.008;
/// Above this error, the means of the coefficient may bound the matrix more closely.
const HUGE: f64 = 0.3;
/// With fewer windows, their variance is hardly known: of the largest, and of those that show a mesh's error.
const FEWEST: usize = 8;
const FEWEST_REFINED: usize = 4;
const MOST: usize = 1 << 15;
/// In grains, the side of the windows that show a mesh's error, and how much of what they show may be their own.
/// That is the effect of their boundary, which falls like the square of the side.
const REFINED_SIDE: usize = 8;
const REFINED_DOUBT: f64 = 0.1;
/// Windows travel in batches of about this long.
const BATCH_SECONDS: f64 = 0.2;

/// How a limit without a period was found, and the parts of its relative error.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
#[cfg_attr(feature = "cli", derive(schemars::JsonSchema))]
pub struct Ensemble {
    /// How many of the largest cells were averaged.
    pub cells: usize,
    /// Their side, in units of ε.
    pub side: f64,
    /// Three standard errors of the mean.
    pub scatter: f64,
    /// What still larger cells may change.
    pub size: f64,
    /// What finer meshes may change.
    pub mesh: f64,
}

/// By the model of costs, on one core: the work that is always done, and the most that is.
#[derive(Clone, Copy)]
pub(crate) struct Seconds {
    pub least: f64,
    pub most: f64,
}

impl Seconds {
    pub fn of(effort: Effort) -> Self {
        effort.pick(Self { least: 2.0, most: 24.0 }, Self { least: 0.1, most: 0.5 })
    }
}

/// How many windows each trial has.
#[derive(Clone, PartialEq)]
struct Plan {
    /// Of the largest windows. Twice as many of half that side show what the size does.
    side: usize,
    count: usize,
    /// Those whose level alone is found.
    levels: usize,
    /// For each halving of the mesh, those that are solved before and after it.
    refined: Vec<usize>,
}

impl Plan {
    fn trials(&self) -> Vec<(Trial, usize)> {
        let halved = |(halvings, &count): (u32, &usize)| {
            [halvings, halvings + 1].map(|halvings| (Trial::Solve { side: REFINED_SIDE, halvings }, count))
        };
        let mut trials = Vec::from_iter((0..).zip(&self.refined).flat_map(halved));
        trials.extend([(coarse(self.side), self.count), (coarse(self.side / 2), 2 * self.count)]);
        trials.push((LEVELS, self.levels));
        trials
    }

    fn with(&self, change: impl FnOnce(&mut Self)) -> Self {
        let mut plan = self.clone();
        change(&mut plan);
        plan
    }
}

fn coarse(side: usize) -> Trial {
    Trial::Solve { side, halvings: 0 }
}

const LEVELS: Trial = Trial::Level { side: 2 * REFINED_SIDE };

/// What the windows of a plan show.
struct Assessment {
    estimate: Estimate,
    ensemble: Ensemble,
    /// Each variance, with the plan that would halve it.
    variances: Vec<(f64, Plan)>,
}

/// The search for one matrix. It asks for windows round by round, and so does not mind who solves them.
pub struct Growth {
    specimen: Specimen,
    ratio: f64,
    seconds: Seconds,
    spent: f64,
    plan: Plan,
    found: Vec<(Trial, Vec<Finding>)>,
}

impl Growth {
    /// At ι/ε = `ratio`. An infinite one gives the mean of the coefficient.
    pub(crate) fn new(specimen: Specimen, ratio: f64, seconds: Seconds) -> Self {
        let levels = if specimen.has_levels(ratio) { 64 * FEWEST } else { 0 };
        let refined = vec![FEWEST_REFINED; if specimen.has_mesh(ratio) { 2 } else { 0 }];
        let plan = Plan { side: 4 * REFINED_SIDE, count: FEWEST, levels, refined };
        let mut growth = Self { specimen, ratio, seconds, spent: 0.0, plan, found: Vec::new() };
        if growth.price(&growth.plan) > seconds.most / 4.0 {
            growth.plan.side /= 2;
        }
        growth
    }

    /// The next round. There is none when the search is over.
    pub fn next_round(&mut self) -> Option<Vec<Windows>> {
        if !self.found.is_empty() {
            self.plan = self.better_plan()?;
        }
        self.spent += self.price(&self.plan);
        Some(self.missing(&self.plan))
    }

    /// Takes the findings of each of a round's batches, in their order.
    pub fn take(&mut self, windows: &Windows, findings: Vec<Finding>) {
        match self.found.iter_mut().find(|(trial, _)| *trial == windows.trial) {
            Some((_, earlier)) => earlier.extend(findings),
            None => self.found.push((windows.trial, findings)),
        }
    }

    /// The share of the most work that has been asked for.
    pub fn progress(&self) -> f64 {
        (self.spent / self.seconds.most).min(1.0)
    }

    /// Does every round on this thread.
    pub(crate) fn finish(mut self) -> Result<(Estimate, Ensemble)> {
        while let Some(round) = self.next_round() {
            for windows in round {
                self.take(&windows, windows.findings()?);
            }
        }
        self.result()
    }

    pub fn result(&self) -> Result<(Estimate, Ensemble)> {
        let Assessment { mut estimate, ensemble, .. } = self.assess();
        if estimate.error > HUGE {
            estimate = grain::survey(&self.specimen.material, self.specimen.grain)?.check(estimate);
        }
        Ok((estimate.doubted(self.specimen.hidden).checked()?, ensemble))
    }

    fn findings(&self, trial: Trial) -> &[Finding] {
        self.found.iter().find(|own| own.0 == trial).map_or(&[], |own| &own.1)
    }

    /// The windows of a plan that are not yet solved, in batches.
    fn missing(&self, plan: &Plan) -> Vec<Windows> {
        let mut batches: Vec<Windows> = Vec::new();
        for (trial, count) in plan.trials() {
            let asked = batches.iter().rfind(|batch| batch.trial == trial);
            let first = asked.map_or(self.findings(trial).len(), |batch| batch.numbers.end);
            let size = ((BATCH_SECONDS / self.specimen.cost(self.ratio, trial).seconds) as usize).max(1);
            batches.extend((first..count).step_by(size).map(|start| Windows {
                specimen: self.specimen.clone(),
                ratio: self.ratio,
                trial,
                numbers: start..count.min(start.saturating_add(size)),
            }));
        }
        batches
    }

    fn price(&self, plan: &Plan) -> f64 {
        self.missing(plan).iter().map(|batch| batch.cost().seconds).sum()
    }

    /// Lessens the largest part of the error that can be afforded, if that is a good part of the whole.
    fn better_plan(&self) -> Option<Plan> {
        let Assessment { estimate, ensemble, mut variances } = self.assess();
        let allowed = if estimate.error <= SMALL { self.seconds.least } else { self.seconds.most };
        let is_affordable =
            |plan: &Plan| plan.count.max(plan.levels) <= MOST && self.spent + self.price(plan) <= allowed;
        let whole: f64 = variances.iter().map(|own| own.0).sum();
        variances.retain(|(variance, plan)| *variance > whole / 30.0 && is_affordable(plan));
        variances.sort_by_number(|(variance, plan)| -variance / self.price(plan));

        let larger = self.plan.with(|plan| (plan.side, plan.count) = (2 * plan.side, (plan.count / 4).max(FEWEST)));
        let finer = self.plan.with(|plan| plan.refined.push(FEWEST_REFINED));
        let mut ways = vec![(ensemble.size, larger), (ensemble.mesh, finer)];
        ways.extend(variances.into_iter().next().map(|(_, plan)| (ensemble.scatter, plan)));
        ways.retain(|(part, plan)| *part > TINY.max(estimate.error.min(HUGE) / 5.0) && is_affordable(plan));
        ways.into_iter().max_by(|first, second| first.0.total_cmp(&second.0)).map(|(_, plan)| plan)
    }

    fn assess(&self) -> Assessment {
        let plan = &self.plan;
        let at = |side: usize| Mean::controlled(self.findings(coarse(side)), self.findings(LEVELS));
        let largest = at(plan.side);
        let mut variances = vec![
            (largest.variance, plan.with(|plan| plan.count *= 2)),
            (largest.variance_of_level, plan.with(|plan| plan.levels *= 2)),
        ];
        let mut correction = Tensor::default();
        for (halving, &count) in plan.refined.iter().enumerate() {
            let [before, after] = [halving, halving + 1].map(|halvings| self.refined(halvings, count));
            let change = Mean::of(&Vec::from_iter(before.into_iter().zip(after).map(|(before, after)| after - before)));
            correction = correction + change.matrix;
            variances.push((change.variance, plan.with(|plan| plan.refined[halving] *= 2)));
        }
        let (beyond, doubt_beyond) = self.beyond_the_finest_mesh();
        let matrix = largest.matrix + correction + beyond;
        let norm = matrix.norm();

        // The boundary's effect falls like the square of the side, and the change from half the side is three times it.
        let of_boundary = (largest.matrix - at(plan.side / 2).matrix).norm() / 2.0;
        // Side by side, the windows would make a matrix between their harmonic and their arithmetic mean.
        let findings = self.findings(coarse(plan.side));
        let departures = findings.iter().map(|own| own.matrix.error_against(largest.matrix).powi(2));
        let of_arrangement = departures.sum::<f64>() / findings.len() as f64;
        let refined_doubt = REFINED_DOUBT / self.specimen.coarseness.powi(2);
        let ensemble = Ensemble {
            cells: findings.len(),
            side: self.specimen.extent(plan.side),
            scatter: 3.0 * variances.iter().map(|own| own.0).sum::<f64>().sqrt() / norm,
            size: (of_boundary / norm).max(of_arrangement),
            mesh: (doubt_beyond + refined_doubt * (correction + beyond).norm() / norm).min(UNKNOWN),
        };
        let estimate = match matrix.least_eigenvalue() > 0.0 {
            true => Estimate::give_or_take(matrix, ensemble.scatter + ensemble.size + ensemble.mesh),
            false => Estimate::new(largest.matrix, f64::INFINITY),
        };
        Assessment { estimate, ensemble, variances }
    }

    /// The first `count` small windows' matrices, after so many halvings of the mesh.
    fn refined(&self, halvings: usize, count: usize) -> Vec<Tensor> {
        let findings = self.findings(Trial::Solve { side: REFINED_SIDE, halvings: halvings as u32 });
        findings.iter().take(count).map(|own| own.matrix).collect()
    }

    /// What all further halvings would change, and the relative error of that.
    fn beyond_the_finest_mesh(&self) -> (Tensor, f64) {
        let [.., before, last] = self.plan.refined[..] else { return (Tensor::default(), 0.0) };
        let finest = self.plan.refined.len();
        let means = [2, 1, 0].map(|back| Mean::of(&self.refined(finest - back, before.min(last))).matrix);
        let estimate = Estimate::extrapolated(&means);
        (estimate.matrix - means[2], estimate.error)
    }
}
