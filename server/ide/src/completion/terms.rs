//! Variables, operators and slots.

use rustc_hash::FxHashSet;

use super::super::match_at;
use super::{Item, Kind, declarations, shorten};
use crate::analysis::Analysis;
use crate::signature_help::active_slot;
use base::text::Span;
use semantics::java::Namespace;
use semantics::signature::{Operator, OperatorId, STRATEGY, SortId};
use semantics::typing::VariableKind;
use syntax::MatchKind;
use syntax::cursor::{Call, Position, TermSite};
use syntax::tokens::tokens;

#[derive(Default)]
struct Expected<'a> {
    sort: Option<SortId>,
    /// The list that the position is in.
    list: Option<&'a Operator>,
    /// A subject of one sort may be matched at a sort above it.
    may_be_above: bool,
}

pub fn items(
    analysis: &Analysis,
    site: &TermSite,
    word: Span,
    typed: &str,
    is_incomplete: &mut bool,
) -> Vec<Item> {
    let signature = analysis.signature();
    let call = site.calls.last().filter(|call| !call.operator.is_empty() || !site.is_pattern());
    let around =
        call.and_then(|call| Some((call, &signature[signature.operator(&call.operator)?])));
    let expected = match around {
        Some((call, operator)) if call.by_slot && call.slot.is_none() => {
            return slots(analysis.text(), call, operator, word);
        }
        Some((_, list)) if let Some(element) = &list.element => {
            Expected { sort: signature.sort(element), list: Some(list), may_be_above: false }
        }
        Some((call, operator)) => Expected {
            sort: active_slot(call, operator)
                .and_then(|slot| signature.sort(&operator.slots[slot].sort)),
            ..Expected::default()
        },
        None if call.is_some() => Expected::default(),
        None => Expected {
            sort: outermost_sort(analysis, site.position, word.start),
            list: None,
            may_be_above: site.is_pattern(),
        },
    };
    let (fitting, others) = variables(analysis, site, &expected, word);
    let mut operators = ranked_operators(analysis, &expected, typed);
    *is_incomplete = shorten(&mut operators, typed, |(_, name, _)| name);
    let has_brackets = analysis.text()[word.end as usize..].starts_with(['(', '[']);
    let operators = operators.into_iter().map(|(_, _, id)| {
        let operator = &signature[id];
        let item = Item::new(operator.name.as_str(), Kind::Operator, operator.to_string());

        if has_brackets { item } else { item.snippet(snippet(operator)) }
    });
    let is_subject = site.position == Position::Subject && call.is_none();
    let java = (!site.is_pattern() || site.position == Position::Constraint && call.is_none())
        .then(|| analysis.java_at(word.start));
    let written = is_subject.then(|| written_sort(analysis, word)).flatten();
    let list_sort = expected.list.and_then(|list| signature.sort(&list.sort));
    let wanted: Vec<SortId> = [expected.sort, list_sort, written].into_iter().flatten().collect();
    let of_java = |namespace| {
        let all = java
            .iter()
            .flat_map(|java| super::java::in_scope(java, word.start, namespace, &wanted, typed));
        let is_hidden = |item: &Item| {
            fitting
                .iter()
                .chain(&others)
                .any(|offered| offered.label.trim_end_matches('*') == item.label)
        };
        let all = all.filter(|(_, item)| item.kind == Kind::Method || !is_hidden(item));
        by_fit(all.map(|(fits, item)| {
            (fits, Item { snippet: item.snippet.filter(|_| !has_brackets), ..item })
        }))
    };
    let [java_variables, other_java_variables] = of_java(Namespace::Variables);
    let [methods, other_methods] = of_java(Namespace::Methods);

    let sorts = if is_subject && written.is_none() {
        declarations::sorts(signature, false)
    } else {
        vec![]
    };
    // A subject of any type may be matched, and is a variable far more often than a term.
    let [subjects, other_java_variables] =
        if is_subject { [other_java_variables, vec![]] } else { [vec![], other_java_variables] };
    let best_first = [
        fitting,
        java_variables,
        subjects,
        sorts,
        operators.collect(),
        methods,
        others,
        other_java_variables,
        other_methods,
    ];
    best_first.into_iter().flatten().collect()
}

/// Splits items into those that fit the place and the others.
fn by_fit(items: impl Iterator<Item = (bool, Item)>) -> [Vec<Item>; 2] {
    let mut parts = [vec![], vec![]];
    items.for_each(|(fits, item)| parts[usize::from(!fits)].push(item));
    parts
}

/// Returns the sort that is written before a subject: the `T` of `%match(T s)`.
fn written_sort(analysis: &Analysis, word: Span) -> Option<SortId> {
    let before = analysis.text()[..word.start as usize].trim_end();
    analysis.signature().sort(&analysis.text()[super::word_at(before, before.len() as u32)])
}

/// Lists the operators that fit the place, the best first.
fn ranked_operators<'a>(
    analysis: &'a Analysis,
    expected: &Expected,
    typed: &str,
) -> Vec<(u8, &'a str, OperatorId)> {
    let signature = analysis.signature();
    let is_subsort = |below, of| signature.hierarchy.is_subsort(below, of);
    let optional = (typed.starts_with('_') || typed.len() >= 3)
        .then(|| signature.optional_operators())
        .into_iter()
        .flatten();
    let ranked = signature
        .operators()
        .chain(optional.filter(|&id| signature[id].name.starts_with(typed)))
        .filter_map(|id| {
            let operator = &signature[id];
            let built = signature.sort(&operator.sort);
            let closeness = match built.zip(expected.sort) {
                Some((built, needed)) if is_subsort(built, needed) => 0,
                Some((built, needed)) if expected.may_be_above && is_subsort(needed, built) => 2,
                _ if expected.list.is_some_and(|list| list.name == operator.name) => 2,
                _ if expected.sort.is_none() => 0,
                _ => return None,
            };
            Some((closeness + u8::from(operator.is_derived()), operator.name.as_str(), id))
        });
    let mut ranked: Vec<_> = ranked.collect();
    ranked.sort_by_key(|&(rank, ..)| rank);
    ranked
}

