//! The memory of a linked heap: chunks of nodes, in lists that a join concatenates in O(1).
#![allow(unsafe_code)]

use core::alloc::Layout;
use core::cell::Cell;
use core::ops::Deref;
use core::ptr::NonNull;

use pbds_core::allocator::Allocator;

use super::node::{Link, Node, Slot};
use super::scouts::Scouts;
use crate::engine::Walk;
use crate::engine::memory::Shortage;

/// A pool grows by chunks of at most this size, unless more is reserved at once.
const CHUNK_BYTES: usize = 256 << 10;

/// A chunk of at least this many slots ends with room for the scouts, which small heaps thus do without.
const SCOUTED_CHUNK: usize = if cfg!(test) { 4 } else { 1024 };

/// Nodes that take less than this stay in the cache unaided.
const SCOUTED_BYTES: usize = if cfg!(test) { 512 } else { 512 << 10 };

/// The start of a block, which `capacity` slots follow. The first `used` have held a node.
struct ChunkHeader {
    prev: Cell<Option<Chunk>>,
    next: Cell<Option<Chunk>>,
    next_open: Cell<Option<Chunk>>,
    used: Cell<usize>,
    capacity: usize,
}

#[derive(Clone, Copy)]
struct Chunk(NonNull<ChunkHeader>);

impl Deref for Chunk {
    type Target = ChunkHeader;

    #[inline]
    fn deref(&self) -> &ChunkHeader {
        // SAFETY: a chunk is reached only through the pool that owns it, or a walk of that pool.
        unsafe { self.0.as_ref() }
    }
}

impl Chunk {
    /// The layout of a chunk, and the offset of its scouts if it has any.
    fn layout<T>(capacity: usize) -> Result<(Layout, Option<usize>), Shortage> {
        let (plain, _) = Layout::new::<ChunkHeader>().extend(Layout::array::<Slot<T>>(capacity)?)?;
        let (scouted, offset) = plain.extend(Layout::new::<Scouts>())?;
        Ok(if capacity >= SCOUTED_CHUNK { (scouted, Some(offset)) } else { (plain, None) })
    }

    /// # Safety
    /// `T` is the pool's element type, and `at` is below the capacity.
    #[inline]
    unsafe fn slot<T>(self, at: usize) -> NonNull<Slot<T>> {
        let offset = size_of::<ChunkHeader>().next_multiple_of(align_of::<Slot<T>>());
        // SAFETY: this is where `layout` puts the slots.
        unsafe { self.0.byte_add(offset).cast().add(at) }
    }
}

/// The two ends of a list that is not empty.
type Ends<X> = Option<(X, X)>;

/// Appends the list `back` to `front`; `tie` links the two nodes that meet.
fn concatenate<X: Copy>(front: &mut Ends<X>, back: Ends<X>, tie: impl FnOnce(X, X)) {
    *front = match (*front, back) {
        (Some((first, left)), Some((right, last))) => {
            tie(left, right);
            Some((first, last))
        }
        (front, back) => front.or(back),
    };
}

/// Every call names the same `T` and passes the same allocator.
pub struct Pool {
    chunks: Ends<Chunk>,
    /// The chunks with slots that have never been used.
    open: Ends<Chunk>,
    /// The nodes whose elements have left.
    vacant: Ends<Node>,
    len: usize,
    capacity: usize,
    /// The part of the capacity that came from smaller pools.
    adopted: usize,
    /// In one of the chunks, so that they cannot outlive the nodes that they stand on.
    scouts: Option<NonNull<Scouts>>,
}

impl Pool {
    pub const EMPTY: Self =
        Self { chunks: None, open: None, vacant: None, len: 0, capacity: 0, adopted: 0, scouts: None };

    #[inline]
    pub fn len(&self) -> usize {
        self.len
    }

    #[inline]
    pub fn capacity(&self) -> usize {
        self.capacity
    }

