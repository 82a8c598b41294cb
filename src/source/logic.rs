//! Reads annotations in the macros that surround them, and gathers those at file scope.

use super::scan::Scanned;
use super::split::Pieces;
use super::{Annotation, Macro, Unit, Warning};
use crate::acsl::ast::Content;
use crate::acsl::library::Library;
use crate::acsl::{self, Environment, Form, LineCounter, Mentions};

/// The headers through which Frama-C declares its logic of strings.
#[rustfmt::skip]
const STRING_HEADERS: [&str; 7] = [
    "/string.h", "/strings.h", "/stdlib.h", "/stdio.h", "/wchar.h", "/unistd.h", "/time.h",
];

/// The annotations at file scope that belong to no function.
#[derive(Default)]
pub(super) struct FileLogic {
    pub library: Library,
    /// The indices of those with ghost code, and of those in the library.
    pub ghosts: Vec<usize>,
    declaring: Vec<usize>,
    pub warnings: Vec<Warning>,
}

struct Surroundings<'s, 't> {
    scanned: &'s Scanned,
    position: usize,
    is_type_name: &'t dyn Fn(&str) -> bool,
}

impl<'s> Environment<'s> for Surroundings<'s, '_> {
    fn macro_named(&self, name: &str) -> Option<Macro<'s>> {
        self.scanned.macros.at(name, self.position)
    }

    fn is_type_name(&self, name: &str) -> bool {
        (self.is_type_name)(name)
    }
}

impl FileLogic {
    pub fn of(scanned: &Scanned, pieces: &Pieces) -> Self {
        let mut logic = Self::default();
        for (index, annotation) in scanned.annotations.iter().enumerate() {
            let (text, position) = (&annotation.text, annotation.position);
            let next = pieces.list.partition_point(|it| it.range().end <= position);
            let is_global = (pieces.list.get(next)).is_none_or(|it| position < it.range().start);
            let is_type_name = |name: &str| pieces.is_typedef(name, next);
            let content = acsl::read(text, &scanned.surroundings(annotation, &is_type_name));
            logic.warn(scanned, annotation, &content);
            match content {
                Content::Ghost(_) if is_global => logic.ghosts.push(index),
                Content::Declarations(list) if is_global => {
                    logic.declaring.push(index);
                    logic.library.add(list, text, position, annotation.line);
                }
                _ => {}
            }
        }
        let brings_strings = |path: &str| STRING_HEADERS.iter().any(|it| path.ends_with(it));
        if let Some(position) = scanned.origins.first_system_header(brings_strings) {
            logic.library.add_strings(position);
        }
        logic.library.finish();
        logic
    }

    /// Reports the first problem of an annotation. Any others may be its echoes.
    fn warn(&mut self, scanned: &Scanned, annotation: &Annotation, content: &Content) {
        let origin = scanned.origins.of(annotation.position);
        if let Some(problem) = content.problems().first()
            && !origin.is_system_header
        {
            self.warnings.push(Warning {
                header: origin.header.map(str::to_owned),
                line: LineCounter::new(&annotation.text, annotation.line).at(problem.offset),
                message: format!("a part of this annotation is not read: {}", problem.message),
            });
        }
    }

    /// Whether the annotation with this index is one of these.
    pub fn is_global(&self, index: usize) -> bool {
        self.declaring.binary_search(&index).is_ok() || self.ghosts.binary_search(&index).is_ok()
    }
}

impl Scanned {
    pub fn mentions<'s>(&'s self, annotation: &'s Annotation) -> Mentions<'s> {
        Mentions::of(&annotation.text, &self.surroundings(annotation, &|_| false))
    }

    pub fn form(&self, annotation: &Annotation) -> Form {
        acsl::form(&annotation.text, &self.surroundings(annotation, &|_| false))
    }

    /// Reads an annotation for its outline alone, without knowing the names of types.
    pub fn read(&self, annotation: &Annotation) -> Content {
        acsl::read(&annotation.text, &self.surroundings(annotation, &|_| false))
    }

    fn surroundings<'t>(
        &self,
        annotation: &Annotation,
        is_type_name: &'t dyn Fn(&str) -> bool,
    ) -> Surroundings<'_, 't> {
        Surroundings {
            scanned: self,
            position: annotation.position,
            is_type_name,
        }
    }
}

impl Unit {
    /// The declarations of the logic in the file and its headers.
    pub fn logic(&self) -> &Library {
        &self.logic.library
    }

    /// The annotations with ghost code at file scope, in order.
    pub fn global_ghosts(&self) -> impl Iterator<Item = &Annotation> {
        let indices = self.logic.ghosts.iter();
        indices.map(|&index| &self.scanned.annotations[index])
    }

    pub fn read(&self, annotation: &Annotation, is_type_name: &dyn Fn(&str) -> bool) -> Content {
        let surroundings = self.scanned.surroundings(annotation, is_type_name);
        acsl::read(&annotation.text, &surroundings)
    }

    pub fn form(&self, annotation: &Annotation) -> Form {
        self.scanned.form(annotation)
    }

    pub fn mentions<'s>(&'s self, annotation: &'s Annotation) -> Mentions<'s> {
        self.scanned.mentions(annotation)
    }
}
