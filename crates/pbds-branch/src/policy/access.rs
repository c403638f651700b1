//! The policy that spells a key as symbols, and the one that ships.

use alloc::borrow::{Cow, ToOwned};
use alloc::boxed::Box;
use alloc::ffi::CString;
use alloc::rc::Rc;
use alloc::string::String;
use alloc::vec::Vec;
use core::ffi::CStr;

/// Spells a key as a string of one-byte symbols. A trie orders its keys by these symbols, a key before its
/// extensions, and takes two keys that are spelt alike for the same key.
///
/// Implement it for the key type and for each type that you look keys up by, or give prefixes as. A key
/// and its [`Borrow`](core::borrow::Borrow)ed form must be spelt alike.
///
/// ```
/// use pbds_branch::{TrieSet, trie::KeyAccess};
///
/// /// Reads from the end, so that a "prefix" is a suffix.
/// struct Backwards;
/// impl<K: AsRef<[u8]> + ?Sized> KeyAccess<K> for Backwards {
///     fn len(&self, key: &K) -> usize { key.as_ref().len() }
///     fn symbol(&self, key: &K, at: usize) -> u8 { key.as_ref()[self.len(key) - 1 - at] }
/// }
///
/// let mut files = TrieSet::with_access(Backwards);
/// files.extend(["main.rs", "notes.md", "lib.rs"]);
/// assert_eq!(files.count_prefix(".rs"), 2);
/// ```
///
/// # If it panics or lies
/// After a panic the trie holds what it held before, less the entry that was being put in. If the spelling
/// of a key changes, answers may be wrong, and `collect`, which sorts with std's sort, may panic; but memory
/// stays safe and every call ends. A length is taken at its word: a call may read that many symbols.
#[doc(alias = "trie_string_access_traits", alias = "access_traits")]
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot spell keys of type `{K}`",
    note = "`Bytes` spells strings, byte strings and integers; implement `KeyAccess<{K}>` for other keys"
)]
pub trait KeyAccess<K: ?Sized> {
    /// The number of symbols in `key`.
    fn len(&self, key: &K) -> usize;

    /// The symbol at position `at`, which is below `len(key)`.
    #[doc(alias = "e_pos")]
    fn symbol(&self, key: &K, at: usize) -> u8;

    /// The `count` symbols from `at` on, with the first in the most significant byte.
    ///
    /// `count` is 1 to 8, and `at + count` is at most `len(key)`. The bytes after the first `count` are
    /// ignored. Override this where one load is faster than `count` calls of [`symbol`](Self::symbol).
    #[inline]
    fn pack(&self, key: &K, at: usize, count: usize) -> u64 {
        (0..count).fold(0, |word, i| word | u64::from(self.symbol(key, at + i)) << (56 - 8 * i))
    }
}

/// The default [`KeyAccess`], under which a trie has the order of `Ord`.
///
/// | key | symbols |
/// |---|---|
/// | `str`, `String` | the UTF-8 bytes |
/// | `[u8]`, `[u8; N]`, `Vec<u8>` | the bytes |
/// | `CStr`, `CString` | the bytes before the NUL |
/// | unsigned integers; `char`, as a `u32` | the bytes, most significant first |
/// | signed integers | the same with the sign bit flipped, which gives numeric order |
/// | `&T`, `&mut T`, `Box<T>`, `Rc<T>`, `Arc<T>`, `Cow<T>` | those of `T` |
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Bytes;

impl KeyAccess<[u8]> for Bytes {
    #[inline]
    fn len(&self, key: &[u8]) -> usize {
        key.len()
    }

    #[inline]
    fn symbol(&self, key: &[u8], at: usize) -> u8 {
        key[at]
    }

    #[inline(always)]
    fn pack(&self, key: &[u8], at: usize, _: usize) -> u64 {
        // Loads that overlap stand in for a loop over the bytes, whose length no processor predicts.
        let len = key.len();
        let start = at.min(len.saturating_sub(8));
        let word = if let Some(eight) = key[start..].first_chunk() {
            u64::from_be_bytes(*eight)
        } else if let (Some(first), Some(last)) = (key.first_chunk(), key.last_chunk()) {
            u64::from(u32::from_be_bytes(*first)) << 32
                | u64::from(u32::from_be_bytes(*last)) << (64 - 8 * len)
        } else {
            u64::from_be_bytes([key[0], key[len / 2], key[len - 1], 0, 0, 0, 0, 0])
        };
        word << (8 * (at - start))
    }
}

/// Spells a key as the `$target` that it holds.
macro_rules! spell_as {
    ($($(#[$attr:meta])* [$($generics:tt)*] $key:ty => $target:ty, |$name:ident| $view:expr;)*) => {$(
        $(#[$attr])*
        impl<$($generics)*> KeyAccess<$key> for Bytes
        where
            Self: KeyAccess<$target>,
        {
            #[inline]
            fn len(&self, $name: &$key) -> usize {
                KeyAccess::<$target>::len(self, $view)
            }

            #[inline]
            fn symbol(&self, $name: &$key, at: usize) -> u8 {
                KeyAccess::<$target>::symbol(self, $view, at)
            }

            #[inline(always)]
            fn pack(&self, $name: &$key, at: usize, count: usize) -> u64 {
                KeyAccess::<$target>::pack(self, $view, at, count)
            }
        }
    )*};
}

spell_as! {
    [] str => [u8], |key| key.as_bytes();
    [] String => [u8], |key| key.as_bytes();
    [] Vec<u8> => [u8], |key| key;
    [const N: usize] [u8; N] => [u8], |key| key;
    [] CStr => [u8], |key| key.to_bytes();
    [] CString => [u8], |key| key.to_bytes();
    [] char => u32, |key| &u32::from(*key);
    [T: ?Sized] &T => T, |key| key;
    [T: ?Sized] &mut T => T, |key| key;
    [T: ?Sized] Box<T> => T, |key| key;
    [T: ?Sized] Rc<T> => T, |key| key;
    #[cfg(target_has_atomic = "ptr")]
    [T: ?Sized] alloc::sync::Arc<T> => T, |key| key;
    [T: ?Sized + ToOwned] Cow<'_, T> => T, |key| key;
}

macro_rules! spell_integers {
    ($($int:ty)*) => {$(
        // `MIN` is the sign bit of a signed type, and zero otherwise.
        impl KeyAccess<$int> for Bytes {
            #[inline]
            fn len(&self, _: &$int) -> usize {
                size_of::<$int>()
            }

            #[inline]
            fn symbol(&self, key: &$int, at: usize) -> u8 {
                ((key ^ <$int>::MIN) >> (8 * (size_of::<$int>() - 1 - at))) as u8
            }

            #[inline]
            fn pack(&self, key: &$int, at: usize, _: usize) -> u64 {
                let rest = ((key ^ <$int>::MIN) << (8 * at)) as u128;
                (rest << (128 - <$int>::BITS) >> 64) as u64
            }
        }
    )*};
}

spell_integers!(u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize);
