//! Random functions, each written twice: in C with ACSL, and as SMT-LIB for Z3.
//!
//! A new construct needs a [`Theory`], and a case in `term`, `formula` or `statement` that gives
//! both texts. Signed arithmetic is mathematical, as it is for WP.

mod memory;

pub use memory::DECLARATIONS;

use fastrand::Rng;
use std::fmt::Write;

/// The parameter whose checks number the premises and the goal.
pub const MARKER: &str = "marker";

/// C's division. Z3's own leaves a division by zero unspecified, as ACSL does.
pub const PRELUDE: &str = "
(declare-fun by_zero (Int Int) Int)
(define-fun quotient ((a Int) (b Int)) Int
  (ite (= b 0) (by_zero 0 a) (ite (>= a 0) (div a b) (- (div (- a) b)))))
(define-fun remainder ((a Int) (b Int)) Int
  (ite (= b 0) (by_zero 1 a) (ite (>= a 0) (mod a b) (- (mod (- a) b)))))
";

const SIGNED: [&str; 4] = ["a", "b", "c", "d"];
const UNSIGNED: [&str; 2] = ["u", "v"];

/// What a case uses besides linear arithmetic and connectives.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Theory {
    Linear,
    Branches,
    Divisions,
    Products,
    Unsigned,
    /// Reads and stores through pointers that may overlap.
    Cells,
    Quantifiers,
    /// Predicates, a recursive function and axioms, with labels.
    Logic,
}

impl Theory {
    pub fn has_memory(self) -> bool {
        matches!(self, Self::Cells | Self::Quantifiers | Self::Logic)
    }
}

pub struct Case {
    pub theory: Theory,
    pub function: String,
    /// Declares the parameters, and asserts that the run reaches the goal.
    pub program: String,
    /// The function checks each premise and then the goal, each after `MARKER != its index`.
    pub premises: Vec<String>,
    pub goal: String,
}

#[derive(Clone)]
struct Text {
    c: String,
    smt: String,
}

impl Text {
    fn number(value: i128) -> Self {
        let smt = match value {
            ..0 => format!("(- {})", -value),
            _ => value.to_string(),
        };
        let c = format!("({value})");
        Self { c, smt }
    }

    fn infix(&self, (c, smt): (&str, &str), right: &Self) -> Self {
        Self {
            c: format!("({} {c} {})", self.c, right.c),
            smt: format!("({smt} {} {})", self.smt, right.smt),
        }
    }
}

const PLUS: (&str, &str) = ("+", "+");
const MINUS: (&str, &str) = ("-", "-");
const TIMES: (&str, &str) = ("*", "*");
const DIVISIONS: [(&str, &str); 2] = [("/", "quotient"), ("%", "remainder")];
const CONNECTIVES: [(&str, &str); 4] = [("&&", "and"), ("||", "or"), ("||", "or"), ("==>", "=>")];
const COMPARISONS: [(&str, &str); 7] = [
    ("<", "<"),
    ("<=", "<="),
    (">", ">"),
    (">=", ">="),
    ("==", "="),
    ("==", "="),
    ("!=", "distinct"),
];

struct Generator {
    random: Rng,
    theory: Theory,
    /// Each variable's name in C, with the name of its present value in SMT-LIB.
    variables: Vec<Text>,
    /// Whether the run is at the present statement.
    is_here: String,
    /// Whether the text is ACSL, which has more operators than C and no undefined behaviour.
    is_logic: bool,
    case: Case,
    definitions: usize,
    memory: memory::Memory,
}

pub fn case(seed: u64, theory: Theory) -> Case {
    let mut generator = Generator::new(seed, theory);
    generator.body();
    generator.case
}

/// The heading of a function, and some formulas over its parameters.
pub fn clauses(seed: u64, theory: Theory, count: usize) -> (String, Vec<String>) {
    let mut generator = Generator::new(seed, theory);
    generator.is_logic = true;
    let clauses = (0..count).map(|index| generator.formula(index as u8 % 3).c);
    let clauses = clauses.map(|text| match seed % 3 {
        0 => text
            .replace("Pre", "LoopEntry")
            .replacen('b', "\\at(b, LoopEntry)", 2),
        _ => text,
    });
    let clauses = clauses.collect();
    (generator.case.function + ")", clauses)
}

impl Generator {
    /// It has written the function's heading up to the last parameter.
    fn new(seed: u64, theory: Theory) -> Self {
        let mut generator = Self {
            random: Rng::with_seed(seed),
            theory,
            variables: Vec::new(),
            is_here: "true".to_owned(),
            is_logic: false,
            definitions: 0,
            memory: memory::Memory::default(),
            case: Case {
                theory,
                function: format!("void case{seed}(int {MARKER}"),
                program: String::new(),
                premises: Vec::new(),
                goal: String::new(),
            },
        };
        generator.parameters();
        generator
    }

    fn parameters(&mut self) {
        if self.theory.has_memory() {
            self.memory_parameters();
        } else if self.theory == Theory::Unsigned {
            for name in UNSIGNED {
                self.parameter("unsigned long", name, 0, u64::MAX.into());
            }
        } else {
            for name in &SIGNED[..self.random.usize(2..=SIGNED.len())] {
                self.parameter("int", name, i32::MIN.into(), i32::MAX.into());
            }
        }
    }

    fn body(&mut self) {
        // A premise at the very start of a function would not count as nearby.
        self.line(&format!(") {{\nif ({MARKER} < 0) return;"));
        for _ in 0..self.random.u8(2..=7) {
            self.statement(2);
        }
        let depth = if self.theory.has_memory() {
            self.random.u8(..=2)
        } else {
            2
        };
        self.case.goal = self.check(depth);
        writeln!(self.case.program, "(assert {})", self.is_here).unwrap();
        // Only a function with a loop is sure to be parsed.
        self.line(&format!("while ({MARKER}) {MARKER}--;\n}}"));
    }

