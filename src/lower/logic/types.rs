//! The types that annotations name, and variables of those types.

use super::{Context, Datum, Read, Unread, datum::real_numbers};
use crate::acsl::ast::{self, DeclarationKind, Parameter, Sign, TypeDefinition, Width};
use crate::ir::{Binder, Sort, Terms};
use crate::lower::Lowerer;
use crate::lower::scope::Binding;
use crate::lower::types::{Integer, Kind, Rank, Type};
use crate::lower::value::Value;
use std::sync::Arc;

#[derive(Clone, Debug)]
pub(super) enum LogicType {
    /// Mathematical, or one of C's.
    Integer(Option<Integer>),
    Boolean,
    Real,
    /// With the type that it points to.
    Pointer(Type),
    Aggregate(Type),
    /// A type variable or a set, to which nothing needs converting.
    Generic,
    Unknown(Unread),
}

/// Variables that range over their types, as open binders.
#[derive(Default)]
pub(super) struct Opened<'t> {
    pub values: Vec<(&'t str, Datum)>,
    pub binders: Vec<Binder>,
    /// How many levels the binders take.
    pub levels: usize,
}

impl Type {
    /// Whether two types differ at most in their qualifiers, at any depth.
    pub(super) fn is_same_unqualified(&self, other: &Self) -> bool {
        match (&self.kind, &other.kind) {
            (Kind::Pointer(a), Kind::Pointer(b)) => a.is_same_unqualified(b),
            (Kind::Array(a, Some(m)), Kind::Array(b, Some(n))) => {
                m == n && a.is_same_unqualified(b)
            }
            _ => self.is_surely(other),
        }
    }
}

impl LogicType {
    /// Whether its values are polynomials, so that a binder or an argument can hold one.
    pub fn is_scalar(&self) -> bool {
        matches!(self, Self::Integer(_) | Self::Pointer(_))
    }
}

impl Lowerer<'_, '_> {
    pub(super) fn logic_type(&mut self, ty: &ast::Type, context: Context<'_>) -> LogicType {
        match ty {
            ast::Type::Integer => return LogicType::Integer(None),
            ast::Type::Boolean => return LogicType::Boolean,
            ast::Type::Real => return LogicType::Real,
            ast::Type::Named(name, arguments) if &**name == "set" && arguments.len() == 1 => {
                return LogicType::Generic;
            }
            ast::Type::Named(name, _) => {
                if let Some(ty) = self.synonym(name, context) {
                    return ty;
                }
            }
            _ => {}
        }
        let ty = match self.c_type(ty, context) {
            Ok(ty) => ty,
            Err(reason) => return LogicType::Unknown(reason),
        };
        match &ty.kind {
            Kind::Integer(integer) => LogicType::Integer(Some(*integer)),
            Kind::Float(_) => LogicType::Real,
            Kind::Pointer(pointee) => LogicType::Pointer((**pointee).clone()),
            Kind::Array(..) | Kind::Record(_) => LogicType::Aggregate(ty),
            _ => LogicType::Unknown("it uses a type that is not followed".to_owned()),
        }
    }

    /// The type that `type name = ...;` stands for.
    fn synonym(&mut self, name: &str, context: Context<'_>) -> Option<LogicType> {
        let library = self.unit.logic();
        for &id in library
            .named(name)
            .iter()
            .filter(|&&id| id < context.horizon)
        {
            if let DeclarationKind::Type(TypeDefinition::Synonym(ty)) =
                &library.entries[id].declaration.kind
            {
                let inside = Context {
                    horizon: id,
                    ..context
                };
                let ty = self.node(|this| Ok(this.logic_type(ty, inside)));
                return Some(ty.unwrap_or_else(LogicType::Unknown));
            }
        }
        None
    }

    pub(super) fn c_type(&mut self, ty: &ast::Type, context: Context<'_>) -> Read<Type> {
        let at_file_scope = context.formals.is_some();
        Ok(match ty {
            ast::Type::Void => Kind::Void.into(),
            ast::Type::Machine(width, sign) => self.machine_integer(*width, *sign).into(),
            ast::Type::Float => Kind::Float(Some(4)).into(),
            ast::Type::Double => Kind::Float(Some(8)).into(),
            ast::Type::LongDouble => Kind::Float(None).into(),
            ast::Type::Tagged(tag) => {
                let known = self.scopes.lookup_tag_in_annotation(tag, at_file_scope);
                known
                    .ok_or_else(|| format!("the tag `{tag}` is not known"))?
                    .clone()
            }
            ast::Type::Named(name, _) => {
                match self.scopes.lookup_in_annotation(name, at_file_scope) {
                    Some(Binding::Typedef(ty)) => ty.clone(),
                    _ => return Err(format!("values of the type `{name}` are not followed")),
                }
            }
            ast::Type::Pointer(pointee) => self.c_type(pointee, context)?.pointer_to(),
            ast::Type::Array(element, length) => {
                let length = match length {
                    Some(length) => self.integer(length, context)?.as_integer(),
                    None => None,
                };
                Kind::Array(Arc::new(self.c_type(element, context)?), length).into()
            }
            ast::Type::Function(..) | ast::Type::Integer | ast::Type::Real | ast::Type::Boolean => {
                Type::OPAQUE
            }
        })
    }

    fn machine_integer(&self, width: Width, sign: Option<Sign>) -> Integer {
        let machine = self.settings.machdep;
        let rank = match (width, sign) {
            (Width::Bool, _) => return Integer::new(Rank::Bool, false, machine),
            (Width::Char, None) => return Integer::char(machine),
            (Width::Char, Some(_)) => Rank::Char,
            (Width::Short, _) => Rank::Short,
            (Width::Int, _) => Rank::Int,
            (Width::Long, _) => Rank::Long,
            (Width::LongLong, _) => Rank::LongLong,
        };
        Integer::new(rank, sign != Some(Sign::Unsigned), machine)
    }

    /// Opens a binder for each variable. One of a type that we cannot bind is unread where used.
    pub(super) fn open_binders<'t>(
        &mut self,
        variables: &[&'t Parameter],
        context: Context<'_>,
    ) -> Opened<'t> {
        let mut opened = Opened::default();
        for Parameter { name, ty } in variables {
            let ty = self.logic_type(ty, context);
            let level = context.binders + opened.levels;
            opened.levels += usize::from(ty.is_scalar());
            let value = self.open_binder(&ty, level, &mut opened.binders);
            opened
                .values
                .push((name, value.unwrap_or_else(Datum::Unread)));
        }
        opened
    }

    fn open_binder(
        &mut self,
        ty: &LogicType,
        level: usize,
        binders: &mut Vec<Binder>,
    ) -> Read<Datum> {
        let mut open = |sort| {
            let binder = Binder::open(level, sort).ok_or("it binds too many variables")?;
            binders.push(binder);
            Read::Ok(self.function.vars.bound(binder))
        };
        match ty {
            LogicType::Integer(ty) => {
                let sort = ty.map_or(Sort::Integer(None), Integer::sort);
                Ok(Datum::Integer(open(sort)?, *ty))
            }
            LogicType::Pointer(pointee) => {
                let (base, offset) = (open(Sort::Base)?, open(pointee.offset_sort())?);
                Ok(Value::pointer(pointee.clone(), base, offset, None).into())
            }
            LogicType::Real => Err(real_numbers()),
            LogicType::Unknown(reason) => Err(reason.clone()),
            _ => Err("it quantifies over what is neither an integer nor a pointer".to_owned()),
        }
    }
}
