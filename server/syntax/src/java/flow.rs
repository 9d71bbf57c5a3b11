//! How a statement can end, after section 14.22 of the Java Language Specification.

use super::{Field, Kind, Node};

/// The ways in which a statement may end, other than by `return` or `throw`.
#[derive(Default)]
pub struct Exits<'a> {
    pub is_normal: bool,
    /// Each `break` and `continue` that leaves it, with its label or the empty name.
    pub jumps: Vec<(Kind, &'a str)>,
}

impl<'a> Exits<'a> {
    fn normal() -> Self {
        Self { is_normal: true, jumps: vec![] }
    }

    fn or(mut self, other: Self) -> Self {
        self.is_normal |= other.is_normal;
        self.jumps.extend(other.jumps);
        self
    }

    /// Returns whether there was such a jump.
    fn catch(&mut self, jump: (Kind, &str)) -> bool {
        self.jumps.extract_if(.., |pending| *pending == jump).count() > 0
    }
}

impl<'a> Node<'a> {
    /// Finds the ways in which a statement can end. Returns `None` if it is broken or was not
    /// parsed.
    pub fn exits(self) -> Option<Exits<'a>> {
        (!self.is_incomplete()).then(|| exits(self))
    }

    /// Whether it assigns a variable of that name, or a part of one.
    pub fn assigns(self, name: &str) -> bool {
        let targets = self.descendants().filter_map(|node| match node.kind() {
            Kind::AssignmentExpression => node.field(Field::Left),
            Kind::UpdateExpression => Some(node),
            _ => None,
        });
        self.is_broken()
            || targets
                .flat_map(Self::descendants)
                .any(|part| part.kind().is_name() && part.text() == name)
    }
}

fn exits(statement: Node) -> Exits {
    let of = |field| statement.field(field).map_or_else(Exits::normal, exits);
    let label = || statement.child(Kind::Identifier).map_or("", Node::text);
    match statement.kind() {
        Kind::ReturnStatement | Kind::ThrowStatement | Kind::YieldStatement => Exits::default(),
        kind @ (Kind::BreakStatement | Kind::ContinueStatement) => {
            Exits { is_normal: false, jumps: vec![(kind, label())] }
        }
        Kind::Block | Kind::FinallyClause | Kind::SwitchBlockStatementGroup => sequence(statement),
        Kind::IfStatement => of(Field::Consequence).or(of(Field::Alternative)),
        Kind::SynchronizedStatement | Kind::CatchClause => of(Field::Body),
        Kind::LabeledStatement => {
            let mut inner = statement.children().last().map_or_else(Exits::normal, exits);
            // A `continue` with the label goes on with the loop, which may then end.
            inner.is_normal |= inner.catch((Kind::BreakStatement, label()))
                | inner.catch((Kind::ContinueStatement, label()));
            inner
        }
        Kind::WhileStatement
        | Kind::ForStatement
        | Kind::DoStatement
        | Kind::EnhancedForStatement => {
            let mut body = of(Field::Body);
            let goes_on = body.catch((Kind::ContinueStatement, "")) || body.is_normal;
            let is_endless = statement.kind() != Kind::EnhancedForStatement
                && statement
                    .field(Field::Condition)
                    .is_none_or(|test| test.unbracketed().kind() == Kind::True);
            let is_tested = goes_on || statement.kind() != Kind::DoStatement;
            body.is_normal = body.catch((Kind::BreakStatement, "")) || (is_tested && !is_endless);
            body
        }
        Kind::TryStatement | Kind::TryWithResourcesStatement => {
            let clauses = statement.children().filter(|clause| clause.kind() == Kind::CatchClause);
            let tried = clauses.map(exits).fold(of(Field::Body), Exits::or);
            match statement.child(Kind::FinallyClause).map(exits) {
                Some(last) if last.is_normal => tried.or(Exits { is_normal: false, ..last }),
                Some(last) => last,
                None => tried,
            }
        }
        Kind::SwitchExpression => statement.field(Field::Body).map_or_else(Exits::normal, switch),
        _ => Exits::normal(),
    }
}

fn sequence(block: Node) -> Exits {
    let mut all = Exits::normal();
    for statement in block.children() {
        let of_statement = exits(statement);
        all.jumps.extend(of_statement.jumps);
        if !of_statement.is_normal {
            all.is_normal = false;
            break;
        }
    }
    all
}

fn switch(body: Node) -> Exits {
    let mut labels =
        body.children().flat_map(Node::children).filter(|label| label.kind() == Kind::SwitchLabel);
    let mut all =
        Exits { is_normal: !labels.any(|label| label.text() == "default"), jumps: vec![] };
    let mut falls_out = false;
    for case in body.children() {
        let is_rule = case.kind() == Kind::SwitchRule;
        let of_case = if is_rule {
            case.children().last().map_or_else(Exits::normal, exits)
        } else {
            exits(case)
        };
        // A group that ends normally falls into the next one.
        falls_out = of_case.is_normal;
        all = all.or(Exits { is_normal: is_rule && of_case.is_normal, ..of_case });
    }
    all.is_normal |= all.catch((Kind::BreakStatement, "")) || falls_out;
    all
}
