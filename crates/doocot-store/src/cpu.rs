//! Prefetching, and the choice of instructions at run time.
//!
//! A crate does not inherit its dependencies' compiler flags, so hot loops are compiled once for
//! each [`InstructionSet`], and [`dispatch`] picks one:
//!
//! ```
//! use doocot_store::cpu::{self, InstructionSet};
//!
//! let words = [0b1011_u64, 0b1];
//! let ones = || cpu::dispatch(#[inline(always)] || words.iter().map(|w| w.count_ones()).sum::<u32>());
//! for set in InstructionSet::available() {
//!     assert_eq!(set.scope(ones), 4);
//! }
//! ```
#![allow(unsafe_code)]

use std::cell::Cell;
use std::sync::OnceLock;

/// A level of processor features. Each includes those before it, and all give the same results.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum InstructionSet {
    /// What the compiler's target has. On 64-bit ARM that includes NEON.
    Portable,
    /// x86-64 with POPCNT and SSE4.2.
    Popcnt,
    /// x86-64 with AVX2 and BMI2.
    Avx2,
    /// x86-64 with the AVX-512 of Ice Lake and Zen 4.
    Avx512,
}

const NAMED_SETS: [(&str, InstructionSet); 4] = [
    ("portable", InstructionSet::Portable),
    ("popcnt", InstructionSet::Popcnt),
    ("avx2", InstructionSet::Avx2),
    ("avx512", InstructionSet::Avx512),
];

thread_local! {
    /// Only ever holds a set that the processor has.
    static CURRENT: Cell<Option<InstructionSet>> = const { Cell::new(None) };
}

impl InstructionSet {
    /// The set that [`dispatch`] uses on this thread: the processor's best, or the one that the
    /// environment variable `DOOCOT_SIMD` names (`portable`, `popcnt`, `avx2`) if that is lower.
    #[inline]
    pub fn current() -> Self {
        CURRENT.get().unwrap_or_else(Self::first_use)
    }

    #[cold]
    fn first_use() -> Self {
        static DEFAULT: OnceLock<InstructionSet> = OnceLock::new();
        let set = *DEFAULT.get_or_init(|| {
            let wanted = std::env::var("DOOCOT_SIMD").unwrap_or_default();
            let named = NAMED_SETS.iter().find(|(name, _)| wanted.eq_ignore_ascii_case(name));
            named.map_or(best(), |&(_, set)| set.min(best()))
        });
        CURRENT.set(Some(set));
        set
    }

    /// The sets that this processor has, lowest first.
    pub fn available() -> impl Iterator<Item = Self> {
        NAMED_SETS.into_iter().map(|(_, set)| set).filter(|&set| set <= best())
    }

    /// Runs `work` with this set current on this thread, or with the processor's best if that is
    /// lower. It serves to test one path against another.
    pub fn scope<R>(self, work: impl FnOnce() -> R) -> R {
        struct Restore(Option<InstructionSet>);
        impl Drop for Restore {
            fn drop(&mut self) {
                CURRENT.set(self.0);
            }
        }
        let _restore = Restore(CURRENT.replace(Some(self.min(best()))));
        work()
    }
}

/// Runs `work`, compiled for the [current](InstructionSet::current) instruction set.
///
/// Only code that is inlined into the closure gains, so mark the closure and the functions that
/// it calls `#[inline(always)]`.
#[inline]
pub fn dispatch<R>(work: impl FnOnce() -> R) -> R {
    #[cfg(target_arch = "x86_64")]
    // SAFETY: the current set is never above `best()`, which has detected each of its features.
    unsafe {
        match InstructionSet::current() {
            InstructionSet::Avx512 => x86::avx512::run(work),
            InstructionSet::Avx2 => x86::avx2::run(work),
            InstructionSet::Popcnt => x86::popcnt::run(work),
            InstructionSet::Portable => x86::portable(work),
        }
    }
    #[cfg(not(target_arch = "x86_64"))]
    work()
}

