//! The tests that use the crate from outside. They are one program, so that they share compiled containers.

mod borrowing;
mod btree;
mod costs;
mod extremes;
mod gnu_tree_faults;
mod like_std;
mod ordered_vector;
mod sequences;
mod serde;
mod trie;
mod unwinding;
