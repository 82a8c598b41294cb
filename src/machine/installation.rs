//! The installed Frama-C, which has the standard headers of the models other than the system's.

use std::collections::BTreeMap;
use std::env;
use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::{LazyLock, Mutex, PoisonError};

use anyhow::{Context, Result, ensure};

use super::Machine;

pub const MACHINE_HEADER: &str = "__fc_machdep.h";
pub const MACRO_HEADER: &str = "__fc_builtin_macros.h";

/// The two headers that Frama-C 27 and later write for a model on each run.
#[derive(Clone)]
pub struct GeneratedHeaders {
    /// The content of [`MACHINE_HEADER`].
    pub machine: String,
    /// The content of [`MACRO_HEADER`].
    pub macros: String,
}

/// Finds Frama-C's headers beside its program, as running it would cost more than all our work.
pub fn library() -> Option<&'static Path> {
    static LIBRARY: LazyLock<Option<PathBuf>> = LazyLock::new(|| {
        let search_path = env::var_os("PATH").unwrap_or_default();
        let beside_program = env::split_paths(&search_path)
            .filter_map(|folder| folder.join("frama-c").canonicalize().ok())
            .filter_map(|program| Some(program.parent()?.parent()?.join("share/frama-c")))
            .flat_map(|share| [share.join("share"), share]);
        let named = env::var_os("FRAMAC_SHARE").map(PathBuf::from);
        let mut shares = named.into_iter().chain(beside_program);
        shares.find_map(|share| share.join("libc").canonicalize().ok())
    });
    LIBRARY.as_deref()
}

/// Whether Frama-C is installed and older than 27. Its library then has one header for all models.
pub fn predates_yaml() -> bool {
    library().is_some_and(|folder| folder.join(MACHINE_HEADER).exists())
}

/// Asks Frama-C for the headers of `machine`, once in a run. `None` if it is missing or too old.
pub fn generated_headers(machine: Machine) -> Result<Option<GeneratedHeaders>> {
    static BY_MODEL: Mutex<BTreeMap<&OsStr, GeneratedHeaders>> = Mutex::new(BTreeMap::new());
    if library().is_none() || predates_yaml() {
        return Ok(None);
    }
    let model = machine.frama_c_argument();
    let mut by_model = BY_MODEL.lock().unwrap_or_else(PoisonError::into_inner);
    if !by_model.contains_key(model) {
        let headers = GeneratedHeaders {
            machine: print(model, "-print-machdep-header").with_context(|| {
                format!("Frama-C cannot describe the model {}", model.display())
            })?,
            // The first releases with YAML models lack this option.
            macros: print(model, "-print-machdep-builtin-macros")
                .unwrap_or_else(|_| machine.known_macros()),
        };
        by_model.insert(model, headers);
    }
    Ok(by_model.get(model).cloned())
}

fn print(model: &OsStr, option: &str) -> Result<String> {
    let mut command = Command::new("frama-c");
    command.arg("-machdep").arg(model).arg(option);
    let ended = command.stdin(Stdio::null()).output();
    let ended = ended.context("cannot run frama-c")?;
    let text = String::from_utf8_lossy(&ended.stdout).into_owned();
    ensure!(ended.status.success(), "{}", text.trim());
    Ok(text)
}
