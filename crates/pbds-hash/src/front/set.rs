//! The hash set, and its iterators.

use pbds_core::allocator::{Allocator, Global};
use pbds_core::internal::keyed;
use pbds_core::tags::GpHashTag;
use pbds_core::{EqFn, InsertError, Natural};

use crate::hash::{DefaultHashFn, HashFn, Policies, PoliciesFor, TableTag};
use crate::store::Table;

/// A hash set of the structure `Tag`. It is usually named [`GpHashSet`](crate::GpHashSet) or
/// [`CcHashSet`](crate::CcHashSet). Its parameters are those of [`Map`](crate::hash::Map).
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

front!(set);
front!(algebra);

impl<K, Tag: TableTag, H: HashFn<K>, E: EqFn<K>, C: PoliciesFor<Tag>, A: Allocator> Set<K, Tag, H, E, C, A> {
    /// [`insert`](Self::insert), at the same cost, with an error in place of its panic.
    ///
    /// # Errors
    /// Where [the map's](crate::hash::Map::checked_insert) has one. The error hands the key back.
    #[inline]
    pub fn checked_insert(&mut self, key: K) -> Result<bool, InsertError<K>> {
        let Err(vacant) = keyed::search(&mut self.store, &key) else { return Ok(false) };
        if vacant.vacancy().is_none() {
            return Err(self.store.refusal(key));
        }
        vacant.fill(key, ());
        Ok(true)
    }
}

impl<K: core::hash::Hash + Eq, Tag: TableTag, const N: usize> From<[K; N]> for Set<K, Tag> {
    fn from(keys: [K; N]) -> Self {
        Self::from_iter(keys)
    }
}
