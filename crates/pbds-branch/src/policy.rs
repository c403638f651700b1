//! The policies that users can write, and those that ship.

pub mod access;
pub mod range_update;
pub mod reading;
pub mod update;
