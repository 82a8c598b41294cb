//! Sorts a compiler's options into those that are taken, harmless, or dropped with a warning.

use std::ffi::OsString;
use std::path::Path;

use super::response_file;
use crate::cli::options::{is_identifier, macro_of, path_flag};
use crate::machine::Machine;

/// What a file gets from the command that compiles it.
#[derive(Default)]
pub(in crate::cli) struct BuildFlags {
    /// Each is one word, with an absolute path.
    pub flags: Vec<OsString>,
    /// A sentence for each dropped option that could change what the code means.
    pub warnings: Vec<String>,
}

#[derive(Clone, Copy)]
enum Value {
    Macro,
    Folder,
    Header,
    Standard,
    Language,
    /// It does not matter, and neither does its option.
    Harmless,
    /// It matters, but its option cannot be honoured.
    Unsupported,
}

/// The options with a value: the build's spelling, and the preprocessor's. The first match counts.
const OPTIONS_WITH_VALUE: &[(&str, &str, Value)] = &[
    ("-D", "-D", Value::Macro),
    ("--define-macro", "-D", Value::Macro),
    ("-U", "-U", Value::Macro),
    ("--undefine-macro", "-U", Value::Macro),
    ("-I", "-I", Value::Folder),
    ("--include-directory", "-I", Value::Folder),
    ("-iquote", "-iquote", Value::Folder),
    ("-isystem-after", "-idirafter", Value::Folder),
    ("-isystem", "-isystem", Value::Folder),
    ("-idirafter", "-idirafter", Value::Folder),
    ("--include-directory-after", "-idirafter", Value::Folder),
    ("-isysroot", "-isysroot", Value::Folder),
    ("--sysroot", "-isysroot", Value::Folder),
    ("-include-pch", "", Value::Unsupported),
    ("-include", "-include", Value::Header),
    ("--include", "-include", Value::Header),
    ("-imacros", "-imacros", Value::Header),
    ("--imacros", "-imacros", Value::Header),
    ("-std=", "-std=", Value::Standard),
    ("--std", "-std=", Value::Standard),
    ("-x", "", Value::Language),
    ("--language", "", Value::Language),
    ("-target", "", Value::Unsupported),
    ("-arch", "", Value::Unsupported),
    ("-load", "", Value::Unsupported),
    ("-iprefix", "", Value::Unsupported),
    ("-iwithprefixbefore", "", Value::Unsupported),
    ("-iwithprefix", "", Value::Unsupported),
    ("-o", "", Value::Harmless),
    ("--output", "", Value::Harmless),
    ("--param", "", Value::Harmless),
    ("-MF", "", Value::Harmless),
    ("-MJ", "", Value::Harmless),
    ("-MT", "", Value::Harmless),
    ("-MQ", "", Value::Harmless),
    ("-mllvm", "", Value::Harmless),
    ("-Xassembler", "", Value::Harmless),
    ("-Xlinker", "", Value::Harmless),
];

/// The options without a value that are taken: the build's spelling, and the preprocessor's.
const PLAIN_OPTIONS: &[(&str, &str)] = &[
    ("-ansi", "-ansi"),
    ("--ansi", "-ansi"),
    ("-nostdinc", "-nostdinc"),
    ("--no-standard-includes", "-nostdinc"),
    ("-pthread", "-pthread"),
    ("-undef", "-undef"),
];

/// The options of Microsoft's compiler, after their `/` or `-`, and GCC's for them.
const MICROSOFT_OPTIONS: [(&str, &str); 4] =
    [("D", "-D"), ("U", "-U"), ("I", "-I"), ("FI", "-include")];

/// How the options start that only concern warnings, debugging, optimisation, linking or outputs.
const HARMLESS: &str = "-W -w -pedantic -g -O -M -c -S -E -l -L -v -pipe -pg -pie -no-pie -shared \
    -static -rdynamic -nostdlib -nostart -nodefault -save-temps -Q -mtune --coverage --debug \
    --pedantic --serialize-diagnostics";

