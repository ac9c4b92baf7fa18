//! The real binary, driven as a user would. One test binary links faster than many.

#[path = "../common/mod.rs"]
mod common;

mod audit;
mod cli;
mod experiments;
mod files;
mod layers;
mod problems;
mod signals;
mod steps;
mod survival;
mod terminal;
mod tour;
mod verify;
mod writing;
