//! Puts probes into annotated C: at each function's start and end, each loop's entry and head,
//! and each ghost line and assumption.

use std::collections::{BTreeMap, HashMap};
use std::iter::Peekable;
use std::vec;

use lang_c::ast::{
    BlockItem, Declaration, DeclarationSpecifier, Declarator, DeclaratorKind, DerivedDeclarator,
    FunctionDefinition, Statement, StorageClassSpecifier, StructType,
};
use lang_c::driver::{Config, parse_preprocessed};
use lang_c::span::{Node, Span};
use lang_c::visit::{self, Visit};

use super::accesses;
use super::acsl::{Definition, Term};
use super::annotations::{self, Clause, Item, Meaning};

/// The objects of the runtime that pointer arguments may point into.
const HEAP_OBJECTS: [&str; 3] = ["pilat_first", "pilat_second", "pilat_pair"];

/// The variable that holds what a function returns.
pub const RESULT: &str = "pilat_result";

#[derive(Default)]
pub struct Program {
    pub code: String,
    /// Indexed by the number that the probe writes into the trace.
    pub probes: Vec<Probe>,
    /// The functions that have a loop or a generated contract.
    pub functions: Vec<Function>,
    /// The variables at file scope that are not `const`.
    pub globals: Vec<String>,
    /// The text before the `;` of each function's prototype.
    pub prototypes: BTreeMap<String, String>,
    /// The names of the functions that have a body.
    pub defined: Vec<String>,
    pub definitions: Vec<Definition>,
}

pub struct Probe {
    pub function: String,
    /// The names of the objects that it records, in order.
    pub objects: Vec<String>,
    pub parameters: Vec<String>,
    pub clauses: Vec<Clause>,
}

pub struct Function {
    pub name: String,
    /// The name and the declaration of each.
    pub parameters: Vec<(String, String)>,
    /// The parts of the preconditions that C can test, which spare the driver useless calls.
    pub preconditions: Vec<String>,
}

/// `source` is what the preprocessor made of [`annotations::expose`]'s text.
pub fn instrument(source: &str) -> Result<Program, String> {
    let (code, items) = annotations::split(source);
    let mut program = Program {
        globals: HEAP_OBJECTS.map(String::from).to_vec(),
        ..Program::default()
    };
    for item in &items {
        program.definitions.extend(item.definition()?);
    }
    let parsed =
        parse_preprocessed(&Config::with_gcc(), code).map_err(|error| error.to_string())?;
    let mut walker = Walker {
        code: &parsed.source,
        items: items.into_iter().peekable(),
        in_scope: program.globals.clone(),
        contracts: HashMap::new(),
        function: None,
        keeps_result: false,
        insertions: Vec::new(),
        program,
    };
    walker.visit_translation_unit(&parsed.unit);
    let (insertions, mut program) = (walker.insertions.into_iter(), walker.program);
    let mut edits = Vec::from_iter(insertions.map(|(offset, text)| (offset..offset, text)));
    edits.extend(accesses::checked(&parsed.unit, &parsed.source));
    edits.sort_by_key(|(range, _)| (range.start, range.end));
    let mut copied = 0;
    for (range, text) in edits {
        program.code += &parsed.source[copied..range.start];
        program.code += &text;
        copied = range.end;
    }
    program.code += &parsed.source[copied..];
    Ok(program)
}

struct Walker<'a> {
    code: &'a str,
    items: Peekable<vec::IntoIter<Item>>,
    in_scope: Vec<String>,
    /// The annotations on the prototype of each function.
    contracts: HashMap<String, Vec<Item>>,
    function: Option<Function>,
    /// Whether the function's `return` statements must set [`RESULT`].
    keeps_result: bool,
    insertions: Vec<(usize, String)>,
    program: Program,
}

