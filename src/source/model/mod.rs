//! Makes the preprocessor predefine the macros that Frama-C predefines for a machine model.

mod fallback;

use std::ffi::OsString;
use std::fs;

use anyhow::{Context, Result};
use tempfile::TempDir;

use crate::machine::installation::{self, MACHINE_HEADER, MACRO_HEADER};
use crate::machine::{Machine, Origin};

pub(super) struct ModelFlags {
    pub flags: Vec<OsString>,
    /// The headers that `flags` name, which last as long as this value.
    _folder: Option<TempDir>,
}

impl ModelFlags {
    /// A preprocessor that the user named may be a cross compiler, so it gets no `-m32`.
    pub fn new(machine: Machine, is_system_preprocessor: bool) -> Result<Self> {
        let mut flags: Vec<OsString> = vec!["-D__FRAMAC__".into()];
        if machine.char_is_signed {
            flags.push("-fsigned-char".into());
        } else {
            flags.extend(["-funsigned-char".into(), "-D__CHAR_UNSIGNED__=1".into()]);
        }
        let generated = if machine.uses_system_library() {
            None
        } else {
            installation::generated_headers(machine)?
        };
        if let Some(headers) = generated {
            let files = [
                (MACHINE_HEADER, headers.machine),
                (MACRO_HEADER, headers.macros),
            ];
            return Self::with_headers(flags, &files);
        }
        if let Origin::Named(machdep) = machine.origin {
            flags.push(format!("-D__FC_MACHDEP_{}", machdep.name().to_uppercase()).into());
        }
        let Some(word_size) = machine.word_size_flag() else {
            let macros = machine.known_macros() + &fallback::machine_header(machine);
            return Self::with_headers(flags, &[(MACRO_HEADER, macros)]);
        };
        if is_system_preprocessor && cfg!(any(target_arch = "x86", target_arch = "x86_64")) {
            flags.push(word_size.into());
        }
        Ok(Self {
            flags,
            _folder: None,
        })
    }

    /// Replaces the host's macros by those of [`MACRO_HEADER`], which is one of `files`.
    fn with_headers(mut flags: Vec<OsString>, files: &[(&str, String)]) -> Result<Self> {
        const CANNOT_WRITE: &str = "cannot write temporary headers";
        let folder = tempfile::Builder::new().prefix("pilat-c-").tempdir();
        let folder = folder.context(CANNOT_WRITE)?;
        for (name, content) in files {
            fs::write(folder.path().join(name), content).context(CANNOT_WRITE)?;
        }
        flags.extend(["-undef".into(), "-isystem".into(), folder.path().into()]);
        flags.extend(["-include".into(), folder.path().join(MACRO_HEADER).into()]);
        Ok(Self {
            flags,
            _folder: Some(folder),
        })
    }
}
