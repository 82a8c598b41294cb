//! Applications of the user's predicates and logic functions: overloading, labels and arguments.

use super::context::Local;
use super::definitions::Treatment;
use super::memory::no_label;
use super::predicate::Side;
use super::types::LogicType;
use super::{Context, Datum, Formals, Labels, Read};
use crate::acsl::ast::{self, Application, Body, DeclarationKind, Function, Term};
use crate::acsl::library::EntryId;
use crate::ir::{self, Compound, Formula, LogicId, Moment, Sort};
use crate::lower::Lowerer;
use crate::lower::types::{Integer, Kind};
use crate::lower::value::Value;

/// How well an argument suits a parameter. Frama-C takes the overloading that suits best.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Fit {
    Exact,
    AsInteger,
    AsReal,
    /// It may or may not be allowed.
    Unsure,
    Never,
}

/// An application whose function is known.
struct Resolved<'a> {
    id: EntryId,
    function: &'a Function,
    /// Converted to the types of the parameters.
    arguments: Vec<Datum>,
    /// Empty if no label is written and there is no present state.
    moments: Vec<Moment>,
}

/// The context in which the names in a declaration's signature and body are looked up.
pub(super) fn inside<'c>(
    id: EntryId,
    labels: &'c [ast::Name],
    moments: &'c [Moment],
) -> Context<'c> {
    Context::new(
        Some(Formals::default()),
        Labels::Declared(labels, moments),
        id + 1,
    )
}

