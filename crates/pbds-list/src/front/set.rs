//! The list set, and its iterators.

use core::borrow::Borrow;

use pbds_core::allocator::{Allocator, Global};
use pbds_core::{EqFn, Natural};

use crate::policy::{MoveToFront, UpdatePolicy};
use crate::store::{List, Walk};

/// A set kept as a self-organising list. It is usually named [`ListSet`](crate::ListSet). Its parameters and
/// its order are those of [`Map`](crate::list::Map).
///
/// ```
/// let mut tags = pbds_list::ListSet::from(["new"]);
/// assert!(tags.insert("sale") && tags.contains("new"));
/// ```
pub struct Set<K, P: UpdatePolicy = MoveToFront, E = Natural, A: Allocator = Global> {
    pub(crate) store: List<K, (), P, E, A>,
}

front!(Set);

impl<K, P: UpdatePolicy, E, A: Allocator> Set<K, P, E, A> {
    /// The stored key that equals `key`, after moving it forward as the policy says. O(p), where p is the
    /// position of the key, or the length if it is absent.
    ///
    /// ```
    /// let mut recent = pbds_list::ListSet::from(['c', 'b', 'a']);
    /// assert_eq!(recent.find(&'c'), Some(&'c'));
    /// assert!(recent.iter().eq(&['c', 'a', 'b']));
    /// ```
    #[inline]
    pub fn find<Q: ?Sized>(&mut self, key: &Q) -> Option<&K>
    where
        K: Borrow<Q>,
        E: EqFn<Q>,
    {
        Some(self.store.promote(key)?.shared().key())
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
