//! The questions about prefixes that only the trie answers.

mod map;
mod set;

pub use map::Prefixes;
pub use set::PrefixKeys;
