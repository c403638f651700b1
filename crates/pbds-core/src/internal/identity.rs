//! Recognises a type in generic code. An optimised build decides all of it while it compiles.
#![allow(unsafe_code)]

use alloc::borrow::Cow;
use alloc::boxed::Box;
use alloc::rc::Rc;
use alloc::string::String;
#[cfg(target_has_atomic = "ptr")]
use alloc::sync::Arc;
use alloc::vec::Vec;
use core::any::TypeId;
use core::marker::PhantomData;
use core::mem;

/// The id that `T` would have if all its lifetimes were `'static`.
#[inline(always)]
pub fn erased_id<T: ?Sized>() -> TypeId {
    trait Named {
        fn id(&self) -> TypeId
        where
            Self: 'static;
    }

    impl<T: ?Sized> Named for PhantomData<T> {
        #[inline(always)]
        fn id(&self) -> TypeId
        where
            Self: 'static,
        {
            TypeId::of::<T>()
        }
    }

    // SAFETY: only a lifetime changes, on a value without data, and compiled code knows no lifetimes.
    unsafe { mem::transmute::<&dyn Named, &(dyn Named + 'static)>(&PhantomData::<T>) }.id()
}

/// Returns the bytes of `$value`, a `&T`, if `T` is one of the types.
macro_rules! recognise {
    ($value:ident: $($holder:ty),*) => {
        let id = erased_id::<T>();
        $(if id == TypeId::of::<$holder>() {
            // SAFETY: `T` is this type but for a lifetime, which outlives the value, and the bytes are lent for no
            // longer than that.
            return Some(unsafe { *(&raw const $value as *const &$holder) }[..].as_ref());
        })*
    };
}

/// The bytes of `value`, if it is one of std's strings or byte slices. All of those are ordered by their bytes.
#[inline(always)]
pub fn string_bytes<T: ?Sized>(value: &T) -> Option<&[u8]> {
    // Each type is compiled with the tests of one kind only.
    if const { mem::needs_drop::<T>() } {
        recognise!(value: String, Box<str>, Rc<str>, Cow<str>, Vec<u8>, Box<[u8]>);
        #[cfg(target_has_atomic = "ptr")]
        recognise!(value: Arc<str>);
    } else {
        recognise!(value: str, &str, [u8], &[u8]);
    }
    None
}

/// The bytes of `value`, if it is a byte array as long as the usual ids and digests: 12 to 32 bytes, in fours.
#[inline(always)]
pub fn array_bytes<T: ?Sized>(value: &T) -> Option<&[u8]> {
    recognise!(value: [u8; 12], [u8; 16], [u8; 20], [u8; 24], [u8; 28], [u8; 32]);
    None
}

#[cfg(test)]
mod tests {
    use core::cmp::Reverse;

    use super::*;

    #[test]
    fn strings_give_their_bytes_however_they_are_held() {
        let (owned, want) = (String::from("pebble"), Some(&b"pebble"[..]));
        let (text, bytes) = (owned.as_str(), owned.as_bytes());
        assert_eq!([string_bytes(text), string_bytes(&text), string_bytes(&owned)], [want; 3]);
        assert_eq!([string_bytes(&Box::<str>::from(text)), string_bytes(&Cow::from(text))], [want; 2]);
        assert_eq!([string_bytes(&Rc::<str>::from(text)), string_bytes(&Arc::<str>::from(text))], [want; 2]);
        assert_eq!([string_bytes(bytes), string_bytes(&bytes)], [want; 2]);
        assert_eq!([string_bytes(&bytes.to_vec()), string_bytes(&Box::<[u8]>::from(bytes))], [want; 2]);
    }

    #[test]
    fn types_that_only_look_like_strings_give_none() {
        assert_eq!(string_bytes(&Reverse("pebble")), None);
        assert_eq!(string_bytes(&[-1i8, 1][..]), None);
        assert_eq!(string_bytes(&Vec::from([1u16])), None);
        assert_eq!(string_bytes(c"pebble"), None);
        assert_eq!([array_bytes(&[0i8; 16]), array_bytes(&[0u16; 16]), array_bytes(&0u128)], [None; 3]);
    }
}
