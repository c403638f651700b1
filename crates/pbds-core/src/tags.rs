//! Types that name a structure or an invalidation guarantee.
//!
//! A structure tag selects the engine of a tree or a heap, and is the
//! [`Category`](crate::traits::Container::Category) of every container.

use crate::internal::Sealed;
use crate::traits::Guarantee;

macro_rules! tags {
    ($($(#[$doc:meta])* $name:ident $(<const $n:ident>)?;)*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
        pub struct $name $(<const $n: usize>)?;
    )*};
}

tags! {
    /// A B-tree with subtree counts: the default tree, and the fastest for most work.
    BTreeTag;
    /// A red-black tree: an element keeps its address.
    #[doc(alias = "rb_tree_tag")]
    RbTreeTag;
    /// A splay tree: `find` moves a key to the root, so hot keys are cheap.
    #[doc(alias = "splay_tree_tag")]
    SplayTreeTag;
    /// An ordered vector: the least memory, and O(n) to change.
    #[doc(alias = "ov_tree_tag")]
    OvTreeTag;
    /// A path-compressed (PATRICIA) trie.
    #[doc(alias = "pat_trie_tag")]
    PatTrieTag;
    /// A hash table that chains its collisions: an entry keeps its address.
    #[doc(alias = "cc_hash_tag")]
    CcHashTag;
    /// A hash table that probes for a free slot.
    #[doc(alias = "gp_hash_tag")]
    GpHashTag;
    /// A self-organising list.
    #[doc(alias = "list_update_tag")]
    ListUpdateTag;
    /// An array heap whose nodes have `D` children.
    #[doc(alias = "binary_heap_tag")]
    DaryHeapTag<const D>;
    /// A pairing heap: one comparison to push or join.
    #[doc(alias = "pairing_heap_tag")]
    PairingHeapTag;
    /// A binomial heap.
    #[doc(alias = "binomial_heap_tag")]
    BinomialHeapTag;
    /// A binomial heap on a redundant counter: push is O(1) in the worst case.
    #[doc(alias = "rc_binomial_heap_tag")]
    RcBinomialHeapTag;
    /// A thin heap: raising an element is O(1) amortised.
    #[doc(alias = "thin_heap_tag")]
    ThinHeapTag;
    /// Unsorted buckets between pivots, partitioned when they near the top: for queues larger than the cache.
    QuickHeapTag;
    /// An array heap with a dense table from small integer ids to their places.
    IndexedHeapTag;
    /// A B-tree whose nodes hold pending changes and reversals.
    LazyTreeTag;

    /// Any change to the container may move its elements.
    #[doc(alias = "basic_invalidation_guarantee")]
    BasicInvalidation;
    /// An element keeps its address (in a heap: its handle) until it leaves the container.
    #[doc(alias = "point_invalidation_guarantee")]
    PointInvalidation;
    /// [`PointInvalidation`], and the elements keep their relative order too.
    #[doc(alias = "range_invalidation_guarantee")]
    RangeInvalidation;
}

macro_rules! guarantees {
    ($($name:ident: $point:literal, $range:literal;)*) => {$(
        impl Sealed for $name {}
        impl Guarantee for $name {
            const POINT: bool = $point;
            const RANGE: bool = $range;
        }
    )*};
}

guarantees! {
    BasicInvalidation: false, false;
    PointInvalidation: true, false;
    RangeInvalidation: true, true;
}