impl<'a> Lowerer<'a, '_> {
    pub(super) fn applied(&mut self, call: &Application, context: Context<'_>) -> Read<Datum> {
        let resolved = self.resolved(call, context)?;
        match self.treatment(resolved.id, resolved.function) {
            Treatment::Folded(function) => self.folded(function, &resolved, context),
            Treatment::Unfolded => {
                self.unfolded(resolved, context, |this, body, result, inside| {
                    let value = this.datum(body, inside)?;
                    this.converted(value, result, inside)
                })
            }
        }
    }

    /// Unlike a term, a predicate that is unfolded can be read in part.
    pub(super) fn applied_predicate(
        &mut self,
        call: &Application,
        side: Side,
        context: Context<'_>,
    ) -> Read<Formula> {
        let resolved = self.resolved(call, context)?;
        let value = match self.treatment(resolved.id, resolved.function) {
            Treatment::Folded(function) => self.folded(function, &resolved, context)?,
            Treatment::Unfolded => {
                self.unfolded(resolved, context, |this, body, result, inside| {
                    if matches!(result, LogicType::Boolean) {
                        return Ok(Datum::Truth(this.predicate(body, side, inside)));
                    }
                    let value = this.datum(body, inside)?;
                    this.converted(value, result, inside)
                })?
            }
        };
        self.as_truth(value, context)
    }

    fn resolved(&mut self, call: &Application, context: Context<'_>) -> Read<Resolved<'a>> {
        let name = &call.name;
        if let Some(local) = context.local_named(name) {
            return Err(local.instead_of("a function"));
        }
        let mut arguments = Vec::new();
        for argument in &call.arguments {
            arguments.push(self.rvalue(argument, context).unwrap_or_else(Datum::Unread));
        }
        let (id, function) = self.overloading(name, &arguments, context)?;
        for (argument, parameter) in arguments.iter_mut().zip(&function.parameters) {
            let ty = self.signature_type(&parameter.ty, id, function);
            *argument = self
                .converted(argument.clone(), &ty, context)
                .unwrap_or_else(Datum::Unread);
        }
        let mut moments = Vec::new();
        for label in &call.labels {
            moments.push(self.moment(label, context)?);
        }
        if call.labels.is_empty() && function.labels.len() <= 1 {
            moments.extend(context.moment);
        } else if moments.len() != function.labels.len().max(1) {
            return Err(format!("`{name}` has the wrong number of labels"));
        }
        Ok(Resolved {
            id,
            function,
            arguments,
            moments,
        })
    }

    fn overloading(
        &mut self,
        name: &str,
        arguments: &[Datum],
        context: Context<'_>,
    ) -> Read<(EntryId, &'a Function)> {
        let (library, mut candidates) = (self.unit.logic(), Vec::new());
        for &id in library
            .named(name)
            .iter()
            .filter(|&&id| id < context.horizon)
        {
            self.charge(1)?;
            match &library.entries[id].declaration.kind {
                DeclarationKind::Function(function)
                    if function.parameters.len() == arguments.len() =>
                {
                    let mut fits = Vec::new();
                    for (argument, parameter) in arguments.iter().zip(&function.parameters) {
                        fits.push(fit(
                            argument,
                            &self.signature_type(&parameter.ty, id, function),
                        ));
                    }
                    if !fits.contains(&Fit::Never) {
                        candidates.push((id, function, fits));
                    }
                }
                DeclarationKind::Unknown(problem) => {
                    return Err(format!(
                        "in the declaration of `{name}`, {}",
                        problem.message
                    ));
                }
                _ => {}
            }
        }
        let suits_better = |a: &[Fit], b: &[Fit]| {
            a != b && !b.contains(&Fit::Unsure) && a.iter().zip(b).all(|(a, b)| a <= b)
        };
        for (id, function, fits) in &candidates {
            if candidates
                .iter()
                .all(|other| other.0 == *id || suits_better(fits, &other.2))
            {
                return Ok((*id, function));
            }
        }
        Err(match (candidates.len(), library.named(name).len()) {
            (0, 0) => format!("`{name}` is not known"),
            (0, _) => format!("no declaration of `{name}` fits its arguments"),
            _ => format!("it is not clear which `{name}` is meant"),
        })
    }

    /// The type of a parameter or of the result.
    pub(super) fn signature_type(
        &mut self,
        ty: &ast::Type,
        id: EntryId,
        function: &Function,
    ) -> LogicType {
        match ty {
            ast::Type::Named(name, _) if function.type_parameters.contains(name) => {
                LogicType::Generic
            }
            _ => self.logic_type(ty, inside(id, &[], &[])),
        }
    }

    pub(super) fn result_of(&mut self, id: EntryId, function: &Function) -> LogicType {
        match &function.result {
            Some(ty) => self.signature_type(ty, id, function),
            None => LogicType::Boolean,
        }
    }

    /// Lowers the body of a definition with the arguments in place of its parameters.
    fn unfolded(
        &mut self,
        resolved: Resolved<'_>,
        context: Context<'_>,
        lower: impl FnOnce(&mut Self, &Term, &LogicType, Context<'_>) -> Read<Datum>,
    ) -> Read<Datum> {
        let Resolved {
            id,
            function,
            arguments,
            moments,
        } = resolved;
        let Body::Term(body) = &function.body else {
            let name = &self.unit.logic().entries[id].declaration.name;
            return Err(format!(
                "`{name}` takes or gives what is neither an integer nor a pointer"
            ));
        };
        let names = function.parameters.iter().map(|it| &*it.name);
        let local = Local {
            values: names.zip(arguments).collect(),
            outer: None,
        };
        let body_context = Context {
            is_goal: context.is_goal,
            is_closed: context.is_closed,
            allows_open_range: context.allows_open_range,
            ..inside(id, &function.labels, &moments).with(&local, context.binders)
        };
        let result = self.result_of(id, function);
        lower(self, body, &result, body_context)
    }

    fn folded(
        &mut self,
        function: LogicId,
        resolved: &Resolved<'_>,
        context: Context<'_>,
    ) -> Read<Datum> {
        let mut arguments = Vec::new();
        for argument in &resolved.arguments {
            match argument {
                Datum::Integer(value, _) => arguments.push(value.clone()),
                pointer => arguments.extend(<[_; 2]>::from(self.halves(pointer, context)?)),
            }
        }
        let memories = resolved
            .moments
            .get(..self.function.logic.functions[function].labels);
        let application = ir::Application {
            function,
            memories: memories.ok_or_else(no_label)?.into(),
            arguments,
            sort: Sort::Truth,
        };
        let result = self.result_of(resolved.id, resolved.function);
        self.value_of_application(Compound::Apply(application), &result)
    }

    pub(super) fn value_of_application(
        &mut self,
        application: Compound<Moment>,
        result: &LogicType,
    ) -> Read<Datum> {
        Ok(match result {
            LogicType::Integer(ty) => {
                let sort = ty.map_or(Sort::Integer(None), Integer::sort);
                Datum::Integer(self.compound(application.with_sort(sort))?, *ty)
            }
            LogicType::Pointer(pointee) => {
                let offset = self.compound(application.clone().with_sort(pointee.offset_sort()))?;
                let base = self.compound(application.with_sort(Sort::Base))?;
                Value::pointer(pointee.clone(), base, offset, None).into()
            }
            _ => Datum::Truth(Formula::holds(self.compound(application)?)),
        })
    }
}

fn fit(argument: &Datum, parameter: &LogicType) -> Fit {
    let exact_if = |is_same: bool| if is_same { Fit::Exact } else { Fit::Never };
    match (argument, parameter) {
        (Datum::Integer(_, own), LogicType::Integer(ty)) if own == ty => Fit::Exact,
        (Datum::Integer(..), LogicType::Integer(None)) => Fit::AsInteger,
        (Datum::Integer(..), LogicType::Real) => Fit::AsReal,
        (Datum::Integer(value, _), LogicType::Pointer(_)) if !value.is_zero() => Fit::Never,
        (Datum::Truth(_), LogicType::Boolean) => Fit::Exact,
        (Datum::Pointer(pointer), LogicType::Pointer(pointee)) => {
            match (&pointer.pointee.kind, &pointee.kind) {
                (Kind::Void | Kind::Opaque, _) | (_, Kind::Void | Kind::Opaque) => Fit::Unsure,
                _ => exact_if(pointer.pointee.is_same_unqualified(pointee)),
            }
        }
        (Datum::Place(place, _), LogicType::Aggregate(ty)) if place.ty.is_same_unqualified(ty) => {
            Fit::Exact
        }
        (Datum::Place(place, _), LogicType::Pointer(pointee)) => match &place.ty.kind {
            Kind::Array(element, _) if element.is_same_unqualified(pointee) => Fit::Unsure,
            Kind::Opaque => Fit::Unsure,
            _ => Fit::Never,
        },
        (Datum::Integer(..) | Datum::Pointer(_) | Datum::Null, LogicType::Aggregate(_))
        | (
            Datum::Pointer(_) | Datum::Null | Datum::Place(..),
            LogicType::Integer(_) | LogicType::Real,
        ) => Fit::Never,
        _ => Fit::Unsure,
    }
}
