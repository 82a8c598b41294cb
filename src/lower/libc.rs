//! What the common functions of the C library and of GCC write.

use super::Lowerer;
use super::place::Place;
use super::scope::Callee;
use super::types::{Identity, Integer, Kind, Rank, Type};
use super::value::{Pointer, Value};
use crate::algebra::Poly;
use crate::ir::{Cause, Formula, GoalKind, Operation, Part, Rounding, Sort, Step, Stmt, UserGoal};
use lang_c::ast::{CallExpression, Expression};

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
    /// It returns the address of `errno`.
    LocatesErrno,
    /// The same as [`Self::LibraryState`], and `errno` if it fails.
    Fallible(&'static str),
    /// As many bytes as the third argument says, from the first.
    Bytes,
    /// The same from the second argument, and what any use of a file descriptor writes.
    Input,
    /// It may free memory.
    Frees,
    Anything,
}

const HEAP: &str = "__fc_heap_status";
const DESCRIPTORS: &str = "__fc_fds[..]";
const ERRNO: &str = "errno";

#[rustfmt::skip]
const WRITE_NOTHING: &[&str] = &[
    "abs", "labs", "llabs", "atoi", "atol", "atoll", "atof", "strlen", "strnlen", "strcmp",
    "strncmp", "strcasecmp", "strncasecmp", "strchr", "strrchr", "strstr", "strspn", "strcspn",
    "strpbrk", "memcmp", "memchr", "isalnum", "isalpha", "isblank", "iscntrl", "isdigit", "isgraph",
    "islower", "isprint", "ispunct", "isspace", "isupper", "isxdigit", "tolower", "toupper", "fabs",
    "fabsf", "floor", "floorf", "ceil", "ceilf", "round", "trunc", "sqrt", "sqrtf", "sin", "cos",
    "log", "log2", "log10", "__ctype_b_loc", "__ctype_tolower_loc", "__ctype_toupper_loc",
    "__FC_assert",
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
        Effect::Bytes | Effect::Frees | Effect::Anything if has_pointer => Some(Effect::Anything),
        _ => None,
    }
}

/// Whether the name is that of a standard function, whose type GCC knows without a declaration.
pub(super) fn is_known(name: &str) -> bool {
    standard_effect(name).is_some() && !matches!(name, "read" | "write")
}

/// Whether GCC leaves the arguments of this built-in unevaluated.
pub(super) fn skips_arguments(name: &str) -> bool {
    matches!(name, "__builtin_constant_p" | "__builtin_object_size")
}

/// The header through which a clause can name a location, if that is the library's own state.
pub(super) fn header_of_state(location: &str) -> Option<&'static str> {
    match location {
        "*stdout" => Some("/stdio.h"),
        "__fc_random_counter" | HEAP => Some("/stdlib.h"),
        DESCRIPTORS => Some("/unistd.h"),
        ERRNO => Some("/errno.h"),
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
        "__errno_location" => Effect::LocatesErrno,
        "malloc" | "calloc" => Effect::Fallible(HEAP),
        "write" => Effect::Fallible(DESCRIPTORS),
        "read" => Effect::Input,
        "realloc" | "free" => Effect::Frees,
        "scanf" => Effect::Anything,
        _ => return None,
    })
}

impl Lowerer<'_, '_> {
    /// C's `assert` is a goal for WP. Each C library passes the text of the condition to a function
    /// of its own: glibc once the condition has failed, and Frama-C's along with its value.
    pub(super) fn state_c_assertion(
        &mut self,
        name: &str,
        call: &CallExpression,
        values: &[Value],
    ) {
        let (goal, text) = match (name, values) {
            ("__assert_fail", _) => (Formula::FALSE, call.arguments.first()),
            ("__FC_assert", [Value::Integer(holds, _), ..]) => {
                (Formula::non_zero(holds.clone()), call.arguments.last())
            }
            _ => return,
        };
        let Some(Expression::StringLiteral(parts)) = text.map(|text| &text.node) else {
            return;
        };
        let id = self.function.goals.push(UserGoal {
            kind: GoalKind::Assertion,
            line: self.line,
            text: parts.node.iter().map(|it| it.trim_matches('"')).collect(),
            unread: None,
        });
        self.emit(Stmt::Goal(id, goal));
    }

