//! The user's annotations inside a body: assertions, ghost code and loop clauses. None is assumed.

use super::Lowerer;
use super::logic::Context;
use super::place::Place;
use super::scope::Binding;
use super::types::Type;
use crate::acsl::Expansion;
use crate::acsl::clauses::{self, Clause, Kind};
use crate::acsl::definitions::Definitions;
use crate::ir::{Formula, Stmt, UserClauses, UserInvariant};
use crate::source::{Annotation, Macro, Unit};
use lang_c::ast::Statement;
use lang_c::span::Node;

impl Lowerer<'_, '_> {
    /// Lowers the assertions and ghost code in front of a token.
    pub(super) fn annotations_before(&mut self, position: usize) {
        for annotation in self.unit.annotations_before(position) {
            for clause in self.clauses(annotation) {
                match clause.kind {
                    Kind::Assert(term) => {
                        let formula = self.predicate(&term, true, Context::default(), &mut true);
                        self.emit_goal(formula);
                    }
                    Kind::GhostDeclaration(name) => {
                        drop(self.declare_local(&name, Type::OPAQUE, true))
                    }
                    Kind::GhostAssignment(name) => {
                        let object = match self.scopes.lookup(&name) {
                            Some(Binding::Local(object, _)) => *object,
                            _ => self.library_object(&name),
                        };
                        self.overwrite(&Place::of_object(object, Type::OPAQUE));
                    }
                    Kind::GhostCode => {
                        self.emit(Stmt::Unlisted(self.cause("ghost-code", "the ghost code")))
                    }
                    _ => {}
                }
            }
        }
    }

    /// Lowers the assertions and ghost code in front of a block's closing brace.
    pub(super) fn annotations_at_end(&mut self, block: &Node<Statement>) {
        let text = self.unit.text().as_bytes();
        let end = self.item.position(block.span.end).min(text.len());
        if let Some(brace) = text[..end].iter().rposition(|&byte| byte == b'}') {
            self.annotations_before(brace);
        }
    }

    pub(super) fn has_loop_annotation(&self, position: usize) -> bool {
        let annotations = self.unit.annotations_before(position);
        annotations
            .iter()
            .any(|annotation| annotation.text.contains("loop"))
    }

    pub(super) fn user_clauses(&mut self, position: usize) -> UserClauses {
        let mut user = UserClauses::default();
        let context = Context {
            in_loop_annotation: true,
            ..Context::default()
        };
        for annotation in self.unit.annotations_before(position) {
            for Clause { kind, span } in self.clauses(annotation) {
                match kind {
                    Kind::LoopInvariant(term) => {
                        let mut is_whole = true;
                        let formula = self.predicate(&term, true, context, &mut is_whole);
                        let line =
                            annotation.line + annotation.text[..span.start].matches('\n').count();
                        let words = annotation.text[span]
                            .split_whitespace()
                            .filter(|&word| word != "@");
                        let text = words.collect::<Vec<_>>().join(" ");
                        user.invariants.push(UserInvariant {
                            line,
                            text,
                            formula,
                            is_whole,
                        });
                    }
                    Kind::LoopAssigns(terms) => {
                        let mut stores = user.assigns.take().unwrap_or(Some(Vec::new()));
                        for term in &terms {
                            let store = self
                                .term_place(term, context)
                                .map(|place| self.store_to(&place));
                            stores = stores.zip(store).map(|(mut all, one)| {
                                all.push(one);
                                all
                            });
                        }
                        user.assigns = Some(stores);
                    }
                    Kind::LoopVariant(term) => {
                        user.has_variant = true;
                        user.variant = self.integer_term(&term, context);
                    }
                    _ => {}
                }
            }
        }
        user
    }

    pub(super) fn emit_goal(&mut self, formula: Formula) {
        for part in formula.conjuncts() {
            self.emit(Stmt::Goal(crate::ir::GoalId::new(0), part.clone()));
        }
    }

    pub(super) fn clauses(&self, annotation: &Annotation) -> Vec<Clause> {
        let mut clauses = clauses::read(&annotation.text, &macros_at(self.unit, annotation));
        for predicate in clauses
            .iter_mut()
            .flat_map(|clause| clause.kind.predicates_mut())
        {
            *predicate = self.scopes.definitions().simplified(predicate);
        }
        clauses
    }
}

/// The definitions of the logic in the whole unit.
pub(super) fn definitions(unit: &Unit) -> Definitions {
    let mut definitions = Definitions::default();
    for annotation in unit.annotations_in(0..usize::MAX) {
        definitions.read(&annotation.text, &macros_at(unit, annotation));
    }
    definitions
}

fn macros_at<'u>(unit: &'u Unit, annotation: &Annotation) -> impl Fn(&str) -> Expansion<'u> {
    move |name| match unit.macro_at(name, annotation.position) {
        Some(Macro::Object(body)) => Expansion::Object(body),
        Some(Macro::Function) => Expansion::Function,
        None => Expansion::None,
    }
}
