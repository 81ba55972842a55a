//! Vectors of sixteen 32-bit words, and sets of up to 64 numbers, for inner loops. A routine is
//! written once, generic over the vectors, and compiled for each *kernel*: AVX2, AVX-512, and a
//! portable one. The [`Kernel`] is chosen at run time, and never changes a result.
//!
//! ```
//! for kernel in ls_simd::Kernel::available() {
//!     assert_eq!(kernel.to_string().parse(), Ok(kernel));
//! }
//! ```
//!
//! This crate knows nothing of Latin squares. Only the choice of a kernel is a stable API; the
//! vectors are hidden, and serve the other `ls-` crates.

#[cfg(target_arch = "x86_64")]
#[doc(hidden)]
pub mod avx2;
#[cfg(target_arch = "x86_64")]
#[doc(hidden)]
pub mod avx512;
mod kernel;
#[doc(hidden)]
pub mod portable;
mod transpose;
mod vector;
mod word;

pub use kernel::{InstructionSet, Kernel, UnknownKernel};
#[doc(hidden)]
pub use transpose::{transpose, transpose_to_lanes};
#[doc(hidden)]
pub use vector::{LANE_NUMBERS, LANES, Mask, Planes, Simd, first_lanes};
#[doc(hidden)]
pub use word::Word;

/// Evaluates `$work`, with `$simd` bound to the [`Simd`] of a kernel and compiled for it.
#[doc(hidden)]
#[macro_export]
macro_rules! with_simd {
    ($kernel:expr, $simd:ident => $work:expr) => {
        'kernel: {
            #[cfg(target_arch = "x86_64")]
            if let Some($simd) = $crate::avx512::Avx512::new($kernel) {
                break 'kernel $crate::Simd::run(
                    $simd,
                    #[inline(always)]
                    || $work,
                );
            } else if let Some($simd) = $crate::avx2::Avx2::new($kernel) {
                break 'kernel $crate::Simd::run(
                    $simd,
                    #[inline(always)]
                    || $work,
                );
            }
            #[cfg(not(target_arch = "x86_64"))]
            let _: $crate::Kernel = $kernel;
            let $simd = $crate::portable::Portable;
            $crate::Simd::run(
                $simd,
                #[inline(always)]
                || $work,
            )
        }
    };
}

#[cfg(test)]
mod tests;
