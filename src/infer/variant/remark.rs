//! What to tell the user about a loop that gets no variant.

use super::lasso::Lasso;
use super::slice::{Slice, operands};
use super::splits::{Splitter, split_candidates};
use super::transition::{End, all_where};
use crate::algebra::{Poly, Var};
use crate::infer::flow::{Definition, Flow};
use crate::infer::prover::type_bounds;
use crate::infer::vocabulary::Vocabulary;
use crate::ir::{Atom, Formula, Function, ObjectKind, Relation, Rounding};

/// Why a loop has no variant.
#[derive(Clone, Debug, Default)]
pub struct Doubt {
    pub reason: Reason,
    /// A condition on the function's inputs under which the loop ends, as ACSL.
    pub ends_if: Option<String>,
}

#[derive(Clone, Debug, Default)]
pub enum Reason {
    /// The loop repeats for ever from this state, as far as its conditions say.
    Repeats {
        state: String,
        is_entry: bool,
        moves: bool,
    },
    /// Its end depends on a symbol of which too little is known.
    DependsOn(Var),
    /// The same, where the phrase for it is known already.
    DependsOnText(String),
    WorkLimit,
    #[default]
    NoOrder,
}

impl Doubt {
    /// The remark's code and text. `origin` says where an unknown symbol comes from.
    pub fn remark(&self, origin: impl FnOnce(Var) -> String) -> (&'static str, String) {
        let depends_on = |what: &str| {
            (
                "no-variant",
                format!("whether the loop ends depends on {what}, so it may run for ever"),
            )
        };
        let (code, cause) = match &self.reason {
            Reason::Repeats { state, is_entry, moves } => {
                let end = if *moves { ", or until a value overflows" } else { "" };
                let start = match (state.is_empty(), is_entry) {
                    (true, _) => String::new(),
                    (false, true) => format!(" when it starts with `{state}`"),
                    (false, false) => format!(" once it reaches `{state}`"),
                };
                ("may-not-terminate", format!("the loop may run for ever{start}{end}"))
            }
            Reason::DependsOn(symbol) => depends_on(&origin(*symbol)),
            Reason::DependsOnText(text) => depends_on(text),
            Reason::WorkLimit => (
                "no-variant",
                "the search for a variant reached its limit on work before it could tell whether the loop ends".to_owned(),
            ),
            Reason::NoOrder => (
                "no-variant",
                "no quantity was shown to decrease, and no run was found that goes on for ever".to_owned(),
            ),
        };
        let advice = match &self.ends_if {
            Some(condition) => format!(
                "it ends if `{condition}`, so add that as a `requires` clause, or write `terminates {condition};`"
            ),
            None => "if the function need not return, write `terminates \\false;` in its contract"
                .to_owned(),
        };
        (code, format!("{cause}; {advice}"))
    }
}

/// A lasso is shown as a run only if the path is exact: linear, and free of unknown values.
pub fn reason_for(
    lasso: &Lasso,
    is_entry: bool,
    slice: &Slice,
    vocabulary: &Vocabulary<'_>,
    flow: &mut Flow,
) -> Reason {
    let path = &lasso.path;
    let polys = || path.conditions.iter().chain(&path.after);
    let is_given = |symbol: Var| path.before.iter().any(|before| before.mentions(symbol));
    let is_exact = |symbol: Var| match flow.definition(symbol) {
        Definition::Wrap(value, _) => {
            let excess = Atom::new(
                &Poly::var(symbol) - &flow.plain(value),
                Relation::NonNegative,
            )
            .poly;
            path.conditions.contains(&excess) && path.conditions.contains(&-&excess)
        }
        Definition::Quotient {
            rounding, divisor, ..
        } => *rounding == Rounding::TowardZero && divisor.is_constant(),
        _ => false,
    };
    let unknown = polys()
        .flat_map(Poly::occurrences)
        .find(|&symbol| !is_given(symbol) && !is_exact(symbol));
    if let Some(symbol) = path
        .opaque
        .map(|symbol| source_of(flow, slice, symbol))
        .or(unknown)
    {
        return dependence(flow, vocabulary, symbol);
    }
    if let Some(line) = path.unread_line {
        return Reason::DependsOnText(format!(
            "the condition on line {line}, which is not a comparison of integers"
        ));
    }
    if !polys().all(Poly::is_linear) {
        return Reason::NoOrder;
    }
    let mut values = Vec::new();
    for (coordinate, value) in slice.coordinates.iter().zip(&lasso.state) {
        let name = Poly::var(coordinate.name);
        let Some(text) = vocabulary.print(flow, [&name].into_iter(), None, |printer| {
            printer.poly(&name)
        }) else {
            return Reason::NoOrder;
        };
        values.push(format!("{text} == {value}"));
    }
    Reason::Repeats {
        state: values.join(" && "),
        is_entry,
        moves: lasso.moves,
    }
}

