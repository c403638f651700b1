//! The memory of one node.
//!
//! ```text
//! leaf:   len | keys | values
//! inner:  len | keys | values | children | starts | metadata of each child (if tracked)
//! ```
//!
//! `start(i)` counts the entries of the subtree that stand before child `i`, so entry `i` has the rank
//! `start(i + 1) - 1`. One more start, after the last child, is the size of the subtree plus one.
//!
//! The width depends on the sizes of `K`, `V` and `M`, which an array length cannot on stable Rust, so
//! the offsets are computed here.

use core::alloc::Layout;
use core::marker::PhantomData;
use core::mem::{self, needs_drop};
use core::ptr::NonNull;

use pbds_core::allocator::Allocator;
use pbds_core::internal::{allocate, prefetch};

use crate::engine::{Cached, is_tracked};

const CACHE_LINE: usize = 64;

/// A pointer to a node, which does not know its own height.
///
/// Every `unsafe` method needs the node to be live, an index to be within its capacity, and what it
/// reads to be initialised. Those about children need an inner node.
pub struct Node<K, V, M, const W: usize>(NonNull<u16>, PhantomData<*mut (K, V, M)>);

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

    const KEYS: (Layout, usize) = then::<K>(Layout::new::<u16>(), Self::CAPACITY);
    const VALUES: (Layout, usize) = then::<V>(Self::KEYS.0, Self::CAPACITY);
    const CHILDREN: (Layout, usize) = then::<Self>(Self::VALUES.0, Self::FAN);
    const STARTS: (Layout, usize) = then::<usize>(Self::CHILDREN.0, Self::FAN + 1);
    const METADATA: (Layout, usize) =
        then::<Cached<M>>(Self::STARTS.0, if is_tracked::<M>() { Self::FAN } else { 0 });

    pub const DANGLING: Self = Self(NonNull::dangling(), PhantomData);

    const fn layout(height: usize) -> Layout {
        if height == 0 { Self::VALUES.0 } else { Self::METADATA.0 }
    }

    #[inline(always)]
    unsafe fn field<T>(self, offset: usize, index: usize) -> NonNull<T> {
        // SAFETY: the array at `offset` is inside the node, and `index` is at most its length.
        unsafe { self.0.byte_add(offset).cast::<T>().add(index) }
    }

    #[inline(always)]
    pub unsafe fn len(self) -> usize {
        // SAFETY: the node is live.
        unsafe { self.0.read().into() }
    }

    #[inline(always)]
    pub unsafe fn set_len(self, len: usize) {
        debug_assert!(len <= Self::CAPACITY);
        // SAFETY: the node is live.
        unsafe { self.0.write(len as u16) }
    }

    #[inline(always)]
    pub unsafe fn key(self, index: usize) -> NonNull<K> {
        // SAFETY: see the type.
        unsafe { self.field(Self::KEYS.1, index) }
    }

    #[inline(always)]
    pub unsafe fn value(self, index: usize) -> NonNull<V> {
        // SAFETY: see the type.
        unsafe { self.field(Self::VALUES.1, index) }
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

    #[inline(always)]
    pub unsafe fn start(self, index: usize) -> usize {
        // SAFETY: see the type.
        unsafe { self.field(Self::STARTS.1, index).read() }
    }

    #[inline(always)]
    pub unsafe fn set_start(self, index: usize, start: usize) {
        // SAFETY: see the type.
        unsafe { self.field(Self::STARTS.1, index).write(start) }
    }

    /// The slot of child `index`. Untracked metadata has none, and gives a pointer not to be used.
    #[inline(always)]
    pub unsafe fn metadata(self, index: usize) -> NonNull<Cached<M>> {
        // SAFETY: see the type.
        if is_tracked::<M>() { unsafe { self.field(Self::METADATA.1, index) } } else { NonNull::dangling() }
    }

    /// Puts `child` into an empty place, with stale metadata.
    pub unsafe fn set_child(self, index: usize, child: Self) {
        // SAFETY: see the type.
        unsafe {
            self.field(Self::CHILDREN.1, index).write(child);
            if is_tracked::<M>() {
                self.metadata(index).write(Cached::STALE);
            }
        }
    }

    pub unsafe fn invalidate(self, index: usize) {
        if is_tracked::<M>() {
            // SAFETY: see the type.
            unsafe { self.metadata(index).as_mut().invalidate() }
        }
    }

    /// The number of entries in the subtree.
    #[inline]
    pub unsafe fn size(self, height: usize) -> usize {
        // SAFETY: see the type.
        unsafe { if height == 0 { self.len() } else { self.start(self.len() + 1) - 1 } }
    }

    /// The number of entries under child `index`.
    #[inline]
    pub unsafe fn child_size(self, index: usize) -> usize {
        // SAFETY: see the type.
        unsafe { self.start(index + 1) - self.start(index) - 1 }
    }

    /// Sets the start that follows child `index`, from that child's own counts.
    pub unsafe fn recount(self, index: usize, child_height: usize) {
        // SAFETY: see the type.
        unsafe { self.set_start(index + 1, self.start(index) + self.child(index).size(child_height) + 1) }
    }

    /// Adds `change`, which wraps, to `count` starts from `from` on.
    #[inline(always)]
    unsafe fn add_to_starts(self, from: usize, count: usize, change: usize) {
        // SAFETY: see the type; nothing else borrows the starts.
        let starts = unsafe {
            NonNull::slice_from_raw_parts(self.field::<usize>(Self::STARTS.1, from), count).as_mut()
        };
        starts.iter_mut().for_each(|start| *start = start.wrapping_add(change));
    }

    /// Records that child `index` has `change` more entries.
    #[inline(always)]
    pub unsafe fn resize_child(self, index: usize, change: isize) {
        // SAFETY: see the type.
        unsafe { self.add_to_starts(index + 1, self.len() + 1 - index, change.cast_unsigned()) }
    }

    /// Moves `count` entries to index `to` of `target`, which may be this node.
    #[inline(always)]
    pub unsafe fn move_entries(self, from: usize, count: usize, target: Self, to: usize) {
        // SAFETY: see the type.
        unsafe {
            self.key(from).copy_to(target.key(to), count);
            self.value(from).copy_to(target.value(to), count);
        }
    }

    /// Moves `count` children to index `to` of `target`, which may be this node, with their metadata and
    /// their `count + 1` starts, the first of which becomes `start`.
    pub unsafe fn move_children(self, from: usize, count: usize, target: Self, to: usize, start: usize) {
        // SAFETY: see the type.
        unsafe {
            let change = start.wrapping_sub(self.start(from));
            self.field::<Self>(Self::CHILDREN.1, from).copy_to(target.field(Self::CHILDREN.1, to), count);
            self.field::<usize>(Self::STARTS.1, from).copy_to(target.field(Self::STARTS.1, to), count + 1);
            if change != 0 {
                target.add_to_starts(to, count + 1, change);
            }
            if is_tracked::<M>() {
                self.metadata(from).copy_to(target.metadata(to), count);
            }
        }
    }

    #[inline(always)]
    fn prefetch_bytes(self, from: usize, to: usize) {
        let base = self.0.as_ptr().wrapping_byte_add(from);
        for line in 0..(to - from).min(1024).div_ceil(CACHE_LINE) {
            prefetch(base.wrapping_byte_add(line * CACHE_LINE));
        }
    }

    /// Starts to load all that a search reads, so that its cache misses overlap.
    #[inline(always)]
    pub fn prefetch_keys(self) {
        self.prefetch_bytes(0, Self::KEYS.0.size());
    }

    #[inline(always)]
    pub fn prefetch_entries(self) {
        self.prefetch_bytes(0, Self::VALUES.0.size());
    }

    #[inline(always)]
    pub fn prefetch_starts(self) {
        self.prefetch_bytes(0, 1);
        self.prefetch_bytes(Self::STARTS.1, Self::STARTS.0.size());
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
        unsafe { alloc.deallocate(self.0.cast(), Self::layout(height)) };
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
        let node = Node(allocate(alloc, Node::<K, V, M, W>::layout(height)), PhantomData);
        // SAFETY: the block has the layout of a node of this height.
        unsafe {
            node.set_len(0);
            if height > 0 {
                node.set_start(0, 0);
            }
        }
        Self { node, height, alloc }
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
