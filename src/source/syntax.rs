//! As much of C's syntax as can be read from tokens: keywords, brackets and declared names.

use std::ops::Range;

use super::lexer::{Kind, Token};

/// A run of tokens and the text that they index. Past its ends, every token reads as empty.
#[derive(Clone, Copy)]
pub(super) struct Tokens<'a> {
    pub text: &'a str,
    pub list: &'a [Token],
}

/// The part that a word can play in a declaration.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Role {
    /// A storage class, qualifier or function specifier.
    Modifier,
    Type,
    /// A built-in type that lang-c lacks.
    ExoticType,
    /// `struct`, `union` or `enum`.
    Tag,
    /// `typeof` and its like, with an operand in parentheses.
    TypeOperator,
    /// `__attribute__` and its like, with an operand in parentheses.
    Decoration,
    OtherKeyword,
    Name,
    NotAWord,
}

/// The specifiers of a declaration.
pub(super) struct Specifiers {
    /// The index of the first token after them.
    pub end: usize,
    pub is_typedef: bool,
    pub has_type: bool,
}

impl<'a> Tokens<'a> {
    pub fn len(self) -> usize {
        self.list.len()
    }

    pub fn slice(self, range: Range<usize>) -> Self {
        Self {
            text: self.text,
            list: &self.list[range],
        }
    }

    pub fn word(self, index: usize) -> &'a str {
        self.list
            .get(index)
            .map_or("", |token| &self.text[token.range()])
    }

    pub fn symbol(self, index: usize) -> u8 {
        self.list.get(index).map_or(0, |token| token.symbol)
    }

    pub fn kind(self, index: usize) -> Option<Kind> {
        self.list.get(index).map(|token| token.kind)
    }

    /// The position of a token, or the end of the last if there is none.
    pub fn position(self, index: usize) -> usize {
        let end = || self.list.last().map_or(0, |token| token.end());
        self.list.get(index).map_or_else(end, |token| token.start())
    }

    /// From the first token to past the last.
    pub fn range(self) -> Range<usize> {
        self.position(0)..self.position(self.len())
    }

    pub fn role(self, index: usize) -> Role {
        match self.kind(index) {
            Some(Kind::Word) => role(self.word(index)),
            _ => Role::NotAWord,
        }
    }

    /// The index after the bracket that closes the one at `opening`, or `opening` if it is none.
    pub fn past_group(self, opening: usize) -> usize {
        if !matches!(self.symbol(opening), b'(' | b'[' | b'{') {
            return opening;
        }
        let mut depth = 0_usize;
        let closing = self.list[opening..].iter().position(|token| {
            match token.symbol {
                b'(' | b'[' | b'{' => depth += 1,
                b')' | b']' | b'}' => depth -= 1,
                _ => {}
            }
            depth == 0
        });
        closing.map_or(self.len(), |distance| opening + distance + 1)
    }

    /// The index after the `__attribute__((...))` or `[[...]]` at `index`, if one is there.
    pub fn past_decoration(self, index: usize) -> Option<usize> {
        if self.symbol(index) == b'[' && self.symbol(index + 1) == b'[' {
            return Some(self.past_group(index));
        }
        (self.role(index) == Role::Decoration).then(|| self.past_group(index + 1))
    }

    pub fn past_decorations(self, mut index: usize) -> usize {
        while let Some(next) = self.past_decoration(index) {
            index = next;
        }
        index
    }

    /// For `struct`, `union` or `enum`: the index of its tag, and that of the token after the tag.
    pub fn tag_after(self, keyword: usize) -> (Option<usize>, usize) {
        let index = self.past_decorations(keyword + 1);
        match self.role(index) {
            Role::Name => (Some(index), index + 1),
            _ => (None, index),
        }
    }

    pub fn specifiers(self, start: usize, is_typedef: impl Fn(&str) -> bool) -> Specifiers {
        let mut found = Specifiers {
            end: start,
            is_typedef: false,
            has_type: false,
        };
        loop {
            let index = self.past_decorations(found.end);
            let role = self.role(index);
            found.is_typedef |= self.word(index) == "typedef";
            found.end = match role {
                Role::Modifier
                    if self.word(index) == "_Atomic" && self.symbol(index + 1) == b'(' =>
                {
                    found.has_type = true;
                    self.past_group(index + 1)
                }
                Role::Modifier | Role::Type | Role::ExoticType => index + 1,
                Role::TypeOperator => self.past_group(index + 1),
                Role::Tag => match self.tag_after(index).1 {
                    body if self.symbol(body) == b'{' => self.past_group(body),
                    next => next,
                },
                // A name before a declarator is a type, even one that nothing declares.
                Role::Name
                    if !found.has_type
                        && (is_typedef(self.word(index))
                            || self.symbol(index + 1) == b'*'
                            || matches!(self.role(index + 1), Role::Name | Role::Modifier)) =>
                {
                    index + 1
                }
                _ => {
                    return Specifiers {
                        end: index,
                        ..found
                    };
                }
            };
            found.has_type |= role != Role::Modifier;
        }
    }

    /// The indices of the names in a list of declarators or enumerators, up to its `;` or `}`.
    pub fn declared_names(self, start: usize) -> Vec<usize> {
        let (mut names, mut index, mut wants_name) = (Vec::new(), start, true);
        while index < self.len() && !matches!(self.symbol(index), b';' | b'}') {
            if wants_name && self.role(index) == Role::Name {
                names.push(index);
                wants_name = false;
            }
            wants_name |= self.symbol(index) == b',';
            index = match self.past_decoration(index) {
                Some(next) => next,
                None if wants_name && self.symbol(index) == b'(' => index + 1,
                None => self.past_group(index).max(index + 1),
            };
        }
        names
    }

    /// The indices of the parameters' names in the head of a function definition.
    pub fn parameter_names(self, is_typedef: impl Fn(&str) -> bool) -> Vec<usize> {
        let declared = self.declared_names(self.specifiers(0, &is_typedef).end);
        let after_name = declared.first().map_or(self.len(), |name| name + 1);
        let Some(opening) = (after_name..self.len()).find(|&it| self.symbol(it) == b'(') else {
            return Vec::new();
        };
        let closing = self.past_group(opening) - 1;
        let (mut names, mut start) = (Vec::new(), opening + 1);
        while start < closing {
            let mut end = start;
            while end < closing && self.symbol(end) != b',' {
                end = self.past_group(end).max(end + 1);
            }
            let parameter = self.slice(0..end);
            names.extend(parameter.declared_names(parameter.specifiers(start, &is_typedef).end));
            start = end + 1;
        }
        names
    }

    /// Whether a type name or a declaration starts at `index`.
    pub fn starts_type(self, index: usize, is_typedef: impl Fn(&str) -> bool) -> bool {
        match self.role(index) {
            Role::Name => is_typedef(self.word(index)),
            Role::Modifier => self.word(index) != "__extension__",
            Role::Type | Role::ExoticType | Role::Tag | Role::TypeOperator => true,
            Role::Decoration | Role::OtherKeyword | Role::NotAWord => false,
        }
    }

    /// Whether `do { ... } while (0)` starts at `index`, as macros use it to make one statement.
    pub fn is_statement_wrapper(self, index: usize) -> bool {
        if self.word(index) != "do" || self.symbol(index + 1) != b'{' {
            return false;
        }
        let after = self.past_group(index + 1);
        [1, 2, 3].map(|it| self.word(after + it)) == ["(", "0", ")"]
    }

    /// The indices of the keywords that start loops, which leaves out the `while` of each `do`.
    pub fn loop_keywords(self) -> Vec<usize> {
        let (mut keywords, mut depth, mut open_do_depths) = (Vec::new(), 0_usize, Vec::new());
        for (index, token) in self.list.iter().enumerate() {
            match (token.symbol, self.word(index)) {
                (b'{', _) => depth += 1,
                (b'}', _) => depth = depth.saturating_sub(1),
                (0, "do") => {
                    open_do_depths.push(depth);
                    keywords.push(index);
                }
                (0, "while")
                    if open_do_depths.last() == Some(&depth)
                        && matches!(self.symbol(index - 1), b';' | b'}') =>
                {
                    open_do_depths.pop();
                }
                (0, "for" | "while") => keywords.push(index),
                _ => {}
            }
        }
        keywords
    }
}

