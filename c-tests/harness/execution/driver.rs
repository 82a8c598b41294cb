//! Makes a whole C program of instrumented functions: the runtime before them, `main` after.

use std::fmt::Write;

use super::instrument::{Function, Program};
use super::memory::{ARRAY, BASE_TYPES, PAIR_DEFINITION, POINTER};

pub fn complete(program: &Program, runs: usize) -> String {
    let mut text = format!("#define PILAT_POINTER {POINTER}\n#define PILAT_ARRAY {ARRAY}\n");
    text += "#define PILAT_TYPES default: 0";
    for (code, (name, _)) in (1..).zip(BASE_TYPES) {
        let pointer = code + POINTER;
        write!(
            text,
            ", {name}: {code}, {name} *: {pointer}, const {name} *: {pointer}"
        )
        .unwrap();
    }
    writeln!(text, "\n{PAIR_DEFINITION}\n{}", include_str!("probes.h")).unwrap();
    text += &program.code.replace(PAIR_DEFINITION, "");
    text += include_str!("runtime.h");

    for prototype in &program.prototypes {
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
    text += "int main(void) {\n  pilat_start();\n";
    for name in &program.globals {
        writeln!(text, "  pilat_register(PILAT_OBJECT({name}));").unwrap();
    }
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
