//! Ways to drive the real binary.

pub mod pty;
pub mod shell;
