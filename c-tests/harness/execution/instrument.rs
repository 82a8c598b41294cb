//! Puts probes into annotated C: at each loop's entry and head, ghost line and assumption.

use std::iter::Peekable;
use std::vec;

use lang_c::ast::{
    BinaryOperator, BinaryOperatorExpression, BlockItem, Declaration, DeclarationSpecifier,
    Declarator, DeclaratorKind, DerivedDeclarator, Expression, FunctionDefinition, Statement,
    StorageClassSpecifier, UnaryOperator, UnaryOperatorExpression,
};
use lang_c::driver::{Config, parse_preprocessed};
use lang_c::span::{Node, Span};
use lang_c::visit::{self, Visit};

use super::annotations::{self, Clause, Item, Meaning};

/// Accesses through pointers of these names must stay within one of the known arrays.
const MOVING_POINTERS: [&str; 4] = ["p", "q", "walk", "bytes"];

/// The objects of the runtime that pointer arguments may point into.
const HEAP_OBJECTS: [&str; 3] = ["pilat_heap.first", "pilat_heap.second", "pilat_heap.pair"];

#[derive(Default)]
pub struct Program {
    pub code: String,
    /// Indexed by the number that the probe writes into the trace.
    pub probes: Vec<Probe>,
    /// The functions that have a loop.
    pub functions: Vec<Function>,
    /// The variables at file scope that are not `const`.
    pub globals: Vec<String>,
    /// Functions that are declared only, as the text before the `;`.
    pub prototypes: Vec<String>,
}

pub struct Probe {
    pub function: String,
    /// The names of the objects that it records, in order.
    pub objects: Vec<String>,
    pub clauses: Vec<Clause>,
}

pub struct Function {
    pub name: String,
    /// The name and the declaration of each.
    pub parameters: Vec<(String, String)>,
    /// As C conditions.
    pub preconditions: Vec<String>,
}

/// `source` is preprocessed, with its comments kept.
pub fn instrument(source: &str) -> Result<Program, String> {
    let (code, items) = annotations::split(source);
    let parsed =
        parse_preprocessed(&Config::with_gcc(), code).map_err(|error| error.to_string())?;
    let mut walker = Walker {
        code: &parsed.source,
        items: items.into_iter().peekable(),
        in_scope: HEAP_OBJECTS.map(String::from).to_vec(),
        function: None,
        insertions: Vec::new(),
        program: Program::default(),
    };
    walker.visit_translation_unit(&parsed.unit);
    let Walker {
        mut insertions,
        mut program,
        ..
    } = walker;
    insertions.sort_by_key(|(offset, _)| *offset);
    let mut copied = 0;
    for (offset, text) in insertions {
        program.code += &parsed.source[copied..offset];
        program.code += &text;
        copied = offset;
    }
    program.code += &parsed.source[copied..];
    Ok(program)
}

struct Walker<'a> {
    code: &'a str,
    items: Peekable<vec::IntoIter<Item>>,
    in_scope: Vec<String>,
    function: Option<String>,
    insertions: Vec<(usize, String)>,
    program: Program,
}

