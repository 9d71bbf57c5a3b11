//! Leftmost outermost reduction, for the rewriting calculi and `rank2`.
//!
//! A cursor walks the term and rewrites in place. After a step it goes back up only as far as some
//! pattern looks down, so a step does not cost the depth of the term.

use rustc_hash::FxHashMap;

use super::build::Builder;
use super::graph::{Fork, Form, Graph, Id, Leaf, Node};
use super::matching::{self, depth_of, matching};
use super::print::{print, print_step};
use super::{MOST_NODES, Options, Outcome, Stop, sharing};
use crate::program::{Program, SymbolId, SymbolKind, System, TermId};

/// The evaluation of a condition recurses, so conditions within conditions have a limit.
const MOST_NESTED_CONDITIONS: usize = 1_000;

/// The two sides of a condition, and whether they must be equal.
type Condition = ([Id; 2], bool);

#[derive(Default)]
struct Function {
    /// Each rule is an abstraction from its left side to its right. So is each side of its conditions.
    rules: Vec<(Id, Vec<Condition>)>,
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
    /// A rule matches with these values, and its conditions decide.
    Conditional(SymbolId, usize, Vec<Option<Id>>),
    /// No redex, but a step this far below may make it one.
    Waits(usize),
    Settled,
}

struct Machine<'a> {
    program: &'a Program,
    graph: Graph,
    functions: FxHashMap<SymbolId, Function>,
    is_sharing: bool,
    options: &'a Options<'a>,
    cursor: Cursor,
    /// The cursors that wait for a condition, and the terms that they will need again.
    waiting: Vec<(Cursor, Vec<Id>)>,
    steps: u64,
    collect_at: usize,
}

#[derive(Default)]
struct Cursor {
    /// The nodes on the way from the root to the cursor.
    path: Vec<Frame>,
    /// The rules whose conditions have failed, each after the position of its call on the path.
    refused: Vec<(usize, usize)>,
}

impl Cursor {
    fn truncate(&mut self, length: usize) {
        self.path.truncate(length);
        self.forget_refusals_from(length);
    }

    fn forget_refusals_from(&mut self, position: usize) {
        while self.refused.pop_if(|(call, _)| *call >= position).is_some() {}
    }
}

pub fn evaluate(program: &Program, term: TermId, options: &Options) -> Outcome {
    let (mut graph, mut functions) = (Graph::default(), FxHashMap::default());
    graph.most_nodes = options.most_nodes();
    let mut builder = Builder::new(program, &mut graph);
    let needed =
        program.item_at(program[term].span.start).map_or(vec![], |item| program.needed_by(item));
    for &symbol in &needed {
        if let Some(body) =
            program.body_of(symbol).filter(|_| program[symbol].kind == SymbolKind::Definition)
        {
            let body = builder.term(body);
            let named = builder.graph.add(Node { definition: Some(symbol), ..builder.graph[body] });
            builder.definitions.insert(symbol, named);
        }
        for rule in program[symbol].rules.iter().map(|&item| program.rule(item)) {
            let mut under_left =
                |side| builder.abstraction(&rule.left, |builder| builder.term(side));
            let conditions = rule
                .conditions
                .iter()
                .map(|it| (it.sides.map(&mut under_left), it.wants_equal))
                .collect();
            let whole = under_left(rule.right);
            let Form::Fork(_, [left, _]) = builder.graph[whole].form else {
                unreachable!("it is an abstraction")
            };
            let depth = if sharing::is_linear(program, rule) {
                depth_of(builder.graph, left)
            } else {
                MOST_NODES
            };
            let function: &mut Function = functions.entry(symbol).or_default();
            function.rules.push((whole, conditions));
            function.depth = function.depth.max(depth);
        }
    }
    let root = builder.term(term);
    let root = graph.add(graph[root]);
    let is_sharing = needed.iter().all(|&symbol| sharing::are_orthogonal(program, symbol));
    let (cursor, waiting, collect_at) = (Cursor::default(), vec![], MOST_NODES / 16);
    let mut machine = Machine {
        program,
        graph,
        functions,
        is_sharing,
        options,
        cursor,
        waiting,
        steps: 0,
        collect_at,
    };
    match machine.normalize(root).and_then(|()| print(program, &machine.graph, root)) {
        Ok(result) => Outcome { results: vec![result], stop: None },
        Err(stop) => Outcome { results: machine.finished_members(root), stop: Some(stop) },
    }
}

