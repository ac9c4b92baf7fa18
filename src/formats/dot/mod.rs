//! Graphviz graphs: a node is a job, its attributes are the columns, and an edge is an arc.
//!
//! The published parsers give no lines, and recurse without a limit.

mod tokens;

use std::borrow::Cow;
use std::collections::{BTreeSet, HashMap};
use std::ops::Range;

pub use tokens::escape;

use super::error::{InputError, quote, quote_all, too_deep};
use super::table::{Datum, Link, Records};
use super::unmodelled::{Unmodelled, is_lag, is_nothing};
use super::{MAX_NESTING, Reading, machines};
use crate::model::{Instance, Invalid, MAX_ARCS, MAX_JOBS, Places};
use tokens::{Token, Tokens, unescape};

/// Attributes that only say how to draw, and so get no note.
const DRAWING: &str = "label xlabel shape style color fillcolor fontcolor fontname fontsize \
    penwidth width height pos margin fixedsize peripheries tooltip arrowhead arrowtail arrowsize lp";

/// A column, its value and the value's line.
type Setting<'a> = (usize, Cow<'a, str>, usize);

/// What a subgraph with a name keeps for the time that it is opened again.
#[derive(Default)]
struct Subgraph<'a> {
    nodes: BTreeSet<u32>,
    defaults: Vec<Setting<'a>>,
}

/// Where a statement stands.
#[derive(Clone)]
struct Scope<'a> {
    /// The number of its subgraph; 0 is the graph.
    number: usize,
    depth: usize,
    /// New nodes start from these.
    defaults: Vec<Setting<'a>>,
}

struct Parser<'a> {
    tokens: Tokens<'a>,
    records: Records<'a>,
    places: Places,
    links: Vec<Link>,
    /// The nodes that the open subgraphs have named, outermost first, then those of this statement.
    named: Vec<u32>,
    /// Each with its number, under its parent's number and its name.
    subgraphs: HashMap<(usize, Cow<'a, str>), (usize, Subgraph<'a>)>,
    opened: usize,
    edge_keys: Vec<Cow<'a, str>>,
    objective: Option<Cow<'a, str>>,
    machines: Option<usize>,
    /// Those of a schedule that came with a task graph, for another problem.
    processors: Option<Cow<'a, str>>,
}

/// Takes the words before the graph's `{`, if they are a graph's.
fn opening(tokens: &mut Tokens) -> Result<(), InputError> {
    if tokens.next.is("strict") {
        tokens.take()?;
    }
    if !tokens.next.is("digraph") && !tokens.next.is("graph") {
        return Err(tokens.unexpected("`digraph`"));
    }
    tokens.take()?;
    if tokens.next.id().is_some() {
        tokens.take()?;
    }
    if tokens.next == Token::Mark("{") { Ok(()) } else { Err(tokens.unexpected("`{`")) }
}

pub fn begins(text: &str) -> bool {
    Tokens::new(text)
        .is_ok_and(|mut tokens| tokens.next.is("digraph") || opening(&mut tokens).is_ok())
}

pub fn read(text: &str, reading: &mut Reading) -> Result<Instance, InputError> {
    let mut parser = Parser {
        tokens: Tokens::new(text)?,
        records: Records::new(reading.options, &[])?,
        places: Places::for_at_most(MAX_JOBS.min(text.len())),
        links: Vec::new(),
        named: Vec::new(),
        edge_keys: Vec::new(),
        objective: None,
        machines: None,
        processors: None,
        subgraphs: HashMap::new(),
        opened: 0,
    };
    opening(&mut parser.tokens)?;
    parser.records.column("job", parser.tokens.line)?;
    parser.body(Scope { number: 0, depth: 0, defaults: Vec::new() })?;
    parser.tokens.skip(";")?;
    if parser.tokens.next != Token::End {
        return Err(parser.tokens.unexpected("the end of the file; keep one graph a file"));
    }
    let Parser { mut records, links, edge_keys, objective, machines, processors, .. } = parser;
    if let Some(count) = processors {
        reading.note_processors(&count);
    }
    reading.machines = machines;
    if !edge_keys.is_empty() {
        let keys = quote_all(edge_keys.iter().map(|key| &**key));
        reading.note(format!("attributes of edges that are ignored: {keys}"));
    }
    records.objective =
        objective.as_deref().map(str::parse).transpose().map_err(InputError::new)?;
    records.is_graph = true;
    records.build(|_| Ok(links), reading)
}

