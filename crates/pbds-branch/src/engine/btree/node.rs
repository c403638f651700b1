//! The memory of one node.
//!
//! ```text
//! leaf:   values, backwards | header | keys
//! inner:  values, backwards | header | keys | children | counts | if tracked: suspects, child metadata
//! ```
//!
//! A node pointer points to the header. Both arrays of entries grow away from it, so no offset depends on
//! the capacity, and a tree's first leaf can be a small one.
//!
//! The width depends on the sizes of `K`, `V` and `M`, which an array length cannot on stable Rust, so
//! the offsets are computed here.

use core::alloc::Layout;
use core::marker::PhantomData;
use core::mem::{self, needs_drop};
use core::ptr::NonNull;

use pbds_core::allocator::Allocator;
use pbds_core::internal::{allocate, prefetch};

use super::counts::{GROUP, OWN};
use crate::engine::{Cached, is_tracked};

const CACHE_LINE: usize = 64;

struct Header {
    len: u16,
    capacity: u16,
}

/// A pointer to a node, which does not know its own height.
///
/// Every `unsafe` method needs the node to be live, an index to be within its capacity, and what it
/// reads to be initialised. Those about children need an inner node.
pub struct Node<K, V, M, const W: usize>(NonNull<Header>, PhantomData<*mut (K, V, M)>);

impl<K, V, M, const W: usize> Clone for Node<K, V, M, W> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<K, V, M, const W: usize> Copy for Node<K, V, M, W> {}

/// `layout` followed by `count` values of `T`, and their offset.
const fn then<T>(layout: Layout, count: usize) -> (Layout, usize) {
    if let Ok(array) = Layout::array::<T>(count)
        && let Ok(both) = layout.extend(array)
    {
        return both;
    }
    panic!("the entries are too large for a B-tree node")
}

impl<K, V, M, const W: usize> Node<K, V, M, W> {
    /// The most children of a node: a power of two. A search loads all the keys, an insertion shifts half
    /// the entries, and a repair folds all of them, so each of those is kept to a budget.
    pub const FAN: usize = {
        let mut fan = if is_tracked::<M>() && W > 32 { 32 } else { W };
        while fan > 8
            && (size_of::<K>() > 1024 / fan || size_of::<(K, V)>() > 2048 / fan || size_of::<M>() > 512 / fan)
        {
            fan /= 2;
        }
        fan
    };
    pub const CAPACITY: usize = Self::FAN - 1;
    /// The fewest entries of a node. Wide nodes may fall below half, so that a pair that was just
    /// evened out takes many removals to need it again.
    pub const MIN: usize = if Self::FAN > 8 { Self::FAN * 3 / 8 - 1 } else { Self::FAN / 2 - 1 };

    /// The capacity of a tree's first leaf. Only a root is ever this small.
    pub const SMALL: usize = if Self::FAN > 8 { Self::FAN / 4 - 1 } else { Self::FAN / 4 };

    const KEYS: (Layout, usize) = then::<K>(Layout::new::<Header>(), Self::CAPACITY);
    const CHILDREN: (Layout, usize) = then::<Self>(Self::KEYS.0, Self::FAN);
    const COUNT_WORDS: usize = OWN + 1 + Self::FAN.next_multiple_of(GROUP);
    const COUNTS: (Layout, usize) = then::<usize>(Self::CHILDREN.0, Self::COUNT_WORDS);
    const SUSPECTS: (Layout, usize) = then::<u32>(Self::COUNTS.0, is_tracked::<M>() as usize);
    const METADATA: (Layout, usize) =
        then::<Cached<M>>(Self::SUSPECTS.0, if is_tracked::<M>() { Self::FAN } else { 0 });

    const SMALL_LEAF: (Layout, usize) =
        Self::block(Self::SMALL, then::<K>(Layout::new::<Header>(), Self::SMALL).0);
    const LEAF: (Layout, usize) = Self::block(Self::CAPACITY, Self::KEYS.0);
    const INNER: (Layout, usize) = Self::block(Self::CAPACITY, Self::METADATA.0);

    pub const DANGLING: Self = Self(NonNull::dangling(), PhantomData);

    /// The block of `capacity` values followed by `rest`, and the offset of `rest`. That is a multiple of
    /// the alignment of `V`, so values can be counted backwards from it.
    const fn block(capacity: usize, rest: Layout) -> (Layout, usize) {
        match then::<V>(Layout::new::<()>(), capacity).0.extend(rest) {
            Ok(block) => block,
            Err(_) => panic!("the entries are too large for a B-tree node"),
        }
    }

    const fn layout(height: usize, capacity: usize) -> (Layout, usize) {
        match height {
            0 if capacity == Self::SMALL => Self::SMALL_LEAF,
            0 => Self::LEAF,
            _ => Self::INNER,
        }
    }

