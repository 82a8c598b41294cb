//! The user's predicates and logic functions, and rewriting a clause into plain comparisons.

use super::clauses::{pieces, word};
use super::lexer::{Expansion, Spanned, Token, tokens};
use super::terms::{CONDITIONAL, Term, nesting, parse, split};
use rustc_hash::FxHashMap;

/// The nodes that rewriting one clause may visit, and how deep definitions may nest.
const MAX_NODES: usize = 4000;
const MAX_NESTING: usize = 6;

/// By name. `None` for one that is overloaded, or that cannot simply be put in place of its call.
#[derive(Debug, Default)]
pub struct Definitions(FxHashMap<String, Option<Definition>>);

#[derive(Debug)]
struct Definition {
    parameters: Vec<String>,
    body: Term,
}

impl Definitions {
    pub fn read<'a>(&mut self, text: &str, macros: &dyn Fn(&str) -> Expansion<'a>) {
        const MAX_HEADING: usize = 12;
        const KEYWORDS: [&str; 3] = ["predicate", "logic", "inductive"];
        if !KEYWORDS.iter().any(|keyword| text.contains(keyword)) {
            return;
        }
        let tokens = tokens(text, macros);
        let starts: Vec<usize> = (0..tokens.len())
            .filter(|&at| KEYWORDS.contains(&word(&tokens[at..])))
            .chain([tokens.len()])
            .collect();
        for own in starts.windows(2).map(|pair| &tokens[pair[0]..pair[1]]) {
            let ends_name =
                |token: &Spanned| matches!(token.0, Token::Symbol("(" | "{" | "=" | ";"));
            let Some(end) = own.iter().take(MAX_HEADING).position(ends_name) else {
                continue;
            };
            let is_exact = matches!((word(own), end), ("predicate", 2))
                || (word(own), word(&own[1..]), end) == ("logic", "integer", 3);
            let name = word(&own[end - 1..]);
            let definition = definition(name, &own[end..]).filter(|_| is_exact);
            self.0
                .entry(name.to_owned())
                .and_modify(|overloaded| *overloaded = None)
                .or_insert(definition);
        }
    }

    /// The predicate with definitions unfolded, and with `?:`, `\min`, `\max` and `\abs` as cases.
    pub fn simplified(&self, predicate: &Term) -> Term {
        let mut fuel = MAX_NODES;
        let unfolded = self.unfolded(predicate, MAX_NESTING, &mut fuel);
        unfolded
            .and_then(|term| as_cases(&term, &mut fuel))
            .unwrap_or_else(|| predicate.clone())
    }

    fn unfolded(&self, term: &Term, nesting: usize, fuel: &mut usize) -> Option<Term> {
        *fuel = fuel.checked_sub(1)?;
        let term = term.map_parts(|part| self.unfolded(part, nesting, fuel))?;
        let Term::Call(name, arguments) = &term else {
            return Some(term);
        };
        let choice = |a: &Term, relation, b: &Term, first: Term, second: Term| {
            Term::Call(
                CONDITIONAL.to_owned(),
                vec![
                    Term::Chain(a.clone().into(), vec![(relation, b.clone())]),
                    first,
                    second,
                ],
            )
        };
        let built_in = match (name.as_str(), &arguments[..], self.0.get(name)) {
            ("\\min", [a, b], _) => choice(a, "<=", b, a.clone(), b.clone()),
            ("\\max", [a, b], _) => choice(a, ">=", b, a.clone(), b.clone()),
            ("\\abs", [a], _) => choice(
                a,
                ">=",
                &Term::Integer(0),
                a.clone(),
                Term::Unary("-", a.clone().into()),
            ),
            (_, _, Some(Some(definition)))
                if definition.parameters.len() == arguments.len() && nesting > 0 =>
            {
                return self.unfolded(
                    &substituted(&definition.body, &definition.parameters, arguments, fuel)?,
                    nesting - 1,
                    fuel,
                );
            }
            _ => return Some(term),
        };
        substituted(&built_in, &[], &[], fuel)
    }
}

