//! Preprocesses and scans a file as Frama-C sees it, and as the compiler does if that may differ.

use anyhow::{Context, Result, anyhow};

use super::disputes::Conditions;
use super::headers::{Headers, View, may_need_wrappers};
use super::limits::MAX_FILE_TOKENS;
use super::preprocess::{Invocation, Kept, Preprocessor, Rejected};
use super::scan::{self, Scanned, Written};
use super::tag::{self, Tagged};
use super::{Input, display_name};
use crate::settings::Settings;

pub(super) struct File<'a> {
    pub input: &'a Input<'a>,
    pub tagged: &'a Tagged,
    pub preprocessor: &'a Preprocessor,
    pub settings: &'a Settings,
}

/// What Frama-C sees, and what the compiler sees if that is another text.
type Views = (Scanned, Option<Scanned>);

impl File<'_> {
    /// `conditions` are those of the file's own text.
    pub fn read(&self, mut conditions: Conditions) -> Result<Views> {
        if !self.needs_preprocessor() {
            return Ok((self.scan(&self.tagged.text)?, None));
        }
        let is_default = self.preprocessor.is_default();
        if is_default && memchr::memmem::find(&self.tagged.text, b"include").is_none() {
            return Ok((self.run(Headers::Unused)?, None));
        }
        if !self.settings.machdep.uses_system_library() {
            return Ok((self.run(Headers::of_frama_c())?, None));
        }
        if conditions.may_differ() {
            // An `#error` may stop Frama-C's view. The plain headers are then the last resort.
            return self.both_views().or_else(|_| Ok((self.view(None)?, None)));
        }
        if is_default && !conditions.includes_other_header && !may_need_wrappers(self.input.text) {
            return Ok((self.run(Headers::Standard)?, None));
        }
        let scanned = self.view(None)?;
        conditions.add_headers(&scanned, self.preprocessor.directory.as_deref());
        if conditions.may_differ() {
            return self.both_views().or(Ok((scanned, None)));
        }
        Ok((scanned, None))
    }

    /// Starting the preprocessor costs more than all the rest, so it is left out where it would
    /// change nothing.
    fn needs_preprocessor(&self) -> bool {
        let may_name_a_macro = tag::may_be_predefined(self.settings.const_name.as_bytes());
        // The reader of annotations learns of an unsigned `char` from a predefined macro.
        let needs_predefined_macros = may_name_a_macro || !self.settings.machdep.char_is_signed;
        !self.tagged.is_plain || !self.preprocessor.is_default() || needs_predefined_macros
    }

    /// If an `#error` stops the compiler's view, there is no compiled program to compare with.
    fn both_views(&self) -> Result<Views> {
        let (seen, compiled) = rayon::join(
            || self.view(Some(View::FramaC)),
            || self.compiled_code().ok(),
        );
        Ok((seen?, compiled))
    }

    fn view(&self, view: Option<View>) -> Result<Scanned> {
        self.run(self.system_headers(view)?)
    }

    /// Of the compiler's view, only the tokens are ever looked at.
    fn compiled_code(&self) -> Result<Scanned> {
        let invocation = self.invocation(self.system_headers(Some(View::System))?)?;
        self.scan(&invocation.run(&self.tagged.text, Kept::Nothing)?)
    }

    fn system_headers(&self, view: Option<View>) -> Result<Headers> {
        Headers::of_system(view)
            .with_context(|| format!("{}: cannot write temporary headers", self.name()))
    }

    fn invocation(&self, headers: Headers) -> Result<Invocation<'_>> {
        let (machdep, path) = (self.settings.machdep, self.input.path);
        Invocation::new(self.preprocessor, machdep, path, self.name(), headers)
    }

    /// Comments are kept for the contracts in headers. That upsets a few valid headers, which are
    /// then read again without them.
    fn run(&self, headers: Headers) -> Result<Scanned> {
        let has_no_contracts = matches!(headers, Headers::Standard);
        let invocation = self.invocation(headers)?;
        if has_no_contracts {
            return self.scan(&invocation.run(&self.tagged.text, Kept::Directives)?);
        }
        match invocation.run(&self.tagged.text, Kept::DirectivesAndComments) {
            Ok(output) => {
                let scanned = self.scan(&output)?;
                if !scanned.has_hidden_directive {
                    return Ok(scanned);
                }
            }
            Err(error) if error.is::<Rejected>() => {}
            Err(error) => return Err(error),
        }
        self.scan(&invocation.run(&self.tagged.text, Kept::Directives)?)
    }

    fn scan(&self, output: &[u8]) -> Result<Scanned> {
        let written = Written {
            text: self.input.text,
            annotations: &self.tagged.annotations,
            lines: self.input.lines,
        };
        scan::scan(output, &written).map_err(|scan::TooManyTokens| {
            anyhow!(
                "{}: the preprocessed text is longer than the limit of {MAX_FILE_TOKENS} tokens",
                self.name()
            )
        })
    }

    fn name(&self) -> String {
        display_name(self.input.path)
    }
}
