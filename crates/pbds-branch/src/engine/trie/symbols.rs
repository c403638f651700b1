//! The two forms in which the trie handles symbols: read through the policy, and packed into a word.

use core::cmp::Ordering;

use crate::policy::access::{Bytes, KeyAccess};

/// The bits of the first `count` symbols of a word. `count` is at most 8.
#[inline(always)]
pub fn mask(count: usize) -> u64 {
    !u64::MAX.unbounded_shr(8 * count as u32)
}

/// The start of a string of symbols: up to seven of them, padded with zeros, and then its length, where 8
/// stands for any greater length too. Hints that differ compare as their strings do.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Hint(u64);

impl Hint {
    /// The most symbols that a hint holds.
    pub const WIDTH: usize = 7;
    pub const EMPTY: Self = Self(0);

    /// The hint of a string of `len` symbols that starts with `word`.
    #[inline(always)]
    pub fn new(word: u64, len: usize) -> Self {
        Self(word & mask(len.min(Self::WIDTH)) | len.min(Self::WIDTH + 1) as u64)
    }

    #[inline(always)]
    fn len(self) -> usize {
        usize::from(self.0 as u8)
    }

    /// Whether the hint is all of its string.
    #[inline(always)]
    pub fn is_whole(self) -> bool {
        self.len() <= Self::WIDTH
    }

    #[inline]
    pub fn first(self) -> Option<u8> {
        (self != Self::EMPTY).then_some((self.0 >> 56) as u8)
    }

    /// The hint of the string without its first `count` symbols, where this hint can tell.
    #[inline]
    pub fn skip(self, count: usize) -> Option<Self> {
        (self.is_whole() && count <= self.len()).then(|| Self::new(self.0 << (8 * count), self.len() - count))
    }

    /// The hint of the string of `prefix` followed by this one.
    #[inline]
    pub fn after(self, prefix: Self) -> Self {
        if !prefix.is_whole() {
            return prefix;
        }
        Self::new(prefix.0 & mask(Self::WIDTH) | self.0 >> (8 * prefix.len()), prefix.len() + self.len())
    }

    /// Whether `prefix` is whole, and this string starts with it.
    #[inline]
    pub fn starts_with(self, prefix: Self) -> bool {
        prefix.is_whole() && prefix.len() <= self.len() && (self.0 ^ prefix.0) & mask(prefix.len()) == 0
    }
}

/// The symbols of a key from some position on.
///
/// It asks for the length once and stays within it, so a policy that changes its mind cannot prolong a loop.
pub struct Symbols<'a, X, Q: ?Sized> {
    access: &'a X,
    key: &'a Q,
    start: usize,
    end: usize,
}

impl<X, Q: ?Sized> Clone for Symbols<'_, X, Q> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<X, Q: ?Sized> Copy for Symbols<'_, X, Q> {}

impl<'a> Symbols<'a, Bytes, [u8]> {
    #[inline]
    pub fn of_edge(edge: &'a [u8]) -> Self {
        Self::new(&Bytes, edge)
    }
}

impl<'a, X: KeyAccess<Q>, Q: ?Sized> Symbols<'a, X, Q> {
    #[inline(always)]
    pub fn new(access: &'a X, key: &'a Q) -> Self {
        Self { access, key, start: 0, end: access.len(key) }
    }

    #[inline(always)]
    pub fn len(self) -> usize {
        self.end - self.start
    }

    /// All but the first `count` symbols, or none if there are fewer.
    #[inline(always)]
    pub fn skip(self, count: usize) -> Self {
        Self { start: self.start + count.min(self.len()), ..self }
    }

    #[inline(always)]
    pub fn first(self) -> Option<u8> {
        (self.start < self.end).then(|| self.access.symbol(self.key, self.start))
    }

    /// The first `count` symbols, at most 8, padded with zeros.
    #[inline(always)]
    pub fn word(self, count: usize) -> u64 {
        match count.min(self.len()) {
            0 => 0,
            count => self.access.pack(self.key, self.start, count) & mask(count),
        }
    }

    #[inline(always)]
    pub fn hint(self) -> Hint {
        Hint::new(self.word(Hint::WIDTH), self.len())
    }

    /// The length of the common prefix, and how this string compares with `other`.
    #[inline]
    pub fn diverge<Y: KeyAccess<P>, P: ?Sized>(self, other: Symbols<'_, Y, P>) -> (usize, Ordering) {
        let (mut at, shorter) = (0, self.len().min(other.len()));
        while at < shorter {
            let count = (shorter - at).min(8);
            let (ours, theirs) = (self.skip(at).word(count), other.skip(at).word(count));
            if ours != theirs {
                return (at + (ours ^ theirs).leading_zeros() as usize / 8, ours.cmp(&theirs));
            }
            at += count;
        }
        (shorter, self.len().cmp(&other.len()))
    }

    #[inline]
    pub fn starts_with<Y: KeyAccess<P>, P: ?Sized>(self, prefix: Symbols<'_, Y, P>) -> bool {
        prefix.len() <= self.len() && self.diverge(prefix).0 == prefix.len()
    }
}
