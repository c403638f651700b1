//! Walks an engine by rank: through a run of entries that lie side by side, and then one step to the next run.

use core::ptr::NonNull;

use super::run::{Room, Run, has_runs, stride};
use super::{Engine, Finger, RawEntry};

/// The ranks of all that lies on one side of a bound, where `left` entries of a run remain up to its `edge`.
///
/// # Safety
/// The engine has `RANK_OF`, and `edge` holds a valid position.
#[inline(always)]
unsafe fn true_ranks<K, V, M, E: Engine<K, V, M>>(
    engine: &E,
    front: bool,
    edge: Room,
    left: usize,
) -> (usize, usize) {
    // SAFETY: the function is there, and the position is valid.
    let last = unsafe { E::RANK_OF.unwrap_unchecked()(engine, edge.pos()) };
    if front { (last + 1 - left, engine.len()) } else { (0, last + left) }
}

/// Calls `rare` out of line, so that the loop around the call stays small, and keeps its state in registers.
#[cold]
#[inline(never)]
fn aside<R>(rare: impl FnOnce() -> R) -> R {
    rare()
}

/// Tells the compiler that the branch which calls this is seldom taken, and keeps it from moving that branch's tests
/// into the common path.
#[cold]
#[inline]
pub fn seldom() {
    core::hint::black_box(())
}

/// The entries whose ranks are in `from..to`, taken from either end.
///
/// A span *belongs* to an engine if `to <= engine.len()`, and the span has met no other engine, nor this one
/// before its last change.
#[derive(Clone, Copy, Debug)]
pub struct Span {
    from: usize,
    to: usize,
    front: Run,
    back: Run,
}

impl Span {
    /// An inverted span is empty.
    #[inline]
    pub fn new(from: usize, to: usize) -> Self {
        Self { from: from.min(to), to, front: Run::unstarted(true), back: Run::unstarted(false) }
    }

    /// [`new`](Self::new) for ranks of `engine`. Where all its entries are one run, a walk from either end needs no call.
    #[inline(always)]
    pub fn over<K, V, M, E: Engine<K, V, M>>(engine: &E, from: usize, to: usize) -> Self {
        let mut span = Self::new(from, to.min(engine.len()));
        if let Some(pos) = engine.lone_run() {
            // SAFETY: that is the valid position of the first entry. Both runs cover the span, so no edge is read.
            span.front = unsafe { Run::start::<true, K, V, M, E>(engine, 0, pos, (span.to, pos)) };
            span.back = Run { stop: span.from, ..span.front };
        }
        span
    }

    /// A span between two gaps, each with a finger that is beside it or nowhere.
    ///
    /// # Safety
    /// Both fingers were set on `engine` since its last change, if at all.
    #[inline(always)]
    pub unsafe fn with_fingers<K, V, M, E: Engine<K, V, M>>(
        engine: &E,
        (from, front): (usize, Finger<E::Pos>),
        (to, back): (usize, Finger<E::Pos>),
    ) -> Self {
        let mut span = Self::new(from, to);
        // SAFETY: a finger holds the valid position of its rank.
        unsafe {
            if let Some((rank, pos)) = front.0 {
                span.front = Run::start::<true, K, V, M, E>(engine, rank, pos, engine.run::<true>(pos));
            }
            if let Some((rank, pos)) = back.0 {
                span.back = Run::start::<false, K, V, M, E>(engine, rank, pos, engine.run::<false>(pos));
            }
        }
        span.clamp::<true>();
        span.clamp::<false>();
        span
    }

    /// The run from `pos` on, or from `pos` back, with ranks that count from its first entry. Until
    /// [`extend`](Self::extend), it must be taken from that end alone.
    ///
    /// # Safety
    /// `pos` is valid.
    #[inline(always)]
    pub unsafe fn of_run<const FRONT: bool, K, V, M, E: Engine<K, V, M>>(engine: &E, pos: E::Pos) -> Self {
        // SAFETY: `pos` is valid, and a run asks nothing of its rank but to stay the same.
        unsafe {
            let (count, last) = engine.run::<FRONT>(pos);
            let run = Run::start::<FRONT, K, V, M, E>(
                engine,
                if FRONT { 0 } else { count - 1 },
                pos,
                (count, last),
            );
            let mut span = Self::new(0, count);
            *span.run::<FRONT>() = run;
            (span.front.edge, span.back.edge) = (run.edge, run.edge);
            span
        }
    }

    /// Gives a span from [`of_run`](Self::of_run) its true ranks, and all the entries beyond its run.
    ///
    /// # Safety
    /// `front` and `engine` are what `of_run` was given, the engine is unchanged, and it has `RANK_OF`.
    #[inline(always)]
    pub unsafe fn extend<K, V, M, E: Engine<K, V, M>>(&mut self, front: bool, engine: &E) {
        let (edge, left) = (self.front.edge, self.len());
        // SAFETY: `of_run` left the valid position of its run's last entry at both ends.
        (self.from, self.to) = aside(move || unsafe { true_ranks::<K, V, M, E>(engine, front, edge, left) });
        // The run's origins were for the old ranks.
        [self.back.stop, self.front.stop] = Run::UNSTARTED;
    }

