//! A table's policies, in the form that an engine takes them.
#![allow(unsafe_code)]

use core::ptr::NonNull;

use pbds_core::allocator::Allocator;

use crate::engine::context::{Context, Digest, Kind, Locator};
use crate::engine::control::Lanes;
use crate::policy::bundle::PolicySet;
use crate::policy::hash_fn::HashFn;
use crate::policy::probe::Sequence;
use crate::policy::range::RangeHash;
use crate::policy::size::SizePolicy;

/// A [`Digest`] for a table of `(K, V)` with the hash function `H`.
///
/// # Safety
/// `hash_fn` points to an `H`, and for each lane there is a live entry that far before `entries`, and room in
/// `digests`.
unsafe fn digest<K, V, H: HashFn<K>>(
    hash_fn: *const (),
    entries: NonNull<u8>,
    mut lanes: Lanes,
    slots: usize,
    digests: *mut u64,
) {
    // SAFETY: the pointers are to an `H`, and to arrays that have each lane. Only the keys are borrowed.
    unsafe {
        let hash_fn = &*hash_fn.cast::<H>();
        #[allow(clippy::while_let_on_iterator)]
        while let Some(lane) = lanes.next() {
            let key = &(*(entries.as_ptr() as *const (K, V)).sub(lane)).0;
            *digests.add(lane) =
                if hash_fn.is_ranged() { hash_fn.ranged_slot(key, slots) as u64 } else { hash_fn.hash(key) };
        }
    }
}

#[inline]
pub fn locator<C: PolicySet>(policies: &C, ranged: bool, trusted: bool) -> Locator<'_> {
    let parts = policies.parts();
    let is_mask = parts.range_hash.is_mask() && parts.size_policy.is_exponential();
    Locator { range_hash: if is_mask { None } else { Some(&parts.range_hash) }, ranged, trusted }
}

/// How a [`Context`] hashes the table's keys.
pub struct Hashing {
    hash_fn: *const (),
    digest: Digest,
    ranged: bool,
    trusted: bool,
}

impl Hashing {
    /// For a table that has no entry, and so need not be able to hash one.
    pub const NONE: Self = Self {
        hash_fn: core::ptr::null(),
        digest: |_, _, _, _, _| unreachable!(),
        ranged: false,
        trusted: false,
    };

    #[inline]
    pub fn of<K, V, H: HashFn<K>>(hash_fn: &H) -> Self {
        let (ranged, trusted) = (hash_fn.is_ranged(), hash_fn.is_trusted());
        Self { hash_fn: &raw const *hash_fn as *const (), digest: digest::<K, V, H>, ranged, trusted }
    }

    #[inline]
    pub fn context<'a, C: PolicySet>(
        self,
        kind: &'a Kind,
        policies: &'a C,
        alloc: &'a dyn Allocator,
    ) -> Context<'a> {
        let Self { hash_fn, digest, ranged, trusted } = self;
        let probe = policies.parts().probe.by_slot();
        Context { kind, alloc, probe, locator: locator(policies, ranged, trusted), hash_fn, digest }
    }
}
