//! Statements and formulas about arrays: stores, calls, quantifiers and the user's definitions.
//!
//! For Z3, a memory is a function from addresses to values, and a pointer is any address. Z3 seldom
//! finds a model of a quantified formula, so it is told that the indices are small, and each
//! quantifier is written out. A model of that is a model of the original.

use std::fmt::Write;

use super::{COMPARISONS, CONNECTIVES, Generator, MINUS, PLUS, Text, Theory};

/// What the functions of the memory theories use.
pub const DECLARATIONS: &str = r"struct pair { int lo, hi; };
int g[12], h[12];
/*@ assigns row[0 .. count - 1]; */
void touch(int *row, int count);
/*@ assigns row[0 .. count - 1];
    ensures \forall integer k; 0 <= k < count ==> row[k] == \old(row[k]) + 1; */
void raise_all(int *row, int count);
/*@ logic integer sum(int *a, integer n) = n <= 0 ? 0 : sum(a, n - 1) + a[n - 1];
    predicate Below(int *a, integer n, integer k) = \forall integer i; 0 <= i < n ==> a[i] <= k;
    predicate Same{K, L}(int *a, integer n) =
      \forall integer k; 0 <= k < n ==> \at(a[k], K) == \at(a[k], L);
    axiomatic Counting {
      logic integer zeros{L}(int *a, integer n) reads a[0 .. n - 1];
      axiom none{L}: \forall int *a, integer n; n <= 0 ==> zeros(a, n) == 0;
      axiom more{L}: \forall int *a, integer n;
        n > 0 ==> zeros(a, n) == zeros(a, n - 1) + (a[n - 1] == 0 ? 1 : 0);
    } */
";

/// The index variables, which no statement assigns, lie in this range.
const INDICES: (i128, i128) = (0, 3);
/// No bound of a quantifier lies outside this one.
const INSTANCES: std::ops::RangeInclusive<i128> = -1..=4;

/// A cell in C and its address, with `#` for its index. The first four are runs of `int`.
const ARRAYS: [(&str, &str); 7] = [
    ("p[#]", "(+ p #)"),
    ("q[#]", "(+ q #)"),
    ("p[# + 1]", "(+ p # 1)"),
    ("g[# + 2]", "(+ 102 #)"),
    ("h[# + 2]", "(+ 202 #)"),
    ("r[#].lo", "(+ r (* 2 #))"),
    ("r[#].hi", "(+ r (* 2 #) 1)"),
];

/// Stands for the present memory in a formula that is kept for later.
const PRESENT: &str = "@now";

#[derive(Default)]
pub struct Memory {
    initial: String,
    present: String,
    /// The two arrays of this function. So few that its formulas meet.
    arrays: Vec<(&'static str, &'static str)>,
    /// What its quantifiers say of the cell `k`.
    claims: Vec<Text>,
}

impl Text {
    fn name(name: &str) -> Self {
        let (c, smt) = (name.to_owned(), name.to_owned());
        Self { c, smt }
    }
}

impl Generator {
    pub(super) fn memory_parameters(&mut self) {
        for name in ["i", "j"] {
            self.parameter("int", name, INDICES.0, INDICES.1);
        }
        self.variables.clear();
        for name in ["a", "b"] {
            self.parameter("int", name, -9999, 9999);
        }
        self.case.function += ", int *p, int *q, struct pair *r";
        self.case.program += "(declare-const p Int)(declare-const q Int)(declare-const r Int)\n";
        self.memory.initial = self.unknown_memory();
        self.memory.present = self.memory.initial.clone();
        let count = if self.theory == Theory::Logic { 4 } else { 7 };
        let other = self.pick(&ARRAYS[1..count]);
        let first = self.pick(&[ARRAYS[0], ARRAYS[0], ARRAYS[count - 2]]);
        self.memory.arrays = vec![first, first, other];
        self.is_logic = true;
        for _ in 0..self.random.u8(1..=2) {
            let claim = self.cell_comparison(&Text::name("k"));
            self.memory.claims.push(claim);
        }
        self.is_logic = false;
    }

