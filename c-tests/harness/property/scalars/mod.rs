//! Draws C functions with loops from the templates.

mod templates;

use std::collections::HashMap;

use fastrand::Rng;

pub use self::templates::PRELUDE;
use self::templates::*;
use super::text::{lay_out, uses};

const MAX_LOOP_DEPTH: usize = 3;
const MAX_STATEMENT_DEPTH: usize = 4;

/// The function `case<seed>`, which depends on `seed` alone.
pub fn function(seed: u64) -> String {
    let mut generator = Generator::new(seed);
    let mut body = String::new();
    for _ in 0..generator.pick(&[1, 1, 1, 1, 2, 2, 3]) {
        if generator.chance(25) {
            body += &generator.expand_one(PREAMBLES);
        }
        body += &generator.one_loop();
    }
    if generator.chance(4) {
        body = format!("again:; {body} if (retries++ < 2) {{ goto again; }}");
    }
    for _ in 0..generator.pick(&[0, 0, 1, 3]) {
        let goal = generator.pick(GOALS);
        body += &generator.expand(&format!(" /*@ assert {goal};*/ {{ }}"));
    }
    generator.declare(&format!("case{seed}"), body)
}

struct Generator {
    random: Rng,
    /// The few variables that this function computes with, so that they meet often.
    variables: Vec<&'static str>,
    counter_types: &'static [&'static str],
    uses_memory: bool,
    /// The name and type of each loop's counter; the index numbers the loop's labels.
    counters: Vec<(String, &'static str)>,
    enclosing_loops: Vec<usize>,
    statement_depth: usize,
}

impl Generator {
    fn new(seed: u64) -> Self {
        let mut random = Rng::with_seed(seed);
        let (wraps, uses_memory) = (random.u8(..100) < 40, random.u8(..100) < 40);
        let mut variables = Vec::new();
        while variables.len() < 4 {
            let pool = match random.u8(..4) {
                0 if wraps => WRAPPING_VARIABLES,
                1 | 2 if uses_memory => MEMORY_VARIABLES,
                _ => PLAIN_VARIABLES,
            };
            let variable = pool[random.usize(..pool.len())];
            if !variables.contains(&variable) {
                variables.push(variable);
            }
        }
        Self {
            random,
            variables,
            counter_types: if wraps {
                WRAPPING_COUNTERS
            } else {
                PLAIN_COUNTERS
            },
            uses_memory,
            counters: Vec::new(),
            enclosing_loops: Vec::new(),
            statement_depth: 0,
        }
    }

    fn one_loop(&mut self) -> String {
        let number = self.counters.len();
        let counter = (format!("i{number}"), self.pick(self.counter_types));
        self.counters.push(counter);
        self.enclosing_loops.push(number);
        let templates = match self.random.u8(..100) {
            0..20 => ALGORITHMS,
            20..50 if self.uses_memory => POINTER_LOOPS,
            _ => LOOPS,
        };
        let mut text = self.expand_one(templates);
        self.enclosing_loops.pop();

        if text.contains(&format!("goto next{number};")) {
            let end = text.rfind('}').unwrap();
            text.insert_str(end, &format!("next{number}:; "));
        }
        if text.contains(&format!("goto after{number};")) {
            text += &format!("after{number}:; ");
        }
        text
    }

    fn statement(&mut self) -> String {
        self.statement_depth += 1;
        let may_nest = self.statement_depth < MAX_STATEMENT_DEPTH;
        let text = match self.random.u8(..100) {
            0..22 if may_nest => self.expand_one(BRANCHES),
            22..31 if may_nest && self.enclosing_loops.len() < MAX_LOOP_DEPTH => self.one_loop(),
            31..55 if self.uses_memory => self.expand_one(STORES_AND_CALLS),
            _ => self.expand_one(UPDATES),
        };
        self.statement_depth -= 1;
        text
    }

    /// Expands one of the statement `templates`, now and then as a near miss.
    fn expand_one(&mut self, templates: &[&str]) -> String {
        let mut template = self.pick(templates).to_owned();
        if self.chance(30) {
            let (old, new) = self.pick(NEAR_MISSES);
            template = template.replacen(old, new, 1);
        }
        self.expand(&template) + " "
    }