    #[inline(always)]
    unsafe fn field<T>(self, offset: usize, index: usize) -> NonNull<T> {
        // SAFETY: the array at `offset` is inside the node, and `index` is at most its length.
        unsafe { self.0.byte_add(offset).cast::<T>().add(index) }
    }

    #[inline(always)]
    pub unsafe fn len(self) -> usize {
        // SAFETY: the node is live.
        unsafe { self.0.as_ref().len.into() }
    }

    #[inline(always)]
    pub unsafe fn capacity(self) -> usize {
        // SAFETY: the node is live.
        unsafe { self.0.as_ref().capacity.into() }
    }

    #[inline(always)]
    pub unsafe fn set_len(self, len: usize) {
        // SAFETY: the node is live.
        unsafe {
            debug_assert!(len <= self.capacity());
            (*self.0.as_ptr()).len = len as u16;
        }
    }

    #[inline(always)]
    pub unsafe fn key(self, index: usize) -> NonNull<K> {
        // SAFETY: see the type.
        unsafe { self.field(Self::KEYS.1, index) }
    }

    #[inline(always)]
    pub unsafe fn value(self, index: usize) -> NonNull<V> {
        // SAFETY: see the type.
        unsafe { self.0.cast::<V>().sub(index + 1) }
    }

    #[inline(always)]
    pub unsafe fn write(self, index: usize, key: K, value: V) {
        // SAFETY: see the type.
        unsafe {
            self.key(index).write(key);
            self.value(index).write(value);
        }
    }

    #[inline(always)]
    pub unsafe fn child(self, index: usize) -> Self {
        // SAFETY: see the type.
        unsafe { self.field(Self::CHILDREN.1, index).read() }
    }

    /// The words that hold the counts, all of which are initialised.
    #[inline(always)]
    pub unsafe fn counts(self) -> NonNull<usize> {
        // SAFETY: see the type.
        unsafe { self.field(Self::COUNTS.1, 0) }
    }

    /// The slot of child `index`. Untracked metadata has none, and gives a pointer not to be used.
    #[inline(always)]
    pub unsafe fn metadata(self, index: usize) -> NonNull<Cached<M>> {
        // SAFETY: see the type.
        if is_tracked::<M>() { unsafe { self.field(Self::METADATA.1, index) } } else { NonNull::dangling() }
    }

    /// A bit for each child, set if its metadata may be stale, so that a repair need not look at the others.
    /// The metadata is tracked, which keeps a node to 32 children.
    #[inline(always)]
    pub unsafe fn suspects(self) -> NonNull<u32> {
        // SAFETY: see the type.
        unsafe { self.field(Self::SUSPECTS.1, 0) }
    }

    /// The slot of child `index`, to be made stale. The metadata is tracked, and the slot is not borrowed.
    #[inline(always)]
    pub unsafe fn suspect(self, index: usize) -> NonNull<Cached<M>> {
        // SAFETY: see the type.
        unsafe {
            *self.suspects().as_mut() |= 1 << index;
            self.metadata(index)
        }
    }

    /// Puts `child` into an empty place, with stale metadata.
    pub unsafe fn set_child(self, index: usize, child: Self) {
        // SAFETY: see the type.
        unsafe {
            self.field(Self::CHILDREN.1, index).write(child);
            if is_tracked::<M>() {
                self.suspect(index).write(Cached::STALE);
            }
        }
    }

    pub unsafe fn invalidate(self, index: usize) {
        if is_tracked::<M>() {
            // SAFETY: see the type.
            unsafe { self.suspect(index).as_mut().invalidate() }
        }
    }

    /// Moves `count` entries to index `to` of `target`, which may be this node.
    #[inline(always)]
    pub unsafe fn move_entries(self, from: usize, count: usize, target: Self, to: usize) {
        // SAFETY: see the type.
        unsafe {
            self.key(from).copy_to(target.key(to), count);
            self.0.cast::<V>().sub(from + count).copy_to(target.0.cast::<V>().sub(to + count), count);
        }
    }

    /// Moves `count` children to index `to` of `target`, which may be this node, with their metadata and
    /// their `count + 1` starts, the first of which becomes `start`.
    pub unsafe fn move_children(self, from: usize, count: usize, target: Self, to: usize, start: usize) {
        // SAFETY: see the type.
        unsafe {
            self.field::<Self>(Self::CHILDREN.1, from).copy_to(target.field(Self::CHILDREN.1, to), count);
            self.move_starts(from, count + 1, target, to, start);
            if is_tracked::<M>() {
                self.metadata(from).copy_to(target.metadata(to), count);
                target.suspects().write(u32::MAX);
            }
        }
    }