fn snippet(operator: &Operator) -> String {
    let names =
        operator.slots.iter().map(|slot| if slot.name.is_empty() { "_" } else { &slot.name });
    let stops: Vec<String> = names
        .enumerate()
        .map(|(at, name)| format!("${{{}:{}}}", at + 1, name.replace('$', "\\$")))
        .collect();
    format!(
        "{}({})",
        operator.name.replace('$', "\\$"),
        if operator.is_list() { "$1".into() } else { stops.join(", ") }
    )
}

fn outermost_sort(analysis: &Analysis, position: Position, offset: u32) -> Option<SortId> {
    let signature = analysis.signature();
    if position == Position::Strategy {
        return signature.sort(STRATEGY);
    }
    let block = match_at(analysis, offset)?;
    match (position, &block.kind) {
        (Position::Pattern(0) | Position::Result, MatchKind::Visit(sort)) => {
            signature.sort(&sort.text)
        }
        (Position::Pattern(at), MatchKind::Subjects(subjects)) => {
            analysis.typing().of_subject(subjects.get(at)?, signature).or_else(|| {
                let java = analysis.java_at(offset);
                let subject = analysis.file()[subjects[at].term].span;
                let first = java.root().covering(subject.start);
                let whole = first
                    .ancestors()
                    .take_while(|above| {
                        above.kind() != semantics::java::Kind::ExpressionStatement
                            && subject.contains(above.span())
                    })
                    .last();
                java.types()
                    .sorts_of(&java.expressions().type_of(whole.unwrap_or(first)))
                    .first()
                    .copied()
            })
        }
        (Position::Result, MatchKind::Rewrite) => {
            let rule = block.rules.iter().rfind(|rule| rule.span.start < offset)?;
            analysis.typing().of_term(rule.matchings(block).next()?.0).map(|found| found.sort)
        }
        _ => None,
    }
}

/// Lists the variables in scope, split into those that fit the place and the others.
fn variables(
    analysis: &Analysis,
    site: &TermSite,
    expected: &Expected,
    word: Span,
) -> (Vec<Item>, Vec<Item>) {
    let (signature, typing) = (analysis.signature(), analysis.typing());
    let (mut fitting, mut others, mut seen) = (Vec::new(), Vec::new(), FxHashSet::default());
    // An unfinished term as action ends before the cursor.
    let reaches = |scope: Span| {
        scope.start <= word.start
            && (word.start <= scope.end
                || analysis.text()[scope.end as usize..word.start as usize].trim_start().is_empty()
                    && !analysis.text()[scope].ends_with('}'))
    };
    let visible = typing.bindings.iter().rev().filter(|(_, variable)| {
        variable.is_bound && variable.name.span != word && reaches(variable.scope)
    });
    for (id, variable) in
        visible.filter(|(_, variable)| !matches!(variable.kind, VariableKind::JavaSubject { .. }))
    {
        if matches!(site.position, Position::Pattern(_)) || !seen.insert(&variable.name.text) {
            continue;
        }
        let inferred = typing.of_variable(id);
        let is_element = inferred
            .zip(expected.sort)
            .is_some_and(|(found, needed)| signature.hierarchy.is_subsort(found.sort, needed));
        let is_sublist = inferred
            .zip(expected.list)
            .is_some_and(|(found, list)| signature[found.sort].name == list.sort)
            && (variable.is_star || !is_element);
        let label = format!("{}{}", variable.name.text, if is_sublist { "*" } else { "" });
        let item = Item::new(
            label,
            Kind::Variable,
            inferred.map(|found| found.show(signature)).unwrap_or_default(),
        );
        let fits = is_element || is_sublist || expected.sort.is_none();
        // In a pattern, a variable that exists is seldom what is meant.
        if fits && (site.calls.is_empty() || !site.is_pattern()) {
            fitting.insert(0, item)
        } else {
            others.insert(0, item)
        }
    }
    let is_asked = !matches!(site.position, Position::Pattern(_));
    let untyped = site.variables.iter().filter(|name| is_asked && seen.insert(name));
    let group =
        if site.is_pattern() && !site.calls.is_empty() { &mut others } else { &mut fitting };
    group.extend(untyped.map(|name| Item::new(name.as_str(), Kind::Variable, "")));
    (fitting, others)
}

fn slots(text: &str, call: &Call, operator: &Operator, word: Span) -> Vec<Item> {
    let mut used: Vec<&str> = call.used_slots.iter().map(|slot| slot.as_str()).collect();
    let (mut depth, mut previous) = (0, "");
    for token in
        tokens(text, Span::new(word.end as usize, text.len())).map(|token| &text[token.span])
    {
        match token {
            "(" | "[" => depth += 1,
            ")" | "]" if depth > 0 => depth -= 1,
            ")" | "]" | "{" | "}" | ";" => break,
            "=" if depth == 0 => used.push(previous),
            _ => {}
        }
        previous = token;
    }
    let has_sign = text[word.end as usize..].trim_start().starts_with('=');
    let unused = operator
        .slots
        .iter()
        .filter(|slot| !slot.name.is_empty() && !used.contains(&slot.name.as_str()));
    unused
        .map(|slot| Item {
            snippet: (!has_sign).then(|| format!("{}=", slot.name)),
            ..Item::new(slot.name.as_str(), Kind::Slot, slot.sort.as_str())
        })
        .collect()
}
