//! The threads of a triage. Each takes the next run and has cores of its own for it, so that an
//! instance's second is not spent on its neighbour's work.
//!
//! A thread cannot be ended from outside. One whose method ignores the time limit is given up: its
//! run gets a row that says so, and a new thread takes its place.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use super::examine::examine;
use super::plan::Task;
use super::terms::{Run, Terms};
use crate::experiment::rows::{Key, Row};
use crate::model::printable;

/// The least time past its limit after which a run is given up.
const GRACE: Duration = Duration::from_secs(10);

/// Does the run at a place. It calls its last argument with the row so far when the clock starts.
type Work = dyn Fn(usize, &Arc<AtomicBool>, &dyn Fn(&Row)) -> Row + Send + Sync;

/// Dropping it stops the threads, without waiting for them.
pub struct Pool {
    shared: Arc<Shared>,
    /// What each thread is doing.
    watches: Vec<Arc<Mutex<Watch>>>,
    cores_each: usize,
    patience: Duration,
}

struct Shared {
    work: Box<Work>,
    /// The row of a run that has crashed before its clock started.
    blank: Box<dyn Fn(usize) -> Row + Send + Sync>,
    runs: usize,
    next: AtomicUsize,
    finished: Mutex<Vec<(usize, Row)>>,
    stop: Arc<AtomicBool>,
    /// Is called after the last run.
    wake: Box<dyn Fn() + Send + Sync>,
    done: AtomicUsize,
}

#[derive(Default)]
struct Watch {
    /// The run's place, when its clock started, and its row so far.
    solving: Option<(usize, Instant, Row)>,
    is_given_up: bool,
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Pool {
    /// Once `stop` is set, runs that are under way end and have no row. `wake` is called after the last run.
    pub fn start(
        tasks: Vec<Task>,
        runs: Vec<Run>,
        terms: &Terms,
        stop: Arc<AtomicBool>,
        wake: impl Fn() + Send + Sync + 'static,
    ) -> Result<Pool, String> {
        let count = runs.len();
        let patience = terms.time_limit.saturating_add(terms.time_limit.max(GRACE));
        let for_work = Arc::new((tasks, runs, terms.clone()));
        let for_blank = for_work.clone();
        let work: Box<Work> = Box::new(move |place, stop, starting| {
            let (tasks, runs, terms) = &*for_work;
            examine(&tasks[runs[place].task], terms, runs[place], stop, starting)
        });
        let blank = Box::new(move |place: usize| {
            let (tasks, runs, terms) = &*for_blank;
            terms.blank_row(&tasks[runs[place].task], runs[place])
        });
        Pool::of(
            Shared::new(work, blank, count, stop, Box::new(wake)),
            rayon::current_num_threads(),
            patience,
        )
    }

    fn of(shared: Shared, threads: usize, patience: Duration) -> Result<Pool, String> {
        let workers = threads.min(shared.runs);
        let cores_each = threads / workers.max(1);
        let mut pool = Pool { shared: Arc::new(shared), watches: Vec::new(), cores_each, patience };
        for _ in 0..workers {
            pool.add_thread()?;
        }
        Ok(pool)
    }

    fn add_thread(&mut self) -> Result<(), String> {
        let cores = rayon::ThreadPoolBuilder::new().num_threads(self.cores_each).build();
        let cores = cores.map_err(|error| format!("cannot start a thread: {error}"))?;
        let watch = Arc::<Mutex<Watch>>::default();
        self.watches.push(watch.clone());
        let shared = self.shared.clone();
        // The threads outlive their pool's handle for as long as they have work.
        cores.spawn(move || while shared.take_run(&watch) {});
        Ok(())
    }

    /// The rows that have come since the last call, each with the place of its run. It must be
    /// called every so often, as it also looks for runs that hang.
    pub fn take_rows(&mut self) -> Result<Vec<(usize, Row)>, String> {
        let before = self.watches.len();
        self.watches.retain(|watch| {
            let mut watch = lock(watch);
            let hung = watch.solving.take_if(|solving| solving.1.elapsed() > self.patience);
            let Some((place, started, row)) = hung else { return true };
            watch.is_given_up = true;
            let seconds = started.elapsed().as_secs();
            let why =
                format!("the method ignores the time limit, and was given up after {seconds} s");
            self.shared.finish(place, failed(row, &why));
            false
        });
        for _ in self.watches.len()..before {
            self.add_thread()?;
        }
        Ok(std::mem::take(&mut lock(&self.shared.finished)))
    }

    pub fn stop(&self) {
        self.shared.stop.store(true, Ordering::Relaxed);
    }

    /// Stops the threads, and gives them a moment to end the programs that they have started.
    pub fn finish(self) {
        self.stop();
        let started = Instant::now();
        // A thread holds its watch for as long as it works.
        let is_at_work = |watch: &Arc<Mutex<Watch>>| {
            Arc::strong_count(watch) > 1 && lock(watch).solving.is_none()
        };
        while self.watches.iter().any(is_at_work) && started.elapsed() < Duration::from_secs(1) {
            std::thread::sleep(Duration::from_micros(200));
        }
    }

    pub fn is_stopped(&self) -> bool {
        self.shared.stop.load(Ordering::Relaxed)
    }
}

impl Shared {
    fn new(
        work: Box<Work>,
        blank: Box<dyn Fn(usize) -> Row + Send + Sync>,
        runs: usize,
        stop: Arc<AtomicBool>,
        wake: Box<dyn Fn() + Send + Sync>,
    ) -> Shared {
        Shared {
            work,
            blank,
            runs,
            next: 0.into(),
            finished: Mutex::default(),
            stop,
            wake,
            done: 0.into(),
        }
    }

