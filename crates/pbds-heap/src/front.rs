//! The public methods, in safe code.

mod handle_methods;
pub mod heap;
mod impls;
pub mod iter;
pub mod peek_mut;
#[cfg(feature = "serde")]
mod serde;
