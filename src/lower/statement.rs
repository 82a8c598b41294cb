//! Statements: C's control flow as forward jumps and loops.

use super::Lowerer;
use super::types::Integer;
use super::value::Value;
use crate::algebra::{Poly, Var};
use crate::ir::{self, Atom, Formula, Label, Owner, Relation, Stmt};
use crate::source::{LoopSite, PARAMETER_TYPE};
use lang_c::ast::{self, BlockItem, Expression, ForInitializer, Statement};
use lang_c::span::Node;

/// Loops nested deeper than this are left alone.
const MAX_LOOP_DEPTH: usize = 64;
/// A longer `switch` does not record that its other cases were not taken.
const MAX_EXCLUDED_CASES: usize = 12;

/// Where `break`, `continue` and `case` lead in the statement being lowered.
#[derive(Debug, Default)]
pub(super) struct Targets {
    exit: Option<Label>,
    next_iteration: Option<Label>,
    switch: Option<Switch>,
    loop_depth: usize,
}

/// The least and greatest value of a `case`.
type CaseRange = (i128, i128);

#[derive(Debug, Default)]
struct Switch {
    is_reachable: bool,
    /// Each case's values if known, its label and its line.
    cases: Vec<(Option<CaseRange>, Label, usize)>,
    default: Option<Label>,
}

/// The parts of any of the three loops.
struct LoopParts<'s> {
    guard: Option<&'s Node<Expression>>,
    body: &'s Node<Statement>,
    step: Option<&'s Node<Expression>>,
    final_guard: Option<&'s Node<Expression>>,
}

impl Lowerer<'_, '_> {
    pub(super) fn new_label(&mut self) -> Label {
        self.targeted.push(false)
    }

    pub(super) fn place_label(&mut self, label: Label) {
        if self.targeted[label] {
            self.reachable = true;
            self.emit(Stmt::Label(label));
        }
    }

    pub(super) fn jump(&mut self, target: Label) {
        self.targeted[target] |= self.reachable;
        self.emit(Stmt::Jump(target));
        self.reachable = false;
    }

    /// Jumps if the condition's truth is `sense`. An unknown condition may go either way.
    pub(super) fn branch(&mut self, condition: Option<Atom>, sense: bool, target: Label) {
        let condition = condition.map(|atom| if sense { atom } else { atom.negated() });
        match condition.as_ref().and_then(Atom::truth) {
            Some(true) => self.jump(target),
            Some(false) => {}
            None => {
                self.targeted[target] |= self.reachable;
                self.emit(Stmt::Branch {
                    condition,
                    target,
                    line: self.line,
                });
            }
        }
    }

    pub(super) fn stop(&mut self) {
        self.emit(Stmt::Stop);
        self.reachable = false;
    }

    pub(super) fn block_item(&mut self, item: &Node<BlockItem>) {
        match &item.node {
            BlockItem::Statement(statement) => self.statement(statement, true),
            BlockItem::Declaration(declaration) if repeats_parameter(&declaration.node) => {}
            BlockItem::Declaration(declaration) => {
                self.move_to(item.span);
                self.annotations_before(self.position);
                self.anchor_here();
                self.declaration(&declaration.node);
            }
            BlockItem::StaticAssert(_) => {}
        }
    }

