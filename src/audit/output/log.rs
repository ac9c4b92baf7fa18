//! What a solver prints besides its steps, of which only the end is kept.

use crate::model::printable;

/// How many bytes of the log of one step are kept.
const KEPT: usize = 16 << 10;

#[derive(Clone, Default)]
pub struct Log {
    bytes: Vec<u8>,
    dropped: usize,
}

impl Log {
    pub fn add(&mut self, bytes: &[u8]) {
        self.bytes.extend_from_slice(bytes);
        if self.bytes.len() > 4 * KEPT {
            self.trim();
        }
    }

    fn trim(&mut self) {
        let excess = self.bytes.len().saturating_sub(KEPT);
        self.bytes.drain(..excess);
        self.dropped += excess;
    }

    /// Empties it, and returns lines that are safe to print and cannot be taken for steps.
    pub fn take(&mut self) -> Vec<String> {
        if self.bytes.is_empty() {
            return Vec::new();
        }
        self.trim();
        let Log { bytes, dropped } = std::mem::take(self);
        let text = String::from_utf8_lossy(&bytes);
        let line = |line: &str| {
            // A progress bar writes over itself.
            let line = line.rsplit('\r').find(|part| !part.is_empty()).unwrap_or_default();
            let line = printable(without_escapes(line).replace('\t', "    ").trim_end());
            if line.trim_start().starts_with(['{', '\u{feff}']) {
                format!("| {line}")
            } else {
                line
            }
        };
        let gap = (dropped > 0).then(|| format!("({dropped} bytes are left out)"));
        gap.into_iter().chain(text.lines().map(line)).collect()
    }
}

/// Takes out the codes for colours and the cursor.
pub fn without_escapes(text: &str) -> String {
    let mut parts = text.split("\x1b[");
    let first = parts.next().unwrap_or_default();
    let rest = parts.map(|part| part.split_once(|c| ('@'..='~').contains(&c)).map_or("", |p| p.1));
    [first].into_iter().chain(rest).collect()
}
