//! The front of the unordered containers: std's `HashMap` and `HashSet` API, written once for the hash
//! tables and the list.
//!
//! A family implements [`Store`] and its companions, which declare every method that the templates call. The
//! functions and iterators here wrap a store in safe code, and [`front!`] expands to the public types and
//! methods over those. Templates are used, not generic types, so that the public types take the container's
//! own parameters and users can name them.

mod access;
mod algebra;
mod common;
mod entry;
mod entry_ref;
mod map;
mod map_iter;
mod map_traits;
mod set;
mod set_iter;
mod set_traits;
mod store;
mod walk;

pub use crate::__keyed_front as front;
pub use access::{
    Occupied, Pair, PairMut, Vacant, found, found_mut, get, get_batch, get_disjoint_mut, get_mut, insert,
    refused_key, remove, remove_found, search,
};
pub use store::{Cursor, Find, Insert, Resize, Search, Store};
pub use walk::{Drain, Extract, IntoIter, Iter, IterMut, erase_if};

/// Expands to the methods, traits, iterators and entries of `Map` or of `Set`, which is in scope and is a
/// struct with the field `store`.
///
/// This is the one description of a family. Each template gets the parts of it that it needs.
///
/// | field | holds |
/// |---|---|
/// | `store` | the store, generic over `K`, `V` and the `args` |
/// | `params`, `bounds`, `args` | the parameters after `K` and `V`: with defaults, with bounds, and bare |
/// | `walk` | the one parameter that a borrowing iterator needs, its bound and default, and the cursor |
/// | `keyed`, `query`, `resizes` | the bounds under which the store can place a `K`, find a `Q`, and change its size |
/// | `docs` | the hidden first line of an example, and a sentence each on the cost of a search and of a full walk |
#[doc(hidden)]
#[macro_export]
macro_rules! __keyed_front {
    (
        $Name:ident; store $Store:ident; params $params:tt; bounds $g:tt; args $a:tt; walk $walk:tt;
        keyed $keyed:tt; query $query:tt; resizes $resizes:tt; docs $docs:tt;
    ) => {
        $crate::__keyed_front!(@$Name $Store $params $g $a $walk $keyed $query $resizes $docs);
    };
    (@Map $Store:tt $params:tt $g:tt $a:tt $walk:tt $keyed:tt $query:tt $resizes:tt $docs:tt) => {
        $crate::__keyed_common!(Map [K, V] $g $a $resizes $docs);
        $crate::__keyed_map!($g $a $keyed $query $docs);
        $crate::__keyed_map_iter!($Store $params $g $a $walk $resizes $docs);
        $crate::__keyed_map_traits!($g $a $keyed $query);
        $crate::__keyed_entry!($Store $params $g $a $keyed $docs);
        $crate::__keyed_entry_ref!($Store $params $g $a $query $resizes $docs);
    };
    (@Set $Store:tt $params:tt $g:tt $a:tt $walk:tt $keyed:tt $query:tt $resizes:tt $docs:tt) => {
        $crate::__keyed_common!(Set [K] $g $a $resizes $docs);
        $crate::__keyed_set!($g $a $keyed $query $docs);
        $crate::__keyed_set_iter!($Store $params $g $a $walk $resizes $docs);
        $crate::__keyed_set_traits!($g $a $keyed);
        $crate::__keyed_algebra!($params $g $a $walk $keyed $docs);
    };
}
