//! The user's annotations inside a body: assertions and loop clauses. Only `admit` is assumed.

use super::Lowerer;
use super::logic::{Context, Labels, Reading};
use crate::acsl::Form;
use crate::acsl::ast::{Applies, Clause, ClauseKind, Content, Term, Usage};
use crate::acsl::library::EntryId;
use crate::ir::{
    Formula, GoalId, GoalKind, LoopId, SavedId, Stmt, UserClauses, UserGoal, UserInvariant,
};
use crate::source::Annotation;
use lang_c::ast::Statement;
use lang_c::span::Node;
use std::borrow::Cow;

/// A clause, and where it was written.
#[derive(Clone, Debug)]
pub(super) struct Stated {
    pub clause: Clause,
    pub line: usize,
    /// Its body as written, on one line.
    pub text: String,
    /// The declarations of the logic before this one are in scope.
    pub horizon: EntryId,
}

impl<'a> Lowerer<'a, '_> {
    /// Notes what the annotations of a function need before lowering gets to them.
    pub(super) fn survey_annotations(&mut self) {
        let contract = self.unit.annotations_before(self.item.range.start);
        for annotation in contract
            .iter()
            .chain(self.unit.annotations_in(self.item.range.clone()))
        {
            if self.unit.form(annotation) == Form::Declarations {
                continue;
            }
            let mentions = self.unit.mentions(annotation);
            // WP keeps a variable in memory even if only an annotation takes its address.
            self.survey
                .addressed
                .extend(mentions.addressed().into_iter().map(str::to_owned));
            // A plain invariant has `Moment::LoopEntry`, and needs no state kept for it.
            let has_goal = mentions
                .words()
                .any(|word| matches!(word, "assert" | "check" | "admit" | "for"));
            let words = mentions
                .words()
                .filter(|&word| has_goal || word != "LoopEntry");
            self.logic.labels.mentioned.extend(words.map(str::to_owned));
        }
    }

    /// Lowers the assertions and ghost code in front of a token.
    pub(super) fn annotations_before(&mut self, position: usize) {
        self.reachable_callees = None;
        for annotation in self.annotations_at(position).iter() {
            if self.unit.form(annotation) == Form::Ghost {
                self.ghost_statements(annotation);
                continue;
            }
            for stated in self.clauses(annotation) {
                self.expose_arrays(&stated.clause);
                match &stated.clause.kind {
                    ClauseKind::Assert(term) => self.assertion(&stated, term),
                    ClauseKind::Calls(names) if stated.clause.applies == Applies::Always => {
                        self.reachable_callees = Some(names.clone());
                    }
                    ClauseKind::Unknown(problem) => {
                        self.omit(
                            stated.line,
                            "the annotation".to_owned(),
                            Some(problem.message.clone()),
                        );
                    }
                    _ => {}
                }
            }
        }
    }

    /// Lowers the assertions and ghost code in front of a block's closing brace.
    pub(super) fn annotations_at_end(&mut self, block: &Node<Statement>) {
        if let Some(cursor) = &mut self.ghost {
            cursor.move_to_closing_brace(block.span);
            return self.annotations_before(self.position);
        }
        let text = self.unit.text().as_bytes();
        let end = self.item.position(block.span.end).min(text.len());
        if let Some(brace) = text[..end].iter().rposition(|&byte| byte == b'}') {
            self.annotations_before(brace);
        }
    }

    pub(super) fn has_loop_annotation(&self, position: usize) -> bool {
        let annotations = self.annotations_at(position);
        let mut clauses = annotations
            .iter()
            .filter(|it| self.unit.form(it) == Form::Clauses);
        clauses.any(|it| self.unit.mentions(it).words().any(|word| word == "loop"))
    }

    /// The clauses on a loop, less the invariants that WP does not always assume.
    pub(super) fn user_clauses(&mut self, position: usize) -> UserClauses {
        let mut user = UserClauses::default();
        for stated in self.clauses_before(position) {
            let context = Context::new(None, Labels::Loop, stated.horizon);
            match &stated.clause.kind {
                ClauseKind::LoopInvariant(term) if stated.is_assumed_invariant() => {
                    let Reading { formula, unread } = self.implication(&[], term, context);
                    user.invariants.push(UserInvariant {
                        line: stated.line,
                        text: stated.text,
                        formula,
                        is_whole: unread.is_none(),
                    });
                    self.omit(stated.line, "the loop invariant".to_owned(), unread);
                }
                ClauseKind::LoopAssigns(terms) => {
                    let places = match stated.clause.applies {
                        Applies::Always => self.locations(terms, context),
                        _ => Err("it holds for some behaviours only".to_owned()),
                    };
                    let listed = user.assigns.get_or_insert(Some(Vec::new()));
                    match (places, listed) {
                        (Ok(places), Some(stores)) => {
                            stores.extend(places.iter().map(|it| self.store_to(it)))
                        }
                        (Ok(_), None) => {}
                        (Err(reason), listed) => {
                            *listed = None;
                            self.omit(
                                stated.line,
                                "the `loop assigns` clause".to_owned(),
                                Some(reason),
                            );
                        }
                    }
                }
                ClauseKind::LoopVariant(term, relation) => {
                    user.has_variant = true;
                    if relation.is_none() {
                        user.variant = self.integer_term(term, context).ok();
                    }
                }
                ClauseKind::Other(keyword, _) => {
                    let is_old_form = keyword.ends_with("pragma") && stated.text.contains("UNROLL");
                    user.is_unrolled |= is_old_form || keyword.ends_with("unfold");
                }
                _ => {}
            }
        }
        user
    }

    /// Starts a loop. The result is for [`Self::restore_loop_labels`] at its end.
    pub(super) fn start_loop(&mut self, id: LoopId, position: usize) -> [Option<SavedId>; 2] {
        let outer = self.take_loop_labels();
        self.save_label("LoopEntry");
        self.function.body.push(Stmt::LoopStart(id));
        // WP proves these at the head of the loop, but gives them to no other clause there.
        for stated in self.clauses_before(position) {
            if let ClauseKind::LoopInvariant(term) = &stated.clause.kind
                && !stated.is_assumed_invariant()
                && stated.clause.usage != Usage::Admit
            {
                self.assertion(&stated, term);
            }
        }
        self.save_label("LoopCurrent");
        outer
    }

    fn assertion(&mut self, stated: &Stated, term: &Term) {
        let context = Context::new(None, Labels::Statement, stated.horizon);
        if stated.clause.usage != Usage::Admit {
            let reading = self.in_own_behaviors(stated, term, context.for_goal());
            let id = self.add_goal(GoalKind::Assertion, stated.line, stated);
            self.emit_goal(id, reading);
        } else if stated.clause.applies == Applies::Always {
            let Reading { formula, unread } = self.implication(&[], term, context);
            self.omit(stated.line, "the `admit` clause".to_owned(), unread);
            self.assume(formula);
        }
    }

    pub(super) fn assume(&mut self, formula: Formula) {
        if formula.is_false() {
            self.stop();
        } else if !formula.is_true() {
            self.emit(Stmt::Assume(formula));
        }
    }

    pub(super) fn add_goal(&mut self, kind: GoalKind, line: usize, stated: &Stated) -> GoalId {
        self.function.goals.push(UserGoal {
            kind,
            line,
            text: stated.text.clone(),
            unread: None,
        })
    }

    pub(super) fn emit_goal(&mut self, id: GoalId, reading: Reading) {
        let goal = &mut self.function.goals[id];
        if goal.unread.is_none() && self.reachable {
            goal.unread = reading.unread;
        }
        for part in reading.formula.conjuncts() {
            self.emit(Stmt::Goal(id, part.clone()));
        }
    }

    /// An array that a clause uses as a pointer is in WP's memory, even if the clause is not read.
    fn expose_arrays(&mut self, clause: &Clause) {
        let (mut names, mut indexed) = (Vec::new(), None);
        for term in clause.terms() {
            term.walk(&mut |term| match term {
                Term::Index(array, _) | Term::SizeOf(array) => indexed = Some(&raw const **array),
                Term::Name(name) if indexed != Some(&raw const *term) => names.push(name),
                _ => {}
            });
        }
        let is_list = matches!(
            clause.kind,
            ClauseKind::LoopAssigns(_) | ClauseKind::Assigns(_)
        );
        for name in names {
            if let Some(super::scope::Binding::Local(object, ty)) =
                self.scopes.lookup_in_annotation(name, false)
                && matches!(ty.kind, super::types::Kind::Array(..))
                && !is_list
            {
                self.expose(&super::place::Place::of_object(*object, ty.clone()).location);
            }
        }
    }

    /// The annotations in front of a token, or of the present statement of ghost code.
    fn annotations_at(&self, position: usize) -> Cow<'a, [Annotation]> {
        match &self.ghost {
            Some(cursor) => cursor.annotations().into(),
            None => self.unit.annotations_before(position).into(),
        }
    }

    pub(super) fn clauses_before(&self, position: usize) -> Vec<Stated> {
        let annotations = self.annotations_at(position);
        let with_clauses = annotations
            .iter()
            .filter(|it| self.unit.form(it) == Form::Clauses);
        with_clauses.flat_map(|it| self.clauses(it)).collect()
    }

    fn clauses(&self, annotation: &Annotation) -> Vec<Stated> {
        let is_type_name = |name: &str| self.scopes.is_type_in_annotation(name);
        let Content::Clauses(clauses) = self.unit.read(annotation, &is_type_name) else {
            return Vec::new();
        };
        let horizon = self.unit.logic().horizon(annotation.position);
        Stated::all(clauses, &annotation.text, annotation.line, horizon)
    }
}

impl Stated {
    /// The clauses of an annotation that starts on `line`.
    pub fn all(clauses: Vec<Clause>, text: &str, line: usize, horizon: EntryId) -> Vec<Self> {
        let mut lines = crate::acsl::LineCounter::new(text, line);
        let stated = |clause: Clause| {
            let body = text.get(clause.span.clone()).unwrap_or_default();
            let words = body.split_whitespace().filter(|&word| word != "@");
            Self {
                line: lines.at(clause.span.start),
                text: Vec::from_iter(words).join(" "),
                horizon,
                clause,
            }
        };
        clauses.into_iter().map(stated).collect()
    }

    fn is_assumed_invariant(&self) -> bool {
        self.clause.usage != Usage::Check && self.clause.applies == Applies::Always
    }
}
