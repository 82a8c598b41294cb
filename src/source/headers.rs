//! Which C library the preprocessor sees, and where it may differ from Frama-C's.
//!
//! The default model reads the system's headers, whether or not Frama-C is installed. A clause
//! must hold for the compiled program and be provable by WP, so each constant and type on which
//! the two libraries disagree becomes unknown. The other models read Frama-C's own headers.

use std::ffi::OsString;
use std::fmt::Write;
use std::path::PathBuf;
use std::{fs, io};

use tempfile::TempDir;

use crate::machine::{Machine, installation};

/// Reads as 0 in an `#if`, and as an unknown value in code.
pub(super) const UNKNOWN_VALUE: &str = "__pilat_unknown";

/// The macros that glibc and Frama-C define differently, with Frama-C's values for use in `#if`.
const DISPUTED_MACROS: &[(&str, &[(&str, &str)])] = &[
    ("limits.h", &[("PATH_MAX", "256")]),
    ("math.h", &[("math_errhandling", "1")]),
    (
        "stdint.h",
        &[
            ("INT_FAST16_MIN", "-2147483647 - 1"),
            ("INT_FAST16_MAX", "2147483647"),
            ("UINT_FAST16_MAX", "4294967295U"),
            ("INT_FAST32_MIN", "-2147483647 - 1"),
            ("INT_FAST32_MAX", "2147483647"),
            ("UINT_FAST32_MAX", "4294967295U"),
        ],
    ),
    (
        "stdio.h",
        &[
            ("FILENAME_MAX", "2048"),
            ("L_tmpnam", "2048"),
            ("TMP_MAX", "0xFFFFFFFF"),
        ],
    ),
    ("stdlib.h", &[("RAND_MAX", "32767")]),
];

/// The typedefs whose width, sign or volatility differs between glibc and Frama-C.
const DISPUTED_TYPES: &[&str] = &[
    "blkcnt_t",
    "blksize_t",
    "clock_t",
    "dev_t",
    "ino_t",
    "int_fast16_t",
    "int_fast32_t",
    "key_t",
    "nl_item",
    "nlink_t",
    "regoff_t",
    "sig_atomic_t",
    "suseconds_t",
    "uint_fast16_t",
    "uint_fast32_t",
];

pub(super) enum Headers {
    /// Nothing is included, so nothing is set up.
    Unused,
    /// The system's, behind a folder of wrappers that lasts as long as this value.
    System(TempDir),
    /// Frama-C's, if it is installed.
    FramaC(Option<PathBuf>),
}

impl Headers {
    pub fn new(machdep: Machine) -> io::Result<Self> {
        if !machdep.uses_system_library() {
            return Ok(Self::FramaC(installation::library().map(PathBuf::from)));
        }
        let folder = tempfile::Builder::new().prefix("pilat-c-").tempdir()?;
        fs::write(
            folder.path().join("__fc_builtin.h"),
            include_str!("include/__fc_builtin.h"),
        )?;
        for (header, macros) in DISPUTED_MACROS {
            fs::write(folder.path().join(header), wrapper(header, macros))?;
        }
        Ok(Self::System(folder))
    }

    pub fn flags(&self) -> Vec<OsString> {
        match self {
            Self::Unused => Vec::new(),
            Self::System(folder) => {
                // As in Frama-C's library, `isdigit` and its like stay calls.
                vec![
                    "-D__NO_CTYPE".into(),
                    "-isystem".into(),
                    folder.path().into(),
                ]
            }
            Self::FramaC(Some(folder)) => {
                vec!["-nostdinc".into(), "-isystem".into(), folder.into()]
            }
            Self::FramaC(None) => vec!["-nostdinc".into()],
        }
    }

    pub fn advice_on_missing_header(&self) -> &'static str {
        match self {
            Self::FramaC(None) => {
                " (this --machdep takes the standard headers from Frama-C, which was not found: \
                 install it or set FRAMAC_SHARE)"
            }
            _ => " (name its folder with -I)",
        }
    }
}

/// Whether a typedef in a system header may name another type for Frama-C.
pub(super) fn is_disputed_type(machdep: Machine, name: &str) -> bool {
    machdep.uses_system_library() && DISPUTED_TYPES.contains(&name.trim_start_matches('_'))
}

fn wrapper(header: &str, macros: &[(&str, &str)]) -> String {
    let mut text = format!("#include_next <{header}>\n");
    for (name, value) in macros {
        // Only the first definition is the library's: the user may replace it.
        let _ = write!(
            text,
            "#if defined {name} && !defined __pilat_saw_{name}\n#define __pilat_saw_{name}\n\
             #undef {name}\n#define {name} ({value} + {UNKNOWN_VALUE})\n#endif\n"
        );
    }
    text
}
