//! The value of `--machdep`: the name of a model, or a YAML file that describes one.

use std::path::{self, PathBuf};
use std::str::FromStr;

use anyhow::{Context, Result};
use serde::Deserialize;

use crate::cli::files;
use crate::machine::{Machdep, Machine};

const MAX_BYTES: usize = 1 << 20;

#[derive(Clone, Debug, PartialEq, Eq, Deserialize)]
#[serde(try_from = "String")]
pub(in crate::cli) enum Model {
    Named(Machdep),
    File(PathBuf),
}

impl Model {
    pub fn load(&self) -> Result<Machine> {
        match self {
            Self::Named(machdep) => Ok(Machine::from(*machdep)),
            Self::File(path) => {
                let text = files::read_text(path, MAX_BYTES);
                let machine =
                    text.and_then(|text| Machine::from_yaml(path::absolute(path)?, &text));
                let name = files::short_path(path);
                machine.with_context(|| format!("{}: cannot read the model", name.display()))
            }
        }
    }
}

impl Default for Model {
    fn default() -> Self {
        Self::Named(Machdep::default())
    }
}

impl FromStr for Model {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        if let Some(machdep) = Machdep::ALL.into_iter().find(|it| it.name() == text) {
            return Ok(Self::Named(machdep));
        }
        if text.ends_with(".yaml") || text.ends_with(".yml") {
            return Ok(Self::File(text.into()));
        }
        let names = Machdep::ALL.map(Machdep::name).join(", ");
        Err(format!(
            "`{text}` is not a machine model; name a .yaml file or one of {names}"
        ))
    }
}

impl TryFrom<String> for Model {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        text.parse()
    }
}
