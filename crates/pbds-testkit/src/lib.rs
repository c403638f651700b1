//! The conformance suite that every container passes, and the instruments that it is made of.
//!
//! The suites are generic over the container traits. Each family runs them from its unit tests, where it
//! can pass in the private invariant checker of its engine.

pub mod global;
pub mod heap;
pub mod ledger;
pub mod map;
pub mod queue;
mod rationed;
pub mod seeded;
pub mod spy;

pub use rationed::Rationed;

/// Whether tests must keep to sizes that Miri finishes: under Miri itself, or where `PBDS_SMALL` is set.
pub fn small() -> bool {
    cfg!(miri) || std::env::var_os("PBDS_SMALL").is_some()
}

/// `full`, or `reduced` where the tests are [`small`].
pub fn sized<T>(full: T, reduced: T) -> T {
    if small() { reduced } else { full }
}

/// Runs `work` on a 256 KiB stack, which recursion as deep as the input overflows.
pub fn on_small_stack(work: impl FnOnce() + Send + 'static) {
    let thread = std::thread::Builder::new().stack_size(256 << 10).spawn(work).expect("a thread starts");
    if let Err(cause) = thread.join() {
        std::panic::resume_unwind(cause);
    }
}