    /// `in_block` tells whether the statement stands directly in braces.
    pub(super) fn statement(&mut self, statement: &Node<Statement>, in_block: bool) {
        self.move_to(statement.span);
        self.annotations_before(self.position);
        match &statement.node {
            Statement::Expression(_) | Statement::If(_) | Statement::Switch(_) => {
                self.anchor_here()
            }
            _ => drop(self.anchors.suspend()),
        }
        // Even without braces, what an expression or ghost code declares stays inside these.
        let is_block = matches!(
            statement.node,
            Statement::Compound(_)
                | Statement::If(_)
                | Statement::Switch(_)
                | Statement::While(_)
                | Statement::DoWhile(_)
                | Statement::For(_)
        );
        if is_block {
            self.scopes.enter();
        }
        match &statement.node {
            Statement::Labeled(labeled) => {
                self.label(&labeled.node.label.node);
                if let ast::Label::Identifier(name) = &labeled.node.label.node {
                    self.save_label(&name.node.name);
                }
                self.statement(&labeled.node.statement, false);
            }
            Statement::Compound(items) => {
                items.iter().for_each(|item| self.block_item(item));
                self.annotations_at_end(statement);
            }
            Statement::Expression(None) => {}
            Statement::Expression(Some(expression)) => drop(self.value(expression)),
            Statement::If(choice) => self.if_statement(&choice.node),
            Statement::Switch(switch) => self.switch_statement(&switch.node),
            Statement::While(Node { node, .. }) => {
                let parts = LoopParts {
                    guard: Some(&node.expression),
                    body: &node.statement,
                    step: None,
                    final_guard: None,
                };
                self.loop_statement(&parts, in_block, Some(Vec::new()));
            }
            Statement::DoWhile(Node { node, .. }) => {
                self.do_statement(node, statement.span.start, in_block)
            }
            Statement::For(Node { node, .. }) => self.for_statement(node, in_block),
            Statement::Goto(name) => {
                let label = self.named_label(&name.node.name);
                self.jump(label);
            }
            Statement::Continue => self
                .targets
                .next_iteration
                .into_iter()
                .for_each(|to| self.jump(to)),
            Statement::Break => self.targets.exit.into_iter().for_each(|to| self.jump(to)),
            Statement::Return(result) => {
                let value = result.as_ref().map(|result| self.value(result));
                self.leave_function(value);
            }
            Statement::Asm(assembly) => self.assembly(&assembly.node),
        }
        if is_block {
            self.scopes.leave();
        }
        self.reachable_callees = None;
    }

    /// The body of a loop, or an arm of a choice, which is a block of its own.
    pub(super) fn substatement(&mut self, statement: &Node<Statement>) {
        self.scopes.enter();
        self.statement(statement, false);
        self.scopes.leave();
    }

    fn named_label(&mut self, name: &str) -> Label {
        if !self.named_labels.contains_key(name) {
            let label = self.new_label();
            self.named_labels.insert(name.to_owned(), label);
        }
        self.named_labels[name]
    }

    fn label(&mut self, label: &ast::Label) {
        let range = match label {
            ast::Label::Identifier(name) => {
                let label = self.named_label(&name.node.name);
                return self.place_label(label);
            }
            ast::Label::Case(value) => Some(self.constant(value).map(|value| (value, value))),
            ast::Label::CaseRange(range) => Some(
                self.constant(&range.node.low)
                    .zip(self.constant(&range.node.high)),
            ),
            ast::Label::Default => None,
        };
        let label = self.new_label();
        if let Some(switch) = &mut self.targets.switch {
            self.targeted[label] = switch.is_reachable;
            match range {
                Some(range) => switch.cases.push((range, label, self.line)),
                None => switch.default = Some(label),
            }
        }
        self.place_label(label);
    }

    fn if_statement(&mut self, choice: &ast::IfStatement) {
        let (otherwise, end) = (self.new_label(), self.new_label());
        self.jump_if(&choice.condition, false, otherwise);
        self.substatement(&choice.then_statement);
        let ghost = self.ghost_else(choice.then_statement.span);
        if choice.else_statement.is_some() || ghost.is_some() {
            self.jump(end);
        }
        self.place_label(otherwise);
        if let Some(ghost) = &ghost {
            self.ghost_branch(ghost);
        }
        if let Some(statement) = &choice.else_statement {
            self.substatement(statement);
        }
        self.place_label(end);
    }

