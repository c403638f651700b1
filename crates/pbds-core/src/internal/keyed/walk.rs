//! Safe walks over a store. Those that take entries out do so one at a time, so the store is whole after
//! every step, and forgetting one of them loses nothing.
#![allow(unsafe_code)]

use core::marker::PhantomData;

use super::access::{Pair, PairMut};
use super::store::{Cursor, EntryOf, Resize, Store};

#[derive(Debug)]
pub struct Iter<'a, T, C> {
    cursor: C,
    entries: PhantomData<&'a T>,
}

/// Covariant in the keys, which it hands out shared, and invariant in the values.
#[derive(Debug)]
pub struct IterMut<'a, K, V, C> {
    cursor: C,
    entries: PhantomData<(&'a K, &'a mut V)>,
}

// SAFETY: it holds the only borrow of the entries, so it moves between threads as `&mut (K, V)` does.
unsafe impl<K: Send, V: Send, C: Send> Send for IterMut<'_, K, V, C> {}

#[derive(Debug)]
pub struct IntoIter<S, C> {
    /// `None` only in the default iterator.
    store: Option<S>,
    cursor: C,
}

#[derive(Debug)]
pub struct Extract<'a, S: Store> {
    store: &'a mut S,
    cursor: S::Cursor,
}

#[derive(Debug)]
pub struct Drain<'a, S: Store>(Extract<'a, S>);

impl<'a, K, V, C: Cursor> Iter<'a, (K, V), C> {
    #[inline]
    pub fn new(store: &'a impl Store<Key = K, Value = V, Cursor = C>) -> Self {
        Self { cursor: store.cursor(), entries: PhantomData }
    }
}

impl<T, C: Cursor> Clone for Iter<'_, T, C> {
    fn clone(&self) -> Self {
        Self { cursor: self.cursor.clone(), entries: PhantomData }
    }
}

impl<T, C: Cursor> Default for Iter<'_, T, C> {
    fn default() -> Self {
        Self { cursor: C::default(), entries: PhantomData }
    }
}

impl<'a, K, V, C: Cursor> Iterator for Iter<'a, (K, V), C> {
    type Item = Pair<'a, K, V>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        // SAFETY: the cursor's store holds `(K, V)`, and is borrowed for `'a`.
        Some(unsafe { Pair::new(self.cursor.next()?) })
    }

    #[inline]
    fn count(self) -> usize {
        self.cursor.left()
    }

    #[inline]
    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.cursor.left(), Some(self.cursor.left()))
    }
}

impl<'a, K, V, C: Cursor> IterMut<'a, K, V, C> {
    #[inline]
    pub fn new(store: &'a mut impl Store<Key = K, Value = V, Cursor = C>) -> Self {
        Self { cursor: store.cursor_mut(), entries: PhantomData }
    }

    pub fn rest(&self) -> Iter<'_, (K, V), C> {
        Iter { cursor: self.cursor.clone(), entries: PhantomData }
    }
}

impl<K, V, C: Cursor> Default for IterMut<'_, K, V, C> {
    fn default() -> Self {
        Self { cursor: C::default(), entries: PhantomData }
    }
}

impl<'a, K, V, C: Cursor> Iterator for IterMut<'a, K, V, C> {
    type Item = PairMut<'a, K, V>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        // SAFETY: the cursor's store is borrowed exclusively for `'a`, and no entry comes twice.
        Some(unsafe { PairMut::new(self.cursor.next()?) })
    }

    #[inline]
    fn count(self) -> usize {
        self.cursor.left()
    }

    #[inline]
    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.cursor.left(), Some(self.cursor.left()))
    }
}

impl<S: Store<Cursor = C>, C: Cursor> IntoIter<S, C> {
    #[inline]
    pub fn new(store: S) -> Self {
        Self { cursor: store.cursor(), store: Some(store) }
    }

    pub fn rest(&self) -> Iter<'_, (S::Key, S::Value), C> {
        self.store.as_ref().map(Iter::new).unwrap_or_default()
    }
}

impl<S, C: Cursor> Default for IntoIter<S, C> {
    fn default() -> Self {
        Self { store: None, cursor: C::default() }
    }
}

impl<S: Store<Cursor = C>, C: Cursor> Iterator for IntoIter<S, C> {
    type Item = (S::Key, S::Value);

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let store = self.store.as_mut()?;
        // SAFETY: the store made the cursor, and changes only here.
        unsafe {
            let place = store.advance(&mut self.cursor)?;
            Some(store.take_passed(&mut self.cursor, place))
        }
    }

    #[inline]
    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.cursor.left(), Some(self.cursor.left()))
    }
}

impl<'a, S: Store> Extract<'a, S> {
    #[inline]
    pub fn new(store: &'a mut S) -> Self {
        Self { cursor: store.cursor(), store }
    }

    #[inline]
    pub fn left(&self) -> usize {
        self.cursor.left()
    }

    #[inline]
    fn take_next(
        &mut self,
        mut accept: impl FnMut(PairMut<'_, S::Key, S::Value>) -> bool,
    ) -> Option<EntryOf<S>> {
        // SAFETY: the store made the cursor, and changes only here. The borrow ends before the removal.
        unsafe {
            while let Some(place) = self.store.advance(&mut self.cursor) {
                if accept(PairMut::new(self.store.entry_mut(place))) {
                    return Some(self.store.take_passed(&mut self.cursor, place));
                }
            }
        }
        None
    }

    /// Takes out the next entry that `accept` accepts. At the end it lets the store shrink.
    #[inline]
    pub fn next_if(&mut self, accept: impl FnMut(PairMut<'_, S::Key, S::Value>) -> bool) -> Option<EntryOf<S>>
    where
        S: Resize,
    {
        let found = self.take_next(accept);
        if found.is_none() {
            self.cursor = S::Cursor::default();
            self.store.settle();
        }
        found
    }
}

impl<'a, S: Store> Drain<'a, S> {
    #[inline]
    pub fn new(store: &'a mut S) -> Self {
        Self(Extract::new(store))
    }

    pub fn rest(&self) -> Iter<'_, (S::Key, S::Value), S::Cursor> {
        Iter::new(&*self.0.store)
    }
}

impl<S: Store> Iterator for Drain<'_, S> {
    type Item = (S::Key, S::Value);

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        self.0.take_next(|_| true)
    }

    #[inline]
    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.0.left(), Some(self.0.left()))
    }
}

impl<S: Store> Drop for Drain<'_, S> {
    fn drop(&mut self) {
        self.0.store.clear();
    }
}

/// Drops the entries that `pred` accepts, lets the store shrink, and returns how many they were.
#[inline]
pub fn erase_if<S: Resize>(
    store: &mut S,
    mut pred: impl FnMut(PairMut<'_, S::Key, S::Value>) -> bool,
) -> usize {
    let (before, mut cursor) = (store.count(), store.cursor());
    // SAFETY: the store made the cursor, and changes only here. The borrow ends before the removal.
    unsafe {
        while let Some(place) = store.advance(&mut cursor) {
            let doomed = pred(PairMut::new(store.entry_mut(place)));
            store.drop_passed_if(doomed, &mut cursor, place);
        }
    }
    store.settle();
    before - store.count()
}
