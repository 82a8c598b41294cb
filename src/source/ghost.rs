//! Parses ghost code, by giving it the surroundings that make it a file of C.

use rustc_hash::FxHashSet;

use super::lexer::{Kind, Lexer};
use super::parse::{self, Extent};
use super::repair::is_identifier;
use super::syntax::Tokens;
use super::{Item, split};

/// Where ghost code stands, which decides what it may be.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Setting {
    /// It gives declarations, and signatures of definitions.
    FileScope,
    /// It gives one function, with the code as its body.
    Statements,
    /// It starts with `else`, and gives a function whose body is an `if` with that branch.
    Else,
    /// It is a list in parentheses, and gives a function whose body is a call with them.
    Arguments,
    /// It is a list in parentheses, and gives the declaration of a function with them.
    Parameters,
}

/// Its positions index its own text, in which the code begins at `start`.
pub(crate) struct GhostSyntax {
    pub items: Vec<Item>,
    pub text: String,
    pub start: usize,
}

impl GhostSyntax {
    /// The error says why the code does not parse.
    pub fn parse(
        code: &str,
        setting: Setting,
        is_typedef: &dyn Fn(&str) -> bool,
    ) -> Result<Self, String> {
        let (mut text, mut typedefs) = (String::new(), FxHashSet::default());
        for token in Lexer::new(code.as_bytes()).filter(|it| it.kind == Kind::Word) {
            let word = code.get(token.range()).unwrap_or_default();
            if is_identifier(word) && is_typedef(word) && typedefs.insert(word) {
                text.extend(["typedef int ", word, ";"]);
            }
        }
        let (opening, closing, extent) = match setting {
            Setting::FileScope => ("", "", Extent::Signature),
            Setting::Statements => ("void __pilat_ghost(void) { ", ";}", Extent::Whole),
            Setting::Else => ("void __pilat_ghost(void) { if (0); ", "}", Extent::Whole),
            Setting::Arguments => (
                "void __pilat_ghost(void) { __pilat_ghost",
                ";}",
                Extent::Whole,
            ),
            Setting::Parameters => ("void __pilat_ghost", ";", Extent::Signature),
        };
        text.push_str(opening);
        let start = text.len();
        // As in scanned text, each byte that is not ASCII gives way to one that is.
        text.extend(
            code.bytes()
                .map(|byte| char::from(byte.min(super::scan::NOT_ASCII))),
        );
        text.push_str(closing);
        let list = Vec::from_iter(Lexer::within(text.as_bytes(), 0..text.len()));
        let tokens = Tokens {
            text: &text,
            list: &list,
        };
        let pieces = split::split(tokens).map_err(|_| "a brace has no partner".to_owned())?;
        let mut items = Vec::new();
        for number in typedefs.len()..pieces.list.len() {
            let parsed = parse::parse(&pieces, number, extent).map_err(|it| it.message)?;
            items.push(Item {
                lacks_initializer: false,
                kind: parsed.kind,
                range: pieces.list[number].range(),
                in_system_header: false,
                positions: parsed.positions,
            });
        }
        if setting != Setting::FileScope && items.len() != 1 {
            return Err("a brace has no partner".to_owned());
        }
        drop(pieces);
        Ok(Self { items, text, start })
    }
}