/// A pointer or a cell that changes from one iteration to the next is best called by its name.
fn dependence(flow: &Flow, vocabulary: &Vocabulary<'_>, symbol: Var) -> Reason {
    let is_variable = match flow.definition(symbol) {
        Definition::Head(id) => *id == vocabulary.id,
        Definition::Unknown(cause) => cause.code == "aliasing",
        Definition::Start | Definition::Choice(..) => true,
        Definition::Quotient {
            rounding: Rounding::Down,
            ..
        } => {
            return Reason::DependsOnText("a shift of a value that may be negative".to_owned());
        }
        _ => false,
    };
    if is_variable && let Some(var) = flow.symbols[symbol as usize].origin {
        let name = &flow.vars[flow.vars.pointer_of(var).unwrap_or(var)].name;
        if !name.is_empty() {
            return Reason::DependsOnText(format!("the values that `{name}` takes"));
        }
    }
    Reason::DependsOn(symbol)
}

/// The symbol from outside the slice that an opaque one is computed from.
fn source_of(flow: &Flow, slice: &Slice, mut symbol: Var) -> Var {
    while let Some(operand) = operands(flow.definition(symbol))
        .into_iter()
        .find(|&operand| slice.is_opaque(flow, operand))
    {
        symbol = operand;
    }
    symbol
}

/// A comparison that the loop keeps true and under which it has a ranking function, in terms of the
/// function's inputs.
pub fn ending_condition(
    splitter: &mut Splitter<'_>,
    vocabulary: &Vocabulary<'_>,
    function: &Function,
    flow: &mut Flow,
) -> Option<String> {
    let (slice, transitions) = (splitter.slice, splitter.transitions);
    let mut candidates = Vec::new();
    for split in split_candidates(slice, transitions) {
        if split.relation == Relation::NonNegative {
            // `i != n` splits into `i < n` and `i > n`, but what the loop keeps is `i <= n`.
            for side in [split.negated(), split] {
                candidates.extend([Atom::new(side.poly.plus(1), side.relation), side]);
            }
        }
    }
    for (index, coordinate) in slice.coordinates.iter().enumerate() {
        if !coordinate.changes
            && let Some(bounds) = coordinate
                .before
                .as_var()
                .and_then(|symbol| type_bounds(flow, symbol))
        {
            candidates.insert(
                0,
                Atom::new(
                    (-&Poly::var(index as Var)).plus(bounds.max - 1),
                    Relation::NonNegative,
                ),
            );
        }
    }
    for candidate in candidates {
        if splitter.budget.is_spent() {
            break;
        }
        let Some(text) = over_inputs(&candidate, slice, vocabulary, function, flow) else {
            continue;
        };
        let mut inside = all_where(transitions, End::Before, &candidate, splitter.budget);
        for test in splitter.exit_tests {
            inside = all_where(&inside, End::After, test, splitter.budget);
        }
        if inside.is_empty()
            || !all_where(&inside, End::After, &candidate.negated(), splitter.budget).is_empty()
        {
            continue;
        }
        let mut restricted = Splitter {
            transitions: &inside,
            budget: splitter.budget,
            ..*splitter
        };
        if restricted.attempt(&[], &[]).is_some() {
            return Some(text);
        }
    }
    None
}

/// What a comparison says when the loop starts, if a contract can say that.
fn over_inputs(
    atom: &Atom,
    slice: &Slice,
    vocabulary: &Vocabulary<'_>,
    function: &Function,
    flow: &mut Flow,
) -> Option<String> {
    let at_entry = flow.evaluate(
        &slice.named(&atom.poly),
        &vocabulary.sites.entry.state,
        Some(vocabulary.id),
    )?;
    let input = |symbol: Var| {
        let var = flow.symbols[symbol as usize].origin?;
        let kind = &function.objects[flow.vars.root_object(var)?].kind;
        let is_input = matches!(flow.definition(symbol), Definition::Start)
            && matches!(kind, ObjectKind::Parameter | ObjectKind::Static)
            && flow.vars.is_integer(var);
        is_input.then(|| Poly::var(var))
    };
    let condition = Formula::from(Atom::new(
        flow.plain(&at_entry).translate(input)?,
        atom.relation,
    ));
    if condition.atoms().is_empty() {
        return None;
    }
    crate::acsl::print::Printer::plain(&flow.vars).formula(&condition)
}
