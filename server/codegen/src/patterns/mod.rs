//! From a typed rule to what the planner takes: names are resolved, and shorthands are written out.

mod xml;

use base::text::Span;
use semantics::signature::{OperatorId, Signature, SortId};
use semantics::typing::{Typing, VariableId, VariableKind};
use smol_str::format_smolstr;
use syntax::{Action, Application, Condition, File, Subject, TermId, TermKind};
pub(crate) use xml::xml_node;

use crate::literals;
use crate::plan::{Goal, Item, Operand, Pattern, PatternKind, Rule};

/// A file's occurrences of pattern variables, in the order of the text.
pub(crate) struct Occurrences(Vec<(TermId, VariableId)>);

impl Occurrences {
    pub fn of(file: &File, typing: &Typing) -> Self {
        let is_of_pattern = |&id: &VariableId| typing.bindings[id].kind == VariableKind::Pattern;
        let mut all: Vec<_> = file
            .term_ids()
            .filter_map(|term| Some((term, typing.bindings.of(term).filter(is_of_pattern)?)))
            .collect();
        all.sort_by_key(|&(term, _)| file[term].span.start);
        Self(all)
    }

    pub fn within(&self, file: &File, span: Span) -> &[(TermId, VariableId)] {
        let [start, end] = [span.start, span.end]
            .map(|edge| self.0.partition_point(|&(term, _)| file[term].span.start < edge));
        &self.0[start..end]
    }
}

/// Lowers one rule. Each method returns `None` where the rule has an error.
pub(crate) struct Lowering<'a> {
    pub text: &'a str,
    pub file: &'a File,
    pub signature: &'a Signature,
    pub typing: &'a Typing,
    pub occurrences: &'a Occurrences,
    pub rule: &'a syntax::Rule,
    /// How many subjects the rule's match has.
    pub subjects: usize,
}

pub(crate) fn action_span(file: &File, rule: &syntax::Rule) -> Span {
    match rule.action {
        Action::Java { span, .. } => span,
        Action::Term(term) => file[term].span,
    }
}

