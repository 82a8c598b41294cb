//! Makes a whole C program of instrumented functions: the runtime before them, `main` after.

use std::fmt::Write;

use super::instrument::{Function, Program};
use super::memory::{ARRAY, BASE_TYPES, POINTER, RECORD_DEFINITIONS};

pub fn complete(program: &Program, runs: usize) -> String {
    let mut text = format!("#define PILAT_POINTER {POINTER}\n#define PILAT_ARRAY {ARRAY}\n");
    text += "#define PILAT_TYPES default: 0";
    for (code, (name, _)) in (1..).zip(BASE_TYPES) {
        // A pointer already has its code as a pointer to another of the types.
        if !name.ends_with('*') {
            write!(text, ", {name}: {code}").unwrap();
        }
        for qualifier in ["", "const", "volatile"] {
            write!(text, ", {name} {qualifier} *: {}", code + POINTER).unwrap();
        }
    }
    let sizes = BASE_TYPES.map(|(_, ty)| ty.size().to_string());
    writeln!(text, "\n#define PILAT_SIZES {}", sizes.join(", ")).unwrap();
    let mut code = program.code.clone();
    for definition in RECORD_DEFINITIONS {
        writeln!(text, "{definition}").unwrap();
        code = code.replace(definition, "");
    }
    text += include_str!("probes.h");
    text += &code;
    text += include_str!("runtime.h");

    for (name, prototype) in &program.prototypes {
        if program.defined.contains(name) {
            continue;
        }
        let body = if prototype.starts_with("void ") {
            ""
        } else {
            "return pilat_below(6);"
        };
        writeln!(text, "__attribute__((weak)) {prototype} {{ {body} }}").unwrap();
    }
    for function in &program.functions {
        text += &caller(function);
    }
    text += "int main(void) {\n";
    for name in &program.globals {
        writeln!(text, "  pilat_register(PILAT_OBJECT({name}));").unwrap();
    }
    text += "  pilat_start();\n";
    for Function { name, .. } in &program.functions {
        writeln!(text, "  pilat_run(\"{name}\", pilat_call_{name}, {runs});").unwrap();
    }
    text + "  return pilat_flush();\n}\n"
}

/// Draws arguments until they meet the preconditions, and calls the function.
fn caller(function: &Function) -> String {
    let Function {
        name,
        parameters,
        preconditions,
    } = function;
    let mut text = format!("static void pilat_call_{name}(void) {{\n");
    text += "  for (int pilat_try = 0; pilat_try < 2000; pilat_try++) {\n";
    for (name, declaration) in parameters {
        let may_be_scalar = u8::from(name == "cell");
        writeln!(
            text,
            "    {declaration}; pilat_draw(PILAT_OBJECT({name}), {may_be_scalar});"
        )
        .unwrap();
    }
    let conditions: String = preconditions
        .iter()
        .map(|condition| format!("{condition} && "))
        .collect();
    let arguments = Vec::from_iter(parameters.iter().map(|(name, _)| name.as_str())).join(", ");
    text + &format!("    if ({conditions}1) {{ {name}({arguments}); return; }}\n  }}\n}}\n")
}
