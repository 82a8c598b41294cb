//! The values with which a loop starts, in terms that the loop leaves alone.

use super::Vocabulary;
use crate::algebra::ideal::Ideal;
use crate::algebra::{Poly, Var};
use crate::infer::flow::{Definition, Flow, Kind, ROOT};
use crate::infer::limits::{ENTRY_EQUALITIES, RELATED_ENTRIES};
use crate::infer::prover::{Effort, Prover};
use crate::infer::unknowns::{is_unknown, unknown};
use crate::ir::{Formula, Relation, Variables};
use rustc_hash::{FxHashMap, FxHashSet};

impl Vocabulary<'_> {
    /// Works out the entry values from the assignments and the equalities before the loop.
    /// Symbols are eliminated first, in favour of unchanged variables and then of `\at` terms.
    pub fn learn_entry(&mut self, prover: &mut Prover) {
        self.counted_offsets = self.offsets_tied_to_counters(prover);
        let mut open = Vec::new();
        for var in self.changing.clone() {
            let value = prover.flow.read(&self.sites.entry.state, var);
            let value = self.without_safe_wraps(prover, &value);
            match value.translate(|symbol| self.steady_name(&mut prover.flow, symbol)) {
                Some(named) => drop(self.entry.insert(var, named)),
                None => open.push((var, prover.flow.plain(&value))),
            }
        }
        if open.is_empty()
            || !self
                .cuts
                .has_room(&RELATED_ENTRIES, open.len() + self.constant.len() - 1)
        {
            return;
        }
        let facts = self.entry_equalities(prover, open.iter().map(|pair| &pair.1));
        let flow = &mut prover.flow;
        let mut ideal = Ideal::default();
        let mut add = |poly: Poly, is_needed: bool| {
            if is_needed || ideal.reduce(&poly).0.occurrences().any(is_unknown) {
                ideal.insert(&poly, 0);
            }
        };
        let unnamed = |poly: &Poly| poly.renamed(unknown);
        for &var in &self.constant {
            let value = flow.read(&self.sites.entry.state, var);
            add(&Poly::var(var) - &unnamed(&flow.plain(&value)), false);
        }
        let mut symbols: Vec<Var> = open
            .iter()
            .map(|pair| &pair.1)
            .chain(&facts)
            .flat_map(Poly::occurrences)
            .collect();
        symbols.sort_unstable();
        symbols.dedup();
        for symbol in symbols {
            let holder = flow.symbols[symbol as usize]
                .origin
                .filter(|&var| self.is_steady(&flow.vars, var));
            if let Some(var) = holder {
                let value = flow.read(&self.sites.entry.state, var);
                add(&Poly::var(var) - &unnamed(&flow.plain(&value)), false);
            }
        }
        facts.iter().for_each(|fact| add(unnamed(fact), false));
        let terms: Vec<Poly> = open
            .iter()
            .map(|pair| Poly::var(flow.vars.at_loop_entry(pair.0)))
            .collect();
        open.iter()
            .zip(&terms)
            .for_each(|((_, value), term)| add(term - &unnamed(value), true));
        for ((var, _), term) in open.into_iter().zip(terms) {
            let value = Some(ideal.reduce(&term).0)
                .filter(|value| value.occurrences().all(|var| !is_unknown(var)));
            self.entry.insert(var, value.unwrap_or(term));
        }
        self.entry_ideal = ideal;
    }

    /// What a polynomial over variables is when the loop starts, in terms that the loop leaves alone.
    pub fn at_entry(&self, vars: &mut Variables, poly: &Poly) -> Option<Poly> {
        if poly.occurrences().any(is_unknown) {
            return None;
        }
        let direct = vars.rewrite(poly, &mut |vars, var| match self.effects.changes(var) {
            true => Some(
                self.entry
                    .get(&var)
                    .cloned()
                    .unwrap_or_else(|| Poly::var(vars.at_loop_entry(var))),
            ),
            false => Some(Poly::var(var)),
        })?;
        Some(self.without_entry_terms(vars, direct))
    }

    /// The same polynomial without `\at` terms, if the equalities before the loop allow that.
    pub fn without_entry_terms(&self, vars: &Variables, poly: Poly) -> Poly {
        let is_open = |poly: &Poly| {
            poly.occurrences()
                .any(|var| is_unknown(var) || vars.is_entry(var))
        };
        let simpler = is_open(&poly).then(|| self.entry_ideal.reduce(&poly).0);
        simpler.filter(|poly| !is_open(poly)).unwrap_or(poly)
    }

    /// Writes the address of a named array through the entry value of a pointer into it.
    pub fn without_addresses(&self, vars: &mut Variables, poly: &Poly) -> Poly {
        let through_pointer = |address: Var| {
            if !vars.is_named_address(address) {
                return None;
            }
            let starts_there = |var: &&Var| {
                self.entry
                    .get(var)
                    .is_some_and(|start| start.mentions(address))
            };
            let pointer = *self
                .changing
                .iter()
                .filter(|&&var| poly.mentions(var))
                .find(starts_there)?;
            (&self.entry[&pointer] - &Poly::var(vars.at_loop_entry(pointer))).solve_for(address)
        };
        let values: FxHashMap<Var, Poly> = poly
            .vars()
            .into_iter()
            .zip(poly.vars().into_iter().map(through_pointer))
            .filter_map(|(var, value)| Some((var, value?)))
            .collect();
        poly.substitute(|var| values.get(&var))
            .unwrap_or_else(|| poly.clone())
    }

    fn is_steady(&self, vars: &Variables, var: Var) -> bool {
        self.is_usable(vars, var) && !self.effects.changes(var)
    }

    /// A symbol from before the loop, through the unchanged variables that still hold it.
    fn steady_name(&self, flow: &mut Flow, symbol: Var) -> Option<Poly> {
        let origin = flow.symbols[symbol as usize]
            .origin
            .filter(|&var| self.is_steady(&flow.vars, var));
        match (
            origin.filter(|&var| flow.read(&self.sites.entry.state, var).as_var() == Some(symbol)),
            flow.definition(symbol),
        ) {
            (_, Definition::Alias { plain, .. }) if plain.is_constant() => Some(plain.clone()),
            (Some(var), _) => Some(Poly::var(var)),
            _ => None,
        }
    }

    fn without_safe_wraps(&self, prover: &mut Prover, value: &Poly) -> Poly {
        let unwrapped = value.translate(|symbol| match prover.flow.definition(symbol).clone() {
            Definition::Wrap(inner, _) => {
                let is_exact = Formula::zero(&inner - &Poly::var(symbol));
                let is_safe = prover.holds(self.sites.entry.point, &is_exact, Effort::Linear);
                Some(if is_safe { inner } else { Poly::var(symbol) })
            }
            _ => Some(Poly::var(symbol)),
        });
        unwrapped.unwrap_or_else(|| value.clone())
    }

    /// The equalities before the loop that are linked to `values`.
    fn entry_equalities<'v>(
        &self,
        prover: &Prover,
        values: impl Iterator<Item = &'v Poly>,
    ) -> Vec<Poly> {
        let mut linked: FxHashSet<Var> = values.flat_map(Poly::occurrences).collect();
        let points = prover.flow.chain(self.sites.entry.point, ROOT);
        let stated =
            points.filter(|&point| !matches!(prover.flow.points[point].kind, Kind::Assumption(..)));
        let facts = stated
            .flat_map(|point| prover.facts_at(point))
            .flat_map(Formula::conjuncts);
        let mut found = Vec::new();
        let equalities = facts.filter_map(|fact| fact.as_relation(Relation::Zero));
        for poly in self.cuts.first(&ENTRY_EQUALITIES, equalities) {
            let poly = prover.flow.plain(poly);
            let divides =
                |symbol| matches!(prover.flow.definition(symbol), Definition::Quotient { .. });
            if poly.occurrences().any(|symbol| linked.contains(&symbol))
                && !poly.occurrences().any(divides)
            {
                linked.extend(poly.occurrences());
                found.push(poly);
            }
        }
        found
    }
}
