//! Lines of a text. As in GCC, a line ends with LF, CRLF or a lone CR.

use super::lexer::text_start;

/// The offsets at which the lines of a text start.
#[derive(Clone, Debug)]
pub(crate) struct Lines {
    starts: Vec<usize>,
}

impl Lines {
    pub fn new(text: &[u8]) -> Self {
        let starts = line_ends(text).map(|last_byte| last_byte + 1);
        Self {
            starts: std::iter::once(0).chain(starts).collect(),
        }
    }

    /// The 1-based line that holds `offset`.
    pub fn line(&self, offset: usize) -> usize {
        self.starts.partition_point(|&start| start <= offset)
    }

    /// The offset of a 1-based line, or of the nearest line that exists.
    pub fn start(&self, line: usize) -> usize {
        self.starts[line.clamp(1, self.starts.len()) - 1]
    }
}

/// The offset of the last byte of each line end.
pub(crate) fn line_ends(text: &[u8]) -> impl Iterator<Item = usize> {
    memchr::memchr2_iter(b'\n', b'\r', text)
        .filter(|&at| text[at] == b'\n' || text.get(at + 1) != Some(&b'\n'))
}

/// What precedes `offset` on its line.
pub(crate) fn line_before(text: &[u8], offset: usize) -> &[u8] {
    match memchr::memrchr2(b'\n', b'\r', &text[..offset]) {
        Some(end) => &text[end + 1..offset],
        None => &text[text_start(&text[..offset])..offset],
    }
}

/// The start of the line, if only blanks precede `offset` on it.
pub(crate) fn start_if_first_on_line(text: &[u8], offset: usize) -> Option<usize> {
    let blanks = text[..offset].iter().rev().take_while(|&&b| is_blank(b));
    let start = offset - blanks.count();
    (start == 0 || is_line_end(text[start - 1])).then_some(start)
}

/// Whether a backslash joins the line of `offset` to the one before. Frama-C cannot read an
/// annotation that starts on such a line and ends on another.
pub(crate) fn is_continuation(text: &[u8], offset: usize) -> bool {
    let earlier = &text[..offset - line_before(text, offset).len()];
    let earlier = earlier.strip_suffix(b"\n").unwrap_or(earlier);
    let earlier = earlier.strip_suffix(b"\r").unwrap_or(earlier);
    earlier.iter().rev().find(|&&byte| !is_blank(byte)) == Some(&b'\\')
}

/// The number of characters in UTF-8 text. Each byte that is not UTF-8 counts as one.
pub(crate) fn character_count(text: &[u8]) -> usize {
    text.utf8_chunks()
        .map(|chunk| chunk.valid().chars().count() + chunk.invalid().len())
        .sum()
}

pub(crate) fn is_blank(byte: u8) -> bool {
    byte == b' ' || byte == b'\t'
}

pub(crate) fn is_line_end(byte: u8) -> bool {
    byte == b'\n' || byte == b'\r'
}
