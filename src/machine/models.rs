//! The models that Frama-C ships.

use super::{Layout, Machdep, Machine, Origin, Rank, installation};

const X86_64: Machine = Machine {
    origin: Origin::Named(Machdep::X86_64),
    short: Layout::natural(2),
    int: Layout::natural(4),
    long: Layout::natural(8),
    long_long: Layout::natural(8),
    pointer: Layout::natural(8),
    float: Layout::natural(4),
    double: Layout::natural(8),
    char_is_signed: true,
    size_rank: Rank::Long,
    difference_rank: Rank::Long,
    is_msvc: false,
};

const X86_32: Machine = Machine {
    long: Layout::natural(4),
    long_long: Layout::new(8, 4),
    pointer: Layout::natural(4),
    double: Layout::new(8, 4),
    size_rank: Rank::Int,
    difference_rank: Rank::Int,
    ..X86_64
};

const X86_16: Machine = Machine {
    int: Layout::natural(2),
    float: Layout::new(4, 2),
    double: Layout::natural(8),
    ..X86_32
};

const PPC_32: Machine = Machine {
    long_long: Layout::natural(8),
    double: Layout::natural(8),
    char_is_signed: false,
    ..X86_32
};

const PPC_32_BEFORE_YAML: Machine = Machine {
    size_rank: Rank::Long,
    ..X86_32
};

const MSVC_X86_64: Machine = Machine {
    long: Layout::natural(4),
    size_rank: Rank::LongLong,
    difference_rank: Rank::LongLong,
    is_msvc: true,
    ..X86_64
};

const AVR: Machine = Machine {
    int: Layout::new(2, 1),
    long: Layout::new(4, 1),
    long_long: Layout::new(8, 1),
    pointer: Layout::new(2, 1),
    float: Layout::new(4, 1),
    double: Layout::new(4, 1),
    ..X86_32
};

impl From<Machdep> for Machine {
    fn from(machdep: Machdep) -> Self {
        let facts = match machdep {
            Machdep::X86_16 | Machdep::GccX86_16 => X86_16,
            Machdep::X86_32 | Machdep::GccX86_32 => X86_32,
            Machdep::X86_64 | Machdep::GccX86_64 | Machdep::MacosArm => X86_64,
            Machdep::Ppc32 if installation::predates_yaml() => PPC_32_BEFORE_YAML,
            Machdep::Ppc32 => PPC_32,
            Machdep::MsvcX86_64 => MSVC_X86_64,
            Machdep::Avr8 | Machdep::Avr16 => AVR,
        };
        Self {
            origin: Origin::Named(machdep),
            ..facts
        }
    }
}

impl Machine {
    /// The flag with which Frama-C 25 makes GCC predefine this model's macros, if it has the model.
    pub fn word_size_flag(self) -> Option<&'static str> {
        let Origin::Named(machdep) = self.origin else {
            return None;
        };
        match machdep {
            Machdep::X86_16 | Machdep::GccX86_16 => Some("-m16"),
            Machdep::X86_32 | Machdep::GccX86_32 => Some("-m32"),
            Machdep::X86_64 | Machdep::GccX86_64 => Some("-m64"),
            Machdep::Ppc32 if installation::predates_yaml() => Some("-m32"),
            Machdep::MsvcX86_64 if installation::predates_yaml() => Some("-m64"),
            _ => None,
        }
    }

    /// The macros by which programs recognise the target, for when Frama-C cannot list them all.
    pub fn known_macros(self) -> String {
        let definitions: &[&str] = match self.origin {
            Origin::Described(file) => return file.predefined_macros.clone(),
            Origin::Named(Machdep::Ppc32) => &["__powerpc__ 1", "__PPC__ 1", "__BIG_ENDIAN__ 1"],
            Origin::Named(Machdep::MsvcX86_64) => &["_MSC_VER 1600", "_WIN64 1", "_M_X64 1"],
            Origin::Named(Machdep::Avr8 | Machdep::Avr16) => &["AVR 1", "__AVR 1", "__AVR__ 1"],
            Origin::Named(Machdep::MacosArm) => &["__APPLE__ 1", "__aarch64__ 1", "__LP64__ 1"],
            Origin::Named(_) => &[],
        };
        let lines = definitions.iter().map(|text| format!("#define {text}\n"));
        lines.collect()
    }
}
