//! The hash map.

use pbds_core::allocator::{Allocator, Global};
use pbds_core::internal::keyed;
use pbds_core::tags::GpHashTag;
use pbds_core::{EqFn, InsertError, Natural};

use crate::hash::{DefaultHashFn, HashFn, Policies, PoliciesFor, TableTag};
use crate::store::Table;

/// A hash map of the structure `Tag`. It is usually named [`GpHashMap`](crate::GpHashMap) or
/// [`CcHashMap`](crate::CcHashMap).
///
/// `H` is its [`HashFn`], `E` its [`EqFn`], `C` its other [`Policies`] and `A` its allocator. Iteration is in
/// no particular order. The expected costs assume that `H` spreads the keys; [`stats`](Self::stats) tells
/// whether it does.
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

front!(map);
front!(map_iter);
front!(entry);

impl<K, V, Tag: TableTag, H: HashFn<K>, E: EqFn<K>, C: PoliciesFor<Tag>, A: Allocator>
    Map<K, V, Tag, H, E, C, A>
{
    /// [`insert`](Self::insert), at the same cost, with an error in place of its panic.
    ///
    /// ```
    /// use pbds_hash::{GpHashMap, hash::Never};
    ///
    /// let mut seats = GpHashMap::builder().initial_slots(2).trigger(Never).build();
    /// seats.extend([(1, "ann"), (2, "bo")]);
    /// assert_eq!(seats.checked_insert(3, "cy").unwrap_err().into_inner(), (3, "cy"));
    /// ```
    ///
    /// # Errors
    /// If the key is new, and a probing table is full and may not grow, or has a [`Probe`](crate::hash::Probe) of
    /// yours that reaches no free slot. The error hands the entry back. A chaining table never refuses.
    #[inline]
    pub fn checked_insert(&mut self, key: K, value: V) -> Result<Option<V>, InsertError<(K, V)>> {
        match keyed::search(&mut self.store, &key) {
            Ok(mut old) => Ok(Some(old.replace_value(value))),
            Err(vacant) if vacant.vacancy().is_some() => {
                vacant.fill(key, value);
                Ok(None)
            }
            Err(_) => Err(self.store.refusal((key, value))),
        }
    }
}

impl<K: core::hash::Hash + Eq, V, Tag: TableTag, const N: usize> From<[(K, V); N]> for Map<K, V, Tag> {
    fn from(entries: [(K, V); N]) -> Self {
        Self::from_iter(entries)
    }
}