    /// The scouts, if the heap is large enough to gain from them.
    #[inline]
    pub fn scouts<T>(&self) -> Option<&Scouts> {
        let scouts = self.scouts.filter(|_| self.len > SCOUTED_BYTES / size_of::<Slot<T>>())?;
        // SAFETY: they are in a chunk of this pool.
        Some(unsafe { scouts.as_ref() })
    }

    /// Whether joins have piled up so much unused memory that moving the nodes to a new pool pays. The
    /// removals that emptied it are a fixed share of the nodes to move, so the cost is amortised O(1).
    pub fn is_bloated(&self) -> bool {
        self.capacity > self.len + self.len / 2 + 32 && self.adopted > self.capacity / 4
    }

    #[inline]
    pub fn reserve<T>(
        &mut self,
        additional: usize,
        exact: bool,
        alloc: &impl Allocator,
    ) -> Result<(), Shortage> {
        let spare = self.capacity - self.len;
        if additional <= spare { Ok(()) } else { self.grow::<T>(additional - spare, exact, alloc) }
    }

    #[cold]
    #[inline(never)]
    fn grow<T>(&mut self, missing: usize, exact: bool, alloc: &impl Allocator) -> Result<(), Shortage> {
        // Growing by a quarter keeps a pool that has just grown well clear of `is_bloated`.
        let step =
            (self.capacity / 4).max(self.capacity.clamp(2, 16)).min(CHUNK_BYTES / size_of::<Slot<T>>());
        let capacity = if exact { missing } else { missing.max(step) };
        let (layout, scouts_at) = Chunk::layout::<T>(capacity)?;
        let chunk = Chunk(alloc.allocate(layout).map_err(|_| Shortage::Refused(layout))?.cast());
        let (prev, next, next_open, used) = Default::default();
        // SAFETY: the block is new, and has room for a header and for any scouts.
        let scouts = unsafe {
            chunk.0.write(ChunkHeader { prev, next, next_open, used, capacity });
            scouts_at.map(|at| chunk.0.byte_add(at).cast()).inspect(|scouts| scouts.write(Scouts::default()))
        };
        let alone = Some((chunk, chunk));
        self.concatenate(Self { chunks: alone, open: alone, capacity, scouts, ..Self::EMPTY });
        Ok(())
    }

    fn concatenate(&mut self, other: Self) {
        concatenate(&mut self.chunks, other.chunks, |left, right| {
            left.next.set(Some(right));
            right.prev.set(Some(left));
        });
        concatenate(&mut self.open, other.open, |left, right| left.next_open.set(Some(right)));
        concatenate(&mut self.vacant, other.vacant, |left, right| left.next.set(Some(right)));
        self.scouts = self.scouts.or(other.scouts);
        self.len += other.len;
        self.capacity += other.capacity;
    }

    /// Takes over the chunks of `other`, whose allocator is interchangeable with this pool's.
    pub fn adopt(&mut self, other: &mut Self) {
        self.adopted = if self.capacity >= other.capacity {
            self.adopted + other.capacity
        } else {
            other.adopted + self.capacity
        };
        self.concatenate(core::mem::replace(other, Self::EMPTY));
    }

    /// # Safety
    /// See the type. Room has been reserved.
    #[inline]
    pub unsafe fn insert<T>(&mut self, item: T) -> Node {
        let slot = if let Some((node, last)) = self.vacant {
            self.vacant = node.next.get().map(|next| (next, last));
            node.slot()
        } else {
            let (chunk, last) = self.open.expect("room has been reserved");
            let at = chunk.used.replace(chunk.used.get() + 1);
            if at + 1 == chunk.capacity {
                self.open = chunk.next_open.get().map(|next| (next, last));
            }
            // SAFETY: an open chunk has `used` below its capacity.
            unsafe { chunk.slot(at) }
        };
        self.len += 1;
        // SAFETY: the slot is vacant or has never been used.
        unsafe { Node::create(slot, item) }
    }

