//! The owners of the engines. They tie places to borrows, and they alone deal with panics.

pub mod indexed;
pub mod iter;
mod owned;
pub mod queue;
pub mod sorted;
pub mod top;
mod tracking;
