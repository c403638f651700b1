//! The structures, and which tag selects which.

pub mod contract;
pub mod dary;
mod forest;
pub mod handles;
pub mod indexed;
pub mod memory;
mod pool;
pub mod quick;
pub mod select;
pub mod sift;
mod track;
pub mod walk;
