//! The twins for x86-64, which has SSE2 wherever this file is compiled.
#![allow(unsafe_code)]

use core::arch::x86_64::*;

#[inline(always)]
pub fn prefetch<T>(address: *const T) {
    // SAFETY: the target has SSE2, and a prefetch is a hint that never faults.
    unsafe { _mm_prefetch::<_MM_HINT_T0>(address.cast()) }
}

#[inline(always)]
pub fn equal_lanes(bytes: [u8; 16], repeated: u32) -> u32 {
    // SAFETY: the target has SSE2, and any 16 bytes are a vector.
    unsafe {
        let lanes = core::mem::transmute::<[u8; 16], __m128i>(bytes);
        _mm_movemask_epi8(_mm_cmpeq_epi8(lanes, _mm_set1_epi32(repeated as i32))) as u32
    }
}

#[inline(always)]
pub fn count_up_to(bytes: &[u8; 32], limit: u8) -> usize {
    // SAFETY: the target has SSE2, and both loads of 16 bytes lie within `bytes`.
    let half = |start: usize| unsafe {
        let lanes = _mm_loadu_si128(bytes.as_ptr().add(start).cast());
        _mm_movemask_epi8(_mm_cmpeq_epi8(_mm_min_epu8(lanes, _mm_set1_epi8(limit as i8)), lanes)) as u64
    };
    (half(0) | half(16) << 16).trailing_ones() as usize
}

#[inline(always)]
pub fn count_at_most(words: &[u32; 8], limit: u32) -> usize {
    // SAFETY: the target has SSE2, and both loads of four words lie within `words`.
    let above = unsafe {
        let limits = _mm_set1_epi32(limit as i32);
        let half = |start: usize| _mm_cmpgt_epi32(_mm_loadu_si128(words.as_ptr().add(start).cast()), limits);
        _mm_movemask_epi8(_mm_packs_epi32(half(0), half(4)))
    };
    (above | 1 << 16).trailing_zeros() as usize / 2
}
