//! The memory of a linked heap: chunks of nodes, in lists that a join concatenates in O(1).
#![allow(unsafe_code)]

pub mod chunk;
pub mod node;
#[deny(unsafe_code)]
mod scouts;

use core::marker::PhantomData;
use core::mem;
use core::ptr::NonNull;

use pbds_core::allocator::Allocator;
use pbds_core::internal::try_allocate;

use self::chunk::{Chunk, Scan};
use self::node::{Slot, Spot};
use self::scouts::Scouts;
use super::memory::Shortage;

/// A pool grows by chunks of at most this size, unless more is reserved at once.
const CHUNK_BYTES: usize = 256 << 10;

/// Nodes that take less than this stay in the cache unaided.
const SCOUTED_BYTES: usize = if cfg!(test) { 512 } else { 512 << 10 };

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

/// It owns its chunks, but neither drops their elements nor frees itself.
pub struct Pool<T> {
    chunks: Ends<NonNull<Chunk<T>>>,
    /// The chunks with slots that have never been used.
    open: Ends<NonNull<Chunk<T>>>,
    /// The slots whose elements have left.
    vacant: Ends<Spot<T>>,
    len: usize,
    capacity: usize,
    /// In one of the chunks, so that they cannot outlive the nodes that they stand on.
    scouts: Option<NonNull<Scouts<'static>>>,
}

impl<T> Pool<T> {
    pub const EMPTY: Self =
        Self { chunks: None, open: None, vacant: None, len: 0, capacity: 0, scouts: None };

    #[inline]
    pub fn len(&self) -> usize {
        self.len
    }

    #[inline]
    pub fn capacity(&self) -> usize {
        self.capacity
    }

    /// The scouts, if the heap is large enough to gain from them.
    ///
    /// # Safety
    /// They are shown only nodes of this pool.
    #[inline]
    pub unsafe fn scouts<'p>(&'p self) -> Option<&'p Scouts<'p>> {
        let scouts = self.scouts.filter(|_| self.len > SCOUTED_BYTES / size_of::<Slot<T>>())?;
        // SAFETY: they are in a chunk of this pool, and stand only on its nodes.
        Some(unsafe { scouts.cast().as_ref() })
    }

    #[inline]
    pub fn reserve(
        &mut self,
        additional: usize,
        exact: bool,
        alloc: &impl Allocator,
    ) -> Result<(), Shortage> {
        let spare = self.capacity - self.len;
        if additional <= spare { Ok(()) } else { self.grow(additional - spare, exact, alloc) }
    }

    #[cold]
    #[inline(never)]
    fn grow(&mut self, missing: usize, exact: bool, alloc: &impl Allocator) -> Result<(), Shortage> {
        // A pool that has only grown is at least half full, so no join takes it for a sparse one.
        let step =
            (self.capacity / 4).max(self.capacity.clamp(2, 16)).min(CHUNK_BYTES / size_of::<Slot<T>>());
        let capacity = if exact { missing } else { missing.max(step) };
        let (layout, scouts_at) = Chunk::<T>::layout(capacity)?;
        let chunk = try_allocate(alloc, layout).map_err(Shortage::Refused)?;
        let (prev, next, next_open, used, abandoned) = Default::default();
        // SAFETY: the block is new, and has room for a header and for any scouts.
        let scouts = unsafe {
            chunk.write(Chunk { prev, next, next_open, used, abandoned, capacity, slots: PhantomData });
            scouts_at.map(|at| chunk.byte_add(at).cast()).inspect(|scouts| scouts.write(Scouts::default()))
        };
        let alone = Some((chunk, chunk));
        self.adopt(&mut Self { chunks: alone, open: alone, capacity, scouts, ..Self::EMPTY });
        Ok(())
    }

    /// Takes over the chunks of `other`, nodes and all.
    pub fn adopt(&mut self, other: &mut Self) {
        let other = mem::replace(other, Self::EMPTY);
        // SAFETY: the ends of each list are chunks, or vacant slots, that one of the two pools owns.
        unsafe {
            concatenate(&mut self.chunks, other.chunks, |mut left, mut right| {
                left.as_mut().next = Some(right);
                right.as_mut().prev = Some(left);
            });
            concatenate(&mut self.open, other.open, |mut left, right| left.as_mut().next_open = Some(right));
            concatenate(&mut self.vacant, other.vacant, |left, right| left.next_vacant().write(Some(right)));
        }
        self.scouts = self.scouts.or(other.scouts);
        self.len += other.len;
        self.capacity += other.capacity;
    }

    /// Makes a node without links.
    ///
    /// # Panics
    /// If no room has been reserved.
    #[inline]
    pub fn insert(&mut self, item: T) -> Spot<T> {
        // SAFETY: a vacant slot names the next, and an open chunk has `used` below its capacity. Either slot
        // leaves its list before it is occupied.
        unsafe {
            let spot = if let Some((spot, last)) = self.vacant {
                self.vacant = spot.next_vacant().read().map(|next| (next, last));
                spot
            } else {
                let (mut chunk, last) = self.open.expect("room has been reserved");
                let header = chunk.as_mut();
                header.used += 1;
                if header.used == header.capacity {
                    self.open = header.next_open.map(|next| (next, last));
                }
                Chunk::spot(chunk, header.used - 1)
            };
            self.len += 1;
            spot.occupy(item);
            spot
        }
    }

    /// # Safety
    /// `spot` is a good spot of this pool.
    #[inline]
    pub unsafe fn remove(&mut self, spot: Spot<T>) -> T {
        // SAFETY: the spot is good.
        let item = unsafe { spot.vacate(self.vacant.map(|(first, _)| first)) };
        self.vacant = Some((spot, self.vacant.map_or(spot, |(_, last)| last)));
        self.len -= 1;
        item
    }

    fn scan_of(&self, abandoned: bool) -> Scan<T> {
        Scan::new(self.chunks.map(|ends| ends.0), self.chunks.map(|ends| ends.1), self.len, abandoned)
    }

    pub fn scan(&self) -> Scan<T> {
        self.scan_of(false)
    }

    /// Forgets every node and keeps the chunks. The scan gives the nodes that were live.
    pub fn abandon(&mut self) -> Scan<T> {
        let (scan, mut link) = (self.scan_of(true), self.chunks.map(|ends| ends.0));
        // SAFETY: the pool owns its chunks and its scouts.
        unsafe {
            while let Some(chunk) = link.map(|mut chunk| chunk.as_mut()) {
                (chunk.abandoned, chunk.used, chunk.next_open, link) =
                    (chunk.used, 0, chunk.next, chunk.next);
            }
            self.scouts.inspect(|scouts| scouts.write(Scouts::default()));
        }
        (self.open, self.vacant, self.len) = (self.chunks, None, 0);
        scan
    }

    /// Forgets every node, and returns the chunks.
    ///
    /// # Safety
    /// `alloc`, or an allocator that is interchangeable with it, lent every chunk.
    pub unsafe fn free(&mut self, alloc: &impl Allocator) {
        let mut link = mem::replace(self, Self::EMPTY).chunks.map(|ends| ends.0);
        while let Some(chunk) = link {
            // SAFETY: `grow` allocated the chunk with this layout, and its header is read before it goes.
            unsafe {
                link = chunk.as_ref().next;
                if let Ok((layout, _)) = Chunk::<T>::layout(chunk.as_ref().capacity) {
                    alloc.deallocate(chunk.cast(), layout);
                }
            }
        }
    }
}