fn best() -> InstructionSet {
    #[cfg(target_arch = "x86_64")]
    match (x86::popcnt::detected(), x86::avx2::detected(), x86::avx512::detected()) {
        (true, true, true) => return InstructionSet::Avx512,
        (true, true, false) => return InstructionSet::Avx2,
        (true, false, _) => return InstructionSet::Popcnt,
        (false, ..) => {}
    }
    InstructionSet::Portable
}

#[cfg(target_arch = "x86_64")]
mod x86 {
    /// One list of features serves detection and compilation, so the two cannot disagree.
    macro_rules! level {
        ($name:ident: $($feature:tt)*) => {
            pub(super) mod $name {
                pub(crate) fn detected() -> bool {
                    $(std::arch::is_x86_feature_detected!($feature))&&*
                }

                $(#[target_feature(enable = $feature)])*
                pub(crate) fn run<R>(work: impl FnOnce() -> R) -> R {
                    work()
                }
            }
        };
    }

    level!(popcnt: "popcnt" "sse4.2");
    level!(avx2: "popcnt" "avx2" "bmi1" "bmi2" "lzcnt");
    level!(avx512: "popcnt" "avx2" "bmi1" "bmi2" "lzcnt" "gfni" "avx512f" "avx512bw" "avx512dq"
        "avx512vl" "avx512vbmi" "avx512vbmi2" "avx512vpopcntdq" "avx512bitalg");

    /// Out of line like the others, to keep the caller small.
    #[inline(never)]
    pub(super) fn portable<R>(work: impl FnOnce() -> R) -> R {
        work()
    }
}

/// Starts to load the cache line of `elements[index]`. An index out of bounds does no harm.
///
/// The line goes to the second-level cache, which can wait for more lines at once than the first.
#[inline(always)]
pub fn prefetch<T>(elements: &[T], index: usize) {
    let address = elements.as_ptr().wrapping_add(index);
    #[cfg(target_arch = "x86_64")]
    // SAFETY: a prefetch never faults and changes nothing, whatever the address.
    unsafe {
        use std::arch::x86_64::{_MM_HINT_T1, _mm_prefetch};
        _mm_prefetch::<_MM_HINT_T1>(address.cast());
    }
    #[cfg(target_arch = "aarch64")]
    // SAFETY: a prefetch never faults and changes nothing, whatever the address.
    unsafe {
        std::arch::asm!("prfm pldl2keep, [{}]", in(reg) address, options(nostack, readonly, preserves_flags));
    }
    let _ = address;
}

/// A word whose bit i is the highest bit of byte i.
#[inline(always)]
pub fn high_bits(bytes: &[u8; 64]) -> u64 {
    #[cfg(target_arch = "x86_64")]
    let gather = |sixteen: &[u8; 16]| {
        // SAFETY: every x86-64 processor has SSE2.
        unsafe { std::arch::x86_64::_mm_movemask_epi8(bytemuck::cast(*sixteen)) as u64 }
    };
    #[cfg(not(target_arch = "x86_64"))]
    let gather = high_bits_by_product;
    bytes.as_chunks().0.iter().rev().fold(0, |bits, sixteen| bits << 16 | gather(sixteen))
}

#[cfg(any(test, not(target_arch = "x86_64")))]
#[inline(always)]
fn high_bits_by_product(bytes: &[u8; 16]) -> u64 {
    let gather = |eight: &[u8; 8]| {
        (u64::from_le_bytes(*eight) & 0x8080_8080_8080_8080).wrapping_mul(0x0002_0408_1020_4081)
            >> 56
    };
    bytes.as_chunks().0.iter().rev().fold(0, |bits, eight| bits << 8 | gather(eight))
}

#[test]
fn both_ways_gather_the_high_bits() {
    for bits in 0..1 << 16 {
        let bytes: [u8; 64] =
            std::array::from_fn(|i| ((bits >> (i % 16)) as u8) << 7 | 0x7F >> (i % 5));
        assert_eq!(high_bits(&bytes), bits * 0x0001_0001_0001_0001);
        assert_eq!(high_bits_by_product(&bytes.as_chunks().0[0]), bits);
    }
}
