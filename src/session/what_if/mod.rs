//! The user's edits: to the instance (`change`, `rerun`), to multipliers (`edits`) and to the
//! schedule (`order`); taking them back (`undo`); and a block as an instance of its own (`blocks`).

pub mod blocks;
pub mod change;
pub mod differences;
pub mod edits;
pub mod input_file;
pub mod order;
pub mod rerun;
pub mod undo;
pub mod undo_point;
