//! Carries a session's jobs to threads.

use super::Session;
use crate::error::{Error, Result};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::mpsc;

impl<T: 'static> Session<T> {
    /// Runs the jobs on as many threads as the options have workers. Calls `report` with the fraction done, after each job.
    pub fn finish_on_threads(mut self, mut report: impl FnMut(f64)) -> Result<T> {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(self.workers).build();
        let pool = pool.map_err(|error| Error::Failed(format!("no thread could be started: {error}")))?;
        let (sender, outcomes) = mpsc::channel();
        loop {
            if let Some(result) = self.take_result() {
                return result;
            }
            while let Some(ticket) = self.next_job() {
                let sender = sender.clone();
                pool.spawn_fifo(move || {
                    let outcome = catch_unwind(AssertUnwindSafe(|| ticket.job.run()));
                    let outcome = outcome.unwrap_or_else(|_| Err(Error::Failed("a job met an internal error".into())));
                    // After a failure, nobody waits for the other jobs.
                    sender.send((ticket.id, outcome)).ok();
                });
            }
            let (id, outcome) = outcomes.recv().expect("a sender is held here");
            self.deliver(id, outcome);
            report(self.fraction());
        }
    }
}
