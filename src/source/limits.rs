//! The limits on input, and a check of an item's tokens that comes before parsing.
//!
//! lang-c recurses without a bound, backtracks exponentially on type names within type names, and
//! keeps a copy of an expression for each pair of parentheses around it. So all three are
//! estimated from above first. `docs/limits.md` lists these figures for users.

use super::Obstacle;
use super::lexer::Kind;
use super::parse::SYNTAX;
use super::syntax::Tokens;

/// The largest file. Readers need not read further than one byte past it.
pub(crate) const MAX_FILE_BYTES: usize = 64 << 20;

/// The stack that every thread needs which loads a file or analyses a function.
pub(crate) const STACK_BYTES: usize = 128 << 20;

pub(super) const MAX_PREPROCESSED_BYTES: usize = 128 << 20;

/// After preprocessing. SQLite has under a million.
pub(super) const MAX_FILE_TOKENS: usize = 8_000_000;

/// A longer initialiser of a global is not read: its values count as unknown.
pub(super) const MAX_INITIALIZER_TOKENS: usize = 20_000;

const MAX_ITEM_TOKENS: usize = 1_000_000;

/// As in Clang. C requires 63 pairs of parentheses and 127 blocks.
const MAX_BRACKET_DEPTH: usize = 256;

/// The depth of the syntax tree, to which each `else if` and each chained operator adds one.
const MAX_TREE_DEPTH: usize = 4000;

/// Tokens, each weighed by how often the parser may read or copy it.
const MAX_PARSER_WORK: usize = 5_000_000;

/// A short item gets less than that, so that many short ones cannot add up to a hang.
const BASE_PARSER_WORK: usize = 100_000;
const PARSER_WORK_PER_TOKEN: usize = 100;

/// A type name is tried as a cast, as a compound literal and as the target of an assignment.
const READINGS_OF_A_TYPE_NAME: usize = 3;

pub(super) fn check(tokens: Tokens, is_typedef: impl Fn(&str) -> bool) -> Result<(), Obstacle> {
    let obstacle = |index, code, message| Obstacle {
        position: tokens.position(index),
        code,
        message,
    };
    if tokens.len() > MAX_ITEM_TOKENS {
        let message = format!("it is longer than the limit of {MAX_ITEM_TOKENS} tokens");
        return Err(obstacle(0, "too-large", message));
    }
    let mut level = Level {
        readings: 1,
        copies: 1,
        ..Level::default()
    };
    let mut enclosing: Vec<Level> = Vec::new();
    let (mut work, mut overworked_at) = (0_usize, None);
    let allowed_work = MAX_PARSER_WORK.min(BASE_PARSER_WORK + PARSER_WORK_PER_TOKEN * tokens.len());
    for index in 0..tokens.len() {
        match tokens.symbol(index) {
            symbol @ (b'(' | b'[' | b'{') => {
                let holds_type = symbol == b'(' && tokens.starts_type(index + 1, &is_typedef);
                let inner = level.open(index, symbol, holds_type);
                if tokens.symbol(index.wrapping_sub(1)) == b')' && holds_type {
                    // On an error, a chain of casts is read again as calls, from each of its links.
                    work = work.saturating_add(level.operators * READINGS_OF_A_TYPE_NAME);
                }
                enclosing.push(std::mem::replace(&mut level, inner));
            }
            symbol @ (b')' | b']' | b'}') => {
                let inner_depth = level.deepest;
                let is_partner = |opening: &usize| {
                    matches!(
                        (tokens.symbol(*opening), symbol),
                        (b'(', b')') | (b'[', b']') | (b'{', b'}')
                    )
                };
                let (Some(_), Some(outer)) = (level.opening.filter(is_partner), enclosing.pop())
                else {
                    let blamed = level.opening.filter(|_| symbol == b'}').unwrap_or(index);
                    let message = format!("a `{}` has no partner", tokens.word(blamed));
                    return Err(obstacle(blamed, SYNTAX, message));
                };
                level = outer;
                level.deepest_group = level.deepest_group.max(inner_depth + 1);
            }
            _ => level.count(tokens, index),
        }
        level.deepest = level.deepest.max(level.depth());
        work = work.saturating_add(level.readings.saturating_mul(level.copies));
        if enclosing.len() > MAX_BRACKET_DEPTH {
            let message = format!("brackets nest deeper than the limit of {MAX_BRACKET_DEPTH}");
            return Err(obstacle(index, "too-deep", message));
        }
        if level.depth_above + level.deepest > MAX_TREE_DEPTH {
            let message = format!(
                "statements and operators nest or chain deeper than the limit of {MAX_TREE_DEPTH}"
            );
            return Err(obstacle(index, "too-deep", message));
        }
        if work > allowed_work {
            overworked_at.get_or_insert(index);
        }
        if matches!(tokens.symbol(index), b';' | b'}') {
            level.end_statement(tokens.word(index + 1), tokens.symbol(index + 1));
        }
    }
    let message = "its nested expressions or type names pass the parser's limit of work";
    overworked_at.map_or(Ok(()), |index| {
        Err(obstacle(index, "too-large", message.to_owned()))
    })
}

/// What has been seen directly inside one pair of brackets.
#[derive(Default)]
struct Level {
    /// The index of the opening bracket.
    opening: Option<usize>,
    readings: usize,
    copies: usize,
    depth_above: usize,
    /// The heads and labels that the current statement is nested in.
    statements: usize,
    /// The operators of the current expression.
    operators: usize,
    /// The depth of the deepest pair of brackets in the current statement.
    deepest_group: usize,
    open_conditionals: usize,
    open_do_loops: usize,
    deepest: usize,
}

impl Level {
    fn depth(&self) -> usize {
        self.statements + self.operators + self.deepest_group
    }

    fn open(&mut self, index: usize, bracket: u8, holds_type: bool) -> Self {
        let is_operator = usize::from(bracket != b'{');
        self.operators += is_operator;
        let factor = if holds_type {
            READINGS_OF_A_TYPE_NAME
        } else {
            1
        };
        Self {
            opening: Some(index),
            readings: self.readings.saturating_mul(factor),
            copies: self.copies + is_operator,
            depth_above: self.depth_above + self.statements + self.operators + 1,
            ..Self::default()
        }
    }

    fn count(&mut self, tokens: Tokens, index: usize) {
        match (tokens.symbol(index), tokens.word(index)) {
            (b',' | b';', _) => self.operators = 0,
            (b'?', _) => {
                self.open_conditionals += 1;
                self.statements += 1;
            }
            (b':', _) if self.open_conditionals > 0 => self.open_conditionals -= 1,
            (b':', _) | (_, "if" | "for" | "while" | "switch" | "do") => {
                self.open_do_loops += usize::from(tokens.word(index) == "do");
                self.statements += 1;
                self.operators = 0;
            }
            (_, "sizeof" | "__extension__") => self.operators += 1,
            _ => self.operators += usize::from(tokens.kind(index) == Some(Kind::Punctuator)),
        }
    }

    /// Called after a `;` or `}`, with the token that follows it.
    fn end_statement(&mut self, next_word: &str, next_symbol: u8) {
        if next_word == "while" && self.open_do_loops > 0 {
            self.open_do_loops -= 1;
        } else if next_word != "else" && !continues_expression(next_word, next_symbol) {
            self.statements = 0;
            self.operators = 0;
            self.deepest_group = 0;
        }
    }
}

/// The `}` of a compound literal may be followed by an operator.
fn continues_expression(word: &str, symbol: u8) -> bool {
    !matches!(symbol, b'{' | b';')
        && word.starts_with(|c: char| c.is_ascii_punctuation() && c != '_')
}