    fn expand(&mut self, template: &str) -> String {
        let mut variables = self.variables.clone();
        self.random.shuffle(&mut variables);
        let mut fixed = HashMap::new();
        let mut parts = template.split('$');
        let mut text = parts.next().unwrap().to_owned();
        for part in parts {
            let hole = part.as_bytes()[0];
            text += &match hole {
                b'A'..=b'D' => variables[usize::from(hole - b'A')].to_owned(),
                b'I' | b'T' | b'N' | b'1' | b'2' | b'Z' => fixed
                    .entry(hole)
                    .or_insert_with(|| self.fixed_hole(hole))
                    .clone(),
                _ => self.fresh_hole(hole),
            };
            text += &part[1..];
        }
        text
    }

    fn fixed_hole(&mut self, hole: u8) -> String {
        let nearest = self.enclosing_loops.last().copied();
        match (hole, nearest) {
            (b'I', Some(number)) => self.counters[number].0.clone(),
            (b'T', Some(number)) => self.counters[number].1.to_owned(),
            (b'Z', _) => self.pick(&self.enclosing_loops.clone()).to_string(),
            (b'1' | b'2', _) => self.pick(&[1, 1, 2, 2, 3, 4]).to_string(),
            _ => match self.enclosing_loops[..] {
                [outer, _, ..] if self.random.bool() => self.counters[outer].0.clone(),
                _ => self.pick(&["n", "n", "d"]).to_owned(),
            },
        }
    }

    fn fresh_hole(&mut self, hole: u8) -> String {
        let templates = match hole {
            b'S' => return self.statement(),
            b'*' => {
                return (0..self.pick(&[1, 1, 2, 2, 3]))
                    .map(|_| self.statement())
                    .collect();
            }
            b'J' if self.enclosing_loops.is_empty() => &["return 1;"],
            b'L' if self.enclosing_loops.len() > 1 && self.random.bool() => &["$N"],
            b'J' => JUMPS,
            b'E' => EXPRESSIONS,
            b'?' => CONDITIONS,
            b'F' => FIRST_VALUES,
            b'L' => LIMITS,
            b'X' => INDICES,
            b'P' => ADDRESSES,
            _ => unreachable!("no template has ${}", char::from(hole)),
        };
        let template = self.pick(templates);
        self.expand(template)
    }

    /// Puts `body` into a function that declares the names it uses.
    fn declare(&mut self, name: &str, mut body: String) -> String {
        for (counter, ty) in self.counters.clone() {
            if uses(&body, &counter) && !body.contains(&format!("{ty} {counter} =")) {
                let first = self.pick(&["0", "0", "0", "1", "n"]);
                body = format!("{ty} {counter} = {first}; {body}");
            }
        }
        for (local, declaration) in LOCALS {
            if uses(&body, local) {
                body = format!("{} {body}", self.expand(declaration));
            }
        }
        let mut contract = String::new();
        for _ in 0..self.pick(&[0, 0, 1, 2, 3]) {
            let precondition = self.pick(PRECONDITIONS);
            let is_relevant =
                |(name, _): &(&str, &str)| uses(precondition, name) && uses(&body, name);
            if PARAMETERS.iter().any(is_relevant) {
                contract += &format!("requires {precondition}; ");
            }
        }
        let used = PARAMETERS
            .iter()
            .filter(|(name, _)| *name == "n" || uses(&body, name) || uses(&contract, name));
        let parameters = Vec::from_iter(used.map(|(_, declaration)| *declaration)).join(", ");
        if !contract.is_empty() {
            contract = format!("/*@ {contract}*/\n");
        }
        contract + &lay_out(&format!("int {name}({parameters}) {{ {body} return 0; }}"))
    }

    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.random.usize(..choices.len())]
    }

    fn chance(&mut self, percent: u8) -> bool {
        self.random.u8(..100) < percent
    }
}
