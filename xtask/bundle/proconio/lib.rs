//! The types that proconio's input macros give, and no more: a solution compiles against this, and is never run.

pub trait Readable {
    type Output;
}

impl<T: std::str::FromStr> Readable for T {
    type Output = T;
}

pub mod marker {
    macro_rules! markers {
        ($($Marker:ident: $Output:ty),*) => {$(
            pub enum $Marker {}

            impl super::Readable for $Marker {
                type Output = $Output;
            }
        )*};
    }

    markers!(Bytes: Vec<u8>, Chars: Vec<char>, Isize1: isize, Usize1: usize);
}

#[cfg(fastout)]
pub use fastout::fastout;

pub fn read<T: Readable>() -> T::Output {
    panic!("only the judge's proconio reads input")
}

#[macro_export]
macro_rules! read_value {
    ([$kind:tt $(; $len:expr)?]) => {{
        $(let _ = $len;)?
        ::std::vec![$crate::read_value!($kind)]
    }};
    ([$kind:ty $(; $len:expr)?]) => { $crate::read_value!([$kind $(; $len)?]) };
    (($($kind:tt),* $(,)?)) => { ($($crate::read_value!($kind),)*) };
    (($($kind:ty),* $(,)?)) => { ($($crate::read_value!($kind),)*) };
    ($kind:ty) => { $crate::read::<$kind>() };
}

#[macro_export]
macro_rules! input {
    () => {};
    (mut $name:ident: $($rest:tt)*) => { $crate::input!(@let [mut $name] $($rest)*) };
    ($name:tt: $($rest:tt)*) => { $crate::input!(@let [$name] $($rest)*) };
    (@let [$($name:tt)*] $kind:tt $(, $($rest:tt)*)?) => {
        let $($name)* = $crate::read_value!($kind);
        $crate::input!($($($rest)*)?);
    };
    (@let $name:tt $kind:ty $(, $($rest:tt)*)?) => { $crate::input!(@let $name $kind $(, $($rest)*)?) };
}

pub use input as input_interactive;
