//! The stored forms: a map is a map and a set a sequence, both in key order. Any order can be read.

use alloc::vec::Vec;

use pbds_core::allocator::Allocator;
use pbds_core::internal::serde::{read_map, read_seq};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::map::Map;
use super::set::Set;
use crate::engine::select::{BranchTag, KeyOrder};
use crate::policy::update::NodeUpdate;

/// Reads a sequence into a vector that grows only with the elements that arrive.
pub fn read_all<'de, D: Deserializer<'de>, T: Deserialize<'de>>(from: D) -> Result<Vec<T>, D::Error> {
    let mut elements = Vec::new();
    read_seq(from, |element| elements.push(element))?;
    Ok(elements)
}

impl<K: Serialize, V: Serialize, Tag: BranchTag, C, U: NodeUpdate<K, V>, A: Allocator> Serialize
    for Map<K, V, Tag, C, U, A>
{
    fn serialize<S: Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
        to.collect_map(self)
    }
}

impl<'de, K: Deserialize<'de>, V: Deserialize<'de>, Tag: BranchTag, C, U, A> Deserialize<'de>
    for Map<K, V, Tag, C, U, A>
where
    C: KeyOrder<K, Tag> + Default,
    U: NodeUpdate<K, V> + Default,
    A: Allocator + Default,
{
    fn deserialize<D: Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
        let (mut map, mut entries) = (Self::default(), Vec::new());
        read_map(from, |key, value| entries.push((key, value)))?;
        map.store.load(&map.order, entries);
        Ok(map)
    }
}

/// Stores a container as the sequence that it iterates over, and reads it back through `FromIterator`.
macro_rules! as_sequence {
    ([$($g:tt)*] $ty:ty, of $item:ty, made of $($part:ident)*, read where [$($bounds:tt)*]) => {
        impl<$($g)*> serde::Serialize for $ty where $($part: serde::Serialize),* {
            fn serialize<S: serde::Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
                to.collect_seq(self)
            }
        }

        impl<'de, $($g)*> serde::Deserialize<'de> for $ty where $($part: serde::Deserialize<'de>,)* $($bounds)* {
            fn deserialize<D: serde::Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
                crate::front::serde::read_all::<D, $item>(from).map(Self::from_iter)
            }
        }
    };
}

pub(crate) use as_sequence;

as_sequence! {
    [K, Tag: BranchTag, C, U: NodeUpdate<K, ()>, A: Allocator] Set<K, Tag, C, U, A>, of K, made of K,
    read where [C: KeyOrder<K, Tag> + Default, U: Default, A: Default]
}

/// Lets a container stand as the input of a `Deserialize`, through serde's `$via` over its owning iterator.
macro_rules! into_deserializer {
    ([$($g:tt)*] $ty:ty, made of $($part:ident)*, via $via:ident $(<$de:lifetime>)?) => {
        impl<'de, $($g)*, E: serde::de::Error> serde::de::IntoDeserializer<'de, E> for $ty
        where
            $($part: serde::de::IntoDeserializer<'de, E>),*
        {
            type Deserializer = serde::de::value::$via<$($de,)? <Self as IntoIterator>::IntoIter, E>;

            fn into_deserializer(self) -> Self::Deserializer {
                serde::de::value::$via::new(self.into_iter())
            }
        }
    };
}

pub(crate) use into_deserializer;

into_deserializer! {
    [K, V, Tag: BranchTag, C, U: NodeUpdate<K, V>, A: Allocator] Map<K, V, Tag, C, U, A>, made of K V,
    via MapDeserializer<'de>
}
into_deserializer! {
    [K, Tag: BranchTag, C, U: NodeUpdate<K, ()>, A: Allocator] Set<K, Tag, C, U, A>, made of K, via SeqDeserializer
}
