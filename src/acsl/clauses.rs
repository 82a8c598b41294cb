//! Splits an annotation into its clauses: contracts, assertions, loop clauses and ghost code.

use super::lexer::{Expansion, Spanned, Token, tokens};
use super::terms::{Term, is_type_word, nesting, parse, parse_list, split};
use std::ops::Range;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Clause {
    pub kind: Kind,
    /// Where the clause's body is in the annotation's text.
    pub span: Range<usize>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Kind {
    Requires(Term),
    /// With the `assumes` clauses of its behaviour, if it is in one.
    Ensures {
        assumes: Vec<Term>,
        term: Term,
    },
    /// The locations of the default behaviour; `\nothing` is the empty list.
    Assigns(Vec<Term>),
    /// An `assigns` that holds for one behaviour only.
    PartialAssigns,
    Assert(Term),
    LoopInvariant(Term),
    LoopAssigns(Vec<Term>),
    LoopVariant(Term),
    GhostDeclaration(String),
    GhostAssignment(String),
    /// Ghost code that may write anything ghost.
    GhostCode,
}

impl Kind {
    /// The predicates in the clause.
    pub fn predicates_mut(&mut self) -> Vec<&mut Term> {
        match self {
            Self::Requires(term) | Self::Assert(term) | Self::LoopInvariant(term) => vec![term],
            Self::Ensures { assumes, term } => assumes.iter_mut().chain([term]).collect(),
            _ => Vec::new(),
        }
    }
}

const KEYWORDS: [&str; 21] = [
    "requires",
    "ensures",
    "assigns",
    "assumes",
    "behavior",
    "complete",
    "disjoint",
    "terminates",
    "decreases",
    "allocates",
    "frees",
    "exits",
    "breaks",
    "continues",
    "returns",
    "assert",
    "check",
    "admit",
    "loop",
    "for",
    "invariant",
];

/// The tokens of `assumes` clauses that one annotation may copy into its postconditions.
const MAX_COPIED_TOKENS: usize = 100_000;

/// The clauses that we understand. Definitions of the logic give none.
pub fn read<'a>(text: &str, macros: &dyn Fn(&str) -> Expansion<'a>) -> Vec<Clause> {
    let tokens = tokens(text, macros);
    match word(&tokens) {
        "ghost" => return ghost_code(&tokens[1..]),
        first if !KEYWORDS.contains(&first) => return Vec::new(),
        _ => {}
    }
    let mut clauses = Vec::new();
    // The `assumes` of the named behaviour that is open, and whether a `for name:` is in force.
    let (mut behaviour, mut restricted): (Option<Vec<Term>>, bool) = (None, false);
    let (mut assumed_tokens, mut copied_tokens) = (0, 0);
    let (pieces, unfinished) = pieces(&tokens);
    let mut hides_clauses = unfinished.iter().any(|token| token.0 == Token::Unreadable);
    for mut rest in pieces {
        while let opener @ ("behavior" | "for") = word(rest) {
            let colon = rest.iter().position(|token| token.0 == Token::Symbol(":"));
            rest = &rest[colon.map_or(rest.len(), |at| at + 1)..];
            (behaviour, restricted) = (Some(Vec::new()), restricted || opener == "for");
            assumed_tokens = 0;
        }
        if matches!(rest, [(Token::Unreadable, _), ..]) {
            // A macro that stands for whole clauses may open a behaviour.
            (behaviour, hides_clauses) = (Some(vec![Term::Other]), true);
        }
        let only_checked = word(rest) == "check";
        if matches!(word(rest), "check" | "admit") && KEYWORDS.contains(&word(&rest[1..])) {
            rest = &rest[1..];
        }
        let is_loop = word(rest) == "loop";
        rest = &rest[usize::from(is_loop)..];
        let Some((_, body)) = rest.split_first() else {
            continue;
        };
        let term = || if restricted { Term::Other } else { parse(body) };
        let kind = match (is_loop, word(rest), &mut behaviour) {
            (true, "invariant", _) => Kind::LoopInvariant(term()),
            (true, "assigns", None) => Kind::LoopAssigns(locations(body)),
            (true, "assigns", _) => Kind::LoopAssigns(vec![Term::Other]),
            (true, "variant", _) => Kind::LoopVariant(term()),
            (false, "requires", None) if !only_checked => Kind::Requires(term()),
            (false, "ensures", assumes) => {
                copied_tokens += assumed_tokens;
                let mut assumes = match assumes {
                    None => Vec::new(),
                    Some(_) if copied_tokens > MAX_COPIED_TOKENS => vec![Term::Other],
                    Some(assumes) => assumes.clone(),
                };
                // Callers may not rely on a `check`, so it gets a condition that is never known.
                assumes.extend(only_checked.then_some(Term::Other));
                Kind::Ensures {
                    assumes,
                    term: term(),
                }
            }
            (false, "assigns", None) => Kind::Assigns(locations(body)),
            (false, "assigns", _) => Kind::PartialAssigns,
            (false, "assert" | "check", _) => Kind::Assert(term()),
            (false, "assumes", Some(assumes)) => {
                assumes.push(term());
                assumed_tokens += rest.len();
                continue;
            }
            _ => continue,
        };
        let span = body
            .first()
            .zip(body.last())
            .map_or(0..0, |(a, b)| a.1.start..b.1.end);
        clauses.push(Clause { kind, span });
    }
    // The locations of several clauses add up, so a hidden one may name more.
    for clause in &mut clauses {
        if let Kind::Assigns(terms) | Kind::LoopAssigns(terms) = &mut clause.kind {
            terms.extend(hides_clauses.then_some(Term::Other));
        }
    }
    clauses
}

