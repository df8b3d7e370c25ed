//! The statements that have been emitted. Until they are finished, more can be added at the places left open.

use std::collections::HashMap;
use std::sync::Arc;

use crate::program::{Array, Expression, Label, Register, Statement, Test};

/// The index of a list of nodes.
#[derive(Clone, Copy, Debug, Default)]
pub struct Part(usize);

/// A statement whose inner statements are parts.
pub enum Node {
    Plain(Statement),
    If(Test, Part, Part),
    Block(Label, Part),
    Loop(Part),
    /// The nodes of a part, in line.
    Open(Part),
    Exit(Label),
}

/// A point to which the code can be taken back.
#[derive(Clone, Copy)]
pub struct Mark {
    parts: usize,
    current: Part,
    nodes: usize,
    pub statements: usize,
}

/// The statements of a program, and its registers, arrays and tables.
pub struct Code {
    parts: Vec<Vec<Node>>,
    /// The part that statements go to.
    pub current: Part,
    /// The number of statements, apart from blocks and exits.
    pub statements: usize,
    pub registers: usize,
    labels: usize,
    pub arrays: Vec<usize>,
    pub tables: Vec<Arc<[f64]>>,
}

impl Code {
    pub fn new() -> Self {
        Self {
            parts: vec![Vec::new()],
            current: Part(0),
            statements: 0,
            registers: 0,
            labels: 0,
            arrays: vec![0],
            tables: Vec::new(),
        }
    }

    pub fn part(&mut self) -> Part {
        self.parts.push(Vec::new());
        Part(self.parts.len() - 1)
    }

    pub fn register(&mut self) -> Register {
        self.registers += 1;
        Register(self.registers - 1)
    }

    pub fn label(&mut self) -> Label {
        self.labels += 1;
        Label(self.labels - 1)
    }

    pub fn array(&mut self, len: usize) -> Array {
        self.arrays.push(len);
        Array(self.arrays.len() - 1)
    }

    pub fn push(&mut self, node: Node) {
        self.statements += usize::from(matches!(node, Node::Plain(_) | Node::If(..) | Node::Loop(_)));
        self.parts[self.current.0].push(node);
    }

    pub fn emit(&mut self, statement: Statement) {
        self.push(Node::Plain(statement));
    }

    /// Emits a node around a new part, and goes on inside it. Returns the part that the node is in.
    pub fn enter(&mut self, node: impl FnOnce(Part) -> Node) -> Part {
        let inner = self.part();
        self.push(node(inner));
        std::mem::replace(&mut self.current, inner)
    }

    /// Emits an `If` with no other branch, and goes on inside it. Returns the part that it is in.
    pub fn enter_if(&mut self, test: Test) -> Part {
        let otherwise = self.part();
        self.enter(|then| Node::If(test, then, otherwise))
    }

    pub fn mark(&self) -> Mark {
        let nodes = self.parts[self.current.0].len();
        Mark { parts: self.parts.len(), current: self.current, nodes, statements: self.statements }
    }

    /// Drops the statements since a mark. Registers and arrays stay.
    pub fn undo(&mut self, mark: Mark) {
        self.parts.truncate(mark.parts);
        self.parts[mark.current.0].truncate(mark.nodes);
        self.current = mark.current;
        self.statements = mark.statements;
    }

    /// The statements. The arrays and the tables that they do not use are dropped.
    pub fn finish(&mut self) -> Vec<Statement> {
        let mut finisher = Finisher {
            parts: std::mem::take(&mut self.parts),
            exits: vec![0; self.labels],
            arrays: HashMap::from([(0, 0)]),
            tables: HashMap::new(),
        };
        let body = finisher.statements(Part(0));
        self.arrays = renumbered(&self.arrays, finisher.arrays);
        self.tables = renumbered(&self.tables, finisher.tables);
        body
    }
}

fn renumbered<T: Clone>(items: &[T], numbers: HashMap<usize, usize>) -> Vec<T> {
    let mut numbers: Vec<(usize, usize)> = numbers.into_iter().collect();
    numbers.sort_by_key(|&(_, new)| new);
    numbers.into_iter().map(|(old, _)| items[old].clone()).collect()
}

fn renumber(index: &mut usize, numbers: &mut HashMap<usize, usize>) {
    let next = numbers.len();
    *index = *numbers.entry(*index).or_insert(next);
}

/// How deeply some statements nest.
pub fn nesting(statements: &[Statement]) -> usize {
    let depths = statements.iter().map(|statement| match statement {
        Statement::If(_, then, otherwise) => 1 + nesting(then).max(nesting(otherwise)),
        Statement::Block(_, body) | Statement::Loop(body) => 1 + nesting(body),
        _ => 0,
    });
    depths.max().unwrap_or(0)
}

struct Finisher {
    parts: Vec<Vec<Node>>,
    /// The number of exits from the block of each label.
    exits: Vec<usize>,
    /// The new index of each array and each table that is used.
    arrays: HashMap<usize, usize>,
    tables: HashMap<usize, usize>,
}

impl Finisher {
    /// The most early exits from one block that become `else` branches, one inside the other.
    const ELSES: usize = 12;

    fn statements(&mut self, part: Part) -> Vec<Statement> {
        let mut statements = Vec::new();
        for node in std::mem::take(&mut self.parts[part.0]) {
            match node {
                Node::Plain(mut statement) => {
                    self.renumber(&mut statement);
                    statements.push(statement);
                }
                Node::If(test, then, otherwise) => {
                    statements.push(Statement::If(test, self.statements(then), self.statements(otherwise)));
                }
                Node::Loop(body) => statements.push(Statement::Loop(self.statements(body))),
                Node::Open(part) => statements.extend(self.statements(part)),
                Node::Exit(label) => {
                    self.exits[label.0] += 1;
                    statements.push(Statement::Exit(label));
                }
                Node::Block(label, body) => {
                    let mut body = self.statements(body);
                    self.remove_exits(&mut body, label, Self::ELSES);
                    match self.exits[label.0] {
                        0 => statements.extend(body),
                        _ => statements.push(Statement::Block(label, body)),
                    }
                }
            }
        }
        statements
    }

    fn renumber(&mut self, statement: &mut Statement) {
        match statement {
            Statement::Assign(_, Expression::Load(array, _))
            | Statement::Store { array, .. }
            | Statement::Fill(array, _) => renumber(&mut array.0, &mut self.arrays),
            Statement::Assign(_, Expression::LookUp(table, _)) => renumber(table, &mut self.tables),
            _ => {}
        }
    }

    /// Removes the exits from a block that plain branches can replace, in statements that end the block.
    fn remove_exits(&mut self, body: &mut Vec<Statement>, label: Label, elses: usize) {
        let is_exit =
            |statement: Option<&Statement>| matches!(statement, Some(Statement::Exit(own)) if *own == label);
        let leaves = |statement: &Statement| matches!(statement, Statement::If(_, then, otherwise) if otherwise.is_empty() && is_exit(then.last()));
        if let Some(index) = body.iter().position(leaves).filter(|_| elses > 0) {
            let rest = body.split_off(index + 1);
            if let Statement::If(_, _, otherwise) = &mut body[index] {
                *otherwise = rest;
            }
        }
        if is_exit(body.last()) {
            body.pop();
            self.exits[label.0] -= 1;
        }
        if let Some(Statement::If(_, then, otherwise)) = body.last_mut() {
            self.remove_exits(then, label, elses.saturating_sub(1));
            self.remove_exits(otherwise, label, elses.saturating_sub(1));
        }
    }
}
