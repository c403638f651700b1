//! The forms in which the trie handles symbols: read through the policy, packed into a word, and hashed.

use core::cmp::Ordering;

use pbds_core::internal::arch::prefetch;

use crate::policy::access::{Bytes, KeyAccess};

/// The bits of the first `count` symbols of a word. `count` is at most 8.
#[inline(always)]
fn mask(count: usize) -> u64 {
    !u64::MAX.unbounded_shr(8 * count as u32)
}

/// The start of a string of symbols: up to seven of them, padded with zeros, and then its length, or `LONG`
/// if it has more. Hints of one width that differ compare as their strings do.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[repr(transparent)]
pub struct Hint(u64);

impl Hint {
    /// The most symbols that a hint holds.
    pub const WIDTH: usize = 7;
    pub const EMPTY: Self = Self(0);
    const LONG: usize = Self::WIDTH + 1;

    /// The hint of a string of `len` symbols that starts with `word`.
    #[inline(always)]
    pub fn new(word: u64, len: usize) -> Self {
        Self(word & mask(len.min(Self::WIDTH)) | len.min(Self::LONG) as u64)
    }

    /// The same hint with at most `width` symbols.
    #[inline(always)]
    pub fn cut_to(self, width: usize) -> Self {
        let is_cut = width < Self::WIDTH && self.len() > width;
        if is_cut { Self(self.0 & mask(width) | Self::LONG as u64) } else { self }
    }

    /// Three symbols and the length, in half a word.
    #[inline(always)]
    pub fn to_narrow(self) -> u32 {
        let cut = self.cut_to(3).0;
        (cut >> 32 | cut) as u32
    }

    #[inline(always)]
    pub fn from_narrow(narrow: u32) -> Self {
        Self(u64::from(narrow & !0xff) << 32 | u64::from(narrow & 0xff))
    }

    #[inline(always)]
    fn len(self) -> usize {
        usize::from(self.0 as u8)
    }

