//! What the common functions of the C library and of GCC write.

use super::Lowerer;
use super::place::Place;
use super::scope::Callee;
use super::types::{Identity, Integer, Kind, Rank, Type};
use super::value::Value;
use crate::algebra::Poly;
use crate::ir::{Cause, Formula, Stmt};

#[derive(Clone, Copy, Debug)]
pub(super) enum Effect {
    /// Nothing, both in C and in Frama-C's contract.
    Nothing,
    /// Nothing, and the result is the first argument.
    FirstArgument,
    NeverReturns,
    ReturnsTwice,
    /// Only state inside the library, which Frama-C's contract calls by this name.
    LibraryState(&'static str),
    /// As many bytes as the third argument says, from the first.
    Bytes,
    Anything,
}

#[rustfmt::skip]
const WRITE_NOTHING: &[&str] = &[
    "abs", "labs", "llabs", "atoi", "atol", "atoll", "atof", "strlen", "strnlen", "strcmp",
    "strncmp", "strcasecmp", "strncasecmp", "strchr", "strrchr", "strstr", "strspn", "strcspn",
    "strpbrk", "memcmp", "memchr", "isalnum", "isalpha", "isblank", "iscntrl", "isdigit", "isgraph",
    "islower", "isprint", "ispunct", "isspace", "isupper", "isxdigit", "tolower", "toupper", "fabs",
    "fabsf", "floor", "floorf", "ceil", "ceilf", "round", "trunc", "sqrt", "sqrtf", "sin", "cos",
    "log", "log2", "log10", "__ctype_b_loc", "__ctype_tolower_loc", "__ctype_toupper_loc",
    "__errno_location", "__FC_assert",
];

/// The effect of a call, if the callee is the library's function of that name. To Frama-C it is so
/// only if a system header declares it.
pub(super) fn effect(name: &str, callee: &Callee, arguments: &[Value]) -> Option<Effect> {
    let has_pointer = arguments
        .iter()
        .any(|it| !matches!(it, Value::Integer(..) | Value::Real(..)));
    if let Some(plain) = name
        .strip_prefix("__builtin_")
        .filter(|_| callee.is_undeclared)
    {
        // Frama-C has no contract for these, so it does not know that some never return.
        return match standard_effect(plain) {
            _ if plain == "expect" => Some(Effect::FirstArgument),
            _ if skips_arguments(name) || matches!(plain, "unreachable" | "trap") => {
                Some(Effect::Nothing)
            }
            Some(Effect::Nothing | Effect::NeverReturns) if !has_pointer => Some(Effect::Nothing),
            Some(Effect::ReturnsTwice) => Some(Effect::ReturnsTwice),
            _ => None,
        };
    }
    match standard_effect(name)? {
        effect if callee.in_system_header && !callee.is_undeclared => Some(effect),
        // What the linked function does must still be allowed for.
        _ if callee.has_body => None,
        Effect::ReturnsTwice => Some(Effect::ReturnsTwice),
        Effect::Bytes | Effect::Anything if has_pointer => Some(Effect::Anything),
        _ => None,
    }
}

/// Whether the name is that of a standard function, whose type GCC knows without a declaration.
pub(super) fn is_known(name: &str) -> bool {
    standard_effect(name).is_some()
}

/// Whether GCC leaves the arguments of this built-in unevaluated.
pub(super) fn skips_arguments(name: &str) -> bool {
    matches!(name, "__builtin_constant_p" | "__builtin_object_size")
}

/// The header through which a clause can name a location, if that is the library's own state.
pub(super) fn header_of_state(location: &str) -> Option<&'static str> {
    match location {
        "*stdout" => Some("/stdio.h"),
        "__fc_random_counter" => Some("/stdlib.h"),
        _ => None,
    }
}

fn standard_effect(name: &str) -> Option<Effect> {
    Some(match name {
        _ if WRITE_NOTHING.contains(&name) => Effect::Nothing,
        "exit" | "_exit" | "_Exit" | "abort" | "longjmp" | "__assert_fail" => Effect::NeverReturns,
        "setjmp" | "_setjmp" | "sigsetjmp" | "__sigsetjmp" | "getcontext" | "vfork" => {
            Effect::ReturnsTwice
        }
        "printf" | "puts" | "putchar" => Effect::LibraryState("*stdout"),
        "rand" => Effect::LibraryState("__fc_random_counter"),
        "memcpy" | "memmove" | "memset" => Effect::Bytes,
        "malloc" | "calloc" | "realloc" | "free" | "scanf" => Effect::Anything,
        _ => return None,
    })
}

impl Lowerer<'_, '_> {
    pub(super) fn library_call(
        &mut self,
        name: &str,
        effect: Effect,
        mut arguments: Vec<Value>,
        result: &Type,
        cause: Cause,
    ) -> Value {
        let unlisted = Cause {
            code: "library-call",
            ..cause.clone()
        };
        match effect {
            Effect::FirstArgument if !arguments.is_empty() => {
                let long = Integer::new(Rank::Long, true, self.settings.machdep);
                return self.convert(arguments.swap_remove(0), &long.into());
            }
            Effect::NeverReturns => self.stop(),
            _ => self.library_writes(Some(effect), &arguments, unlisted),
        }
        let value = self.unknown(result, cause);
        if let (Value::Integer(poly, _), "rand") = (&value, name) {
            self.emit(Stmt::Assume(Formula::non_negative(poly.clone())));
        }
        value
    }

    /// Writes what Frama-C's contract of a library function lists.
    pub(super) fn library_writes(
        &mut self,
        effect: Option<Effect>,
        arguments: &[Value],
        cause: Cause,
    ) {
        match effect {
            Some(Effect::Nothing | Effect::NeverReturns) => {}
            Some(Effect::ReturnsTwice) => self.emit(Stmt::Reentry(cause)),
            Some(Effect::LibraryState(location))
                if !arguments.iter().skip(1).any(may_take_count) =>
            {
                let object = self.library_object(location);
                self.overwrite(&Place::of_object(object, Type::OPAQUE));
            }
            Some(Effect::Bytes) => match self.byte_range(arguments) {
                Some(range) => self.write_all(&[range]),
                None => self.unknown_effects(cause),
            },
            _ => self.unknown_effects(cause),
        }
    }

    /// What `memcpy` and its like write, if they are given a `char *`.
    fn byte_range(&mut self, arguments: &[Value]) -> Option<Place> {
        let [Value::Pointer(to), _, count @ Value::Integer(..)] = arguments else {
            return None;
        };
        if !matches!(to.pointee.kind, Kind::Integer(integer) if integer.identity == Identity::PlainChar)
        {
            return None;
        }
        let size_t = Integer::size_t(self.settings.machdep).into();
        let Value::Integer(count, _) = self.convert(count.clone(), &size_t) else {
            return None;
        };
        Some(Place::behind(
            *to.clone().advanced(&Poly::zero(), &count.plus(-1))?,
        ))
    }
}

/// Whether `printf` could store through the argument for a `%n`.
fn may_take_count(argument: &Value) -> bool {
    let pointee = match argument {
        Value::Pointer(pointer) => &pointer.pointee,
        other => return other.ty().kind == Kind::Opaque,
    };
    let is_counter = match pointee.kind {
        Kind::Integer(ty) => {
            ty.rank > Rank::Char || (ty.signed && ty.identity != Identity::PlainChar)
        }
        ref other => *other == Kind::Opaque,
    };
    is_counter && !pointee.is_const
}