impl Lowering<'_> {
    pub fn rule(&self) -> Option<Rule> {
        let is_whole = !self.file.is_broken(self.rule.header) && !self.rule.header.is_empty();
        Some(Rule {
            span: self.rule.header,
            condition: self.goal(&self.rule.condition).filter(|_| is_whole)?,
            used: self.variables_in(action_span(self.file, self.rule)),
            variables: self.variables_in(self.rule.header),
            has_label: self.rule.label.is_some(),
        })
    }

    /// Lowers the condition of a graph rule, whose left side binds its variables by other means.
    pub fn guard_alone(&self) -> Option<Rule> {
        let guards = self.rule.condition.conjuncts().iter().skip(1);
        let condition = Goal::All(guards.map(|guard| self.goal(guard)).collect::<Option<_>>()?);
        Some(Rule {
            span: self.rule.header,
            condition,
            used: vec![],
            variables: vec![],
            has_label: false,
        })
    }

    /// Lists the rule's own variables that occur in a span.
    pub fn variables_in(&self, span: Span) -> Vec<VariableId> {
        let found = self.occurrences.within(self.file, span).iter().map(|&(_, id)| id);
        let mut variables: Vec<_> =
            found.filter(|&id| self.typing.bindings[id].is_own_to(self.rule.span)).collect();
        variables.sort();
        variables.dedup();
        variables
    }

    fn goal(&self, condition: &Condition) -> Option<Goal> {
        let each =
            |parts: &[Condition]| parts.iter().map(|part| self.goal(part)).collect::<Option<_>>();
        Some(match condition {
            Condition::All(parts) => Goal::All(each(parts)?),
            Condition::Any(parts) => Goal::Any(each(parts)?),
            Condition::Patterns(patterns) if patterns.len() != self.subjects => return None,
            Condition::Patterns(patterns) => {
                let goal =
                    |(number, &pattern)| Some(Goal::Subject(number, self.pattern(pattern, None)?));
                Goal::All(patterns.iter().enumerate().map(goal).collect::<Option<_>>()?)
            }
            Condition::Match { pattern, subject } => {
                let subject = self.subject(subject);
                Goal::Match(self.pattern(*pattern, subject.sort)?, subject)
            }
            &Condition::Comparison { left, operator, right } => {
                Goal::Comparison { left: self.operand(left), operator, right: self.operand(right) }
            }
        })
    }

    fn operand(&self, term: TermId) -> Operand {
        let span = self.file[term].span;
        Operand {
            term,
            span,
            sort: self.typing.of_term(term).map(|found| found.sort),
            needs: self.variables_in(span),
            variable: self.typing.bindings.of(term),
        }
    }

    fn subject(&self, subject: &Subject) -> Operand {
        Operand {
            sort: self.typing.of_subject(subject, self.signature),
            ..self.operand(subject.term)
        }
    }

    fn variable(&self, term: TermId) -> Option<Pattern> {
        let id = self.typing.bindings.of(term)?;
        let variable = &self.typing.bindings[id];
        let sort = self.typing.of_variable(id).map(|found| found.sort);
        // Only a graph rule has a left side and no subject.
        let is_of_left_side =
            matches!(self.rule.condition.conjuncts().first(), Some(Condition::Patterns(_)))
                && self.rule.header.contains(variable.name.span);
        let kind = match variable.occurrences {
            1 => PatternKind::Unused(id),
            _ => PatternKind::Variable {
                id,
                sort,
                is_outer: !variable.is_own_to(self.rule.span)
                    || (self.subjects == 0 && is_of_left_side),
            },
        };
        Some(Pattern { kind, span: self.file[term].span })
    }

    /// `position` is the sort of the place that the pattern is in, which only a bare list needs.
    fn pattern(&self, term: TermId, position: Option<SortId>) -> Option<Pattern> {
        let span = self.file[term].span;
        let kind = match &self.file[term].kind {
            TermKind::Wildcard { .. } => PatternKind::Anything,
            TermKind::Variable { .. } => return self.variable(term),
            &TermKind::Alias { pattern, .. } => {
                match (self.variable(term)?, self.pattern(pattern, position)?) {
                    (Pattern { kind: PatternKind::Unused(_), .. }, pattern) => {
                        return Some(pattern);
                    }
                    (alias, pattern) => PatternKind::Both(Box::new([alias, pattern])),
                }
            }
            TermKind::Anti(negated) => {
                PatternKind::Not(Box::new(self.pattern(*negated, position)?))
            }
            TermKind::Literal(_) => {
                PatternKind::Literals(vec![literals::in_java(&self.text[span]).into()])
            }
            TermKind::Alternatives(all) => PatternKind::Literals(
                all.iter()
                    .map(|&literal| literals::in_java(&self.text[self.file[literal].span]).into())
                    .collect(),
            ),
            TermKind::Application(application) => self.application(application)?,
            TermKind::BareList(items) => {
                match self.typing.of_term(term).and_then(|found| found.decoration) {
                    Some(list) if self.signature[list].is_list() => {
                        self.list(list, None, items.iter().copied())?
                    }
                    _ if items.len() == 1 => return self.pattern(items[0], position),
                    _ => self.list(self.only_list(position?)?, None, items.iter().copied())?,
                }
            }
            TermKind::Xml(xml) => self.xml(xml, span)?,
            TermKind::Reference(_) | TermKind::Java { .. } | TermKind::Missing => return None,
        };
        Some(Pattern { kind, span })
    }

    fn only_list(&self, sort: SortId) -> Option<OperatorId> {
        let mut lists =
            self.signature.operators_of(sort).iter().filter(|&&id| self.signature[id].is_list());
        lists.next().copied().filter(|_| lists.next().is_none())
    }

    fn application(&self, application: &Application) -> Option<PatternKind> {
        let signature = self.signature;
        let operators: Vec<_> = application
            .heads()
            .map(|head| signature.operator(&head.text))
            .collect::<Option<_>>()?;
        let first = &signature[operators[0]];
        if let ([list], true) = (&operators[..], first.is_list()) {
            let items = application.arguments.iter().map(|argument| argument.term);
            return self.list(*list, application.theory, items);
        }
        let mut arguments = Vec::new();
        for (written, argument) in application.arguments.iter().enumerate() {
            let position = |&id: &OperatorId| match &argument.slot {
                Some(name) => signature[id].slot(&name.text),
                None => {
                    (signature[id].slots.len() == application.arguments.len()).then_some(written)
                }
            };
            let positions: Vec<usize> = operators.iter().map(position).collect::<Option<_>>()?;
            let pattern =
                self.pattern(argument.term, signature.sort(&first.slots[positions[0]].sort))?;
            arguments.push((positions, pattern));
        }
        Some(PatternKind::Application { operators, arguments })
    }

    fn list(
        &self,
        operator: OperatorId,
        theory: Option<syntax::Theory>,
        terms: impl Iterator<Item = TermId>,
    ) -> Option<PatternKind> {
        let mut items = Vec::new();
        for term in terms {
            self.add_item(operator, term, &mut items)?;
        }
        Some(PatternKind::List { operator, theory, items })
    }

    fn add_item(&self, operator: OperatorId, term: TermId, items: &mut Vec<Item>) -> Option<()> {
        let (list, span) = (&self.signature[operator], self.file[term].span);
        // A string among characters stands for its characters.
        if list.sort == "String" && matches!(self.file[term].kind, TermKind::Literal("String")) {
            let characters = syntax::literals::characters(&self.text[span]).into_iter();
            items.extend(characters.map(|character| Item {
                pattern: Pattern {
                    kind: PatternKind::Literals(vec![format_smolstr!("'{character}'")]),
                    span,
                },
                is_sublist: false,
            }));
            return Some(());
        }
        let head = &self.file[self.file.head_of(term)].kind;
        let is_sublist = head.is_star()
            || head.application().is_some_and(|inner| inner.operator.text == list.name);
        let sort = if is_sublist { &list.sort } else { list.element.as_ref()? };
        items.push(Item { pattern: self.pattern(term, self.signature.sort(sort))?, is_sublist });
        Some(())
    }
}
