//! A terminal workbench for bounds in machine scheduling.
//!
//! The library runs the program ([`main`]), or runs it with methods of your own: implement
//! [`Method`] and hand it to [`Program`]. `examples/greedy.rs` is a whole one.
//!
//! All else is private. Scripts can rely on the commands, their JSON and the file formats.

mod audit;
mod certificate;
mod cli;
mod experiment;
mod formats;
mod generate;
mod methods;
mod model;
mod numeric;
mod session;
mod tui;

pub use cli::{Program, main};
pub use methods::outside::{Instance, Method, Step};
