//! What the common functions of the C library promise about their results and about strings.
//!
//! The host's headers have no contracts, so these stand in for Frama-C's. None promises more than
//! both Frama-C's contract and the C standard do, and a test has WP confirm each `ensures`.

#[cfg(test)]
mod tests;

use super::Lowerer;
use super::annotation::Stated;
use super::contract::Contract;
use super::scope::Callee;
use super::types::{Integer, Kind, Signature};
use super::value::Value;
use crate::acsl::ast::{ClauseKind, Content, Term};
use crate::acsl::{self, library::Bare};
use std::sync::Arc;

/// The names of a function's parameters, and its contract. Each pointer is a `char *`.
fn contract_of(name: &str) -> Option<(&'static [&'static str], String)> {
    let pure = |clauses: &str| format!(r"{clauses} assigns \nothing;");
    let strings = "requires valid_read_string(a); requires valid_read_string(b);";
    Some(match name {
        "abs" | "labs" | "llabs" => (&["x"], pure(r"ensures \result == (x < 0 ? -x : x);")),
        "strlen" => (
            &["s"],
            pure(r"requires valid_read_string(s); ensures \result == strlen(s);"),
        ),
        "strnlen" => (
            &["s", "n"],
            pure(r"ensures \result == n || \result == strlen(s);"),
        ),
        "strcmp" => (
            &["a", "b"],
            pure(&format!(r"{strings} ensures \result == strcmp(a, b);")),
        ),
        "strncmp" => (
            &["a", "b", "n"],
            pure(r"ensures \result == strncmp(a, b, n);"),
        ),
        "memcmp" => (
            &["a", "b", "n"],
            pure(r"ensures \result == 0 <==> \forall integer k; 0 <= k < n ==> a[k] == b[k];"),
        ),
        "strcpy" => (
            &["to", "from"],
            r"requires valid_read_string(from); assigns to[0 .. strlen(from)];
              ensures strcmp(to, from) == 0;"
                .to_owned(),
        ),
        "memcpy" | "memmove" => (
            &["to", "from", "n"],
            r"assigns to[0 .. n - 1];
              ensures \forall integer k; 0 <= k < n ==> to[k] == \old(from[k]);"
                .to_owned(),
        ),
        "memset" => (
            &["to", "c", "n"],
            r"assigns to[0 .. n - 1];
              ensures 0 <= c <= 127 ==> \forall integer k; 0 <= k < n ==> to[k] == c;"
                .to_owned(),
        ),
        "tolower" => (&["c"], pure(&change_of_case(UPPER, "c + 32"))),
        "toupper" => (&["c"], pure(&change_of_case(LOWER, "c - 32"))),
        _ => (&["c"], pure(&membership(name)?)),
    })
}

const DIGIT: &str = "'0' <= c <= '9'";
const LOWER: &str = "'a' <= c <= 'z'";
const UPPER: &str = "'A' <= c <= 'Z'";

/// The characters that no locale moves between classes. Frama-C's `islower` is silent on 127.
const PORTABLE: &str = "0 <= c < 127";

fn change_of_case(letters: &str, changed: &str) -> String {
    format!(r"ensures {PORTABLE} ==> \result == ({letters} ? {changed} : c);")
}

/// The `ensures` clause of a function of `<ctype.h>` that tests for a class of characters.
fn membership(name: &str) -> Option<String> {
    let class = match name {
        "isdigit" => DIGIT.to_owned(),
        "isxdigit" => format!("{DIGIT} || 'a' <= c <= 'f' || 'A' <= c <= 'F'"),
        "islower" => LOWER.to_owned(),
        "isupper" => UPPER.to_owned(),
        "isalpha" => format!("{LOWER} || {UPPER}"),
        "isalnum" => format!("{LOWER} || {UPPER} || {DIGIT}"),
        "isblank" => "c == ' ' || c == 9".to_owned(),
        "isspace" => "c == ' ' || 9 <= c <= 13".to_owned(),
        "iscntrl" => "c < ' '".to_owned(),
        "isprint" => "c >= ' '".to_owned(),
        "isgraph" => "c > ' '".to_owned(),
        "ispunct" => format!("c > ' ' && !({LOWER} || {UPPER} || {DIGIT})"),
        _ => return None,
    };
    Some(match name {
        "isdigit" | "isxdigit" => format!(r"ensures \result != 0 <==> {class};"),
        _ => format!(r"ensures {PORTABLE} ==> (\result != 0 <==> {class});"),
    })
}

impl Lowerer<'_, '_> {
    /// The library's function with its contract, if one is known that fits these arguments.
    pub(super) fn with_library_contract(
        &self,
        name: &str,
        callee: &Callee,
        arguments: &[Value],
    ) -> Option<Arc<Callee>> {
        if !callee.in_system_header || callee.is_users || callee.is_undeclared {
            return None;
        }
        let (formals, text) = contract_of(name)?;
        if self.writes_other_than_characters(name, arguments) {
            return None;
        }
        let signature = self.on_characters(&callee.signature, arguments)?;
        let Content::Clauses(mut clauses) = acsl::read(&text, &Bare) else {
            return None;
        };
        let terms = clauses.iter().flat_map(|clause| clause.terms());
        if formals.len() != arguments.len() || !self.applies_only_library_logic(terms) {
            return None;
        }
        // A function that is given no string cannot prove that it passes one on.
        if !self.has_own_contract() {
            clauses.retain(|clause| !matches!(clause.kind, ClauseKind::Requires(_)));
        }
        let mut clauses = Stated::all(clauses, &text, 0, self.unit.logic().horizon(self.position));
        for stated in &mut clauses {
            stated.line = 0;
        }
        let formals = formals.iter().map(|&formal| Some(formal.to_owned()));
        let contracts = vec![Arc::new(Contract::new(formals.collect(), true, clauses))];
        Some(Arc::new(Callee {
            signature: Arc::new(signature),
            library_contracts: contracts.clone(),
            contracts,
            ..callee.clone()
        }))
    }

    /// The signature with `char *` for each pointer, if the arguments are such. WP follows no other.
    fn on_characters(&self, signature: &Signature, arguments: &[Value]) -> Option<Signature> {
        let char = Kind::Integer(Integer::char(self.settings.machdep));
        let mut signature = signature.clone();
        for ((_, ty), argument) in signature.parameters.as_mut()?.iter_mut().zip(arguments) {
            match (&ty.kind, argument) {
                (Kind::Integer(_), Value::Integer(..)) => {}
                (Kind::Pointer(_), Value::Pointer(to))
                    if to.pointee.kind == char && !to.target.steps.is_empty() =>
                {
                    *ty = argument.ty();
                }
                _ => return None,
            }
        }
        Some(signature)
    }

    /// The user's logic may have a `strlen` of its own, of which the library promises nothing.
    fn applies_only_library_logic<'t>(&self, terms: impl Iterator<Item = &'t Term>) -> bool {
        let (library, mut is_library) = (self.unit.logic(), true);
        for term in terms {
            term.walk(&mut |term| {
                if let Term::Apply(call) = term {
                    let entries = library.named(&call.name);
                    is_library &= matches!(entries, [only] if library.entries[*only].line == 0);
                }
            });
        }
        is_library
    }
}