    /// Makes one end ready, after an [`extend`](Self::extend) if `open` is given. It fails if that leaves nothing.
    ///
    /// It is all one call on few values, or an iterator's `next` grows too large for adaptors such as `copied` to be
    /// inlined.
    ///
    /// # Safety
    /// The end is not ready. Without `open`, the span belongs to `engine` and is not empty; with it, as for `extend`.
    #[inline(always)]
    pub unsafe fn refill<const FRONT: bool, K, V, M, E: Engine<K, V, M>>(
        &mut self,
        engine: &E,
        open: Option<bool>,
    ) -> bool {
        let (mut from, mut to, Run { mut stop, edge, .. }) = (self.from, self.to, *self.run::<FRONT>());
        // SAFETY: an open span holds the position that `of_run` left. If that is at this end, its run is used up, and
        // so stops where the span does. Otherwise this end was never started.
        let (from, to, run) = aside(move || unsafe {
            if let Some(front) = open {
                (from, to) = true_ranks::<K, V, M, E>(engine, front, edge, to - from);
                stop = if front != FRONT {
                    Run::UNSTARTED[FRONT as usize]
                } else if FRONT {
                    from
                } else {
                    to
                };
                if from == to {
                    return (from, to, Run::unstarted(FRONT));
                }
            }
            let run =
                Run::following::<FRONT, K, V, M, E>(engine, if FRONT { from } else { to }, stop, edge).0;
            (from, to, Run { stop: if FRONT { run.stop.min(to) } else { run.stop.max(from) }, ..run })
        });
        *self.run::<FRONT>() = run;
        if open.is_none() {
            return true;
        }
        (self.from, self.to) = (from, to);
        (if FRONT { &mut self.back } else { &mut self.front }).stop = Run::UNSTARTED[!FRONT as usize];
        from < to
    }

    #[inline(always)]
    fn run<const FRONT: bool>(&mut self) -> &mut Run {
        if FRONT { &mut self.front } else { &mut self.back }
    }

    /// Keeps the run of one end within the span, so that a step needs only one comparison.
    #[inline(always)]
    fn clamp<const FRONT: bool>(&mut self) {
        if FRONT {
            self.front.stop = if self.front.stop < self.to { self.front.stop } else { self.to };
        } else {
            self.back.stop = if self.back.stop > self.from { self.back.stop } else { self.from };
        }
    }

    /// Whether the entry at one end exists, and is in the run that this end has.
    #[inline(always)]
    pub fn is_ready<const FRONT: bool>(&self) -> bool {
        if FRONT { self.from < self.front.stop } else { self.to > self.back.stop }
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.to - self.from
    }

    #[inline]
    pub fn skip_front(&mut self, count: usize) {
        self.from += count.min(self.len());
        self.clamp::<false>();
    }

    #[inline]
    pub fn skip_back(&mut self, count: usize) {
        self.to -= count.min(self.len());
        self.clamp::<true>();
    }

    /// How many of the first entries lie side by side. After `peek` at the front, that is at least one.
    #[inline]
    pub fn run_len(&self) -> usize {
        self.front.stop.saturating_sub(self.from)
    }

    /// The entry at one end, and its position if it starts a new run.
    ///
    /// # Safety
    /// The span belongs to `engine`, and is not empty.
    #[inline(always)]
    pub unsafe fn peek<const FRONT: bool, K, V, M, E: Engine<K, V, M>>(
        &mut self,
        engine: &E,
    ) -> (RawEntry<K, V>, Option<E::Pos>) {
        let mut started = None;
        // SAFETY: the entry at that end exists, and the runs are the engine's. A new run makes the end ready.
        unsafe {
            if !self.is_ready::<FRONT>() {
                let (gap, Run { stop, edge, .. }) =
                    (if FRONT { self.from } else { self.to }, *self.run::<FRONT>());
                let follow = move || Run::following::<FRONT, K, V, M, E>(engine, gap, stop, edge);
                let (next, pos) = if const { has_runs::<K, V, M, E>() } { aside(follow) } else { follow() };
                (*self.run::<FRONT>(), started) = (next, Some(pos));
                self.clamp::<FRONT>();
            }
            (self.entry::<FRONT, K, V, M, E>(), started)
        }
    }

    /// The entry at one end.
    ///
    /// # Safety
    /// That end is ready, in a run of an `E`.
    #[inline(always)]
    pub unsafe fn entry<const FRONT: bool, K, V, M, E: Engine<K, V, M>>(&self) -> RawEntry<K, V> {
        let (origins, rank) =
            if FRONT { (self.front.origins, self.from) } else { (self.back.origins, self.to - 1) };
        let [key, value] = stride(origins, E::STRIDES, rank);
        // SAFETY: until its `stop`, the strides lead to the entries of a run, none of which is at address 0.
        unsafe {
            core::hint::assert_unchecked(!key.is_null() && !value.is_null());
            (NonNull::new_unchecked(key.cast()), NonNull::new_unchecked(value.cast()))
        }
    }

    /// Gives up the rest of the run at the front, and then folds it in a plain loop that the compiler can vectorise.
    ///
    /// # Safety
    /// The front is ready, in a run of an `E`.
    #[inline(always)]
    pub unsafe fn fold_run<K, V, M, E: Engine<K, V, M>, B>(
        &mut self,
        mut sum: B,
        mut add: impl FnMut(B, RawEntry<K, V>) -> B,
    ) -> B {
        // SAFETY: the front is ready.
        let ((key, value), count) =
            (unsafe { self.entry::<true, K, V, M, E>() }, self.front.stop - self.from);
        self.from = self.front.stop;
        self.clamp::<false>();
        for at in (0..count).map(usize::cast_signed) {
            // SAFETY: the `count` entries of the run lie these strides apart, in one block.
            sum = add(sum, unsafe {
                (key.byte_offset(at * E::STRIDES[0]), value.byte_offset(at * E::STRIDES[1]))
            });
        }
        sum
    }

    /// Gives up the entry at one end, which exists.
    #[inline(always)]
    pub fn pass<const FRONT: bool>(&mut self) {
        if FRONT {
            self.from += 1
        } else {
            self.to -= 1
        }
        if FRONT { self.clamp::<false>() } else { self.clamp::<true>() }
    }
}
