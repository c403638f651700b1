//! Safe access to single entries. Each handle borrows its store, which keeps its place current.
#![allow(unsafe_code)]

use core::mem;

use super::{Find, Insert, Store};

type Pair<S> = (<S as Store>::Key, <S as Store>::Value);

#[derive(Debug)]
pub struct Occupied<'a, S: Store> {
    store: &'a mut S,
    place: S::Place,
}

#[derive(Debug)]
pub struct Vacant<'a, S: Store> {
    store: &'a mut S,
    vacancy: S::Vacancy,
}

#[inline]
pub fn get<'a, Q: ?Sized, S: Find<Q>>(store: &'a S, key: &Q) -> Option<&'a Pair<S>> {
    // SAFETY: the place was just found, and the reference borrows the store.
    store.find(key).map(|place| unsafe { store.entry(place).as_ref() })
}

#[inline]
pub fn get_batch<'a, 'k, Q: ?Sized + 'k, S: Find<Q>>(
    store: &'a S,
    keys: impl Iterator<Item = &'k Q>,
) -> impl Iterator<Item = Option<&'a Pair<S>>> {
    // SAFETY: the store is borrowed throughout, so every place stays current.
    store.find_batch(keys).map(|found| found.map(|place| unsafe { store.entry(place).as_ref() }))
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
pub fn occupied<'a, Q: ?Sized, S: Find<Q>>(store: &'a mut S, key: &Q) -> Option<Occupied<'a, S>> {
    store.find(key).map(|place| Occupied { store, place })
}

#[inline]
pub fn search<'a, S: Insert>(store: &'a mut S, key: &S::Key) -> Result<Occupied<'a, S>, Vacant<'a, S>> {
    match store.search(key) {
        Ok(place) => Ok(Occupied { store, place }),
        Err(vacancy) => Err(Vacant { store, vacancy }),
    }
}

impl<'a, S: Store> Occupied<'a, S> {
    #[inline]
    pub fn pair(&self) -> &Pair<S> {
        // SAFETY: the place is current, and the reference borrows the handle.
        unsafe { self.store.entry(self.place).as_ref() }
    }

    #[inline]
    pub fn pair_mut(&mut self) -> &mut Pair<S> {
        // SAFETY: the place is current, and the reference borrows the handle exclusively.
        unsafe { self.store.entry_mut(self.place).as_mut() }
    }

    #[inline]
    pub fn into_value(self) -> &'a mut S::Value {
        // SAFETY: the place is current, and the reference takes over the handle's borrow.
        unsafe { &mut self.store.entry_mut(self.place).as_mut().1 }
    }

    #[inline]
    pub fn replace_value(&mut self, value: S::Value) -> S::Value {
        mem::replace(&mut self.pair_mut().1, value)
    }

    #[inline]
    pub fn remove(self) -> Pair<S>
    where
        S: Insert,
    {
        // SAFETY: the place is current.
        let pair = unsafe { self.store.take(self.place) };
        self.store.settle();
        pair
    }
}

impl<'a, S: Store> Vacant<'a, S> {
    #[inline]
    pub fn vacancy(&self) -> &S::Vacancy {
        &self.vacancy
    }

    #[inline]
    pub fn fill(self, key: S::Key, value: S::Value) -> Occupied<'a, S> {
        // SAFETY: the vacancy is current.
        let place = unsafe { self.store.fill(self.vacancy, (key, value)) };
        Occupied { store: self.store, place }
    }
}