    pub(super) fn memory_statement(&mut self) {
        let (before, here) = (self.memory.present.clone(), self.is_here.clone());
        let (index, array) = (self.index(), self.array());
        let address = |index: &str| array.1.replace('#', index);
        let contents = match self.random.u8(..8) {
            0 => {
                let (target, value) = (self.random.usize(..2), self.read(&index));
                self.line(&format!("{} = {};", self.variables[target].c, value.c));
                let merged = format!("(ite {here} {} {})", value.smt, self.variables[target].smt);
                self.variables[target].smt = self.define("Int", &self.at_present(&merged));
                return;
            }
            1 if ARRAYS[..4].contains(&array) => {
                let (callee, value) = match self.random.bool() {
                    true => ("touch", format!("({} x)", self.unknown_memory())),
                    false => ("raise_all", format!("(+ ({before} x) 1)")),
                };
                self.line(&format!("{callee}({}, {});", pointer(array), index.c));
                let (first, end) = (address("0"), address(&index.smt));
                format!("(ite (and {here} (<= {first} x) (< x {end})) {value} ({before} x))")
            }
            _ => {
                let value = self.cell_operand(&index);
                self.line(&format!(
                    "{} = {};",
                    array.0.replace('#', &index.c),
                    value.c
                ));
                let (address, value) = (address(&index.smt), self.at_present(&value.smt));
                format!("(ite (and {here} (= x {address})) {value} ({before} x))")
            }
        };
        self.memory.present = self.define_memory(&contents);
    }

    /// A formula without a connective of its own.
    pub(super) fn memory_atom(&mut self) -> Text {
        let index = self.index();
        let kinds = match self.theory {
            _ if !self.is_logic => 3,
            Theory::Cells => 5,
            _ => 12,
        };
        let atom = match self.random.u8(..kinds) {
            0 => index.infix(self.pick(&COMPARISONS), &self.index()),
            1 | 2 if self.is_logic && self.random.bool() => self.claim_about(&index),
            1..=3 => self.cell_comparison(&index),
            4 => self.separation(),
            _ if self.theory == Theory::Logic => self.application(&index),
            _ => self.quantifier("k"),
        };
        let smt = self.at_present(&atom.smt);
        Text { smt, ..atom }
    }

    fn quantifier(&mut self, name: &str) -> Text {
        let bound = Text::name(name);
        let low = match self.random.u8(..3) {
            0 => self.index(),
            _ => Text::number(0),
        };
        let (high, upper) = (self.index(), self.pick(&["<", "<", "<="]));
        let claim = if name == "k" && self.random.u8(..6) == 0 {
            self.quantifier("m")
        } else if name == "m" {
            let (one, other) = (self.read(&bound), self.read(&Text::name("k")));
            one.infix(self.pick(&COMPARISONS), &other)
        } else if self.random.u8(..8) == 0 {
            (self.cell_comparison(&bound)).infix(self.pick(&CONNECTIVES), &self.claim_about(&bound))
        } else {
            self.claim_about(&bound)
        };
        let (quantifier, (c, smt), junction) = match self.random.u8(..4) {
            0 => ("exists", CONNECTIVES[0], "or"),
            _ => ("forall", CONNECTIVES[3], "and"),
        };
        let range = format!(
            "(and (<= {} {name}) ({upper} {name} {}))",
            low.smt, high.smt
        );
        Text {
            c: format!(
                "(\\{quantifier} integer {name}; {} <= {name} {upper} {} {c} {})",
                low.c, high.c, claim.c
            ),
            smt: each(junction, name, &format!("({smt} {range} {})", claim.smt)),
        }
    }

    fn application(&mut self, count: &Text) -> Text {
        let (array, initial) = (self.array(), self.memory.initial.clone());
        let (label, memory) = self.pick(&[("", PRESENT), ("", PRESENT), ("{Pre}", &initial)]);
        let arguments = format!("{}, {}", pointer(array), count.c);
        let cell = |memory: &str| format!("({memory} {})", array.1.replace('#', "n"));
        let inside = format!("(and (<= 0 n) (< n {}))", count.smt);
        let total = |name: &str, summand: String| Text {
            c: format!("{name}{label}({arguments})"),
            smt: each("+", "n", &format!("(ite {inside} {summand} 0)")),
        };
        let all = |c: String, claim: String| Text {
            c,
            smt: each("and", "n", &format!("(=> {inside} {claim})")),
        };
        let (other, comparison) = (self.term(0), self.pick(&COMPARISONS));
        match self.random.u8(..8) {
            0..2 => total("sum", cell(memory)).infix(comparison, &other),
            2 => total("zeros", format!("(ite (= {} 0) 1 0)", cell(memory)))
                .infix(comparison, &other),
            3..5 => all(
                format!("Same{{Pre, Here}}({arguments})"),
                format!("(= {} {})", cell(&initial), cell(PRESENT)),
            ),
            _ => all(
                format!("Below{label}({arguments}, {})", other.c),
                format!("(<= {} {})", cell(memory), other.smt),
            ),
        }
    }