    fn parameter(&mut self, kind: &str, name: &str, min: i128, max: i128) {
        write!(self.case.function, ", {kind} {name}").unwrap();
        let (min, program) = (Text::number(min).smt, &mut self.case.program);
        writeln!(program, "(declare-const {name} Int)").unwrap();
        writeln!(program, "(assert (<= {min} {name} {max}))").unwrap();
        let (c, smt) = (name.to_owned(), name.to_owned());
        self.variables.push(Text { c, smt });
    }

    fn statement(&mut self, depth: u8) {
        let has_code = match self.theory {
            Theory::Linear => false,
            Theory::Branches | Theory::Unsigned => self.random.u8(..3) != 0,
            Theory::Divisions | Theory::Products => self.random.u8(..4) == 0,
            Theory::Cells | Theory::Quantifiers | Theory::Logic => self.random.u8(..5) < 2,
        };
        if !has_code {
            let depth = self.random.u8(..=2) / 2 + self.random.u8(..=2) / 2;
            let premise = format!("(=> {} {})", self.is_here.clone(), self.check(depth));
            self.case.premises.push(premise);
        } else if depth > 0 && self.random.bool() {
            self.branch(depth);
        } else if self.theory.has_memory() {
            self.memory_statement();
        } else {
            let (target, value) = (self.random.usize(..self.variables.len()), self.term(2));
            self.line(&format!("{} = {};", self.variables[target].c, value.c));
            let (here, before) = (&self.is_here, &self.variables[target].smt);
            let merged = format!("(ite {here} {} {before})", value.smt);
            self.variables[target].smt = self.define("Int", &merged);
        }
    }

    fn branch(&mut self, depth: u8) {
        let nesting = self.random.u8(..=2) / 2;
        let condition = self.formula(nesting);
        let (before, holds) = (self.is_here.clone(), self.define("Bool", &condition.smt));
        let mut ends = String::new();
        self.line(&format!("if {} {{", condition.c));
        for (is_first, test) in [(true, holds.clone()), (false, format!("(not {holds})"))] {
            self.is_here = format!("(and {before} {test})");
            for _ in 0..self.random.u8(..=2) {
                self.statement(depth - 1);
            }
            if is_first && self.random.u8(..5) == 0 {
                self.line("return;");
            } else {
                write!(ends, " {}", self.is_here).unwrap();
            }
            self.line(if is_first { "} else {" } else { "}" });
        }
        self.is_here = self.define("Bool", &format!("(or{ends})"));
    }

    /// Writes a formula as the next check, and returns it as SMT-LIB.
    fn check(&mut self, depth: u8) -> String {
        self.is_logic = true;
        let (index, formula) = (self.case.premises.len(), self.formula(depth));
        self.is_logic = false;
        self.line(&format!("//@ check {MARKER} != {index};"));
        self.line(&format!("//@ check {};", formula.c));
        formula.smt
    }

    fn formula(&mut self, depth: u8) -> Text {
        if depth == 0 && self.theory.has_memory() {
            return self.memory_atom();
        }
        if depth == 0 {
            let depth = self.random.u8(1..=2);
            let (left, right) = (self.term(depth), self.term(0));
            let right = match self.random.u8(..3) {
                0 => self.constant(),
                _ => right,
            };
            return left.infix(self.pick(&COMPARISONS), &right);
        }
        let connective = self.pick(&CONNECTIVES[..3 + usize::from(self.is_logic)]);
        let shallower = self.random.u8(..depth);
        (self.formula(depth - 1)).infix(connective, &self.formula(shallower))
    }

    fn term(&mut self, depth: u8) -> Text {
        if depth == 0 {
            return self.variables[self.random.usize(..self.variables.len())].clone();
        }
        let left = self.term(depth - 1);
        let term = match (self.random.u8(..8), self.theory) {
            (0..4, Theory::Products) => left.infix(TIMES, &self.term(0)),
            (0..4, Theory::Divisions) => {
                let divisor = match self.random.u8(..6) {
                    0 if self.is_logic => self.term(0),
                    _ => Text::number(self.pick(&[2, 2, 2, 3, 4, 7, 10, -2])),
                };
                left.infix(self.pick(&DIVISIONS), &divisor)
            }
            (0 | 4, _) => left.infix(self.pick(&[PLUS, MINUS]), &self.constant()),
            (1 | 5, _) => Text::number(self.random.i128(2..=6)).infix(TIMES, &left),
            (2 | 6, _) => left.infix(self.pick(&[PLUS, MINUS]), &self.term(depth - 1)),
            _ => return left,
        };
        if self.theory != Theory::Unsigned || self.is_logic {
            return term;
        }
        let smt = format!("(mod {} {})", term.smt, 1_u128 << 64);
        Text { smt, ..term }
    }

    fn constant(&mut self) -> Text {
        Text::number(match self.theory {
            Theory::Unsigned if self.is_logic && self.random.u8(..4) == 0 => {
                (1 << self.pick(&[62, 63, 64])) - self.random.i128(0..=2)
            }
            Theory::Unsigned => self.random.i128(0..=4),
            _ => self.random.i128(-3..=4),
        })
    }

    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.random.usize(..choices.len())]
    }

    fn define(&mut self, sort: &str, value: &str) -> String {
        self.definitions += 1;
        let name = format!("t{}", self.definitions);
        writeln!(self.case.program, "(define-fun {name} () {sort} {value})").unwrap();
        name
    }

    fn line(&mut self, text: &str) {
        writeln!(self.case.function, "{text}").unwrap();
    }
}
