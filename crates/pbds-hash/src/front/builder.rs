//! Choosing a table's policies one at a time.

use core::fmt::{self, Debug, Formatter};
use core::marker::PhantomData;

use pbds_core::allocator::{Allocator, Global};
use pbds_core::traits::Container;
use pbds_core::{Natural, ResizeError};

use super::map::Map;
use super::set::Set;
use crate::policy::bundle::{ManualResize, Policies, PoliciesFor, StoredHash};
use crate::policy::default_hash::DefaultHashFn;
use crate::policy::hash_fn::Ranged;
use crate::policy::probe::Probing;
use crate::policy::range::RangeHash;
use crate::policy::size::SizePolicy;
use crate::policy::trigger::Trigger;
use crate::store::table::Table;
use crate::store::tag::TableTag;

/// Chooses the policies of a table like `Target`. Every step is optional and O(1), and they go in any order.
///
/// ```
/// use pbds_hash::GpHashMap;
/// use pbds_hash::hash::{Modulo, Prime, Quadratic};
///
/// let mut map = GpHashMap::builder()
///     .range_hash(Modulo)
///     .size_policy(Prime)
///     .probe(Quadratic)
///     .initial_slots(200)
///     .build();
/// map.insert("key", 1);
/// assert_eq!(map.slot_count(), 211);
/// ```
#[must_use = "a builder does nothing until `build` is called"]
pub struct Builder<Target, H = DefaultHashFn, E = Natural, C = Policies, X = ()> {
    hash_fn: H,
    eq_fn: E,
    policies: C,
    /// A [`Ranged`], which will replace `hash_fn`, or `()`.
    ranged: X,
    slots: usize,
    target: PhantomData<fn() -> Target>,
}

/// Decides between a builder's ranged hash, if it has one, and its hash function `H`.
#[doc(hidden)]
pub trait Choose<H> {
    type HashFn;

    fn choose(self, hash_fn: H) -> Self::HashFn;
}

impl<H> Choose<H> for () {
    type HashFn = H;

    fn choose(self, hash_fn: H) -> H {
        hash_fn
    }
}

impl<H, R> Choose<H> for Ranged<R> {
    type HashFn = Self;

    fn choose(self, _: H) -> Self {
        self
    }
}

impl<Target> Builder<Target> {
    pub(super) fn new() -> Self {
        let (hash_fn, policies) = (DefaultHashFn::new(), Policies::DEFAULT);
        Self { hash_fn, eq_fn: Natural, policies, ranged: (), slots: 0, target: PhantomData }
    }
}

impl<Target, H, E, C, X> Builder<Target, H, E, C, X> {
    /// The [`HashFn`](crate::hash::HashFn), in place of [`DefaultHashFn`].
    ///
    /// ```
    /// let mut ids = pbds_hash::GpHashSet::builder().hash_fn(std::hash::RandomState::new()).build();
    /// assert!(ids.insert(1));
    /// ```
    pub fn hash_fn<New>(self, hash_fn: New) -> Builder<Target, New, E, C, X> {
        let Self { eq_fn, policies, ranged, slots, target, .. } = self;
        Builder { hash_fn, eq_fn, policies, ranged, slots, target }
    }

    /// The [`EqFn`](crate::EqFn), in place of [`Natural`].
    ///
    /// ```
    /// let mut words = pbds_hash::GpHashSet::builder().eq_fn(|a: &&str, b: &&str| std::ptr::eq(*a, *b)).build();
    /// let text = "abab";
    /// assert!(words.insert(&text[..2]) && words.insert(&text[2..]));
    /// ```
    pub fn eq_fn<New>(self, eq_fn: New) -> Builder<Target, H, New, C, X> {
        let Self { hash_fn, policies, ranged, slots, target, .. } = self;
        Builder { hash_fn, eq_fn, policies, ranged, slots, target }
    }

