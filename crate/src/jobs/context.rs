//! What a command sees of its session.

use super::job::{Job, Outcome, Task};
use super::known_cells::{ByCenter, KnownCells};
use crate::error::{Error, Result};
use crate::homogenize::cost::Cost;
use crate::homogenize::setting;
use futures::channel::oneshot;
use futures::{StreamExt, TryStreamExt, stream};
use std::cell::{Cell, RefCell};
use std::collections::VecDeque;
use std::rc::Rc;

pub(super) struct Request {
    pub job: Job,
    pub cost: Cost,
    pub reply: oneshot::Sender<Result<Outcome>>,
}

#[derive(Default)]
pub(super) struct Queue {
    pub requests: RefCell<VecDeque<Request>>,
    /// The shares of the jobs that have ended.
    pub done: Cell<f64>,
    pub cells: KnownCells,
}

#[derive(Clone)]
pub struct Context {
    pub(super) queue: Rc<Queue>,
    pub(super) workers: usize,
    /// How much of the whole command's progress this context stands for.
    pub(super) share: f64,
}

impl Context {
    /// May decide how work is split, but never a result.
    pub fn workers(&self) -> usize {
        self.workers
    }

    /// A context for this `fraction` of the work.
    pub fn part(&self, fraction: f64) -> Self {
        Self { share: self.share * fraction, ..self.clone() }
    }

    /// Counts this `fraction` of its share as done, for work whose length was not known when it began.
    pub(crate) fn count(&self, fraction: f64) {
        self.queue.done.set(self.queue.done.get() + fraction * self.share);
    }

    /// Those that this session has solved in the same way, and that differ from `cell` only in their centres.
    pub(crate) fn known_cells(&self, cell: &setting::Cell, iterates: bool) -> ByCenter {
        self.queue.cells.like(cell, iterates)
    }

    /// Runs one job, which counts for this context's whole share.
    pub async fn run<T: Task>(&self, task: T, cost: Cost) -> Result<T::Output> {
        let (reply, outcome) = oneshot::channel();
        self.queue.requests.borrow_mut().push_back(Request { job: task.into(), cost, reply });
        let outcome = outcome.await;
        self.queue.done.set(self.queue.done.get() + self.share);
        let lost = || Error::Failed("a job's outcome was lost".into());
        T::output(outcome.map_err(|_| lost())??).ok_or_else(lost)
    }

    /// Does `work` for each item in an equal part of this context, enough at a time to keep the workers busy.
    pub async fn each<I, O, F: Future<Output = Result<O>>>(
        &self,
        items: impl IntoIterator<Item = I, IntoIter: ExactSizeIterator>,
        work: impl Fn(Self, I) -> F,
    ) -> Result<Vec<O>> {
        let items = items.into_iter();
        let part = self.part(1.0 / items.len() as f64);
        // In order, so that of several faults it is always the first that is reported.
        stream::iter(items).map(|item| work(part.clone(), item)).buffered(2 * self.workers + 1).try_collect().await
    }
}
