//! Rewrites an item's tokens into text that lang-c reads, and reads rightly.
//!
//! A repair either keeps the meaning, or replaces a type or value by an unknown one. Where neither
//! is possible the item is refused.

mod literal;
mod output;

use rustc_hash::FxHashSet;

use self::output::Output;
pub(super) use self::output::Positions;
use super::headers::UNKNOWN_VALUE;
use super::lexer::Kind;
use super::split::Piece;
use super::syntax::{Role, Tokens};
use super::{LINE_NUMBER, OPAQUE_TYPE, Obstacle, PARAMETER_TYPE};

/// An item as lang-c gets it.
pub(super) struct Repaired {
    pub text: String,
    pub positions: Positions,
    /// An attribute may change the size or alignment of a type.
    pub affects_layout: bool,
}

/// The typedef names that an item mentions or declares, whatever their scope.
pub(super) struct Typedefs<'a> {
    all: FxHashSet<&'a str>,
    /// Declares those from before the item to lang-c, which needs no more than the names.
    prelude: String,
}

/// The code of the obstacle for a type that an attribute has changed.
pub(super) const ALTERED_TYPE: &str = "altered-type";

const UNKNOWN: &str = "((__pilat_opaque)0)";

/// `tokens` are those of `piece`, or of its head.
pub(super) fn repair(
    tokens: Tokens,
    piece: &Piece,
    typedefs: Typedefs,
    drop_initializers: bool,
) -> Result<Repaired, Obstacle> {
    let mut repairer = Repairer {
        tokens,
        typedefs: typedefs.all,
        output: Output::new(tokens, typedefs.prelude),
        affects_layout: false,
        depth: 0,
        missing_int: None,
    };
    repairer.note_missing_int(0);
    if drop_initializers {
        repairer.output.insert(0, "extern");
    }
    let mut index = 0;
    while index < tokens.len() {
        index = match (drop_initializers && repairer.depth == 0, tokens.word(index)) {
            (true, "static" | "extern") => index + 1,
            (true, "=") => past_initializer(tokens, index),
            _ if Some(index) == piece.body => repairer.open_body(index)?,
            _ if piece.differences.numbers.contains(&index) => {
                repairer.output.insert(index, UNKNOWN)
            }
            _ => repairer.step(index)?,
        };
    }
    let (text, positions) = repairer.output.finish();
    Ok(Repaired {
        text,
        positions,
        affects_layout: repairer.affects_layout,
    })
}

impl<'a> Typedefs<'a> {
    /// `is_typedef` knows the typedef names of the file before the item.
    pub fn of(tokens: Tokens<'a>, is_typedef: impl Fn(&str) -> bool) -> Self {
        let (mut all, mut prelude) = (
            FxHashSet::default(),
            format!("typedef int {OPAQUE_TYPE},{PARAMETER_TYPE}"),
        );
        let mut declaration_end = 1;
        for index in (0..tokens.len()).filter(|&it| tokens.kind(it) == Some(Kind::Word)) {
            let word = tokens.word(index);
            if word == "typedef" && index >= declaration_end {
                let start = tokens
                    .specifiers(index, |it| is_typedef(it) || all.contains(it))
                    .end;
                let semicolon = (start..tokens.len()).find(|&it| tokens.symbol(it) == b';');
                declaration_end = semicolon.unwrap_or(tokens.len());
                let names = tokens.declared_names(start).into_iter();
                all.extend(names.map(|it| tokens.word(it)).filter(|it| !is_typedef(it)));
            } else if is_typedef(word) && is_identifier(word) && all.insert(word) {
                prelude.extend([",", word]);
            }
        }
        prelude.push(';');
        Self { all, prelude }
    }

    pub fn contains(&self, name: &str) -> bool {
        self.all.contains(name)
    }
}

