//! The hash set, and its iterators.

use pbds_core::allocator::{Allocator, Global};
use pbds_core::tags::GpHashTag;
use pbds_core::{EqFn, Natural};

use crate::policy::bundle::{Policies, PoliciesFor};
use crate::policy::default_hash::DefaultHashFn;
use crate::policy::hash_fn::HashFn;
use crate::store::table::Table;
use crate::store::tag::TableTag;

/// A hash set of the structure `Tag`. It is usually named [`GpHashSet`](crate::GpHashSet) or
/// [`CcHashSet`](crate::CcHashSet). Its parameters are those of [`Map`](crate::hash::Map).
///
/// ```
/// let mut visited = pbds_hash::GpHashSet::new();
/// assert!(visited.insert((0, 1)) && !visited.insert((0, 1)));
/// ```
pub struct Set<
    K,
    Tag: TableTag = GpHashTag,
    H = DefaultHashFn,
    E = Natural,
    C: PoliciesFor<Tag> = Policies,
    A: Allocator = Global,
> {
    pub(crate) store: Table<K, (), Tag, H, E, C, A>,
}

front!(Set);

impl<K, Tag: TableTag, H, E, C: PoliciesFor<Tag>, A: Allocator> Set<K, Tag, H, E, C, A> {
    /// The key that `is_it` accepts, among those that hash as `query` does. It costs what
    /// [`get`](Self::get) costs.
    ///
    /// `query` need not be a borrowed form of the key: two `&str` hash as two `String`s do.
    ///
    /// ```
    /// let routes = pbds_hash::GpHashSet::from([("Oslo".to_string(), "Rome".to_string())]);
    /// assert!(routes.get_by(&("Oslo", "Rome"), |(from, to)| from == "Oslo" && to == "Rome").is_some());
    /// ```
    #[inline]
    pub fn get_by<Q: ?Sized>(&self, query: &Q, is_it: impl FnMut(&K) -> bool) -> Option<&K>
    where
        H: HashFn<Q>,
    {
        Some(self.store.get_by(query, is_it)?.key())
    }

    /// Takes out the key that [`get_by`](Self::get_by) finds. It costs what [`remove`](Self::remove) costs.
    ///
    /// ```
    /// let mut parts = pbds_hash::GpHashSet::from([(String::from("nut"), 8)]);
    /// assert!(parts.remove_by(&("nut", 8), |(name, size)| name == "nut" && *size == 8).is_some());
    /// assert!(parts.is_empty());
    /// ```
    #[inline]
    pub fn remove_by<Q: ?Sized>(&mut self, query: &Q, is_it: impl FnMut(&K) -> bool) -> Option<K>
    where
        H: HashFn<Q> + HashFn<K>,
    {
        Some(self.store.remove_by(query, is_it)?.0)
    }
}

impl<K: core::hash::Hash + Eq, Tag: TableTag, const N: usize> From<[K; N]> for Set<K, Tag> {
    fn from(keys: [K; N]) -> Self {
        Self::from_iter(keys)
    }
}
