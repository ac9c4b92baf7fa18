//! What the keys and the prompts do to the screen of results.

use super::{Content, Opening, ResultsScreen, TABS, Tab};
use crate::experiment::Field;
use crate::experiment::report::{Measure, PlotKind, Question, Selection};
use crate::tui::keys::Action;
use crate::tui::query::Query;
use crate::tui::table::moved;
use crate::tui::views::View;

impl ResultsScreen {
    /// Returns what to open once an instance is chosen, or why the key does nothing.
    pub fn act(&mut self, action: &Action) -> Result<Option<Opening>, String> {
        let turned = |place: Option<usize>, by: isize, len: usize| {
            (place.unwrap_or(0) as isize + by).rem_euclid(len.max(1) as isize) as usize
        };
        match (action, self.tab) {
            (&Action::Down(by), Tab::Runs) => {
                self.cursor = moved(self.cursor, by, self.order.len());
                return Ok(None);
            }
            (&Action::Down(by), _) => {
                self.item = moved(self.item, by, self.items());
                return Ok(None);
            }
            (Action::Enter, Tab::Runs) => {
                return Ok(self.order.get(self.cursor).map(|&run| self.open_run(run)));
            }
            (Action::Enter, Tab::Plot(PlotKind::Versus)) => {
                return Ok(self.points().get(self.item).map(|point| self.open_runs(&point.2)));
            }
            (Action::Enter, Tab::Summary) => self.show_group(),
            (Action::Enter, _) => {
                return Err("a line stands for many runs; Runs and Versus open single ones".into());
            }
            (&Action::Right(by), Tab::Runs) if !self.columns.is_empty() => {
                let place = self.columns.iter().position(|column| column.0 == self.sort);
                self.sort = self.columns[turned(place, by, self.columns.len())].0;
                // The largest numbers are the hard instances.
                self.descending = !self.sort.is_text();
                self.cursor = 0;
            }
            (&Action::Right(by), Tab::Plot(PlotKind::Versus)) => {
                let methods = &self.results.methods;
                let place = methods
                    .iter()
                    .position(|method| Some(method) == self.question.baseline.as_ref());
                self.question.baseline = methods.get(turned(place, by, methods.len())).cloned();
            }
            (Action::Reverse, Tab::Runs) => {
                self.descending = !self.descending;
                self.cursor = 0;
            }
            (Action::Measure, Tab::Plot(PlotKind::Profile | PlotKind::Versus)) => {
                let present = self.measure.unwrap_or_else(|| {
                    Selection::new(&self.results, &self.question).usual_measure()
                });
                let place = Measure::ALL.iter().position(|&measure| measure == present);
                self.measure = Some(Measure::ALL[turned(place, 1, Measure::ALL.len())]);
            }
            (Action::Measure, _) => {
                return Err("Profile and Versus have a measure to choose".into());
            }
            (&Action::NextView(by), tab) => {
                self.tab = TABS[turned(TABS.iter().position(|t| t.0 == tab), by, TABS.len())].0
            }
            (&Action::Show(view), _)
                if let Some((tab, _)) = TABS.iter().zip(View::ALL).find(|pair| pair.1 == view) =>
            {
                self.tab = tab.0;
            }
            _ => return Ok(None),
        }
        self.arrange();
        Ok(None)
    }

    /// Goes to the first run of the selected line of the summary.
    fn show_group(&mut self) {
        let Content::Summary(_, first_runs) = &self.content else { return };
        let first = first_runs.get(self.item).copied().flatten();
        self.cursor = self.order.iter().position(|&run| Some(run) == first).unwrap_or(self.cursor);
        self.tab = Tab::Runs;
    }

    pub fn filter(&self) -> &str {
        &self.question.filter.text
    }

    pub fn grouping(&self) -> String {
        Vec::from_iter(self.question.by.iter().map(|field| field.name.as_str())).join(" ")
    }

    pub fn set_filter(&mut self, text: &str) -> Result<(), String> {
        self.ask(Question { filter: text.parse()?, ..self.question.clone() })
    }

    /// Groups show in the summary and the plots, so the table of runs makes way for the summary.
    pub fn set_grouping(&mut self, text: &str) -> Result<(), String> {
        let by = text.split([' ', ',']).filter(|name| !name.is_empty()).map(Field::new).collect();
        let question = Question { by, ..self.question.clone() };
        question.check(&self.results)?;
        if self.tab == Tab::Runs {
            self.tab = Tab::Summary;
        }
        self.ask(question)
    }

    fn ask(&mut self, question: Question) -> Result<(), String> {
        question.check(&self.results)?;
        self.question = question;
        self.cursor = 0;
        self.arrange();
        Ok(())
    }

    /// Finds a file among the points, or else among the runs.
    pub fn find(&mut self, query: &Query) -> bool {
        let name = |run: usize| self.results.run(run).name();
        let points = self.points();
        if !points.is_empty() {
            return query
                .find(points.len(), self.item, |point| name(points[point].2[1]))
                .map(|point| self.item = point)
                .is_some();
        }
        let Some(row) = query.find(self.order.len(), self.cursor, |row| name(self.order[row]))
        else {
            return false;
        };
        self.cursor = row;
        self.tab = Tab::Runs;
        self.content = Content::Runs;
        true
    }
}
