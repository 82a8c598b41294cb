//! Replaces a `-std=` that the local preprocessor lacks by the nearest one that it has.

use std::collections::HashMap;
use std::ffi::OsString;

use crate::pipeline::Preprocessor;

/// The editions of C from new to old, each before the name that its draft had.
const EDITIONS: [&str; 8] = ["2y", "23", "2x", "18", "17", "11", "1x", "99"];

/// The answers of the preprocessor, which is asked about each `-std=` once.
#[derive(Default)]
pub(in crate::cli) struct Standards {
    replacements: HashMap<String, Option<String>>,
}

impl Standards {
    /// Mends the flags of `preprocessor`, and returns a sentence for each change.
    pub fn adapt(&mut self, preprocessor: &mut Preprocessor) -> Vec<String> {
        let mut warnings = Vec::new();
        for flag in std::mem::take(&mut preprocessor.flags) {
            let Some(wanted) = flag.to_str().filter(|it| it.starts_with("-std=")) else {
                preprocessor.flags.push(flag);
                continue;
            };
            let replacement = self
                .replacements
                .entry(wanted.to_owned())
                .or_insert_with(|| nearest(wanted, preprocessor));
            let lack = format!("the preprocessor does not know `{wanted}`");
            match replacement {
                Some(other) if other == wanted => {}
                Some(other) => warnings.push(format!("{lack}, so it gets `{other}` instead")),
                None => warnings.push(format!("{lack}, so it uses its default dialect")),
            }
            preprocessor
                .flags
                .extend(replacement.iter().map(OsString::from));
        }
        warnings
    }
}

fn nearest(wanted: &str, preprocessor: &Preprocessor) -> Option<String> {
    let mut candidates = vec![wanted.to_owned()];
    for dialect in ["-std=gnu", "-std=c"] {
        if let Some(edition) = wanted.strip_prefix(dialect) {
            let older = EDITIONS.iter().skip_while(|it| **it != edition).skip(1);
            candidates.extend(older.map(|edition| format!("{dialect}{edition}")));
        }
    }
    let mut candidates = candidates.into_iter();
    candidates.find(|flag| !preprocessor.rejects(flag))
}
