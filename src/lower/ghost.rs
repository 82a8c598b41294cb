//! Ghost code. It is C, and is lowered as C, with names that the real code cannot see.

use super::place::Place;
use super::scope::Scopes;
use super::types::{Kind, Type};
use super::value::Value;
use super::{Lowerer, Survey};
use crate::acsl::Form;
use crate::acsl::ast::Content;
use crate::acsl::ghost::Code;
use crate::settings::Settings;
use crate::source::{Annotation, GhostSyntax, ItemKind, Setting, Unit};
use lang_c::ast::{BlockItem, Expression, Statement};
use lang_c::span::{Node, Span};
use std::rc::Rc;

/// One annotation's ghost code, parsed.
pub(super) struct Ghost {
    syntax: GhostSyntax,
    /// The annotations inside it, each with the position in its own text of the token after it.
    annotations: Vec<(usize, Annotation)>,
    position: usize,
    line: usize,
}

/// Where lowering is within ghost code. All of it has the position of its annotation.
pub(super) struct Cursor {
    ghost: Rc<Ghost>,
    item: usize,
    /// The position in the ghost's own text of the statement being lowered.
    at: usize,
}

impl Cursor {
    pub fn move_to(&mut self, span: Span) {
        self.at = self.ghost.syntax.items[self.item].position(span.start);
    }

    pub fn move_to_closing_brace(&mut self, block: Span) {
        let syntax = &self.ghost.syntax;
        let end = syntax.items[self.item].position(block.end);
        self.at = syntax.text[..end.min(syntax.text.len())]
            .rfind('}')
            .unwrap_or(0);
    }

    pub fn annotations(&self) -> Vec<Annotation> {
        let here = self.ghost.annotations.iter().filter(|it| it.0 == self.at);
        here.map(|it| it.1.clone()).collect()
    }
}

impl Ghost {
    fn body(&self) -> Option<&Node<Statement>> {
        match &self.syntax.items.first()?.kind {
            ItemKind::Function(definition) => Some(&definition.node.statement),
            _ => None,
        }
    }

    fn statements(&self) -> &[Node<BlockItem>] {
        match self.body().map(|body| &body.node) {
            Some(Statement::Compound(items)) => items,
            _ => &[],
        }
    }

    fn first_statement(&self) -> Option<&Statement> {
        match &self.statements().first()?.node {
            BlockItem::Statement(statement) => Some(&statement.node),
            _ => None,
        }
    }
}

/// Declares what ghost code at file scope declares. If it cannot be read, its names stay unknown.
pub(super) fn declare_globals(
    unit: &Unit,
    settings: &Settings,
    annotation: &Annotation,
    scopes: Scopes<'static>,
) -> Scopes<'static> {
    let Ok(ghost) = parsed(unit, &scopes, annotation, Setting::FileScope) else {
        return scopes;
    };
    let (ghost, mut scopes) = (Rc::new(ghost), scopes);
    for (index, item) in ghost.syntax.items.iter().enumerate() {
        let mut lowerer = Lowerer::new(unit, settings, item, scopes, Survey::default());
        lowerer.in_ghost(&ghost, index, Lowerer::file_scope_item);
        scopes = lowerer.scopes;
    }
    scopes
}

fn code_of(unit: &Unit, annotation: &Annotation) -> Result<Code, String> {
    match unit.read(annotation, &|_| false) {
        Content::Ghost(code) => code.map_err(|problem| problem.message),
        _ => Ok(Code::default()),
    }
}

fn parsed(
    unit: &Unit,
    scopes: &Scopes<'_>,
    annotation: &Annotation,
    setting: Setting,
) -> Result<Ghost, String> {
    let code = code_of(unit, annotation)?;
    let syntax = GhostSyntax::parse(&code.text, setting, &|name| {
        scopes.is_type_in_annotation(name)
    })?;
    let (mut annotations, mut lines) = (
        Vec::new(),
        crate::acsl::LineCounter::new(&annotation.text, annotation.line),
    );
    for nested in code.annotations {
        let inner = Annotation {
            position: annotation.position,
            line: lines.at(nested.span.start),
            text: annotation.text[nested.span].to_owned(),
        };
        annotations.push((syntax.start + nested.before, inner));
    }
    Ok(Ghost {
        syntax,
        annotations,
        position: annotation.position,
        line: annotation.line,
    })
}

