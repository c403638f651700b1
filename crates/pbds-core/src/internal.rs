//! Mechanisms that the family crates share. This is not public API: any release may change it.

pub mod arch;
mod entry;
mod identity;
mod iter;
pub mod keyed;
mod memory;
mod owner;
#[cfg(feature = "serde")]
pub mod serde;

pub use crate::error::NoSlot;
pub use crate::{__entry_methods as entry_methods, __forward_iterator as forward_iterator};
pub use arch::prefetch;
pub use identity::{array_bytes, erased_id, string_bytes};
pub use memory::{allocate, can_adopt_nodes, capacity_overflow, reserve_error, try_allocate};
pub use owner::Owner;

use crate::{InsertError, JoinError, StaleHandle};

/// Keeps the container traits to this project's types.
pub trait Sealed {}

pub fn join_error(len: usize, other_len: usize) -> JoinError {
    JoinError { len, other_len }
}

pub fn insert_error<T>(refused: T, cause: NoSlot, len: usize, slots: usize) -> InsertError<T> {
    InsertError { refused, cause, len, slots }
}

/// The error of a `checked_` method whose allocator refused, in a container of `len` elements.
pub fn out_of_memory<T>(refused: T, len: usize) -> InsertError<T> {
    InsertError { refused, cause: NoSlot::OutOfMemory, len, slots: 0 }
}

pub fn stale_handle<T>(refused: T, len: usize) -> StaleHandle<T> {
    StaleHandle { refused, len }
}
