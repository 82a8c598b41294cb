//! The clauses of contracts, loops and statements.

use super::{Parsed, Parser};
use crate::acsl::ast::{Applies, Clause, ClauseKind, Problem, Term, Usage};
use crate::acsl::lexer::Kind;

/// Clauses with one predicate or measure that no loop depends on.
#[rustfmt::skip]
const OTHER_CLAUSES: [&str; 7] = [
    "terminates", "decreases", "exits", "breaks", "continues", "returns", "invariant",
];

/// The keywords of the plug-ins that come with Frama-C, whose arguments have their own grammars.
#[rustfmt::skip]
const HINTS: [&str; 16] = [
    "pragma", "unroll", "unfold", "slevel", "widen_hints", "subdivide", "split", "dynamic_split",
    "merge", "eva_allocate", "taint", "taints", "impact", "slice", "instanceof", "probe",
];

/// Text that is skipped may hide a clause with one of these words, which bear on other clauses.
const FAR_REACHING: [&str; 4] = ["behavior", "for", "assumes", "assigns"];

impl Parser<'_> {
    pub(super) fn clauses(&mut self) -> Vec<Clause> {
        let (mut clauses, mut applies, mut hidden) = (Vec::new(), Applies::Always, None);
        while !self.is_at_end() {
            if self.opens_behavior(&mut applies) {
                continue;
            }
            let usage = self.usage();
            let keyword = self.at;
            let body = keyword + 1 + usize::from(self.peek() == "loop");
            let kind = self.clause(usage);
            self.at = self.at.max(keyword + 1);
            let read = &self.tokens[keyword..self.at.min(self.tokens.len())];
            let is_closed = read.last().is_some_and(|token| token.text == ";");
            let body = read.get(body - keyword..read.len() - usize::from(is_closed));
            let span = match body.unwrap_or_default() {
                [] => read[0].span.clone(),
                [only] => only.span.clone(),
                [first, .., last] => first.span.start..last.span.end,
            };
            let clause = Clause {
                kind,
                usage,
                applies: applies.clone(),
                span,
            };
            if let Some(problem) = clause.problem() {
                let may_hide = |token: &crate::acsl::lexer::Token| {
                    token.kind == Kind::Invalid && !is_closed
                        || FAR_REACHING.contains(&&*token.text)
                };
                if matches!(clause.kind, ClauseKind::Unknown(_))
                    || body.unwrap_or_default().iter().any(may_hide)
                {
                    hidden = Some(problem.clone());
                    applies = Applies::Unknown;
                }
            }
            clauses.push(clause);
        }
        if let Some(problem) = hidden {
            add_hidden_locations(&mut clauses, &problem);
        }
        clauses
    }

    /// Reads `behavior name:` or `for names:`, if that is at the cursor.
    fn opens_behavior(&mut self, applies: &mut Applies) -> bool {
        let start = self.at;
        if self.peek() == "behavior" && self.is_word(1) && self.ahead(2) == ":" {
            // The behaviours of a statement's contract lie within those named after `for`.
            if !matches!(applies, Applies::ForBehaviors(_)) {
                *applies = Applies::InBehavior(self.ahead(1).into());
            }
            self.at += 3;
        } else if self.eat("for") {
            match self.list(Self::name) {
                Ok(names) if self.eat(":") => *applies = Applies::ForBehaviors(names.into()),
                _ => self.at = start,
            }
        }
        self.at > start
    }

    /// Reads a `check` or `admit` that qualifies another keyword. Alone, each is an assertion.
    pub(super) fn usage(&mut self) -> Usage {
        let qualifies = matches!(
            self.ahead(1),
            "requires" | "ensures" | "exits" | "breaks" | "continues" | "returns" | "invariant"
        ) || matches!(self.ahead(1), "loop" | "lemma") && self.is_word(2);
        let usage = match self.peek() {
            "check" => Usage::Check,
            "admit" => Usage::Admit,
            _ => return Usage::Both,
        };
        self.at += usize::from(qualifies);
        usage
    }

    fn clause(&mut self, usage: Usage) -> ClauseKind {
        let start = self.at;
        let is_loop = self.eat("loop");
        let keyword = self.peek();
        self.at += 1;
        match (is_loop, keyword) {
            (false, "requires") => ClauseKind::Requires(self.term_statement()),
            (false, "assumes") => ClauseKind::Assumes(self.term_statement()),
            (false, "ensures") => ClauseKind::Ensures(self.term_statement()),
            (false, "assert") => ClauseKind::Assert(self.term_statement()),
            (false, "check" | "admit") if usage != Usage::Both => {
                ClauseKind::Assert(self.term_statement())
            }
            (false, "assigns") => ClauseKind::Assigns(self.terms_statement(Self::assigned)),
            (false, "calls") => ClauseKind::Calls(self.terms_statement(Self::locations)),
            (true, "invariant") => ClauseKind::LoopInvariant(self.term_statement()),
            (true, "assigns") => ClauseKind::LoopAssigns(self.terms_statement(Self::assigned)),
            (true, "variant") => match self.statement(Self::measure) {
                Ok((term, relation)) => ClauseKind::LoopVariant(term, relation),
                Err(problem) => ClauseKind::LoopVariant(Term::Opaque(problem), None),
            },
            (_, "allocates" | "frees") => {
                ClauseKind::Allocation(self.terms_statement(Self::locations))
            }
            (false, "complete" | "disjoint") => {
                ClauseKind::Other(keyword.into(), self.terms_statement(Self::behavior_names))
            }
            (false, _) if OTHER_CLAUSES.contains(&keyword) => {
                let terms = self.terms_statement(|this| Ok(vec![this.measure()?.0]));
                ClauseKind::Other(keyword.into(), terms)
            }
            _ if HINTS.contains(&keyword) || keyword.starts_with('\\') && self.peek() == "::" => {
                self.skip_statement();
                ClauseKind::Other(keyword.into(), Vec::new())
            }
            _ => {
                self.at -= 1;
                let problem = self.expected("the keyword of a clause");
                self.at = start;
                self.skip_statement();
                ClauseKind::Unknown(*problem)
            }
        }
    }

    /// Some terms and their `;`.
    pub(super) fn terms_statement(
        &mut self,
        read: impl FnOnce(&mut Self) -> Parsed<Vec<Term>>,
    ) -> Vec<Term> {
        (self.statement(read)).unwrap_or_else(|problem| vec![Term::Opaque(problem)])
    }

    pub(super) fn locations(&mut self) -> Parsed<Vec<Term>> {
        let mut terms = self.list(Self::term)?;
        terms.retain(|term| !matches!(term, Term::Name(name) if &**name == "\\nothing"));
        Ok(terms)
    }

    fn assigned(&mut self) -> Parsed<Vec<Term>> {
        let written = self.locations()?;
        if self.eat("\\from") {
            self.locations()?;
        }
        Ok(written)
    }

    /// A term, and the relation by which it decreases.
    fn measure(&mut self) -> Parsed<(Term, Option<crate::acsl::ast::Name>)> {
        let term = self.term()?;
        if self.eat("for") {
            return Ok((term, Some(self.name()?)));
        }
        Ok((term, None))
    }

    fn behavior_names(&mut self) -> Parsed<Vec<Term>> {
        self.expect("behaviors")?;
        if self.peek() == ";" {
            return Ok(Vec::new());
        }
        self.list(|this| this.name().map(Term::Name))
    }
}

/// The locations of several clauses add up, so a hidden clause may name more.
fn add_hidden_locations(clauses: &mut [Clause], problem: &Problem) {
    for clause in clauses {
        if let ClauseKind::Assigns(terms) | ClauseKind::LoopAssigns(terms) = &mut clause.kind {
            terms.push(Term::Opaque(problem.clone().into()));
        }
    }
}