impl<'ast> Visit<'ast> for Walker<'_> {
    fn visit_function_definition(
        &mut self,
        definition: &'ast FunctionDefinition,
        span: &'ast Span,
    ) {
        let (declarator, body) = (&definition.declarator.node, &definition.statement);
        let name = declared_name(declarator).unwrap();
        self.program.defined.push(name.clone());
        let mut contract = self.contracts.remove(&name).unwrap_or_default();
        contract.extend(self.items_before(span.start));
        let mut words = self.code[body.span.start..body.span.end].split([' ', '\n', '(', '{']);
        let has_loop = words.any(|word| word == "for" || word == "while");
        if !has_loop && contract.iter().all(|it| it.generated_clause().is_none()) {
            return drop(self.items_before(span.end));
        }
        let outer_names = self.in_scope.len();
        let parameters = self.parameters(declarator);
        (self.in_scope).extend(parameters.iter().map(|(name, _)| name.clone()));
        let heading = &self.code[span.start..body.span.start];
        self.keeps_result = !heading.contains(&format!("void {name}"));
        self.function = Some(Function {
            name,
            parameters,
            preconditions: Vec::new(),
        });
        self.enter(body.span.start + 1, &contract);
        self.visit_statement(&body.node, &body.span);
        self.in_scope.truncate(outer_names);
        self.program.functions.extend(self.function.take());
    }

    /// The fields of a record are no variables.
    fn visit_struct_type(&mut self, _: &'ast StructType, _: &'ast Span) {}

    fn visit_declaration(&mut self, declaration: &'ast Declaration, span: &'ast Span) {
        visit::visit_declaration(self, declaration, span);
        let mut contract = Some(self.items_before(span.start));
        let defines_nothing = declaration.specifiers.iter().any(|specifier| {
            matches!(&specifier.node, DeclarationSpecifier::StorageClass(class)
                if matches!(class.node, StorageClassSpecifier::Typedef | StorageClassSpecifier::Extern))
        });
        let text = self.code[span.start..].split(';').next().unwrap();
        for declared in declaration.declarators.iter().filter(|_| !defines_nothing) {
            let declarator = &declared.node.declarator;
            let name = declared_name(&declarator.node).unwrap();
            let is_plain = matches!(declarator.node.kind.node, DeclaratorKind::Identifier(_));
            let derived = &declarator.node.derived;
            if is_plain && derived.iter().any(is_function) {
                self.program
                    .prototypes
                    .insert(name.clone(), text.to_owned());
                (self.contracts.entry(name).or_default())
                    .extend(contract.take().unwrap_or_default());
                continue;
            }
            if self.function.is_none() {
                (self.insertions).push((declarator.span.end, " PILAT_APART ".to_owned()));
                if !text.contains("const ") && !derived.iter().any(is_function) {
                    self.program.globals.push(name.clone());
                }
            } else if derived.iter().any(is_array) {
                let call = format!(" pilat_register(PILAT_OBJECT({name}));");
                self.insertions.push((span.start + text.len() + 1, call));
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
            Statement::Return(Some(value)) if self.keeps_result => {
                let end = span.start + self.code[span.start..].find(';').unwrap();
                let start = span.start + "return".len();
                self.insertions.push((start, format!(" {RESULT} = (")));
                self.visit_expression(&value.node, &value.span);
                self.insertions.push((end, " )".to_owned()));
            }
            _ => {
                assert!(clauses.is_empty(), "`{}` is on no loop", clauses[0].text);
                visit::visit_statement(self, statement, span);
            }
        }
        self.in_scope.truncate(outer_names);
    }
}

impl Walker<'_> {
    /// Puts the probe for the start of the function at `offset`, with a clean-up for its end.
    fn enter(&mut self, offset: usize, contract: &[Item]) {
        let function = self.function.as_mut().unwrap();
        let preconditions = annotations::preconditions(contract);
        for clause in &preconditions {
            if let Meaning::Precondition(predicate) = &clause.meaning {
                let is_parameter =
                    |name: &String| function.parameters.iter().any(|it| it.0 == *name);
                let is_other = |term: &Term| matches!(term, Term::Name(it) if !is_parameter(it));
                let conjuncts = predicate
                    .conjuncts()
                    .into_iter()
                    .filter(|it| !it.any(&is_other));
                (function.preconditions).extend(conjuncts.filter_map(|part| part.to_c()));
            }
        }
        let arguments = Vec::from_iter(function.parameters.iter().map(|(name, _)| name.as_str()));
        let result_type = match self.keeps_result {
            true => format!("__typeof__({}({}))", function.name, arguments.join(", ")),
            false => "int".to_owned(),
        };
        let promises = contract.iter().filter_map(Item::generated_clause).collect();
        let start = self.probe('P', self.visible_names(), preconditions);
        let end = self.probe(
            'X',
            [self.visible_names(), vec![RESULT.into()]].concat(),
            promises,
        );
        let text = format!(
            " {result_type} {RESULT}; void pilat_leave(int *pilat_guard) {{ {end}0; }} \
             int pilat_guard __attribute__((cleanup(pilat_leave))) = ({start}0); "
        );
        self.insertions.push((offset, text));
    }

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
        self.probe('H', self.visible_names(), clauses)
    }

    fn probe(&mut self, event: char, objects: Vec<String>, clauses: Vec<Clause>) -> String {
        let id = self.program.probes.len();
        let arguments: String = objects
            .iter()
            .map(|name| format!("PILAT_OBJECT({name}), "))
            .collect();
        let function = self.function.as_ref().unwrap();
        self.program.probes.push(Probe {
            function: function.name.clone(),
            parameters: function.parameters.iter().map(|it| it.0.clone()).collect(),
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

fn is_array(derived: &Node<DerivedDeclarator>) -> bool {
    matches!(derived.node, DerivedDeclarator::Array(_))
}
