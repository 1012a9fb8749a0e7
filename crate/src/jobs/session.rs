//! A running command, as a state machine: jobs come out, outcomes go in.

use super::context::{Context, Queue, Request};
use super::job::{Job, Outcome};
use crate::error::{Error, Result};
use crate::homogenize::cost::machine_bytes;
use futures::channel::oneshot::Sender;
use futures::executor::LocalPool;
use futures::task::LocalSpawnExt;
use rustc_hash::FxHashMap;
use std::cell::Cell;
use std::rc::Rc;

pub struct Ticket {
    pub id: u32,
    pub job: Job,
    /// A rough cost, so that a carrier knows whether to wait for a cancelled job.
    pub seconds: f64,
}

/// A command that has started. `finish` or `finish_on_threads` runs it to its end.
pub struct Session<T> {
    pool: LocalPool,
    queue: Rc<Queue>,
    /// Where each job's outcome goes, and the memory that it may be using.
    running: FxHashMap<u32, (Sender<Result<Outcome>>, f64)>,
    issued: u32,
    result: Rc<Cell<Option<Result<T>>>>,
    #[cfg(feature = "threads")]
    pub(super) workers: usize,
}

impl<T: 'static> Session<T> {
    #[doc(hidden)]
    pub fn new<F: Future<Output = Result<T>> + 'static>(workers: usize, command: impl FnOnce(Context) -> F) -> Self {
        let (mut pool, queue, result) = (LocalPool::new(), Rc::new(Queue::default()), Rc::new(Cell::new(None)));
        let workers = workers.max(1);
        let (future, slot) = (command(Context { queue: queue.clone(), workers, share: 1.0 }), result.clone());
        pool.spawner().spawn_local(async move { slot.set(Some(future.await)) }).expect("the pool is alive");
        pool.run_until_stalled();
        Self {
            pool,
            queue,
            running: FxHashMap::default(),
            issued: 0,
            result,
            #[cfg(feature = "threads")]
            workers,
        }
    }

    /// The next job that may start. Large ones wait until others have ended, so that together they fit in memory.
    #[doc(hidden)]
    pub fn next_job(&mut self) -> Option<Ticket> {
        let mut requests = self.queue.requests.borrow_mut();
        requests.retain(|request| !request.reply.is_canceled());
        let in_use: f64 = self.running.values().map(|(_, bytes)| bytes).sum();
        if !self.running.is_empty() && in_use + requests.front()?.cost.bytes > machine_bytes() {
            return None;
        }
        let Request { job, cost, reply } = requests.pop_front()?;
        self.issued += 1;
        self.running.insert(self.issued, (reply, cost.bytes));
        Some(Ticket { id: self.issued, job, seconds: cost.seconds })
    }

    #[doc(hidden)]
    pub fn deliver(&mut self, id: u32, outcome: Result<Outcome>) {
        if let Some((reply, _)) = self.running.remove(&id) {
            // The command may have stopped waiting, because another job failed.
            reply.send(outcome).ok();
            self.pool.run_until_stalled();
        }
    }

    /// The share of the work that is done, from 0 to 1.
    pub fn fraction(&self) -> f64 {
        self.queue.done.get().min(1.0)
    }

    #[doc(hidden)]
    pub fn take_result(&mut self) -> Option<Result<T>> {
        self.result.take()
    }

    /// Runs every job on the calling thread.
    pub fn finish(mut self) -> Result<T> {
        loop {
            if let Some(result) = self.take_result() {
                return result;
            }
            let ticket = self.next_job().ok_or_else(|| Error::Failed("the command waits for no job".into()))?;
            self.deliver(ticket.id, ticket.job.run());
        }
    }
}
