//! A rule that earlier rules cover, when their actions always leave the match.

use std::cell::OnceCell;

use rustc_hash::FxHashMap;

use super::Context;
use super::coverage::{Columns, OutOfBudget, Row, Search, Shapes, Side, budget, is_copy};
use base::diagnostic::{Code, Diagnostic};
use base::text::Span;
use semantics::java::{Kind, Node};
use syntax::{Condition, Match, Rule, Subject};

struct Earlier<'t> {
    rule: &'t Rule,
    /// Made when a later rule may overlap.
    row: OnceCell<Option<Row>>,
}

pub fn check(context: &Context, matches: &[&Match], found: &mut Vec<Diagnostic>) {
    let mut shapes = None;
    for block in matches.iter().filter(|block| block.rules.len() > 1) {
        let Some(columns) = Columns::of(context, block) else { continue };
        let mut is_started = false;
        let mut budget = budget(block);
        // By the operator at the head of the first pattern, where there is one.
        let mut earlier: FxHashMap<Option<&str>, Vec<Earlier>> = FxHashMap::default();
        for rule in block.rules.iter().filter(|rule| context.is_sound(rule.header)) {
            let head = head(context, rule);
            let mut rivals: Vec<&Earlier> = match head {
                Some(_) => {
                    [head, None].iter().filter_map(|head| earlier.get(head)).flatten().collect()
                }
                None => earlier.values().flatten().collect(),
            };
            rivals.retain(|rival| passes_sort_tests(context, block, rule, rival.rule));
            if !rivals.is_empty() {
                rivals.sort_by_key(|rival| rival.rule.span);
                let shapes = shapes.get_or_insert_with(|| Shapes::new(context));
                if !std::mem::replace(&mut is_started, true) {
                    shapes.start(context, block);
                }
                // The warnings that were found before the budget ran out still hold.
                let Ok(cover) = cover(context, &columns, shapes, &mut budget, rule, rivals) else {
                    break;
                };
                let is_certain = cover.first().is_some_and(|first| {
                    !reassigns_subject(context, block, first.rule.span.to(rule.header), rule)
                });
                found.extend(is_certain.then(|| warning(rule, &cover)));
            }
            if context.always_leaves(rule) && !context.file.is_broken(rule.span) {
                earlier.entry(head).or_default().push(Earlier { rule, row: OnceCell::new() });
            }
        }
    }
}

/// `x << Int q` tests the sort of `q`, so it is a rival only where that test is sure to pass.
fn passes_sort_tests(context: &Context, block: &Match, rule: &Rule, rival: &Rule) -> bool {
    let signature = context.signature;
    let name = |subject: &Subject| &context.text[context.file[subject.term].span];
    let subjects = |of| Rule::matchings(of, block).filter_map(|(_, subject)| subject);
    subjects(rival).all(|tested| {
        let Some(sort) = tested.sort.as_ref().and_then(|written| signature.sort(&written.text))
        else {
            return true;
        };
        let same = subjects(rule).filter(|subject| name(subject) == name(tested));
        let mut known = same.filter_map(|subject| context.typing.of_subject(subject, signature));
        known.any(|earlier| signature.hierarchy.is_subsort(earlier, sort))
    })
}

/// The same for a list and for its `Cons` and `Empty`.
fn head<'t>(context: &'t Context, rule: &Rule) -> Option<&'t str> {
    let Condition::Patterns(patterns) = rule.condition.conjuncts().first()? else { return None };
    Some(context.operator(context.file.unaliased(*patterns.first()?))?.base_name())
}

/// The rivals that surely take every term of the rule, or none.
fn cover<'a, 't>(
    context: &Context<'t>,
    columns: &Columns<'t>,
    shapes: &mut Shapes<'t>,
    budget: &mut usize,
    rule: &Rule,
    rivals: Vec<&'a Earlier<'t>>,
) -> Result<Vec<&'a Earlier<'t>>, OutOfBudget> {
    *budget = budget.checked_sub(rivals.len()).ok_or(OutOfBudget)?;
    for rival in &rivals {
        // A shape cannot say that a variable repeats, but a rule still covers its own copy.
        let has_shape = rival
            .row
            .get_or_init(|| columns.row(context, shapes, rival.rule, Side::Surely))
            .is_some();
        if !has_shape && is_copy(context, rival.rule, rule) {
            return Ok(vec![rival]);
        }
    }
    let Some(query) = columns.row(context, shapes, rule, Side::Possibly) else { return Ok(vec![]) };
    let mut search = Search::new(shapes, budget);
    let mut covers = |rules: &[&Earlier]| {
        search.covers(rules.iter().filter_map(|rival| rival.row.get()?.as_ref()), &query)
    };
    if covers(&rivals)? { smallest_cover(rivals, covers) } else { Ok(vec![]) }
}

/// Drops as many earlier rules as it can while the rest still cover. All of them together must
/// cover.
fn smallest_cover<'a, 't>(
    mut rules: Vec<&'a Earlier<'t>>,
    mut covers: impl FnMut(&[&Earlier]) -> Result<bool, OutOfBudget>,
) -> Result<Vec<&'a Earlier<'t>>, OutOfBudget> {
    for &rule in &rules {
        if covers(&[rule])? {
            return Ok(vec![rule]);
        }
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
        1 => (
            "an earlier rule matches all that it does",
            "this rule matches first, and always leaves the match",
        ),
        _ => (
            "earlier rules match all that it does",
            "this rule takes some of the terms, and always leaves the match",
        ),
    };
    let warning = Diagnostic::new(
        Code::UnreachableRule,
        rule.header,
        format!("this rule never fires: {reason}"),
    );
    cover
        .iter()
        .take(MOST_SHOWN)
        .fold(warning, |warning, earlier| warning.related(earlier.rule.header, note))
}

/// Each rule reads its subject anew, so an action in between may have changed it.
fn reassigns_subject(context: &Context, block: &Match, between: Span, rule: &Rule) -> bool {
    let subjects = rule.matchings(block).filter_map(|(_, subject)| subject).chain(block.subjects());
    let mut names = Vec::new();
    for subject in subjects {
        let whole = context.java.root().covering(context.file[subject.term].span.start);
        let statement = whole.ancestors().find(|above| above.kind() == Kind::ExpressionStatement);
        let parts = statement.into_iter().flat_map(Node::descendants);
        names.extend(parts.filter(|part| part.kind().is_name()).map(Node::text));
    }
    for leaf in rule.condition.leaves() {
        if let &Condition::Comparison { left, right, .. } = leaf {
            let sides =
                [left, right].into_iter().filter_map(|side| context.file[side].kind.variable());
            names.extend(sides.map(|name| name.text.as_str()));
        }
    }
    let assigns = |other: &&Rule| {
        context
            .action_block(other)
            .is_some_and(|block| names.iter().any(|name| block.assigns(name)))
    };
    let first = block.rules.partition_point(|other| other.span.start < between.start);
    let others = block.rules[first..].iter().take_while(|other| other.span.end <= between.end);
    others.enumerate().any(|(count, other)| {
        count > MOST_BETWEEN || (assigns(&other) && !context.always_leaves(other))
    })
}

const MOST_BETWEEN: usize = 500;
