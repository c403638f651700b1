//! The structures, and which tag selects which.

pub mod contract;
pub mod dary;
pub mod forest;
pub mod handles;
pub mod indexed;
pub mod memory;
pub mod quick;
pub mod select;
pub mod sift;
mod track;
pub mod walk;