impl<'ast> Visit<'ast> for Walker<'_> {
    fn visit_function_definition(
        &mut self,
        definition: &'ast FunctionDefinition,
        span: &'ast Span,
    ) {
        let declarator = &definition.declarator.node;
        let contract = self.items_before(span.start);
        let function = Function {
            name: declared_name(declarator).unwrap(),
            parameters: self.parameters(declarator),
            preconditions: contract.iter().filter_map(Item::precondition).collect(),
        };
        let (outer_names, probes) = (self.in_scope.len(), self.program.probes.len());
        self.in_scope
            .extend(function.parameters.iter().map(|(name, _)| name.clone()));
        self.function = Some(function.name.clone());
        self.visit_statement(&definition.statement.node, &definition.statement.span);
        self.function = None;
        self.in_scope.truncate(outer_names);
        if self.program.probes.len() > probes {
            self.program.functions.push(function);
        }
    }

    fn visit_declaration(&mut self, declaration: &'ast Declaration, span: &'ast Span) {
        visit::visit_declaration(self, declaration, span);
        self.items_before(span.start);
        let defines_nothing = declaration.specifiers.iter().any(|specifier| {
            matches!(&specifier.node, DeclarationSpecifier::StorageClass(class)
                if matches!(class.node, StorageClassSpecifier::Typedef | StorageClassSpecifier::Extern))
        });
        let text = self.code[span.start..].split(';').next().unwrap();
        for declared in declaration.declarators.iter().filter(|_| !defines_nothing) {
            let declarator = &declared.node.declarator.node;
            let name = declared_name(declarator).unwrap();
            if declarator.derived.iter().any(is_function) {
                self.program.prototypes.push(text.to_owned());
                continue;
            }
            if self.function.is_none() && !text.contains("const ") {
                self.program.globals.push(name.clone());
            }
            self.in_scope.push(name);
        }
    }

    fn visit_block_item(&mut self, item: &'ast BlockItem, span: &'ast Span) {
        if matches!(item, BlockItem::Declaration(_)) {
            let (calls, _) = self.probes_before(span.start);
            self.insertions.push((span.start, format!("({calls}0); ")));
        }
        visit::visit_block_item(self, item, span);
    }

    fn visit_statement(&mut self, statement: &'ast Statement, span: &'ast Span) {
        let outer_names = self.in_scope.len();
        let (calls, clauses) = self.probes_before(span.start);
        self.run_before(span.start, &calls);
        match statement {
            Statement::While(node) => {
                let head = self.loop_head(span.start, clauses);
                self.insert_after('(', span.start, head);
                visit::visit_while_statement(self, &node.node, &node.span);
            }
            Statement::DoWhile(node) => {
                let head = self.loop_head(span.start, clauses);
                self.run_before(node.node.statement.span.start, &head);
                visit::visit_do_while_statement(self, &node.node, &node.span);
            }
            Statement::For(Node { node, .. }) => {
                self.visit_for_initializer(&node.initializer.node, &node.initializer.span);
                let head = self.loop_head(span.start, clauses);
                let always = if node.condition.is_none() { "1" } else { "" };
                self.insert_after(';', span.start, head + always);
                for part in [&node.condition, &node.step].into_iter().flatten() {
                    self.visit_expression(&part.node, &part.span);
                }
                self.visit_statement(&node.statement.node, &node.statement.span);
            }
            _ => {
                assert!(clauses.is_empty(), "`{}` is on no loop", clauses[0].text);
                visit::visit_statement(self, statement, span);
            }
        }
        self.in_scope.truncate(outer_names);
    }

    fn visit_unary_operator_expression(
        &mut self,
        unary: &'ast UnaryOperatorExpression,
        span: &'ast Span,
    ) {
        let (pointer, suffix) = match &unary.operand.node {
            Expression::UnaryOperator(stepped) => (&stepped.node.operand.node, "++".len()),
            other => (other, 0),
        };
        if unary.operator.node == UnaryOperator::Indirection
            && let Some(name) = moving_pointer(pointer)
        {
            self.insertions.push((name.start, "PILAT_CELL(".to_owned()));
            self.insertions.push((name.end + suffix, ")".to_owned()));
        }
        visit::visit_unary_operator_expression(self, unary, span);
    }

    fn visit_binary_operator_expression(
        &mut self,
        binary: &'ast BinaryOperatorExpression,
        span: &'ast Span,
    ) {
        if let Some((array, open, close)) = self.subscript(binary) {
            self.insertions
                .push((open + 1, format!("PILAT_INDEX({array}, ")));
            self.insertions.push((close, ")".to_owned()));
            if let Some(name) = moving_pointer(&binary.lhs.node) {
                self.insertions
                    .push((name.start, "(*PILAT_CELL(&".to_owned()));
                self.insertions.push((close + 1, "))".to_owned()));
            }
        }
        visit::visit_binary_operator_expression(self, binary, span);
    }
}