    /// A [`RangedHash`](crate::hash::RangedHash). It replaces the hash function and the range hashing, and leaves
    /// [`store_hash`](Self::store_hash) nothing to save.
    ///
    /// ```
    /// # struct Ends(usize);
    /// # impl pbds_hash::hash::RangedHash<usize> for Ends {
    /// #     fn slot(&self, key: &usize, slots: usize) -> usize { key / self.0 % slots }
    /// # }
    /// assert!(pbds_hash::GpHashSet::builder().ranged_hash(Ends(10)).build().insert(25));
    /// ```
    pub fn ranged_hash<New>(self, ranged_hash: New) -> Builder<Target, H, E, C, Ranged<New>> {
        let Self { hash_fn, eq_fn, policies, slots, target, .. } = self;
        Builder { hash_fn, eq_fn, policies, ranged: Ranged(ranged_hash), slots, target }
    }

    /// Starts with at least `slots` slots, rounded up by the size policy. Without it, nothing is allocated
    /// before the first key.
    ///
    /// ```
    /// assert_eq!(pbds_hash::GpHashSet::<u8>::builder().initial_slots(200).build().slot_count(), 256);
    /// ```
    pub fn initial_slots(self, slots: usize) -> Self {
        Self { slots, ..self }
    }

    fn change<New>(self, change: impl FnOnce(C) -> New) -> Builder<Target, H, E, New, X> {
        let Self { hash_fn, eq_fn, policies, ranged, slots, target } = self;
        Builder { hash_fn, eq_fn, policies: change(policies), ranged, slots, target }
    }

    #[track_caller]
    fn table<K, V, Tag: TableTag, A: Allocator>(self, alloc: A) -> Table<K, V, Tag, X::HashFn, E, C, A>
    where
        X: Choose<H>,
        C: PoliciesFor<Tag>,
    {
        let mut table = Table::new(self.ranged.choose(self.hash_fn), self.eq_fn, self.policies, alloc);
        assert!(
            table.start_with_slots(self.slots).is_ok(),
            "{}",
            ResizeError::TooLarge { slots: self.slots }
        );
        table
    }
}

/// Rebuilds a [`Policies`] with one field of a new type.
macro_rules! replace {
    ($builder:ident, $field:ident: $new:expr; $($kept:ident)*) => {
        $builder.change(|Policies { $($kept,)* .. }| Policies { $field: $new, $($kept),* })
    };
}

#[allow(clippy::type_complexity)]
impl<Target: Container, H, E, R, P, Z, T, S, M, X> Builder<Target, H, E, Policies<R, P, Z, T, S, M>, X> {
    /// The [`RangeHash`], in place of [`Mask`](crate::hash::Mask).
    ///
    /// ```
    /// assert!(pbds_hash::GpHashSet::builder().range_hash(pbds_hash::hash::Modulo).build().insert(1));
    /// ```
    pub fn range_hash<New: RangeHash>(
        self,
        new: New,
    ) -> Builder<Target, H, E, Policies<New, P, Z, T, S, M>, X> {
        replace!(self, range_hash: new; probe size_policy trigger hashes resize)
    }

    /// The [`Probe`](crate::hash::Probe), in place of [`Group`](crate::hash::Group). A chaining table takes none.
    ///
    /// ```
    /// assert!(pbds_hash::GpHashSet::builder().probe(pbds_hash::hash::Linear).build().insert(1));
    /// ```
    pub fn probe<New>(self, new: New) -> Builder<Target, H, E, Policies<R, New, Z, T, S, M>, X>
    where
        New: Probing<Target::Category>,
    {
        replace!(self, probe: new; range_hash size_policy trigger hashes resize)
    }