    #[inline(always)]
    fn prefetch_bytes(self, offset: isize, count: usize) {
        let base = self.0.as_ptr().wrapping_byte_offset(offset);
        for line in 0..count.min(1024).div_ceil(CACHE_LINE) {
            prefetch(base.wrapping_byte_add(line * CACHE_LINE));
        }
    }

    /// Starts to load all that a search reads, so that its cache misses overlap.
    #[inline(always)]
    pub fn prefetch_keys(self) {
        self.prefetch_bytes(0, Self::KEYS.0.size());
    }

    #[inline(always)]
    pub fn prefetch_children(self) {
        self.prefetch_bytes(Self::CHILDREN.1.cast_signed(), Self::FAN * size_of::<Self>());
    }

    /// Starts to load the pointer to one child and, if `START`, its start.
    #[inline(always)]
    pub fn prefetch_child<const START: bool>(self, index: usize) {
        let word = |array: usize, index: usize| {
            self.prefetch_bytes((array + index * size_of::<usize>()).cast_signed(), 1)
        };
        word(Self::CHILDREN.1, index);
        if START {
            word(Self::COUNTS.1, index.div_ceil(GROUP));
            word(Self::COUNTS.1, OWN + index);
        }
    }

    #[inline(always)]
    pub fn prefetch_values(self) {
        let count = (Self::CAPACITY * size_of::<V>()).min(512);
        self.prefetch_bytes(-count.cast_signed(), count);
    }

    /// Starts to load what a fold of the node reads, but for the keys.
    #[inline(always)]
    pub fn prefetch_fold(self, height: usize) {
        self.prefetch_values();
        if height > 0 {
            self.prefetch_bytes(Self::SUSPECTS.1.cast_signed(), Self::METADATA.0.size() - Self::SUSPECTS.1);
        }
    }

    /// Frees the node, and drops nothing. An allocator that panics here aborts the process, as one that
    /// fails does: the tree may be in the middle of a merge.
    pub unsafe fn free(self, height: usize, alloc: &impl Allocator) {
        struct AbortOnUnwind;
        impl Drop for AbortOnUnwind {
            fn drop(&mut self) {
                panic!("the allocator panicked while it freed a node");
            }
        }
        let guard = AbortOnUnwind;
        // SAFETY: `alloc` lent the node with this layout.
        unsafe {
            let (layout, header) = Self::layout(height, self.capacity());
            alloc.deallocate(self.0.byte_sub(header).cast(), layout);
        }
        mem::forget(guard);
    }

    /// Frees the subtree and drops its metadata, but not its entries.
    pub unsafe fn free_subtree(self, height: usize, alloc: &impl Allocator) {
        // SAFETY: each child and each slot is visited once, before its node goes.
        unsafe {
            if height > 0 {
                for index in 0..=self.len() {
                    self.child(index).free_subtree(height - 1, alloc);
                    if needs_drop::<M>() {
                        self.metadata(index).drop_in_place();
                    }
                }
            }
            self.free(height, alloc);
        }
    }
}

/// A new node without entries or children, which is freed again unless it is put to use.
pub struct Spare<'a, K, V, M, const W: usize, A: Allocator> {
    node: Node<K, V, M, W>,
    height: usize,
    alloc: &'a A,
}

impl<'a, K, V, M, const W: usize, A: Allocator> Spare<'a, K, V, M, W, A> {
    pub fn new(height: usize, alloc: &'a A) -> Self {
        assert!(height <= Node::<K, V, M, W>::MAX_HEIGHT, "capacity overflow: the tree is too high");
        Self::with_capacity(height, Node::<K, V, M, W>::CAPACITY, alloc)
    }

    pub fn small_leaf(alloc: &'a A) -> Self {
        Self::with_capacity(0, Node::<K, V, M, W>::SMALL, alloc)
    }

    fn with_capacity(height: usize, capacity: usize, alloc: &'a A) -> Self {
        let (layout, header) = Node::<K, V, M, W>::layout(height, capacity);
        // SAFETY: the block has the layout of a node of this height and capacity.
        unsafe {
            let node = Node(allocate::<Header>(alloc, layout).byte_add(header), PhantomData);
            node.0.write(Header { len: 0, capacity: capacity as u16 });
            if height > 0 {
                node.counts().write_bytes(0, Node::<K, V, M, W>::COUNT_WORDS);
                if is_tracked::<M>() {
                    node.suspects().write(0);
                }
            }
            Self { node, height, alloc }
        }
    }

    pub fn into_node(self) -> Node<K, V, M, W> {
        mem::ManuallyDrop::new(self).node
    }
}

impl<K, V, M, const W: usize, A: Allocator> Drop for Spare<'_, K, V, M, W, A> {
    fn drop(&mut self) {
        // SAFETY: the node is this value's alone.
        unsafe { self.node.free(self.height, self.alloc) }
    }
}
