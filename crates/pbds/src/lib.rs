#![doc = include_str!("../README.md")]
#![no_std]

pub use pbds_core::{
    Compare, ContainerError, EqFn, InsertError, JoinError, Natural, ResizeError, Reversed, StaleHandle,
    allocator, tags, traits,
};
