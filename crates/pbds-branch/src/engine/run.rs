//! Entries that lie side by side, and the step from one such run to the next.

use core::mem::MaybeUninit;
use core::ptr;

use super::Engine;

/// Room for the position of any engine. Naming that type would make the iterators invariant.
///
/// Its halves differ in type. The compiler would copy two of a kind as a vector, which waits until both are stored.
#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub struct Room(MaybeUninit<EightBytes>, MaybeUninit<u64>);

#[cfg(target_pointer_width = "64")]
type EightBytes = *mut u8;
#[cfg(not(target_pointer_width = "64"))]
type EightBytes = u64;

impl Room {
    const EMPTY: Self = Self(MaybeUninit::uninit(), MaybeUninit::uninit());

    #[inline(always)]
    fn of<Pos>(pos: Pos) -> Self {
        const { assert!(size_of::<Pos>() <= size_of::<Self>() && align_of::<Pos>() <= align_of::<Self>()) };
        let mut room = Self::EMPTY;
        // SAFETY: a position fits the room.
        unsafe { (&raw mut room).cast::<Pos>().write(pos) };
        room
    }

    /// # Safety
    /// The room was made of a `Pos`.
    #[inline(always)]
    pub unsafe fn pos<Pos>(self) -> Pos {
        // SAFETY: the room holds one.
        unsafe { (&raw const self).cast::<Pos>().read() }
    }
}

/// The run from which one end of a span takes its entries.
#[derive(Clone, Copy, Debug)]
pub struct Run {
    /// The rank of the gap where the run is used up, or where the span is, if that comes first.
    pub stop: usize,
    /// Where the key and the value of rank 0 would be, if the run reached so far.
    pub origins: [*mut u8; 2],
    /// What [`Engine::next_run`] needs to go on from `stop`. A run that was never started has none.
    pub edge: Room,
}

impl Run {
    /// The `stop` of a run that was never started, for the back end and for the front.
    pub const UNSTARTED: [usize; 2] = [usize::MAX, 0];

    #[inline]
    pub const fn unstarted(front: bool) -> Self {
        let stop = Self::UNSTARTED[front as usize];
        Self { stop, origins: [ptr::null_mut(); 2], edge: Room::EMPTY }
    }

    /// The run that begins with the entry of `rank`.
    ///
    /// # Safety
    /// `pos` is the valid position of that entry, and `count` entries of its run lie from there on. `last` is the edge
    /// that the engine gave for them, or is never read.
    #[inline(always)]
    pub unsafe fn start<const FRONT: bool, K, V, M, E: Engine<K, V, M>>(
        engine: &E,
        rank: usize,
        pos: E::Pos,
        (count, last): (usize, E::Pos),
    ) -> Self {
        // SAFETY: `pos` is valid.
        let (key, value) = unsafe { engine.entry(pos) };
        let origins = stride([key.as_ptr().cast(), value.as_ptr().cast()], E::STRIDES, rank.wrapping_neg());
        Self { stop: if FRONT { rank + count } else { rank + 1 - count }, origins, edge: Room::of(last) }
    }

    /// The run that begins beside `gap`, and its first position.
    ///
    /// # Safety
    /// That entry exists, and `stop` and `edge` are those of a run of `engine`, which has not changed.
    #[inline(always)]
    pub unsafe fn following<const FRONT: bool, K, V, M, E: Engine<K, V, M>>(
        engine: &E,
        gap: usize,
        stop: usize,
        edge: Room,
    ) -> (Self, E::Pos) {
        let rank = gap - !FRONT as usize;
        // SAFETY: the entry of `rank` exists, and a run that was started holds its edge.
        unsafe {
            let (pos, run) = if gap == stop && gap != Self::UNSTARTED[FRONT as usize] {
                engine.next_run::<FRONT>(edge.pos())
            } else {
                let pos = engine.select_seldom(rank);
                (pos, engine.run::<FRONT>(pos))
            };
            (Self::start::<FRONT, K, V, M, E>(engine, rank, pos, run), pos)
        }
    }
}

/// Whether the engine's runs can be longer than one entry.
pub const fn has_runs<K, V, M, E: Engine<K, V, M>>() -> bool {
    E::STRIDES[0] | E::STRIDES[1] != 0
}

/// The addresses of the key and the value that are `count` entries further on.
#[inline(always)]
pub fn stride([key, value]: [*mut u8; 2], strides: [isize; 2], count: usize) -> [*mut u8; 2] {
    let count = count as isize;
    [
        key.wrapping_offset(count.wrapping_mul(strides[0])),
        value.wrapping_offset(count.wrapping_mul(strides[1])),
    ]
}
