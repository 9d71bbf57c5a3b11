//! A rule that earlier rules cover, when their actions always leave the match.

use std::cell::OnceCell;

use rustc_hash::FxHashMap;

use super::Context;
use super::coverage::{Columns, OutOfBudget, Row, Search, Shapes, Side, budget};
use crate::diagnostic::{Code, Diagnostic};
use crate::syntax::tokens::{TokenKind, tokens};
use crate::syntax::{Condition, Match, Rule, TermKind};
use crate::text::Span;

struct Earlier<'t> {
    rule: &'t Rule,
    row: Option<Row>,
    /// It takes a Java parse, so it is found only when it decides a warning.
    always_leaves: OnceCell<bool>,
}

pub fn check(context: &Context, matches: &[&Match], found: &mut Vec<Diagnostic>) {
    let mut shapes = None;
    for block in matches.iter().filter(|block| block.rules.len() > 1) {
        let Some(columns) = Columns::of(context, block) else { continue };
        let shapes = shapes.get_or_insert_with(|| Shapes::new(context));
        shapes.clear();
        // The warnings that were found before the budget ran out still hold.
        let _: Result<(), OutOfBudget> = check_match(context, block, &columns, shapes, found);
    }
}

fn check_match<'t>(
    context: &Context<'t>,
    block: &'t Match,
    columns: &Columns<'t>,
    shapes: &mut Shapes<'t>,
    found: &mut Vec<Diagnostic>,
) -> Result<(), OutOfBudget> {
    let mut budget = budget(block);
    let mut earlier: Vec<Earlier> = Vec::new();
    let mut by_spelling: FxHashMap<String, usize> = FxHashMap::default();
    let leaves = |earlier: &&Earlier| {
        *earlier.always_leaves.get_or_init(|| context.java.always_leaves(earlier.rule, loops(context, earlier.rule)))
    };
    for rule in block.rules.iter().filter(|rule| context.is_sound(rule.header)) {
        let twin = (!by_spelling.is_empty()).then(|| by_spelling.get(&spelling(context, rule)?)).flatten();
        let mut cover: Vec<&Earlier> = twin.map(|&twin| &earlier[twin]).filter(leaves).into_iter().collect();
        let query = (cover.is_empty() && !earlier.is_empty())
            .then(|| columns.row(context, shapes, rule, Side::Possibly))
            .flatten();
        if let Some(query) = query {
            let mut search = Search::new(shapes, &mut budget);
            let mut covers =
                |rules: &[&Earlier]| search.covers(rules.iter().filter_map(|earlier| earlier.row.as_ref()), &query);
            let all: Vec<&Earlier> = earlier.iter().collect();
            if covers(&all)? {
                cover = smallest_cover(all.into_iter().filter(leaves).collect(), covers)?;
            }
        }
        if cover.first().is_some_and(|first| !reassigns_subject(context, block, first.rule.span.to(rule.header), rule))
        {
            found.push(warning(rule, &cover));
        }
        if context.java.may_leave(rule) && !context.file.is_broken(rule.span) {
            let row = columns.row(context, shapes, rule, Side::Surely);
            // A shape cannot say that a variable repeats, but a rule still covers its own copy.
            by_spelling.extend(
                row.is_none().then(|| spelling(context, rule)).flatten().map(|spelling| (spelling, earlier.len())),
            );
            earlier.push(Earlier { rule, row, always_leaves: OnceCell::new() });
        }
    }
    Ok(())
}

/// Empty if the rules do not cover.
fn smallest_cover<'a, 't>(
    mut rules: Vec<&'a Earlier<'t>>,
    mut covers: impl FnMut(&[&Earlier]) -> Result<bool, OutOfBudget>,
) -> Result<Vec<&'a Earlier<'t>>, OutOfBudget> {
    for &rule in &rules {
        if covers(&[rule])? {
            return Ok(vec![rule]);
        }
    }
    if !covers(&rules)? {
        return Ok(vec![]);
    }
    for at in (0..rules.len().min(MOST_SHOWN * 4)).rev() {
        let removed = rules.remove(at);
        if !covers(&rules).unwrap_or(false) {
            rules.insert(at, removed);
        }
    }
    Ok(rules)
}

const MOST_SHOWN: usize = 8;

fn warning(rule: &Rule, cover: &[&Earlier]) -> Diagnostic {
    let (reason, note) = match cover.len() {
        1 => ("an earlier rule matches all that it does", "this rule matches first, and always leaves the match"),
        _ => ("earlier rules match all that it does", "this rule takes some of the terms, and always leaves the match"),
    };
    let warning = Diagnostic::new(Code::UnreachableRule, rule.header, format!("this rule never fires: {reason}"));
    cover.iter().take(MOST_SHOWN).fold(warning, |warning, earlier| warning.related(earlier.rule.header, note))
}

/// An unguarded rule's patterns, with its own variables numbered and given their sorts.
fn spelling(context: &Context, rule: &Rule) -> Option<String> {
    matches!(rule.condition, Condition::Patterns(_)).then_some(())?;
    let mut numbers = FxHashMap::default();
    let mut variables = FxHashMap::default();
    for (id, term) in
        context.pattern_variables(rule).into_iter().filter(|(id, _)| context.typing.bindings[*id].scope == rule.span)
    {
        let next = numbers.len();
        let spelt = format!("${}:{:?}", numbers.entry(id).or_insert(next), context.typing.of_variable(id));
        variables.insert(context.file[term].span.start, spelt);
    }
    let words = tokens(context.text, rule.header)
        .map(|token| variables.get(&token.span.start).map_or(&context.text[token.span], String::as_str));
    Some(words.collect::<Vec<_>>().join(" "))
}

/// Tom tries the splits of a list in a loop.
fn loops(context: &Context, rule: &Rule) -> bool {
    let mut loops = false;
    for &pattern in rule.condition.leaves().into_iter().flat_map(|leaf| leaf.patterns()) {
        context.file.walk_term(pattern, &mut |_, kind| {
            loops |= kind.is_star()
                || matches!(kind, TermKind::Xml { .. })
                || kind.application().is_some_and(|list| list.has_theory)
        });
    }
    loops
}

/// Each rule reads its subject anew, so an action in between may have changed it.
fn reassigns_subject(context: &Context, block: &Match, between: Span, rule: &Rule) -> bool {
    let subjects = rule.matchings(block).filter_map(|(_, subject)| subject).chain(block.subjects());
    let words: Vec<_> = subjects
        .flat_map(|subject| tokens(context.text, subject.span))
        .filter(|token| token.kind == TokenKind::Word)
        .collect();
    let assigns = |other: &&Rule| words.iter().any(|word| context.java.assigns(&context.text[word.span], other.span));
    let first = block.rules.partition_point(|other| other.span.start < between.start);
    let others = block.rules[first..].iter().take_while(|other| other.span.end <= between.end);
    others.enumerate().any(|(count, other)| {
        count > MOST_BETWEEN || (assigns(&other) && !context.java.always_leaves(other, loops(context, other)))
    })
}

const MOST_BETWEEN: usize = 500;
