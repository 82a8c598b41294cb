//! The options that flags and `pilat-c.toml` share, and the settings that they amount to.

pub(super) mod build;
pub(super) mod config;
pub(super) mod model;

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use clap::{ArgMatches, Args, ValueEnum};
use serde::Deserialize;

use self::model::Model;
use crate::machine::Machine;
use crate::pipeline::CommentStyle;
use crate::settings::{Assumptions, Kinds, Settings};

// Each field is a flag and, under the same name, a key of `pilat-c.toml`.
#[derive(Clone, Debug, Default, Args, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
#[command(next_help_heading = "Inference")]
pub(super) struct Options {
    /// The kinds of clause to infer [default: all]
    #[arg(long, value_name = "KINDS", value_delimiter = ',')]
    infer: Option<Vec<Kind>>,
    /// The highest degree of an equality [default: chosen for each loop]
    #[arg(long, value_name = "N")]
    degree: Option<u32>,
    /// Treat C's arithmetic as ideal, and write an assertion for each fact that a clause then needs
    #[arg(long, value_name = "ASSUMPTIONS", value_delimiter = ',')]
    assume: Option<Vec<Assumption>>,
    /// Make the absence of run-time errors a goal, as -wp-rte does
    #[arg(long, value_name = "BOOL", num_args = 0..=1, require_equals = true)]
    #[arg(default_missing_value = "true", hide_possible_values = true)]
    rte: Option<bool>,
    /// Work on these functions only
    #[arg(long, value_name = "NAME", value_delimiter = ',')]
    function: Option<Vec<String>>,
    /// Use only these variables in invariants
    #[arg(long, value_name = "NAMES", value_delimiter = ',')]
    vars: Option<Vec<String>>,
    /// Frama-C's machine model, by name or as a YAML file; it fixes the sizes of types [default: x86_64]
    #[arg(long, value_name = "MODEL")]
    pub machdep: Option<Model>,

    /// Write entry values as ghost constants, or with \at [default: k]
    #[arg(long, value_name = "FORM", help_heading = "Layout")]
    constants: Option<Constants>,
    /// The name of ghost constants [default: k]
    #[arg(long, value_name = "NAME", help_heading = "Layout")]
    const_name: Option<String>,
    /// The comment that holds a loop's clauses [default: auto]
    #[arg(long, value_name = "STYLE", help_heading = "Layout")]
    comment_style: Option<Style>,

    /// Search DIR for headers
    #[arg(short = 'I', long, value_name = "DIR", help_heading = "Preprocessing")]
    include: Vec<PathBuf>,
    /// Define a macro
    #[arg(short = 'D', long, value_name = "NAME[=VALUE]")]
    #[arg(help_heading = "Preprocessing")]
    define: Vec<String>,
    /// Undefine a macro
    #[arg(short = 'U', long, value_name = "NAME", help_heading = "Preprocessing")]
    undefine: Vec<String>,
    /// Take each file's preprocessor flags from this compile_commands.json, or its folder
    #[arg(short = 'p', long, value_name = "PATH", help_heading = "Preprocessing")]
    pub compile_commands: Option<PathBuf>,

    /// On the command line this belongs to `Inputs`, as `strip` takes it too.
    #[arg(skip)]
    #[serde(rename = "exclude")]
    excluded_patterns: Vec<String>,
    /// The files, folders and patterns that form one program. Its flag is `--whole-program`.
    #[arg(skip)]
    program: Vec<String>,
}

impl Options {
    /// These options, with those of `fallback` where none is given. Preprocessor flags of both apply.
    pub fn or(&self, fallback: &Self) -> Self {
        let (own, fallback) = (self.clone(), fallback.clone());
        let mut define = fallback.define;
        define.retain(|definition| !own.undefine.iter().any(|name| name == macro_of(definition)));
        Self {
            infer: own.infer.or(fallback.infer),
            degree: own.degree.or(fallback.degree),
            assume: own.assume.or(fallback.assume),
            rte: own.rte.or(fallback.rte),
            function: own.function.or(fallback.function),
            vars: own.vars.or(fallback.vars),
            machdep: own.machdep.or(fallback.machdep),
            constants: own.constants.or(fallback.constants),
            const_name: own.const_name.or(fallback.const_name),
            comment_style: own.comment_style.or(fallback.comment_style),
            include: [own.include, fallback.include].concat(),
            define: [define, own.define].concat(),
            undefine: [fallback.undefine, own.undefine].concat(),
            compile_commands: own.compile_commands.or(fallback.compile_commands),
            excluded_patterns: Vec::new(),
            program: Vec::new(),
        }
    }

