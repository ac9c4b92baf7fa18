//! The threads of a triage. Each takes the next task and has cores of its own for it, so that an
//! instance's second is not spent on its neighbour's work.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::mpsc::{Receiver, channel};

use super::examine::{Terms, examine};
use super::line::Line;
use super::plan::Task;
use crate::model::printable;

/// Dropping it stops the threads, without waiting for them.
pub struct Pool {
    /// Each line with the place of its task, as they are found. It ends after the last.
    pub lines: Receiver<(usize, Line)>,
    /// Once this is set, instances that are under way are given up and have no line.
    pub stop: Arc<AtomicBool>,
}

impl Pool {
    /// `wake` is called after each line.
    pub fn start(
        tasks: Vec<Task>,
        terms: &Terms,
        wake: impl Fn() + Clone + Send + 'static,
    ) -> Result<Pool, String> {
        let (sender, lines) = channel();
        let pool = Pool { lines, stop: Arc::default() };
        let threads = rayon::current_num_threads();
        let workers = threads.min(tasks.len());
        let shared = Arc::new((tasks, AtomicUsize::new(0), terms.clone()));
        for _ in 0..workers {
            let cores = rayon::ThreadPoolBuilder::new().num_threads(threads / workers);
            let cores = cores.build().map_err(|error| format!("cannot start a thread: {error}"))?;
            let (shared, stop) = (shared.clone(), pool.stop.clone());
            let (sender, wake) = (sender.clone(), wake.clone());
            // The threads outlive their pool's handle for as long as they have work.
            cores.spawn(move || {
                let (tasks, next, terms) = &*shared;
                loop {
                    let place = next.fetch_add(1, Ordering::Relaxed);
                    let Some(task) = tasks.get(place) else { return };
                    let line = line(task, terms, &stop);
                    if stop.load(Ordering::Relaxed) || sender.send((place, line)).is_err() {
                        return;
                    }
                    wake();
                }
            });
        }
        Ok(pool)
    }
}

fn line(task: &Task, terms: &Terms, stop: &Arc<AtomicBool>) -> Line {
    let outcome = catch_unwind(AssertUnwindSafe(|| examine(task, terms, stop)));
    let crashed =
        |_| Err(format!("{}: an internal error; please report it", printable(&task.file)));
    Line { file: task.file.clone(), pick: task.pick, outcome: outcome.unwrap_or_else(crashed) }
}

impl Drop for Pool {
    fn drop(&mut self) {
        self.stop.store(true, Ordering::Relaxed);
    }
}
