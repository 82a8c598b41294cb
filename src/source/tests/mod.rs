//! What the analysis gets to see of a file.

mod lexing;
mod preprocessing;
mod repairs;
mod sites;

use std::path::Path;

use anyhow::Result;
use lang_c::ast::Statement;
use lang_c::print::Printer;
use lang_c::span::Span;
use lang_c::visit::{self, Visit};

use super::lines::Lines;
use super::{Input, ItemKind, Preprocessor, Source, Unit, read};
use crate::settings::Settings;

fn read_with(
    path: Option<&Path>,
    text: &[u8],
    preprocessor: &Preprocessor,
    settings: &Settings,
) -> Result<Source> {
    super::check_is_text(path, text)?;
    let input = Input {
        path,
        text,
        marks: &[],
        lines: &Lines::new(text),
    };
    read(&input, preprocessor, settings)
}

fn source(text: &str) -> Source {
    read_with(
        None,
        text.as_bytes(),
        &Preprocessor::default(),
        &Settings::default(),
    )
    .unwrap()
}

fn error(text: &[u8]) -> String {
    let result = read_with(
        Some(Path::new("a.c")),
        text,
        &Preprocessor::default(),
        &Settings::default(),
    );
    format!("{:#}", result.err().expect("the text should be refused"))
}

/// The syntax trees of all items, without their places.
fn trees(unit: &Unit) -> String {
    let mut text = String::new();
    for item in unit.items() {
        let mut printer = Printer::new(&mut text);
        match &item.kind {
            ItemKind::Declaration(it) => printer.visit_declaration(&it.node, &it.span),
            ItemKind::Function(it) | ItemKind::Signature(it) => {
                printer.visit_function_definition(&it.node, &it.span);
            }
        }
    }
    text
}

/// The position of each statement that `is_wanted` accepts.
fn statements(unit: &Unit, is_wanted: fn(&Statement) -> bool) -> Vec<usize> {
    struct Starts(Vec<usize>, fn(&Statement) -> bool);
    impl<'ast> Visit<'ast> for Starts {
        fn visit_statement(&mut self, statement: &'ast Statement, span: &'ast Span) {
            self.0.extend(self.1(statement).then_some(span.start));
            visit::visit_statement(self, statement, span);
        }
    }
    let mut positions = Vec::new();
    for item in unit.items() {
        if let ItemKind::Function(it) = &item.kind {
            let mut starts = Starts(Vec::new(), is_wanted);
            starts.visit_function_definition(&it.node, &it.span);
            positions.extend(starts.0.into_iter().map(|start| item.position(start)));
        }
    }
    positions
}

fn loops(unit: &Unit) -> Vec<usize> {
    statements(unit, |it| {
        matches!(
            it,
            Statement::For(_) | Statement::While(_) | Statement::DoWhile(_)
        )
    })
}
