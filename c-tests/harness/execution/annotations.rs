//! Takes the ACSL comments out of C text, and reads the clauses in them.

use super::acsl::{self, Definition, Term};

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
    Universal,
    Existential,
    /// A quantifier over two indices.
    TwoIndices,
    /// A quantifier that reads cells as they were earlier.
    EarlierCells,
    /// A quantifier over a field of records.
    RecordCells,
    Conditional,
    /// A predicate or a logic function of the user's.
    Application,
    /// The same, with labels.
    LabelledApplication,
    StringLength,
    Variant,
    /// A variant with a conditional, `\abs`, `\max` or `\min`.
    PiecewiseVariant,
    Assigns,
    AssignsRange,
    /// A `loop assigns` that lists every object of a type.
    AssignsType,
    Assumption,
    FunctionAssigns,
    Postcondition,
}

/// A clause, and its text for messages.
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
    /// As the user wrote it.
    Precondition(Term),
    Postcondition(Term),
    FunctionAssigns(Vec<Term>),
    Unreadable(String),
}

/// One `;`-ended part of an ACSL comment, and the comment's offset.
pub struct Item {
    pub offset: usize,
    pub text: String,
}

/// The words that stand around an annotation, and for a backslash, while it is preprocessed.
const OPEN: &str = "pilat_open_acsl";
const CLOSE: &str = "pilat_close_acsl";
const BACKSLASH: &str = "pilat_backslash_";

/// Turns the annotations into plain tokens, so that macros expand in them as they do for Frama-C.
/// The user's ghost code becomes code.
pub fn expose(source: &str) -> String {
    let (mut text, mut rest) = (String::new(), source);
    while let Some(start) = [rest.find("/*"), rest.find("//")]
        .into_iter()
        .flatten()
        .min()
    {
        text += &rest[..start];
        let is_block = rest[start..].starts_with("/*");
        let closing = if is_block { "*/" } else { "\n" };
        let (comment, after) = rest[start + 2..].split_once(closing).unwrap();
        if let Some(acsl) = comment.strip_prefix('@') {
            let lines = acsl.lines().flat_map(|line| line.split("//").next());
            let acsl = Vec::from_iter(lines).join(" ").replace('@', " ");
            match acsl.trim_start().strip_prefix("ghost ") {
                Some(code) if !comment.contains("// pilat") => text += code,
                _ => text += &format!(" {OPEN} {} {CLOSE}", acsl.replace('\\', BACKSLASH)),
            }
        }
        text.push(if is_block { ' ' } else { '\n' });
        rest = after;
    }
    text + rest
}

/// Takes apart what the preprocessor made of [`expose`]'s text: the code, and the items.
pub fn split(preprocessed: &str) -> (String, Vec<Item>) {
    let mut parts = preprocessed.split(OPEN);
    let (mut code, mut items) = (parts.next().unwrap().to_owned(), Vec::new());
    for part in parts {
        let (acsl, after) = part.split_once(CLOSE).unwrap();
        let acsl = acsl.replace(BACKSLASH, "\\").replace("';'", "59");
        let mut text = String::new();
        for piece in acsl.split(';') {
            text += piece;
            let binders = ["\\forall", "\\exists", "\\let"].map(|word| text.matches(word).count());
            let is_in_set = text.rfind("{ *") > text.rfind('}');
            if is_in_set || text.matches(';').count() < binders.iter().sum() {
                text.push(';');
                continue;
            }
            items.push(Item {
                offset: code.len(),
                text: Vec::from_iter(text.split_whitespace()).join(" "),
            });
            text.clear();
        }
        code.push(' ');
        code += after;
    }
    (code, items)
}

/// The `requires` clauses of a contract. One in a behaviour holds where the behaviour applies.
pub fn preconditions(contract: &[Item]) -> Vec<Clause> {
    let (mut clauses, mut premises) = (Vec::new(), String::new());
    for item in contract {
        let mut text = item.text.as_str();
        if text.starts_with("behavior ") {
            text = text.split_once(':').unwrap().1.trim_start();
            premises.clear();
        }
        if let Some(condition) = text.strip_prefix("assumes ") {
            premises += &format!("({condition}) ==> ");
        } else if let Some(predicate) = text.strip_prefix("requires ") {
            let predicate = acsl::parse(&format!("{premises}({predicate})"));
            clauses.push(item.clause(predicate.map(Meaning::Precondition)));
        }
    }
    clauses
}