/// How those `-f` options start that change types, arithmetic, the syntax or predefined macros.
const MEANINGFUL_FEATURES: &str = "short- pack-struct wrapv trapv signed-bitfields \
    unsigned-bitfields no-signed-bitfields ms-extensions ms-compatibility plan9-extensions \
    freestanding no-hosted openmp openacc fast-math finite-math-only single-precision-constant \
    exec-charset input-charset wide-exec-charset sso-struct preprocessed plugin";

/// `command` starts with the compiler, and runs in `directory`.
pub(super) fn select(command: &[String], directory: &Path, machine: Machine) -> BuildFlags {
    let mut selector = Selector {
        directory,
        machine,
        selected: BuildFlags::default(),
    };
    if let Some((compiler, arguments)) = command.split_first() {
        let warnings = &mut selector.selected.warnings;
        let mut arguments = response_file::expand(arguments, directory, warnings);
        if is_microsoft(compiler) {
            arguments = arguments.into_iter().map(from_microsoft).collect();
        }
        for stage in by_stage(&arguments) {
            selector.read(&stage);
        }
    }
    selector.selected
}

/// The compiler's own options, then those for its preprocessor, then those for Clang's front end.
/// They take effect in that order, wherever they stand.
fn by_stage(arguments: &[String]) -> [Vec<&str>; 3] {
    let [mut own, mut preprocessor, mut front_end] = [(); 3].map(|()| Vec::new());
    let mut words = arguments.iter().map(String::as_str);
    while let Some(word) = words.next() {
        if let Some(list) = word.strip_prefix("-Wp,") {
            preprocessor.extend(list.split(','));
        } else if word == "-Xpreprocessor" {
            preprocessor.extend(words.next());
        } else if word == "-Xclang" {
            front_end.extend(words.next());
        } else {
            own.push(word);
        }
    }
    [own, preprocessor, front_end]
}

fn is_microsoft(compiler: &str) -> bool {
    let name = compiler.rsplit(['/', '\\']).next().unwrap_or(compiler);
    matches!(
        name.to_lowercase().trim_end_matches(".exe"),
        "cl" | "clang-cl"
    )
}

fn from_microsoft(word: String) -> String {
    for (own, spelling) in MICROSOFT_OPTIONS {
        if let Some(value) = word
            .strip_prefix(['/', '-'])
            .and_then(|it| it.strip_prefix(own))
            && !Path::new(&word).exists()
        {
            return format!("{spelling}{value}");
        }
    }
    word
}

struct Selector<'a> {
    directory: &'a Path,
    machine: Machine,
    selected: BuildFlags,
}

impl Selector<'_> {
    fn read(&mut self, words: &[&str]) {
        let mut words = words.iter().copied();
        while let Some(word) = words.next() {
            let mut options = OPTIONS_WITH_VALUE.iter();
            let option = options.find_map(|option| Some((option, joined_value(word, option.0)?)));
            let Some(((_, spelling, kind), joined)) = option else {
                self.read_plain(word);
                continue;
            };
            let (value, as_written) = if joined.is_empty() {
                let value = words.next().unwrap_or_default();
                (value, format!("{word} {value}"))
            } else {
                (joined, word.to_owned())
            };
            if !self.read_value(spelling, *kind, value) {
                self.warn(&as_written, "");
            }
        }
    }

    /// False if the option matters and cannot be honoured.
    fn read_value(&mut self, spelling: &str, kind: Value, value: &str) -> bool {
        let path = self.directory.join(value);
        let is_standard = || value.chars().all(|c| c.is_ascii_alphanumeric() || c == ':');
        let flag = match kind {
            Value::Harmless => return true,
            Value::Language => return matches!(value, "c" | "none"),
            Value::Unsupported => return false,
            _ if value.is_empty() => return false,
            Value::Macro if !is_identifier(macro_of(value)) => return false,
            Value::Standard if !is_standard() => return false,
            // `-I-` splits the search path, and a folder that starts with `=` is in the sysroot.
            Value::Folder if value == "-" || value.starts_with('=') => return false,
            Value::Folder => path_flag(spelling, &path),
            Value::Header if path.exists() || value.starts_with(['-', '@']) => {
                path_flag(spelling, &path)
            }
            // A header that is not in the build's folder is looked for along the include path.
            Value::Header | Value::Macro | Value::Standard => format!("{spelling}{value}").into(),
        };
        self.selected.flags.push(flag);
        true
    }

    fn read_plain(&mut self, word: &str) {
        let starts_with_one_of =
            |text: &str, list: &str| list.split(' ').any(|it| text.starts_with(it));
        if let Some((_, spelling)) = PLAIN_OPTIONS.iter().find(|(own, _)| *own == word) {
            self.selected.flags.push(spelling.into());
        } else if let Some(agrees) = self.agrees_with_model(word) {
            if !agrees {
                self.warn(word, "; choose a --machdep that agrees with it");
            }
        } else if let Some(feature) = word.strip_prefix("-f") {
            if starts_with_one_of(feature, MEANINGFUL_FEATURES) {
                self.warn(word, "");
            }
        } else if word.starts_with(['-', '@']) && !starts_with_one_of(word, HARMLESS) {
            self.warn(word, "");
        }
    }

    /// `None` for an option that says nothing that a machine model says too.
    fn agrees_with_model(&self, word: &str) -> Option<bool> {
        let machine = self.machine;
        match word {
            "-fsigned-char" | "-fno-unsigned-char" => Some(machine.char_is_signed),
            "-funsigned-char" | "-fno-signed-char" => Some(!machine.char_is_signed),
            "-m16" => Some(machine.int.size == 2),
            "-m32" => Some(machine.int.size == 4 && machine.pointer.size == 4),
            "-m64" => Some(machine.pointer.size == 8),
            _ => None,
        }
    }

    fn warn(&mut self, option: &str, advice: &str) {
        self.selected.warnings.push(format!(
            "the build's option `{}` is ignored, and may change what the code means{advice}",
            option.trim_end()
        ));
    }
}

