//! Chooses the functions to analyse, parses what they need, and says what had to be passed over.

use rayon::prelude::*;

use super::headers::is_disputed_type;
use super::lines::Lines;
use super::parse::{self, Extent, Parsed, SYNTAX};
use super::reach::{Roots, reach};
use super::repair::ALTERED_TYPE;
use super::scan::Scanned;
use super::sites::{LoopSite, SKIP_COMMENT, Sites};
use super::split::{Piece, Pieces};
use super::tag::{Outline, Tag};
use super::{Item, Obstacle, SkippedLoop, Warning};
use crate::settings::Settings;

/// Below this many tokens to parse, threads cost more than they save.
const PARALLEL_TOKENS: usize = 50_000;

/// How many items may fail in a row before the file is judged not to be C.
const ITEMS_TRIED_AS_C: usize = 100;

#[derive(Default)]
pub(super) struct Items {
    pub list: Vec<Item>,
    pub skipped: Vec<SkippedLoop>,
    pub warnings: Vec<Warning>,
    pub affects_layout: bool,
    pub weak_names: rustc_hash::FxHashSet<Box<str>>,
    /// The numbers of the user's definitions that were reached, each with why it is left alone.
    pub definitions: Vec<(usize, Option<&'static str>)>,
}

pub(super) struct Reader<'a> {
    pub scanned: &'a Scanned,
    pub pieces: &'a Pieces<'a>,
    pub sites: &'a Sites,
    pub lines: &'a Lines,
    pub logic: &'a super::logic::FileLogic,
    pub settings: &'a Settings,
}

