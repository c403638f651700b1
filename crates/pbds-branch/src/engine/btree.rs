//! The counted B-tree, the default engine.
//!
//! Entries sit in inner nodes too, so keys are never copied. An inner node keeps, for each child, the
//! rank at which the child starts, and the child's metadata. Nodes have no parent pointers: a position
//! carries its path, packed into one word, and finds its ancestors from the root, which is in cache.
//!
//! Only what reads an entry is generic: searches, folds, and filling or filtering leaves. All that moves entries
//! needs only their sizes, and is safe code over the handles in [`node`].
// These types are `pub` only so that the sealed traits can name them.
#![allow(missing_debug_implementations)]
// The engines' module allows it for all below. Here, each file that needs it says so.
#![deny(unsafe_code)]

mod batch;
mod build;
mod bulk;
#[cfg(test)]
mod check;
mod counts;
mod cut;
mod edit;
mod engine;
mod fold;
mod grow;
mod node;
mod path;
mod search;
mod shape;
mod shrink;
mod siblings;
mod skim;
mod typed;
mod view;
mod walk;

#[cfg(test)]
pub use engine::BTree;