impl Machine<'_> {
    fn normalize(&mut self, root: Id) -> Result<(), Stop> {
        self.cursor.path.push(Frame { node: root, original: (root, 0), waiting: None, horizon: 0 });
        while let Some(&Frame { node, original, .. }) = self.cursor.path.last() {
            self.graph.work += 1;
            self.options.allow(self.steps, self.graph.work)?;
            if self.graph.size() > self.collect_at {
                self.collect_garbage()?;
            }
            let here = self.cursor.path.len() - 1;
            match self.look(here) {
                Look::Reduct(reduct, step) => self.rewrite(node, reduct, step)?,
                Look::Conditional(function, number, values) => {
                    if self.conditions_hold(function, number, &values)? {
                        let reduct =
                            self.instance(self.functions[&function].rules[number].0, &values);
                        self.rewrite(node, reduct, Step::Rule(function, number))?;
                    } else {
                        self.cursor.refused.push((here, number));
                    }
                }
                look => {
                    if !self.descend(node, look) {
                        self.graph[node].is_normal = true;
                        self.graph[original.0].is_normal |= original.1 == self.steps;
                        self.cursor.truncate(here);
                    }
                }
            }
        }
        self.options.allow(self.steps, 0)
    }

    /// Lists the members of the root's structure that are in normal form.
    fn finished_members(&self, mut rest: Id) -> Vec<String> {
        let mut found = Vec::new();
        while let Form::Fork(Fork::Structure, [first, second]) = self.graph[rest].form {
            if self.graph[first].is_normal {
                found.extend(print(self.program, &self.graph, first));
            }
            rest = if self.graph[first].is_normal { second } else { first };
        }
        found
    }

    fn collect_garbage(&mut self) -> Result<(), Stop> {
        let mut roots: Vec<Id> = self.waiting.iter().flat_map(|(_, held)| held).copied().collect();
        for cursor in self.waiting.iter().map(|(cursor, _)| cursor).chain([&self.cursor]) {
            roots.extend(cursor.path.iter().flat_map(|frame| [frame.node, frame.original.0]));
        }
        for (rule, conditions) in self.functions.values().flat_map(|function| &function.rules) {
            roots.extend(conditions.iter().flat_map(|(sides, _)| *sides).chain([*rule]));
        }
        self.graph.collect(roots);
        let most = self.graph.most_nodes;
        self.collect_at = (2 * self.graph.size()).clamp(MOST_NODES / 16, 3 * most / 2);
        if self.graph.size() + self.cursor.path.len() > most { Err(Stop::Memory) } else { Ok(()) }
    }

    fn rewrite(&mut self, redex: Id, reduct: Id, step: Step) -> Result<(), Stop> {
        if self.graph.size() > 2 * self.graph.most_nodes {
            return Err(Stop::Memory);
        }
        self.steps += 1;
        if let Some(trace) = self.options.trace.filter(|_| self.steps <= self.options.steps) {
            self.cursor.path.iter().for_each(|frame| self.graph[frame.node].definition = None);
            let place = if self.waiting.is_empty() { "" } else { ", in a condition" };
            let term = print_step(self.program, &self.graph, self.cursor.path[0].node, redex)?;
            trace(&(self.name_of(step) + place), &term);
        }
        match self.is_sharing {
            true => self.graph.merge(redex, reduct),
            false => self.graph[redex] = self.graph[reduct],
        }
        self.cursor.forget_refusals_from(self.cursor.path.len() - 1);
        self.back_up();
        Ok(())
    }

    /// Returns the body of a rule's abstraction, with values for its variables.
    fn instance(&mut self, abstraction: Id, values: &[Option<Id>]) -> Id {
        let Form::Fork(_, [_, body]) = self.graph[abstraction].form else {
            unreachable!("it is an abstraction")
        };
        self.graph.substitute(body, values, true)
    }

    fn conditions_hold(
        &mut self,
        function: SymbolId,
        number: usize,
        values: &[Option<Id>],
    ) -> Result<bool, Stop> {
        if self.waiting.len() > MOST_NESTED_CONDITIONS {
            return Err(Stop::Memory);
        }
        for (sides, wants_equal) in self.functions[&function].rules[number].1.clone() {
            let sides = sides.map(|side| {
                let instance = self.instance(side, values);
                self.graph.add(self.graph[instance])
            });
            let held = values.iter().flatten().copied().chain(sides).collect();
            self.waiting.push((std::mem::take(&mut self.cursor), held));
            sides.into_iter().try_for_each(|side| self.normalize(side))?;
            self.cursor = self.waiting.pop().unwrap_or_default().0;
            if self.graph.are_equal(sides[0], sides[1]) != wants_equal {
                return Ok(false);
            }
        }
        Ok(true)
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
        let here = self.cursor.path.len() - 1;
        let (mut waiting, mut horizon) = here.checked_sub(1).map_or((None, 0), |above| {
            (self.cursor.path[above].waiting, self.cursor.path[above].horizon)
        });
        if let Look::Waits(depth) = look {
            (waiting, horizon) = (Some(here), horizon.max(here + depth));
        }
        (self.cursor.path[here].waiting, self.cursor.path[here].horizon) = (waiting, horizon);
        self.cursor.path.push(Frame { node: parts[at], original, waiting: None, horizon: 0 });
        true
    }

    /// To the outermost place that the step at the cursor may have made a redex.
    fn back_up(&mut self) {
        // A new head changes each application of its spine.
        let is_function_of = |[above, below]: &[Frame; 2]| matches!(self.graph[above.node].form, Form::Fork(Fork::Application, [function, _]) if function == below.node);
        let spine =
            self.cursor.path.array_windows().rev().take_while(|pair| is_function_of(pair)).count();
        let changed = self.cursor.path.len() - 1 - spine;
        let mut target = changed.saturating_sub(1);
        let mut next = target.checked_sub(1).and_then(|above| self.cursor.path[above].waiting);
        while let Some(at) = next.filter(|&at| self.cursor.path[at].horizon >= changed) {
            if matches!(self.look(at), Look::Reduct(..) | Look::Conditional(..)) {
                target = at;
            }
            next = at.checked_sub(1).and_then(|above| self.cursor.path[above].waiting);
        }
        self.cursor.truncate(target + 1);
    }

    /// Looks at the node at a position of the path.
    fn look(&mut self, position: usize) -> Look {
        let (graph, node) = (&mut self.graph, self.cursor.path[position].node);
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
                _ => return self.look_at_call(position),
            },
            Form::Fork(Fork::Structure, [one, other]) if is_stk(graph, one) => (other, "(stk)"),
            Form::Fork(Fork::Structure, [one, other]) if is_stk(graph, other) => (one, "(stk)"),
            Form::Fork(Fork::Let, [subject, abstraction]) => {
                let Form::Fork(Fork::Abstraction(count), [pattern, body]) = graph[abstraction].form
                else {
                    unreachable!("a let holds an abstraction")
                };
                match matching(graph, self.program.system, pattern, count, subject) {
                    matching::Outcome::Matches(values) => {
                        (graph.substitute(body, &values, false), "(σ)")
                    }
                    matching::Outcome::Never => (graph.leaf(Leaf::Stk), "(stk)"),
                    matching::Outcome::Undecided => {
                        return Look::Waits(depth_of(graph, pattern) + 1);
                    }
                }
            }
            Form::Leaf(Leaf::Symbol(_)) => return self.look_at_call(position),
            _ => return Look::Settled,
        };
        Look::Reduct(reduct, Step::Named(name))
    }

    fn look_at_call(&mut self, position: usize) -> Look {
        let node = self.cursor.path[position].node;
        let (head, arguments) = self.graph.head(node);
        self.graph.work += arguments as u64 / 4;
        let Form::Leaf(Leaf::Symbol(symbol)) = head else { return Look::Settled };
        let Some(function) =
            self.functions.get(&symbol).filter(|_| arguments == self.program[symbol].arity)
        else {
            return Look::Settled;
        };
        let refused = &self.cursor.refused
            [self.cursor.refused.partition_point(|(call, _)| *call < position)..];
        for (number, (rule, conditions)) in function.rules.iter().enumerate() {
            if let Form::Fork(Fork::Abstraction(count), [left, right]) = self.graph[*rule].form
                && !refused
                    .iter()
                    .take_while(|(call, _)| *call == position)
                    .any(|(_, rule)| *rule == number)
                && let matching::Outcome::Matches(values) =
                    matching(&mut self.graph, System::Rank2, left, count, node)
            {
                return match conditions.is_empty() {
                    true => Look::Reduct(
                        self.graph.substitute(right, &values, true),
                        Step::Rule(symbol, number),
                    ),
                    false => Look::Conditional(symbol, number, values),
                };
            }
        }
        Look::Waits(function.depth)
    }
}
