//! The front of the unordered containers: std's `HashMap` and `HashSet` API, written once for the hash
//! tables and the list.
//!
//! A family implements [`Store`] and its two companions. The functions and iterators here wrap a store in
//! safe code, and the templates expand to the public types and methods over those. Templates are used, not
//! generic types, so that the public types take the container's own parameters and users can name them.
//!
//! Every template takes the same description of the family:
//!
//! | field | holds |
//! |---|---|
//! | `store` | the store, generic over `K`, `V` and the `args` |
//! | `params`, `bounds`, `args` | the parameters after `K` and `V`: with defaults, with bounds, and bare |
//! | `walk` | the one parameter that a borrowing iterator needs, its bound and default, and the cursor |
//! | `keyed`, `query` | the bounds under which the store can place a `K`, and find a `Q` |
//! | `docs` | for the docs: a crate, its map and set, the cost of a search, and that of a full walk |
//!
//! The templates expect `Map` and `Set` in scope, each a struct with the field `store`. They also call the
//! store's inherent `capacity`, `reserve`, `try_reserve`, `shrink_to`, `allocator`, `expect` (a hint from
//! `extend`) and `expect_one` (before each key of a container that `collect` or serde builds).

mod access;
mod algebra;
mod common;
mod entry;
mod map;
mod map_iter;
mod set;
mod store;
mod walk;

pub use crate::{
    __keyed_algebra as algebra, __keyed_entry as entry, __keyed_map as map, __keyed_map_iter as map_iter,
    __keyed_set as set,
};
pub use access::{Occupied, Vacant, get, get_batch, get_disjoint_mut, occupied, search};
pub use store::{Cursor, Find, Insert, Store};
pub use walk::{Drain, Extract, IntoIter, Iter, IterMut};
