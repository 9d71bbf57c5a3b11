//! Terms as they are written: curried, and with the fewest brackets. A result is erased. A term of a trace keeps
//! its types and the names of its `def`s, and has its redex marked.

use rustc_hash::FxHashMap;

use super::Stop;
use super::graph::{Fork, Form, Graph, Id, Leaf};
use crate::program::{Program, TermKind, VariableId};
use crate::written::Place;

/// A graph that shares its parts can be exponentially smaller than its text.
pub const MOST_BYTES: usize = 16 << 20;

enum Task {
    Text(&'static str),
    Term(Id, Place),
    /// A term whose mark, if it is the redex, has been written.
    Unmarked(Id, Place),
    /// Brings the variables of this abstraction into scope.
    Enter(Id),
    Leave(u32),
}

struct Printer<'a> {
    program: &'a Program,
    graph: &'a Graph,
    /// The redex, if the term is one of a trace.
    redex: Option<Id>,
    out: String,
    pending: Vec<Task>,
    scope: Vec<String>,
    /// The positions in `scope` at which each name is bound.
    places: FxHashMap<String, Vec<usize>>,
}

pub fn print(program: &Program, graph: &Graph, root: Id) -> Result<String, Stop> {
    print_any(program, graph, root, None)
}

pub fn print_step(program: &Program, graph: &Graph, root: Id, redex: Id) -> Result<String, Stop> {
    print_any(program, graph, root, Some(graph.find(redex)))
}

fn print_any(
    program: &Program,
    graph: &Graph,
    root: Id,
    redex: Option<Id>,
) -> Result<String, Stop> {
    let pending = vec![Task::Term(root, Place::Alone)];
    let mut printer = Printer {
        program,
        graph,
        redex,
        out: String::new(),
        pending,
        scope: vec![],
        places: FxHashMap::default(),
    };
    let mut tasks = 0;
    while let Some(task) = printer.pending.pop() {
        tasks += 1;
        match task {
            _ if printer.out.len().max(tasks / 4) > MOST_BYTES => return Err(Stop::Memory),
            Task::Text(text) => printer.out.push_str(text),
            Task::Term(term, _) if redex == Some(graph.find(term)) => {
                printer.out.push('⟦');
                printer.pending.extend([Task::Text("⟧"), Task::Unmarked(term, Place::Alone)]);
            }
            Task::Term(term, place) | Task::Unmarked(term, place) => printer.term(term, place),
            Task::Enter(abstraction) => printer.enter(abstraction),
            Task::Leave(count) => {
                for name in printer.scope.drain(printer.scope.len() - count as usize..) {
                    printer.places.get_mut(&name).and_then(Vec::pop);
                }
            }
        }
    }
    Ok(printer.out)
}