    fn separation(&mut self) -> Text {
        let (one, other) = (self.index(), self.index());
        let second = self.pick(&["q", "q", "r"]);
        let size = if second == "r" { 2 } else { 1 };
        let (n, m) = (one.smt, other.smt);
        Text {
            c: format!(
                "\\separated(p + (0 .. {}), {second} + (0 .. {}))",
                one.c, other.c
            ),
            smt: format!(
                "(or (< {n} 0) (< {m} 0) (< (+ p {n}) {second}) (<= (+ {second} (* {size} (+ {m} 1))) p))"
            ),
        }
    }

    fn claim_about(&mut self, index: &Text) -> Text {
        let claim = &self.memory.claims[self.random.usize(..self.memory.claims.len())];
        let mut smt = format!("(let ((k {})) {})", index.smt, claim.smt);
        // The claim was drawn when each variable still had its first value.
        for variable in &self.variables {
            smt = format!("(let (({} {})) {smt})", variable.c, variable.smt);
        }
        let c = claim.c.replace('k', &index.c);
        Text { c, smt }
    }

    fn cell_comparison(&mut self, index: &Text) -> Text {
        let (cell, other) = (self.read(index), self.cell_operand(index));
        cell.infix(self.pick(&COMPARISONS), &other)
    }

    fn cell_operand(&mut self, index: &Text) -> Text {
        match self.random.u8(..10) {
            0..3 => self.term(0),
            3..5 => Text::number(self.random.i128(0..=1)),
            5 => self
                .read(index)
                .infix(self.pick(&[PLUS, MINUS]), &Text::number(1)),
            6 => self.read(&index.infix(PLUS, &Text::number(1))),
            7 if self.is_logic => {
                let (cell, other) = (self.read(index), self.term(0));
                Text {
                    c: format!("({0} < {1} ? {1} : {0})", cell.c, other.c),
                    smt: format!("(ite (< {0} {1}) {1} {0})", cell.smt, other.smt),
                }
            }
            8 => {
                let cell = self.read(index);
                Text {
                    c: format!("((unsigned char){})", cell.c),
                    smt: format!("(mod {} 256)", cell.smt),
                }
            }
            _ => self.read(index),
        }
    }

    fn read(&mut self, index: &Text) -> Text {
        let (cell, address) = self.array();
        let (c, address) = (
            cell.replace('#', &index.c),
            address.replace('#', &index.smt),
        );
        if self.is_logic && self.random.u8(..4) == 0 {
            let smt = format!("({} {address})", self.memory.initial);
            let c = format!("\\at({c}, Pre)");
            return Text { c, smt };
        }
        let smt = format!("({PRESENT} {address})");
        Text { c, smt }
    }

    fn index(&mut self) -> Text {
        let variable = Text::name(self.pick(&["i", "i", "i", "j"]));
        match self.random.u8(..10) {
            0 => Text::number(self.random.i128(0..=2)),
            1 | 2 => variable.infix(self.pick(&[PLUS, PLUS, MINUS]), &Text::number(1)),
            _ => variable,
        }
    }

    fn array(&mut self) -> (&'static str, &'static str) {
        self.pick(&self.memory.arrays.clone())
    }

    fn at_present(&self, smt: &str) -> String {
        smt.replace(PRESENT, &self.memory.present)
    }

    /// Its values are far from the limits of `int`, so that no store overflows.
    fn unknown_memory(&mut self) -> String {
        self.definitions += 1;
        let name = format!("raw{}", self.definitions);
        writeln!(self.case.program, "(declare-fun {name} (Int) Int)").unwrap();
        self.define_memory(&format!("(ite (<= (- 999) ({name} x) 999) ({name} x) 0)"))
    }

    fn define_memory(&mut self, contents: &str) -> String {
        self.definitions += 1;
        let (name, program) = (format!("m{}", self.definitions), &mut self.case.program);
        writeln!(program, "(define-fun {name} ((x Int)) Int {contents})").unwrap();
        name
    }
}

fn pointer((cell, _): (&str, &str)) -> String {
    format!("&{}", cell.replace('#', "0"))
}

/// The `operator` over the values that `body` has for each instance of `name`.
fn each(operator: &str, name: &str, body: &str) -> String {
    let instance = |value| format!(" (let (({name} {})) {body})", Text::number(value).smt);
    format!("({operator}{})", String::from_iter(INSTANCES.map(instance)))
}
