//! Frama-C's x86 machine models: the sizes that C leaves to the target.

/// A machine model, named as Frama-C's `-machdep` names it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Machdep {
    /// `x86_16`: 16-bit `int`, 32-bit `long` and pointers.
    X86_16,
    /// `x86_32`: 32-bit `int`, `long` and pointers.
    X86_32,
    /// `x86_64`: 32-bit `int`, 64-bit `long` and pointers.
    #[default]
    X86_64,
}

impl Machdep {
    pub(crate) fn int_bytes(self) -> u32 {
        match self {
            Self::X86_16 => 2,
            Self::X86_32 | Self::X86_64 => 4,
        }
    }

    /// The size of `long`, which is also that of a pointer in all three models.
    pub(crate) fn long_bytes(self) -> u32 {
        match self {
            Self::X86_16 | Self::X86_32 => 4,
            Self::X86_64 => 8,
        }
    }
}
