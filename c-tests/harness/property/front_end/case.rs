//! What a case consists of, and the C text that it stands for.
//!
//! The pieces are the paragraphs of the text files here. Each line of one starts with the part of
//! the case that it goes into: `header`, `top`, `contract`, `parameter`, `local`, `before`, `open`,
//! `body`, `close`, `after` or `end`. `name` gives the expression for a variable or a step. `dry`
//! marks a piece that cannot be run, and `gcc` one that needs a GCC machine model. `unchecked` marks
//! one that is left out under `--rte`, where its checks make the provers abort on every later goal.
//! Each step is a constant, so that no proof depends on how a prover copes with products.
//!
//! `$I` is the counter, `$S` the sum, `$N` the limit and `$#` the case's number. `$W`, `$G` and `$M`
//! are spare names, and in a variable's piece `$V` is its name and `$T` its type.

use std::sync::LazyLock;

use proptest::prelude::*;
use proptest::sample::{Index, select};

use crate::execution::RECORD_DEFINITIONS;
use crate::property::text::uses;

type Pieces = LazyLock<Vec<&'static str>>;

static VARIABLES: Pieces = LazyLock::new(|| paragraphs(include_str!("variables.txt")));
static LOOPS: Pieces = LazyLock::new(|| paragraphs(include_str!("loops.txt")));
static STEPS: Pieces = LazyLock::new(|| paragraphs(include_str!("steps.txt")));
static FEATURES: Pieces = LazyLock::new(|| paragraphs(include_str!("features.txt")));

/// Names that `pilat-c` likes to use, and that a file may give a meaning of its own.
const FAVOURITES: [&str; 5] = ["k", "k1", "j", "m", "pilat"];

/// Legal names in C that are types in ACSL. The case itself writes no annotation with them.
const LOGIC_TYPES: [&str; 6] = ["real", "integer", "boolean", "set", "sign", "typetag"];

const OTHER_NAMES: [&str; 17] = [
    "i",
    "s",
    "n",
    "count",
    "loop",
    "invariant",
    "variant",
    "assigns",
    "result",
    "at",
    "type",
    "Pre",
    "Here",
    "LoopEntry",
    "forall",
    "predicate",
    "reads",
];

const TYPES: [&str; 12] = [
    "int",
    "int",
    "int",
    "int",
    "long",
    "unsigned",
    "unsigned long",
    "short",
    "char",
    "unsigned char",
    "long long",
    "_Bool",
];

/// What a file may declare a favourite name, here `$V`, to be.
const MEANINGS: [&str; 11] = [
    "",
    "",
    "",
    "",
    "int $V;",
    "typedef int $V;",
    "enum { $V = 2 };",
    "int $V(void);",
    "//@ ghost int $V;",
    "//@ logic integer $V = 3;",
    "//@ type $V = integer;",
];

const MACHINES: [&str; 8] = [
    "x86_64",
    "gcc_x86_64",
    "gcc_x86_64",
    "gcc_x86_64",
    "x86_32",
    "gcc_x86_32",
    "x86_16",
    "ppc_32",
];

const OPTIONS: [&str; 5] = ["", "", "--constants at", "--comment-style line", "--rte"];

const PRELUDE: &str = "/*@ assigns \\nothing; */ int unknown(void);
int stirred;
void stir(void) { stirred++; }
";

/// What the cases of one file share.
#[derive(Clone, Debug)]
pub struct Setting {
    pub machine: &'static str,
    pub options: &'static str,
    meanings: [&'static str; FAVOURITES.len()],
}

#[derive(Clone, Debug)]
pub struct Case {
    features: Vec<&'static str>,
    /// The piece and the type of the counter, and of the sum.
    variables: [(&'static str, &'static str); 2],
    limit_type: &'static str,
    form: &'static str,
    step: &'static str,
    /// For the counter, the sum, the limit and the three spare names.
    names: [Index; 6],
}

pub fn settings() -> impl Strategy<Value = Setting> {
    let meanings = proptest::array::uniform(select(&MEANINGS[..]));
    (select(&MACHINES[..]), select(&OPTIONS[..]), meanings).prop_map(
        |(machine, options, meanings)| Setting {
            machine,
            options,
            meanings,
        },
    )
}

/// A case shrinks towards fewer features, and towards the first piece of each kind.
pub fn cases() -> impl Strategy<Value = Case> {
    let (piece, ty) = (
        |pieces: &'static Pieces| select(&pieces[..]),
        || select(&TYPES[..]),
    );
    let variable = prop_oneof![Just(VARIABLES[0]), piece(&VARIABLES)];
    let step = prop_oneof![1 => Just(STEPS[0]), 3 => piece(&STEPS)];
    let parts = (
        proptest::collection::vec(piece(&FEATURES), 0..=3),
        proptest::array::uniform((variable, ty())),
        (ty(), piece(&LOOPS), step),
        any::<[Index; 6]>(),
    );
    parts.prop_map(
        |(features, variables, (limit_type, form, step), names)| Case {
            features,
            variables,
            limit_type,
            form,
            step,
            names,
        },
    )
}

/// The text of a case.
pub struct Written {
    pub headers: Vec<String>,
    pub text: String,
    pub can_run: bool,
}

impl Setting {
    /// The start of a file, for the cases that follow.
    pub fn prelude(&self, cases: &[Written]) -> String {
        let mut text = String::new();
        for header in cases.iter().flat_map(|case| &case.headers) {
            let line = format!("#include <{header}>\n");
            if !text.contains(&line) {
                text += &line;
            }
        }
        text += &format!("{}\n{PRELUDE}", RECORD_DEFINITIONS.join("\n"));
        for (name, meaning) in FAVOURITES.iter().zip(self.meanings) {
            text += &format!("{}\n", meaning.replace("$V", name));
        }
        text
    }

