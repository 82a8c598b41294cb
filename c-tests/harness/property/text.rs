//! Operations on C text that the generators share.

fn is_in_word(letter: char) -> bool {
    letter.is_ascii_alphanumeric() || letter == '_'
}

pub fn uses(text: &str, name: &str) -> bool {
    text.split(|c| !is_in_word(c)).any(|word| word == name)
}

pub fn replace_word(text: &str, old: &str, new: &str) -> String {
    let mut result = String::new();
    for piece in text.split_inclusive(|c| !is_in_word(c)) {
        let word = piece.trim_end_matches(|c| !is_in_word(c));
        result += if word == old { new } else { word };
        result += &piece[word.len()..];
    }
    result
}

/// The text before and after the first bracket that closes without having opened.
pub fn split_at_closing(text: &str) -> (&str, &str) {
    let mut depth = 0;
    for (offset, letter) in text.char_indices() {
        match letter {
            '(' | '[' | '{' => depth += 1,
            ')' | ']' | '}' if depth == 0 => return (&text[..offset], &text[offset + 1..]),
            ')' | ']' | '}' => depth -= 1,
            _ => {}
        }
    }
    panic!("no bracket closes in `{text}`")
}

/// Replaces each stretch from `opening`, which ends in a bracket, to the bracket that closes it.
pub fn replace_calls(text: &str, opening: &str, replacement: impl Fn(&str) -> String) -> String {
    let mut text = text.to_owned();
    while let Some((before, rest)) = text.rsplit_once(opening) {
        let (inside, after) = split_at_closing(rest);
        text = format!("{before}{}{after}", replacement(inside));
    }
    text
}

/// Gives each statement, each comment and each brace of a block a line of its own, indented.
pub fn lay_out(code: &str) -> String {
    let (mut text, mut line) = (String::new(), Vec::new());
    let (mut depth, mut open_parentheses) = (0, 0);
    for word in code.split_whitespace() {
        open_parentheses += word.matches('(').count() + word.matches("/*").count();
        open_parentheses -= word.matches(')').count() + word.matches("*/").count();
        depth -= usize::from(word == "}");
        line.push(word);
        let ends_line = word == "{" || word == "}" || word.ends_with(';') || word.ends_with("*/");
        if open_parentheses == 0 && ends_line {
            text += &format!("{}{}\n", "  ".repeat(depth), line.join(" "));
            line.clear();
        }
        depth += usize::from(word == "{");
    }
    text
}