impl Item {
    /// `None` for what the user wrote, except that an `admit` is an assumption too.
    pub fn generated_clause(&self) -> Option<Clause> {
        let (keyword, text) = match self.text.split_once(" pilat:") {
            Some(parts) => parts,
            None => self.text.split_once(' ')?,
        };
        let locations = || match text.trim() {
            "\\empty" | "\\nothing" => Ok(Vec::new()),
            text => acsl::parse_list(text),
        };
        let is_marked = self.text.contains(" pilat:") || text.starts_with("pilat_");
        let meaning = match keyword {
            // WP proves the marked lemmas, and `definition` gives the predicate its meaning.
            "inductive" | "case" | "lemma" => return None,
            "admit" => acsl::parse(text).map(Meaning::Assumption),
            _ if keyword != "ghost" && !is_marked => return None,
            "loop invariant" => acsl::parse(text).map(Meaning::Invariant),
            "loop variant" => acsl::parse(text).map(Meaning::Variant),
            "loop assigns" => locations().map(Meaning::Assigns),
            "ensures" => acsl::parse(text).map(Meaning::Postcondition),
            "assigns" => locations().map(Meaning::FunctionAssigns),
            "assert" if text.starts_with("pilat_assumed:") => {
                acsl::parse(&text["pilat_assumed:".len()..]).map(Meaning::Assumption)
            }
            "ghost" => {
                let declarator = text.split('=').next()?.trim_end();
                let name = declarator.rsplit([' ', '*']).next()?;
                Ok(Meaning::Ghost(name.to_owned(), text.to_owned()))
            }
            _ => Err("an unknown kind of clause".to_owned()),
        };
        Some(self.clause(meaning))
    }

    pub fn definition(&self) -> Result<Option<Definition>, String> {
        let mut text = self.text.trim_start_matches(['}', ' ']);
        if let Some(rest) = text.strip_prefix("inductive pilat_scaled_by_") {
            let factor = rest.split('(').next().unwrap();
            let name = format!("pilat_scaled_by_{factor}");
            return acsl::parse_definition(&format!(
                "predicate {name}(integer x, integer base) = \
                 x == base || x != 0 && x % {factor} == 0 && {name}(x / {factor}, base)"
            ));
        }
        if text.starts_with("axiomatic ") {
            text = text.split_once('{').unwrap().1.trim_start();
        }
        if !text.starts_with("predicate ") && !text.starts_with("logic ") {
            return Ok(None);
        }
        acsl::parse_definition(text).map_err(|cause| format!("cannot read `{text}`: {cause}"))
    }

    fn clause(&self, meaning: Result<Meaning, String>) -> Clause {
        Clause {
            text: self.text.clone(),
            meaning: meaning.unwrap_or_else(Meaning::Unreadable),
        }
    }
}

impl Clause {
    pub fn kinds(&self, is_pointer: impl Fn(&str) -> bool) -> Vec<Kind> {
        let has = |parts: &[&str]| parts.iter().any(|part| self.text.contains(part));
        let mut words = self.text.split([' ', '(', ')', ',']);
        let is_quantified = has(&["\\forall", "\\exists"]);
        let is_call = |term: &Term| matches!(term, Term::Apply(name, ..) if !name.contains('\\'));
        let has_two_binders =
            |term: &Term| matches!(term, Term::Forall(names, _) if names.len() > 1);
        let candidates = match &self.meaning {
            Meaning::Invariant(term) => vec![
                (Kind::Invariant, true),
                (Kind::Equality, has(&[" == "]) && !has(&["%", "||", "==>"])),
                (Kind::Bound, has(&[" <", " >"]) && !is_quantified),
                (Kind::Congruence, has(&["%"])),
                (Kind::CaseSplit, has(&["||", "==>"]) && !is_quantified),
                (Kind::EntryValue, has(&["\\at"])),
                (Kind::PointerInvariant, words.any(is_pointer)),
                (Kind::Universal, has(&["\\forall"])),
                (Kind::Existential, has(&["\\exists"])),
                (Kind::TwoIndices, term.any(&has_two_binders)),
                (
                    Kind::EarlierCells,
                    is_quantified && has(&["], Pre", "], Loop"]),
                ),
                (Kind::RecordCells, is_quantified && has(&["]."])),
                (Kind::Conditional, has(&[" ? "])),
                (Kind::Application, term.any(&is_call)),
                (Kind::LabelledApplication, has(&["{"])),
                (Kind::StringLength, has(&["strlen"])),
            ],
            Meaning::Variant(_) => vec![
                (Kind::Variant, true),
                (
                    Kind::PiecewiseVariant,
                    has(&["?", "\\abs", "\\max", "\\min"]),
                ),
            ],
            Meaning::Assigns(_) => vec![
                (Kind::Assigns, true),
                (Kind::AssignsRange, has(&[".."])),
                (Kind::AssignsType, has(&["{ *"])),
            ],
            Meaning::Assumption(_) => vec![(Kind::Assumption, true)],
            Meaning::Ghost(..) => vec![(Kind::GhostConstant, true)],
            Meaning::Postcondition(_) => vec![(Kind::Postcondition, true)],
            Meaning::FunctionAssigns(_) => vec![(Kind::FunctionAssigns, true)],
            Meaning::Precondition(_) | Meaning::Unreadable(_) => Vec::new(),
        };
        let kinds = candidates.into_iter().filter(|(_, applies)| *applies);
        kinds.map(|(kind, _)| kind).collect()
    }
}