    /// Lowers the body first to learn its cases, then puts the dispatch in front of it.
    fn switch_statement(&mut self, switch: &ast::SwitchStatement) {
        let selector = match self.value(&switch.expression) {
            Value::Integer(poly, ty) => Some((poly, ty.promoted(self.settings.machdep))),
            _ => None,
        };
        let (start, end, is_reachable) =
            (self.function.body.len(), self.new_label(), self.reachable);
        let outer_exit = self.targets.exit.replace(end);
        let outer = self.targets.switch.replace(Switch {
            is_reachable,
            ..Switch::default()
        });
        self.reachable = false;
        self.statement(&switch.statement, false);
        self.targets.exit = outer_exit;
        let found = std::mem::replace(&mut self.targets.switch, outer).unwrap_or_default();

        let body = self.function.body.split_off(start);
        let falls_out = std::mem::replace(&mut self.reachable, is_reachable);
        if found.cases.len() > MAX_EXCLUDED_CASES && selector.is_some() {
            self.move_to(switch.expression.span);
            let what = format!(
                "a `switch` of more than {MAX_EXCLUDED_CASES} cases does not tell its `default` which values are left"
            );
            self.note_cut(what, None);
        }
        for &(range, label, line) in &found.cases {
            self.line = line;
            self.dispatch(selector.as_ref().zip(range), label, found.cases.len());
        }
        self.jump(found.default.unwrap_or(end));
        self.function.body.extend(body);
        self.reachable = falls_out;
        self.place_label(end);
    }

    fn dispatch(
        &mut self,
        case: Option<(&(Poly, Integer), CaseRange)>,
        label: Label,
        cases: usize,
    ) {
        let Some(((selector, ty), (low, high))) = case else {
            return self.branch(None, true, label);
        };
        let [low, high] = [low, high].map(|value| Poly::constant(ty.wrapped(value)));
        if low == high && cases <= MAX_EXCLUDED_CASES {
            return self.branch(
                Some(Atom::new(selector - &low, Relation::Zero)),
                true,
                label,
            );
        }
        let other = self.new_label();
        self.branch(None, true, other);
        self.emit(Stmt::Assume(Formula::between(&low, selector, &high)));
        self.jump(label);
        self.place_label(other);
    }

    fn do_statement(&mut self, parts: &ast::DoWhileStatement, offset: usize, in_block: bool) {
        // Frama-C reads a plain `do { ... } while (0)` as a block, but not one with `'\0'` or `((0))`.
        let position = self.position;
        let is_block = !self.survey.interrupted.contains(&offset)
            && self.is_bare_integer(&parts.expression)
            && self.constant(&parts.expression) == Some(0)
            && !self.has_loop_annotation(position);
        if is_block {
            return self.statement(&parts.statement, false);
        }
        let parts = LoopParts {
            guard: None,
            body: &parts.statement,
            step: None,
            final_guard: Some(&parts.expression),
        };
        self.loop_statement(&parts, in_block, Some(Vec::new()));
    }

    /// Whether the condition of a `do` is an integer literal with no parentheses of its own.
    fn is_bare_integer(&self, condition: &Node<Expression>) -> bool {
        let Expression::Constant(constant) = &condition.node else {
            return false;
        };
        let before = self.unit.text()[..self.item.position(constant.span.start)].trim_end();
        let follows_keyword = before
            .strip_suffix('(')
            .is_some_and(|it| it.trim_end().ends_with("while"));
        follows_keyword && matches!(constant.node, ast::Constant::Integer(_))
    }

    fn for_statement(&mut self, parts: &ast::ForStatement, in_block: bool) {
        let start = self.function.body.len();
        match &parts.initializer.node {
            ForInitializer::Expression(expression) => drop(self.value(expression)),
            ForInitializer::Declaration(declaration) => self.declaration(&declaration.node),
            ForInitializer::Empty | ForInitializer::StaticAssert(_) => {}
        }
        let initialised = self.variables_set_since(start);
        let parts = LoopParts {
            guard: parts.condition.as_deref(),
            body: &parts.statement,
            step: parts.step.as_deref(),
            final_guard: None,
        };
        self.loop_statement(&parts, in_block, initialised);
    }

