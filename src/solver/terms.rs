//! Formulas as a shared graph whose leaves are bounds on linear forms. It outlives each query.

use super::Symbols;
use super::columns::{Columns, FIRST_PRODUCT};
use crate::algebra::Var;
use crate::algebra::integer::{Column, Row};
use crate::ir::{Atom, Formula, Relation};
use index_vec::IndexVec;
use num_integer::Integer;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use std::cell::OnceCell;

index_vec::define_index_type! { pub struct NodeId = u32; }
index_vec::define_index_type! { pub struct FormId = u32; }

/// A sum of columns in ascending order. Its coefficients are coprime, and the last is positive.
pub type Form = SmallVec<[(Column, i64); 4]>;
type Parts = SmallVec<[Term; 4]>;

/// A compiled formula: a node or its negation. Equal formulas are the same term.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Term(u32);

impl Term {
    pub const TRUE: Self = Self(0);
    pub const FALSE: Self = Self(1);

    pub(super) fn positive(node: NodeId) -> Self {
        Self(node.raw() << 1)
    }

    #[inline]
    pub(super) fn node(self) -> NodeId {
        NodeId::from_raw_unchecked(self.0 >> 1)
    }

    #[inline]
    pub(super) fn is_negated(self) -> bool {
        self.0 & 1 == 1
    }

    /// A number below twice the count of nodes, which no other term has.
    #[inline]
    pub(super) fn index(self) -> usize {
        self.0 as usize
    }

    /// The index of its sign in a table of two.
    #[inline]
    pub(super) fn side(self) -> usize {
        (self.0 & 1) as usize
    }

    #[inline]
    pub(super) fn negated_if(self, is_negated: bool) -> Self {
        Self(self.0 ^ u32::from(is_negated))
    }
}

impl std::ops::Not for Term {
    type Output = Self;

    #[inline]
    fn not(self) -> Self {
        self.negated_if(true)
    }
}

#[derive(Debug)]
pub enum Node {
    /// The form is at least this value. Negated, the form is at most one less.
    AtLeast(FormId, i128),
    /// The form has this value, which is the conjunction of two bounds.
    Equal(FormId, i128, [Term; 2]),
    /// A conjunction. Negated, it is the disjunction of the negated parts.
    All(Parts),
    /// An atom that has no row. Only the reasoning about products looks inside it.
    Opaque(Atom),
    /// A truth value that stands for itself, and is false unless something needs it.
    Proposition,
}

#[derive(Debug)]
struct Entry {
    node: Node,
    /// The number of leaves below it.
    size: u32,
    /// What a leaf says, for each sign.
    atoms: [OnceCell<Box<Atom>>; 2],
}

#[derive(Debug)]
pub struct Terms {
    pub columns: Columns,
    pub forms: IndexVec<FormId, Form>,
    entries: IndexVec<NodeId, Entry>,
    form_ids: FxHashMap<Form, FormId>,
    bounds: FxHashMap<(FormId, i128), Term>,
    conjunctions: FxHashMap<Parts, Term>,
    opaque: FxHashMap<Atom, Term>,
}

impl Default for Terms {
    fn default() -> Self {
        let mut terms = Self {
            columns: Columns::default(),
            forms: IndexVec::new(),
            entries: IndexVec::new(),
            form_ids: FxHashMap::default(),
            bounds: FxHashMap::default(),
            conjunctions: FxHashMap::default(),
            opaque: FxHashMap::default(),
        };
        terms.push(Node::All(Parts::new()));
        terms
    }
}

impl Terms {
    pub fn node_count(&self) -> usize {
        self.entries.len()
    }

    #[inline]
    pub fn node(&self, term: Term) -> &Node {
        &self.entries[term.node()].node
    }

    pub fn size(&self, term: Term) -> u32 {
        self.entries[term.node()].size
    }

    /// The conjuncts of a term, or the disjuncts of a negated one. A leaf has none.
    #[inline]
    pub fn parts(&self, term: Term) -> impl ExactSizeIterator<Item = Term> {
        let parts: &[Term] = match self.node(term) {
            Node::All(parts) => parts,
            Node::Equal(_, _, sides) => sides,
            _ => &[],
        };
        parts
            .iter()
            .map(move |part| part.negated_if(term.is_negated()))
    }

    /// Whether a term is one comparison of a sum of symbols.
    pub fn is_linear(&self, term: Term) -> bool {
        match *self.node(term) {
            Node::AtLeast(form, _) | Node::Equal(form, ..) => {
                self.forms[form].iter().all(|term| term.0 < FIRST_PRODUCT)
            }
            _ => false,
        }
    }

    /// The constraint that a bound or an equation makes.
    pub fn row(&self, term: Term) -> Option<Row> {
        match *self.node(term) {
            Node::AtLeast(form, least) if term.is_negated() => {
                Some(self.scaled_row(form, -1, least - 1, false))
            }
            Node::AtLeast(form, least) => Some(self.scaled_row(form, 1, -least, false)),
            Node::Equal(form, value, _) if !term.is_negated() => {
                Some(self.scaled_row(form, 1, -value, true))
            }
            _ => None,
        }
    }

    /// What a term says, if it is one comparison.
    pub fn atom(&self, term: Term) -> Option<&Atom> {
        let known = &self.entries[term.node()].atoms[term.side()];
        if let Some(atom) = known.get() {
            return Some(atom);
        }
        let poly = || self.columns.poly(&self.row(Term::positive(term.node()))?);
        let atom = match self.node(term) {
            Node::AtLeast(..) => Atom::new(poly()?, Relation::NonNegative),
            Node::Equal(..) => Atom::new(poly()?, Relation::Zero),
            Node::Opaque(atom) => atom.clone(),
            Node::All(_) | Node::Proposition => return None,
        };
        let atom = if term.is_negated() {
            atom.negated()
        } else {
            atom
        };
        Some(known.get_or_init(|| Box::new(atom)))
    }