    pub fn validate(&self) -> Result<()> {
        ensure!(self.degree != Some(0), "the degree must be at least 1");
        if let Some(name) = &self.const_name {
            ensure!(
                is_identifier(name) && !RESERVED_WORDS.split(' ').any(|word| word == name),
                "`{name}` cannot be the name of a constant: it must be an identifier that neither \
                 C nor ACSL reserves"
            );
        }
        for definition in self.define.iter().chain(&self.undefine) {
            ensure!(
                is_identifier(macro_of(definition)),
                "`{definition}` does not start with the name of a macro"
            );
        }
        Ok(())
    }

    pub fn settings(&self, machine: Machine) -> Settings {
        let defaults = Settings::default();
        let infers = |kind| self.infer.as_ref().is_none_or(|all| all.contains(&kind));
        let assumes = |choice| self.assume.iter().flatten().any(|given| *given == choice);
        Settings {
            machdep: machine,
            degree: self.degree,
            functions: self.function.clone().unwrap_or_default(),
            vars: self.vars.clone().unwrap_or_default(),
            const_name: self
                .const_name
                .as_ref()
                .unwrap_or(&defaults.const_name)
                .clone(),
            ghost_constants: self.constants != Some(Constants::At),
            kinds: Kinds {
                equalities: infers(Kind::Equalities),
                bounds: infers(Kind::Bounds),
                contents: infers(Kind::Contents),
                assigns: infers(Kind::Assigns),
                variants: infers(Kind::Variants),
                contracts: infers(Kind::Contracts),
                definitions: infers(Kind::Definitions),
            },
            assume: Assumptions {
                exact_division: assumes(Assumption::ExactDivision),
                no_wrap: assumes(Assumption::NoWrap),
                real_floats: assumes(Assumption::RealFloats),
            },
            rte: self.rte.unwrap_or(defaults.rte),
            ..defaults
        }
    }

    pub fn comment_style(&self) -> CommentStyle {
        match self.comment_style {
            Some(Style::Auto) | None => CommentStyle::Auto,
            Some(Style::Line) => CommentStyle::Line,
            Some(Style::Block) => CommentStyle::Block,
        }
    }

    /// The preprocessor's flags. The user's win over those of the build, so their folders come
    /// first and their macros last.
    pub fn preprocessor_flags(&self, from_build: &[OsString]) -> Vec<OsString> {
        let mut flags: Vec<OsString> = Vec::new();
        flags.extend(self.include.iter().map(|folder| path_flag("-I", folder)));
        flags.extend_from_slice(from_build);
        flags.extend(self.undefine.iter().map(|name| format!("-U{name}").into()));
        flags.extend(self.define.iter().map(|name| format!("-D{name}").into()));
        flags
    }

    /// Keeps the meaning of `-DX -UX`, although every `-U` is passed on before every `-D`.
    pub fn drop_cancelled_definitions(&mut self, matches: &ArgMatches) {
        let positions = |id| matches.indices_of(id).into_iter().flatten();
        let undefined: Vec<_> = positions("undefine").zip(&self.undefine).collect();
        let mut kept = Vec::new();
        for (position, definition) in positions("define").zip(&self.define) {
            let cancels = |&(later, name): &(usize, &String)| {
                later > position && name == macro_of(definition)
            };
            if !undefined.iter().any(cancels) {
                kept.push(definition.clone());
            }
        }
        self.define = kept;
    }
}

/// Joins a flag and a path, which is made absolute so that it cannot read as an option or `@file`.
pub(super) fn path_flag(flag: &str, path: &Path) -> OsString {
    let mut joined = OsString::from(flag);
    joined.push(std::path::absolute(path).unwrap_or_else(|_| Path::new(".").join(path)));
    joined
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum, Deserialize)]
#[serde(rename_all = "kebab-case")]
enum Kind {
    Equalities,
    Bounds,
    Contents,
    Assigns,
    Variants,
    Contracts,
    Definitions,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum, Deserialize)]
#[serde(rename_all = "kebab-case")]
enum Assumption {
    ExactDivision,
    NoWrap,
    RealFloats,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum, Deserialize)]
#[serde(rename_all = "kebab-case")]
enum Constants {
    K,
    At,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum, Deserialize)]
#[serde(rename_all = "kebab-case")]
enum Style {
    Auto,
    Line,
    Block,
}

const RESERVED_WORDS: &str = "asm auto boolean break case char const continue default do double \
    else enum extern float for ghost goto if inline int integer long real register restrict return \
    short signed sizeof static struct switch typedef typeof union unsigned void volatile while";

/// The name that a `-D` or `-U` argument starts with.
fn macro_of(definition: &str) -> &str {
    definition.split(['=', '(']).next().unwrap_or(definition)
}

fn is_identifier(name: &str) -> bool {
    name.starts_with(|first: char| !first.is_ascii_digit())
        && name.bytes().all(|b| b.is_ascii_alphanumeric() || b == b'_')
}