    /// `None` if the statements may set more than plain variables.
    fn variables_set_since(&self, start: usize) -> Option<Vec<Var>> {
        let mut set = Vec::new();
        for statement in &self.function.body[start..] {
            let object = match statement {
                Stmt::Declare(object) => *object,
                Stmt::Store(store) => match store.location.owner() {
                    Some(Owner::Object(object)) => object,
                    _ => return None,
                },
                Stmt::Forget(_) | Stmt::Reentry(_) => return None,
                _ => continue,
            };
            set.extend(self.cells.get(&(Owner::Object(object), Vec::new(), false)));
        }
        Some(set)
    }

    fn loop_statement(
        &mut self,
        parts: &LoopParts<'_>,
        in_block: bool,
        initialised: Option<Vec<Var>>,
    ) {
        if self.targets.loop_depth == MAX_LOOP_DEPTH {
            return self.refuse(
                "too-deep",
                format!("nests loops more than {MAX_LOOP_DEPTH} deep"),
            );
        }
        let (position, line, id) = (self.position, self.line, self.function.loops.next_idx());
        let site = self.unit.loop_site(position);
        self.reachable_callees = None;
        let user = self.user_clauses(position);
        self.function.loops.push(ir::Loop {
            parent: self.current_loop,
            line,
            position,
            annotatable: matches!(site, LoopSite::Written { .. }),
            visible: Default::default(),
            in_block: in_block
                && matches!(
                    site,
                    LoopSite::Written {
                        starts_line: true,
                        ..
                    }
                ),
            initialised,
            user,
        });
        let (exit, next_iteration) = (self.new_label(), self.new_label());
        let outer = (
            self.targets.exit,
            self.targets.next_iteration,
            self.current_loop,
        );
        self.current_loop = Some(id);
        self.targets.loop_depth += 1;
        let outer_labels = self.start_loop(id, position);

        // In a guard or a step, GCC and Clang disagree on which loop `break` leaves.
        let own = |this: &mut Self, expression: Option<&Node<Expression>>, is_guard: bool| {
            let Some(expression) = expression else { return };
            this.move_to(expression.span);
            let [stray_exit, stray_next] = [(); 2].map(|()| this.new_label());
            (this.targets.exit, this.targets.next_iteration) = (Some(stray_exit), Some(stray_next));
            if is_guard {
                this.jump_if(expression, false, exit)
            } else {
                drop(this.value(expression))
            }
            if this.targeted[stray_exit] || this.targeted[stray_next] {
                this.refuse("jump-in-guard", "jumps out of a loop's heading");
            }
        };
        own(self, parts.guard, true);
        (self.targets.exit, self.targets.next_iteration) = (Some(exit), Some(next_iteration));
        let first_anchor = self.anchors.count();
        self.substatement(parts.body);
        self.place_label(next_iteration);
        self.anchors.return_to(first_anchor);
        own(self, parts.step, false);
        self.anchors.suspend();
        own(self, parts.final_guard, true);

        self.function.body.push(Stmt::LoopEnd(id));
        self.restore_loop_labels(outer_labels);
        self.reachable = false;
        self.place_label(exit);
        self.targets.loop_depth -= 1;
        (
            self.targets.exit,
            self.targets.next_iteration,
            self.current_loop,
        ) = outer;
        let objects = self.function.objects.indices();
        self.function.loops[id].visible = objects
            .map(|object| self.is_visible(object, position))
            .collect();
    }
}

/// Whether the declaration only tells the parser of a parameter that hides a type.
fn repeats_parameter(declaration: &ast::Declaration) -> bool {
    declaration.specifiers.iter().any(|specifier| {
        matches!(&specifier.node, ast::DeclarationSpecifier::TypeSpecifier(word)
            if matches!(&word.node, ast::TypeSpecifier::TypedefName(name) if name.node.name == PARAMETER_TYPE))
    })
}