#[rustfmt::skip]
fn role(word: &str) -> Role {
    match word {
        "auto" | "const" | "extern" | "inline" | "register" | "restrict" | "static" | "typedef"
        | "volatile" | "_Atomic" | "_Noreturn" | "_Thread_local" | "_Nonnull" | "_Nullable"
        | "_Null_unspecified" | "__const" | "__const__" | "__extension__" | "__inline"
        | "__inline__" | "__restrict" | "__restrict__" | "__thread" | "__volatile"
        | "__volatile__" => Role::Modifier,
        "char" | "double" | "float" | "int" | "long" | "short" | "signed" | "unsigned" | "void"
        | "_Bool" | "_Complex" | "_Decimal32" | "_Decimal64" | "_Decimal128" | "_Float16"
        | "_Float32" | "_Float32x" | "_Float64" | "_Float64x" | "_Float128"
        | "__builtin_va_list" | "__complex" | "__complex__" | "__signed"
        | "__signed__" => Role::Type,
        "__auto_type" | "__bf16" | "__builtin_ms_va_list" | "__builtin_sysv_va_list"
        | "__float80" | "__float128" | "__fp16" | "__int128" | "__int128_t"
        | "__uint128_t" => Role::ExoticType,
        "enum" | "struct" | "union" => Role::Tag,
        "typeof" | "_BitInt" | "__typeof" | "__typeof__" => Role::TypeOperator,
        "asm" | "_Alignas" | "__asm" | "__asm__" | "__attribute" | "__attribute__"
        | "__declspec" => Role::Decoration,
        "break" | "case" | "continue" | "default" | "do" | "else" | "for" | "goto" | "if"
        | "return" | "sizeof" | "switch" | "while" | "_Alignof" | "_Generic" | "_Static_assert"
        | "__alignof" | "__alignof__" | "__label__" => Role::OtherKeyword,
        _ => Role::Name,
    }
}
