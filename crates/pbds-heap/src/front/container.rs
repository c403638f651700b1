//! The trait of the heaps with handles.

use pbds_core::allocator::Allocator;
use pbds_core::traits::HeapContainer;
use pbds_core::{Compare, StaleHandle};

use super::heap::Heap;
use crate::engine::handles::Handle;
use crate::engine::select::HeapTag;

impl<T, Tag: HeapTag, C: Compare<T> + Clone, A: Allocator + Clone> HeapContainer for Heap<T, Tag, C, A> {
    type Item = T;
    type Handle = Handle;

    #[inline]
    fn push(&mut self, item: T) {
        self.push(item);
    }

    #[inline]
    fn push_with_handle(&mut self, item: T) -> Handle {
        self.push_with_handle(item)
    }

    #[inline]
    fn peek(&self) -> Option<&T> {
        self.peek()
    }

    #[inline]
    fn pop(&mut self) -> Option<T> {
        self.pop()
    }

    #[inline]
    fn get(&self, handle: Handle) -> Option<&T> {
        self.get(handle)
    }

    #[inline]
    fn modify(&mut self, handle: Handle, item: T) -> Result<T, StaleHandle<T>> {
        self.modify(handle, item)
    }

    fn remove(&mut self, handle: Handle) -> Option<T> {
        self.remove(handle)
    }

    fn join(&mut self, other: &mut Self) {
        self.join(other);
    }

    fn split_by(&mut self, pred: impl FnMut(&T) -> bool) -> Self {
        self.split_by(pred)
    }

    fn erase_if(&mut self, pred: impl FnMut(&T) -> bool) -> usize {
        self.erase_if(pred)
    }

    fn iter(&self) -> impl ExactSizeIterator<Item = &T> {
        self.iter()
    }
}
