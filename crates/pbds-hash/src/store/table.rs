//! The table, and its ownership of the entries: how they enter, leave, and are dropped and copied.
#![allow(unsafe_code)]

use alloc::collections::TryReserveError;
use core::alloc::Layout;
use core::mem::needs_drop;
use core::ptr::NonNull;

use pbds_core::allocator::Allocator;
use pbds_core::internal::keyed::{Resize, Store};
use pbds_core::internal::{NoSlot, Owner, allocate, insert_error, reserve_error};
use pbds_core::{InsertError, ResizeError};

use super::hashing::Hashing;
use super::raw::Raw;
use super::sizing::{Limits, NO_SLOT, Rules, Sizer};
use super::stats::Stats;
use super::tag::{Select, TableTag};
use crate::engine::Engine;
use crate::engine::context::{Home, Kind, NoMemory};
use crate::policy::bundle::{Hashes, PoliciesFor};
use crate::policy::hash_fn::HashFn;
use crate::policy::probe::Sequence;
use crate::policy::trigger::LoadCheck;

pub(super) type Place<Tag> = <<Tag as Select>::Engine as Engine>::Place;

/// The seed comes next to the engine, so that a search mostly reads one cache line of the table.
#[repr(C)]
pub(crate) struct Table<K, V, Tag: TableTag, H, E, C: PoliciesFor<Tag>, A: Allocator> {
    pub hash_fn: H,
    pub(super) raw: Owner<Raw<Tag::Engine, A>, (K, V)>,
    pub(super) limits: Limits,
    pub eq_fn: E,
    pub policies: C,
}

impl<K, V, Tag: TableTag, H, E, C: PoliciesFor<Tag>, A: Allocator> Table<K, V, Tag, H, E, C, A> {
    pub(super) const KIND: &'static Kind =
        &Kind { entry: Layout::new::<(K, V)>(), stored: C::Hashes::STORED, grouped: C::Probe::GROUPED };

    pub const fn new(hash_fn: H, eq_fn: E, policies: C, alloc: A) -> Self {
        // SAFETY: the engine only ever holds `(K, V)`, which `release` drops without calling a policy.
        let raw = unsafe { Owner::new(Raw { engine: Tag::Engine::EMPTY, alloc }, Self::release) };
        Self { raw, limits: Limits::NONE, hash_fn, eq_fn, policies }
    }

    /// # Safety
    /// `raw` is that of a table of this type.
    unsafe fn release(raw: &mut Raw<Tag::Engine, A>) {
        // SAFETY: the engine holds `(K, V)` as `KIND` says.
        unsafe { raw.empty::<(K, V)>(Self::KIND, false) }
    }

    /// Lends the engine for a change that may write a key or a value.
    #[inline]
    pub(super) fn raw_mut(&mut self) -> &mut Raw<Tag::Engine, A> {
        // SAFETY: `release` only drops, and the engine's safe methods change nothing.
        unsafe {
            if const { needs_drop::<(K, V)>() } {
                self.raw.retype(Self::release);
            }
            self.raw.raw_mut()
        }
    }

    #[inline]
    pub fn slots(&self) -> usize {
        self.raw.engine.slots()
    }

    /// Makes the next insertion or removal ask the trigger again.
    pub fn forget_limits(&mut self) {
        self.limits = Limits::UNKNOWN;
    }

    #[inline]
    fn sizer_with(&mut self, hashing: fn(&H) -> Hashing) -> Sizer<'_, Tag, C> {
        let hashing = hashing(&self.hash_fn);
        // SAFETY: the engine and the context are those of one table, whose hash function outlives this borrow.
        // A sizer moves entries, but adds none.
        unsafe {
            let Raw { engine, alloc } = self.raw.raw_mut();
            Sizer::new(
                engine,
                &mut self.limits,
                &self.policies,
                hashing.context(Self::KIND, &self.policies, alloc),
            )
        }
    }

    /// Gives a new table at least `slots` slots.
    pub fn start_with_slots(&mut self, slots: usize) -> Result<(), NoMemory> {
        let slots = Rules::<Tag, C>::of(&self.policies).round_up(slots)?;
        self.sizer_with(|_| Hashing::NONE).set_slots(slots)
    }

    /// Gives a new table room for `capacity` entries.
    pub fn start_with_capacity(mut self, capacity: usize) -> Self {
        self.sizer_with(|_| Hashing::NONE).reserve(capacity);
        self
    }

    /// The error for an entry that got no slot.
    #[cold]
    pub(super) fn refusal<T>(&self, refused: T) -> InsertError<T> {
        no_slot(refused, self.count(), self.slots())
    }

    /// Adds an entry.
    ///
    /// # Safety
    /// The slot of `vacancy` is a current vacancy, and `node` is a fresh node if the engine needs one.
    #[inline]
    pub(super) unsafe fn put(&mut self, vacancy: Home, node: NonNull<u8>, entry: (K, V)) -> Place<Tag> {
        // SAFETY: the vacancy is current, and the entry is written before anything else can run.
        unsafe {
            let place = self.raw_mut().engine.link(Self::KIND, vacancy, node);
            (Tag::Engine::entry(Self::KIND, place).as_ptr() as *mut (K, V)).write(entry);
            place
        }
    }
}

