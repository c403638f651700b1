//! Ties a tag to its engine, and an order policy to that engine's search.
//!
//! Trees are ordered by a [`Compare`] and the trie by a `KeyAccess`. [`KeyOrder`] hides that difference,
//! so that one front serves both.
#![allow(unsafe_code)]

use core::alloc::Layout;
use core::borrow::Borrow;
use core::cmp::Ordering;
use core::ops::Range;

use pbds_core::allocator::Allocator;
use pbds_core::traits::Guarantee;
use pbds_core::{Compare, Natural};

use crate::engine::{Engine, Found, TreeEngine};

/// A tag that selects an ordered structure: a [`TreeTag`], or `PatTrieTag`. Sealed.
pub trait BranchTag: SelectsEngine {
    /// The order policy of `new()`: [`Natural`] on a tree, and `Bytes` on the trie.
    type DefaultOrder;
    #[doc(hidden)]
    const DEFAULT_ORDER: Self::DefaultOrder;
}

/// A tag that selects a search tree: `BTreeTag`, `RbTreeTag`, `SplayTreeTag` or `OvTreeTag`. Sealed.
pub trait TreeTag: SelectsTree {}

/// A policy that can order keys of type `Q` in the structure that `Tag` selects. Sealed.
///
/// Never implement it: on a tree it holds for every [`Compare<Q>`], and on the trie for every
/// `KeyAccess<Q>`.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot order keys of type `{Q}`",
    note = "a tree needs `{Self}: Compare<{Q}>` (for `Natural`: `{Q}: Ord`), a trie `{Self}: KeyAccess<{Q}>`"
)]
pub trait KeyOrder<Q: ?Sized, Tag: BranchTag>: Locate<Q, Tag> {}

impl<Tag: SelectsEngine> BranchTag for Tag {
    type DefaultOrder = Tag::Order;
    const DEFAULT_ORDER: Tag::Order = Tag::ORDER;
}

impl<Tag: SelectsTree> TreeTag for Tag {}
impl<Q: ?Sized, Tag: BranchTag, C: Locate<Q, Tag>> KeyOrder<Q, Tag> for C {}

pub type EngineOf<Tag, K, V, M> = <Tag as SelectsEngine>::Engine<K, V, M>;
pub type PosOf<Tag, K, V, M> = <EngineOf<Tag, K, V, M> as Engine<K, V, M>>::Pos;
pub type GapOf<Tag, K, V, M> = <EngineOf<Tag, K, V, M> as Engine<K, V, M>>::Gap;
pub type FoundOf<Tag, K, V, M> = Found<PosOf<Tag, K, V, M>, GapOf<Tag, K, V, M>>;

pub trait SelectsEngine: Sized + 'static {
    /// Its layout does not depend on `K` and `V`, which the store's owner relies on.
    type Engine<K, V, M>: Engine<K, V, M>;
    type Invalidation: Guarantee;
    /// What [`BranchTag`] shows as the default order.
    type Order;
    const ORDER: Self::Order;
    /// The most entries that the engine can count. The store never lets it have more.
    const MAX_LEN: usize = usize::MAX;
}

pub trait SelectsTree: 'static {
    type Tree<K, V, M>: TreeEngine<K, V, M>;
    type TreeInvalidation: Guarantee;
    const MAX_TREE_LEN: usize = usize::MAX;
}

impl<Tag: SelectsTree> SelectsEngine for Tag {
    type Engine<K, V, M> = Tag::Tree<K, V, M>;
    type Invalidation = Tag::TreeInvalidation;
    type Order = Natural;
    const ORDER: Natural = Natural;
    const MAX_LEN: usize = Tag::MAX_TREE_LEN;
}

/// The operations of an engine that need its order policy.
///
/// # Safety
/// Callers and implementors promise what they do for [`Engine`], and each method keeps the contract of
/// its namesake in [`TreeEngine`]. Where the policy unwinds, no stored entry is lost.
pub unsafe trait Locate<Q: ?Sized, Tag: SelectsEngine> {
    fn order(&self, a: &Q, b: &Q) -> Ordering;

    fn search<const RANK: bool, K: Borrow<Q>, V, M>(
        &self,
        engine: &Tag::Engine<K, V, M>,
        key: &Q,
    ) -> FoundOf<Tag, K, V, M>;

