//! Where rows come from while the screen shows them: a triage behind it, or a file that is being written.

use std::fs::File;
use std::io::Seek;
use std::os::unix::fs::MetadataExt;
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{Receiver, channel};
use std::thread;
use std::time::Duration;

use crate::experiment::{Pool, Row, RowReader};

/// Makes the event loop draw again.
pub type Wake = Arc<dyn Fn() + Send + Sync>;

/// How often new rows are looked for, at the least.
const PERIOD: Duration = Duration::from_millis(100);
/// Each row that is there already adds this, as the screen goes through all of them again.
const PER_ROW: Duration = Duration::from_micros(4);

pub enum News {
    Rows(Vec<Row>),
    /// The file has been emptied or replaced, and its rows begin again.
    Restart,
    /// On the lines that are no rows.
    Note(Option<String>),
    Failure(String),
}

/// Dropping it ends its thread.
pub struct Feed {
    pub news: Receiver<News>,
    stop: Arc<AtomicBool>,
}

impl Feed {
    /// Calls `poll` every so often. It gives the news, and the number of all rows unless it is done.
    fn start(
        stop: Arc<AtomicBool>,
        wake: &Wake,
        mut poll: impl FnMut(&mut Vec<News>) -> Option<usize> + Send + 'static,
    ) -> Result<Feed, String> {
        let (sender, news) = channel();
        let feed = Feed { news, stop: stop.clone() };
        let wake = wake.clone();
        let work = move || {
            let mut rows = Some(0);
            while let Some(count) = rows.filter(|_| !stop.load(Ordering::Relaxed)) {
                thread::sleep(PERIOD + PER_ROW * count.min(1 << 22) as u32);
                let mut news = Vec::new();
                rows = poll(&mut news);
                if !news.is_empty() && news.into_iter().all(|item| sender.send(item).is_ok()) {
                    wake();
                }
            }
        };
        thread::Builder::new()
            .spawn(work)
            .map_err(|error| format!("cannot start a thread: {error}"))?;
        Ok(feed)
    }

    /// `stop` is the pool's.
    pub fn of_triage(
        mut pool: Pool,
        runs: usize,
        stop: Arc<AtomicBool>,
        wake: &Wake,
    ) -> Result<Feed, String> {
        let mut left = runs;
        Feed::start(stop, wake, move |news| match pool.take_rows() {
            Ok(rows) => {
                left -= rows.len();
                news.extend(
                    (!rows.is_empty())
                        .then(|| News::Rows(rows.into_iter().map(|row| row.1).collect())),
                );
                (left > 0).then_some(runs)
            }
            Err(error) => {
                news.push(News::Failure(error));
                None
            }
        })
    }

    pub fn of_file(mut file: GrowingFile, wake: &Wake) -> Result<Feed, String> {
        Feed::start(Arc::default(), wake, move |news| {
            file.read(news);
            Some(file.reader.rows)
        })
    }

    pub fn stop(&self) {
        self.stop.store(true, Ordering::Relaxed);
    }

    pub fn is_stopped(&self) -> bool {
        self.stop.load(Ordering::Relaxed)
    }
}

impl Drop for Feed {
    fn drop(&mut self) {
        self.stop();
    }
}

/// It is opened again each time, which also works where a file system raises no events.
pub struct GrowingFile {
    path: PathBuf,
    reader: RowReader,
    /// The inode, and how far it has been read.
    read: (u64, u64),
}

impl GrowingFile {
    pub fn new(path: PathBuf) -> GrowingFile {
        GrowingFile { path, reader: RowReader::default(), read: (0, 0) }
    }

    /// A file that cannot be read just now keeps the rows that it had.
    pub fn read(&mut self, news: &mut Vec<News>) -> Option<()> {
        let mut file = File::open(&self.path).ok()?;
        let metadata = file.metadata().ok()?;
        if self.read == (metadata.ino(), metadata.len()) {
            return None;
        } else if self.read.0 != metadata.ino() || metadata.len() < self.read.1 {
            self.reader = RowReader::default();
            self.read = (metadata.ino(), 0);
            news.push(News::Restart);
        }
        file.seek(std::io::SeekFrom::Start(self.read.1)).ok()?;
        let outcome = self.reader.read_from(&file, |rows| news.push(News::Rows(rows)));
        self.read.1 = file.stream_position().ok()?;
        news.push(News::Note(self.reader.note(&self.path.to_string_lossy())));
        outcome.ok()
    }
}
