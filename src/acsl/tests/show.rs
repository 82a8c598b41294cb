//! Syntax trees as text, with every operation in parentheses and `?` for what was not read.

use crate::acsl::ast::{Binary, Binder, Comparison, Designator, Parameter, Term, Type, Unary};

pub fn show(term: &Term) -> String {
    let optional = |term: &Option<Box<Term>>| term.as_deref().map(show).unwrap_or_default();
    match term {
        Term::Integer(value) => value.to_string(),
        Term::Character(byte) => format!("'\\{byte:o}'"),
        Term::Name(text) | Term::Literal(text) => text.to_string(),
        Term::Apply(call) if call.labels.is_empty() => {
            format!("{}({})", call.name, show_all(&call.arguments))
        }
        Term::Apply(call) => format!(
            "{}{{{}}}({})",
            call.name,
            call.labels.join(", "),
            show_all(&call.arguments)
        ),
        Term::Unary(operator, inner) => format!("({}{})", unary(*operator), show(inner)),
        Term::Binary(operator, a, b) => format!("({} {} {})", show(a), binary(*operator), show(b)),
        Term::All(parts) => format!("({})", joined(parts, " && ")),
        Term::Any(parts) => format!("({})", joined(parts, " || ")),
        Term::Chain(first, links) => {
            let links = links
                .iter()
                .map(|(it, right)| format!(" {} {}", comparison(*it), show(right)));
            format!("({}{})", show(first), String::from_iter(links))
        }
        Term::Conditional(parts) => {
            format!("({} ? {})", show(&parts[0]), joined(&parts[1..], " : "))
        }
        Term::Index(array, index) => format!("{}[{}]", show(array), show(index)),
        Term::Member(whole, name) => format!("{}.{name}", show(whole)),
        Term::Range(low, high) => format!("({} .. {})", optional(low), optional(high)),
        Term::At(inner, label) => format!("\\at({}, {label})", show(inner)),
        Term::Cast(ty, inner) => format!("(({}) {})", show_type(ty), show(inner)),
        Term::SizeOf(inner) => format!("sizeof({})", show(inner)),
        Term::SizeOfType(ty) => format!("sizeof<{}>", show_type(ty)),
        Term::TypeTag(ty) => format!("\\type({})", show_type(ty)),
        Term::Bind(binder, variables, body) => {
            let word = match binder {
                Binder::Forall => "forall",
                Binder::Exists => "exists",
                Binder::Lambda => "lambda",
            };
            format!("(\\{word} {}; {})", show_parameters(variables), show(body))
        }
        Term::Let(name, value, body) => format!("(\\let {name} = {}; {})", show(value), show(body)),
        Term::Set(elements) => format!("{{{}}}", show_all(elements)),
        Term::Comprehension(element, variables, condition) => {
            format!(
                "{{{} | {}; {}}}",
                show(element),
                show_parameters(variables),
                optional(condition)
            )
        }
        Term::List(elements) => format!("[|{}|]", show_all(elements)),
        Term::Update(whole, changes) => {
            let step = |step: &Designator| match step {
                Designator::Member(name) => format!(".{name}"),
                Designator::Index(index) => format!("[{}]", show(index)),
            };
            let changes = changes.iter().map(|(path, value)| {
                format!(
                    "{} = {}",
                    String::from_iter(path.iter().map(step)),
                    show(value)
                )
            });
            format!(
                "{{{} \\with {}}}",
                optional(whole),
                Vec::from_iter(changes).join(", ")
            )
        }
        Term::Opaque(_) => "?".to_owned(),
    }
}

pub fn show_all(terms: &[Term]) -> String {
    joined(terms, ", ")
}

fn joined(terms: &[Term], separator: &str) -> String {
    Vec::from_iter(terms.iter().map(show)).join(separator)
}

pub fn show_parameters(parameters: &[Parameter]) -> String {
    let each = parameters
        .iter()
        .map(|it| format!("{} {}", show_type(&it.ty), it.name));
    Vec::from_iter(each).join(", ")
}

/// What a declarator adds is written after the type that it applies to.
pub fn show_type(ty: &Type) -> String {
    let list = |types: &[Type]| Vec::from_iter(types.iter().map(show_type)).join(", ");
    match ty {
        Type::Machine(width, None) => format!("{width:?}").to_lowercase(),
        Type::Machine(width, Some(sign)) => format!("{sign:?} {width:?}").to_lowercase(),
        Type::Tagged(tag) => format!("struct {tag}"),
        Type::Named(name, arguments) if arguments.is_empty() => name.to_string(),
        Type::Named(name, arguments) => format!("{name}<{}>", list(arguments)),
        Type::Pointer(pointee) => format!("{}*", show_type(pointee)),
        Type::Array(element, length) => format!(
            "{}[{}]",
            show_type(element),
            length.as_deref().map(show).unwrap_or_default()
        ),
        Type::Function(result, parameters) => {
            format!("{}({})", show_type(result), list(parameters))
        }
        _ => format!("{ty:?}").to_lowercase(),
    }
}

pub const UNARY: [(Unary, &str); 6] = [
    (Unary::Minus, "-"),
    (Unary::Plus, "+"),
    (Unary::Not, "!"),
    (Unary::Complement, "~"),
    (Unary::Dereference, "*"),
    (Unary::Address, "&"),
];

#[rustfmt::skip]
pub const BINARY: [(Binary, &str); 17] = [
    (Binary::Equivalent, "<==>"), (Binary::Implies, "==>"), (Binary::Xor, "^^"),
    (Binary::BitEquivalent, "<-->"), (Binary::BitImplies, "-->"), (Binary::BitOr, "|"),
    (Binary::BitXor, "^"), (Binary::Repeat, "*^"), (Binary::BitAnd, "&"), (Binary::In, "\\in"),
    (Binary::ShiftLeft, "<<"), (Binary::ShiftRight, ">>"), (Binary::Add, "+"),
    (Binary::Subtract, "-"), (Binary::Multiply, "*"), (Binary::Divide, "/"),
    (Binary::Remainder, "%"),
];

fn unary(operator: Unary) -> &'static str {
    UNARY.iter().find(|it| it.0 == operator).unwrap().1
}

fn binary(operator: Binary) -> &'static str {
    BINARY.iter().find(|it| it.0 == operator).unwrap().1
}

fn comparison(comparison: Comparison) -> &'static str {
    ["==", "!=", "<", "<=", ">", ">="][comparison as usize]
}