fn no_slot<T>(refused: T, len: usize, slots: usize) -> InsertError<T> {
    insert_error(refused, if len == slots { NoSlot::Full } else { NoSlot::Unreachable }, len, slots)
}

#[cold]
fn refuse(len: usize, slots: usize) -> ! {
    panic!("{}", no_slot((), len, slots))
}

impl<K, V, Tag: TableTag, H: HashFn<K>, E, C: PoliciesFor<Tag>, A: Allocator> Table<K, V, Tag, H, E, C, A> {
    #[inline]
    pub(super) fn sizer(&mut self) -> Sizer<'_, Tag, C> {
        self.sizer_with(Hashing::of::<K, V, H>)
    }

    #[cold]
    #[inline(never)]
    fn shrink(&mut self) {
        self.sizer().shrink();
    }

    pub fn resize(&mut self, slots: usize) -> Result<(), ResizeError> {
        self.sizer().resize(slots)
    }

    pub fn set_loads(&mut self, min: f32, max: f32) -> Result<(), ResizeError>
    where
        C: PoliciesFor<Tag, Trigger = LoadCheck>,
    {
        let old = core::mem::replace(&mut self.policies.parts_mut().trigger, LoadCheck::new(min, max)?);
        let fitted = self.sizer().fit_loads();
        fitted.inspect_err(|_| self.policies.parts_mut().trigger = old)
    }

    pub fn stats(&self) -> Stats {
        let context =
            Hashing::of::<K, V, H>(&self.hash_fn).context(Self::KIND, &self.policies, &self.raw.alloc);
        // SAFETY: the context is this table's own.
        Stats::gather(self.count(), self.slots(), |steps| unsafe { self.raw.engine.measure(&context, steps) })
    }
}

