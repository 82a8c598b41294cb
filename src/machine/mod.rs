//! Frama-C's machine models: what C leaves to the target.

mod description;
pub(crate) mod installation;
mod models;

use std::ffi::OsStr;
use std::path::PathBuf;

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
    /// `gcc_x86_16`: `x86_16` with GNU extensions.
    GccX86_16,
    /// `gcc_x86_32`: `x86_32` with GNU extensions.
    GccX86_32,
    /// `gcc_x86_64`: `x86_64` with GNU extensions.
    GccX86_64,
    /// `ppc_32`: 32-bit `int`, `long` and pointers. `char` is unsigned, unless the installed
    /// Frama-C is older than 27.
    Ppc32,
    /// `msvc_x86_64`: 32-bit `int` and `long`, 64-bit pointers.
    MsvcX86_64,
    /// `avr_8`: 16-bit `int` and pointers, 32-bit `long` and `double`.
    Avr8,
    /// `avr_16`: the same sizes as `avr_8`.
    Avr16,
    /// `macos_arm`: 32-bit `int`, 64-bit `long` and pointers.
    MacosArm,
}

/// The facts of one machine model.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Machine {
    pub origin: Origin,
    pub short: Layout,
    pub int: Layout,
    pub long: Layout,
    pub long_long: Layout,
    pub pointer: Layout,
    pub float: Layout,
    pub double: Layout,
    pub char_is_signed: bool,
    /// `sizeof` gives the unsigned type of this rank.
    pub size_rank: Rank,
    /// The difference of two pointers has the signed type of this rank.
    pub difference_rank: Rank,
    /// The compiler is Microsoft's, for which versions of Frama-C give an `enum` different types.
    pub is_msvc: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Origin {
    Named(Machdep),
    Described(&'static DescriptionFile),
}

/// What a YAML description holds besides the facts of its [`Machine`].
#[derive(Debug, PartialEq, Eq)]
pub(crate) struct DescriptionFile {
    path: PathBuf,
    /// The macros that its compiler predefines, as `#define` lines.
    predefined_macros: String,
}

/// The size and the alignment of a type, in bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Layout {
    pub size: u8,
    pub alignment: u8,
}

/// The conversion rank of an integer type.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Rank {
    Bool,
    Char,
    Short,
    Int,
    Long,
    LongLong,
}

impl Machdep {
    pub(crate) const ALL: [Self; 11] = [
        Self::X86_16,
        Self::X86_32,
        Self::X86_64,
        Self::GccX86_16,
        Self::GccX86_32,
        Self::GccX86_64,
        Self::Ppc32,
        Self::MsvcX86_64,
        Self::Avr8,
        Self::Avr16,
        Self::MacosArm,
    ];

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::X86_16 => "x86_16",
            Self::X86_32 => "x86_32",
            Self::X86_64 => "x86_64",
            Self::GccX86_16 => "gcc_x86_16",
            Self::GccX86_32 => "gcc_x86_32",
            Self::GccX86_64 => "gcc_x86_64",
            Self::Ppc32 => "ppc_32",
            Self::MsvcX86_64 => "msvc_x86_64",
            Self::Avr8 => "avr_8",
            Self::Avr16 => "avr_16",
            Self::MacosArm => "macos_arm",
        }
    }
}

impl Machine {
    pub fn integer(self, rank: Rank) -> Layout {
        match rank {
            Rank::Bool | Rank::Char => Layout::natural(1),
            Rank::Short => self.short,
            Rank::Int => self.int,
            Rank::Long => self.long,
            Rank::LongLong => self.long_long,
        }
    }

    /// The value of Frama-C's `-machdep` option.
    pub fn frama_c_argument(self) -> &'static OsStr {
        match self.origin {
            Origin::Named(machdep) => machdep.name().as_ref(),
            Origin::Described(file) => file.path.as_ref(),
        }
    }

    /// Whether the system's own headers describe this model.
    pub fn uses_system_library(self) -> bool {
        matches!(
            self.origin,
            Origin::Named(Machdep::X86_64 | Machdep::GccX86_64)
        )
    }
}

impl Default for Machine {
    fn default() -> Self {
        Machdep::default().into()
    }
}

impl Layout {
    const fn new(size: u8, alignment: u8) -> Self {
        Self { size, alignment }
    }

    const fn natural(size: u8) -> Self {
        Self::new(size, size)
    }
}