    /// Whether the hint is all of its string.
    #[inline(always)]
    pub fn is_whole(self) -> bool {
        self.len() < Self::LONG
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

    /// The hint of the string of `prefix` followed by this one. It is right up to this hint's width.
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

/// What a leaf knows of a key without reading it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Label {
    pub hint: Hint,
    /// A hash of the whole key, and so the same at every depth.
    pub tag: u8,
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
    #[inline(always)]
    pub fn of(symbols: &'a [u8]) -> Self {
        Self::new(&Bytes, symbols)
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

    /// How many symbols have been skipped.
    #[inline(always)]
    pub fn depth(self) -> usize {
        self.start
    }

    /// The symbols of the same key from `depth` on, or none if there are fewer.
    #[inline(always)]
    pub fn at(self, depth: usize) -> Self {
        Self { start: depth.min(self.end), ..self }
    }

    /// All but the first `count` symbols, or none if there are fewer.
    #[inline(always)]
    pub fn skip(self, count: usize) -> Self {
        Self { start: self.start + count.min(self.len()), ..self }
    }

    /// The symbols, if the key holds them side by side.
    #[inline(always)]
    fn as_slice(self) -> Option<&'a [u8]> {
        self.access.as_symbols(self.key)?.get(self.start..self.end)
    }

    /// Starts to load the symbol of `key` at `depth`, if the policy tells where it is.
    #[inline(always)]
    pub fn prefetch(access: &X, key: &Q, depth: usize) {
        if let Some(symbols) = access.as_symbols(key) {
            prefetch(symbols.as_ptr().wrapping_add(depth));
        }
    }

    #[inline(always)]
    pub fn first(self) -> Option<u8> {
        self.get(0)
    }

    #[inline(always)]
    pub fn get(self, at: usize) -> Option<u8> {
        (at < self.len()).then(|| self.access.symbol(self.key, self.start + at))
    }

    /// The first `count` symbols, at most 8, padded with zeros.
    #[inline(always)]
    pub fn word(self, count: usize) -> u64 {
        match count.min(self.len()) {
            0 => 0,
            count => self.access.pack(self.key, self.start, count) & mask(count),
        }
    }

    /// Fills `target` with the first symbols.
    pub fn copy_to(self, target: &mut [u8]) {
        for (nth, eight) in target.chunks_mut(8).enumerate() {
            eight.copy_from_slice(&self.skip(8 * nth).word(eight.len()).to_be_bytes()[..eight.len()]);
        }
    }

    /// The hint of at most `width` symbols.
    #[inline(always)]
    pub fn hint(self, width: usize) -> Hint {
        let len = if self.len() > width { Hint::LONG } else { self.len() };
        Hint(self.word(width) | len as u64)
    }

    /// A hash of the symbols. It tells apart the keys of one leaf, and where it fails to, their hints do, so
    /// it need not withstand an adversary.
    #[inline(always)]
    pub fn tag(self) -> u8 {
        const ODD: u64 = 0x9e37_79b9_7f4a_7c15;
        let len = self.len();
        let add = |sum: u64, eight: u64| sum.wrapping_add(eight).rotate_left(23);
        let sum = match self.as_slice().and_then(|slice| Some((slice, slice.last_chunk()?))) {
            Some((slice, last)) => {
                // The first and the last eight symbols cover most keys, with no loop to mispredict.
                let (eights, load) =
                    (slice[..len - 1].as_chunks().0, |eight: &[u8; 8]| u64::from_le_bytes(*eight));
                let ends = add(add(len as u64, load(slice.first_chunk().unwrap_or(last))), load(last));
                eights.iter().skip(1).map(load).fold(ends, add)
            }
            None if len < 8 => add(len as u64, self.word(8).swap_bytes()),
            None => {
                let load = |at| self.skip(at).word(8).swap_bytes();
                let ends = add(add(len as u64, load(0)), load(len - 8));
                (1..(len - 1) / 8).map(|nth| load(8 * nth)).fold(ends, add)
            }
        };
        ((sum ^ sum >> 32).wrapping_mul(ODD) >> 56) as u8
    }

    /// The length of the common prefix, and how this string compares with `other`.
    #[inline]
    pub fn diverge<Y: KeyAccess<P>, P: ?Sized>(self, other: Symbols<'_, Y, P>) -> (usize, Ordering) {
        if let (Some(ours), Some(theirs)) = (self.as_slice(), other.as_slice()) {
            let common = common_prefix(ours, theirs);
            return (common, ours.get(common).cmp(&theirs.get(common)));
        }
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

    #[inline(always)]
    pub fn compare(self, other: Symbols<'_, X, Q>) -> Ordering {
        match (self.as_slice(), other.as_slice()) {
            (Some(ours), Some(theirs)) => ours.cmp(theirs),
            _ => self.diverge(other).1,
        }
    }

    #[inline(always)]
    pub fn equals(self, other: Symbols<'_, X, Q>) -> bool {
        match (self.as_slice(), other.as_slice()) {
            (Some(ours), Some(theirs)) => ours == theirs,
            _ => self.len() == other.len() && self.diverge(other).1.is_eq(),
        }
    }

    #[inline(always)]
    pub fn starts_with<Y: KeyAccess<P>, P: ?Sized>(self, prefix: Symbols<'_, Y, P>) -> bool {
        match (self.as_slice(), prefix.as_slice()) {
            (Some(ours), Some(prefix)) => ours.starts_with(prefix),
            _ => prefix.len() <= self.len() && self.diverge(prefix).0 == prefix.len(),
        }
    }
}

/// How many symbols two strings start with alike.
#[inline]
fn common_prefix(ours: &[u8], theirs: &[u8]) -> usize {
    let len = ours.len().min(theirs.len());
    let (ours, theirs) = (&ours[..len], &theirs[..len]);
    let (Some(our_last), Some(their_last)) = (ours.last_chunk(), theirs.last_chunk()) else {
        return ours.iter().zip(theirs).take_while(|(ours, theirs)| ours == theirs).count();
    };
    let differ = |ours: &[u8; 8], theirs: &[u8; 8]| u64::from_le_bytes(*ours) ^ u64::from_le_bytes(*theirs);
    for (nth, (ours, theirs)) in ours.as_chunks().0.iter().zip(theirs.as_chunks().0).enumerate() {
        if let bits @ 1.. = differ(ours, theirs) {
            return 8 * nth + bits.trailing_zeros() as usize / 8;
        }
    }
    len - 8 + differ(our_last, their_last).trailing_zeros() as usize / 8
}
