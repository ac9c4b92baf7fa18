//! Tests on public data, which is not in the repository; docs/testing.md says where to get it.
//!
//! Run them with `TIGHTSET_DATA=DIR cargo test --release --test public -- --ignored`.

#[path = "../common/mod.rs"]
mod common;

mod experiments;
mod exports;
mod formats;
mod machines;
mod manual;
mod minsum;
mod pitfalls;
mod precedence;
mod projects;
mod release;
mod time_indexed;
