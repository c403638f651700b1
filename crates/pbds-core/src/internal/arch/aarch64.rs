//! The twins for little-endian 64-bit Arm, which has NEON wherever this file is compiled.
#![allow(unsafe_code)]

use core::arch::aarch64::*;

#[inline(always)]
pub fn prefetch<T>(address: *const T) {
    // The intrinsic is not stable, and Miri runs no assembly.
    #[cfg(not(miri))]
    // SAFETY: `prfm` is a hint that never faults, and it changes no register, flag or memory.
    unsafe {
        core::arch::asm!("prfm pldl1keep, [{}]", in(reg) address, options(nostack, readonly, preserves_flags));
    }
    #[cfg(miri)]
    let _ = address;
}

#[inline(always)]
pub fn equal_lanes(bytes: [u8; 16], repeated: u32) -> u32 {
    const BITS: [u8; 16] = [1, 2, 4, 8, 16, 32, 64, 128, 1, 2, 4, 8, 16, 32, 64, 128];
    // SAFETY: the target has NEON, and each load reads an array of 16 bytes.
    unsafe {
        let equal = vceqq_u8(vld1q_u8(bytes.as_ptr()), vdupq_n_u8(repeated as u8));
        let bits = vandq_u8(equal, vld1q_u8(BITS.as_ptr()));
        // With the halves interleaved, one sum of 16-bit lanes gathers both bytes of the answer.
        vaddvq_u16(vreinterpretq_u16_u8(vzip1q_u8(bits, vextq_u8::<8>(bits, bits)))).into()
    }
}

#[inline(always)]
pub fn count_up_to(bytes: &[u8; 32], limit: u8) -> usize {
    // SAFETY: the target has NEON, and both loads of 16 bytes lie within `bytes`.
    let half = |start: usize| unsafe {
        let fits = vcleq_u8(vld1q_u8(bytes.as_ptr().add(start)), vdupq_n_u8(limit));
        // The narrowing shift keeps four bits of each lane.
        vget_lane_u64::<0>(vreinterpret_u64_u8(vshrn_n_u16::<4>(vreinterpretq_u16_u8(fits))))
    };
    (u128::from(half(0)) | u128::from(half(16)) << 64).trailing_ones() as usize / 4
}

#[inline(always)]
pub fn count_at_most(words: &[u32; 8], limit: u32) -> usize {
    // SAFETY: the target has NEON, and both loads of four words lie within `words`.
    unsafe {
        let half = |start: usize| vcleq_u32(vld1q_u32(words.as_ptr().add(start)), vdupq_n_u32(limit));
        // A lane that fits is all ones, which is minus one.
        vaddvq_u32(vaddq_u32(half(0), half(4))).wrapping_neg() as usize
    }
}
