//! A use that needs a member which its mapping lacks. Tom writes a call to it all the same.

use base::diagnostic::{Code, Diagnostic};
use base::text::{Location, Span};
use rustc_hash::{FxHashMap, FxHashSet};

use super::super::Context;
use semantics::signature::{Operator, OperatorKind, SortId, members_of};
use syntax::{
    Application, Condition, Match, MatchKind, Member, OperatorKeyword, OperatorMapping, TermId,
    TermKind,
};

struct Uses<'a> {
    context: &'a Context<'a>,
    /// The hand-written mappings in reach, by the place of their name. Made on first use.
    operators: FxHashMap<&'a Location, Option<&'a OperatorMapping>>,
    /// Each member is asked for once in each body.
    said: FxHashSet<(Option<usize>, Location, String)>,
    found: Vec<Diagnostic>,
}

pub fn check(context: &Context, matches: &[&Match]) -> Vec<Diagnostic> {
    let mut uses = Uses {
        context,
        operators: FxHashMap::default(),
        said: FxHashSet::default(),
        found: vec![],
    };
    let (file, signature) = (context.file, context.signature);
    for term in file.term_ids() {
        let Some(application) = file[term].kind.application() else { continue };
        let heads = application.heads().filter_map(|head| signature.operator(&head.text));
        for operator in heads.map(|id| &signature[id]) {
            match file[term].is_pattern {
                true => uses.pattern(operator, application),
                false => uses.construction(operator, application, term),
            };
        }
    }
    if signature.sorts().any(|sort| uses.members_of_sort(sort).is_some()) {
        matches.iter().for_each(|block| uses.block(block));
    }
    uses.found
}

fn has(members: &[Member], name: &str, slot: Option<&str>) -> bool {
    let is_for_slot = |member: &Member| {
        slot.is_none_or(|slot| {
            member.parameters.first().is_some_and(|parameter| parameter.text == slot)
        })
    };
    members.iter().any(|member| member.name.text == name && is_for_slot(member))
}

