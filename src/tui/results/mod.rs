//! The results of an experiment: of a folder, whose triage runs behind the screen, or in a file,
//! which may still be growing. They are shown as a table of runs, a summary and three plots.

mod actions;
mod export;
mod feed;
mod frame;
mod opening;
mod plot;
mod tables;

use std::collections::HashSet;
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

pub use feed::Wake;
pub use opening::Opening;

use super::table::moved;
use crate::experiment::report::{
    Column, Measure, Plot, PlotKind, Question, Results, SHIFT, Selection, Sheet,
};
use crate::experiment::{Plan, Pool, Shard, Tally, Terms, is_results};
use crate::formats::ReadOptions;
use crate::model::printable;
use crate::session::{Settings, built_in, expand_home, head};
use feed::{Feed, GrowingFile, News};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Tab {
    Runs,
    Summary,
    Plot(PlotKind),
}

const TABS: [(Tab, &str); 5] = [
    (Tab::Runs, "Runs"),
    (Tab::Summary, "Summary"),
    (Tab::Plot(PlotKind::Profile), "Profile"),
    (Tab::Plot(PlotKind::GapOverTime), "Gap over time"),
    (Tab::Plot(PlotKind::Versus), "Versus"),
];

enum Source {
    Folder(Box<(Plan, Terms)>),
    /// The file goes to the feed when that starts.
    File(PathBuf, Option<GrowingFile>),
}

/// What the present tab shows. It is made again after each change.
enum Content {
    Runs,
    /// With the first run of each line.
    Summary(Sheet, Vec<Option<usize>>),
    Plot(Result<Plot, String>),
}

pub struct ResultsScreen {
    /// Whether it is on the screen, in place of an instance that was opened from it.
    pub shown: bool,
    /// Whether it covers an instance that was open before, to which Esc returns.
    pub closes: bool,
    name: String,
    settings: Settings,
    source: Source,
    feed: Option<Feed>,
    results: Results,
    tally: Tally,
    question: Question,
    /// `None` leaves it to the results.
    measure: Option<Measure>,
    tab: Tab,
    content: Content,
    /// The contradictions, and the other things that a reader must know.
    alarms: Vec<String>,
    caveats: Vec<String>,
    file_note: Option<String>,
    /// The columns of the runs, each with its width.
    columns: Vec<(Column, usize)>,
    sort: Column,
    descending: bool,
    /// The runs that meet the filter, from top to bottom, and the place in that of the cursor.
    order: Vec<usize>,
    cursor: usize,
    /// The selected line of the summary, or the selected point.
    item: usize,
    /// The files that `:export` has written, which it may write again.
    exported: HashSet<PathBuf>,
}

impl ResultsScreen {
    /// Whether this is a folder or a file of results. An example wins over a folder of its name.
    pub fn takes(name: &str) -> bool {
        let path = expand_home(name);
        // A triage that has just begun has written nothing yet.
        let is_awaited = || {
            path.extension().is_some_and(|e| e == "jsonl")
                && path.metadata().is_ok_and(|data| data.is_file() && data.len() == 0)
        };
        match path.is_dir() {
            true => built_in().all(|example| example.name != name),
            false => is_results(&head(&path)) || is_awaited(),
        }
    }

    pub fn new(name: &str, read: ReadOptions, settings: Settings) -> Result<ResultsScreen, String> {
        let path = expand_home(name);
        let mut news = Vec::new();
        let source = if path.is_dir() {
            let plan = Plan::new(&[name.into()], &read, Shard::WHOLE, &|_| false);
            if plan.tasks.is_empty() {
                return Err(format!("there are no instances in {}", printable(name)));
            }
            let terms = Terms::usual(read, settings.clone(), plan.dealt);
            let runs = terms.runs(plan.tasks.len())?;
            news.push(News::Rows(
                runs.iter().map(|&run| terms.blank_row(&plan.tasks[run.task], run)).collect(),
            ));
            Source::Folder(Box::new((plan, terms)))
        } else {
            let mut file = GrowingFile::new(path.clone());
            file.read(&mut news);
            Source::File(path, Some(file))
        };
        let mut screen = ResultsScreen {
            shown: true,
            closes: false,
            name: printable(name),
            settings,
            source,
            feed: None,
            results: Results::default(),
            tally: Tally::default(),
            question: Question::default(),
            measure: None,
            tab: Tab::Runs,
            content: Content::Runs,
            alarms: Vec::new(),
            caveats: Vec::new(),
            file_note: None,
            columns: Vec::new(),
            sort: Column::File,
            descending: false,
            order: Vec::new(),
            cursor: 0,
            item: 0,
            exported: HashSet::new(),
        };
        screen.take(news)?;
        Ok(screen)
    }

