//! The trie as an engine of the ordered front.
//!
//! `node` has the leaves and branches, and handles whose types say what they allow. `root` has the trie, and
//! hands those out: the files that only read (`search`, `look_up`, `batch`, `prefix`, `summary`) are safe code,
//! and each that changes the trie is a verb of its `Editor`. `hooks` offers them to the store.
#![deny(unsafe_code)]
// These types are `pub` only so that the sealed traits can name them.
#![allow(missing_debug_implementations)]

mod batch;
#[cfg(test)]
mod check;
mod copy;
mod hooks;
mod insert;
mod join;
mod look_up;
mod node;
mod prefix;
mod remove;
mod repair;
mod reshape;
mod root;
mod search;

mod split;
mod summary;
mod symbols;
mod tidy;

#[cfg(test)]
pub use node::TINY;
pub use prefix::Ancestors;
pub use root::{Pos, Trie};
pub use symbols::Symbols;