impl<'a> Uses<'a> {
    /// Returns the hand-written mapping of an operator. An operator of Gom or of the library has
    /// none, nor does one whose mapping has a syntax error.
    fn mapping(&mut self, operator: &'a Operator) -> Option<&'a OperatorMapping> {
        let graph = &self.context.signature.graph;
        if operator.kind != OperatorKind::Mapping {
            return None;
        }
        *self.operators.entry(&operator.location).or_insert_with(|| {
            let source =
                graph.source_of(&operator.location.file).filter(|source| !source.is_library)?;
            let mapping = source.syntax.operator_at(operator.declaration)?;
            let known = members_of(Some(mapping.keyword));
            let is_known =
                |member: &Member| known.iter().any(|(name, _)| *name == member.name.text);
            (!source.syntax.is_broken(mapping.span) && mapping.members.iter().all(is_known))
                .then_some(mapping)
        })
    }

    fn members_of_sort(&self, sort: SortId) -> Option<(&'a Location, &'a [Member])> {
        let signature = self.context.signature;
        let place = signature[sort].location.as_ref().filter(|_| !signature[sort].is_gom)?;
        let source = signature.graph.source_of(&place.file).filter(|source| !source.is_library)?;
        let all = &source.syntax.sorts;
        let mapping = all.get(all.partition_point(|mapping| mapping.name.span < place.span))?;
        let is_known =
            |member: &Member| members_of(None).iter().any(|(name, _)| *name == member.name.text);
        let is_sound =
            !source.syntax.is_broken(mapping.span) && mapping.members.iter().all(is_known);
        (mapping.name.span == place.span && is_sound).then_some((place, &mapping.members))
    }

    fn lacks(&mut self, span: Span, purpose: String, mapping: &Location, member: String) {
        let body = syntax::body_at(&self.context.file.bodies, span.start);
        if self.context.is_sound(span) && self.said.insert((body, mapping.clone(), member.clone()))
        {
            let message = format!("{purpose} needs `{member}`, which its mapping lacks");
            let error = Diagnostic::new(Code::MissingMember, span, message)
                .related_in(mapping.clone(), "the mapping")
                .help(format!("add `{member} {{ … }}` there"));
            self.found.push(error);
        }
    }

    fn pattern(&mut self, operator: &'a Operator, pattern: &Application) -> Option<()> {
        let mapping = self.mapping(operator)?;
        let (span, purpose) = (pattern.operator.span, || format!("matching `{}`", operator.name));
        let is_needed = |name: &str| match mapping.keyword {
            OperatorKeyword::Op => name == "is_fsym",
            _ => {
                name == "is_fsym"
                    || (!name.starts_with("make") && !pattern.by_slot && !self.is_open(pattern))
            }
        };
        let wanted = members_of(Some(mapping.keyword)).iter();
        let absent = wanted
            .into_iter()
            .find(|(name, _)| is_needed(name) && !has(&mapping.members, name, None));
        if let Some((name, parameters)) = absent {
            self.lacks(
                span,
                purpose(),
                &operator.location,
                format!("{name}({})", parameters.join(",")),
            );
            return None;
        }
        for (position, slot) in
            operator.slots.iter().enumerate().filter(|(_, slot)| !slot.name.is_empty())
        {
            let Some(argument) = pattern.argument(position, &slot.name) else { continue };
            let argument = &self.context.file[argument];
            let is_read = !matches!(argument.kind, TermKind::Wildcard { .. } | TermKind::Missing);
            if is_read && !has(&mapping.members, "get_slot", Some(&slot.name)) {
                self.lacks(
                    argument.span,
                    purpose(),
                    &operator.location,
                    format!("get_slot({},t)", slot.name),
                );
            }
        }
        Some(())
    }

    /// Whether a list pattern looks inside the list. `l(x*)` does not, since it takes the list
    /// whole.
    fn is_open(&self, pattern: &Application) -> bool {
        matches!(&pattern.arguments[..], [only] if self.context.file[self.context.file.unaliased(only.term)].kind.is_star())
    }

    fn construction(
        &mut self,
        operator: &'a Operator,
        call: &Application,
        term: TermId,
    ) -> Option<()> {
        let (context, span) = (self.context, call.operator.span);
        let mapping = self.mapping(operator);
        // A mapping with no member at all stands for the method of its name.
        let needs_make = |mapping: &&OperatorMapping| {
            mapping.keyword == OperatorKeyword::Op && !mapping.members.is_empty()
        };
        if mapping.filter(needs_make).is_some_and(|mapping| !has(&mapping.members, "make", None)) {
            let slots: Vec<&str> = operator.slots.iter().map(|slot| slot.name.as_str()).collect();
            let member = format!("make({})", slots.join(","));
            self.lacks(span, format!("building `{}`", operator.name), &operator.location, member);
            return None;
        }
        let is_omitted = |&(position, slot): &(usize, &semantics::signature::Slot)| {
            let argument =
                call.argument(position, &slot.name).map(|argument| &context.file[argument].kind);
            let has_default = mapping
                .is_some_and(|mapping| has(&mapping.members, "get_default", Some(&slot.name)));
            argument.map_or(call.by_slot, |given| matches!(given, TermKind::Wildcard { .. }))
                && !has_default
        };
        let (_, slot) = operator.slots.iter().enumerate().find(is_omitted)?;
        let span = context.file[term].span;
        let is_backquoted = context.file.expressions.iter().any(|quote| quote.contains(span));
        if !is_backquoted || !context.is_sound(span) {
            return None;
        }
        let message =
            format!("slot `{}` of `{}` is left out, and has no default", slot.name, operator.name);
        let error = Diagnostic::new(Code::MissingMember, span, message)
            .related_in(operator.location.clone(), format!("`{operator}`"));
        self.found.push(match mapping {
            Some(_) => error.help(format!(
                "give it a term, or add `get_default({}) {{ … }}` to the mapping",
                slot.name
            )),
            None if operator.kind == OperatorKind::Mapping => return None,
            None => error.help("give it a term"),
        });
        Some(())
    }

    fn sort_needs(&mut self, sort: Option<SortId>, span: Span, member: &str) -> Option<()> {
        let (place, members) = self.members_of_sort(sort?)?;
        let (name, _) = member.split_once('(')?;
        if !has(members, name, None) {
            let verb = if name == "equals" { "comparing" } else { "matching" };
            let purpose =
                format!("{verb} {}", base::diagnostic::a(&self.context.signature[sort?].name));
            self.lacks(span, purpose, place, member.into());
        }
        Some(())
    }

    fn block(&mut self, block: &Match) {
        let Context { file, signature, typing, .. } = *self.context;
        let sort_of = |term| typing.of_term(term).map(|found| found.sort);
        for rule in &block.rules {
            for leaf in rule.condition.leaves() {
                for (pattern, subject) in leaf.matchings(block) {
                    let (sort, span) = match (subject, &block.kind) {
                        (Some(subject), _) => (typing.of_subject(subject, signature), subject.span),
                        (None, MatchKind::Visit(sort)) => (signature.sort(&sort.text), sort.span),
                        _ => (None, file[pattern].span),
                    };
                    self.sort_needs(sort, span, "is_sort(t)");
                }
                if let &Condition::Comparison { left, operator: "==" | "!=", right } = leaf {
                    self.sort_needs(
                        sort_of(left),
                        file[left].span.to(file[right].span),
                        "equals(a,b)",
                    );
                }
            }
            // On the two sides of `||`, a variable is not repeated.
            if rule.condition.conjuncts().iter().any(|part| matches!(part, Condition::Any(_))) {
                continue;
            }
            let mut seen = FxHashSet::default();
            for (variable, term) in self.context.pattern_variables(rule) {
                if !seen.insert(variable) || typing.bindings[variable].scope != rule.span {
                    self.sort_needs(sort_of(term), file[term].span, "equals(a,b)");
                }
            }
        }
    }
}
