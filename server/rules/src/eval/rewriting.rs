//! Leftmost outermost reduction, for `rhostk`, `rhof` and `rank2`.
//!
//! A cursor walks the term and rewrites in place. After a step it goes back up only as far as some
//! pattern looks down, so a step does not cost the depth of the term.

use rustc_hash::FxHashMap;

use super::build::Builder;
use super::graph::{Fork, Form, Graph, Id, Leaf};
use super::matching::{Outcome, depth_of, matching};
use super::print::print;
use super::{MOST_NODES, Options, Stop, sharing};
use crate::program::{Program, SymbolId, SymbolKind, System, TermId};

#[derive(Default)]
struct Function {
    /// Each is an abstraction from the left side to the right.
    rules: Vec<Id>,
    /// How far below a call they look.
    depth: usize,
}

#[derive(Clone, Copy)]
struct Frame {
    node: Id,
    /// What it is a private copy of, and the number of steps when that was made.
    original: (Id, u64),
    /// The nearest frame, this one included, that a step below may turn into a redex.
    waiting: Option<usize>,
    /// A step below this depth can do so for none of them.
    horizon: usize,
}

#[derive(Clone, Copy)]
enum Step {
    Named(&'static str),
    Rule(SymbolId, usize),
}

enum Look {
    Reduct(Id, Step),
    /// No redex, but a step this far below may make it one.
    Waits(usize),
    Settled,
}

struct Machine<'a> {
    program: &'a Program,
    graph: Graph,
    functions: FxHashMap<SymbolId, Function>,
    is_sharing: bool,
    /// The nodes on the way from the root to the cursor.
    path: Vec<Frame>,
    steps: u64,
}

pub fn evaluate(program: &Program, term: TermId, options: &Options) -> Result<String, Stop> {
    let (mut graph, mut functions) = (Graph::default(), FxHashMap::default());
    let mut builder = Builder::new(program, &mut graph);
    let needed = sharing::needed(program, term);
    for &symbol in &needed {
        if let Some(body) =
            program.body_of(symbol).filter(|_| program[symbol].kind == SymbolKind::Definition)
        {
            let body = builder.term(body);
            builder.definitions.insert(symbol, body);
        }
        for rule in program[symbol].rules.iter().map(|&item| program.rule(item)) {
            let whole = builder.abstraction(&rule.left, |builder| builder.term(rule.right));
            let Form::Fork(_, [left, _]) = builder.graph[whole].form else {
                unreachable!("it is an abstraction")
            };
            let depth = if sharing::is_linear(program, rule) {
                depth_of(builder.graph, left)
            } else {
                MOST_NODES
            };
            let function: &mut Function = functions.entry(symbol).or_default();
            function.rules.push(whole);
            function.depth = function.depth.max(depth);
        }
    }
    let root = builder.term(term);
    let root = graph.add(graph[root]);
    let is_sharing = needed.iter().all(|&symbol| sharing::are_orthogonal(program, symbol));
    let mut machine = Machine { program, graph, functions, is_sharing, path: vec![], steps: 0 };
    machine.normalize(root, options)?;
    print(program, &machine.graph, root)
}

