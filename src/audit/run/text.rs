//! A text that only grows, and moves to a nameless temporary file once it is large.

use std::fs::File;
use std::io;
use std::ops::Range;
use std::os::unix::fs::FileExt;

const IN_MEMORY: usize = 16 << 20;

#[derive(Default)]
pub struct Text {
    file: Option<File>,
    /// How many bytes the file has. The rest is in `tail`.
    filed: u64,
    tail: Vec<u8>,
}

impl Text {
    pub fn len(&self) -> u64 {
        self.filed + self.tail.len() as u64
    }

    pub fn push_line(&mut self, line: &str) {
        self.tail.extend_from_slice(line.as_bytes());
        self.tail.push(b'\n');
    }

    /// Frees the memory if that is due. After an error the text is still whole.
    pub fn spill(&mut self) -> io::Result<()> {
        if self.tail.len() >= IN_MEMORY {
            let file = match &self.file {
                Some(file) => file,
                None => self.file.insert(tempfile::tempfile()?),
            };
            file.write_all_at(&self.tail, self.filed)?;
            self.filed = self.len();
            self.tail.clear();
        }
        Ok(())
    }

    /// Whole lines. What the disk fails to give back is left out.
    pub fn read(&self, range: Range<u64>) -> String {
        let mut bytes = vec![0; range.end.min(self.filed).saturating_sub(range.start) as usize];
        if self
            .file
            .as_ref()
            .is_some_and(|file| file.read_exact_at(&mut bytes, range.start).is_err())
        {
            bytes.clear();
        }
        let [from, to] =
            [range.start, range.end].map(|end| end.saturating_sub(self.filed) as usize);
        bytes.extend_from_slice(&self.tail[from..to]);
        String::from_utf8(bytes).unwrap_or_default()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lines_are_read_from_the_file_and_from_memory() {
        let mut text = Text::default();
        for line in [&"a".repeat(IN_MEMORY), "é"] {
            text.push_line(line);
            text.spill().unwrap();
        }
        assert_eq!(text.tail.len(), 3);
        assert_eq!(text.read(text.len() - 6..text.len()), "aa\né\n");
    }
}
