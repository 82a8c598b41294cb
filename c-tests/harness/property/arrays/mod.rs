//! Draws functions with loops over arrays, and contracts for them that are true or nearly so.

mod pieces;
mod schemes;

use fastrand::Rng;

use self::pieces::*;
pub use self::pieces::{LOGIC, MODELS, PRELUDE};
use self::schemes::{CURSORS, LOGICAL, NESTS, READERS, Scheme, WRITERS};
use super::text::{lay_out, replace_calls, replace_word, uses};

/// The function `case<seed>`, whose goals are plain formulas.
pub fn plain_function(seed: u64) -> String {
    let sets = [
        WRITERS, WRITERS, WRITERS, WRITERS, READERS, READERS, CURSORS, NESTS,
    ];
    Generator::new(seed).function(seed, &sets)
}

/// The function `case<seed>`, whose goals use the definitions of [`LOGIC`].
pub fn logical_function(seed: u64) -> String {
    Generator::new(!seed).function(seed, &[LOGICAL])
}

struct Generator {
    random: Rng,
    /// What `P`, `Q` and `R` stand for.
    arrays: Vec<Cells>,
    /// What each other hole of the present scheme stands for.
    holes: Vec<(&'static str, String)>,
    preconditions: Vec<String>,
    postconditions: Vec<String>,
    body: String,
}

impl Generator {
    fn new(seed: u64) -> Self {
        Self {
            random: Rng::with_seed(seed),
            arrays: Vec::new(),
            holes: Vec::new(),
            preconditions: Vec::new(),
            postconditions: Vec::new(),
            body: String::new(),
        }
    }

