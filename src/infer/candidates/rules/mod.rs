//! The rules that guess invariants about scalars. Each has a file, a name and an example.
//!
//! A rule may guess anything, since the checker keeps only what is inductive. To add one, write a
//! file like `remainder_range.rs` and name it in the list below. Its example is then a test.

mod alternation;
mod assigned_value;
mod congruence;
mod congruence_by_case;
mod direction;
mod growth;
mod keeping_ahead;
mod kept_constant;
mod loop_condition;
mod many_phases;
mod multiple_of_step;
mod overshoot;
mod pair_bounds;
mod parity;
mod quotient;
mod rate;
mod remainder_range;
mod share_of_total;
mod steady_condition;
mod sticky_branch;
mod taking_turns;
mod two_phases;

use super::Guesser;
use crate::algebra::Var;
use crate::infer::clauses::Tier;
use crate::infer::limits::STUDIED_VARIABLES;
use crate::infer::origin::Example;
use crate::ir::Atom;

pub struct Rule {
    /// What `explain` calls it.
    pub name: &'static str,
    pub stage: Stage,
    pub guess: Guess,
    #[cfg_attr(not(test), expect(dead_code, reason = "only its test runs an example"))]
    pub example: Example,
}

pub enum Guess {
    /// For each changing variable.
    Variable(fn(&mut Guesser<'_>, &Hints<'_>, Var)),
    /// The same, but in a large loop only for those that a condition tests.
    StudiedVariable(fn(&mut Guesser<'_>, &Hints<'_>, Var)),
    Loop(fn(&mut Guesser<'_>, &Hints<'_>)),
}

/// When a rule is tried.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stage {
    /// On every loop.
    Bounds,
    /// On every loop with few bodies, and on the others while a goal is open.
    Cases,
    /// Only while a goal is open.
    Templates,
}

/// What several rules need to know of a loop.
pub struct Hints<'h> {
    pub guards: Vec<Atom>,
    /// The conditions that hold on every path.
    pub shared: Vec<Atom>,
    /// A variable that every body moves by the same number, with that number.
    pub counter: Option<(Var, i128)>,
    /// The tier of the clauses about cases.
    pub tier: Tier,
    /// The changing variables that no clause may mention.
    pub excluded: &'h [Var],
    /// Further variables that the goals mention.
    pub related: &'h [Var],
}

/// Of two clauses that read equally well, the one that was guessed first is printed.
pub const RULES: &[Rule] = &[
    direction::RULE,
    congruence::RULE,
    multiple_of_step::RULE,
    assigned_value::RULE,
    remainder_range::RULE,
    share_of_total::RULE,
    rate::RULE,
    keeping_ahead::RULE,
    overshoot::RULE,
    growth::RULE,
    alternation::RULE,
    taking_turns::RULE,
    sticky_branch::RULE,
    steady_condition::RULE,
    two_phases::RULE,
    many_phases::RULE,
    congruence_by_case::RULE,
    pair_bounds::RULE,
    kept_constant::RULE,
    loop_condition::RULE,
    parity::RULE,
    quotient::RULE,
];

/// The tier, or the one that is printed only if something rests on the clause.
fn optional_unless(is_usual: bool, tier: Tier) -> Tier {
    if is_usual { tier } else { Tier::Optional }
}

impl Hints<'_> {
    pub fn is_tested(&self, var: Var) -> bool {
        self.guards.iter().any(|guard| guard.poly.mentions(var))
    }

    /// Whether a condition on every path tests the variable.
    pub fn is_always_tested(&self, var: Var) -> bool {
        self.shared.iter().any(|guard| guard.poly.mentions(var))
    }

    /// The conditions that are true on one path and false on another.
    pub fn two_sided_guards(&self) -> Vec<Atom> {
        let is_two_sided = |guard: &&Atom| self.guards.contains(&guard.negated());
        self.guards.iter().filter(is_two_sided).cloned().collect()
    }
}

impl Guesser<'_> {
    pub fn offer_bounds(&mut self) {
        self.apply_rules(Stage::Bounds, Tier::Core, &[], &[]);
    }

    pub fn offer_cases(&mut self, tier: Tier, excluded: &[Var]) {
        self.apply_rules(Stage::Cases, tier, excluded, &[]);
    }

    pub fn offer_templates(&mut self, related: &[Var]) {
        self.apply_rules(Stage::Templates, Tier::Optional, &[], related);
    }

    fn apply_rules(&mut self, stage: Stage, tier: Tier, excluded: &[Var], related: &[Var]) {
        let hints = Hints {
            guards: self.guards(),
            shared: self.shared_guards(),
            counter: self.counter(),
            tier,
            excluded,
            related,
        };
        let rules = || RULES.iter().filter(|rule| rule.stage == stage);
        let ordered = self.ordered();
        for &var in &ordered {
            let is_studied = ordered.len() <= STUDIED_VARIABLES.most || hints.is_tested(var);
            for rule in rules() {
                let first = self.found.len();
                match rule.guess {
                    Guess::Variable(guess) => guess(self, &hints, var),
                    Guess::StudiedVariable(guess) if is_studied => guess(self, &hints, var),
                    Guess::StudiedVariable(_) => self.vocabulary.cuts.note(&STUDIED_VARIABLES),
                    Guess::Loop(_) => {}
                }
                self.credit(rule, first);
            }
        }
        for rule in rules() {
            if let Guess::Loop(guess) = rule.guess {
                let first = self.found.len();
                guess(self, &hints);
                self.credit(rule, first);
            }
        }
    }

    /// Gives the rule's name to the candidates from `first` on, and to what they fall back on.
    fn credit(&mut self, rule: &Rule, first: usize) {
        for candidate in &mut self.found[first..] {
            let mut next = Some(candidate);
            while let Some(candidate) = next {
                candidate.origin.rule = rule.name;
                next = candidate.fallback.as_deref_mut();
            }
        }
    }
}
