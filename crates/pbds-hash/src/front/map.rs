//! The hash map.

use pbds_core::allocator::{Allocator, Global};
use pbds_core::tags::GpHashTag;
use pbds_core::{EqFn, Natural};

use crate::policy::bundle::{Policies, PoliciesFor};
use crate::policy::default_hash::DefaultHashFn;
use crate::policy::hash_fn::HashFn;
use crate::store::table::Table;
use crate::store::tag::TableTag;

/// A hash map of the structure `Tag`. It is usually named [`GpHashMap`](crate::GpHashMap) or
/// [`CcHashMap`](crate::CcHashMap).
///
/// `H` is its [`HashFn`], `E` its [`EqFn`], `C` its other [`Policies`] and `A` its allocator. Iteration is in
/// no particular order. The expected costs assume that `H` spreads the keys; [`stats`](Self::stats) tells
/// whether it does.
///
/// ```
/// use pbds_hash::GpHashMap;
///
/// let mut stock = GpHashMap::from([("bolt", 40), ("nut", 0)]);
/// *stock.entry("washer").or_default() += 12;
/// stock.retain(|_, count| *count > 0);
/// assert_eq!((stock.len(), stock["washer"]), (2, 12));
/// ```
pub struct Map<
    K,
    V,
    Tag: TableTag = GpHashTag,
    H = DefaultHashFn,
    E = Natural,
    C: PoliciesFor<Tag> = Policies,
    A: Allocator = Global,
> {
    pub(crate) store: Table<K, V, Tag, H, E, C, A>,
}

front!(Map);

impl<K, V, Tag: TableTag, H, E, C: PoliciesFor<Tag>, A: Allocator> Map<K, V, Tag, H, E, C, A> {
    /// The entry with a key that `is_it` accepts, among those that hash as `query` does. It costs what
    /// [`get`](Self::get) costs.
    ///
    /// `query` need not be a borrowed form of the key: two `&str` hash as two `String`s do.
    ///
    /// ```
    /// let fares = pbds_hash::GpHashMap::from([(("Oslo".to_string(), "Rome".to_string()), 90)]);
    /// let found = fares.get_by(&("Oslo", "Rome"), |(from, to)| from == "Oslo" && to == "Rome");
    /// assert_eq!(found.map(|(_, fare)| *fare), Some(90));
    /// ```
    #[inline]
    pub fn get_by<Q: ?Sized>(&self, query: &Q, is_it: impl FnMut(&K) -> bool) -> Option<(&K, &V)>
    where
        H: HashFn<Q>,
    {
        Some(self.store.get_by(query, is_it)?.both())
    }

    /// [`get_by`](Self::get_by), at the same cost, with the value open to change.
    ///
    /// ```
    /// let mut sold = pbds_hash::GpHashMap::from([((String::from("nut"), 8), 1)]);
    /// *sold.get_mut_by(&("nut", 8), |(name, size)| name == "nut" && *size == 8).unwrap().1 += 1;
    /// assert!(sold.values().eq(&[2]));
    /// ```
    #[inline]
    pub fn get_mut_by<Q: ?Sized>(&mut self, query: &Q, is_it: impl FnMut(&K) -> bool) -> Option<(&K, &mut V)>
    where
        H: HashFn<Q>,
    {
        Some(self.store.get_mut_by(query, is_it)?.both())
    }

    /// Takes out the entry that [`get_by`](Self::get_by) finds. It costs what [`remove`](Self::remove) costs.
    ///
    /// ```
    /// let mut sold = pbds_hash::GpHashMap::from([((String::from("nut"), 8), 1)]);
    /// assert!(sold.remove_by(&("nut", 8), |(name, size)| name == "nut" && *size == 8).is_some());
    /// assert!(sold.is_empty());
    /// ```
    #[inline]
    pub fn remove_by<Q: ?Sized>(&mut self, query: &Q, is_it: impl FnMut(&K) -> bool) -> Option<(K, V)>
    where
        H: HashFn<Q> + HashFn<K>,
    {
        self.store.remove_by(query, is_it)
    }
}

impl<K: core::hash::Hash + Eq, V, Tag: TableTag, const N: usize> From<[(K, V); N]> for Map<K, V, Tag> {
    fn from(entries: [(K, V); N]) -> Self {
        Self::from_iter(entries)
    }
}
