//! The policies that users can write, and those that ship.

pub mod access;
pub mod update;