    /// The term of an atom that was compiled and got no row.
    pub fn find_opaque(&self, atom: &Atom) -> Option<Term> {
        if atom.relation == Relation::NonZero {
            return Some(!self.find_opaque(&atom.negated())?);
        }
        self.opaque.get(atom).copied()
    }

    /// Compiles a formula, and appends each occurrence of a symbol to `found`.
    pub fn compile(
        &mut self,
        formula: &Formula,
        symbols: &impl Symbols,
        found: &mut Vec<Var>,
    ) -> Term {
        match formula {
            Formula::All(parts) | Formula::Any(parts) => {
                let is_any = matches!(formula, Formula::Any(_));
                let mut compiled = Parts::new();
                for part in parts {
                    compiled.push(self.compile(part, symbols, found).negated_if(is_any));
                }
                self.all(compiled).negated_if(is_any)
            }
            Formula::Atom(atom) => {
                let expanded = symbols.expand(&atom.poly);
                let expanded = expanded.map(|poly| Atom::new(poly, atom.relation));
                let atom = expanded.as_ref().unwrap_or(atom);
                found.extend(atom.poly.occurrences());
                self.comparison(atom, symbols)
            }
        }
    }

    pub fn proposition(&mut self) -> Term {
        self.push(Node::Proposition)
    }

    pub fn any(&mut self, cases: impl IntoIterator<Item = Term>) -> Term {
        !self.all(cases.into_iter().map(|case| !case))
    }

    /// The term that says that a column is at least `least`.
    pub fn column_bound(&mut self, column: Column, least: i128) -> Term {
        let form = self.form(Form::from_slice(&[(column, 1)]));
        self.at_least(form, least)
    }

    fn all(&mut self, given: impl IntoIterator<Item = Term>) -> Term {
        let mut parts = Parts::new();
        for part in given {
            if part == Term::FALSE {
                return part;
            }
            if part != Term::TRUE && !parts.contains(&part) {
                parts.push(part);
            }
        }
        match parts[..] {
            [] => Term::TRUE,
            [only] => only,
            _ => self.conjunction(parts),
        }
    }

    fn conjunction(&mut self, parts: Parts) -> Term {
        if let Some(&known) = self.conjunctions.get(&parts) {
            return known;
        }
        let sizes = parts.iter().map(|&part| self.size(part));
        let size = sizes.fold(0, u32::saturating_add);
        let term = self.push(Node::All(parts.clone()));
        self.entries[term.node()].size = size;
        self.conjunctions.insert(parts, term);
        term
    }

    fn comparison(&mut self, atom: &Atom, symbols: &impl Symbols) -> Term {
        if let Some(truth) = atom.truth() {
            return Term::FALSE.negated_if(truth);
        }
        let Some(mut row) = self.columns.row(atom, symbols) else {
            return self.opaque(atom);
        };
        let divisor = row.terms.iter().fold(0, |all, term| term.1.gcd(&all));
        let is_flipped = row.terms.last().is_some_and(|term| term.1 < 0);
        let (mut constant, mut remainder) = (row.constant, 0);
        if divisor != 1 {
            (constant, remainder) = constant.div_mod_floor(&divisor.into());
        }
        for term in &mut row.terms {
            term.1 /= if is_flipped { -divisor } else { divisor };
        }
        let form = self.form(row.terms);
        let is_distinct = atom.relation == Relation::NonZero;
        match atom.relation {
            Relation::NonNegative if is_flipped => !self.at_least(form, constant + 1),
            Relation::NonNegative => self.at_least(form, -constant),
            _ if remainder != 0 => Term::FALSE.negated_if(is_distinct),
            _ if is_flipped => self.equal(form, constant).negated_if(is_distinct),
            _ => self.equal(form, -constant).negated_if(is_distinct),
        }
    }

    fn opaque(&mut self, atom: &Atom) -> Term {
        if atom.relation == Relation::NonZero {
            return !self.opaque(&atom.negated());
        }
        self.find_opaque(atom).unwrap_or_else(|| {
            let term = self.push(Node::Opaque(atom.clone()));
            self.opaque.insert(atom.clone(), term);
            term
        })
    }

    fn form(&mut self, form: Form) -> FormId {
        let entry = self.form_ids.entry(form);
        *entry.or_insert_with_key(|form| self.forms.push(Form::from_slice(form)))
    }

    fn at_least(&mut self, form: FormId, least: i128) -> Term {
        if let Some(&known) = self.bounds.get(&(form, least)) {
            return known;
        }
        let term = self.push(Node::AtLeast(form, least));
        self.bounds.insert((form, least), term);
        term
    }

    fn equal(&mut self, form: FormId, value: i128) -> Term {
        let sides = [self.at_least(form, value), !self.at_least(form, value + 1)];
        let term = self.conjunction(Parts::from_slice(&sides));
        self.entries[term.node()].node = Node::Equal(form, value, sides);
        term
    }

    fn push(&mut self, node: Node) -> Term {
        Term::positive(self.entries.push(Entry {
            node,
            size: 1,
            atoms: Default::default(),
        }))
    }

    fn scaled_row(&self, form: FormId, sign: i64, constant: i128, is_equality: bool) -> Row {
        let terms = self.forms[form].iter();
        Row {
            terms: terms.map(|term| (term.0, sign * term.1)).collect(),
            constant,
            is_equality,
            reasons: 0,
        }
    }
}
