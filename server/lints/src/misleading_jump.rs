//! A bare `break` or `continue` in a rule that has several solutions. It belongs to the loop over those
//! solutions, which the user does not see.

use base::diagnostic::{Code, Diagnostic};
use semantics::java::{Kind, Node};
use syntax::{Match, Rule, TermKind};

use super::Context;

pub fn check(context: &Context, matches: &[&Match], found: &mut Vec<Diagnostic>) {
    let may_jump = |rule: &&Rule| {
        ["break", "continue"].iter().any(|word| context.text[rule.span].contains(word))
    };
    let mut warnings: Vec<Diagnostic> = Vec::new();
    for rule in matches.iter().flat_map(|block| &block.rules).filter(may_jump) {
        let is_loop = context.is_sound(rule.span) && has_loop(context, rule);
        let Some(action) = is_loop.then(|| context.action_block(rule)).flatten() else { continue };
        let is_bare_jump = |node: &Node| {
            matches!(node.kind(), Kind::BreakStatement | Kind::ContinueStatement)
                && node.child(Kind::Identifier).is_none()
        };
        for jump in action.descendants().filter(is_bare_jump) {
            let target = target_of(jump);
            let warning = match (jump.kind(), target) {
                (_, Some(target)) if action.span().contains(target.span()) => continue,
                // With nothing around it, a `break` can only be meant for the solutions.
                (Kind::BreakStatement, None) => continue,
                (Kind::BreakStatement, Some(target)) => {
                    let kind =
                        if target.kind() == Kind::SwitchExpression { "switch" } else { "loop" };
                    let message = format!(
                        "this `break` leaves the rule's solutions, and not the {kind} around the match"
                    );
                    Diagnostic::new(Code::MisleadingJump, jump.span(), message)
                        .help(format!("label the {kind} or the rule, and name the label"))
                }
                _ => {
                    let message = "this `continue` takes the rule's next solution, and under Tom 2.10 it never ends";
                    Diagnostic::new(Code::MisleadingJump, jump.span(), message)
                        .help("to go on with a loop, name its label; to skip a solution, use `if`")
                }
            };
            // The innermost of nested rules comes last, and is the one that catches the jump.
            warnings.retain(|earlier| earlier.span != warning.span);
            warnings.push(warning.related(rule.header, "this pattern may match in several ways"));
        }
    }
    found.extend(warnings);
}

/// Finds the statement of the user's that a bare jump seems to be for.
fn target_of(jump: Node) -> Option<Node> {
    use Kind::*;
    let in_method =
        jump.ancestors().take_while(|node| !matches!(node.kind(), ClassBody | LambdaExpression));
    in_method.filter(|node| !node.is_made()).find(|node| match node.kind() {
        ForStatement | EnhancedForStatement | WhileStatement | DoStatement => true,
        SwitchExpression => jump.kind() == BreakStatement,
        _ => false,
    })
}

/// Whether the solutions of a rule are tried in a loop. A star at the end of its list needs none.
fn has_loop(context: &Context, rule: &Rule) -> bool {
    let (file, mut has_loop) = (context.file, false);
    for &pattern in rule.condition.leaves().into_iter().flat_map(|leaf| leaf.patterns()) {
        let mut pending = vec![pattern];
        while let Some(term) = pending.pop() {
            match &file[term].kind {
                // The loops of an anti-pattern have ended before the action starts.
                TermKind::Anti(_) => continue,
                TermKind::Application(list) => {
                    let mut before_last = list.arguments.iter().rev().skip(1);
                    has_loop |=
                        before_last.any(|item| file[file.unaliased(item.term)].kind.is_star());
                }
                _ => {}
            }
            file[term].kind.each_child(|child| pending.push(child));
        }
    }
    has_loop
}
