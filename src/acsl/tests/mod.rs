//! The reader of annotations, on chosen and on random text.

mod clauses;
mod definitions;
mod fuzz;
mod lexing;
mod terms;

use super::Expansion;
use super::lexer::tokens;
use super::terms::{Term, parse};

fn macros(name: &str) -> Expansion<'static> {
    Expansion::Object(match name {
        "N" => "4 + 1",
        "TWICE_N" => "2 * N",
        "EMPTY" => "",
        "PING" => "PONG + 1",
        "PONG" => "PING",
        "PURE" => "assigns \\nothing;",
        "F" | "assert" => return Expansion::Function,
        _ => return Expansion::None,
    })
}

fn term(text: &str) -> Term {
    parse(&tokens(text, &macros))
}

/// The term with every operation in parentheses, and `?` for what is outside the subset.
fn show(term: &Term) -> String {
    match term {
        Term::Integer(value) => value.to_string(),
        Term::Name(name) => name.clone(),
        Term::Unary(symbol, inner) => format!("({symbol}{})", show(inner)),
        Term::Binary("[", array, index) => format!("{}[{}]", show(array), show(index)),
        Term::Binary(symbol, left, right) => format!("({} {symbol} {})", show(left), show(right)),
        Term::Chain(first, links) => {
            let links = links
                .iter()
                .map(|(symbol, it)| format!(" {symbol} {}", show(it)));
            format!("({}{})", show(first), String::from_iter(links))
        }
        Term::Member(inner, name) => format!("{}.{name}", show(inner)),
        Term::Call(name, arguments) => format!("{name}({})", show_all(arguments)),
        Term::Other => "?".to_owned(),
    }
}

fn show_all(terms: &[Term]) -> String {
    Vec::from_iter(terms.iter().map(show)).join(", ")
}
