//! Decides, from the tags that came through the preprocessor, where annotations can go.

use rustc_hash::FxHashMap;

use super::scan::Scanned;
use super::tag::{LoopKeyword, Outline, Tag};
use super::{Annotation, Macro, comment};

/// The code of the gap for a loop or function after `// pilat: skip`.
pub(super) const SKIP_COMMENT: &str = "skip-comment";

/// The words of our clauses, other than names, that the preprocessor would expand.
const CLAUSE_WORDS: [&str; 7] = [
    "loop",
    "invariant",
    "assigns",
    "variant",
    "pilat",
    "Pre",
    "LoopEntry",
];

/// The same for a ghost constant.
const GHOST_WORDS: [&str; 8] = [
    "ghost", "_Bool", "char", "short", "int", "long", "signed", "unsigned",
];

/// Where a loop of the preprocessed text comes from.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum LoopSite {
    /// Written once in the user's file, with its keyword at `offset`.
    Written {
        offset: usize,
        /// A ghost line can go above it: it starts its line, apart from the user's own loop
        /// annotation, is not in a macro's argument, and has no statement contract.
        starts_line: bool,
    },
    /// Written there, but not to be annotated.
    Refused {
        offset: usize,
        code: &'static str,
        message: String,
    },
    /// From a macro's body or a header.
    Elsewhere,
}

/// The tags, by the position of the token that they precede.
#[derive(Default)]
pub(super) struct Sites {
    /// The index in [`Outline::loops`], and the verdict.
    pub loops: FxHashMap<usize, (usize, LoopSite)>,
    pub statements: FxHashMap<usize, usize>,
    /// The index in [`Outline::starts`].
    pub starts: FxHashMap<usize, usize>,
    /// The position after each `pilat: skip` comment, in order.
    pub skips: Vec<usize>,
}

impl Macro<'_> {
    /// Whether it changes its own name where no parenthesis follows.
    pub fn replaces(self, name: &str) -> bool {
        matches!(self, Self::Object(body) if body != name)
    }
}

pub(super) fn find(scanned: &Scanned, outline: &Outline, written: &[u8]) -> Sites {
    let mut sites = Sites::default();
    let mut uses = vec![0_usize; outline.loops.len()];
    let mut loop_tags = Vec::new();
    for &(position, tag) in &scanned.tags {
        match tag {
            Tag::Loop(number) if number < uses.len() => loop_tags.push((position, number)),
            Tag::Statement(offset) if offset < written.len() => {
                sites.statements.insert(position, offset);
            }
            // Macros that expand to nothing put several before one token. A contract decides.
            Tag::Start(index) if index < outline.starts.len() => {
                let earlier = sites.starts.entry(position).or_insert(index);
                if outline.starts[*earlier].contract.is_none() {
                    *earlier = index;
                }
            }
            Tag::Skip => sites.skips.push(position),
            _ => {}
        }
    }
    for number in loop_tags
        .iter()
        .map(|it| &it.1)
        .chain(&scanned.quoted_loops)
    {
        if let Some(count) = uses.get_mut(*number) {
            *count += 1;
        }
    }
    for (position, number) in loop_tags {
        let keyword = &outline.loops[number];
        // A macro may have replaced the keyword by another.
        if written[keyword.offset] != scanned.text.as_bytes()[position] {
            continue;
        }
        let is_skipped = sites.skips.binary_search(&position).is_ok();
        let site = match refusal(keyword, is_skipped, uses[number], scanned, position) {
            Some((code, message)) => LoopSite::Refused {
                offset: keyword.offset,
                code,
                message: message.to_owned(),
            },
            None => match redefined(&CLAUSE_WORDS, scanned, position) {
                Some(word) => LoopSite::Refused {
                    offset: keyword.offset,
                    code: "keyword-macro",
                    message: format!("the macro `{word}` would be expanded in the loop's clauses"),
                },
                None => LoopSite::Written {
                    offset: keyword.offset,
                    starts_line: keyword.has_room_above
                        && redefined(&GHOST_WORDS, scanned, position).is_none(),
                },
            },
        };
        sites.loops.insert(position, (number, site));
    }
    sites
}

/// The first of the words that a macro replaces at `position`.
pub(super) fn redefined(
    words: &[&'static str],
    scanned: &Scanned,
    position: usize,
) -> Option<&'static str> {
    let is_replaced = |word: &&str| {
        scanned
            .macros
            .at(word, position)
            .is_some_and(|it| it.replaces(word))
    };
    words.iter().copied().find(is_replaced)
}

fn refusal(
    keyword: &LoopKeyword,
    is_skipped: bool,
    uses: usize,
    scanned: &Scanned,
    position: usize,
) -> Option<(&'static str, &'static str)> {
    let annotations = scanned.annotations_before(position);
    let opens_with_macro = |it: &Annotation| {
        let first = comment::acsl_tokens(it.text.as_bytes(), 0..it.text.len()).next();
        let word = first.and_then(|token| it.text.get(token.range()));
        // Frama-C does not expand `assert`, though <assert.h> makes it a macro.
        word.is_some_and(|word| word != "assert" && scanned.macros.at(word, position).is_some())
    };
    let is_annotated = annotations
        .iter()
        .any(|it| comment::is_loop_annotation(it.text.as_bytes(), 0..it.text.len()));
    if is_skipped {
        Some((SKIP_COMMENT, "a `pilat: skip` comment precedes the loop"))
    } else if uses > 1 {
        Some((
            "macro-argument",
            "the loop is in a macro argument that is used more than once",
        ))
    } else if keyword.directive_follows_annotation || is_annotated != keyword.annotation.is_some() {
        Some((
            "annotation-apart",
            "a directive or a macro stands between the loop and its annotation",
        ))
    } else if annotations.iter().any(opens_with_macro) {
        Some((
            "annotation-from-macro",
            "the annotation before the loop starts with a macro",
        ))
    } else {
        None
    }
}
