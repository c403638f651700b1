//! Reads the two stored forms, a map and a sequence, one element at a time.
//!
//! Neither reader looks at the length that the input claims, so it cannot decide how much is allocated.

use core::fmt::{self, Formatter};
use core::marker::PhantomData;

use serde::de::{Deserialize, Deserializer, MapAccess, SeqAccess, Visitor};

/// Reads a sequence, and gives each element to `put`, in order.
pub fn read_seq<'de, D: Deserializer<'de>, T: Deserialize<'de>>(
    from: D,
    put: impl FnMut(T),
) -> Result<(), D::Error> {
    struct Elements<F, T>(F, PhantomData<T>);

    impl<'de, T: Deserialize<'de>, F: FnMut(T)> Visitor<'de> for Elements<F, T> {
        type Value = ();

        fn expecting(&self, f: &mut Formatter<'_>) -> fmt::Result {
            f.write_str("a sequence")
        }

        fn visit_seq<S: SeqAccess<'de>>(mut self, mut seq: S) -> Result<(), S::Error> {
            while let Some(element) = seq.next_element()? {
                (self.0)(element);
            }
            Ok(())
        }
    }

    from.deserialize_seq(Elements(put, PhantomData))
}

/// Reads a map, and gives each entry to `put`, in order.
pub fn read_map<'de, D, K, V>(from: D, put: impl FnMut(K, V)) -> Result<(), D::Error>
where
    D: Deserializer<'de>,
    K: Deserialize<'de>,
    V: Deserialize<'de>,
{
    struct Entries<F, K, V>(F, PhantomData<(K, V)>);

    impl<'de, K: Deserialize<'de>, V: Deserialize<'de>, F: FnMut(K, V)> Visitor<'de> for Entries<F, K, V> {
        type Value = ();

        fn expecting(&self, f: &mut Formatter<'_>) -> fmt::Result {
            f.write_str("a map")
        }

        fn visit_map<M: MapAccess<'de>>(mut self, mut map: M) -> Result<(), M::Error> {
            while let Some((key, value)) = map.next_entry()? {
                (self.0)(key, value);
            }
            Ok(())
        }
    }

    from.deserialize_map(Entries(put, PhantomData))
}
