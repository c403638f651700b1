#![doc = include_str!("../README.md")]
#![no_std]

extern crate alloc;

mod error;
mod policy;

#[doc(hidden)]
pub mod internal;
pub mod tags;
pub mod traits;

pub use error::{ContainerError, InsertError, JoinError, ResizeError, StaleHandle};
pub use policy::{ByKey, Compare, EqFn, Natural, Reversed, TotalOrder};

/// The allocator policy: the last type parameter of every container.
///
/// These are the items of `allocator-api2` 0.2, which `bumpalo` implements too.
pub mod allocator {
    pub use allocator_api2::alloc::{AllocError, Allocator, Global};
}
