//! The blocks that hold the nodes, and a scan of them.
#![allow(unsafe_code)]

use core::alloc::Layout;
use core::marker::PhantomData;
use core::ptr::NonNull;

use super::node::{Slot, Spot};
use super::scouts::Scouts;
use crate::engine::memory::Shortage;

/// A chunk of at least this many slots ends with room for the scouts, which small heaps thus do without.
const SCOUTED_CHUNK: usize = if cfg!(test) { 4 } else { 1024 };

/// The start of a block, which `capacity` slots follow.
#[repr(C)]
pub struct Chunk<T> {
    pub prev: ChunkLink<T>,
    pub next: ChunkLink<T>,
    pub next_open: ChunkLink<T>,
    /// The first this many slots have held a node since the pool was last emptied.
    pub used: usize,
    /// What `used` was when the pool was last emptied, for the scan that takes the elements out.
    pub abandoned: usize,
    pub capacity: usize,
    pub slots: PhantomData<T>,
}

pub type ChunkLink<T> = Option<NonNull<Chunk<T>>>;

impl<T> Chunk<T> {
    /// The layout of a chunk, and the offset of its scouts if it has any.
    pub fn layout(capacity: usize) -> Result<(Layout, Option<usize>), Shortage> {
        let (plain, _) = Layout::new::<Self>().extend(Layout::array::<Slot<T>>(capacity)?)?;
        let (scouted, offset) = plain.extend(Layout::new::<Scouts<'_>>())?;
        Ok(if capacity >= SCOUTED_CHUNK { (scouted, Some(offset)) } else { (plain, None) })
    }

    /// # Safety
    /// `chunk` is allocated, and `at` is below its capacity.
    #[inline]
    pub unsafe fn spot(chunk: NonNull<Self>, at: usize) -> Spot<T> {
        let offset = size_of::<Self>().next_multiple_of(align_of::<Slot<T>>());
        // SAFETY: this is where `layout` puts the slots.
        Spot(unsafe { chunk.byte_add(offset).cast().add(at) })
    }
}

/// The live nodes in the order of their addresses. It follows no link between nodes, so it is fast, needs
/// no stack, and works on a forest that a panic has left in pieces. The count keeps the two ends apart.
#[repr(C)]
pub struct Scan<T> {
    front: ChunkLink<T>,
    front_at: usize,
    back: ChunkLink<T>,
    back_at: usize,
    len: usize,
    abandoned: bool,
}

impl<T> Clone for Scan<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Scan<T> {}

impl<T> Scan<T> {
    /// A scan of the `len` nodes in the chunks from `front` to `back`, or of those that were `abandoned` there.
    pub fn new(front: ChunkLink<T>, back: ChunkLink<T>, len: usize, abandoned: bool) -> Self {
        Self { front, front_at: 0, back, back_at: usize::MAX, len, abandoned }
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.len
    }

    #[inline]
    fn end_of(&self, chunk: &Chunk<T>) -> usize {
        if self.abandoned { chunk.abandoned } else { chunk.used }
    }

    /// # Safety
    /// The pool has not changed since the scan began, but for removals of nodes that it has given.
    #[inline]
    pub unsafe fn next(&mut self) -> Option<Spot<T>> {
        self.len = self.len.checked_sub(1)?;
        // SAFETY: the pool still has its chunks, whose slots up to `end_of` have held nodes.
        unsafe {
            loop {
                let chunk = self.front?;
                while self.front_at < self.end_of(chunk.as_ref()) {
                    let spot = Chunk::spot(chunk, self.front_at);
                    self.front_at += 1;
                    if spot.node().is_live() {
                        return Some(spot);
                    }
                }
                (self.front, self.front_at) = (chunk.as_ref().next, 0);
            }
        }
    }

    /// # Safety
    /// As for `next`.
    #[inline]
    pub unsafe fn next_back(&mut self) -> Option<Spot<T>> {
        self.len = self.len.checked_sub(1)?;
        // SAFETY: the pool still has its chunks, whose slots up to `end_of` have held nodes.
        unsafe {
            loop {
                let chunk = self.back?;
                self.back_at = self.back_at.min(self.end_of(chunk.as_ref()));
                while self.back_at > 0 {
                    self.back_at -= 1;
                    let spot = Chunk::spot(chunk, self.back_at);
                    if spot.node().is_live() {
                        return Some(spot);
                    }
                }
                (self.back, self.back_at) = (chunk.as_ref().prev, usize::MAX);
            }
        }
    }
}