/// Reads `{L}(integer n, int *a) = body;`.
fn definition(name: &str, mut rest: &[Spanned]) -> Option<Definition> {
    if let [
        (Token::Symbol("{"), _),
        (Token::Word(_), _),
        (Token::Symbol("}"), _),
        after @ ..,
    ] = rest
    {
        rest = after;
    }
    let close = rest
        .iter()
        .skip(1)
        .position(|token| nesting(&token.0) != 0)?
        + 1;
    let ((Token::Symbol("("), _), [_, (Token::Symbol("="), _), body @ ..]) =
        (&rest[0], &rest[close..])
    else {
        return None;
    };
    // An argument keeps its value only in these types.
    let parameter = |tokens: &[Spanned]| match tokens {
        [_, (Token::Word(name), _)] if matches!(word(tokens), "integer" | "int") => {
            Some(name.clone())
        }
        [.., (Token::Symbol("*"), _), (Token::Word(name), _)] => Some(name.clone()),
        _ => None,
    };
    let parameters: Vec<String> = split(&rest[1..close], ",")
        .into_iter()
        .map(parameter)
        .collect::<Option<_>>()?;
    let body = closed(&parse(pieces(body).0.first()?), name, &parameters);
    Some(Definition { parameters, body })
}

/// Blanks what would mean something else at a call: globals, labels and recursion.
fn closed(term: &Term, own: &str, parameters: &[String]) -> Term {
    match term {
        Term::Name(name)
            if !parameters.contains(name) && !["\\true", "\\false"].contains(&name.as_str()) =>
        {
            Term::Other
        }
        Term::Call(name, _) if [own, "\\at", "\\old"].contains(&name.as_str()) => Term::Other,
        _ => term
            .map_parts(|part| Some(closed(part, own, parameters)))
            .unwrap_or(Term::Other),
    }
}

fn substituted(
    term: &Term,
    parameters: &[String],
    arguments: &[Term],
    fuel: &mut usize,
) -> Option<Term> {
    *fuel = fuel.checked_sub(1)?;
    match parameters
        .iter()
        .position(|parameter| matches!(term, Term::Name(name) if name == parameter))
    {
        Some(at) => substituted(&arguments[at], &[], &[], fuel),
        None => term.map_parts(|part| substituted(part, parameters, arguments, fuel)),
    }
}

/// Lifts each conditional out to the level of predicates.
fn as_cases(predicate: &Term, fuel: &mut usize) -> Option<Term> {
    *fuel = fuel.checked_sub(1)?;
    if let Term::Unary("!", _) | Term::Binary("&&" | "||" | "==>" | "<==>", ..) = predicate {
        return predicate.map_parts(|part| as_cases(part, fuel));
    }
    let mut case = |branch: usize| {
        let mut condition = None;
        let rest = with_branch(predicate, branch, &mut condition, fuel)?;
        let Some(condition) = condition else {
            return Some(None);
        };
        let condition = if branch == 1 {
            condition
        } else {
            Term::Unary("!", condition.into())
        };
        Some(Some(Term::Binary(
            "==>",
            as_cases(&condition, fuel)?.into(),
            as_cases(&rest, fuel)?.into(),
        )))
    };
    Some(match case(1)? {
        Some(first) => Term::Binary("&&", first.into(), case(2)??.into()),
        None => predicate.clone(),
    })
}

/// Replaces the first conditional by one of its branches. One inside `\old` or a call stays.
fn with_branch(
    term: &Term,
    branch: usize,
    condition: &mut Option<Term>,
    fuel: &mut usize,
) -> Option<Term> {
    *fuel = fuel.checked_sub(1)?;
    match term {
        Term::Call(name, parts) if name == CONDITIONAL && condition.is_none() => {
            *condition = Some(parts[0].clone());
            Some(parts[branch].clone())
        }
        Term::Call(..) => Some(term.clone()),
        _ => term.map_parts(|part| with_branch(part, branch, condition, fuel)),
    }
}
