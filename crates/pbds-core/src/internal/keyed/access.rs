//! Safe access to single entries. Each handle borrows its store, which keeps its place current.
//!
//! No reference to a whole entry is made, and none that is `&mut` to a key that stays. So a raw pointer to one
//! half of an entry outlives whatever is done to the other.
#![allow(unsafe_code)]

use core::marker::PhantomData;
use core::mem;
use core::ptr::NonNull;

use super::store::{EntryOf, Find, Resize, Search, Store};
use crate::InsertError;

/// A shared borrow of an entry, which becomes a reference only to the half that is asked for.
#[derive(Debug)]
pub struct Pair<'a, K, V>(NonNull<(K, V)>, PhantomData<&'a (K, V)>);

/// An exclusive borrow of an entry, of which only the value may change.
#[derive(Debug)]
pub struct PairMut<'a, K, V>(NonNull<(K, V)>, PhantomData<(&'a K, &'a mut V)>);

impl<'a, K, V> Pair<'a, K, V> {
    /// # Safety
    /// `entry` is live, and nothing changes it for `'a`.
    #[inline]
    pub unsafe fn new(entry: NonNull<(K, V)>) -> Self {
        Self(entry, PhantomData)
    }

    #[inline]
    pub fn key(&self) -> &'a K {
        // SAFETY: the entry is live and unchanged for `'a`.
        unsafe { &(*self.0.as_ptr()).0 }
    }

    #[inline]
    pub fn value(&self) -> &'a V {
        // SAFETY: the entry is live and unchanged for `'a`.
        unsafe { &(*self.0.as_ptr()).1 }
    }

    #[inline]
    pub fn both(&self) -> (&'a K, &'a V) {
        (self.key(), self.value())
    }
}

impl<'a, K, V> PairMut<'a, K, V> {
    /// # Safety
    /// `entry` is live and may be written through, and nothing else uses it for `'a`.
    #[inline]
    pub unsafe fn new(entry: NonNull<(K, V)>) -> Self {
        Self(entry, PhantomData)
    }

    #[inline]
    pub fn shared(self) -> Pair<'a, K, V> {
        Pair(self.0, PhantomData)
    }

    #[inline]
    pub fn value(self) -> &'a mut V {
        // SAFETY: the handle held the only borrow of the entry, and is used up.
        unsafe { &mut (*self.0.as_ptr()).1 }
    }

    #[inline]
    pub fn both(self) -> (&'a K, &'a mut V) {
        // SAFETY: the handle held the only borrow of the entry, and is used up. The halves do not overlap.
        unsafe { (&(*self.0.as_ptr()).0, &mut (*self.0.as_ptr()).1) }
    }
}

#[derive(Debug)]
pub struct Occupied<'a, S: Store> {
    store: &'a mut S,
    place: S::Place,
    /// [`Resize::settle`], kept so that a removal needs none of its bounds.
    settle: fn(&mut S),
}

#[derive(Debug)]
pub struct Vacant<'a, S: Store> {
    store: &'a mut S,
    vacancy: S::Vacancy,
    settle: fn(&mut S),
}

/// # Safety
/// `place` is current.
#[inline]
pub unsafe fn found<S: Store>(store: &S, place: Option<S::Place>) -> Option<Pair<'_, S::Key, S::Value>> {
    // SAFETY: a current place names a live entry, and the pair borrows the store.
    Some(unsafe { Pair::new(store.entry(place?)) })
}

/// # Safety
/// `place` is current.
#[inline]
pub unsafe fn found_mut<S: Store>(
    store: &mut S,
    place: Option<S::Place>,
) -> Option<PairMut<'_, S::Key, S::Value>> {
    // SAFETY: a current place names a live entry, and the pair borrows the store exclusively.
    Some(unsafe { PairMut::new(store.entry_mut(place?)) })
}

/// # Safety
/// `place` is current.
#[inline]
pub unsafe fn remove_found<S: Resize>(store: &mut S, place: Option<S::Place>) -> Option<EntryOf<S>> {
    // SAFETY: the store has not changed since the place was found.
    let entry = unsafe { store.take(place?) };
    store.settle();
    Some(entry)
}

#[inline]
pub fn get<'a, Q: ?Sized, S: Find<Q>>(store: &'a S, key: &Q) -> Option<Pair<'a, S::Key, S::Value>> {
    // SAFETY: the place was just found.
    unsafe { found(store, store.find(key)) }
}

#[inline]
pub fn get_mut<'a, Q: ?Sized, S: Find<Q>>(
    store: &'a mut S,
    key: &Q,
) -> Option<PairMut<'a, S::Key, S::Value>> {
    // SAFETY: the place was just found.
    unsafe { found_mut(store, store.find(key)) }
}