impl<'a> Parser<'a> {
    /// The statements between braces. Returns the defaults that they have set.
    fn body(&mut self, mut scope: Scope<'a>) -> Result<Vec<Setting<'a>>, InputError> {
        if scope.depth == MAX_NESTING {
            return Err(too_deep(Some(self.tokens.line)));
        }
        let mut own = Vec::new();
        self.tokens.expect("{")?;
        while !self.tokens.skip("}")? {
            let keyword = self.tokens.next;
            if ["node", "edge", "graph"].iter().any(|word| keyword.is(word)) {
                self.tokens.take()?;
                self.attributes(|parser, key, value| match keyword {
                    _ if keyword.is("node") => parser.collect(&mut own, &key, value),
                    _ if keyword.is("edge") => parser.set_on_edge(key, &value),
                    _ => parser.set_on_graph(&key, value),
                })?;
                own.iter().for_each(|setting| replace(&mut scope.defaults, setting.clone()));
            } else if !self.tokens.skip(";")? {
                self.statement(&scope)?;
            }
            if scope.depth == 0 {
                self.named.clear();
            }
        }
        Ok(own)
    }

    /// Nodes with their attributes, a chain of edges, a subgraph, or `key = value`.
    fn statement(&mut self, scope: &Scope<'a>) -> Result<(), InputError> {
        let has_attributes = self.tokens.next.id().is_some() && !self.tokens.next.is("subgraph");
        let mut tails = self.operand(scope, false)?;
        let mut is_edge = false;
        while let (Token::Mark(mark @ ("->" | "--")), line) = (self.tokens.next, self.tokens.line) {
            if mark == "--" {
                let message = "the edge `--` does not say which job comes first";
                return Err(InputError::at(line, format!("{message}; use a digraph with `->`")));
            }
            self.tokens.take()?;
            let heads = self.operand(scope, true)?;
            if tails.len().saturating_mul(heads.len()) > MAX_ARCS - self.links.len() {
                return Err(InputError::at(line, Invalid::TooManyArcs.to_string()));
            }
            for &before in &self.named[tails] {
                let link = |&after| Link { before, after, line: line as u32 };
                self.links.extend(self.named[heads.clone()].iter().map(link));
            }
            tails = heads;
            is_edge = true;
        }
        let mut settings = Vec::new();
        self.attributes(|parser, key, value| {
            if has_attributes && !is_edge {
                return parser.collect(&mut settings, &key, value);
            }
            parser.set_on_edge(key, &value)
        })?;
        tails.for_each(|place| self.apply(self.named[place], &settings));
        Ok(())
    }

    /// A subgraph, or nodes between commas. Returns where in `named` its nodes are.
    fn operand(&mut self, scope: &Scope<'a>, is_head: bool) -> Result<Range<usize>, InputError> {
        let start = self.named.len();
        if self.tokens.next.is("subgraph") || self.tokens.next == Token::Mark("{") {
            self.subgraph(scope, is_head)?;
            return Ok(start..self.named.len());
        }
        loop {
            let (line, id) = (self.tokens.line, self.id("a node")?);
            if self.tokens.skip("=")? {
                let value = self.id("a value")?;
                self.set_on_graph(&id, value)?;
                return Ok(start..start);
            }
            while self.tokens.skip(":")? {
                self.id("a port")?;
            }
            let job = self.job(id, line, &scope.defaults)?;
            self.named.push(job);
            if !self.tokens.skip(",")? {
                return Ok(start..self.named.len());
            }
        }
    }

    /// Names the nodes of a subgraph. At an edge, these include those that it had before.
    fn subgraph(&mut self, scope: &Scope<'a>, is_head: bool) -> Result<(), InputError> {
        let mut name = None;
        if self.tokens.next.is("subgraph") {
            self.tokens.take()?;
            if self.tokens.next.id().is_some() {
                name = Some((scope.number, self.id("a name")?));
            }
        }
        self.opened += 1;
        let known = name.as_ref().and_then(|name| self.subgraphs.remove(name));
        let is_known = known.is_some();
        let (number, mut subgraph) = known.unwrap_or((self.opened, Subgraph::default()));
        let start = self.named.len();
        if !is_known || self.tokens.next == Token::Mark("{") {
            let mut inner = Scope { number, depth: scope.depth + 1, ..scope.clone() };
            subgraph.defaults.iter().for_each(|own| replace(&mut inner.defaults, own.clone()));
            self.body(inner)?.into_iter().for_each(|own| replace(&mut subgraph.defaults, own));
        }
        subgraph.nodes.extend(&self.named[start..]);
        if is_head || self.tokens.next == Token::Mark("->") {
            self.named.truncate(start);
            self.named.extend(&subgraph.nodes);
        }
        self.subgraphs.extend(name.map(|name| (name, (number, subgraph))));
        Ok(())
    }

    /// A word, or strings that are joined by `+`.
    fn id(&mut self, wanted: &str) -> Result<Cow<'a, str>, InputError> {
        let mut id = self.piece(wanted)?;
        while self.tokens.skip("+")? {
            *id.to_mut() += &self.piece("a string")?;
        }
        Ok(id)
    }