struct Repairer<'a> {
    tokens: Tokens<'a>,
    typedefs: FxHashSet<&'a str>,
    output: Output<'a>,
    affects_layout: bool,
    depth: usize,
    /// The index of the declarator that implicit `int` belongs before.
    missing_int: Option<usize>,
}

impl Repairer<'_> {
    fn starts_type(&self, index: usize) -> bool {
        self.tokens
            .starts_type(index, |name| self.typedefs.contains(name))
    }

    fn note_missing_int(&mut self, start: usize) {
        let specifiers = self
            .tokens
            .specifiers(start, |name| self.typedefs.contains(name));
        self.missing_int = (!specifiers.has_type).then_some(specifiers.end);
    }

    fn replace_with_operand(&mut self, index: usize, text: &str) -> usize {
        self.output.insert(index, text);
        self.tokens.past_group(index + 1)
    }

    fn refuse(&self, index: usize, code: &'static str, message: &str) -> Result<usize, Obstacle> {
        Err(Obstacle {
            position: self.tokens.position(index),
            code,
            message: message.to_owned(),
        })
    }

    /// lang-c forgets the parameters as the body starts, so those that hide a type are repeated.
    fn open_body(&mut self, brace: usize) -> Result<usize, Obstacle> {
        let next = self.step(brace)?;
        let head = self.tokens.slice(0..brace);
        for parameter in head.parameter_names(|name| self.typedefs.contains(name)) {
            let name = head.word(parameter);
            if self.typedefs.remove(name) {
                self.output
                    .insert(next, &format!("{PARAMETER_TYPE} {name};"));
            }
        }
        Ok(next)
    }

    /// Whether a declaration starts at `index`, and not a use of a variable that hides a type.
    fn starts_declaration(&self, index: usize) -> bool {
        let tokens = self.tokens;
        let has_declarator =
            tokens.kind(index + 1) == Some(Kind::Word) || b"*(".contains(&tokens.symbol(index + 1));
        self.starts_type(index) && (has_declarator || tokens.role(index) != Role::Name)
    }

    /// Handles what starts at `index`, and returns the index after it.
    fn step(&mut self, index: usize) -> Result<usize, Obstacle> {
        if self.missing_int.take_if(|it| *it == index).is_some() {
            self.output.insert(index, "int");
        }
        match self.tokens.kind(index) {
            Some(Kind::Word) => self.word(index),
            Some(Kind::Literal) => Ok(self.literal(index)),
            _ => self.punctuator(index),
        }
    }

    fn word(&mut self, index: usize) -> Result<usize, Obstacle> {
        let tokens = self.tokens;
        let (word, next) = (tokens.word(index), index + 1);
        Ok(match word {
            "__attribute__" | "__attribute" | "__declspec" | "_Alignas" => {
                return self.attribute(index, tokens.past_group(next));
            }
            "asm" | "__asm" | "__asm__" => return self.assembly(index),
            "typeof" | "__typeof" | "__typeof__" if tokens.symbol(next) == b'(' => {
                self.type_of(index)
            }
            "goto" if tokens.symbol(next) == b'*' => {
                return self.refuse(index, "computed-goto", "it has a computed `goto`");
            }
            "__label__" | "__builtin_choose_expr" => {
                return self.refuse(index, "gnu-extension", &format!("it uses `{word}`"));
            }
            // lang-c would read `for (T *p; ...)` as a product.
            "for"
                if self.typedefs.contains(tokens.word(index + 2))
                    && matches!(tokens.symbol(index + 3), b'*' | b'(') =>
            {
                self.output.keep(index);
                let after = self.punctuator(next)?;
                self.output.insert(after, "auto");
                after
            }
            "__extension__" | "_Nonnull" | "_Nullable" | "_Null_unspecified" => next,
            "_Static_assert" => {
                let end = tokens.past_group(next);
                end + usize::from(tokens.symbol(end) == b';')
            }
            "register" if self.depth == 0 && tokens.symbol(index.wrapping_sub(1)) == b')' => {
                self.note_missing_int(index);
                self.output.keep(index)
            }
            "__thread" => self.output.insert(index, "_Thread_local"),
            "__const__" => self.output.insert(index, "const"),
            "signed" | "unsigned" | "__signed" | "__signed__"
                if [index.wrapping_sub(1), next]
                    .iter()
                    .any(|&it| matches!(tokens.word(it), "__int128" | "_BitInt")) =>
            {
                next
            }
            "_BitInt" => self.replace_with_operand(index, OPAQUE_TYPE),
            "__builtin_constant_p" | "__builtin_types_compatible_p" => {
                self.replace_with_operand(index, &format!("((int){UNKNOWN})"))
            }
            "_Alignof" | "__alignof" | "__alignof__"
                if tokens.symbol(next) == b'(' && !self.starts_type(next + 1) =>
            {
                self.replace_with_operand(index, UNKNOWN)
            }
            LINE_NUMBER => self.output.keep(index),
            UNKNOWN_VALUE | "__FC_FILENAME__" => self.output.insert(index, UNKNOWN),
            _ if word.contains(LINE_NUMBER) => {
                let message = "it makes a name from `__LINE__`, which annotations would change";
                return self.refuse(index, "line-dependent-name", message);
            }
            _ => match tokens.role(index) {
                Role::ExoticType => self.output.insert(index, OPAQUE_TYPE),
                Role::Modifier if matches!(tokens.symbol(index.wrapping_sub(1)), b';' | b'{') => {
                    self.note_missing_int(index);
                    self.output.keep(index)
                }
                _ => self.output.keep(index),
            },
        })
    }

    /// Drops the attributes in `start..end`. Only `noreturn` on a function is worth keeping.
    fn attribute(&mut self, start: usize, end: usize) -> Result<usize, Obstacle> {
        let tokens = self.tokens;
        self.affects_layout |= tokens.word(start) == "_Alignas";
        let mut index = start + 2;
        while index < end {
            let is_name = tokens.kind(index) == Some(Kind::Word);
            match tokens.word(index).trim_matches('_') {
                name @ ("mode" | "vector_size" | "ext_vector_type" | "cleanup") => {
                    let message = format!("it uses the attribute `{name}`");
                    return self.refuse(index, ALTERED_TYPE, &message);
                }
                "packed" if self.is_on_enum(start) => {
                    return self.refuse(index, ALTERED_TYPE, "it has a packed enumeration");
                }
                "packed" | "aligned" | "align" | "ms_struct" => self.affects_layout = true,
                "noreturn" if self.depth == 0 => {
                    self.output.insert(start, "__attribute__((noreturn))");
                }
                _ => {}
            }
            index = if is_name {
                tokens.past_group(index + 1)
            } else {
                index + 1
            };
        }
        Ok(end)
    }

    /// Whether `enum` is the nearest tag keyword in the same declaration before `index`.
    fn is_on_enum(&self, index: usize) -> bool {
        let mut words = (0..index).rev().map(|it| self.tokens.word(it));
        words.find(|it| {
            matches!(
                *it,
                "enum" | "struct" | "union" | ";" | "packed" | "__packed__"
            )
        }) == Some("enum")
    }

    fn assembly(&mut self, index: usize) -> Result<usize, Obstacle> {
        let tokens = self.tokens;
        let mut operands = index + 1;
        while tokens.role(operands) == Role::Modifier {
            operands += 1;
        }
        if tokens.word(operands) == "goto" {
            return self.refuse(index, "asm-goto", "it has an `asm goto`");
        }
        if tokens.symbol(operands) != b'(' {
            return Ok(self.output.keep(index));
        }
        if self.depth == 0 {
            // The name of a global for the assembler.
            return Ok(tokens.past_group(operands));
        }
        // lang-c would read plain `asm("...")` as a call, and knows only one qualifier.
        self.output.insert(index, "__asm__");
        Ok(operands)
    }

    /// lang-c takes whatever starts with a typedef name for an expression.
    fn type_of(&mut self, index: usize) -> usize {
        let operand = self.tokens.word(index + 2);
        match (
            self.typedefs.contains(operand),
            self.tokens.symbol(index + 3),
        ) {
            (true, b')') => self.replace_with_operand(index, operand),
            (true, _) => self.replace_with_operand(index, OPAQUE_TYPE),
            (false, _) => self.output.insert(index, "__typeof"),
        }
    }

    /// A literal without a known value takes with it the strings that it is joined to.
    fn literal(&mut self, index: usize) -> usize {
        if let Some(text) = literal::respell(self.tokens.word(index)) {
            return self.output.insert(index, &text);
        }
        let is_literal = |it: usize| self.tokens.kind(it) == Some(Kind::Literal);
        let first = (0..index).rev().take_while(|&it| is_literal(it)).last();
        let end = (index..).find(|&it| !is_literal(it)).unwrap_or(index + 1);
        if let Some(first) = first {
            self.output.retract_to(first);
        }
        self.output.insert(first.unwrap_or(index), UNKNOWN);
        end
    }

    fn punctuator(&mut self, index: usize) -> Result<usize, Obstacle> {
        let tokens = self.tokens;
        let next = index + 1;
        match tokens.symbol(index) {
            b'[' if tokens.symbol(next) == b'[' => {
                return self.attribute(index, tokens.past_group(index));
            }
            b'(' | b'[' | b'{' => self.depth += 1,
            b')' | b']' | b'}' => self.depth = self.depth.saturating_sub(1),
            0 if tokens.word(index) == "&&" && !self.ends_operand(index.wrapping_sub(1)) => {
                return self.refuse(index, "computed-goto", "it takes the address of a label");
            }
            _ => {}
        }
        self.output.keep(index);
        let filler = match (tokens.symbol(index), tokens.symbol(next)) {
            (b'?', b':') => UNKNOWN,
            (b':', b'}') => ";",
            (b':', _) if self.starts_declaration(next) => ";",
            (b'{', b'}') if self.ends_cast(index.wrapping_sub(1)) => "0",
            _ => return Ok(next),
        };
        self.output.insert(next, filler);
        Ok(next)
    }

    fn ends_operand(&self, index: usize) -> bool {
        self.tokens.kind(index) != Some(Kind::Punctuator)
            || matches!(self.tokens.symbol(index), b')' | b']' | b'}')
            || matches!(self.tokens.word(index), "++" | "--")
    }

    /// Whether `index` closes the type of a compound literal, not a `for` or a list of parameters.
    fn ends_cast(&self, index: usize) -> bool {
        let tokens = self.tokens;
        if tokens.symbol(index) != b')' {
            return false;
        }
        let mut depth = 0_usize;
        let opening = (0..=index).rev().find(|&it| {
            depth += usize::from(tokens.symbol(it) == b')');
            depth -= usize::from(tokens.symbol(it) == b'(');
            depth == 0
        });
        opening.is_some_and(|opening| {
            let before = opening.wrapping_sub(1);
            let is_top_level_head = self.depth <= 1 && tokens.symbol(before) == b')';
            let follows_name = tokens.role(before) == Role::Name
                || matches!(tokens.word(before), "for" | "if" | "while" | "switch");
            self.starts_type(opening + 1) && !follows_name && !is_top_level_head
        })
    }
}

pub(super) fn is_identifier(word: &str) -> bool {
    word.bytes()
        .all(|byte| byte.is_ascii_alphanumeric() || byte == b'_')
}

fn past_initializer(tokens: Tokens, mut index: usize) -> usize {
    while index < tokens.len() && !matches!(tokens.symbol(index), b',' | b';') {
        index = tokens.past_group(index).max(index + 1);
    }
    index
}
