//! The parts of a file that WP proves in separate runs. Together they hold each goal once.

use std::ffi::OsString;
use std::fmt;

use super::{Scope, Task, companions};
use crate::pipeline::Clause;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(in crate::cli) enum Part {
    File,
    Function(String),
    /// Each function that the file does not define itself, which mostly means those of headers.
    OtherFunctions,
    Lemmas,
}

/// How the options start that choose goals or write a result, and so must see the file as a whole.
const WHOLE_FILE_OPTIONS: [&str; 10] = [
    "-wp-fct=",
    "-wp-skip-fct",
    "-wp-prop",
    "-wp-bhv",
    "-wp-report",
    "-wp-deprecated-report",
    "-wp-out",
    "-then",
    "-save",
    "-ocode",
];

impl Part {
    pub(super) fn split(task: Task, further_options: &[OsString]) -> Vec<Self> {
        let defines_nothing = task.scope == Scope::Everything
            && task.functions.is_empty()
            && task.companions.is_empty();
        if defines_nothing || further_options.iter().any(needs_whole_file) {
            return vec![Self::File];
        }
        let mut parts: Vec<_> = task.functions.iter().cloned().map(Self::Function).collect();
        match task.scope {
            Scope::Everything => parts.extend([Self::OtherFunctions, Self::Lemmas]),
            Scope::Functions if !parts.is_empty() => parts.push(Self::Lemmas),
            Scope::Generated if task.has_generated_lemma() => parts.push(Self::Lemmas),
            Scope::Functions | Scope::Generated | Scope::Guesses | Scope::Assumed => {}
        }
        parts
    }

    /// The options of Frama-C that select this part.
    pub(super) fn options(&self, task: Task) -> Vec<String> {
        match self {
            Self::File => Vec::new(),
            Self::Function(name) => vec![format!(
                "-wp-fct={}",
                companions::linked_name(name, task.file, task.companions)
            )],
            // Frama-C drops unused inline functions, and `-permissive` lets us name them anyway.
            Self::OtherFunctions => vec![
                "-permissive".to_owned(),
                format!(
                    "-wp-skip-fct={}",
                    companions::all_linked_names(task.functions, task.companions).join(",")
                ),
            ],
            Self::Lemmas => vec!["-wp-prop=@lemma".to_owned()],
        }
    }
}

impl Task<'_> {
    pub(super) fn has_generated_lemma(self) -> bool {
        self.rendered
            .clauses
            .iter()
            .any(|it| matches!(it.clause, Clause::Definition(_)))
    }
}

impl fmt::Display for Part {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::File => formatter.write_str("the file"),
            Self::Function(name) => write!(formatter, "`{name}`"),
            Self::OtherFunctions => formatter.write_str("the functions of its headers"),
            Self::Lemmas => formatter.write_str("the lemmas"),
        }
    }
}

fn needs_whole_file(option: &OsString) -> bool {
    let option = format!("{}=", option.display());
    WHOLE_FILE_OPTIONS
        .iter()
        .any(|start| option.starts_with(start))
}