    fn search_batch<const RANK: bool, K: Borrow<Q>, V, M>(
        &self,
        engine: &Tag::Engine<K, V, M>,
        keys: &[&Q],
        report: impl FnMut(usize, FoundOf<Tag, K, V, M>),
    );

    /// The entry of `key`. Override it where finding the gap of an absent key costs extra.
    #[inline(always)]
    fn look_up<K: Borrow<Q>, V, M>(
        &self,
        engine: &Tag::Engine<K, V, M>,
        key: &Q,
    ) -> Option<PosOf<Tag, K, V, M>> {
        self.search::<false, K, V, M>(engine, key).place.ok()
    }

    /// A look-up that may also load what a removal will move.
    #[inline(always)]
    fn look_up_to_remove<K: Borrow<Q>, V, M>(
        &self,
        engine: &Tag::Engine<K, V, M>,
        key: &Q,
    ) -> Option<PosOf<Tag, K, V, M>> {
        self.look_up(engine, key)
    }

    /// A look-up that may restructure, and leave metadata stale.
    #[inline]
    fn find<K: Borrow<Q>, V, M>(
        &self,
        engine: &mut Tag::Engine<K, V, M>,
        key: &Q,
    ) -> Option<PosOf<Tag, K, V, M>> {
        self.look_up(engine, key)
    }

    /// [`look_up`](Self::look_up) for each of at most `BATCH` keys. An absent key need not be reported.
    #[inline]
    fn look_up_batch<K: Borrow<Q>, V, M>(
        &self,
        engine: &Tag::Engine<K, V, M>,
        keys: &[&Q],
        mut report: impl FnMut(usize, PosOf<Tag, K, V, M>),
    ) {
        self.search_batch::<false, K, V, M>(engine, keys, |lane, found| {
            if let Ok(pos) = found.place {
                report(lane, pos);
            }
        });
    }

    /// [`search`](Self::search) for a key that is about to be inserted.
    #[inline(always)]
    fn search_to_insert<V, M>(&self, engine: &mut Tag::Engine<Q, V, M>, key: &Q) -> FoundOf<Tag, Q, V, M>
    where
        Q: Sized,
    {
        self.search::<false, Q, V, M>(engine, key)
    }

    /// [`search`](Self::search) for a key that is known to come after all the others.
    #[inline]
    fn search_end<V, M>(&self, engine: &mut Tag::Engine<Q, V, M>, key: &Q) -> FoundOf<Tag, Q, V, M>
    where
        Q: Sized,
    {
        self.search::<false, Q, V, M>(engine, key)
    }

    /// Makes every call to the policy that [`open`](Self::open) would, and returns the gap to give it.
    /// So an entry that changes container can stay where it is until nothing can lose it.
    ///
    /// # Safety
    /// As for `open`. It is a change, which may leave metadata stale.
    #[inline]
    unsafe fn prepare<V, M>(
        &self,
        _engine: &mut Tag::Engine<Q, V, M>,
        gap: GapOf<Tag, Q, V, M>,
        _key: &Q,
        _alloc: &impl Allocator,
    ) -> GapOf<Tag, Q, V, M>
    where
        Q: Sized,
    {
        gap
    }

    /// [`TreeEngine::open`], for an entry that will have `key`.
    ///
    /// # Safety
    /// As for `TreeEngine::open`. The search that found `gap` may have been for another key.
    unsafe fn open<V, M>(
        &self,
        engine: &mut Tag::Engine<Q, V, M>,
        gap: GapOf<Tag, Q, V, M>,
        key: &Q,
        alloc: &impl Allocator,
    ) -> Result<PosOf<Tag, Q, V, M>, Layout>
    where
        Q: Sized;

    /// Moves the entries at `ranks` into the first of `pieces`, with the second as scratch.
    ///
    /// # Safety
    /// `0 < ranks.start < ranks.end < len()`, both pieces are `EMPTY`, and `alloc` is the engine's.
    unsafe fn cut_out<V, M>(
        &self,
        engine: &mut Tag::Engine<Q, V, M>,
        ranks: Range<usize>,
        pieces: [&mut Tag::Engine<Q, V, M>; 2],
        alloc: &impl Allocator,
    ) where
        Q: Sized;

