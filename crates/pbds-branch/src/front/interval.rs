//! The interval maps: B-trees in the order of the starts, whose nodes know how far their intervals reach.
//!
//! A query that only reads needs nothing but the public API of the tree: an order, a node update and the view.
//! `skim` only makes it faster.

pub mod bounds;
pub mod entry;
pub mod iter;
pub mod map;
pub mod multi;
mod query;
mod traits;
