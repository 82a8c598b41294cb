//! Lists the loops of a unit. It infers no clauses yet.

use lang_c::ast::{DeclaratorKind, Statement};
use lang_c::span::Span;
use lang_c::visit::{self, Visit};

use crate::findings::{Gap, LoopFindings, Missing};
use crate::settings::Settings;
use crate::source::{Item, ItemKind, LoopSite, Unit};

pub(crate) fn analyse(unit: &Unit, _settings: &Settings) -> Vec<LoopFindings> {
    let mut findings = Vec::new();
    for item in unit.items() {
        if let ItemKind::Function(definition) = &item.kind {
            let function = match &definition.node.declarator.node.kind.node {
                DeclaratorKind::Identifier(name) => name.node.name.as_str(),
                _ => "",
            };
            let findings = &mut findings;
            Lister {
                unit,
                item,
                function,
                findings,
            }
            .visit_function_definition(&definition.node, &definition.span);
        }
    }
    findings
}

struct Lister<'a> {
    unit: &'a Unit,
    item: &'a Item,
    function: &'a str,
    findings: &'a mut Vec<LoopFindings>,
}

impl<'ast> Visit<'ast> for Lister<'_> {
    fn visit_statement(&mut self, statement: &'ast Statement, span: &'ast Span) {
        if matches!(
            statement,
            Statement::For(_) | Statement::While(_) | Statement::DoWhile(_)
        ) {
            let found = match self.unit.loop_site(self.item.position(span.start)) {
                LoopSite::Written { offset, .. } => Some((offset, Vec::new())),
                LoopSite::Refused {
                    offset,
                    code,
                    message,
                } => Some((
                    offset,
                    vec![Gap {
                        missing: Missing::Loop,
                        code,
                        message,
                    }],
                )),
                LoopSite::Elsewhere => None,
            };
            self.findings
                .extend(found.map(|(offset, gaps)| LoopFindings {
                    function: self.function.to_owned(),
                    offset,
                    gaps,
                    ..LoopFindings::default()
                }));
        }
        visit::visit_statement(self, statement, span);
    }
}