impl Machine<'_> {
    fn normalize(&mut self, root: Id, options: &Options) -> Result<(), Stop> {
        let mut collect_at = MOST_NODES / 16;
        self.path.push(Frame { node: root, original: (root, 0), waiting: None, horizon: 0 });
        while let Some(&Frame { node, original, .. }) = self.path.last() {
            self.graph.work += 1;
            options.allow(self.steps, self.graph.work)?;
            if self.graph.size() > collect_at {
                let rules =
                    self.functions.values().flat_map(|function| function.rules.iter().copied());
                self.graph.collect(
                    self.path
                        .iter()
                        .flat_map(|frame| [frame.node, frame.original.0])
                        .chain(rules)
                        .collect(),
                );
                collect_at = (2 * self.graph.size()).clamp(MOST_NODES / 16, 3 * MOST_NODES / 2);
                if self.graph.size() + self.path.len() > MOST_NODES {
                    return Err(Stop::Memory);
                }
            }
            match self.look(node) {
                Look::Reduct(..) if self.graph.size() > 2 * MOST_NODES => return Err(Stop::Memory),
                Look::Reduct(reduct, step) => {
                    match self.is_sharing {
                        true => self.graph.merge(node, reduct),
                        false => self.graph[node] = self.graph[reduct],
                    }
                    self.steps += 1;
                    if let Some(trace) = options.trace.filter(|_| self.steps <= options.steps) {
                        trace(&self.name_of(step), &print(self.program, &self.graph, root)?);
                    }
                    self.back_up();
                }
                look => {
                    if !self.descend(node, look) {
                        self.graph[node].is_normal = true;
                        self.graph[original.0].is_normal |= original.1 == self.steps;
                        self.path.pop();
                    }
                }
            }
        }
        options.allow(self.steps, 0)
    }

    fn name_of(&self, step: Step) -> String {
        match step {
            Step::Named(name) => name.into(),
            Step::Rule(function, number) => {
                format!("rule {} of {}", number + 1, self.program[function].name)
            }
        }
    }

    /// Into the first part that is not normal, if there is one.
    fn descend(&mut self, node: Id, look: Look) -> bool {
        let Form::Fork(fork, mut parts) = self.graph[node].form else { return false };
        let first = match fork {
            Fork::Type => return false,
            Fork::Abstraction(_) => 1,
            _ => 0,
        };
        let Some(at) = (first..2).find(|&at| !self.graph[parts[at]].is_normal) else {
            return false;
        };
        let original = (parts[at], self.steps);
        if !self.is_sharing {
            parts[at] = self.graph.add(self.graph[parts[at]]);
            self.graph[node].form = Form::Fork(fork, parts);
        }
        let here = self.path.len() - 1;
        let (mut waiting, mut horizon) = here
            .checked_sub(1)
            .map_or((None, 0), |above| (self.path[above].waiting, self.path[above].horizon));
        if let Look::Waits(depth) = look {
            (waiting, horizon) = (Some(here), horizon.max(here + depth));
        }
        (self.path[here].waiting, self.path[here].horizon) = (waiting, horizon);
        self.path.push(Frame { node: parts[at], original, waiting: None, horizon: 0 });
        true
    }

    /// To the outermost place that the step at the cursor may have made a redex.
    fn back_up(&mut self) {
        // A new head changes each application of its spine.
        let is_function_of = |[above, below]: &[Frame; 2]| matches!(self.graph[above.node].form, Form::Fork(Fork::Application, [function, _]) if function == below.node);
        let spine = self.path.array_windows().rev().take_while(|pair| is_function_of(pair)).count();
        let changed = self.path.len() - 1 - spine;
        let mut target = changed.saturating_sub(1);
        let mut next = target.checked_sub(1).and_then(|above| self.path[above].waiting);
        while let Some(at) = next.filter(|&at| self.path[at].horizon >= changed) {
            if matches!(self.look(self.path[at].node), Look::Reduct(..)) {
                target = at;
            }
            next = at.checked_sub(1).and_then(|above| self.path[above].waiting);
        }
        self.path.truncate(target + 1);
    }

    fn look(&mut self, node: Id) -> Look {
        let graph = &mut self.graph;
        let is_stk = |graph: &Graph, part: Id| matches!(graph[part].form, Form::Leaf(Leaf::Stk));
        let (reduct, name) = match graph[node].form {
            _ if graph[node].is_normal => return Look::Settled,
            Form::Fork(Fork::Application, [function, argument]) => match graph[function].form {
                Form::Fork(Fork::Abstraction(count), [_, body])
                    if self.program.system == System::Rank2 =>
                {
                    (graph.substitute(body, &[Some(argument)][..count as usize], false), "(β)")
                }
                Form::Fork(Fork::Abstraction(_), _) => {
                    (graph.fork(Fork::Let, [argument, function]), "(ρ)")
                }
                Form::Fork(Fork::Structure, members) => {
                    let applied =
                        members.map(|member| graph.fork(Fork::Application, [member, argument]));
                    (graph.fork(Fork::Structure, applied), "(δ)")
                }
                Form::Leaf(Leaf::Stk) => (function, "(stk)"),
                _ => return self.look_at_call(node),
            },
            Form::Fork(Fork::Structure, [one, other]) if is_stk(graph, one) => (other, "(stk)"),
            Form::Fork(Fork::Structure, [one, other]) if is_stk(graph, other) => (one, "(stk)"),
            Form::Fork(Fork::Let, [subject, abstraction]) => {
                let Form::Fork(Fork::Abstraction(count), [pattern, body]) = graph[abstraction].form
                else {
                    unreachable!("a let holds an abstraction")
                };
                match matching(graph, pattern, count, subject) {
                    Outcome::Matches(values) => (graph.substitute(body, &values, false), "(σ)"),
                    Outcome::Never => (graph.leaf(Leaf::Stk), "(stk)"),
                    Outcome::Undecided => return Look::Waits(depth_of(graph, pattern) + 1),
                }
            }
            Form::Leaf(Leaf::Symbol(_)) => return self.look_at_call(node),
            _ => return Look::Settled,
        };
        Look::Reduct(reduct, Step::Named(name))
    }

    fn look_at_call(&mut self, node: Id) -> Look {
        let (head, arguments) = self.graph.head(node);
        self.graph.work += arguments as u64 / 4;
        let Form::Leaf(Leaf::Symbol(symbol)) = head else { return Look::Settled };
        let Some(function) =
            self.functions.get(&symbol).filter(|_| arguments == self.program[symbol].arity)
        else {
            return Look::Settled;
        };
        for (number, &rule) in function.rules.iter().enumerate() {
            if let Form::Fork(Fork::Abstraction(count), [left, right]) = self.graph[rule].form
                && let Outcome::Matches(values) = matching(&mut self.graph, left, count, node)
            {
                return Look::Reduct(
                    self.graph.substitute(right, &values, true),
                    Step::Rule(symbol, number),
                );
            }
        }
        Look::Waits(function.depth)
    }
}
