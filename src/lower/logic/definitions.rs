//! The definitions that a function's annotations reach, and the axioms and lemmas about them.

use super::application::inside;
use super::cases::is_arithmetic;
use super::context::Local;
use super::predicate::{Side, prefix};
use super::types::LogicType;
use super::{Context, Datum, Read};
use crate::acsl::ast::{Binder, Body, DeclarationKind, Function, Property, Term, Usage};
use crate::acsl::library::{Entry, EntryId};
use crate::algebra::Poly;
use crate::ir::{
    self, Axiom, Compound, Formula, LogicFunction, LogicId, Meaning, Moment, Sort, Terms,
};
use crate::lower::Lowerer;
use rustc_hash::FxHashSet;

/// The axioms and lemmas that one function is given.
const MAX_PROPERTIES: usize = 200;

/// What an application of a logic function or a predicate becomes.
#[derive(Clone, Copy, Debug)]
pub(super) enum Treatment {
    /// It stays an application, which clauses can print.
    Folded(LogicId),
    /// Its body takes its place, since that is plain arithmetic or its signature cannot be kept.
    Unfolded,
}

/// What a definition says, for some number of labels.
struct Defined {
    meaning: Meaning,
    /// What is known of it beyond its meaning, over its parameters.
    facts: Vec<Formula>,
}

fn formal_moments(labels: usize) -> Vec<Moment> {
    (0..=u8::MAX)
        .take(labels.max(1))
        .map(Moment::Formal)
        .collect()
}