    /// Does the next run, and says whether this thread is to go on.
    fn take_run(&self, watch: &Mutex<Watch>) -> bool {
        let place = self.next.fetch_add(1, Ordering::Relaxed);
        if place >= self.runs || self.stop.load(Ordering::Relaxed) {
            return false;
        }
        let starting = |row: &Row| lock(watch).solving = Some((place, Instant::now(), row.clone()));
        let outcome = catch_unwind(AssertUnwindSafe(|| (self.work)(place, &self.stop, &starting)));
        let mut watch = lock(watch);
        if watch.is_given_up || self.stop.load(Ordering::Relaxed) {
            return false;
        }
        let so_far = watch.solving.take();
        let crashed = |_| {
            let row = so_far.map_or_else(|| (self.blank)(place), |solving| solving.2);
            failed(row, "an internal error; please report it")
        };
        self.finish(place, outcome.unwrap_or_else(crashed));
        true
    }

    fn finish(&self, place: usize, row: Row) {
        lock(&self.finished).push((place, row));
        if self.done.fetch_add(1, Ordering::Relaxed) + 1 == self.runs {
            (self.wake)();
        }
    }
}

fn failed(mut row: Row, why: &str) -> Row {
    row.set(Key::Error, format!("{}: {why}", printable(row.get(Key::File))));
    row
}

impl Drop for Pool {
    fn drop(&mut self) {
        self.stop();
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_crash_and_a_hang_are_rows_and_the_rest_go_on() {
        let work: Box<Work> = Box::new(|place, stop, starting| {
            match place {
                0 => panic!("on purpose"),
                1 => starting(&Row::default()),
                _ => return Row::default(),
            }
            while !stop.load(Ordering::Relaxed) {
                std::thread::sleep(Duration::from_millis(5));
            }
            Row::default()
        });
        let shared =
            Shared::new(work, Box::new(|_| Row::default()), 3, Arc::default(), Box::new(|| ()));
        let mut pool = Pool::of(shared, 1, Duration::from_millis(20)).unwrap();
        let mut rows = Vec::new();
        while rows.len() < 3 {
            rows.extend(pool.take_rows().unwrap());
            std::thread::sleep(Duration::from_millis(5));
        }
        let errors: Vec<_> = rows.iter().map(|(_, row)| row.get(Key::Error)).collect();
        assert!(
            errors[0].contains("internal error") && errors[1].contains("given up"),
            "{errors:?}"
        );
        assert_eq!((rows[2].0, errors[2]), (2, ""));
    }
}
