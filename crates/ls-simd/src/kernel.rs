//! The choice among vector kernels, made at run time.

use std::fmt;
use std::str::FromStr;

/// The instructions that a kernel uses.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum InstructionSet {
    /// Plain Rust, for any CPU.
    Portable,
    /// x86-64 with AVX2, BMI1, BMI2, LZCNT and POPCNT.
    Avx2,
    /// All of [`Avx2`](Self::Avx2), and AVX-512 F, BW, DQ and VL.
    Avx512,
}

/// An instruction set that this CPU has: there is no way to get any other. Results never depend
/// on the kernel.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Kernel(InstructionSet);

impl Kernel {
    /// The kernel that runs everywhere.
    pub const PORTABLE: Self = Self(InstructionSet::Portable);

    /// The widest kernel that this CPU can run.
    pub fn best() -> Self {
        Self::available().last().unwrap_or(Self::PORTABLE)
    }

    /// Every kernel that this CPU can run, from the portable one to the widest.
    pub fn available() -> impl Iterator<Item = Self> + Clone {
        use InstructionSet::{Avx2, Avx512, Portable};
        [Portable, Avx2, Avx512].into_iter().filter(|&set| cpu_has(set)).map(Self)
    }

    /// The instructions that this kernel may use.
    pub fn instruction_set(self) -> InstructionSet {
        self.0
    }

    /// Runs `work`, which should be `inline(always)`, compiled for this kernel's instructions.
    #[doc(hidden)]
    #[inline(always)]
    #[allow(unsafe_code)]
    pub fn run<R>(self, work: impl FnOnce() -> R) -> R {
        match self.0 {
            // SAFETY: a `Kernel` exists only for instructions that this CPU has.
            #[cfg(target_arch = "x86_64")]
            InstructionSet::Avx512 => unsafe { with_avx512(work) },
            // SAFETY: as above.
            #[cfg(target_arch = "x86_64")]
            InstructionSet::Avx2 => unsafe { with_avx2(work) },
            _ => work(),
        }
    }
}

#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx2,bmi1,bmi2,lzcnt,popcnt")]
fn with_avx2<R>(work: impl FnOnce() -> R) -> R {
    work()
}

#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx512f,avx512bw,avx512dq,avx512vl,avx2,bmi1,bmi2,lzcnt,popcnt")]
fn with_avx512<R>(work: impl FnOnce() -> R) -> R {
    work()
}

impl Default for Kernel {
    fn default() -> Self {
        Self::best()
    }
}

impl fmt::Display for Kernel {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self.0 {
            InstructionSet::Portable => "portable",
            InstructionSet::Avx2 => "avx2",
            InstructionSet::Avx512 => "avx512",
        })
    }
}

/// A name is not that of a kernel which this CPU can run.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("this CPU has {}", Vec::from_iter(Kernel::available().map(|k| k.to_string())).join(", "))]
#[non_exhaustive]
pub struct UnknownKernel;

impl FromStr for Kernel {
    type Err = UnknownKernel;

    /// Reads `portable`, `avx2` or `avx512`, in either case.
    fn from_str(name: &str) -> Result<Self, UnknownKernel> {
        let is_named = |kernel: &Self| kernel.to_string().eq_ignore_ascii_case(name);
        Self::available().find(is_named).ok_or(UnknownKernel)
    }
}

#[cfg(target_arch = "x86_64")]
fn cpu_has(set: InstructionSet) -> bool {
    use std::arch::is_x86_feature_detected as has;
    let avx2 = has!("avx2") && has!("bmi1") && has!("bmi2") && has!("lzcnt") && has!("popcnt");
    match set {
        InstructionSet::Portable => true,
        InstructionSet::Avx2 => avx2,
        InstructionSet::Avx512 => {
            avx2 && has!("avx512f") && has!("avx512bw") && has!("avx512dq") && has!("avx512vl")
        }
    }
}

#[cfg(not(target_arch = "x86_64"))]
fn cpu_has(set: InstructionSet) -> bool {
    set == InstructionSet::Portable
}
