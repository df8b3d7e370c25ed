//! Making a program read some of its draws from its inputs.

use super::inputs::Share;
use crate::program::{
    Array, Binary, Comparison, Draw, Expression, Operand, Program, Register, Statement, Test,
};

/// Where a site reads its inputs.
struct Reader {
    /// It holds the place of the site's next input.
    next: Register,
    /// The place after its last input, if the site may go on drawing.
    end: Option<usize>,
}

struct Rewriter {
    inputs: Array,
    /// One for each site that has inputs.
    readers: Vec<Option<Reader>>,
}

/// The program whose sites take their first values from their shares of its inputs.
pub fn with_inputs(program: &Program, shares: &[Share]) -> Program {
    let mut registers = program.registers;
    let mut body = Vec::new();
    let mut readers = Vec::new();
    let mut start = 0;
    for share in shares {
        if share.len == 0 {
            readers.push(None);
            continue;
        }
        let next = Register(registers);
        registers += 1;
        body.push(Statement::Assign(next, Expression::Copy(Operand::Constant(start as f64))));
        start += share.len;
        readers.push(Some(Reader { next, end: (!share.is_all).then_some(start) }));
    }
    let inputs = Array(program.arrays.len());
    body.extend(Rewriter { inputs, readers }.statements(&program.body));
    let arrays = program.arrays.iter().copied().chain([start]).collect();
    Program { body, registers, arrays, inputs: Some(inputs), ..program.clone() }
}

impl Rewriter {
    fn statements(&self, statements: &[Statement]) -> Vec<Statement> {
        let mut rewritten = Vec::with_capacity(statements.len());
        for statement in statements {
            match statement {
                Statement::Draw(draw) => rewritten.extend(self.draw(draw)),
                Statement::If(test, then, otherwise) => {
                    rewritten.push(Statement::If(*test, self.statements(then), self.statements(otherwise)));
                }
                Statement::Block(label, body) => {
                    rewritten.push(Statement::Block(*label, self.statements(body)))
                }
                Statement::Loop(body) => rewritten.push(Statement::Loop(self.statements(body))),
                other => rewritten.push(other.clone()),
            }
        }
        rewritten
    }

    fn draw(&self, draw: &Draw) -> Vec<Statement> {
        let drawn = vec![Statement::Draw(draw.clone())];
        // A draw of several values has no quantile, so it never comes before the end of a share.
        let (Some(reader), &[to]) = (&self.readers[draw.site], &draw.to[..]) else { return drawn };
        let next = Operand::Register(reader.next);
        let read = vec![
            Statement::Assign(to, Expression::Load(self.inputs, next)),
            Statement::Assign(reader.next, Expression::Binary(Binary::Add, next, Operand::Constant(1.0))),
        ];
        let Some(end) = reader.end else { return read };
        let right = Operand::Constant(end as f64);
        let has_more = Test { left: next, comparison: Comparison::Less, right, is_negated: false };
        vec![Statement::If(has_more, read, drawn)]
    }
}
