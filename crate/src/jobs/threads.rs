//! Carries a session's jobs to threads.

use super::Session;
use crate::error::{Error, Result};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Arc, mpsc};
use std::time::Duration;

/// The longest wait between two reports, short enough that a stop seems to come at once.
const REPORT_INTERVAL: Duration = Duration::from_millis(50);

impl<T: 'static> Session<T> {
    /// Runs the jobs on as many threads as the options have workers. Calls `report` with the fraction done, as they go.
    pub fn finish_on_threads(self, mut report: impl FnMut(f64)) -> Result<T> {
        self.try_finish_on_threads(|fraction| {
            report(fraction);
            Ok(())
        })
    }

    /// The same, but an error of `report` stops it at once. Jobs that have begun still run to their ends.
    pub fn try_finish_on_threads<E: From<Error>>(
        mut self,
        mut report: impl FnMut(f64) -> std::result::Result<(), E>,
    ) -> std::result::Result<T, E> {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(self.workers).build();
        let pool = pool.map_err(|error| Error::Failed(format!("no thread could be started: {error}")))?;
        let (sender, outcomes) = mpsc::channel();
        let sender = Arc::new(sender);
        loop {
            if let Some(result) = self.take_result() {
                return Ok(result?);
            }
            while let Some(ticket) = self.next_job() {
                let sender = Arc::downgrade(&sender);
                pool.spawn_fifo(move || {
                    // After a failure or a stop, nobody waits for the other jobs.
                    if sender.strong_count() == 0 {
                        return;
                    }
                    let outcome = catch_unwind(AssertUnwindSafe(|| ticket.job.run()));
                    let outcome = outcome.unwrap_or_else(|_| Err(Error::Failed("a job met an internal error".into())));
                    if let Some(sender) = sender.upgrade() {
                        sender.send((ticket.id, outcome)).ok();
                    }
                });
            }
            if let Ok((id, outcome)) = outcomes.recv_timeout(REPORT_INTERVAL) {
                self.deliver(id, outcome);
            }
            report(self.fraction())?;
        }
    }
}
