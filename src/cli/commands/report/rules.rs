//! What each rule of the SARIF report means, and what to do about a result.

pub(super) struct Rule {
    pub description: &'static str,
    pub help: &'static str,
}

/// The codes that share each description and help.
const RULES: &[(&[&str], Rule)] = &[
    (
        &["missing-annotations"],
        Rule {
            description: "pilat-c finds clauses for this loop or helper, and the file does not have them.",
            help: "Apply the fix, or run `pilat-c annotate --in-place` on the file.",
        },
    ),
    (
        &["stale-annotations"],
        Rule {
            description: "The generated clauses in the file differ from those that pilat-c finds \
                          now, so they may no longer hold.",
            help: "Apply the fix, or run `pilat-c annotate --in-place` on the file.",
        },
    ),
    (
        &["current-annotations"],
        Rule {
            description: "The generated clauses of this loop or helper are up to date.",
            help: "Nothing needs to change. `pilat-c verify` proves the clauses with Frama-C WP.",
        },
    ),
    (
        &[
            "call-without-assigns",
            "call-with-buffer",
            "indirect-call",
            "library-call",
            "unreadable-assigns",
        ],
        Rule {
            description: "pilat-c cannot tell what a call or an annotation in the loop writes.",
            help: "Give the function that is called an `assigns` clause that lists variables and \
                   bounded ranges.",
        },
    ),
    (
        &["computed-pointer", "moving-pointer", "unbounded-index"],
        Rule {
            description: "The loop uses memory through a pointer or an index that pilat-c cannot \
                          follow or bound.",
            help: "Bound the index in a `requires` clause, or write the `loop assigns` yourself.",
        },
    ),
    (
        &["floating-point", "inexact-division"],
        Rule {
            description: "A value is rounded, so an equality about it would not hold exactly.",
            help: "If idealised arithmetic is acceptable, pass `--assume real-floats` or `--assume \
                   exact-division`.",
        },
    ),
    (
        &[
            "asm-goto",
            "backward-goto",
            "computed-goto",
            "jump-in-guard",
            "jump-into-loop",
        ],
        Rule {
            description: "The function has a jump that pilat-c or WP cannot reason about.",
            help: "Replace the jump by a loop, `break` or `continue`.",
        },
    ),
    (
        &["too-deep", "too-large", "work-limit"],
        Rule {
            description: "The analysis reached one of its limits, so clauses may be missing.",
            help: "Split the function, or narrow the search with `--vars` or `--degree`.",
        },
    ),
    (
        &["no-variant", "may-not-terminate"],
        Rule {
            description: "pilat-c found no quantity that shows that the loop ends.",
            help: "Add a `requires` clause under which the loop ends, or write the `loop variant` \
                   yourself.",
        },
    ),
    (
        &["unread-annotation"],
        Rule {
            description: "pilat-c does not understand a part of one of your annotations, so that part guides no clause.",
            help: "If a proof needs that part, write the loop invariant for it yourself.",
        },
    ),
    (
        &["stale-confirmation"],
        Rule {
            description: "The code has changed since WP proved a guess, so the clause is no longer kept.",
            help: "Run `pilat-c annotate --ask-wp` again.",
        },
    ),
    (
        &["skip-comment", "not-asked"],
        Rule {
            description: "A `pilat: skip` comment or an option told pilat-c to leave this out.",
            help: "If that is not intended, remove the comment or change `--infer`.",
        },
    ),
];

const OTHER_GAP: Rule = Rule {
    description: "Something in the code keeps pilat-c from finding a clause for this loop. The \
                  message of each result names it.",
    help: "Run `pilat-c explain FILE:LINE` for the details. If a proof needs the clause, write it \
           yourself: generated clauses merge into your comment.",
};

pub(super) fn rule(id: &str) -> &'static Rule {
    let found = RULES.iter().find(|(ids, _)| ids.contains(&id));
    found.map_or(&OTHER_GAP, |(_, rule)| rule)
}
