//! The stored forms. A heap is a sequence of its elements, in any order, and handles are not stored. An
//! indexed queue is a map from id to priority, in any order.

use core::fmt::{self, Formatter};
use core::marker::PhantomData;

use pbds_core::Compare;
use pbds_core::allocator::Allocator;
use pbds_core::internal::serde::read_seq;
use serde::de::{Error, MapAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::heap::Heap;
use super::indexed::IndexedQueue;
use super::quick::QuickHeap;
use crate::engine::indexed::ID_LIMIT;
use crate::engine::select::HeapTag;

macro_rules! sequence {
    ($name:ident $($param:ident: $bound:ident)?) => {
        impl<T: Serialize, $($param: $bound,)? C, A: Allocator> Serialize for $name<T, $($param,)? C, A> {
            fn serialize<S: Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
                to.collect_seq(self)
            }
        }

        impl<'de, T, $($param: $bound,)? C, A> Deserialize<'de> for $name<T, $($param,)? C, A>
        where
            T: Deserialize<'de>,
            C: Compare<T> + Default,
            A: Allocator + Default,
        {
            fn deserialize<D: Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
                let mut heap = Self::default();
                read_seq(from, |item| heap.push(item))?;
                Ok(heap)
            }
        }
    };
}

sequence!(Heap Tag: HeapTag);
sequence!(QuickHeap);

impl<P: Serialize, C, A: Allocator> Serialize for IndexedQueue<P, C, A> {
    fn serialize<S: Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
        to.collect_map(self)
    }
}

/// A repeated id keeps its last priority. An id that is too large, or that there is no memory for, is an error.
impl<'de, P, C, A> Deserialize<'de> for IndexedQueue<P, C, A>
where
    P: Deserialize<'de>,
    C: Compare<P> + Default,
    A: Allocator + Default,
{
    fn deserialize<D: Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
        from.deserialize_map(Entries(PhantomData))
    }
}

struct Entries<Q>(PhantomData<Q>);

impl<'de, P, C, A> Visitor<'de> for Entries<IndexedQueue<P, C, A>>
where
    P: Deserialize<'de>,
    C: Compare<P> + Default,
    A: Allocator + Default,
{
    type Value = IndexedQueue<P, C, A>;

    fn expecting(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str("a map from ids to priorities")
    }

    fn visit_map<M: MapAccess<'de>>(self, mut map: M) -> Result<Self::Value, M::Error> {
        let mut queue = IndexedQueue::default();
        while let Some((id, priority)) = map.next_entry::<usize, P>()? {
            if queue.checked_push(id, priority).is_err() {
                let cause =
                    if id >= ID_LIMIT { "ids are below u32::MAX" } else { "there is no memory for it" };
                return Err(M::Error::custom(format_args!("the id {id} is too large: {cause}")));
            }
        }
        Ok(queue)
    }
}
