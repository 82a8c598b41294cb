//! Takes the ACSL comments out of C text, and reads the clauses in them.

use super::acsl::{self, Term};

/// What a clause says or uses. One clause may be of several kinds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Kind {
    Invariant,
    Equality,
    Bound,
    Congruence,
    CaseSplit,
    EntryValue,
    GhostConstant,
    PointerInvariant,
    Variant,
    Assigns,
    AssignsRange,
    Assumption,
}

/// A generated clause, and its text for messages.
pub struct Clause {
    pub text: String,
    pub meaning: Meaning,
}

pub enum Meaning {
    Invariant(Term),
    Variant(Term),
    Assigns(Vec<Term>),
    Assumption(Term),
    /// The name and the C declaration.
    Ghost(String, String),
    Unreadable(String),
}

/// One `;`-ended part of an ACSL comment, and the comment's offset.
pub struct Item {
    pub offset: usize,
    pub text: String,
}

/// `source` with blanks for its comments, and the items of those that are ACSL.
pub fn split(source: &str) -> (String, Vec<Item>) {
    let (mut code, mut items) = (String::new(), Vec::new());
    let mut rest = source;
    while let Some(start) = [rest.find("/*"), rest.find("//")]
        .into_iter()
        .flatten()
        .min()
    {
        code += &rest[..start];
        let is_block = rest[start..].starts_with("/*");
        let inside = &rest[start + 2..];
        let (comment, after) = inside
            .split_once(if is_block { "*/" } else { "\n" })
            .unwrap();
        if let Some(acsl) = comment.strip_prefix('@') {
            let lines = acsl.lines().flat_map(|line| line.split("//").next());
            let acsl = Vec::from_iter(lines).join(" ").replace('@', " ");
            items.extend(acsl.split(';').map(|text| Item {
                offset: code.len(),
                text: Vec::from_iter(text.split_whitespace()).join(" "),
            }));
        }
        code += &" ".repeat(rest.len() - after.len() - start - 1);
        code.push('\n');
        rest = after;
    }
    (code + rest, items)
}

impl Item {
    /// `None` for what the user wrote.
    pub fn generated_clause(&self) -> Option<Clause> {
        let text = self.text.as_str();
        let meaning = if let Some(predicate) = text.strip_prefix("loop invariant pilat:") {
            acsl::parse(predicate).map(Meaning::Invariant)
        } else if let Some(term) = text.strip_prefix("loop variant pilat:") {
            acsl::parse(term).map(Meaning::Variant)
        } else if text == "loop assigns pilat: \\empty" {
            Ok(Meaning::Assigns(Vec::new()))
        } else if let Some(locations) = text.strip_prefix("loop assigns pilat:") {
            acsl::parse_list(locations).map(Meaning::Assigns)
        } else if let Some(predicate) = text.strip_prefix("assert pilat_assumed:") {
            acsl::parse(predicate).map(Meaning::Assumption)
        } else if let Some(declaration) = text.strip_prefix("ghost ") {
            let declarator = declaration.split('=').next()?.trim_end();
            let name = declarator.rsplit([' ', '*']).next()?;
            Ok(Meaning::Ghost(name.to_owned(), declaration.to_owned()))
        } else if text.contains("pilat") {
            Err("an unknown kind of clause".to_owned())
        } else {
            return None;
        };
        Some(Clause {
            text: self.text.clone(),
            meaning: meaning.unwrap_or_else(Meaning::Unreadable),
        })
    }

    /// A `requires` as C. One about memory is `None`: all pointer arguments are valid anyway.
    pub fn precondition(&self) -> Option<String> {
        acsl::parse(self.text.strip_prefix("requires ")?)
            .ok()?
            .to_c()
    }
}

impl Clause {
    pub fn kinds(&self, is_pointer: impl Fn(&str) -> bool) -> Vec<Kind> {
        let has = |parts: &[&str]| parts.iter().any(|part| self.text.contains(part));
        let mut words = self.text.split([' ', '(', ')', ',']);
        let candidates = match self.meaning {
            Meaning::Invariant(_) => vec![
                (Kind::Invariant, true),
                (Kind::Equality, has(&[" == "]) && !has(&["%", "||", "==>"])),
                (Kind::Bound, has(&[" <", " >"])),
                (Kind::Congruence, has(&["%"])),
                (Kind::CaseSplit, has(&["||", "==>"])),
                (Kind::EntryValue, has(&["\\at"])),
                (Kind::PointerInvariant, words.any(is_pointer)),
            ],
            Meaning::Variant(_) => vec![(Kind::Variant, true)],
            Meaning::Assigns(_) => vec![(Kind::Assigns, true), (Kind::AssignsRange, has(&[".."]))],
            Meaning::Assumption(_) => vec![(Kind::Assumption, true)],
            Meaning::Ghost(..) => vec![(Kind::GhostConstant, true)],
            Meaning::Unreadable(_) => Vec::new(),
        };
        let kinds = candidates.into_iter().filter(|(_, applies)| *applies);
        kinds.map(|(kind, _)| kind).collect()
    }
}