    pub(super) fn library_call(
        &mut self,
        name: &str,
        effect: Effect,
        mut arguments: Vec<Value>,
        result: &Type,
        cause: Cause,
    ) -> Value {
        match effect {
            Effect::FirstArgument if !arguments.is_empty() => {
                let long = Integer::new(Rank::Long, true, self.settings.machdep);
                return self.convert(arguments.swap_remove(0), &long.into());
            }
            Effect::NeverReturns => self.stop(),
            Effect::LocatesErrno => return self.address_of_errno(),
            _ => self.library_writes(name, Some(effect), &arguments, &cause),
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
        name: &str,
        effect: Option<Effect>,
        arguments: &[Value],
        cause: &Cause,
    ) {
        let reason = match (effect, arguments) {
            (Some(Effect::Nothing | Effect::NeverReturns | Effect::LocatesErrno), _) => return,
            (Some(Effect::ReturnsTwice), _) => {
                let what = format!("calls `{name}`, which may return more than once");
                self.emit(Stmt::Unlisted(self.obstacle("library-call", what)));
                return self.emit(Stmt::Reentry(cause.clone()));
            }
            (Some(Effect::LibraryState(_)), [_, rest @ ..]) if rest.iter().any(may_take_count) => {
                "with a pointer through which a `%n` could store"
            }
            (Some(Effect::LibraryState(location)), _) => return self.write_library_state(location),
            (Some(Effect::Fallible(location)), _) => return self.write_state_or_fail(location),
            (Some(Effect::Bytes), [target, _, count]) => {
                match self.write_block(target, count, cause) {
                    Ok(()) => return,
                    Err(reason) => reason,
                }
            }
            (Some(Effect::Input), [_, target, count]) => {
                match self.write_block(target, count, cause) {
                    Ok(()) => return self.write_state_or_fail(DESCRIPTORS),
                    Err(reason) => reason,
                }
            }
            (Some(Effect::Frees), _) => {
                "to release memory, which under an `assigns` clause WP would take to be still valid"
            }
            _ => "of the C library, and it is not known what that function writes",
        };
        let obstacle = self.obstacle("library-call", format!("calls `{name}` {reason}"));
        self.unknown_effects(cause.clone(), obstacle);
    }

    pub(super) fn write_library_state(&mut self, location: &str) {
        let object = self.library_object(location);
        self.overwrite(&Place::of_object(object, Type::OPAQUE));
    }

    fn write_state_or_fail(&mut self, location: &str) {
        self.write_library_state(location);
        if self.unit.includes("/errno.h", self.item.range.start) {
            self.write_library_state(ERRNO);
        }
    }

    /// Any library function may set `errno`, so no read of it has a known value.
    fn address_of_errno(&mut self) -> Value {
        let ty = Type {
            is_volatile: true,
            ..Integer::int(self.settings.machdep).into()
        };
        let errno = Place::of_object(self.library_object(ERRNO), ty);
        Value::Pointer(Box::new(Pointer {
            pointee: errno.ty,
            target: errno.location,
        }))
    }

    /// What `memcpy` and its like write, or the end of a sentence that says why that is not known.
    ///
    /// WP follows the target only if it is a `char *`. Of any other, it takes the call to write some
    /// unknown `char`s. The list must then have those, and also the objects that really change.
    fn write_block(
        &mut self,
        target: &Value,
        count: &Value,
        cause: &Cause,
    ) -> Result<(), &'static str> {
        let size_t = Integer::size_t(self.settings.machdep).into();
        let (Value::Pointer(target), Value::Integer(count, _)) =
            (target, self.convert(count.clone(), &size_t))
        else {
            return Err("with arguments whose types are not followed");
        };
        let char = Integer::char(self.settings.machdep);
        let target = self.without_casts(target)?;
        let is_followed = target.pointee.kind == Kind::Integer(char);
        let elements = self.elements_of_block(target, &count)?;
        self.write_all(&[elements]);
        if !is_followed {
            self.scatter(&char.into(), cause);
        }
        Ok(())
    }

