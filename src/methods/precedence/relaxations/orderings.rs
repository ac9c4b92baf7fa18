//! The ordering LPs of many pieces, handed out one at a time but solved in parallel.
//!
//! Results are kept where all clones share them. They depend on nothing but the piece, so neither
//! the number of threads nor a cancelled step shows in what a method does.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use super::ordering::Ordering;
use crate::methods::precedence::large::base_bytes;
use crate::methods::precedence::order::{Pairs, Part};
use crate::methods::words;
use crate::model::Instance;
use crate::numeric::{Cancel, Cancelled};

/// The LP, or the bytes that it would have needed.
pub type Attempt = Result<Arc<Ordering>, u64>;

#[derive(Clone, Default)]
pub struct Orderings {
    tasks: Arc<Vec<(Arc<Part>, OnceLock<Attempt>)>>,
    memory_limit: u64,
    /// What is in use without any LP.
    base_bytes: u64,
}

impl Orderings {
    pub fn new(
        parts: impl Iterator<Item = Arc<Part>>,
        instance: &Instance,
        memory_limit: u64,
    ) -> Orderings {
        Orderings {
            tasks: Arc::new(parts.map(|part| (part, OnceLock::new())).collect()),
            memory_limit,
            base_bytes: base_bytes(instance),
        }
    }

    /// The LP of the part at `index`, if it has been asked for.
    pub fn solved(&self, index: usize) -> Option<&Arc<Ordering>> {
        self.tasks[index].1.get()?.as_ref().ok()
    }

    /// The LP of the part at `index`. While it is solved, idle threads go on with later ones.
    pub fn get(&self, index: usize, cancel: Cancel) -> Result<Attempt, Cancelled> {
        if self.tasks[index].1.get().is_none() {
            let next = AtomicUsize::new(index);
            let large = Mutex::new(());
            let work = || {
                while let Some((part, slot)) = self.tasks.get(next.fetch_add(1, Relaxed)) {
                    if slot.get().is_none() {
                        let Ok(attempt) = self.attempt(part, &large, cancel) else { return };
                        slot.get_or_init(|| attempt);
                    }
                }
            };
            rayon::broadcast(|_| work());
        }
        self.tasks[index].1.get().cloned().ok_or(Cancelled)
    }

    fn attempt(
        &self,
        part: &Arc<Part>,
        large: &Mutex<()>,
        cancel: Cancel,
    ) -> Result<Attempt, Cancelled> {
        // Small parts share a quarter of the memory; large ones take turns with the rest.
        let room = self.memory_limit.saturating_sub(self.base_bytes);
        let small = room / 4 / rayon::current_num_threads() as u64;
        let turn = |bytes: u64| {
            (bytes > small).then(|| large.lock().unwrap_or_else(PoisonError::into_inner))
        };
        let too_much = |bytes: u64| bytes > room / 4 * 3;
        cancel.check()?;
        let index = Pairs::index_bytes(part.len());
        if too_much(index) {
            return Ok(Err(index));
        }
        let guard = turn(index);
        let pairs = Pairs::new(&part.dag, cancel)?;
        let bytes = pairs.network_bytes().map_or(u64::MAX, |network| index + network);
        if too_much(bytes) {
            return Ok(Err(bytes));
        }
        let _guard = guard.or_else(|| turn(bytes));
        Ordering::solve(part.clone(), pairs, cancel).map(|ordering| Ok(Arc::new(ordering)))
    }

    /// Why a part has no LP, as a sentence.
    pub fn excuse(&self, bytes: u64, fallback: &str) -> String {
        let needed = if bytes == u64::MAX {
            "more than can be numbered".into()
        } else {
            format!("about {}", words::bytes(self.base_bytes + bytes / 3 * 4))
        };
        format!(
            "Its pairs would need {needed}, and --memory-limit is {}, so it keeps the bound of {fallback}.",
            words::bytes(self.memory_limit)
        )
    }
}