impl<'a> Lowerer<'a, '_> {
    /// Lowers a definition when it is first used.
    pub(super) fn treatment(&mut self, id: EntryId, function: &Function) -> Treatment {
        if let Some(&known) = self.logic.functions.get(&id) {
            return known;
        }
        let (treatment, _) = self.apart(|this| this.define(id, function));
        self.logic.functions.insert(id, treatment);
        treatment
    }

    fn define(&mut self, id: EntryId, function: &Function) -> Treatment {
        let (entry, result) = (&self.unit.logic().entries[id], self.result_of(id, function));
        let moments = formal_moments(function.labels.len());
        let context = Context {
            is_closed: true,
            ..inside(id, &function.labels, &moments)
        };
        let opened = self.open_binders(&Vec::from_iter(&function.parameters), context);
        let is_unbound = |pair: &(&str, Datum)| matches!(pair.1, Datum::Unread(_));
        if opened.values.iter().any(is_unbound)
            || !(result.is_scalar() || matches!(result, LogicType::Boolean))
        {
            return Treatment::Unfolded;
        }
        let own = self.function.logic.functions.push(LogicFunction {
            name: entry.declaration.name.to_string(),
            labels: function.labels.len(),
            parameters: opened.binders,
            meaning: Meaning::Abstract(None),
            declared: Some(entry.position),
            is_string_length: entry.line == 0 && &*entry.declaration.name == "strlen",
        });
        self.logic.functions.insert(id, Treatment::Folded(own));
        let local = Local {
            values: opened.values,
            outer: None,
        };
        let context = context.with(&local, opened.levels);
        match &function.body {
            Body::Term(body) => return self.define_by_body(own, entry, body, &result, context),
            Body::Abstract(None) => {}
            Body::Abstract(Some(reads)) => self.define_by_footprint(own, reads, context),
            Body::Inductive(cases) => {
                // Frama-C gives a label to a predicate whose cases need one.
                self.function.logic.functions[own].labels = function.labels.len().max(1);
                for (name, case) in cases {
                    self.add_property(id, case, &format!("the case `{name}`"));
                }
            }
        }
        Treatment::Folded(own)
    }

    fn define_by_footprint(&mut self, own: LogicId, reads: &[Term], context: Context<'_>) {
        let places = self.locations(reads, context.with_open_ranges());
        let function = &mut self.function.logic.functions[own];
        function.labels = function.labels.max(usize::from(!reads.is_empty()));
        function.meaning = Meaning::Abstract(
            places
                .ok()
                .map(|all| all.iter().map(|it| it.access()).collect()),
        );
    }

    fn define_by_body(
        &mut self,
        own: LogicId,
        entry: &Entry,
        body: &Term,
        result: &LogicType,
        context: Context<'_>,
    ) -> Treatment {
        // A definition needs its one label, written or not, only if it turns out to read memory.
        let written = self.function.logic.functions[own].labels;
        self.function.logic.functions[own].labels = if written > 1 { written } else { 0 };
        let (mut defined, mut unread) = self.apart(|this| this.defined(own, body, result, context));
        let compounds = self.compounds_of(&defined);
        let has = |test: fn(&Compound<Moment>) -> bool| compounds.iter().any(|it| test(it));
        let functions = &mut self.function.logic.functions;
        if !has(|it| !is_arithmetic(it)) && unread.is_none() && own == functions.last_idx() {
            functions.pop();
            return Treatment::Unfolded;
        }
        if written <= 1 && (unread.is_some() || has(|it| !it.memories().is_empty())) {
            functions[own].labels = 1;
            (defined, unread) = self.apart(|this| this.defined(own, body, result, context));
        }
        let function = &mut self.function.logic.functions[own];
        function.meaning = defined.meaning;
        let (labels, variables) = (function.labels, function.parameters.clone());
        for formula in defined.facts.into_iter().filter(|fact| !fact.is_true()) {
            let variables = variables.clone();
            self.function.logic.axioms.push(Axiom {
                labels,
                variables,
                formula,
            });
        }
        self.omit(
            entry.line,
            format!("the definition of `{}`", entry.declaration.name),
            unread,
        );
        Treatment::Folded(own)
    }

    fn defined(
        &mut self,
        own: LogicId,
        body: &Term,
        result: &LogicType,
        context: Context<'_>,
    ) -> Defined {
        self.try_defined(own, body, result, context)
            .unwrap_or_else(|reason| {
                self.logic.unread = Some(reason);
                Defined {
                    meaning: Meaning::Abstract(None),
                    facts: Vec::new(),
                }
            })
    }

    fn try_defined(
        &mut self,
        own: LogicId,
        body: &Term,
        result: &LogicType,
        context: Context<'_>,
    ) -> Read<Defined> {
        let (mut meaning, mut facts) = (Meaning::Abstract(None), Vec::new());
        if matches!(result, LogicType::Boolean) {
            let weaker = self.predicate(body, Side::Weaker, context);
            if self.logic.unread.is_none() {
                meaning = Meaning::Predicate(weaker);
            } else {
                let itself = self.own_application(own, result)?;
                let itself = self.as_truth(itself, context)?;
                facts.push(itself.implies(weaker));
                facts.push(
                    self.predicate(body, Side::Stronger, context)
                        .implies(itself),
                );
            }
            return Ok(Defined { meaning, facts });
        }
        let value = self.datum(body, context)?;
        match self.converted(value, result, context)? {
            Datum::Integer(value, _) => meaning = Meaning::Value(value),
            pointer => {
                let (base, offset) = self.halves(&pointer, context)?;
                meaning = Meaning::Pointer { base, offset };
            }
        }
        Ok(Defined { meaning, facts })
    }

    /// A function applied to its own parameters and labels.
    fn own_application(&mut self, own: LogicId, result: &LogicType) -> Read<Datum> {
        let function = &self.function.logic.functions[own];
        let vars = &mut self.function.vars;
        let application = ir::Application {
            function: own,
            memories: formal_moments(function.labels)[..function.labels].into(),
            arguments: function
                .parameters
                .iter()
                .map(|&it| vars.bound(it))
                .collect(),
            sort: Sort::Truth,
        };
        self.value_of_application(Compound::Apply(application), result)
    }

    fn compounds_of(&self, defined: &Defined) -> Vec<std::sync::Arc<Compound<Moment>>> {
        let (vars, mut atoms) = (&self.function.vars, Vec::new());
        let mut collect = |poly: &Poly| vars.collect_atoms(poly, &mut atoms);
        defined.meaning.polys().into_iter().for_each(&mut collect);
        for fact in &defined.facts {
            fact.for_each_atom(&mut |atom| collect(&atom.poly));
        }
        atoms
            .into_iter()
            .filter_map(|var| vars.compound(var).cloned())
            .collect()
    }

    fn add_property(&mut self, id: EntryId, property: &Property, what: &str) {
        let moments = formal_moments(property.labels.len());
        let context = Context {
            is_closed: true,
            ..inside(id, &property.labels, &moments)
        };
        let (variables, body) = prefix(Binder::Forall, &property.term);
        let ((variables, formula), unread) = self.apart(|this| {
            let opened = this.open_binders(&variables, context);
            let local = Local {
                values: opened.values,
                outer: None,
            };
            (
                opened.binders,
                this.predicate(body, Side::Weaker, context.with(&local, opened.levels)),
            )
        });
        self.omit(self.unit.logic().entries[id].line, what.to_owned(), unread);
        let vars = &self.function.vars;
        let reads_memory = |&var: &_| {
            vars.compound(var)
                .is_some_and(|it| !it.memories().is_empty())
        };
        let labels = if vars.atoms_in(&formula).iter().any(reads_memory) {
            moments.len()
        } else {
            0
        };
        if !formula.is_true() {
            self.function.logic.axioms.push(Axiom {
                labels,
                variables,
                formula,
            });
        }
    }

    /// Adds the axioms and lemmas that WP has for this function, if they speak of what it reaches.
    ///
    /// Those of an `axiomatic` come with any of its functions, and may lead on to others. A lemma
    /// outside comes if it mentions a function that the annotations reach, or only known ones.
    pub(in crate::lower) fn add_properties(&mut self) {
        if self.function.logic.functions.is_empty() {
            return;
        }
        let mut waiting = self.properties();
        let mut is_first_round = true;
        loop {
            let known = FxHashSet::from_iter(
                self.function
                    .logic
                    .functions
                    .iter()
                    .map(|it| it.name.clone()),
            );
            let is_known = |name: &&str| known.contains(*name);
            let is_due = |property: &mut Waiting| match &property.own_functions {
                Some(own) => own.iter().any(is_known),
                None if is_first_round => property.functions.iter().any(is_known),
                None => property.functions.iter().all(is_known),
            };
            let due = Vec::from_iter(waiting.extract_if(.., is_due));
            if due.is_empty() {
                break;
            }
            for Waiting {
                id, property, what, ..
            } in due
            {
                if self.function.logic.axioms.len() < MAX_PROPERTIES {
                    self.add_property(id, property, &what);
                } else {
                    let reason =
                        format!("a function is given at most {MAX_PROPERTIES} axioms and lemmas");
                    self.omit(self.unit.logic().entries[id].line, what, Some(reason));
                }
            }
            is_first_round = false;
        }
        self.hide_captured_functions();
    }

    fn properties(&self) -> Vec<Waiting<'a>> {
        let library = self.unit.logic();
        let block = |entry: &Entry| {
            entry
                .declaration
                .axiomatic
                .map(|offset| (entry.position, offset))
        };
        let declares = |entry: &&Entry| !entry.declaration.is_property();
        let declaring_blocks =
            FxHashSet::from_iter(library.entries.iter().filter(declares).filter_map(block));
        let mut waiting = Vec::new();
        for (id, entry) in library.entries.iter_enumerated() {
            let (property, word) = match &entry.declaration.kind {
                DeclarationKind::Axiom(property) => (property, "axiom"),
                DeclarationKind::Lemma(property, Usage::Both | Usage::Admit) => (property, "lemma"),
                _ => continue,
            };
            let mut functions = Vec::new();
            property.term.walk(&mut |term| match term {
                Term::Apply(call) => functions.push(&*call.name),
                Term::Name(name) => functions.push(name),
                _ => {}
            });
            functions.retain(|name| !library.named(name).is_empty());
            let is_own = |name: &&str| {
                library
                    .named(name)
                    .iter()
                    .any(|&it| block(&library.entries[it]) == block(entry))
            };
            let is_local = block(entry).is_some_and(|it| declaring_blocks.contains(&it));
            let own_functions =
                is_local.then(|| functions.iter().copied().filter(is_own).collect());
            if !functions.is_empty() {
                let what = format!("the {word} `{}`", entry.declaration.name);
                waiting.push(Waiting {
                    id,
                    property,
                    what,
                    functions,
                    own_functions,
                });
            }
        }
        waiting
    }

    /// A clause cannot name a function while a variable or a macro has its name.
    fn hide_captured_functions(&mut self) {
        let function = &mut self.function;
        for logic in &mut function.logic.functions {
            let is_macro = |it: &ir::Loop| self.unit.macro_at(&logic.name, it.position).is_some();
            if function.loops.iter().any(is_macro)
                || function.objects.iter().any(|it| it.name == logic.name)
            {
                logic.declared = None;
            }
        }
    }
}

/// An axiom or a lemma that has not been lowered.
struct Waiting<'a> {
    id: EntryId,
    property: &'a Property,
    what: String,
    /// The names of the functions that it mentions.
    functions: Vec<&'a str>,
    /// In an `axiomatic` that declares anything, those of them that it declares.
    own_functions: Option<Vec<&'a str>>,
}