impl Walker<'_> {
    fn items_before(&mut self, offset: usize) -> Vec<Item> {
        std::iter::from_fn(|| self.items.next_if(|item| item.offset < offset)).collect()
    }

    /// The calls, each ended by a comma, for the ghost lines and assumptions before `offset`; and
    /// the loop clauses there.
    fn probes_before(&mut self, offset: usize) -> (String, Vec<Clause>) {
        let (mut calls, mut loop_clauses) = (String::new(), Vec::new());
        for clause in self
            .items_before(offset)
            .iter()
            .filter_map(Item::generated_clause)
        {
            match &clause.meaning {
                Meaning::Ghost(name, declaration) => {
                    let (name, declaration) = (name.clone(), declaration.clone());
                    let id = self.program.probes.len();
                    let record = self.probe('G', vec![name], vec![clause]);
                    calls += &format!("pilat_mark('g', {id}), ({{ {declaration}; {record}0; }}), ");
                }
                Meaning::Assumption(_) | Meaning::Unreadable(_) => {
                    calls += &self.probe('A', self.visible_names(), vec![clause]);
                }
                _ => loop_clauses.push(clause),
            }
        }
        (calls, loop_clauses)
    }

    /// Marks the entry of the loop at `offset`, and returns the call for its head.
    fn loop_head(&mut self, offset: usize, clauses: Vec<Clause>) -> String {
        let id = self.program.probes.len();
        self.run_before(offset, &format!("pilat_mark('E', {id}), "));
        let objects = if clauses.is_empty() {
            Vec::new()
        } else {
            self.visible_names()
        };
        self.probe('H', objects, clauses)
    }

    fn probe(&mut self, event: char, objects: Vec<String>, clauses: Vec<Clause>) -> String {
        let id = self.program.probes.len();
        let arguments: String = objects
            .iter()
            .map(|name| format!("PILAT_OBJECT({name}), "))
            .collect();
        self.program.probes.push(Probe {
            function: self.function.clone().unwrap(),
            objects,
            clauses,
        });
        format!("pilat_record('{event}', {id}, {arguments}0L), ")
    }

    fn visible_names(&self) -> Vec<String> {
        let mut names = self.in_scope.clone();
        names.sort();
        names.dedup();
        names
    }

    /// Makes `calls` run before the statement at `offset`, which stays a single statement.
    fn run_before(&mut self, offset: usize, calls: &str) {
        if !calls.is_empty() {
            self.insertions
                .push((offset, format!("if ({calls}0) {{}} else ")));
        }
    }

    fn insert_after(&mut self, symbol: char, from: usize, text: String) {
        let offset = from + self.code[from..].find(symbol).unwrap() + 1;
        self.insertions.push((offset, text));
    }

    /// For `a[i]` or `a[i][j]`: an expression of the indexed type, and where the last brackets are.
    fn subscript(&self, binary: &BinaryOperatorExpression) -> Option<(String, usize, usize)> {
        let (array, start) = match &binary.lhs.node {
            _ if binary.operator.node != BinaryOperator::Index => return None,
            Expression::Identifier(name) => (name.node.name.clone(), name.span.start),
            Expression::BinaryOperator(rows) => {
                let (rows, _, close) = self.subscript(&rows.node)?;
                (rows + "[0]", close + 1)
            }
            _ => return None,
        };
        let (open, close) = (self.code[start..].find('[')?, self.code[start..].find(']')?);
        Some((array, start + open, start + close))
    }

    fn parameters(&self, function: &Declarator) -> Vec<(String, String)> {
        let lists = function
            .derived
            .iter()
            .filter_map(|derived| match &derived.node {
                DerivedDeclarator::Function(list) => Some(&list.node.parameters),
                _ => None,
            });
        let named = lists.flatten().filter_map(|Node { node, span }| {
            let name = declared_name(&node.declarator.as_ref()?.node)?;
            Some((name, self.code[span.start..span.end].to_owned()))
        });
        named.collect()
    }
}

fn declared_name(declarator: &Declarator) -> Option<String> {
    match &declarator.kind.node {
        DeclaratorKind::Identifier(identifier) => Some(identifier.node.name.clone()),
        DeclaratorKind::Declarator(inner) => declared_name(&inner.node),
        DeclaratorKind::Abstract => None,
    }
}

fn is_function(derived: &Node<DerivedDeclarator>) -> bool {
    matches!(
        derived.node,
        DerivedDeclarator::Function(_) | DerivedDeclarator::KRFunction(_)
    )
}

fn moving_pointer(expression: &Expression) -> Option<Span> {
    let Expression::Identifier(identifier) = expression else {
        return None;
    };
    let (name, start) = (identifier.node.name.as_str(), identifier.span.start);
    MOVING_POINTERS
        .contains(&name)
        .then(|| Span::span(start, start + name.len()))
}