impl<'a> Lowerer<'a, '_> {
    pub(super) fn ghost_statements(&mut self, annotation: &Annotation) {
        if self.ghost_branches.contains(&annotation.position) {
            return;
        }
        if let Some(ghost) = self.ghost_or_refusal(annotation, Setting::Statements) {
            self.in_ghost(&ghost, 0, |this| {
                for statement in ghost.statements() {
                    this.block_item(statement);
                }
            });
        }
    }

    /// The ghost `else` after the branch of an `if`, unless an inner `if` has taken it.
    pub(super) fn ghost_else(&mut self, branch: Span) -> Option<Rc<Ghost>> {
        let annotation = self.ghost_after(branch, b";}", "else")?;
        if !self.ghost_branches.insert(annotation.position) {
            return None;
        }
        self.ghost_or_refusal(annotation, Setting::Else)
    }

    pub(super) fn ghost_branch(&mut self, ghost: &Rc<Ghost>) {
        if let Some(Statement::If(choice)) = ghost.first_statement()
            && let Some(branch) = &choice.node.else_statement
        {
            self.in_ghost(ghost, 0, |this| this.substatement(branch));
        }
    }

    /// Evaluates the ghost arguments that follow a call.
    pub(super) fn ghost_arguments(&mut self, call: Span) -> Vec<Value> {
        let annotation = self.ghost_after(call, b")", "(");
        let Some(ghost) = annotation.and_then(|it| self.ghost_or_refusal(it, Setting::Arguments))
        else {
            return Vec::new();
        };
        let Some(Statement::Expression(Some(expression))) = ghost.first_statement() else {
            return Vec::new();
        };
        let Expression::Call(call) = &expression.node else {
            return Vec::new();
        };
        self.in_ghost(&ghost, 0, |this| {
            let operands = this.unsequenced(&Vec::from_iter(&call.node.arguments), false);
            operands.into_iter().map(|it| this.value_of(it)).collect()
        })
    }

    /// The ghost parameters of the function that is being declared. `None` if they cannot be read.
    pub(super) fn ghost_parameters(&mut self) -> Option<Vec<(Option<String>, Type)>> {
        if self.ghost.is_some() {
            return Some(Vec::new());
        }
        let rest = self.unit.text().get(self.position..).unwrap_or_default();
        let end = self.position + rest.find([';', '{']).unwrap_or(rest.len());
        let annotations = self.unit.annotations_in(self.position..end);
        let Some(annotation) = self.ghost_starting(annotations, "(") else {
            return Some(Vec::new());
        };
        let ghost = Rc::new(parsed(self.unit, &self.scopes, annotation, Setting::Parameters).ok()?);
        let ItemKind::Declaration(declaration) = &ghost.syntax.items.first()?.kind else {
            return None;
        };
        let declarator = &declaration.node.declarators.first()?.node.declarator;
        match self
            .in_ghost(&ghost, 0, |this| {
                this.declared_type(Kind::Void.into(), Some(declarator))
            })
            .kind
        {
            Kind::Function(signature) => Some(signature.parameters.clone().unwrap_or_default()),
            _ => None,
        }
    }

    /// Declares the ghost parameters of the function being lowered.
    pub(super) fn declare_ghost_parameters(&mut self) -> Vec<Place> {
        let Some(parameters) = self.ghost_parameters() else {
            self.refuse(
                "ghost-code",
                "declares ghost parameters that could not be read",
            );
            return Vec::new();
        };
        self.scopes.is_in_ghost = true;
        let mut places = Vec::new();
        for (name, ty) in parameters {
            places.push(self.declare_local(name.as_deref().unwrap_or("?"), ty, true));
        }
        self.scopes.is_in_ghost = false;
        places
    }

    /// The ghost code that opens with this text, right after a node that ends in one of `closers`.
    fn ghost_after(&self, node: Span, closers: &[u8], opening: &str) -> Option<&'a Annotation> {
        if self.ghost.is_some() {
            return None;
        }
        let text = self.unit.text().as_bytes();
        let end = self.item.position(node.end).min(text.len());
        let after = text[..end]
            .iter()
            .rposition(|byte| closers.contains(byte))?
            + 1;
        let next = after + text[after..].iter().position(|&byte| byte != b' ')?;
        self.ghost_starting(self.unit.annotations_before(next).get(..1)?, opening)
    }

    fn ghost_starting(
        &self,
        annotations: &'a [Annotation],
        opening: &str,
    ) -> Option<&'a Annotation> {
        let mut ghosts = annotations
            .iter()
            .filter(|it| self.unit.form(it) == Form::Ghost);
        ghosts.find(|it| self.unit.mentions(it).token(1) == opening)
    }

    /// Ghost code that is not read might write or hide any variable, so it ends the analysis.
    fn ghost_or_refusal(&mut self, annotation: &Annotation, setting: Setting) -> Option<Rc<Ghost>> {
        let ghost = parsed(self.unit, &self.scopes, annotation, setting).and_then(|ghost| {
            match ghost.body().map(Survey::of) {
                Some(survey) if survey.has_irregular_flow() => {
                    Err("it jumps back or out".to_owned())
                }
                _ => Ok(ghost),
            }
        });
        match ghost {
            Ok(ghost) => Some(Rc::new(ghost)),
            Err(reason) => {
                self.line = annotation.line;
                self.refuse(
                    "ghost-code",
                    format!("has ghost code that could not be read: {reason}"),
                );
                None
            }
        }
    }

    fn in_ghost<T>(
        &mut self,
        ghost: &Rc<Ghost>,
        item: usize,
        lower: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let cursor = Cursor {
            ghost: ghost.clone(),
            item,
            at: ghost.syntax.items[item].range.start,
        };
        let interrupted = ghost.body().map(|body| Survey::of(body).interrupted);
        let interrupted = std::mem::replace(
            &mut self.survey.interrupted,
            interrupted.unwrap_or_default(),
        );
        let (place, outer) = ((self.position, self.line), self.ghost.replace(cursor));
        (self.position, self.line, self.scopes.is_in_ghost) = (ghost.position, ghost.line, true);
        // No assertion of ours can go inside a comment.
        let anchor = self.anchors.suspend();
        let result = lower(self);
        self.anchors.resume(anchor);
        self.scopes.is_in_ghost = outer.is_some();
        (
            (self.position, self.line),
            self.ghost,
            self.survey.interrupted,
        ) = (place, outer, interrupted);
        result
    }
}
