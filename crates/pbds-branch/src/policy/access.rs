//! The policy that spells a key as symbols, and the one that ships.

use alloc::borrow::{Cow, ToOwned};
use alloc::boxed::Box;
use alloc::ffi::CString;
use alloc::rc::Rc;
use alloc::string::String;
use alloc::vec::Vec;
use core::ffi::CStr;

/// What kind of thing `Bytes` takes a key for. A query of one kind may have to be spelt anew for keys of another.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    /// Spelt by code that is not ours.
    Foreign,
    Text,
    Bytes,
    Char,
    Integer {
        is_signed: bool,
        width: usize,
    },
}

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
    ///
    /// ```
    /// use pbds_branch::trie::{Bytes, KeyAccess};
    ///
    /// assert_eq!((Bytes.len("né"), Bytes.len(&7u16)), (3, 2));
    /// ```
    fn len(&self, key: &K) -> usize;

    /// The symbol at position `at`, which is below `len(key)`.
    ///
    /// ```
    /// use pbds_branch::trie::{Bytes, KeyAccess};
    ///
    /// assert_eq!((Bytes.symbol("tea", 1), Bytes.symbol(&0x0a01u16, 0)), (b'e', 0x0a));
    /// ```
    #[doc(alias = "e_pos")]
    fn symbol(&self, key: &K, at: usize) -> u8;

    /// The `count` symbols from `at` on, with the first in the most significant byte.
    ///
    /// `count` is 1 to 8, and `at + count` is at most `len(key)`. The bytes after the first `count` are
    /// ignored. Override this where one load is faster than `count` calls of [`symbol`](Self::symbol).
    ///
    /// ```
    /// use pbds_branch::trie::{Bytes, KeyAccess};
    ///
    /// assert_eq!(Bytes.pack("teapot", 3, 2).to_be_bytes()[..2], *b"po");
    /// ```
    #[inline]
    fn pack(&self, key: &K, at: usize, count: usize) -> u64 {
        (0..count).fold(0, |word, i| word | u64::from(self.symbol(key, at + i)) << (56 - 8 * i))
    }

    /// All the symbols of `key`, if it holds them side by side; by default `None`.
    ///
    /// Override this where it can be had in O(1): long keys are then compared many symbols at a time.
    ///
    /// ```
    /// use pbds_branch::trie::{Bytes, KeyAccess};
    ///
    /// assert_eq!((Bytes.as_symbols("tea"), Bytes.as_symbols(&7u16)), (Some(&b"tea"[..]), None));
    /// ```
    #[inline]
    fn as_symbols<'k>(&self, key: &'k K) -> Option<&'k [u8]> {
        _ = key;
        None
    }

    #[doc(hidden)]
    #[inline]
    fn __form(&self) -> Form {
        Form::Foreign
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
///
/// ```
/// use pbds_branch::TrieSet;
///
/// let hosts = TrieSet::from([0x0a00_0001u32, 0x0a01_0001, 0xc0a8_0001]);
/// assert_eq!(hosts.count_prefix(&[10]), 2); // Bytes stand for the first symbols of any key,
/// assert_eq!(hosts.count_prefix(&0x0a01u16), 1); // as does a narrower integer.
/// assert_eq!(hosts.count_prefix(&0x0a00_0001), 1); // This literal is an `i32`, and is read by value.
/// assert_eq!(TrieSet::from(["tea", "ten"]).count_prefix(&'t'), 2);
/// ```
///
/// # A prefix of another type than the keys
/// | keys | prefix | is read as |
/// |---|---|---|
/// | any | a byte string | its bytes |
/// | strings | a string; an unsigned integer | its bytes |
/// | strings | a `char` | its UTF-8 |
/// | integers | a narrower integer of the same signedness | the key's first bytes |
/// | integers | an integer that is not narrower, a `char`, or an `i32` on unsigned keys | the key of that value |
/// | integers | text that is not a number | its bytes |
///
/// In `prefixes_of` and `longest_prefix_of` the keys are the prefixes, so "narrower" becomes "wider". Keys of
/// type `char` count as `u32`.
///
/// A query that could mean two things panics, with a message that names both types: a signed integer on strings;
/// a number that starts with a zero byte, `u8` aside, on text; digits on integers; text or a `u8` on `char`s; a
/// narrower integer of the other signedness; and an `i32`, which any bare literal is, on wider signed keys.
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

    #[inline(always)]
    fn as_symbols<'k>(&self, key: &'k [u8]) -> Option<&'k [u8]> {
        Some(key)
    }

    #[inline]
    fn __form(&self) -> Form {
        Form::Bytes
    }
}

/// Spells a key as the `$target` that it holds, whose form it has unless it names another.
macro_rules! spell_as {
    ($($(#[$attr:meta])* [$($generics:tt)*] $key:ty => $target:ty, |$name:ident| $view:expr $(, $form:ident)?;)*) => {$(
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

            #[inline(always)]
            fn as_symbols<'k>(&self, $name: &'k $key) -> Option<&'k [u8]> {
                KeyAccess::<$target>::as_symbols(self, $view)
            }

            #[inline]
            fn __form(&self) -> Form {
                [$(Form::$form,)? KeyAccess::<$target>::__form(self)][0]
            }
        }
    )*};
}

spell_as! {
    [] str => [u8], |key| key.as_bytes(), Text;
    [] String => [u8], |key| key.as_bytes(), Text;
    [] Vec<u8> => [u8], |key| key;
    [const N: usize] [u8; N] => [u8], |key| key;
    [] CStr => [u8], |key| key.to_bytes(), Text;
    [] CString => [u8], |key| key.to_bytes(), Text;
    [T: ?Sized] &T => T, |key| key;
    [T: ?Sized] &mut T => T, |key| key;
    [T: ?Sized] Box<T> => T, |key| key;
    [T: ?Sized] Rc<T> => T, |key| key;
    #[cfg(target_has_atomic = "ptr")]
    [T: ?Sized] alloc::sync::Arc<T> => T, |key| key;
    [T: ?Sized + ToOwned] Cow<'_, T> => T, |key| key;
}

impl KeyAccess<char> for Bytes {
    #[inline]
    fn len(&self, _: &char) -> usize {
        size_of::<u32>()
    }

    #[inline]
    fn symbol(&self, key: &char, at: usize) -> u8 {
        self.symbol(&u32::from(*key), at)
    }

    #[inline]
    fn pack(&self, key: &char, at: usize, count: usize) -> u64 {
        self.pack(&u32::from(*key), at, count)
    }

    #[inline]
    fn __form(&self) -> Form {
        Form::Char
    }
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

            #[inline]
            fn __form(&self) -> Form {
                Form::Integer { is_signed: <$int>::MIN != 0, width: size_of::<$int>() }
            }
        }
    )*};
}

spell_integers!(u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize);