    fn function(mut self, seed: u64, sets: &[&'static [Scheme]]) -> String {
        let mut schemes = Vec::new();
        for _ in 0..self.pick(&[1, 1, 1, 1, 1, 2]) {
            let set = self.pick(sets);
            schemes.push(&set[self.random.usize(..set.len())]);
        }
        let texts = schemes
            .iter()
            .flat_map(|it| [it.needs, &[it.code], it.goals].concat());
        let texts = String::from_iter(texts);
        self.choose_arrays(["$P", "$Q", "$R"].iter().any(|hole| texts.contains(hole)));
        if self.chance(85) {
            let bound = self.pick(&["n >= 0", "n >= 0", "0 <= n <= 12", "0 < n <= 100"]);
            self.preconditions.push(bound.to_owned());
        }
        for (number, scheme) in schemes.into_iter().enumerate() {
            self.add(scheme, format!("i{number}"));
            self.random.shuffle(&mut self.arrays);
        }
        self.separate();
        self.declare(&format!("case{seed}"))
    }

    fn choose_arrays(&mut self, needs_pointers: bool) {
        while self.arrays.len() < 3 {
            let choices = if self.chance(60) { &CELLS[..3] } else { CELLS };
            let cells = self.pick(choices);
            if !self.arrays.contains(&cells) && (cells.pointer.is_some() || !needs_pointers) {
                self.arrays.push(cells);
            }
        }
    }

    fn add(&mut self, scheme: &Scheme, index: String) {
        let index_type = self.pick(INDEX_TYPES);
        self.body += &format!("{index_type} {index} = 0; ");
        self.holes = vec![("$I", index)];
        for (hole, choices) in [
            ("$V", VALUES),
            ("$C", COMPARISONS),
            ("$E", TERMS),
            ("$T", TESTS),
        ] {
            let choice = self.pick(choices);
            self.holes.push((hole, choice.to_owned()));
        }
        for need in scheme.needs {
            let need = self.near_miss(need, 15);
            let need = self.fill(&need);
            if self.chance(90) && !uses(&need, "local") {
                self.preconditions.push(need);
            }
        }

        let mut code = self.near_miss(scheme.code, 20);
        if self.chance(25) {
            code = self.disturbed(&code);
        }
        code = self.swept(&code);
        if self.chance(8) {
            let invariant = format!("/*@ loop invariant {}; */ ", self.pick(USER_INVARIANTS));
            let starts = ["for (", "while (", "do {"].map(|keyword| code.find(keyword));
            code.insert_str(starts.into_iter().flatten().min().unwrap(), &invariant);
        }
        if self.chance(15) {
            code = format!("{} {code}", self.pick(PREAMBLES));
        }
        let code = self.fill(&code);
        self.body += &format!("{code} ");
        for goal in scheme.goals {
            if self.chance(if scheme.goals.len() == 1 { 90 } else { 70 }) {
                self.add_goal(goal);
            }
        }
    }

    /// A goal is an assertion if it names a local variable, and otherwise either kind.
    fn add_goal(&mut self, goal: &str) {
        let goal = self.near_miss(goal, 15);
        let goal = self.fill(&goal);
        let is_local = LOCALS.iter().any(|(name, _)| uses(&goal, name));
        if is_local && goal.contains("Pre") {
            return;
        }
        if is_local || self.chance(40) {
            self.body += &format!("/*@ assert {goal}; */ {{ }} ");
        } else {
            let goal = replace_word(&goal, "s", "\\result");
            let label = self.pick(&["Pre", "Old"]);
            self.postconditions.push(replace_word(&goal, "Pre", label));
        }
    }

    /// Puts a statement at the start or the end of the first loop's body.
    fn disturbed(&mut self, code: &str) -> String {
        let start = code.find("{ ").unwrap() + 2;
        let offset = self.pick(&[start, code.rfind('}').unwrap()]);
        let (before, after) = code.split_at(offset);
        format!("{before}{} {after}", self.pick(DISTURBANCES))
    }

    /// Replaces each `SWEEP` by a loop.
    fn swept(&mut self, code: &str) -> String {
        let Some((before, rest)) = code.split_once("SWEEP(") else {
            return code.to_owned();
        };
        let (range, rest) = rest.split_once(") {").unwrap();
        let (low, high) = range.split_once("; ").unwrap();
        let (body, after) = super::text::split_at_closing(rest);
        let sweep = self
            .pick(SWEEPS)
            .replace("<low>", low)
            .replace("<high>", high);
        let sweep = sweep.replace("<body>", body);
        format!("{before}{sweep}{}", self.swept(after))
    }

    fn near_miss(&mut self, text: &str, percent: u8) -> String {
        if self.chance(percent) {
            for _ in 0..NEAR_MISSES.len() {
                let (old, new) = self.pick(NEAR_MISSES);
                let places = Vec::from_iter(text.match_indices(old).map(|(offset, _)| offset));
                if let Some(offset) = self.random.choice(places) {
                    return format!("{}{new}{}", &text[..offset], &text[offset + old.len()..]);
                }
            }
        }
        text.to_owned()
    }

    fn fill(&self, template: &str) -> String {
        let mut text = template.to_owned();
        for (name, quantifier, connective) in [("ALL(", "forall", "==>"), ("SOME(", "exists", "&&")]
        {
            text = replace_calls(&text, name, |inside| {
                let (range, claim) = inside.split_once("; ").unwrap();
                format!("(\\{quantifier} integer k; {range} {connective} ({claim}))")
            });
        }
        text = replace_calls(&text, "OLD(", |inside| format!("\\at({inside}, Pre)"));
        for (hole, value) in &self.holes {
            text = replace_calls(&text, &format!("{hole}("), |inside| {
                value.replace('#', inside)
            });
            text = text.replace(hole, value);
        }
        for (letter, cells) in ["P", "Q", "R"].iter().zip(&self.arrays) {
            text = text.replace(&format!("${letter}"), cells.pointer.unwrap_or(""));
            text = replace_calls(&text, &format!("{letter}["), |it| {
                cells.cell.replace('#', it)
            });
        }
        text
    }

    /// Keeps the arrays apart, or most of their cells, or none.
    fn separate(&mut self) {
        let length = self.pick(&["n", "n", "n", "n", "16", "16", "n - 1"]);
        let mut regions = Vec::new();
        let scalars = [("cell", "cell"), ("g0", "&g0")];
        let arrays = self.arrays.iter().map(|cells| (cells.cell, cells.region));
        for (cell, region) in Vec::from_iter(arrays.chain(scalars)) {
            let mut words = cell.split(|c: char| !c.is_ascii_alphanumeric());
            let name = words.find(|word| !word.is_empty()).unwrap();
            let is_new = !regions.iter().any(|it: &String| uses(it, name));
            if is_new && !region.is_empty() && uses(&self.body, name) && self.chance(85) {
                regions.push(region.replace('#', length));
            }
        }
        if regions.len() > 1 {
            (self.preconditions).push(format!("\\separated({})", regions.join(", ")));
        }
    }

    fn declare(mut self, name: &str) -> String {
        let mut body = format!("int s = 0; {}", self.body);
        for (local, declaration) in LOCALS {
            if uses(&body, local) {
                body = format!("{declaration} {body}");
            }
        }
        let preconditions = self
            .preconditions
            .iter()
            .map(|it| format!("requires {it};"));
        let postconditions = self
            .postconditions
            .iter()
            .map(|it| format!("ensures {it};"));
        let mut contract = Vec::from_iter(preconditions.chain(postconditions)).join("\n    ");
        let mut parameters = self
            .pick(&["int n", "int n", "int n", "size_t n"])
            .to_owned();
        for (name, declaration) in PARAMETERS {
            if uses(&body, name) || uses(&contract, name) {
                parameters += &format!(", {declaration}");
            }
        }
        if !contract.is_empty() {
            contract = format!("/*@ {contract} */\n");
        }
        contract + &lay_out(&format!("int {name}({parameters}) {{ {body} return s; }}"))
    }

    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.random.usize(..choices.len())]
    }

    fn chance(&mut self, percent: u8) -> bool {
        self.random.u8(..100) < percent
    }
}
