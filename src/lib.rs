//! A terminal workbench for bounds in machine scheduling.
//!
//! Build a [`Problem`] or read one, and solve it or step a method on it:
//!
//! ```
//! use tightset::{Job, Problem};
//!
//! let jobs = [Job::new("a", 3), Job::new("b", 1).weight(7).after("a"), Job::new("c", 2)];
//! let problem = Problem::new(jobs, &[])?; // or Problem::read("jobs.csv", &[])?
//! let mut run = problem.start("sidney", &[])?;
//! while run.step() { println!("{}", run.explanation()) }
//! assert_eq!(run.blocks(), [vec!["a", "b"], vec!["c"]]);
//! let best = problem.solve(std::time::Duration::from_secs(10))?;
//! assert_eq!((best.lower(), best.upper().unwrap().to_f64()), (best.upper(), 37.0));
//! assert_eq!(best.schedule().unwrap()[2].start, 4.0);
//! # Ok::<(), tightset::Error>(())
//! ```
//!
//! The library also runs the program ([`main`]), or runs it with methods of your own: implement
//! [`Method`] and hand it to [`Program`]. `examples/greedy.rs` is a whole one.
//!
//! All else is private. Scripts can rely on the commands, their JSON and the file formats.

mod audit;
mod certificate;
mod cli;
mod experiment;
mod formats;
mod generate;
mod library;
mod methods;
mod model;
mod numeric;
mod session;
mod tui;

pub use cli::{Program, main};
pub use library::{Cost, Error, Job, Problem, Run, Slot};
pub use methods::outside::{Instance, Method, Step};
