//! The methods that the `Entry` of every map has.

/// Expands, inside an `impl` of an enum with the variants `Vacant` and `Occupied`, to std's `or_insert`
/// family and `and_modify`. The arguments are the lifetime of the borrow, and the key and value types.
/// With `@or_insert` in front, it leaves `and_modify` out.
#[doc(hidden)]
#[macro_export]
macro_rules! __entry_methods {
    (@or_insert $a:lifetime, $K:ty, $V:ty) => {
        /// The value, after inserting `default` if there was none. Costs at most one insertion.
        #[inline]
        pub fn or_insert(self, default: $V) -> &$a mut $V {
            self.or_insert_with_key(|_| default)
        }

        /// The value, after inserting `default()` if there was none. Costs at most one insertion.
        #[inline]
        pub fn or_insert_with<F: FnOnce() -> $V>(self, default: F) -> &$a mut $V {
            self.or_insert_with_key(|_| default())
        }

        /// The value, after inserting `default(&key)` if there was none. Costs at most one insertion.
        #[inline]
        pub fn or_insert_with_key<F: FnOnce(&$K) -> $V>(self, default: F) -> &$a mut $V {
            match self {
                Self::Occupied(entry) => entry.into_mut(),
                Self::Vacant(entry) => {
                    let value = default(entry.key());
                    entry.insert(value)
                }
            }
        }

        /// The value, after inserting the type's default if there was none. Costs at most one insertion.
        #[inline]
        pub fn or_default(self) -> &$a mut $V
        where
            $V: Default,
        {
            self.or_insert_with(Default::default)
        }
    };
    ($a:lifetime, $K:ty, $V:ty) => {
        $crate::__entry_methods!(@or_insert $a, $K, $V);

        /// Calls `change` on the value, if there is one. O(1).
        #[inline]
        pub fn and_modify<F: FnOnce(&mut $V)>(mut self, change: F) -> Self {
            if let Self::Occupied(entry) = &mut self {
                change(entry.get_mut());
            }
            self
        }
    };
}