impl Printer<'_> {
    /// A variable keeps its name, unless that could capture an outer one.
    fn enter(&mut self, abstraction: Id) {
        let node = self.graph[abstraction];
        let Form::Fork(fork, _) = node.form else { return };
        let outermost_used = self.scope.len().saturating_sub(node.reach as usize);
        for variable in (node.names..).take(fork.binds() as usize) {
            let written =
                if fork == Fork::Forall { "'q" } else { &self.program[VariableId(variable)].name };
            let is_taken = |name: &String| {
                self.places
                    .get(name)
                    .and_then(|all| all.last())
                    .is_some_and(|&at| at >= outermost_used)
            };
            let numbered = (self.scope.len().max(1)..).map(|number| format!("{written}{number}"));
            let name = [written.to_string()]
                .into_iter()
                .chain(numbered)
                .find(|name| !is_taken(name))
                .unwrap_or_default();
            self.places.entry(name.clone()).or_default().push(self.scope.len());
            self.scope.push(name);
        }
    }

    fn term(&mut self, term: Id, place: Place) {
        use Task::{Enter, Leave, Term, Text};
        let graph = self.graph;
        let is_trace = self.redex.is_some();
        if let Some(definition) = graph[term].definition.filter(|_| is_trace) {
            return self.leaf(Leaf::Symbol(definition));
        }
        let is_erased =
            |part: Id| !is_trace && matches!(graph[part].form, Form::Fork(Fork::Type, _));
        // A pattern that binds a type is written without its square brackets.
        let bare = |pattern: Id| match graph[pattern].form {
            Form::Fork(Fork::Type, [_, variable]) => variable,
            _ => pattern,
        };
        let (loosest, tasks) = match graph[term].form {
            Form::Leaf(leaf) => return self.leaf(leaf),
            Form::Fork(Fork::Application, [function, argument]) if is_erased(argument) => {
                (place, vec![Term(function, place)])
            }
            Form::Fork(Fork::Let, [subject, abstraction]) if is_erased(subject) => {
                (place, vec![Term(abstraction, place)])
            }
            Form::Fork(Fork::Abstraction(count), [pattern, body]) if is_erased(pattern) => {
                (place, vec![Enter(term), Term(body, place), Leave(count)])
            }
            Form::Fork(Fork::Type, [_, written]) => {
                (Place::Argument, vec![Text("["), Term(written, Place::Alone), Text("]")])
            }
            Form::Fork(Fork::Forall, [variable, body]) => (
                Place::Alone,
                vec![
                    Text("forall "),
                    Enter(term),
                    Term(variable, Place::Alone),
                    Text(". "),
                    Term(body, Place::Alone),
                    Leave(1),
                ],
            ),
            Form::Fork(Fork::Application, [function, to])
                if let Form::Fork(Fork::Application, [head, from]) = graph[function].form
                    && matches!(graph[head].form, Form::Leaf(Leaf::Arrow)) =>
            {
                (
                    Place::Member,
                    vec![Term(from, Place::Function), Text(" -> "), Term(to, Place::Alone)],
                )
            }
            Form::Fork(Fork::Application, [function, argument]) => (
                Place::Function,
                vec![Term(function, Place::Function), Text(" "), Term(argument, Place::Argument)],
            ),
            Form::Fork(Fork::Structure, [one, other]) => (
                Place::Alone,
                vec![Term(one, Place::Alone), Text(" ; "), Term(other, Place::Alone)],
            ),
            Form::Fork(Fork::Abstraction(count), [pattern, body]) => (
                Place::Member,
                vec![
                    Enter(term),
                    Term(bare(pattern), Place::Function),
                    Text(" -> "),
                    Term(body, Place::Member),
                    Leave(count),
                ],
            ),
            Form::Fork(Fork::Let, [subject, abstraction])
                if let Form::Fork(Fork::Abstraction(count), [pattern, body]) =
                    graph[abstraction].form =>
            {
                let keyword = if self.program.system == crate::program::System::Relaxed {
                    "let_m "
                } else {
                    "let "
                };
                let head = [
                    Text(keyword),
                    Enter(abstraction),
                    Term(bare(pattern), Place::Function),
                    Leave(count),
                    Text(" << "),
                ];
                let rest = [
                    Term(subject, Place::Alone),
                    Text(" in "),
                    Enter(abstraction),
                    Term(body, Place::Member),
                    Leave(count),
                ];
                (Place::Member, head.into_iter().chain(rest).collect())
            }
            Form::Fork(..) => return,
        };
        if place > loosest {
            self.out.push('(');
            self.pending.push(Text(")"));
        }
        self.pending.extend(tasks.into_iter().rev());
    }

    fn leaf(&mut self, leaf: Leaf) {
        self.out.push_str(match leaf {
            Leaf::Variable(index) => &self.scope[self.scope.len() - 1 - index as usize],
            Leaf::Symbol(symbol) => &self.program[symbol].name,
            Leaf::Literal(term)
                if let TermKind::Literal(spelling, _) = &self.program[term].kind =>
            {
                spelling
            }
            Leaf::Free(variable) => &self.program[variable].name,
            Leaf::Stk => "stk",
            _ => "_",
        });
    }
}
