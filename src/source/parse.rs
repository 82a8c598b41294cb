//! Parses one item with lang-c, and stands in for an item that does not parse.

use lang_c::ast::ExternalDeclaration;
use lang_c::driver::{Config, Flavor, parse_preprocessed};

use super::limits::{self, MAX_INITIALIZER_TOKENS};
use super::repair::{self, Positions, Typedefs, is_identifier};
use super::split::{Piece, Pieces};
use super::syntax::{Role, Tokens};
use super::{ItemKind, OPAQUE_TYPE, Obstacle};

/// The code of the obstacle for text that lang-c rejects.
pub(super) const SYNTAX: &str = "syntax";

pub(super) struct Parsed {
    pub kind: ItemKind,
    pub positions: Positions,
    pub affects_layout: bool,
    pub lacks_initializer: bool,
}

/// How much of a definition is parsed. A declaration is always parsed whole.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Extent {
    Signature,
    Whole,
}

pub(super) fn parse(pieces: &Pieces, number: usize, extent: Extent) -> Result<Parsed, Obstacle> {
    let is_typedef = |name: &str| pieces.is_typedef(name, number);
    parse_piece(&pieces.list[number], is_typedef, extent)
}

/// `is_typedef` tells the typedef names where the piece starts.
pub(super) fn parse_piece(
    piece: &Piece,
    is_typedef: impl Fn(&str) -> bool,
    extent: Extent,
) -> Result<Parsed, Obstacle> {
    let is_signature = piece.body.is_some() && extent == Extent::Signature;
    let tokens = if is_signature {
        piece.head()
    } else {
        piece.tokens
    };
    if let Some(index) = piece
        .differences
        .first_other
        .filter(|&it| it < tokens.len())
    {
        return Err(Obstacle {
            position: tokens.position(index),
            code: "disputed-condition",
            message: "an `#if` on the C library makes it differ for the compiler and for Frama-C"
                .to_owned(),
        });
    }
    let typedefs = Typedefs::of(tokens, is_typedef);
    let first_initializer = tokens.list.iter().position(|token| token.symbol == b'=');
    let is_table = piece.body.is_none()
        && piece.names.len() == 1
        && piece.enumerators.is_empty()
        && first_initializer.is_some_and(|it| tokens.len() - it > MAX_INITIALIZER_TOKENS);
    let parsed_end = first_initializer
        .filter(|_| is_table)
        .unwrap_or(tokens.len());
    limits::check(tokens.slice(0..parsed_end), |name| typedefs.contains(name))?;
    let mut repaired = repair::repair(tokens, piece, typedefs, is_table)?;
    if is_signature {
        repaired.text.push_str("{}");
    }
    let positions = repaired.positions;
    let rejected_at = |offset| rejection(tokens, positions.of(offset).unwrap_or(0));
    let kind = match (
        parse_second(repaired.text).map_err(rejected_at)?,
        piece.body,
    ) {
        (ExternalDeclaration::Declaration(it), None) => ItemKind::Declaration(it),
        (ExternalDeclaration::FunctionDefinition(it), Some(_)) if is_signature => {
            ItemKind::Signature(it)
        }
        (ExternalDeclaration::FunctionDefinition(it), Some(_)) => ItemKind::Function(it),
        _ => return Err(rejected_at(0)),
    };
    Ok(Parsed {
        kind,
        positions,
        affects_layout: repaired.affects_layout,
        lacks_initializer: is_table,
    })
}

/// Declares each name with a type of which nothing is known.
pub(super) fn opaque(names: &[&str], is_typedef: bool) -> Option<Parsed> {
    let names: Vec<&str> = names
        .iter()
        .copied()
        .filter(|it| is_identifier(it))
        .collect();
    let class = if is_typedef { "typedef" } else { "extern" };
    let text = format!(
        "typedef int {OPAQUE_TYPE}; {class} {OPAQUE_TYPE} {};",
        names.join(",")
    );
    match parse_second(text) {
        Ok(ExternalDeclaration::Declaration(it)) if !names.is_empty() => Some(Parsed {
            kind: ItemKind::Declaration(it),
            positions: Positions::default(),
            affects_layout: false,
            lacks_initializer: false,
        }),
        _ => None,
    }
}

/// Parses the typedefs that open `text` and the one item after them, or gives the error's offset.
fn parse_second(text: String) -> Result<ExternalDeclaration, usize> {
    let config = Config {
        cpp_command: String::new(),
        cpp_options: Vec::new(),
        flavor: Flavor::GnuC11,
    };
    let mut items = parse_preprocessed(&config, text)
        .map_err(|it| it.offset)?
        .unit
        .0;
    match items.pop() {
        Some(item) if items.len() == 1 => Ok(item.node),
        _ => Err(0),
    }
}

fn rejection(tokens: Tokens, position: usize) -> Obstacle {
    let index = tokens.list.partition_point(|token| token.end() <= position);
    let is_nested_function = tokens.symbol(index) == b'{'
        && tokens.symbol(index.wrapping_sub(1)) == b')'
        && (0..index)
            .rev()
            .find(|&it| tokens.symbol(it) == b'(')
            .is_some_and(|opening| {
                tokens.role(opening.wrapping_sub(1)) == Role::Name
                    && tokens.starts_type(opening.wrapping_sub(2), |_| true)
            });
    let shown: String = tokens.word(index).chars().take(30).collect();
    // GCC turns a letter beyond ASCII into a universal character name.
    let is_beyond_ascii = shown.contains(|c: char| c.is_ascii_control())
        || shown == "\\" && tokens.word(index + 1).starts_with(['u', 'U']);
    let (code, message) = match shown.as_str() {
        _ if is_nested_function => ("nested-function", "it has a nested function".to_owned()),
        "" => (SYNTAX, "it ends too early".to_owned()),
        _ if is_beyond_ascii => (
            SYNTAX,
            "it does not parse at a character that is not ASCII text".to_owned(),
        ),
        _ => (SYNTAX, format!("it does not parse at `{shown}`")),
    };
    Obstacle {
        position: tokens.position(index),
        code,
        message,
    }
}
