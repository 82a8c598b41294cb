//! Reads the YAML machine descriptions of Frama-C 27 and later.

use std::collections::BTreeMap;
use std::path::PathBuf;

use anyhow::{Result, bail, ensure};
use serde::Deserialize;

use super::{DescriptionFile, Layout, Machine, Origin, Rank};

/// The fields that decide what a program means. The others only shape Frama-C's headers.
#[derive(Deserialize)]
#[serde(expecting = "a machine description, with fields such as `sizeof_int`")]
struct Description {
    sizeof_short: u8,
    sizeof_int: u8,
    sizeof_long: u8,
    sizeof_longlong: u8,
    sizeof_ptr: u8,
    sizeof_float: u8,
    sizeof_double: u8,
    alignof_short: u8,
    alignof_int: u8,
    alignof_long: u8,
    alignof_longlong: u8,
    alignof_ptr: u8,
    alignof_float: u8,
    alignof_double: u8,
    char_is_unsigned: bool,
    size_t: String,
    ptrdiff_t: String,
    #[serde(default)]
    compiler: String,
    #[serde(default)]
    cpp_arch_flags: Vec<String>,
    #[serde(default)]
    custom_defs: Option<Definitions>,
}

#[derive(Deserialize)]
#[serde(
    untagged,
    expecting = "`custom_defs` must map names of macros to values"
)]
enum Definitions {
    /// Before Frama-C 29, the text of a header.
    Text(String),
    ByName(BTreeMap<String, Option<Replacement>>),
}

#[derive(Deserialize)]
#[serde(untagged)]
enum Replacement {
    Text(String),
    Number(i64),
}

impl Machine {
    /// The model that `text` describes. It is the content of the file at the absolute `path`.
    ///
    /// The path and the macros are never freed, so that a `Machine` can be copied.
    pub fn from_yaml(path: PathBuf, text: &str) -> Result<Self> {
        let description: Description = serde_norway::from_str(text)?;
        check_architecture_flags(&description.cpp_arch_flags)?;
        let file = DescriptionFile {
            path,
            predefined_macros: description.predefined_macros(),
        };
        let machine = description.machine(Origin::Described(Box::leak(Box::new(file))))?;
        let sizes = [Rank::Short, Rank::Int, Rank::Long, Rank::LongLong]
            .map(|rank| machine.integer(rank).size);
        ensure!(
            sizes.is_sorted() && sizes[0] >= 2 && sizes[3] <= 8,
            "the sizes of `short`, `int`, `long` and `long long` must be in that order, and \
             between 2 and 8 bytes"
        );
        Ok(machine)
    }
}

impl Description {
    fn machine(&self, origin: Origin) -> Result<Machine> {
        Ok(Machine {
            origin,
            short: layout("short", self.sizeof_short, self.alignof_short)?,
            int: layout("int", self.sizeof_int, self.alignof_int)?,
            long: layout("long", self.sizeof_long, self.alignof_long)?,
            long_long: layout("longlong", self.sizeof_longlong, self.alignof_longlong)?,
            pointer: layout("ptr", self.sizeof_ptr, self.alignof_ptr)?,
            float: layout("float", self.sizeof_float, self.alignof_float)?,
            double: layout("double", self.sizeof_double, self.alignof_double)?,
            char_is_signed: !self.char_is_unsigned,
            size_rank: rank("size_t", &self.size_t, false)?,
            difference_rank: rank("ptrdiff_t", &self.ptrdiff_t, true)?,
            is_msvc: self.compiler == "msvc",
        })
    }

    fn predefined_macros(&self) -> String {
        let definitions = match &self.custom_defs {
            None => return String::new(),
            Some(Definitions::Text(header)) => return header.clone(),
            Some(Definitions::ByName(definitions)) => definitions,
        };
        let mut lines = String::new();
        for (name, replacement) in definitions {
            let replacement = match replacement {
                Some(Replacement::Text(text)) if !text.is_empty() => text.clone(),
                Some(Replacement::Number(number)) => number.to_string(),
                // Frama-C leaves a macro with an empty value undefined.
                _ => continue,
            };
            lines += &format!("#define {name} {replacement}\n");
        }
        lines
    }
}

fn layout(name: &str, size: u8, alignment: u8) -> Result<Layout> {
    ensure!(
        size > 0 && alignment > 0,
        "`sizeof_{name}` and `alignof_{name}` must be positive"
    );
    Ok(Layout { size, alignment })
}

/// The rank of the integer type `spelling`, which is the value of `field`.
fn rank(field: &str, spelling: &str, is_signed: bool) -> Result<Rank> {
    let mut words: Vec<&str> = spelling.split_whitespace().collect();
    let has_right_sign = !words.is_empty() && words.contains(&"unsigned") != is_signed;
    words.retain(|word| !matches!(*word, "signed" | "unsigned" | "int"));
    match words[..] {
        ["short"] if has_right_sign => Ok(Rank::Short),
        [] if has_right_sign => Ok(Rank::Int),
        ["long"] if has_right_sign => Ok(Rank::Long),
        ["long", "long"] if has_right_sign => Ok(Rank::LongLong),
        _ => {
            let sign = if is_signed { "a signed" } else { "an unsigned" };
            bail!("`{field}` must be {sign} integer type, but it is `{spelling}`")
        }
    }
}

/// Frama-C hands these flags to a shell, and a pull request can edit the description.
fn check_architecture_flags(flags: &[String]) -> Result<()> {
    const SELECTS_TARGET: [&str; 7] = [
        "-m",
        "-target",
        "--target",
        "-arch",
        "-fshort-",
        "-fsigned-",
        "-funsigned-",
    ];
    for word in flags.iter().flat_map(|flag| flag.split(' ')) {
        let is_plain = |c: char| c.is_ascii_alphanumeric() || "-_=+.".contains(c);
        let is_known = SELECTS_TARGET.iter().any(|start| word.starts_with(start));
        ensure!(
            word.chars().all(is_plain) && (is_known || !word.starts_with('-')),
            "`cpp_arch_flags` may only select a target, but it holds `{word}`"
        );
    }
    Ok(())
}
