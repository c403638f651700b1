//! One file for each kind of policy. The tables trust none of them for memory safety.

pub mod bundle;
pub mod default_hash;
pub mod hash_fn;
pub mod probe;
pub mod range;
pub mod size;
pub mod trigger;