    /// Whether an annotation that starts with this name would be misread.
    fn is_reserved(&self, name: &str) -> bool {
        let mut declared = FAVOURITES.iter().zip(self.meanings);
        LOGIC_TYPES.contains(&name)
            || name == "loop"
            || declared.any(|it| *it.0 == name && it.1.contains("type"))
    }
}

impl Case {
    pub fn write(&self, setting: &Setting, number: u64) -> Written {
        let mut pool = [
            &OTHER_NAMES[..],
            &FAVOURITES,
            &FAVOURITES,
            &FAVOURITES,
            &LOGIC_TYPES,
        ]
        .concat();
        let names = self.names.map(|index| {
            let name = *index.get(&pool);
            pool.retain(|other| *other != name);
            name
        });
        let [counter, sum, limit, spare, ghost, macro_name] = names;
        let has_reserved_name = names[..3].iter().any(|name| setting.is_reserved(name));
        let is_usable = |piece: &&str| {
            let needs_gcc = lines(piece, "gcc").next().is_some();
            let names_variable = |line: &str| ["$I", "$S", "$N"].iter().any(|it| line.contains(it));
            let is_acsl = |line: &str| line.contains('@') || line.starts_with("contract");
            let has_annotation = piece
                .lines()
                .any(|line| is_acsl(line) && names_variable(line));
            let is_unchecked = lines(piece, "unchecked").next().is_some();
            let is_unfit = (needs_gcc && !setting.machine.starts_with("gcc"))
                || (is_unchecked && setting.options.contains("--rte"))
                || (has_reserved_name && has_annotation);
            !is_unfit
        };

        let variable = |at: usize, name| {
            let (piece, ty) = self.variables[at];
            piece.replace("$V", name).replace("$T", ty)
        };
        let (counter_piece, sum_piece) = (variable(0, counter), variable(1, sum));
        let counter = lines(&counter_piece, "name").next().unwrap_or(counter);
        let sum = lines(&sum_piece, "name").next().unwrap_or(sum);
        let step = lines(self.step, "name").next().unwrap();
        let form = if is_usable(&self.form) {
            self.form
        } else {
            LOOPS[0]
        };
        let mut pieces = vec![&*counter_piece, &sum_piece, self.step, form];
        for feature in self.features.iter().copied().filter(is_usable) {
            if !pieces
                .iter()
                .any(|other| share_a_declaration(feature, other))
            {
                pieces.push(feature);
            }
        }

        let part = |key| {
            String::from_iter(
                pieces
                    .iter()
                    .flat_map(|it| lines(it, key))
                    .map(|it| format!("{it}\n")),
            )
        };
        let closing = |key| {
            String::from_iter(
                pieces
                    .iter()
                    .rev()
                    .flat_map(|it| lines(it, key))
                    .map(|it| format!("{it}\n")),
            )
        };
        let mut clauses = Vec::from_iter(part("contract").lines().map(str::to_owned));
        clauses.sort_by_key(|clause| clause.starts_with("behavior"));
        let contract = match clauses.is_empty() {
            true => String::new(),
            false => format!("/*@ {} */\n", clauses.join("\n    ")),
        };
        let parameters = String::from_iter(part("parameter").lines().map(|it| format!(", {it}")));
        let text = [
            part("top"),
            contract,
            format!("int case$#({} $N{parameters}) {{\n", self.limit_type),
            part("local") + &part("before") + &part("open"),
            format!("$S += {step};\n"),
            part("body") + &part("close") + &closing("after"),
            "return 0;\n}\n".to_owned() + &part("end"),
        ];
        let mut text = text.concat();
        let ghost = if setting.is_reserved(ghost) {
            "unseen"
        } else {
            ghost
        };
        for (hole, value) in [
            ("$I", counter),
            ("$S", sum),
            ("$N", limit),
            ("$W", spare),
            ("$G", ghost),
        ] {
            text = text.replace(hole, value);
        }
        // A macro must not change the case's own text.
        let macro_name = if uses(&text, macro_name) {
            "unused"
        } else {
            macro_name
        };
        Written {
            headers: part("header").lines().map(str::to_owned).collect(),
            text: text
                .replace("$M", macro_name)
                .replace("$#", &number.to_string()),
            can_run: part("dry").is_empty() && setting.machine.ends_with("64"),
        }
    }
}

fn paragraphs(text: &str) -> Vec<&str> {
    text.split("\n\n").collect()
}

fn lines<'a>(piece: &'a str, key: &'a str) -> impl Iterator<Item = &'a str> {
    piece.lines().filter_map(move |line| {
        let (first, rest) = line.split_once(' ').unwrap_or((line, ""));
        (first == key).then_some(rest)
    })
}

/// Two features that declare the same thing begin with the same line, and cannot be combined.
fn share_a_declaration(one: &str, other: &str) -> bool {
    let declaration = |piece: &str| {
        piece
            .lines()
            .find(|line| !line.starts_with("header"))
            .map(str::to_owned)
    };
    declaration(one) == declaration(other) || (one.contains("$M") && other.contains("$M"))
}
