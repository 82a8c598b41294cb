//! Unified diffs of bytes, in the form that `git apply` and `patch -p1` accept.

use std::ops::Range;
use std::path::{Component, Path, PathBuf};

use anstyle::{AnsiColor, Style};
use similar::{Algorithm, DiffTag};

const CONTEXT_LINES: usize = 3;

/// The diff that turns `old` into `new`; empty when they are equal.
pub(in crate::cli) fn unified(path: &Path, old: &[u8], new: &[u8], colored: bool) -> Vec<u8> {
    let (old, new) = (lines(old), lines(new));
    let operations = similar::capture_diff_slices(Algorithm::Myers, &old, &new);
    let hunks = similar::group_diff_ops(operations, CONTEXT_LINES);
    let mut diff = Diff {
        bytes: Vec::new(),
        colored,
    };
    if !hunks.is_empty() {
        diff.line(Style::new().bold(), "--- ", &header_name("a", path));
        diff.line(Style::new().bold(), "+++ ", &header_name("b", path));
    }
    for hunk in &hunks {
        let old_length = hunk.iter().map(|part| part.old_range().len()).sum();
        let new_length = hunk.iter().map(|part| part.new_range().len()).sum();
        let header = format!(
            "-{} +{} @@\n",
            hunk_range(hunk[0].old_range(), old_length),
            hunk_range(hunk[0].new_range(), new_length)
        );
        diff.line(AnsiColor::Cyan.on_default(), "@@ ", header.as_bytes());
        for (tag, old_range, new_range) in hunk.iter().map(|part| part.as_tag_tuple()) {
            if tag == DiffTag::Equal {
                diff.lines(Style::new(), " ", &old[old_range]);
            } else {
                diff.lines(AnsiColor::Red.on_default(), "-", &old[old_range]);
                diff.lines(AnsiColor::Green.on_default(), "+", &new[new_range]);
            }
        }
    }
    diff.bytes
}

struct Diff {
    bytes: Vec<u8>,
    colored: bool,
}

impl Diff {
    fn lines(&mut self, style: Style, prefix: &str, lines: &[&[u8]]) {
        for line in lines {
            self.line(style, prefix, line);
        }
    }

    fn line(&mut self, style: Style, prefix: &str, line: &[u8]) {
        let style = if self.colored { style } else { Style::new() };
        self.bytes.extend(format!("{style}{prefix}").bytes());
        self.bytes.extend(line.strip_suffix(b"\n").unwrap_or(line));
        self.bytes.extend(format!("{style:#}\n").bytes());
        if !line.ends_with(b"\n") {
            self.bytes.extend(b"\\ No newline at end of file\n");
        }
    }
}

/// As for git, only a line feed ends a line.
fn lines(bytes: &[u8]) -> Vec<&[u8]> {
    bytes.split_inclusive(|&byte| byte == b'\n').collect()
}

fn hunk_range(first_part: Range<usize>, length: usize) -> String {
    format!("{},{length}", first_part.start + usize::from(length > 0))
}

/// The rest of a `---` or `+++` line, quoted as git quotes it.
fn header_name(side: &str, path: &Path) -> Vec<u8> {
    let parts = path.components();
    let parts = parts.filter(|part| !matches!(part, Component::RootDir | Component::CurDir));
    let name = Path::new(side).join(parts.collect::<PathBuf>());
    let name = name.as_os_str().as_encoded_bytes();
    let is_plain = |byte: &u8| matches!(byte, b' '..=b'~') && !b"\"\\".contains(byte);
    if name.iter().all(is_plain) {
        let end: &[u8] = if name.contains(&b' ') { b"\t\n" } else { b"\n" };
        return [name, end].concat();
    }
    let mut quoted = vec![b'"'];
    for byte in name {
        if is_plain(byte) {
            quoted.push(*byte);
        } else {
            quoted.extend(format!("\\{byte:03o}").bytes());
        }
    }
    quoted.extend(b"\"\n");
    quoted
}
