//! Where a guess comes from, and what that means for when it is tried and printed.

/// The rule that guessed a clause.
#[derive(Clone, Copy, Debug)]
pub struct Origin {
    /// What `explain` calls the rule.
    pub rule: &'static str,
    pub role: Role,
    /// For a rule about contents, its place in their list. Of two clauses that serve a proof
    /// equally, that of the earlier rule is printed.
    pub rank: Option<usize>,
}

/// What a rule's clauses are for. A clause of any role is printed when a proof rests on it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// It is only a step in the proof of something else.
    Step,
    /// It is also printed if a goal stays open, since WP may get further with it than our checker.
    Lead,
    /// It says what the loop has done. It is printed if there is no goal, or one stays open.
    Summary,
    /// A summary that a variant needs, and that is therefore tried even when every goal follows.
    Termination,
    /// A lead that restates a clause of the outer loop, and is tried again whenever that one is.
    Inherited,
    /// A step that says what has not changed yet. It is tried along with every summary, and offered
    /// to WP along with the guesses that `--ask-wp` tries.
    Background,
    /// A step that restates a goal about scalars. It is tried again once contents are known.
    Restatement,
    /// WP's provers need it stated, so it is printed even if the other clauses imply it.
    Lemma,
}

/// A program, and a clause that it gets from a rule.
#[cfg_attr(not(test), expect(dead_code, reason = "only its test runs an example"))]
pub struct Example {
    pub program: &'static str,
    pub clause: &'static str,
}

impl Origin {
    pub const fn step(rule: &'static str) -> Self {
        Self {
            rule,
            role: Role::Step,
            rank: None,
        }
    }

    pub const fn with_role(self, role: Role) -> Self {
        Self { role, ..self }
    }
}

impl Role {
    pub fn is_summary(self) -> bool {
        matches!(self, Self::Summary | Self::Termination)
    }

    pub fn is_lead(self) -> bool {
        matches!(self, Self::Lead | Self::Inherited)
    }

    /// Whether its clauses are printed when a goal stays open.
    pub fn is_telling(self) -> bool {
        self.is_summary() || self.is_lead()
    }
}

#[cfg(test)]
mod tests {
    use crate::infer::{candidates, contents};
    use crate::pipeline::{self, Preprocessor};
    use crate::settings::Settings;

    #[test]
    fn the_manual_quotes_a_real_rule() {
        let rule = include_str!("contents/rules/assertion.rs");
        assert!(include_str!("../../docs/architecture.md").contains(rule));
    }

    #[test]
    fn each_rule_gives_the_clause_of_its_example() {
        let settings = Settings {
            explain: true,
            ..Settings::default()
        };
        let about_scalars = candidates::rules::RULES
            .iter()
            .map(|rule| (rule.name, &rule.example));
        let about_contents = contents::rules::RULES
            .iter()
            .map(|rule| (rule.name, &rule.example));
        let mut misses = Vec::new();
        for (name, example) in about_scalars.chain(about_contents) {
            let program = example.program.as_bytes().to_vec();
            let file = pipeline::load(None, program, &Preprocessor::default(), &settings).unwrap();
            let loops = file.loops.iter().map(|it| &it.findings);
            let found: Vec<_> = loops
                .flat_map(|it| it.invariants.iter().zip(&it.rules))
                .collect();
            let is_given = |(clause, rules): &(&String, &Vec<&str>)| {
                *clause == example.clause && rules.contains(&name)
            };
            if !found.iter().any(is_given) {
                misses.push(format!("{name}: {found:#?}"));
            }
        }
        assert!(misses.is_empty(), "{}", misses.join("\n"));
    }
}