pub(super) fn word(tokens: &[Spanned]) -> &str {
    match tokens.first() {
        Some((Token::Word(word), _)) => word,
        _ => "",
    }
}

/// Cuts at each `;` that ends a clause rather than a binder. Also gives what follows the last.
pub(super) fn pieces(tokens: &[Spanned]) -> (Vec<&[Spanned]>, &[Spanned]) {
    let (mut pieces, mut start, mut depth, mut binders) = (Vec::new(), 0, 0, 0);
    for (at, (token, _)) in tokens.iter().enumerate() {
        depth += nesting(token);
        match token {
            _ if depth != 0 => {}
            Token::Word(word)
                if ["\\forall", "\\exists", "\\let", "\\lambda"].contains(&&**word) =>
            {
                binders += 1;
            }
            Token::Symbol(";") if binders > 0 => binders -= 1,
            Token::Symbol(";") => {
                pieces.push(&tokens[start..at]);
                start = at + 1;
            }
            _ => {}
        }
    }
    (pieces, &tokens[start..])
}

fn locations(body: &[Spanned]) -> Vec<Term> {
    let end = body
        .iter()
        .position(|token| matches!(&token.0, Token::Word(w) if w == "\\from"));
    let mut terms = parse_list(&body[..end.unwrap_or(body.len())]);
    terms.retain(
        |term| !matches!(term, Term::Name(name) if name == "\\nothing" || name == "\\result"),
    );
    terms
}

/// Reads `int g = ...;` and `g = ...;` where the right side has no effect of its own.
fn ghost_code(tokens: &[Spanned]) -> Vec<Clause> {
    let statements = split(tokens, ";")
        .into_iter()
        .filter(|statement| !statement.is_empty());
    let kinds = statements.map(|statement| {
        let type_words = (0..)
            .take_while(|&at| is_type_word(word(&statement[at..])))
            .count();
        let (name, rest) = match &statement[type_words..] {
            [(Token::Symbol("++" | "--"), _), (Token::Word(name), _)] => (name, &[][..]),
            [(Token::Word(name), _), rest @ ..] => (name, rest),
            _ => return Kind::GhostCode,
        };
        let is_simple = match rest {
            [] | [(Token::Symbol("++" | "--"), _)] => true,
            [(Token::Symbol("=" | "+=" | "-=" | "*="), _), value @ ..] => is_pure(&parse(value)),
            _ => false,
        };
        match (is_simple, type_words) {
            (false, _) => Kind::GhostCode,
            (true, 0) => Kind::GhostAssignment(name.clone()),
            (true, _) => Kind::GhostDeclaration(name.clone()),
        }
    });
    kinds.map(|kind| Clause { kind, span: 0..0 }).collect()
}

fn is_pure(term: &Term) -> bool {
    match term {
        Term::Integer(_) | Term::Name(_) => true,
        Term::Unary(_, inner) | Term::Member(inner, _) => is_pure(inner),
        Term::Binary(_, left, right) => is_pure(left) && is_pure(right),
        Term::Chain(first, rest) => is_pure(first) && rest.iter().all(|link| is_pure(&link.1)),
        Term::Call(..) | Term::Other => false,
    }
}