    /// Takes the rows that have come. The first call starts the triage, or begins to follow the file.
    pub fn refresh(&mut self, wake: &Wake) -> Result<(), String> {
        match &mut self.source {
            Source::Folder(folder) if self.feed.is_none() => {
                let (plan, terms) = &**folder;
                let stop = Arc::<AtomicBool>::default();
                let pool = Pool::start(
                    plan.tasks.clone(),
                    terms.runs(plan.tasks.len())?,
                    terms,
                    stop.clone(),
                    || (),
                )?;
                self.feed = Some(Feed::of_triage(pool, plan.tasks.len(), stop, wake)?);
            }
            Source::File(_, unfollowed) if self.feed.is_none() => {
                self.feed = unfollowed.take().map(|file| Feed::of_file(file, wake)).transpose()?;
            }
            _ => {}
        }
        self.take(self.feed.iter().flat_map(|feed| feed.news.try_iter()).collect())
    }

    fn take(&mut self, news: Vec<News>) -> Result<(), String> {
        if news.is_empty() {
            return Ok(());
        }
        for item in news {
            match item {
                News::Rows(rows) => self.results.extend(rows),
                News::Restart => self.results = Results::default(),
                News::Note(note) => self.file_note = note,
                News::Failure(error) => return Err(error),
            }
        }
        self.results.compare();
        self.tally = self.results.tally();
        self.columns = tables::measured_columns(&self.results);
        // At the top the user watches the ranking; anywhere else, one run.
        let selected = self.order.get(self.cursor).copied().filter(|_| self.cursor > 0);
        self.arrange();
        self.cursor = self.order.iter().position(|&run| Some(run) == selected).unwrap_or(0);
        Ok(())
    }

    /// Makes the order of the runs and the present tab again.
    fn arrange(&mut self) {
        let selection = Selection::new(&self.results, &self.question);
        self.alarms = selection.contradictions();
        self.caveats = selection.caveats();
        self.caveats.extend(self.file_note.clone());
        self.content = match self.tab {
            Tab::Runs => Content::Runs,
            Tab::Summary => Content::Summary(selection.summary(&[], SHIFT), selection.first_runs()),
            Tab::Plot(kind) => Content::Plot(
                selection.plot(kind, self.measure.unwrap_or_else(|| selection.usual_measure())),
            ),
        };
        self.order = selection.runs;
        self.sort.sort(&self.results, &mut self.order, self.descending);
        self.cursor = moved(self.cursor, 0, self.order.len());
        self.item = moved(self.item, 0, self.items());
    }

    /// For each point of the plot, from left to right: its series, its place and its two runs.
    fn points(&self) -> Vec<(usize, (f64, f64), [usize; 2])> {
        let Content::Plot(Ok(plot)) = &self.content else { return Vec::new() };
        let mut points = Vec::new();
        for (number, series) in plot.series.iter().enumerate() {
            points.extend(
                series.points.iter().zip(&series.runs).map(|(&at, &runs)| (number, at, runs)),
            );
        }
        points.sort_by(|a, b| a.1.0.total_cmp(&b.1.0).then(a.1.1.total_cmp(&b.1.1)));
        points
    }

    fn items(&self) -> usize {
        match &self.content {
            Content::Summary(sheet, _) => sheet.len(),
            Content::Plot(Ok(plot)) => plot.series.iter().map(|series| series.runs.len()).sum(),
            _ => 0,
        }
    }

    fn is_running(&self) -> bool {
        self.tally.total() < self.results.len()
            && self.feed.as_ref().is_none_or(|feed| !feed.is_stopped())
    }

    /// Stops the triage, and says whether it was running.
    pub fn stop(&mut self) -> bool {
        let was_running = self.is_running();
        self.feed.iter().filter(|_| was_running).for_each(Feed::stop);
        was_running
    }
}
