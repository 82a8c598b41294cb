//! A machine header for a model that the installed Frama-C, being older than 27, does not have.
//!
//! It gives Frama-C's library all that follows from the sizes of types. Other types and constants are
//! unknown, so that no clause rests on them.

use crate::machine::{Machine, Rank};
use crate::source::OPAQUE_TYPE;
use crate::source::headers::UNKNOWN_VALUE;

/// Each integer type, with its name in `limits.h` and the suffix of its constants.
const INTEGERS: [(Rank, &str, &str, &str); 5] = [
    (Rank::Char, "char", "CHAR", ""),
    (Rank::Short, "short", "SHRT", ""),
    (Rank::Int, "int", "INT", ""),
    (Rank::Long, "long", "LONG", "L"),
    (Rank::LongLong, "long long", "LLONG", "LL"),
];

const UNKNOWN_TYPES: &str = "__WCHAR_T __WINT_T __SSIZE_T __FC_TIME_T __INT_FAST8_T __UINT_FAST8_T \
    __INT_FAST16_T __UINT_FAST16_T __INT_FAST32_T __UINT_FAST32_T __INT_FAST64_T __UINT_FAST64_T";

const UNKNOWN_CONSTANTS: &str = "__FC_BUFSIZ __FC_EOF __FC_FILENAME_MAX __FC_FOPEN_MAX __FC_L_tmpnam \
    __FC_MB_CUR_MAX __FC_PATH_MAX __FC_RAND_MAX __FC_TMP_MAX";

pub(super) fn machine_header(machine: Machine) -> String {
    let mut header = Header::default();
    header.define("__FC_MACHDEP", "1");
    header.define("__CHAR_BIT", "8");
    header.define("__FC_VA_LIST_T", "__builtin_va_list");
    for name in UNKNOWN_TYPES.split(' ') {
        header.define(name, OPAQUE_TYPE);
    }
    for name in UNKNOWN_CONSTANTS.split(' ') {
        header.define(name, UNKNOWN_VALUE);
    }
    for (rank, spelling, limits_name, suffix) in INTEGERS {
        let size = machine.integer(rank).size;
        let bits = 8 * u32::from(size);
        let sign = if size < machine.int.size { "" } else { "U" };
        let ty = IntegerType {
            spelling,
            max: format!("{}{suffix}", u64::MAX >> (65 - bits)),
            unsigned_max: format!("{}{sign}{suffix}", u64::MAX >> (64 - bits)),
        };
        header.define_limits("__FC_", limits_name, &ty);
        for name in [format!("INT{bits}"), format!("INT_LEAST{bits}")] {
            header.define_types(&name, &ty);
            header.define_limits("__", &name, &ty);
        }
        if rank >= Rank::Int && size == machine.pointer.size {
            header.define_types("INTPTR", &ty);
            header.define_limits("__FC_", "INTPTR", &ty);
        }
        if rank == Rank::LongLong {
            header.define_types("INT_MAX", &ty);
            header.define_limits("__FC_", "INTMAX", &ty);
        }
        if rank == machine.size_rank {
            header.define("__SIZE_T", &format!("unsigned {spelling}"));
            header.define("__FC_SIZE_MAX", &ty.unsigned_max);
        }
        if rank == machine.difference_rank {
            header.define_types("PTRDIFF", &ty);
            header.define_limits("__FC_", "PTRDIFF", &ty);
        }
    }
    header.define("__FC_SCHAR_MIN", "__FC_CHAR_MIN");
    header.define("__FC_SCHAR_MAX", "__FC_CHAR_MAX");
    header.text
}

struct IntegerType {
    spelling: &'static str,
    max: String,
    unsigned_max: String,
}

#[derive(Default)]
struct Header {
    text: String,
}

impl Header {
    /// The first definition counts, so that of two types of one size, the lower rank is chosen.
    fn define(&mut self, name: &str, value: &str) {
        self.text += &format!("#ifndef {name}\n#define {name} {value}\n#endif\n");
    }

    fn define_types(&mut self, name: &str, ty: &IntegerType) {
        let spelling = ty.spelling;
        self.define(&format!("__{name}_T"), &format!("signed {spelling}"));
        self.define(&format!("__U{name}_T"), &format!("unsigned {spelling}"));
    }

    fn define_limits(&mut self, prefix: &str, name: &str, ty: &IntegerType) {
        self.define(
            &format!("{prefix}{name}_MIN"),
            &format!("(-{} - 1)", ty.max),
        );
        self.define(&format!("{prefix}{name}_MAX"), &ty.max);
        self.define(&format!("{prefix}U{name}_MAX"), &ty.unsigned_max);
    }
}