#[inline]
pub fn remove<Q: ?Sized, S: Find<Q> + Resize>(store: &mut S, key: &Q) -> Option<EntryOf<S>> {
    // SAFETY: the place was just found.
    unsafe { remove_found(store, store.find(key)) }
}

/// Stores `value` under `key`, and returns the value that it replaces.
#[inline]
pub fn insert<K, V, S>(store: &mut S, key: K, value: V) -> Option<V>
where
    S: Search<K, Key = K, Value = V>,
{
    match store.search(&key) {
        // SAFETY: the place was just found, and the store is borrowed exclusively.
        Ok(place) => Some(mem::replace(unsafe { &mut (*store.entry_mut(place).as_ptr()).1 }, value)),
        Err(vacancy) => {
            // SAFETY: the vacancy was just made.
            unsafe { store.fill(vacancy, (key, value)) };
            None
        }
    }
}

#[inline]
pub fn get_batch<'a, 'k, Q: ?Sized + 'k, S: Find<Q>>(
    store: &'a S,
    keys: impl Iterator<Item = &'k Q>,
) -> impl Iterator<Item = Option<Pair<'a, S::Key, S::Value>>> {
    // SAFETY: the store is borrowed throughout, so every place stays current.
    store.find_batch(keys).map(|place| unsafe { found(store, place) })
}

/// # Panics
/// If two of the keys find the same entry.
#[inline]
#[track_caller]
pub fn get_disjoint_mut<'a, Q: ?Sized, S: Find<Q>, const N: usize>(
    store: &'a mut S,
    keys: [&Q; N],
) -> [Option<&'a mut S::Value>; N] {
    let places = keys.map(|key| store.find(key));
    for (at, place) in places.iter().enumerate() {
        assert!(
            place.is_none() || !places[..at].contains(place),
            "duplicate keys: key {at} repeats an earlier one"
        );
    }
    // SAFETY: the places are current and distinct, and the references borrow the store.
    places.map(|found| found.map(|place| unsafe { &mut (*store.entry_mut(place).as_ptr()).1 }))
}

#[inline]
pub fn search<'a, Q: ?Sized, S: Search<Q>>(
    store: &'a mut S,
    key: &Q,
) -> Result<Occupied<'a, S>, Vacant<'a, S>> {
    match store.search(key) {
        Ok(place) => Ok(Occupied { store, place, settle: S::settle }),
        Err(vacancy) => Err(Vacant { store, vacancy, settle: S::settle }),
    }
}

/// A set's form of the error of its store.
pub fn refused_key<K>(InsertError { refused, cause, len, slots }: InsertError<(K, ())>) -> InsertError<K> {
    InsertError { refused: refused.0, cause, len, slots }
}

impl<'a, S: Store> Occupied<'a, S> {
    #[inline]
    pub fn pair(&self) -> Pair<'_, S::Key, S::Value> {
        // SAFETY: the handle's borrow keeps the place current, and the pair borrows the handle.
        unsafe { Pair::new(self.store.entry(self.place)) }
    }

    #[inline]
    pub fn value_mut(&mut self) -> &mut S::Value {
        // SAFETY: the handle's borrow keeps the place current, and the reference borrows the handle.
        unsafe { &mut (*self.store.entry_mut(self.place).as_ptr()).1 }
    }

    #[inline]
    pub fn into_value(self) -> &'a mut S::Value {
        // SAFETY: the place is current, and the reference takes over the handle's borrow.
        unsafe { &mut (*self.store.entry_mut(self.place).as_ptr()).1 }
    }

    #[inline]
    pub fn replace_key(self, key: S::Key) -> S::Key {
        // SAFETY: the handle's borrow is exclusive, and keeps the place current.
        mem::replace(unsafe { &mut (*self.store.entry_mut(self.place).as_ptr()).0 }, key)
    }

    #[inline]
    pub fn remove(self) -> EntryOf<S> {
        // SAFETY: the handle's borrow keeps the place current.
        let entry = unsafe { self.store.take(self.place) };
        (self.settle)(self.store);
        entry
    }
}

impl<'a, S: Store> Vacant<'a, S> {
    #[inline]
    pub fn fill(self, key: S::Key, value: S::Value) -> Occupied<'a, S> {
        // SAFETY: the handle's borrow keeps the vacancy current.
        let place = unsafe { self.store.fill(self.vacancy, (key, value)) };
        Occupied { store: self.store, place, settle: self.settle }
    }
}
