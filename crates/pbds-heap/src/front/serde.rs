//! The stored form: a sequence of the elements, in any order. Handles are not stored.

use pbds_core::Compare;
use pbds_core::allocator::Allocator;
use pbds_core::internal::serde::read_seq;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::heap::Heap;
use crate::engine::HeapTag;

impl<T: Serialize, Tag: HeapTag, C, A: Allocator> Serialize for Heap<T, Tag, C, A> {
    fn serialize<S: Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
        to.collect_seq(self)
    }
}

impl<'de, T, Tag, C, A> Deserialize<'de> for Heap<T, Tag, C, A>
where
    T: Deserialize<'de>,
    Tag: HeapTag,
    C: Compare<T> + Default,
    A: Allocator + Default,
{
    fn deserialize<D: Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
        let mut heap = Self::default();
        read_seq(from, |item| heap.push(item))?;
        Ok(heap)
    }
}
