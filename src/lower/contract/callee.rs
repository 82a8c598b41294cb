//! A callee's contracts at a call: goals before it, what it writes, and facts after it.

use super::instance::Instance;
use crate::acsl::ast::{Applies, ClauseKind, Term, Usage};
use crate::ir::{GoalKind, Moment, Storage, Terms};
use crate::lower::Lowerer;
use crate::lower::logic::{Context, Datum, Reading};
use crate::lower::place::Place;
use crate::lower::scope::Callee;
use crate::lower::types::{Kind, Type};
use crate::lower::value::{Pointer, Value};

/// What a call has to keep from before it for the callee's `ensures`.
pub(in crate::lower) struct CallStart {
    moment: Moment,
    arguments: Vec<Datum>,
}

/// What a callee's `assigns` clauses list.
#[derive(Default)]
pub(in crate::lower) struct Writes {
    pub places: Vec<Place>,
    /// The types of which it may write any object that a pointer can reach.
    pub scattered: Vec<Type>,
}

impl Lowerer<'_, '_> {
    /// Converts the ghost arguments of a call, which follow the real ones, to their types.
    pub(in crate::lower) fn convert_ghost_arguments(
        &mut self,
        callee: &Callee,
        arguments: &mut [Value],
    ) {
        let Some(contract) = callee
            .contracts
            .iter()
            .find(|it| !it.ghost_types.is_empty())
        else {
            return;
        };
        let ghosts = arguments
            .iter_mut()
            .skip(contract.formals.len() - contract.ghost_types.len());
        for (argument, ty) in ghosts.zip(&contract.ghost_types) {
            let converted = self.convert(argument.clone(), ty);
            *argument = self.snapshot(converted);
        }
    }

    /// Makes goals of a callee's preconditions, and keeps what its postconditions may look back to.
    pub(in crate::lower) fn enter_callee(
        &mut self,
        callee: &Callee,
        arguments: &[Value],
    ) -> CallStart {
        let values = Vec::from_iter(arguments.iter().cloned().map(Datum::from));
        let instance = Instance::at_start(&callee.contracts, &values, true);
        let mut has_postcondition = false;
        for (stated, context) in instance.clauses() {
            match (&stated.clause.kind, stated.clause.usage) {
                (ClauseKind::Requires(term), Usage::Both | Usage::Check) if self.reachable => {
                    let reading = self.in_behaviors(instance, stated, term, context.for_goal());
                    let id = self.add_goal(GoalKind::Precondition, self.line, stated);
                    self.emit_goal(id, reading);
                }
                (ClauseKind::Ensures(_), Usage::Both | Usage::Admit) => has_postcondition = true,
                _ => {}
            }
        }
        let mut start = CallStart {
            moment: Moment::Here,
            arguments: values,
        };
        if has_postcondition {
            if callee.contracts.iter().any(|it| it.looks_back()) {
                start.moment = Moment::Saved(self.save_state());
            }
            for argument in &mut start.arguments {
                // The call may change the variables that say where a pointer points.
                if let Datum::Pointer(pointer) = argument
                    && !self.is_private_location(&pointer.target)
                {
                    let target = self.snapshot_location(&pointer.target);
                    **pointer = Pointer {
                        target,
                        pointee: pointer.pointee.clone(),
                    };
                }
            }
        }
        start
    }

    /// `None` if the callee has no `assigns`, and an error if we cannot read it.
    pub(in crate::lower) fn callee_writes(
        &mut self,
        callee: &Callee,
        arguments: &[Value],
    ) -> Option<Result<Writes, String>> {
        let values = Vec::from_iter(arguments.iter().cloned().map(Datum::from));
        let (mut writes, mut obstacle) = (None::<Writes>, None);
        for (stated, context) in Instance::at_start(&callee.contracts, &values, true).clauses() {
            match (&stated.clause.kind, &stated.clause.applies) {
                (ClauseKind::Assigns(terms), Applies::Always) => {
                    if let Err(reason) =
                        self.add_writes(terms, context, writes.get_or_insert_default())
                    {
                        return Some(Err(reason));
                    }
                }
                (ClauseKind::Assigns(_), _) => {
                    obstacle = Some("only its behaviours have one".to_owned())
                }
                (ClauseKind::Unknown(problem), _) => return Some(Err(problem.message.clone())),
                _ => {}
            }
        }
        if writes
            .iter()
            .flat_map(|it| &it.places)
            .any(|it| self.is_incomplete(&it.ty))
        {
            return Some(Err(
                "it lists a structure that is incomplete here".to_owned()
            ));
        }
        writes.map(Ok).or(obstacle.map(Err))
    }

    pub(super) fn add_writes(
        &mut self,
        terms: &[Term],
        context: Context<'_>,
        writes: &mut Writes,
    ) -> Result<(), String> {
        for term in terms {
            match self.type_of_pointees(term, context) {
                Some(ty) => writes.scattered.push(ty),
                None => writes
                    .places
                    .extend(self.locations(std::slice::from_ref(term), context)?),
            }
        }
        Ok(())
    }

    fn is_incomplete(&self, ty: &Type) -> bool {
        let Kind::Record(id) = ty.kind else {
            return false;
        };
        let record = self.scopes.record(id);
        record.fields.is_none() || record.completed_at > self.position
    }

    pub(in crate::lower) fn leave_callee(
        &mut self,
        callee: &Callee,
        result: &Value,
        start: &CallStart,
    ) {
        let result = result.clone().into();
        let instance = Instance {
            result: Some(&result),
            start: start.moment,
            ..Instance::at_start(&callee.contracts, &start.arguments, true)
        };
        for (stated, context) in instance.clauses() {
            let (ClauseKind::Ensures(term), Usage::Both | Usage::Admit) =
                (&stated.clause.kind, stated.clause.usage)
            else {
                continue;
            };
            let Reading { formula, unread } = self.in_behaviors(instance, stated, term, context);
            self.omit(
                stated.line,
                "the callee's `ensures` clause".to_owned(),
                unread,
            );
            let vars = &self.function.vars;
            let is_shared = |&var: &_| match (&vars[var].storage, vars.compound(var)) {
                (_, Some(compound)) => !compound.memories().is_empty(),
                (Storage::At(..), _) => true,
                _ => !self.is_private(var),
            };
            self.accesses.reading_calls +=
                usize::from(vars.atoms_in(&formula).iter().any(is_shared));
            self.assume(formula);
        }
    }
}
