//! A digest of all that a proof by WP of one function's clauses can rest on.

use crate::acsl::Form;
use crate::lower;
use crate::settings::Settings;
use crate::source::{Annotation, Item, ItemKind, Unit};
use rustc_hash::FxHashSet;
use sha2::{Digest, Sha256};

/// The function with its annotations, the declarations and contracts that it names, and every logic
/// declaration of the file, since WP uses an axiom wherever it helps. White space does not count.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Context {
    pub digest: [u8; 32],
    /// The functions that it may call, whose generated contracts count too.
    pub callees: Vec<String>,
}

pub(super) fn context(unit: &Unit, function: &Item, settings: &Settings) -> Context {
    let mut texts = vec![&unit.text()[function.range.clone()]];
    texts.extend(texts_of(
        unit,
        unit.annotations_before(function.range.start),
    ));
    texts.extend(texts_of(unit, unit.annotations_in(function.range.clone())));
    let mut names: FxHashSet<&str> = texts.iter().flat_map(|text| lower::words(text)).collect();
    let mut callees = Vec::new();
    // A declaration can only name those before it, so one pass backwards finds them all.
    for item in unit.items().iter().rev() {
        let own = introduced_names(unit, item);
        if item.range == function.range
            || item.in_system_header
            || !own.iter().any(|name| names.contains(name))
        {
            continue;
        }
        let mut text = &unit.text()[item.range.clone()];
        if !matches!(item.kind, ItemKind::Declaration(_)) {
            text = text.split('{').next().unwrap_or(text);
            callees.extend(own.iter().map(|&name| name.to_owned()));
        }
        for text in texts_of(unit, unit.annotations_before(item.range.start))
            .into_iter()
            .chain([text])
        {
            names.extend(lower::words(text));
            texts.push(text);
        }
    }
    for annotation in unit.annotations_in(0..usize::MAX) {
        if unit.form(annotation) == Form::Declarations {
            texts.extend(unit.texts_of(annotation));
        }
    }
    let machine = format!(
        "{} {}",
        settings.machdep.frama_c_argument().display(),
        settings.assume.real_floats
    );
    texts.push(&machine);
    Context {
        digest: digest(texts),
        callees,
    }
}

/// The digest of some texts, without the white space that parts no two words and no two operators.
pub(crate) fn digest<'t>(texts: impl IntoIterator<Item = &'t str>) -> [u8; 32] {
    let mut hasher = Sha256::new();
    for text in texts {
        let mut last = None;
        for word in text.split_whitespace() {
            if last.is_some() && last == word.chars().next().and_then(token_class) {
                hasher.update(" ");
            }
            hasher.update(word);
            last = word.chars().next_back().and_then(token_class);
        }
        hasher.update([0]);
    }
    hasher.finalize().into()
}

/// Whether a character continues a word or an operator, if it can continue either.
fn token_class(character: char) -> Option<bool> {
    if "()[]{},;".contains(character) {
        return None;
    }
    Some(character.is_alphanumeric() || character == '_')
}

fn texts_of<'u>(unit: &'u Unit, annotations: &'u [Annotation]) -> Vec<&'u str> {
    let texts = annotations
        .iter()
        .flat_map(|annotation| unit.texts_of(annotation));
    // Generated clauses are blanked, and may leave an annotation with nothing in it.
    texts.filter(|text| !text.trim().is_empty()).collect()
}

/// The names that an item declares. Any word of a type's definition may be a tag or an enumerator.
fn introduced_names<'u>(unit: &'u Unit, item: &'u Item) -> Vec<&'u str> {
    match &item.kind {
        ItemKind::Function(definition) | ItemKind::Signature(definition) => {
            lower::declared_name(&definition.node.declarator.node)
                .into_iter()
                .collect()
        }
        ItemKind::Declaration(declaration) => {
            let declarators = declaration.node.declarators.iter();
            let mut names: Vec<&str> = declarators
                .filter_map(|it| lower::declared_name(&it.node.declarator.node))
                .collect();
            if let Some((head, body)) = unit.text()[item.range.clone()].split_once('{')
                && !head.contains('=')
            {
                names.extend(
                    lower::words(head)
                        .filter(|word| !word.is_empty())
                        .last()
                        .filter(|word| !matches!(*word, "struct" | "union" | "enum")),
                );
                if lower::words(head).any(|word| word == "enum") {
                    names.extend(
                        lower::words(body)
                            .filter(|word| word.starts_with(|c: char| !c.is_ascii_digit())),
                    );
                }
            }
            names
        }
    }
}