    /// # Safety
    /// As for [`TreeEngine::concat`].
    unsafe fn concat<V, M>(
        &self,
        low: &mut Tag::Engine<Q, V, M>,
        high: &mut Tag::Engine<Q, V, M>,
        alloc: &impl Allocator,
    ) where
        Q: Sized;

    /// Fills `engine` with `entries`, whose keys ascend if the policy is honest, as [`TreeEngine::build`] does.
    fn build<V, M>(
        &self,
        engine: &mut Tag::Engine<Q, V, M>,
        entries: impl Iterator<Item = (Q, V)>,
        alloc: &impl Allocator,
    ) where
        Q: Sized;
}

// SAFETY: every method hands over to its namesake in `TreeEngine`.
unsafe impl<Q: ?Sized, Tag: SelectsTree, C: Compare<Q>> Locate<Q, Tag> for C {
    #[inline]
    fn order(&self, a: &Q, b: &Q) -> Ordering {
        self.compare(a, b)
    }

    #[inline(always)]
    fn search<const RANK: bool, K: Borrow<Q>, V, M>(
        &self,
        engine: &Tag::Tree<K, V, M>,
        key: &Q,
    ) -> FoundOf<Tag, K, V, M> {
        engine.search::<RANK>(|stored| self.compare(stored.borrow(), key))
    }

    #[inline]
    fn search_batch<const RANK: bool, K: Borrow<Q>, V, M>(
        &self,
        engine: &Tag::Tree<K, V, M>,
        keys: &[&Q],
        report: impl FnMut(usize, FoundOf<Tag, K, V, M>),
    ) {
        engine.search_batch::<RANK>(
            keys.len(),
            |lane, stored| self.compare(stored.borrow(), keys[lane]),
            report,
        );
    }

    #[inline]
    fn find<K: Borrow<Q>, V, M>(
        &self,
        engine: &mut Tag::Tree<K, V, M>,
        key: &Q,
    ) -> Option<PosOf<Tag, K, V, M>> {
        engine.find(|stored| self.compare(stored.borrow(), key))
    }

    #[inline(always)]
    unsafe fn open<V, M>(
        &self,
        engine: &mut Tag::Tree<Q, V, M>,
        gap: GapOf<Tag, Q, V, M>,
        _: &Q,
        alloc: &impl Allocator,
    ) -> Result<PosOf<Tag, Q, V, M>, Layout>
    where
        Q: Sized,
    {
        // SAFETY: `gap` is valid, `alloc` is the engine's, and the caller writes the entry.
        unsafe { engine.open(gap, alloc) }
    }

    unsafe fn cut_out<V, M>(
        &self,
        engine: &mut Tag::Tree<Q, V, M>,
        ranks: Range<usize>,
        [middle, high]: [&mut Tag::Tree<Q, V, M>; 2],
        alloc: &impl Allocator,
    ) where
        Q: Sized,
    {
        // SAFETY: no part is empty, both pieces start `EMPTY`, and every block is from `alloc`.
        unsafe {
            engine.split(ranks.end, high, alloc);
            engine.split(ranks.start, middle, alloc);
            engine.concat(high, alloc);
        }
    }

    #[inline(always)]
    fn search_to_insert<V, M>(&self, engine: &mut Tag::Tree<Q, V, M>, key: &Q) -> FoundOf<Tag, Q, V, M>
    where
        Q: Sized,
    {
        engine.search_to_insert(|stored| self.compare(stored, key))
    }

    #[inline]
    fn search_end<V, M>(&self, engine: &mut Tag::Tree<Q, V, M>, _: &Q) -> FoundOf<Tag, Q, V, M>
    where
        Q: Sized,
    {
        engine.search_to_insert(|_| Ordering::Less)
    }

    unsafe fn concat<V, M>(
        &self,
        low: &mut Tag::Tree<Q, V, M>,
        high: &mut Tag::Tree<Q, V, M>,
        alloc: &impl Allocator,
    ) where
        Q: Sized,
    {
        // SAFETY: neither is empty, and `alloc` is the allocator of both.
        unsafe { low.concat(high, alloc) }
    }

    fn build<V, M>(
        &self,
        engine: &mut Tag::Tree<Q, V, M>,
        entries: impl Iterator<Item = (Q, V)>,
        alloc: &impl Allocator,
    ) where
        Q: Sized,
    {
        engine.build(entries, alloc);
    }
}
