//! What the common functions of the C library and of GCC write.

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

pub(super) fn effect(name: &str) -> Option<Effect> {
    Some(match name.strip_prefix("__builtin_").unwrap_or(name) {
        "abs"
        | "labs"
        | "llabs"
        | "atoi"
        | "atol"
        | "atoll"
        | "atof"
        | "strlen"
        | "strnlen"
        | "strcmp"
        | "strncmp"
        | "strcasecmp"
        | "strncasecmp"
        | "strchr"
        | "strrchr"
        | "strstr"
        | "strspn"
        | "strcspn"
        | "strpbrk"
        | "memcmp"
        | "memchr"
        | "isalnum"
        | "isalpha"
        | "isblank"
        | "iscntrl"
        | "isdigit"
        | "isgraph"
        | "islower"
        | "isprint"
        | "ispunct"
        | "isspace"
        | "isupper"
        | "isxdigit"
        | "tolower"
        | "toupper"
        | "fabs"
        | "fabsf"
        | "floor"
        | "floorf"
        | "ceil"
        | "ceilf"
        | "round"
        | "trunc"
        | "sqrt"
        | "sqrtf"
        | "sin"
        | "cos"
        | "log"
        | "log2"
        | "log10"
        | "__ctype_b_loc"
        | "__ctype_tolower_loc"
        | "__ctype_toupper_loc"
        | "__FC_assert" => Effect::Nothing,
        "constant_p" | "object_size" if skips_arguments(name) => Effect::Nothing,
        "expect" if name == "__builtin_expect" => Effect::FirstArgument,
        "unreachable" | "trap" if name.starts_with("__builtin_") => Effect::NeverReturns,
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

/// A macro that is defined when the header of a [`Effect::LibraryState`] function is included.
pub(super) fn header_witness(name: &str) -> &'static str {
    if name == "rand" { "RAND_MAX" } else { "EOF" }
}

/// Whether GCC leaves the arguments of this built-in unevaluated.
pub(super) fn skips_arguments(name: &str) -> bool {
    matches!(name, "__builtin_constant_p" | "__builtin_object_size")
}
