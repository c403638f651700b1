//! Elements and policies that report to the test: they count calls and drops, and panic or lie on cue.

use std::cell::{Cell, RefCell};
use std::cmp::Ordering;
use std::collections::HashSet;
use std::hash::{BuildHasherDefault, Hash, Hasher};
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

use crate::seeded::{Rng, mix};

thread_local! {
    static CALLS: Cell<u64> = const { Cell::new(0) };
    static PANIC_AT: Cell<u64> = const { Cell::new(u64::MAX) };
    static DROPS_LEFT: Cell<Option<u64>> = const { Cell::new(None) };
    static LIAR: RefCell<Option<Rng>> = const { RefCell::new(None) };
    static SERIAL: Cell<u64> = const { Cell::new(0) };
    static ALIVE: RefCell<HashSet<u64, BuildHasherDefault<Serial>>> = RefCell::default();
}

struct Injected;

/// Hashes a serial number, which is scattered already, as itself.
#[derive(Default)]
struct Serial(u64);

impl Hasher for Serial {
    fn write(&mut self, bytes: &[u8]) {
        self.0 = u64::from_ne_bytes(bytes.try_into().expect("a serial number has eight bytes"));
    }

    fn finish(&self) -> u64 {
        self.0
    }
}

/// Counts one call into user code, and unwinds if [`panic_at`] chose it.
pub fn tick() {
    CALLS.set(CALLS.get() + 1);
    if CALLS.get() == PANIC_AT.get() {
        resume_unwind(Box::new(Injected));
    }
}

/// How many calls into user code `work` makes.
pub fn calls(work: impl FnOnce()) -> u64 {
    let before = CALLS.get();
    work();
    CALLS.get() - before
}

fn interrupted(work: impl FnOnce(), disarm: impl FnOnce()) -> bool {
    let outcome = catch_unwind(AssertUnwindSafe(work));
    disarm();
    match outcome {
        Ok(()) => false,
        Err(cause) if cause.is::<Injected>() => true,
        Err(cause) => resume_unwind(cause),
    }
}

/// Runs `work`, whose `nth` call into user code (from 1) panics. False if it made fewer calls.
pub fn panic_at(nth: u64, work: impl FnOnce()) -> bool {
    PANIC_AT.set(CALLS.get() + nth);
    interrupted(work, || PANIC_AT.set(u64::MAX))
}

/// The calls at which to panic: every `stride`th from the first, or a few where the tests are small.
pub fn chosen_calls(stride: u64) -> impl Iterator<Item = u64> {
    std::iter::successors(Some(1), move |nth| Some(crate::sized(nth + stride, nth * 9)))
}

/// Runs `work`, whose `nth` drop of a [`Spy`] (from 1) panics. False if it dropped fewer.
pub fn panic_at_drop(nth: u64, work: impl FnOnce()) -> bool {
    DROPS_LEFT.set(Some(nth));
    interrupted(work, || DROPS_LEFT.set(None))
}

/// Runs `work` while every comparison, equality test and hash of a [`Spy`] gives a random answer.
pub fn lying<R>(stream: u64, work: impl FnOnce() -> R) -> R {
    LIAR.set(Some(Rng::new(stream)));
    let outcome = catch_unwind(AssertUnwindSafe(work));
    LIAR.set(None);
    outcome.unwrap_or_else(|cause| resume_unwind(cause))
}

/// Random bits inside [`lying`], for a policy of a test's own to answer with.
pub fn lie() -> Option<u64> {
    LIAR.with_borrow_mut(|liar| liar.as_mut().map(Rng::bits))
}

/// How many [`Spy`] values exist on this thread.
pub fn alive() -> usize {
    ALIVE.with_borrow(HashSet::len)
}

/// A number whose comparisons, hashes and clones [`tick`], and that notices use after its drop.
///
/// It owns no memory, so a test that leaks one on purpose does not trouble the leak sanitizer.
#[derive(Debug)]
pub struct Spy {
    number: u32,
    serial: u64,
}

impl Spy {
    /// A new spy that stands for `number`.
    pub fn new(number: u32) -> Self {
        SERIAL.set(SERIAL.get() + 1);
        let serial = mix(SERIAL.get());
        ALIVE.with_borrow_mut(|alive| alive.insert(serial));
        Self { number, serial }
    }

    /// The number, without a [`tick`].
    pub fn get(&self) -> u32 {
        assert!(ALIVE.with_borrow(|alive| alive.contains(&self.serial)), "{self:?} was used after its drop");
        self.number
    }
}

impl Drop for Spy {
    fn drop(&mut self) {
        assert!(ALIVE.with_borrow_mut(|alive| alive.remove(&self.serial)), "{self:?} was dropped twice");
        let left = DROPS_LEFT.get();
        DROPS_LEFT.set(left.and_then(|left| left.checked_sub(1)));
        if left == Some(1) {
            resume_unwind(Box::new(Injected));
        }
    }
}

impl Clone for Spy {
    fn clone(&self) -> Self {
        tick();
        Self::new(self.get())
    }
}

impl Ord for Spy {
    fn cmp(&self, other: &Self) -> Ordering {
        tick();
        lie().map_or_else(|| self.number.cmp(&other.number), |bits| (bits % 9).cmp(&4))
    }
}

impl PartialOrd for Spy {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Spy {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Spy {}

impl Hash for Spy {
    fn hash<H: Hasher>(&self, state: &mut H) {
        tick();
        state.write_u64(lie().unwrap_or(self.number.into()));
    }
}
