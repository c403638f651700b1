//! The public methods, in safe code.

mod container;
mod handle_methods;
pub mod heap;
pub mod indexed;
pub mod iter;
mod methods;
#[cfg(feature = "rayon")]
pub mod parallel;
pub mod peek_mut;
pub mod quick;
#[cfg(feature = "serde")]
mod serde;
pub mod sorted;
mod traits;