    fn piece(&mut self, wanted: &str) -> Result<Cow<'a, str>, InputError> {
        let piece = self.tokens.next.id().ok_or_else(|| self.tokens.unexpected(wanted))?;
        self.tokens.take().map(|_| unescape(piece))
    }

    fn job(
        &mut self,
        id: Cow<'a, str>,
        line: usize,
        defaults: &[Setting<'a>],
    ) -> Result<u32, InputError> {
        if let Some(job) = self.places.get(&id) {
            return Ok(job as u32);
        }
        let job = self.records.add(line)?;
        self.places.add(&id, job);
        self.records.set(job, 0, Datum::String(id), line);
        self.apply(job as u32, defaults);
        Ok(job as u32)
    }

    /// Any number of `[key = value, ...]`.
    fn attributes(
        &mut self,
        mut each: impl FnMut(&mut Self, Cow<'a, str>, Cow<'a, str>) -> Result<(), InputError>,
    ) -> Result<(), InputError> {
        while self.tokens.skip("[")? {
            while !self.tokens.skip("]")? {
                let key = self.id("an attribute or `]`")?;
                let value =
                    if self.tokens.skip("=")? { self.id("a value")? } else { "true".into() };
                each(self, key, value)?;
                let _ = self.tokens.skip(",")? || self.tokens.skip(";")?;
            }
        }
        Ok(())
    }

    fn collect(
        &mut self,
        settings: &mut Vec<Setting<'a>>,
        key: &str,
        value: Cow<'a, str>,
    ) -> Result<(), InputError> {
        let line = self.tokens.line;
        // The column `job` is the node's name.
        let key = if key == "job" { "job attribute" } else { key };
        if (!is_drawing(key) || self.records.is_renamed(key))
            && let Some(column) = self.records.column(key, line)?
        {
            replace(settings, (column, value, line));
        }
        Ok(())
    }

    fn apply(&mut self, job: u32, settings: &[Setting<'a>]) {
        for (column, value, line) in settings {
            self.records.set(job as usize, *column, Datum::String(value.clone()), *line);
        }
    }

    fn set_on_edge(&mut self, key: Cow<'a, str>, value: &str) -> Result<(), InputError> {
        if is_drawing(&key) || self.records.dismisses(&key) {
            return Ok(());
        } else if is_lag(&key, value) {
            let what = format!("{} on an edge", quote(&key));
            return Err(Unmodelled::Lags.refusal(self.tokens.line, &what, &key));
        } else if self.edge_keys.len() <= 20 && !self.edge_keys.contains(&key) {
            self.edge_keys.push(key);
        }
        Ok(())
    }

    fn set_on_graph(&mut self, key: &str, value: Cow<'a, str>) -> Result<(), InputError> {
        let line = self.tokens.line;
        let unmodelled = Unmodelled::named(key).filter(|&kind| kind != Unmodelled::Assignment);
        if key == "objective" {
            self.objective = Some(value);
        } else if self.records.dismisses(key) {
            return Ok(());
        } else if machines::is_key(key) && key.to_lowercase().contains("processor") {
            self.processors = Some(value);
        } else if machines::is_key(key) {
            self.machines = Some(machines::count(&value).map_err(|why| InputError::at(line, why))?);
        } else if let Some(kind) = unmodelled.filter(|_| !is_nothing(&value)) {
            return Err(kind.refusal_of_key(line, key));
        }
        Ok(())
    }
}

fn replace<'a>(settings: &mut Vec<Setting<'a>>, setting: Setting<'a>) {
    settings.retain(|other| other.0 != setting.0);
    settings.push(setting);
}

fn is_drawing(key: &str) -> bool {
    key.len() > 1 && DRAWING.split(' ').any(|word| word == key)
}