/// What follows the option `name` in `word`. It is empty if the value is the next word.
fn joined_value<'a>(word: &'a str, name: &str) -> Option<&'a str> {
    let rest = word.strip_prefix(name)?;
    if name.starts_with("--") && !rest.is_empty() {
        return rest.strip_prefix('=');
    }
    Some(rest)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[track_caller]
    fn check(command: &str, flags: &str, dropped: &[&str]) {
        let words = shlex::split(command).unwrap();
        let selected = select(&words, Path::new("/build"), Machine::default());
        assert_eq!(selected.flags.join(" ".as_ref()), flags);
        let named = selected
            .warnings
            .iter()
            .filter_map(|it| it.split('`').nth(1));
        assert_eq!(Vec::from_iter(named), dropped);
    }

    #[test]
    fn keeps_what_affects_preprocessing() {
        check(
            "cc -O2 -D N=4 -UX -I inc -isystem/opt/inc -std=gnu11 -Wp,-DY,-MD,y.d -c a.c",
            "-DN=4 -UX -I/build/inc -isystem/opt/inc -std=gnu11 -DY",
            &[],
        );
        check(
            "cc --sysroot=sdk -include stdint.h --include-directory-after=x --std c99 --ansi a.c",
            "-isysroot/build/sdk -includestdint.h -idirafter/build/x -std=c99 -ansi",
            &[],
        );
        check(
            "clang-cl.exe /nologo /DN=4 /I inc /FIfirst.h a.c",
            "-DN=4 -I/build/inc -includefirst.h",
            &[],
        );
    }

    #[test]
    fn a_usual_command_gives_no_warning() {
        check(
            "ccache cc -O2 -g3 -Wall -Wl,-z,now -fPIC -fno-strict-aliasing -fsigned-char -m64 \
             -mtune=generic -pipe -MD -MT a.o -MF a.d -x c -o a.o -c a.c",
            "",
            &[],
        );
    }

    #[test]
    fn drops_what_could_run_a_program_or_write_a_file() {
        check(
            "cc -fplugin=p.so -B tools -specs=s -o -DA -MD -MF -DB -Xclang -load -save-temps a.c",
            "",
            &["-fplugin=p.so", "-B", "-specs=s", "-load"],
        );
    }

    #[test]
    fn values_never_read_as_response_files() {
        check(
            "cc -D@more -I@more -Wp,-U,@more,-include,@more,@more a.c",
            "-I/build/@more -include/build/@more",
            &["-D@more", "-U @more", "@more"],
        );
    }
}
