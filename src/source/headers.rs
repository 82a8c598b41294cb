//! Which C library the preprocessor sees, and where it may differ from Frama-C's.
//!
//! The default model reads the system's headers, whether or not Frama-C is installed. A clause
//! must hold for the compiled program and be provable by WP, so each constant and type on which
//! the two libraries disagree becomes unknown. The other models read Frama-C's own headers.

use std::collections::BTreeMap;
use std::ffi::OsString;
use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::{fs, io};

use tempfile::TempDir;

use crate::machine::{Machine, installation};

/// Reads as 0 in an `#if`, and as an unknown value in code.
pub(super) const UNKNOWN_VALUE: &str = "__pilat_unknown";

/// Whose definitions decide an `#if`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum View {
    FramaC,
    System,
}

/// A macro with its value in Frama-C 25 and in glibc.
type Dispute = (&'static str, &'static str, &'static str);

/// The macros that the two define with different values or types, by header.
#[rustfmt::skip]
const DISPUTED_MACROS: &[(&str, &[Dispute])] = &[
    ("dlfcn.h", &[
        ("RTLD_GLOBAL", "3", "256"),
        ("RTLD_LOCAL", "4", "0"),
    ]),
    ("langinfo.h", &[("CRNCYSTR", "262144", "262159")]),
    ("limits.h", &[("PATH_MAX", "256", "4096")]),
    ("math.h", &[("math_errhandling", "1", "3")]),
    ("netinet/in.h", &[
        ("INADDR_ANY", "0", "0"),
        ("INADDR_BROADCAST", "4294967295", "4294967295"),
    ]),
    ("stdint.h", &[
        ("INT_FAST16_MIN", "-2147483648", "-9223372036854775807 - 1"),
        ("INT_FAST16_MAX", "2147483647", "9223372036854775807"),
        ("UINT_FAST16_MAX", "4294967295", "18446744073709551615U"),
        ("INT_FAST32_MIN", "-2147483648", "-9223372036854775807 - 1"),
        ("INT_FAST32_MAX", "2147483647", "9223372036854775807"),
        ("UINT_FAST32_MAX", "4294967295", "18446744073709551615U"),
        ("WINT_MIN", "0", "0"),
    ]),
    ("stdio.h", &[
        ("FILENAME_MAX", "2048", "4096"),
        ("L_tmpnam", "2048", "20"),
        ("TMP_MAX", "4294967295", "238328"),
    ]),
    ("stdlib.h", &[("RAND_MAX", "32767", "2147483647")]),
    ("sys/ipc.h", &[("IPC_PRIVATE", "0", "0")]),
    ("sys/resource.h", &[
        ("RLIMIT_AS", "6", "9"),
        ("RLIMIT_CORE", "0", "4"),
        ("RLIMIT_CPU", "1", "0"),
        ("RLIMIT_FSIZE", "3", "1"),
        ("RLIMIT_NOFILE", "4", "7"),
        ("RLIMIT_STACK", "5", "3"),
        ("RLIM_INFINITY", "4294967295", "18446744073709551615U"),
        ("RLIM_SAVED_CUR", "4294967295", "18446744073709551615U"),
        ("RLIM_SAVED_MAX", "4294967295", "18446744073709551615U"),
        ("RUSAGE_CHILDREN", "1", "-1"),
    ]),
    ("sys/select.h", &[("NFDBITS", "64", "64")]),
    ("sys/socket.h", &[
        ("AF_MAX", "43", "46"),
        ("PF_MAX", "43", "46"),
        ("SCM_RIGHTS", "0", "1"),
        ("SOMAXCONN", "128", "4096"),
    ]),
    ("sys/timex.h", &[("STA_RONLY", "7936", "65280")]),
    ("termios.h", &[("IEXTEN", "512", "32768")]),
    ("time.h", &[("CLOCK_REALTIME", "666", "0")]),
];

/// Macros that only glibc defines, by which programs tell it from other libraries.
const GLIBC_MARKS: &[&str] = &["__GLIBC__", "__GLIBC_MINOR__", "__GNU_LIBRARY__"];

/// Limits that glibc's `<limits.h>` defines and Frama-C's lacks.
#[rustfmt::skip]
const GLIBC_LIMITS: &[&str] = &[
    "LINE_MAX", "LOGIN_NAME_MAX", "MAX_CANON", "MAX_INPUT", "NAME_MAX", "NGROUPS_MAX", "PIPE_BUF",
    "PTHREAD_STACK_MIN", "RE_DUP_MAX", "SEM_VALUE_MAX",
];

/// Frama-C's headers include others that glibc's do not, and so define more macros.
const EXTRA_INCLUDES: &[(&str, &str)] = &[
    ("inttypes.h", "errno.h"),
    ("math.h", "errno.h"),
    ("math.h", "float.h"),
    ("stdio.h", "errno.h"),
    ("stdlib.h", "limits.h"),
    ("string.h", "limits.h"),
    ("time.h", "errno.h"),
    ("time.h", "signal.h"),
    ("unistd.h", "limits.h"),
];

/// The macros from those that programs test for.
#[rustfmt::skip]
const EXTRA_MACROS: &[&str] = &[
    "CHAR_BIT", "DBL_MAX", "EAGAIN", "EINTR", "EINVAL", "EOVERFLOW", "INT_MAX", "INT_MIN", "LLONG_MAX",
    "LONG_MAX", "LONG_MIN", "SIGALRM", "SIGPIPE", "UCHAR_MAX", "UINT_MAX", "ULLONG_MAX", "ULONG_MAX",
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
    "nl_catd",
    "nl_item",
    "nlink_t",
    "pthread_key_t",
    "pthread_once_t",
    "pthread_spinlock_t",
    "pthread_t",
    "reg_errcode_t",
    "regoff_t",
    "sig_atomic_t",
    "sigset_t",
    "suseconds_t",
    "uint_fast16_t",
    "uint_fast32_t",
];

/// The members of the library's structures whose own type differs.
const DISPUTED_MEMBERS: &[&str] = &["cmsg_len", "msg_controllen", "msg_iovlen", "sem_nsems"];

/// The headers of ISO C. They hold no annotation, and none of their macros expands to a disputed one.
#[rustfmt::skip]
const STANDARD_HEADERS: &[&str] = &[
    "assert.h", "ctype.h", "errno.h", "float.h", "inttypes.h", "limits.h", "math.h", "stdarg.h",
    "stdbool.h", "stddef.h", "stdint.h", "stdio.h", "stdlib.h", "string.h", "time.h", "wchar.h",
];

pub(super) enum Headers {
    /// Nothing is included, so nothing is set up.
    Unused,
    /// The system's as they are, for a file that includes only standard headers and uses nothing
    /// on which the libraries disagree.
    Standard,
    /// The system's, behind a folder of wrappers that lasts as long as this value.
    System(TempDir),
    /// Frama-C's, if it is installed.
    FramaC(Option<PathBuf>),
}

impl Headers {
    pub fn of_frama_c() -> Self {
        Self::FramaC(installation::library().map(PathBuf::from))
    }

    /// With a `view`, each `#if` goes as it does for that library, as far as the tables here tell.
    pub fn of_system(view: Option<View>) -> io::Result<Self> {
        let folder = tempfile::Builder::new().prefix("pilat-c-").tempdir()?;
        write_wrappers(folder.path(), view.unwrap_or(View::FramaC), view.is_some())?;
        Ok(Self::System(folder))
    }

    pub fn flags(&self) -> Vec<OsString> {
        // As in Frama-C's library, `isdigit` and its like stay calls.
        let no_macros = OsString::from("-D__NO_CTYPE");
        match self {
            Self::Unused => Vec::new(),
            Self::Standard => vec![no_macros],
            Self::System(folder) => vec![no_macros, "-isystem".into(), folder.path().into()],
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

/// Whether a member of a structure in a system header has another type for Frama-C.
pub(crate) fn is_disputed_member(name: &str) -> bool {
    DISPUTED_MEMBERS.contains(&name)
}

/// Whether the libraries give the macro different values, or only glibc defines it.
pub(super) fn is_disputed_macro(name: &str) -> bool {
    let mut disputes = DISPUTED_MACROS.iter().flat_map(|(_, disputes)| *disputes);
    disputes.any(|dispute| dispute.0 == name)
        || GLIBC_MARKS.contains(&name)
        || GLIBC_LIMITS.contains(&name)
}

/// Whether the operand of an `#include` is a header of ISO C, in angle brackets.
pub(super) fn is_standard_header(operand: &str) -> bool {
    let name = operand
        .strip_prefix('<')
        .and_then(|it| it.strip_suffix('>'));
    name.is_some_and(|name| STANDARD_HEADERS.contains(&name))
}

/// Whether a text may use a macro that the wrappers replace, if only by pasting its name together.
pub(super) fn may_need_wrappers(text: &[u8]) -> bool {
    let disputes = DISPUTED_MACROS.iter().flat_map(|(_, disputes)| *disputes);
    let others = ["FD_", "##", "%:%:", "\\\n", "\\\r"];
    let mut signs = disputes.map(|dispute| dispute.0).chain(others);
    signs.any(|sign| memchr::memmem::find(text, sign.as_bytes()).is_some())
}

/// Whether Frama-C may define the macro where glibc needs another header for it.
pub(super) fn is_extra_macro(name: &str) -> bool {
    EXTRA_MACROS.contains(&name)
}

/// Writes the headers that stand in front of the system's. With `is_complete` they also make a
/// macro defined or undefined as in `view`, which matters only to a file that tests for it.
fn write_wrappers(folder: &Path, view: View, is_complete: bool) -> io::Result<()> {
    let mut texts: BTreeMap<&str, String> = BTreeMap::new();
    for (header, disputes) in DISPUTED_MACROS {
        let text = texts.entry(header).or_default();
        for (name, frama_c, system) in *disputes {
            let value = if view == View::FramaC {
                frama_c
            } else {
                system
            };
            // Only the first definition is the library's: the user may replace it.
            let _ = write!(
                text,
                "#if defined {name} && !defined __pilat_saw_{name}\n#define __pilat_saw_{name}\n\
                 #undef {name}\n#define {name} ({value} + {UNKNOWN_VALUE})\n#endif\n"
            );
        }
    }
    texts
        .entry("sys/select.h")
        .or_default()
        .push_str(include_str!("include/fd_set.h"));
    if is_complete {
        let undefined = [("features.h", GLIBC_MARKS), ("limits.h", GLIBC_LIMITS)];
        let mut lines = Vec::new();
        for (header, names) in undefined {
            lines.extend(
                names
                    .iter()
                    .map(|name| (header, format!("#undef {name}\n"))),
            );
        }
        for &(header, extra) in EXTRA_INCLUDES {
            lines.push((header, format!("#include <{extra}>\n")));
        }
        for (header, line) in lines {
            let text = texts.entry(header).or_default();
            if view == View::FramaC {
                text.push_str(&line);
            }
        }
    }
    fs::create_dir_all(folder.join("sys"))?;
    fs::create_dir_all(folder.join("netinet"))?;
    fs::write(
        folder.join("__fc_builtin.h"),
        include_str!("include/__fc_builtin.h"),
    )?;
    for (header, text) in texts {
        fs::write(
            folder.join(header),
            format!("#include_next <{header}>\n{text}"),
        )?;
    }
    Ok(())
}