    /// # Safety
    /// See the type. `node` is a live node of this pool.
    #[inline]
    pub unsafe fn remove<T>(&mut self, node: Node) -> T {
        node.live.set(false);
        node.next.set(self.vacant.map(|(first, _)| first));
        self.vacant = Some((node, self.vacant.map_or(node, |(_, last)| last)));
        self.len -= 1;
        // SAFETY: the node held an element, and is no longer counted.
        unsafe { node.item().read() }
    }

    fn each_chunk(&self) -> impl Iterator<Item = Chunk> + use<> {
        core::iter::successors(self.chunks.map(|(first, _)| first), |chunk| chunk.next.get())
    }

    /// Forgets every node, and keeps the chunks.
    pub fn forget_all(&mut self) {
        for chunk in self.each_chunk() {
            chunk.used.set(0);
            chunk.next_open.set(chunk.next.get());
        }
        (self.open, self.vacant, self.len) = (self.chunks, None, 0);
    }

    /// Forgets every node, and returns the chunks.
    ///
    /// # Safety
    /// See the type.
    pub unsafe fn free<T>(&mut self, alloc: &impl Allocator) {
        for chunk in core::mem::replace(self, Self::EMPTY).each_chunk() {
            if let Ok((layout, _)) = Chunk::layout::<T>(chunk.capacity) {
                // SAFETY: `grow` allocated the chunk with this layout, and its successor has been read.
                unsafe { alloc.deallocate(chunk.0.cast(), layout) }
            }
        }
    }

    pub fn scan(&self) -> Scan {
        let Some((first, last)) = self.chunks else { return Scan::EMPTY };
        Scan { front: Some(first), front_at: 0, back: Some(last), back_at: last.used.get(), len: self.len }
    }
}

/// The live nodes in the order of their addresses. It follows no link between nodes, so it is fast, needs
/// no stack, and works on a forest that a panic has left in pieces. The count keeps the two ends apart.
#[derive(Clone, Copy)]
pub struct Scan {
    front: Option<Chunk>,
    front_at: usize,
    back: Option<Chunk>,
    back_at: usize,
    len: usize,
}

impl Scan {
    /// # Safety
    /// As for [`Walk`]. Nodes that were given out may be removed meanwhile.
    #[inline]
    pub unsafe fn next_node<T>(&mut self) -> Link {
        self.len = self.len.checked_sub(1)?;
        loop {
            let chunk = self.front?;
            while self.front_at < chunk.used.get() {
                // SAFETY: the first `used` slots have held nodes.
                let node = unsafe { Node::at(chunk.slot::<T>(self.front_at)) };
                self.front_at += 1;
                if node.live.get() {
                    return Some(node);
                }
            }
            (self.front, self.front_at) = (chunk.next.get(), 0);
        }
    }
}

impl Walk for Scan {
    const EMPTY: Self = Self { front: None, front_at: 0, back: None, back_at: 0, len: 0 };

    #[inline]
    fn len(&self) -> usize {
        self.len
    }

    #[inline]
    unsafe fn next<T>(&mut self) -> Option<NonNull<T>> {
        // SAFETY: the caller's promise.
        unsafe { Some(self.next_node::<T>()?.item()) }
    }

    #[inline]
    unsafe fn next_back<T>(&mut self) -> Option<NonNull<T>> {
        self.len = self.len.checked_sub(1)?;
        loop {
            let chunk = self.back?;
            while self.back_at > 0 {
                self.back_at -= 1;
                // SAFETY: the first `used` slots have held nodes.
                unsafe {
                    let node = Node::at(chunk.slot::<T>(self.back_at));
                    if node.live.get() {
                        return Some(node.item());
                    }
                }
            }
            self.back = chunk.prev.get();
            self.back_at = self.back?.used.get();
        }
    }
}