    /// Whether `memset` or its like is given a `char *`, but writes to objects of another type.
    pub(super) fn writes_other_than_characters(&self, name: &str, arguments: &[Value]) -> bool {
        let ("memset" | "memcpy" | "memmove", [Value::Pointer(target), _, count]) =
            (name, arguments)
        else {
            return false;
        };
        let block = match count {
            Value::Integer(count, _) => target.clone().advanced(&Poly::zero(), &count.plus(-1)),
            _ => None,
        };
        self.before_cast(target).is_some()
            || block.is_some_and(|it| leaves_its_member(&it.target.steps))
    }

    /// The pointer to an object of a known type from which a cast has made this one.
    fn before_cast(&self, pointer: &Pointer) -> Option<&Pointer> {
        let source = self.before_casts.get(&pointer.base_variable()?)?;
        source.pointee.has_elements().then_some(source)
    }

    /// The pointer as it was before a cast such as `(char *)&record`.
    fn without_casts(&self, pointer: &Pointer) -> Result<Box<Pointer>, &'static str> {
        match (self.before_cast(pointer), &pointer.target.steps[..]) {
            (None, _) => Ok(Box::new(pointer.clone())),
            (Some(source), [step]) if step.fixed_index() == Some(0) => self.without_casts(source),
            _ => Err("on some of the bytes of an object, which WP would take to be unchanged"),
        }
    }

    /// The elements that hold the first `count` bytes behind a pointer.
    fn elements_of_block(
        &mut self,
        mut first: Box<Pointer>,
        count: &Poly,
    ) -> Result<Place, &'static str> {
        while matches!(first.pointee.kind, Kind::Array(..))
            && !matches!(first.target.steps.last(), Some(Step::Index { .. }))
            && let Some(Value::Pointer(inner)) = self.fixed_value(&Place::behind((*first).clone()))
        {
            first = inner;
        }
        if !first.pointee.has_elements() {
            return Err("on memory of an unknown type, which WP would take to be unchanged");
        }
        let last = match (self.layout(&first.pointee), count.as_integer()) {
            _ if first.target.steps.is_empty() => Poly::zero(),
            (Some((1, _)), _) => count.plus(-1),
            (Some((size @ 1.., _)), Some(count)) => Poly::constant((count - 1).max(0) / size),
            (Some((size @ 1.., _)), None) => {
                let started = Operation::Divide {
                    dividend: count.plus(-1),
                    divisor: Poly::constant(size),
                    rounding: Rounding::TowardZero,
                    part: Part::Quotient,
                };
                self.temporary(Sort::Integer(None), started)
            }
            _ => {
                let cause = self.cause("unknown-size", "the size of the elements");
                self.temporary(Sort::Integer(None), Operation::Unknown(cause))
            }
        };
        let elements = first.advanced(&Poly::zero(), &last);
        let elements = elements.filter(|it| !leaves_its_member(&it.target.steps));
        let elements = elements.ok_or("on a member, and may write on into the members after it")?;
        all_cells(Place::behind(*elements)).ok_or("on rows of an unknown length")
    }
}

/// The cells of a place that may be an array, since ACSL cannot list an array as a whole.
fn all_cells(mut place: Place) -> Option<Place> {
    while let Kind::Array(element, length) = &place.ty.kind {
        place.location.steps.push(Step::Index {
            low: Poly::zero(),
            high: Poly::constant((*length)? - 1),
            length: *length,
        });
        place.ty = element.within(&place.ty);
    }
    Some(place)
}

/// Whether a range runs past the end of an array that is part of a larger object.
fn leaves_its_member(steps: &[Step]) -> bool {
    match steps {
        [
            _,
            ..,
            Step::Index {
                high,
                length: Some(length),
                ..
            },
        ] => high.as_integer().is_some_and(|high| high >= *length),
        _ => false,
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
