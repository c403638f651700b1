//! Types that name a structure or an invalidation guarantee.
//!
//! A structure tag selects the engine of a tree or a heap, and is the
//! [`Category`](crate::traits::Container::Category) of every container.

use crate::internal::Sealed;
use crate::traits::Guarantee;

macro_rules! tags {
    ($($(#[$doc:meta])* $name:ident $(<const $n:ident>)?: $role:ident of $container:ty $(= $value:literal)?;)*) => {$(
        $(#[$doc])*
        ///
        /// ```
        /// use pbds::{tags, traits::Container};
        ///
        #[doc = concat!("let tag = <pbds::", stringify!($container), " as Container>::", stringify!($role), "::default();")]
        #[doc = concat!("assert_eq!(tag, tags::", stringify!($name), $("::<", $value, ">",)? ");")]
        /// ```
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
        pub struct $name $(<const $n: usize>)?;
    )*};
}

tags! {
    /// A B-tree with subtree counts: the default tree, and the fastest for most work.
    BTreeTag: Category of TreeSet<u32>;
    /// A red-black tree: an element keeps its address.
    #[doc(alias = "rb_tree_tag")]
    RbTreeTag: Category of RbTreeSet<u32>;
    /// A splay tree: `find` moves a key to the root, so hot keys are cheap.
    #[doc(alias = "splay_tree_tag")]
    SplayTreeTag: Category of SplayTreeSet<u32>;
    /// An ordered vector: the least memory, and O(n) to change.
    #[doc(alias = "ov_tree_tag")]
    OvTreeTag: Category of OvTreeSet<u32>;
    /// A path-compressed (PATRICIA) trie.
    #[doc(alias = "pat_trie_tag")]
    PatTrieTag: Category of TrieSet<u32>;
    /// A hash table that chains its collisions: an entry keeps its address.
    #[doc(alias = "cc_hash_tag")]
    CcHashTag: Category of CcHashSet<u32>;
    /// A hash table that probes for a free slot.
    #[doc(alias = "gp_hash_tag")]
    GpHashTag: Category of GpHashSet<u32>;
    /// A self-organising list.
    #[doc(alias = "list_update_tag")]
    ListUpdateTag: Category of ListSet<u32>;
    /// An array heap whose nodes have `D` children.
    #[doc(alias = "binary_heap_tag")]
    DaryHeapTag<const D>: Category of PriorityQueue<u32> = 4;
    /// A pairing heap: one comparison to push or join.
    #[doc(alias = "pairing_heap_tag")]
    PairingHeapTag: Category of PairingHeap<u32>;
    /// A binomial heap.
    #[doc(alias = "binomial_heap_tag")]
    BinomialHeapTag: Category of BinomialHeap<u32>;
    /// A binomial heap on a redundant counter: push is O(1) in the worst case.
    #[doc(alias = "rc_binomial_heap_tag")]
    RcBinomialHeapTag: Category of RcBinomialHeap<u32>;
    /// A thin heap: raising an element is O(1) amortised.
    #[doc(alias = "thin_heap_tag")]
    ThinHeapTag: Category of ThinHeap<u32>;
    /// Unsorted buckets between pivots, partitioned when they near the top: for queues larger than the cache.
    QuickHeapTag: Category of QuickHeap<u32>;
    /// An array heap with a dense table from small integer ids to their places.
    IndexedHeapTag: Category of IndexedQueue<u32>;
    /// A B-tree whose nodes hold pending changes and reversals.
    LazyTreeTag: Category of LazySequence<u32, pbds::tree::Sum>;

    /// Any change to the container may move its elements.
    #[doc(alias = "basic_invalidation_guarantee")]
    BasicInvalidation: Invalidation of TreeSet<u32>;
    /// An element keeps its address (in a heap: its handle) until it leaves the container.
    #[doc(alias = "point_invalidation_guarantee")]
    PointInvalidation: Invalidation of CcHashSet<u32>;
    /// [`PointInvalidation`], and the elements keep their relative order too.
    #[doc(alias = "range_invalidation_guarantee")]
    RangeInvalidation: Invalidation of RbTreeSet<u32>;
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
