//! The list's structure: one array, with the front at its end, so that a new key moves no other.

pub mod array;
pub mod shift;