// SAFETY: the engines keep these promises, and their cursors point only into the heap.
unsafe impl<K, V, Tag: TableTag, H, E, C: PoliciesFor<Tag>, A: Allocator> Store
    for Table<K, V, Tag, H, E, C, A>
{
    type Key = K;
    type Value = V;
    type Alloc = A;
    type Place = Place<Tag>;
    /// Its slot is the one to fill, or `NO_SLOT`.
    type Vacancy = Home;
    type Cursor = Tag::Cursor;

    #[inline]
    fn count(&self) -> usize {
        self.raw.engine.len()
    }

    fn capacity(&self) -> usize {
        Rules::<Tag, C>::of(&self.policies).room(self.slots()).max(self.count())
    }

    #[inline]
    fn allocator(&self) -> &A {
        &self.raw.alloc
    }

    fn clear(&mut self) {
        let keep_slots = Rules::<Tag, C>::of(&self.policies).min_len(self.slots()) == 0;
        if !keep_slots {
            self.limits = Limits::NONE;
        }
        // SAFETY: the engine holds `(K, V)` as `KIND` says.
        unsafe { self.raw_mut().empty::<(K, V)>(Self::KIND, keep_slots) }
    }

    #[inline]
    fn cursor(&self) -> Tag::Cursor {
        self.raw.engine.cursor(Self::KIND)
    }

    #[inline]
    fn cursor_mut(&mut self) -> Tag::Cursor {
        self.raw_mut().engine.cursor(Self::KIND)
    }

    #[inline]
    unsafe fn entry(&self, place: Place<Tag>) -> NonNull<(K, V)> {
        // SAFETY: the place is current.
        unsafe { Tag::Engine::entry(Self::KIND, place).cast() }
    }

    #[inline]
    unsafe fn entry_mut(&mut self, place: Place<Tag>) -> NonNull<(K, V)> {
        self.raw_mut();
        // SAFETY: the place is current.
        unsafe { self.entry(place) }
    }

    #[inline]
    unsafe fn take(&mut self, place: Place<Tag>) -> (K, V) {
        // SAFETY: the place is current. The entry is read once, and is unlinked before its node is freed.
        unsafe {
            let entry = self.entry(place).read();
            let Raw { engine, alloc } = self.raw.raw_mut();
            engine.unlink_if(true, place);
            Tag::Engine::free_node(Self::KIND, place, alloc);
            entry
        }
    }

    #[inline]
    unsafe fn fill(&mut self, vacancy: Home, entry: (K, V)) -> Place<Tag> {
        let mut node = NonNull::dangling();
        if !Tag::Engine::OPEN {
            node = allocate(&self.raw.alloc, Tag::Engine::node(Self::KIND));
        } else if vacancy.slot == NO_SLOT {
            refuse(self.count(), self.slots());
        }
        // SAFETY: the vacancy is current, and is a slot: only a probing table can have none.
        unsafe { self.put(vacancy, node, entry) }
    }

    #[inline]
    unsafe fn advance(&self, cursor: &mut Tag::Cursor) -> Option<Place<Tag>> {
        // SAFETY: the cursor is this table's, and was told of every entry that has left since.
        unsafe { Tag::Engine::advance(cursor, Self::KIND.entry) }
    }

    #[inline]
    unsafe fn take_passed(&mut self, cursor: &mut Tag::Cursor, place: Place<Tag>) -> (K, V) {
        Tag::Engine::step_back(cursor, place);
        // SAFETY: the place is current.
        unsafe { self.take(place) }
    }

    #[inline]
    unsafe fn drop_passed_if(&mut self, doomed: bool, cursor: &mut Tag::Cursor, place: Place<Tag>) {
        // SAFETY: `advance` last gave the place, and an entry is only forgotten if it has no drop and no node.
        unsafe {
            if const { Tag::Engine::OPEN && !needs_drop::<(K, V)>() } {
                self.raw.raw_mut().engine.unlink_if(doomed, place);
            } else if doomed {
                self.raw.raw_mut().erase::<(K, V)>(Self::KIND, cursor, place);
            }
        }
    }
}

impl<K, V, Tag: TableTag, H: HashFn<K>, E, C: PoliciesFor<Tag>, A: Allocator> Resize
    for Table<K, V, Tag, H, E, C, A>
{
    fn reserve(&mut self, additional: usize) {
        self.sizer().reserve(additional);
    }

    fn try_reserve(&mut self, additional: usize) -> Result<(), TryReserveError> {
        self.sizer().try_reserve(additional).map_err(|_| reserve_error())
    }

    fn shrink_to(&mut self, capacity: usize) {
        self.sizer().shrink_to(capacity);
    }

    #[inline]
    fn settle(&mut self) {
        if self.limits.may_shrink(self.count()) {
            self.shrink();
        }
    }

    fn expect(&mut self, promised: usize) {
        self.sizer().expect(promised);
    }

    #[inline]
    fn expect_one(&mut self) {
        if self.count() >= self.slots() && self.count() > 0 {
            self.sizer().expect_one();
        }
    }
}

impl<K: Clone, V: Clone, Tag: TableTag, H: Clone, E: Clone, C: PoliciesFor<Tag> + Clone, A: Allocator + Clone>
    Clone for Table<K, V, Tag, H, E, C, A>
{
    fn clone(&self) -> Self {
        let mut copy = Self::new(
            self.hash_fn.clone(),
            self.eq_fn.clone(),
            self.policies.clone(),
            self.raw.alloc.clone(),
        );
        if self.slots() > 0 {
            let Raw { engine, alloc } = copy.raw_mut();
            // SAFETY: this engine has slots and holds `(K, V)`; the new one is empty, and is dropped on a panic.
            let cloned = unsafe { self.raw.engine.clone_into::<(K, V)>(Self::KIND, engine, alloc) };
            cloned.unwrap_or_else(|refusal| refusal.fail());
            copy.limits = self.limits;
        }
        copy
    }
}
