//! The list map.

use core::borrow::Borrow;

use pbds_core::allocator::{Allocator, Global};
use pbds_core::{EqFn, Natural};

use crate::policy::{MoveToFront, UpdatePolicy};
use crate::store::{List, Walk};

/// A map kept as a self-organising list. It is usually named [`ListMap`](crate::ListMap).
///
/// `P` is its [`UpdatePolicy`], `E` its [`EqFn`] and `A` its allocator. A new key enters at the front.
/// Searches and iteration run from front to back, and only [`find`](Self::find) reorders.
///
/// ```
/// let mut headers = pbds_list::ListMap::from([("host", "a.example"), ("accept", "*/*")]);
/// assert_eq!(headers.find("host"), Some(&mut "a.example"));
/// assert!(headers.keys().eq(&["host", "accept"]));
/// ```
pub struct Map<K, V, P: UpdatePolicy = MoveToFront, E = Natural, A: Allocator = Global> {
    pub(crate) store: List<K, V, P, E, A>,
}

front!(Map);

impl<K, V, P: UpdatePolicy, E, A: Allocator> Map<K, V, P, E, A> {
    /// The value under `key`, after moving its entry forward as the policy says. O(p), where p is the
    /// position of the key, or the length if it is absent.
    ///
    /// ```
    /// let mut hits = pbds_list::ListMap::from([('a', 0), ('b', 0)]);
    /// *hits.find(&'a').unwrap() += 1;
    /// assert!(hits.iter().eq([(&'a', &1), (&'b', &0)]));
    /// ```
    #[inline]
    pub fn find<Q: ?Sized>(&mut self, key: &Q) -> Option<&mut V>
    where
        K: Borrow<Q>,
        E: EqFn<Q>,
    {
        Some(self.store.promote(key)?.value())
    }
}

/// Inserts the entries in turn, so the last is at the front.
impl<K: Eq, V, const N: usize> From<[(K, V); N]> for Map<K, V> {
    fn from(entries: [(K, V); N]) -> Self {
        let mut map = Self::with_capacity(N);
        map.extend(entries);
        map
    }
}
