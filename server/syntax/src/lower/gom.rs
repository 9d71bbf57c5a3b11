//! Lowers Gom modules, with their hooks and rules.

use super::{Field, Lowering, Node, NodeKind};
use crate::tokens::tokens;
use crate::{
    Action, Condition, Constructor, Domain, Hook, HookKind, HookScope, Island, Match, MatchKind,
    Module, Name, Parameters, Rule, Scope, SortDefinition,
};
use base::text::Span;

impl Lowering<'_> {
    pub(super) fn inline_gom(&mut self, node: Node, islands: &mut Vec<Island>) {
        self.region(node);
        self.check_closed(node, "{");
        let options = node.of_kind(NodeKind::GomOption).map(|option| self.name(option)).collect();
        let inside = || {
            tokens(self.text, node.span())
                .map(|token| &self.text[token.span])
                .skip_while(|&word| word != "{")
        };
        let is_empty = || inside().eq(["{", "}"]);
        match node.of_kind(NodeKind::GomModule).next() {
            Some(module) => self.module(module, Some(options), islands),
            None if !is_empty() => {}
            None => {
                let help = "write `module M abstract syntax Sort = …` between the braces";
                self.explained(node.span(), "this `%gom` has no module", help);
            }
        }
    }

    pub(super) fn module(
        &mut self,
        node: Node,
        options: Option<Vec<Name>>,
        islands: &mut Vec<Island>,
    ) {
        self.region(node);
        let imports = node
            .of_kind(NodeKind::Imports)
            .flat_map(|imports| imports.of_kind(NodeKind::QualifiedName));
        let mut module = Module {
            span: node.span(),
            name: self
                .named(node, Field::Name)
                .unwrap_or_else(|| Name { span: self.keyword(node), ..Name::default() }),
            options,
            imports: imports.map(|import| self.name(import)).collect(),
            sorts: Vec::new(),
            hooks: Vec::new(),
        };
        for child in node.children() {
            match child.kind() {
                NodeKind::SortDefinition | NodeKind::AtomDefinition => {
                    module.sorts.extend(self.sort_definition(child))
                }
                NodeKind::Hook => module.hooks.extend(self.hook(child, islands)),
                _ => {}
            }
        }
        self.file.modules.push(module);
    }

    fn sort_definition(&mut self, node: Node) -> Option<SortDefinition> {
        self.region(node);
        let operators = node.of_kind(NodeKind::GomOperator).filter_map(|operator| {
            let domain = match self.named(operator, Field::Element) {
                Some(element) => Domain::List(element),
                None => Domain::Slots(self.slots(Some(operator))),
            };
            Some(Constructor {
                span: operator.span(),
                name: self.named(operator, Field::Name)?,
                has_abstractions: domain.element().is_some()
                    && self.text[operator.span()].contains('<'),
                domain,
            })
        });
        Some(SortDefinition {
            span: node.span(),
            name: self.named(node, Field::Name)?,
            is_atom: node.kind() == NodeKind::AtomDefinition,
            binds: node.fields(Field::Binds).map(|atom| self.name(atom)).collect(),
            operators: operators.collect(),
        })
    }

    fn hook(&mut self, node: Node, islands: &mut Vec<Island>) -> Option<Hook> {
        self.region(node);
        let (target, keyword, body) = (
            self.named(node, Field::Target)?,
            self.named(node, Field::Kind)?,
            node.field(Field::Body)?,
        );
        let scope = match &self.text[self.keyword(node)] {
            _ if target.span.start == node.span().start => None,
            "module" => Some(HookScope::Module),
            "sort" => Some(HookScope::Sort),
            _ => Some(HookScope::Operator),
        };
        let mut hook = Hook {
            span: node.span(),
            scope,
            target,
            kind: HookKind::named(&keyword.text),
            keyword,
            parameters: self.parameters(node),
            body: body.span(),
            rewrites: vec![],
        };
        self.check_closed(body, "{");
        if body.kind() == NodeKind::Block {
            let names = if hook.kind.is_maker() { hook.parameters.clone() } else { vec![] };
            let parameters = Parameters::OfHook { operator: hook.target.clone(), names };
            let mut inside = Vec::new();
            self.item(body, &mut inside);
            islands.push(Island::Scope(Scope {
                span: node.span(),
                parameters,
                default: None,
                islands: inside,
            }));
            return Some(hook);
        }
        self.region(body);
        let rules = body
            .children()
            .filter(|rule| matches!(rule.kind(), NodeKind::RewriteRule | NodeKind::GraphRule));
        let rules: Vec<Rule> = rules.map(|rule| self.rewrite_rule(rule)).collect();
        let kind = if body.kind() == NodeKind::GraphRules {
            MatchKind::GraphRewrite
        } else {
            MatchKind::Rewrite
        };
        if matches!(kind, MatchKind::Rewrite) {
            let lefts = rules.iter().flat_map(|rule| rule.condition.conjuncts()[0].patterns());
            let applications =
                lefts.filter_map(|&left| self.file[self.file.unaliased(left)].kind.application());
            hook.rewrites =
                applications.flat_map(|left| left.heads()).map(|head| head.text.clone()).collect();
        }
        islands.push(Island::Match(Match {
            span: node.span(),
            keyword: hook.keyword.span,
            kind,
            rules,
        }));
        Some(hook)
    }

    fn rewrite_rule(&mut self, node: Node) -> Rule {
        self.region(node);
        let left = self.required(node.field(Field::Left), node, true);
        let action = Action::Term(self.required(node.field(Field::Right), node, false));
        let mut condition = Condition::Patterns(vec![left]);
        if let Some(guard) = node.field(Field::Condition) {
            condition = Condition::All(vec![condition, self.condition(Some(guard))]);
        }
        let header = Span { start: node.span().start, end: self.file[left].span.end };
        Rule { span: node.span(), header, label: None, condition, action }
    }
}
