//! The list set, and its iterators.

use core::borrow::Borrow;

use pbds_core::allocator::{Allocator, Global};
use pbds_core::{EqFn, Natural};

use crate::list::{MoveToFront, UpdatePolicy};
use crate::store::{List, Walk};

/// A set kept as a self-organising list. It is usually named [`ListSet`](crate::ListSet). Its parameters and
/// its order are those of [`Map`](crate::list::Map).
pub struct Set<K, P: UpdatePolicy = MoveToFront, E = Natural, A: Allocator = Global> {
    pub(crate) store: List<K, (), P, E, A>,
}

front!(set);
front!(algebra);

impl<K, P: UpdatePolicy, E, A: Allocator> Set<K, P, E, A> {
    /// The stored key that equals `key`, after moving it forward as the policy says. O(p), where p is the
    /// position of the key, or the length if it is absent.
    #[inline]
    pub fn find<Q: ?Sized>(&mut self, key: &Q) -> Option<&K>
    where
        K: Borrow<Q>,
        E: EqFn<Q>,
    {
        self.store.promote(key).map(|(key, ())| &*key)
    }
}

/// Inserts the keys in turn, so the last is at the front.
impl<K: Eq, const N: usize> From<[K; N]> for Set<K> {
    fn from(keys: [K; N]) -> Self {
        let mut set = Self::with_capacity(N);
        set.extend(keys);
        set
    }
}
