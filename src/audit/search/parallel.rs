//! Running numbered tasks side by side, to find the first that has a result.

use std::sync::atomic::{AtomicUsize, Ordering};

use crate::numeric::{Cancel, Cancelled};

/// Tasks begin in order, and those after one with a result are cancelled. The threads are not
/// rayon's, as they wait for other programs and rayon's would steal that wait into a method.
pub fn first_result<T: Send>(
    count: usize,
    cancel: Cancel,
    task: impl Fn(usize, Cancel) -> Result<Option<T>, Cancelled> + Sync,
) -> Result<Option<(usize, T)>, Cancelled> {
    let (next, end) = (AtomicUsize::new(0), AtomicUsize::new(count));
    let work = || loop {
        let number = next.fetch_add(1, Ordering::Relaxed);
        let is_needless = || number >= end.load(Ordering::Relaxed) || cancel.check().is_err();
        if is_needless() {
            return None;
        }
        if let Some(result) = task(number, Cancel::new(&is_needless)).ok()? {
            end.fetch_min(number, Ordering::Relaxed);
            return Some((number, result));
        }
    };
    let first = std::thread::scope(|scope| {
        // A thread that cannot be started leaves its tasks to the others.
        let spawn = |_| std::thread::Builder::new().spawn_scoped(scope, work).ok();
        let others = Vec::from_iter((1..rayon::current_num_threads().min(count)).filter_map(spawn));
        let own = work();
        let joined = others
            .into_iter()
            .map(|other| other.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)));
        joined.chain([own]).flatten().min_by_key(|found| found.0)
    });
    cancel.check().map(|()| first)
}
