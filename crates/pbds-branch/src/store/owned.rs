//! A store as a container holds it: covariant in its entries, and free to outlive what they borrow.

use core::mem::MaybeUninit;
use core::ops::{Deref, DerefMut};

use pbds_core::allocator::Allocator;
use pbds_core::internal::Owner;

use super::{Inert, IntoWalk, Store};
use crate::engine::select::{BranchTag, EngineOf};
use crate::policy::update::NodeUpdate;

/// The fields of a [`Store`], in a type that names neither keys nor values.
#[repr(C)]
struct Twin<Tag: BranchTag, U, A, M> {
    engine: EngineOf<Tag, (), (), M>,
    update: U,
    alloc: A,
}

type Room<Tag, U, A, M> = Inert<MaybeUninit<Twin<Tag, U, A, M>>>;

/// Owns a [`Store`], and dereferences to it. `M` is the metadata of `U`: as a projection, it would make
/// `K` and `V` invariant.
///
/// The room always holds a store. An engine reaches its entries through pointers alone, so a store of a
/// subtype is also one of its supertypes.
pub struct Owned<K, V, Tag: BranchTag, U, A, M = <U as NodeUpdate<K, V>>::Metadata>(
    #[allow(clippy::type_complexity)] Owner<Room<Tag, U, A, M>, (K, V, M, U, A)>,
);

impl<K, V, Tag: BranchTag, U: Unpin, A: Unpin, M> Unpin for Owned<K, V, Tag, U, A, M> {}

impl<K, V, Tag: BranchTag, U: NodeUpdate<K, V>, A: Allocator> Owned<K, V, Tag, U, A> {
    pub const fn new(update: U, alloc: A) -> Self {
        Self::of(Store::new(update, alloc))
    }

    #[inline]
    const fn of(store: Store<K, V, Tag, U, A>) -> Self {
        const {
            assert!(size_of::<Store<K, V, Tag, U, A>>() == size_of::<Room<Tag, U, A, U::Metadata>>());
            assert!(align_of::<Store<K, V, Tag, U, A>>() == align_of::<Room<Tag, U, A, U::Metadata>>());
        }
        let mut room = Inert(MaybeUninit::<Twin<Tag, U, A, U::Metadata>>::uninit());
        // SAFETY: the room has the store's size and alignment, as was just asserted.
        unsafe { room.0.as_mut_ptr().cast::<Store<K, V, Tag, U, A>>().write(store) };
        // SAFETY: the room holds a store, whose `Drop` drops the entries and calls no policy on them.
        Self(unsafe { Owner::new(room, Self::release) })
    }

    /// # Safety
    /// The room holds a store, which is not used again.
    unsafe fn release(room: &mut Room<Tag, U, A, U::Metadata>) {
        // SAFETY: the room holds a store, and nothing uses it after this.
        unsafe { room.0.as_mut_ptr().cast::<Store<K, V, Tag, U, A>>().drop_in_place() }
    }

    #[inline]
    pub fn into_walk(self) -> IntoWalk<K, V, Tag, U::Metadata, A> {
        let room = self.0.into_raw();
        // SAFETY: the room holds a store, and its owner has given it up.
        unsafe { room.0.as_ptr().cast::<Store<K, V, Tag, U, A>>().read() }.into_walk()
    }
}

impl<K, V, Tag: BranchTag, U: NodeUpdate<K, V>, A: Allocator> From<Store<K, V, Tag, U, A>>
    for Owned<K, V, Tag, U, A>
{
    #[inline]
    fn from(store: Store<K, V, Tag, U, A>) -> Self {
        Self::of(store)
    }
}

impl<K: Clone, V: Clone, Tag: BranchTag, U, A> Clone for Owned<K, V, Tag, U, A>
where
    U: NodeUpdate<K, V> + Clone,
    A: Allocator + Clone,
{
    fn clone(&self) -> Self {
        Self::of(Store::clone(self))
    }
}

impl<K, V, Tag: BranchTag, U: NodeUpdate<K, V>, A: Allocator> Deref for Owned<K, V, Tag, U, A> {
    type Target = Store<K, V, Tag, U, A>;

    #[inline(always)]
    fn deref(&self) -> &Self::Target {
        let room: &Room<Tag, U, A, U::Metadata> = &self.0;
        // SAFETY: the room holds a store.
        unsafe { &*room.0.as_ptr().cast() }
    }
}

impl<K, V, Tag: BranchTag, U: NodeUpdate<K, V>, A: Allocator> DerefMut for Owned<K, V, Tag, U, A> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut Self::Target {
        // SAFETY: the room holds a store, and safe code can only leave it one, which `release` then drops.
        unsafe {
            self.0.retype(Self::release);
            &mut *self.0.raw_mut().0.as_mut_ptr().cast()
        }
    }
}