    /// The [`SizePolicy`], in place of [`Exponential`](crate::hash::Exponential).
    ///
    /// ```
    /// let mut ids = pbds_hash::GpHashSet::builder().size_policy(pbds_hash::hash::Prime).initial_slots(90).build();
    /// assert!(ids.insert(1) && ids.slot_count() == 97);
    /// ```
    pub fn size_policy<New: SizePolicy>(
        self,
        new: New,
    ) -> Builder<Target, H, E, Policies<R, P, New, T, S, M>, X> {
        replace!(self, size_policy: new; range_hash probe trigger hashes resize)
    }

    /// The [`Trigger`], in place of the default [`LoadCheck`](crate::hash::LoadCheck).
    ///
    /// ```
    /// let mut ids = pbds_hash::GpHashSet::builder().trigger(pbds_hash::hash::Never).initial_slots(1).build();
    /// assert!(ids.insert(1) && ids.checked_insert(2).is_err());
    /// ```
    pub fn trigger<New>(self, new: New) -> Builder<Target, H, E, Policies<R, P, Z, New, S, M>, X>
    where
        New: Trigger<Target::Category>,
    {
        replace!(self, trigger: new; range_hash probe size_policy hashes resize)
    }

    /// Keeps each key's hash, in 8 more bytes, so that it is hashed once however the table grows.
    ///
    /// ```
    /// assert!(pbds_hash::GpHashSet::builder().store_hash().build().insert("a long key, hashed once"));
    /// ```
    pub fn store_hash(self) -> Builder<Target, H, E, Policies<R, P, Z, T, StoredHash, M>, X> {
        replace!(self, hashes: StoredHash; range_hash probe size_policy trigger resize)
    }

    /// Allows [`resize`](Map::resize) and [`set_loads`](Map::set_loads). Automatic resizing stays on.
    ///
    /// ```
    /// let mut ids = pbds_hash::GpHashSet::builder().manual_resize().build();
    /// assert!(ids.insert(1) && ids.resize(64).is_ok());
    /// ```
    pub fn manual_resize(self) -> Builder<Target, H, E, Policies<R, P, Z, T, S, ManualResize>, X> {
        replace!(self, resize: ManualResize; range_hash probe size_policy trigger hashes)
    }
}

macro_rules! build {
    ($Name:ident<$($kv:ident),*>) => {
        impl<$($kv,)* Tag: TableTag, H, E, C: PoliciesFor<Tag>, X: Choose<H>> Builder<$Name<$($kv,)* Tag>, H, E, C, X> {
            /// The empty table. O(slots).
            ///
            /// ```
            /// assert!(pbds_hash::GpHashSet::builder().build().insert(1));
            /// ```
            ///
            /// # Panics
            /// If the [`initial_slots`](Self::initial_slots) cannot be allocated.
            #[must_use]
            #[track_caller]
            pub fn build(self) -> $Name<$($kv,)* Tag, X::HashFn, E, C> {
                self.build_in(Global)
            }

            /// [`build`](Self::build), with memory from `alloc`.
            ///
            /// ```
            /// let arena = bumpalo::Bump::new();
            /// assert!(pbds_hash::GpHashSet::builder().build_in(&arena).insert(1) && arena.allocated_bytes() > 0);
            /// ```
            #[must_use]
            #[track_caller]
            pub fn build_in<A: Allocator>(self, alloc: A) -> $Name<$($kv,)* Tag, X::HashFn, E, C, A> {
                $Name { store: self.table(alloc) }
            }
        }
    };
}

build!(Map<K, V>);
build!(Set<K>);

impl<Target, H: Clone, E: Clone, C: Clone, X: Clone> Clone for Builder<Target, H, E, C, X> {
    fn clone(&self) -> Self {
        Self {
            hash_fn: self.hash_fn.clone(),
            eq_fn: self.eq_fn.clone(),
            policies: self.policies.clone(),
            ranged: self.ranged.clone(),
            ..*self
        }
    }
}

// Written out so that it works where a policy is a closure.
impl<Target, H, E, C, X> Debug for Builder<Target, H, E, C, X> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.debug_struct("Builder").field("initial_slots", &self.slots).finish_non_exhaustive()
    }
}