impl Reader<'_> {
    /// Also notes in `outline` which loops this run is responsible for.
    pub fn read(&self, outline: &mut Outline) -> Items {
        let mut items = Items::default();
        let roots = Roots {
            whole: self.choose(outline, &mut items),
            named: self.named_roots(),
            follows_calls: self.settings.kinds.contracts,
        };
        self.take_charge_of_contracts(outline);
        let needed = reach(self.scanned, self.pieces, self.logic, &roots);
        let parse = |&(number, extent): &_| parse::parse(self.pieces, number, extent);
        let size: usize = roots
            .whole
            .iter()
            .map(|&it| self.pieces.list[it].tokens.len())
            .sum();
        let results: Vec<_> = if size > PARALLEL_TOKENS {
            needed.par_iter().map(parse).collect()
        } else {
            needed.iter().map(parse).collect()
        };
        let weak = self.weak_names();
        for ((number, extent), result) in needed.into_iter().zip(results) {
            self.accept(number, extent, result, &mut items);
            let piece = &self.pieces.list[number];
            if piece.body.is_some() && !self.is_in_system_header(piece) {
                let replaceable = weak
                    .contains(piece.name())
                    .then_some("it is weak, so another file may replace it");
                items
                    .definitions
                    .push((number, self.exemption(piece).or(replaceable)));
            }
        }
        items.weak_names = weak.into_iter().map(Box::from).collect();
        items
    }

    /// The names that an attribute or a pragma makes weak.
    fn weak_names(&self) -> rustc_hash::FxHashSet<&str> {
        let is_weak = |piece: &&Piece| {
            let head = piece.head();
            let is_attribute = |at: usize| {
                matches!(head.word(at), "weak" | "__weak__")
                    && matches!(head.symbol(at.wrapping_sub(1)), b'(' | b',')
            };
            (0..head.len()).any(is_attribute)
        };
        let pieces = self.pieces.list.iter().filter(is_weak);
        let by_attribute = pieces.flat_map(|piece| piece.names.iter().copied());
        by_attribute
            .chain(self.scanned.weak_names.iter().map(String::as_str))
            .collect()
    }

    /// Another file may call any function of a program, and name any variable in a contract.
    fn named_roots(&self) -> Vec<usize> {
        let mut roots = Vec::new();
        for (number, piece) in self.pieces.list.iter().enumerate() {
            let is_selected = self.settings.functions.iter().any(|it| it == piece.name());
            if is_selected || (self.settings.in_program && !self.is_in_system_header(piece)) {
                roots.push(number);
            }
        }
        roots
    }

    /// Why the run has no say over the marks above a piece.
    fn exemption(&self, piece: &Piece) -> Option<&'static str> {
        let (wanted, head) = (&self.settings.functions, piece.head().range());
        let next_skip = self.sites.skips.partition_point(|&skip| skip < head.start);
        if self
            .sites
            .skips
            .get(next_skip)
            .is_some_and(|it| head.contains(it))
        {
            Some("a `pilat: skip` comment precedes it")
        } else if wanted.is_empty() || wanted.iter().any(|it| it == piece.name()) {
            None
        } else {
            Some("--function does not select it")
        }
    }

    /// Notes in `outline` above which items this run may replace the marks.
    fn take_charge_of_contracts(&self, outline: &mut Outline) {
        let pieces = &self.pieces.list;
        for &(position, tag) in &self.scanned.tags {
            let piece = pieces.get(pieces.partition_point(|it| it.range().end <= position));
            if let (Tag::Start(index), Some(piece)) = (tag, piece)
                && let Some(start) = outline.starts.get_mut(index)
            {
                start.left_alone = self.exemption(piece).is_some();
            }
        }
    }

    fn is_in_system_header(&self, piece: &Piece) -> bool {
        let origin = self.scanned.origins.of(piece.range().start);
        origin.is_system_header
    }

    /// The names of the functions that the user's file defines, each once.
    pub fn defined_functions(&self) -> Vec<String> {
        let (mut names, mut seen) = (Vec::new(), rustc_hash::FxHashSet::default());
        for piece in &self.pieces.list {
            let is_definition = piece.body.is_some() && !piece.name().is_empty();
            if is_definition && self.is_written(piece) && seen.insert(piece.name()) {
                names.push(piece.name().to_owned());
            }
        }
        names
    }

    /// Those of them that no declaration makes `static`.
    pub fn external_functions(&self, defined: &[String]) -> Vec<String> {
        let is_static = |&number: &usize| {
            let head = self.pieces.list[number].head();
            let mut specifiers = (0..head.len()).take_while(|&it| head.symbol(it) != b'(');
            specifiers.any(|it| head.word(it) == "static")
        };
        let declarations = |name: &str| self.pieces.declaring.get(name).into_iter().flatten();
        let external = defined
            .iter()
            .filter(|name| !declarations(name).any(is_static));
        external.cloned().collect()
    }

    fn is_written(&self, piece: &Piece) -> bool {
        let origin = self.scanned.origins.of(piece.range().start);
        origin.header.is_none()
    }

    /// The first obstacle, if the user's file has items and not one of them reads as C.
    pub fn evidence_against_c(&self) -> Option<Obstacle> {
        let written =
            (0..self.pieces.list.len()).filter(|&it| self.is_written(&self.pieces.list[it]));
        let mut first = None;
        for number in written.take(ITEMS_TRIED_AS_C) {
            let obstacle = parse::parse(self.pieces, number, Extent::Signature).err();
            first = first.or(Some(obstacle.filter(|it| it.code == SYNTAX)?));
        }
        first
    }

    /// The numbers of the pieces whose loops are to be analysed.
    fn choose(&self, outline: &mut Outline, items: &mut Items) -> Vec<usize> {
        let mut positions: Vec<usize> = self.sites.loops.keys().copied().collect();
        positions.sort_unstable();
        let mut is_heeded: Vec<bool> = (self.sites.skips.iter())
            .map(|skip| starts_with_loop_keyword(&self.scanned.text[*skip..]))
            .collect();
        let (mut roots, wanted) = (Vec::new(), &self.settings.functions);
        for (number, piece) in self.pieces.list.iter().enumerate() {
            let among = |end| self.sites.skips.partition_point(|&skip| skip < end);
            let head = piece.head().range();
            let skips = among(head.start)..among(head.end);
            is_heeded[skips.clone()].fill(piece.body.is_some());
            let [first, end] = [piece.range().start, piece.range().end]
                .map(|bound| positions.partition_point(|&it| it < bound));
            if !(wanted.is_empty() || wanted.iter().any(|it| it == piece.name())) {
                continue;
            }
            self.skip_loops_from_macros(piece, items);
            if first == end {
                continue;
            }
            if !skips.is_empty() {
                let message = "a `pilat: skip` comment precedes the function";
                self.skip_loops(piece, SKIP_COMMENT, message, items);
                continue;
            }
            roots.push(number);
            for (keyword, site) in positions[first..end].iter().map(|it| &self.sites.loops[it]) {
                outline.loops[*keyword].left_alone = matches!(
                    site,
                    LoopSite::Refused {
                        code: SKIP_COMMENT,
                        ..
                    }
                );
            }
        }
        for (skip, _) in self.sites.skips.iter().zip(is_heeded).filter(|it| !it.1) {
            let message = "the `pilat: skip` comment before this code has no effect: \
                           it must directly precede a loop or a function definition";
            items.warnings.push(self.warning(*skip, message.to_owned()));
        }
        roots
    }

    fn accept(
        &self,
        number: usize,
        extent: Extent,
        result: Result<Parsed, Obstacle>,
        items: &mut Items,
    ) {
        let piece = &self.pieces.list[number];
        let in_system_header = self.is_in_system_header(piece);
        let is_disputed = in_system_header
            && piece.is_typedef
            && is_disputed_type(self.settings.machdep, piece.name());
        let parsed = match result {
            Ok(parsed) => Some(parsed).filter(|_| !is_disputed),
            Err(obstacle) => {
                self.report(piece, extent, &obstacle, items);
                let has_signature = piece.body.is_some() && extent == Extent::Whole;
                let signature = || parse::parse(self.pieces, number, Extent::Signature).ok();
                has_signature.then(signature).flatten()
            }
        };
        let parts = match parsed {
            Some(parsed) => [Some(parsed), None],
            None => [
                parse::opaque(&piece.enumerators, false),
                parse::opaque(&piece.names, piece.is_typedef),
            ],
        };
        for part in parts.into_iter().flatten() {
            items.affects_layout |= part.affects_layout;
            items.list.push(Item {
                kind: part.kind,
                range: piece.range(),
                in_system_header,
                lacks_initializer: part.lacks_initializer,
                positions: part.positions,
            });
        }
    }

    fn report(&self, piece: &Piece, extent: Extent, obstacle: &Obstacle, items: &mut Items) {
        let cause = &obstacle.message;
        let name = match piece.name() {
            name if name.is_empty() || !super::repair::is_identifier(name) => String::new(),
            name => format!(" `{name}`"),
        };
        let message = if extent == Extent::Whole {
            let origin = self.scanned.origins.of(obstacle.position);
            let of_header = origin
                .header
                .map(|it| format!(" of {it}"))
                .unwrap_or_default();
            let reason = format!(
                "the function cannot be read: {cause} (line {}{of_header})",
                origin.line
            );
            self.skip_loops(piece, obstacle.code, &reason, items);
            format!("skipping the function{name}: {cause}")
        } else if obstacle.code == ALTERED_TYPE {
            // Such a type is valid C, and the loops that it costs something say so themselves.
            return;
        } else {
            format!("treating the declaration{name} as unknown: {cause}")
        };
        items
            .warnings
            .push(self.warning(obstacle.position, message));
    }

    fn skip_loops(&self, piece: &Piece, code: &'static str, message: &str, items: &mut Items) {
        for index in piece.tokens.loop_keywords() {
            if let Some((_, LoopSite::Written { offset, .. } | LoopSite::Refused { offset, .. })) =
                self.sites.loops.get(&piece.tokens.position(index))
            {
                items.skipped.push(SkippedLoop {
                    function: piece.name().to_owned(),
                    offset: *offset,
                    code,
                    message: message.to_owned(),
                });
            }
        }
    }

    /// A loop in a macro's body has no place for a comment. It is listed at the line that uses it.
    fn skip_loops_from_macros(&self, piece: &Piece, items: &mut Items) {
        let (tokens, origins) = (piece.tokens, &self.scanned.origins);
        if piece.body.is_none() || origins.of(piece.range().start).header.is_some() {
            return;
        }
        for index in tokens.loop_keywords() {
            let position = tokens.position(index);
            if self.sites.loops.contains_key(&position) || tokens.is_statement_wrapper(index) {
                continue;
            }
            let origin = origins.of(position);
            if origin.header.is_none() {
                items.skipped.push(SkippedLoop {
                    function: piece.name().to_owned(),
                    offset: self.lines.start(origin.line),
                    code: "macro-body",
                    message: "a macro on this line holds a loop, which cannot take a comment"
                        .to_owned(),
                });
            }
        }
    }

    fn warning(&self, position: usize, message: String) -> Warning {
        let origin = self.scanned.origins.of(position);
        Warning {
            header: origin.header.map(str::to_owned),
            line: origin.line,
            message,
        }
    }
}

fn starts_with_loop_keyword(text: &str) -> bool {
    let word = text
        .split(|c: char| !c.is_ascii_alphanumeric() && c != '_')
        .next();
    matches!(word, Some("for" | "while" | "do"))
}
