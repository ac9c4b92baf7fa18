//! A long list of sets of jobs: sorted as the user likes, with each run of minor sets in one row.

use std::ops::Range;

use crate::tui::keys::Action;
use crate::tui::table::moved;

/// A list up to this length is not folded.
const SHORT: usize = 12;
const SHORTEST_FOLD: usize = 3;
/// A set is small if the largest has this many times its jobs.
const SMALL: usize = 20;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Sort {
    #[default]
    InOrder,
    ByValue,
    BySize,
}

#[derive(Clone, Copy, Default)]
pub struct Settings {
    sort: Sort,
    pub unfolded: bool,
}

impl Settings {
    pub fn act(&mut self, action: &Action) {
        match (action, self.sort) {
            (Action::Sort, Sort::InOrder) => self.sort = Sort::ByValue,
            (Action::Sort, Sort::ByValue) => self.sort = Sort::BySize,
            (Action::Sort, Sort::BySize) => self.sort = Sort::InOrder,
            (&Action::Zoom(by), _) => self.unfolded = by > 0,
            _ => {}
        }
    }

    /// ", by gap", for a title.
    pub fn suffix(self, value: &str) -> String {
        match self.sort {
            Sort::InOrder => String::new(),
            Sort::ByValue => format!(", by {value}"),
            Sort::BySize => ", by size".into(),
        }
    }
}

/// What sorting and folding go by.
pub struct Item {
    pub size: usize,
    pub value: f64,
    /// Whether it keeps its own row, however small it is.
    pub matters: bool,
}

pub struct Rows {
    /// The items' numbers, sorted.
    order: Vec<usize>,
    /// The places in `order` of each row's items.
    rows: Vec<Range<usize>>,
}

impl Rows {
    pub fn new(items: &[Item], settings: Settings) -> Rows {
        let mut order: Vec<_> = (0..items.len()).collect();
        match settings.sort {
            Sort::InOrder => {}
            Sort::ByValue => order.sort_by(|&a, &b| items[b].value.total_cmp(&items[a].value)),
            Sort::BySize => order.sort_by(|&a, &b| items[b].size.cmp(&items[a].size)),
        }
        let small = (items.iter().map(|item| item.size).max().unwrap_or(0) / SMALL).max(1);
        let folds = !settings.unfolded && items.len() > SHORT;
        let is_minor = |item: usize| folds && items[item].size <= small && !items[item].matters;
        let mut rows = Vec::new();
        let mut start = 0;
        for run in order.chunk_by(|&a, &b| is_minor(a) && is_minor(b)) {
            let places = start..start + run.len();
            start = places.end;
            match run.len() {
                SHORTEST_FOLD.. => rows.push(places),
                _ => rows.extend(places.map(|place| place..place + 1)),
            }
        }
        Rows { order, rows }
    }

    pub fn len(&self) -> usize {
        self.rows.len()
    }

    /// The items of a row: several if it is a fold.
    pub fn items(&self, row: usize) -> &[usize] {
        self.rows.get(row).map_or(&[], |places| &self.order[places.clone()])
    }

    /// The row that has `item`, or the last.
    pub fn row_of(&self, item: usize) -> usize {
        let place = self.order.iter().position(|&other| other == item).unwrap_or(usize::MAX);
        self.rows.partition_point(|places| places.start <= place).saturating_sub(1)
    }

    /// The first item of the row that is `by` rows after that of `item`.
    pub fn moved(&self, item: usize, by: isize) -> Option<usize> {
        self.items(moved(self.row_of(item), by, self.len())).first().copied()
    }
}
