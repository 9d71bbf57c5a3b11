//! The passes over the items: their names, then their declared types, then their terms.

use base::diagnostic::{Code, Diagnostic, counted};
use base::text::{Location, Span};
use smol_str::SmolStr;

use super::{Fault, Resolver, fault};
use crate::program::*;
use crate::syntax::{Kind, Node, is_word_byte, tokens};

/// The sorts and operators that an imported Gom module brings.
pub struct Module {
    pub location: Option<Location>,
    pub sorts: Vec<Imported>,
    pub operators: Vec<Imported>,
    /// Whether all its declarations are known, with none hidden by an error.
    pub is_complete: bool,
}

pub struct Imported {
    pub name: SmolStr,
    /// The place of the declaration, or `None` for a builtin sort.
    pub location: Option<Location>,
    /// The sorts of an operator's arguments, followed by the sort of its result.
    pub rank: Vec<SmolStr>,
}

const WITH_RULES: [System; 3] = [System::Opaque, System::Relaxed, System::Rank2];

impl Resolver<'_> {
    pub(super) fn declare_builtins(&mut self) {
        for name in ["int", "String"] {
            self.add_symbol(name, SymbolKind::Type(0), None);
        }
    }

    fn add_symbol(&mut self, name: &str, kind: SymbolKind, span: Option<Span>) -> SymbolId {
        let id = SymbolId(self.program.symbols.len() as u32);
        let declared = span.map(|span| (self.item, span));
        self.program.symbols.push(Symbol {
            name: name.into(),
            kind,
            declared,
            origin: None,
            scheme: None,
            is_annotated: false,
            rules: vec![],
            arity: 0,
            terminates: false,
            is_confluent: false,
        });
        let names = if matches!(kind, SymbolKind::Type(_)) {
            &mut self.type_names
        } else {
            &mut self.term_names
        };
        names.insert(name.into(), id);
        id
    }

    fn duplicate<T>(&self, first: SymbolId, span: Span) -> Result<T, Fault> {
        let Symbol { name, declared, .. } = &self.program[first];
        fault(match declared {
            Some((_, place)) => {
                Diagnostic::new(Code::DuplicateName, span, format!("`{name}` is already declared"))
                    .related(*place, "first declared here")
            }
            None => Diagnostic::new(Code::DuplicateName, span, format!("`{name}` is built in")),
        })
    }

    fn introduce(&mut self, span: Span, kind: SymbolKind) -> Result<SymbolId, Fault> {
        let names =
            if matches!(kind, SymbolKind::Type(_)) { &self.type_names } else { &self.term_names };
        let symbol = match names.get(&self.text[span]) {
            Some(&first) => return self.duplicate(first, span),
            None => self.add_symbol(&self.text[span], kind, Some(span)),
        };
        self.note(span, Meaning::Symbol(symbol), true);
        Ok(symbol)
    }

    pub(super) fn declare(
        &mut self,
        node: Node,
        import: &dyn Fn(&str) -> Option<Module>,
    ) -> Result<(), Fault> {
        let keyword = tokens(self.text, node.span()).next().unwrap_or(node.span());
        let names =
            || node.children().filter(|child| child.kind() == Kind::Identifier).map(Node::span);
        let declared = match node.kind() {
            Kind::System if self.item.0 > 0 => {
                return fault(Diagnostic::new(
                    Code::Syntax,
                    keyword,
                    "a file has one `system`, at its start",
                ));
            }
            Kind::Import => {
                return self.import(
                    names().reduce(Span::to).unwrap_or(keyword),
                    names().last().unwrap_or(keyword),
                    import,
                );
            }
            Kind::TypeDeclaration => names()
                .map(|name| self.introduce(name, SymbolKind::Type(node.children().count() - 1)))
                .collect(),
            Kind::Constant => {
                names().map(|name| self.introduce(name, SymbolKind::Constant)).collect()
            }
            Kind::Function => names().map(|name| self.declare_function(name)).collect(),
            Kind::Definition => {
                vec![self.introduce(node.parts::<1>()[0].span(), SymbolKind::Definition)]
            }
            Kind::Rule => {
                let head = head_of(node.parts::<1>()[0]);
                let is_name = head.kind() == Kind::Identifier;
                if is_name && !self.term_names.contains_key(self.word(head)) {
                    self.introduce(head.span(), SymbolKind::Function)?;
                }
                return self.only_in(&WITH_RULES, keyword, "`rule`");
            }
            _ => return Ok(()),
        };
        self.program[self.item].kind =
            ItemKind::Declaration(declared.iter().flatten().copied().collect());
        if node.kind() == Kind::Function {
            self.only_in(&WITH_RULES, keyword, "`fun`")?;
        }
        declared.into_iter().try_for_each(|outcome| outcome.map(drop))
    }

    /// A `fun` may come after the rules.
    fn declare_function(&mut self, name: Span) -> Result<SymbolId, Fault> {
        let is_open = |symbol: &SymbolId| {
            self.program[*symbol].kind == SymbolKind::Function
                && !self.program[*symbol].is_annotated
        };
        let symbol = match self.term_names.get(&self.text[name]).copied().filter(is_open) {
            Some(symbol) => {
                self.program[symbol].declared = Some((self.item, name));
                self.note(name, Meaning::Symbol(symbol), true);
                symbol
            }
            None => self.introduce(name, SymbolKind::Function)?,
        };
        self.program[symbol].is_annotated = true;
        Ok(symbol)
    }

    /// What a half-typed item would declare is no unknown name elsewhere.
    pub(super) fn declare_unreadable(&mut self, item: Span) {
        let text = self.text;
        let mut words = tokens(text, item);
        let keyword = words.next().map_or("", |word| &text[word]);
        self.may_lack_names |= keyword == "import";
        while let Some(name) =
            words.next().filter(|word| is_word_byte(text.as_bytes()[word.start as usize]))
        {
            _ = match keyword {
                "type" => self.introduce(name, SymbolKind::Type(0)),
                "con" => self.introduce(name, SymbolKind::Constant),
                "fun" => self.declare_function(name),
                "def" => self.introduce(name, SymbolKind::Definition),
                "rule" => {
                    let known = self.term_names.get(&text[name]).copied();
                    let function =
                        known.map_or_else(|| self.introduce(name, SymbolKind::Function), Ok);
                    function.inspect(|&function| self.program[function].rules.push(self.item))
                }
                _ => return,
            };
            if words.next().is_none_or(|next| &text[next] != ",") {
                return;
            }
        }
    }

    fn import(
        &mut self,
        path: Span,
        name: Span,
        import: &dyn Fn(&str) -> Option<Module>,
    ) -> Result<(), Fault> {
        let module = import(&self.text[name]);
        self.program[self.item].kind =
            ItemKind::Import(name, module.as_ref().and_then(|module| module.location.clone()));
        self.may_lack_names |= !module.as_ref().is_some_and(|module| module.is_complete);
        let Some(module) = module else {
            return fault(Diagnostic::new(
                Code::IncludeNotFound,
                path,
                format!("no Gom module `{}` is in the project", &self.text[name]),
            ));
        };
        let mut outcome = Ok(());
        for imported in module.sorts.iter().chain(&module.operators) {
            let (kind, names) = if imported.rank.is_empty() {
                (SymbolKind::Type(0), &self.type_names)
            } else {
                (SymbolKind::Constant, &self.term_names)
            };
            match names.get(&imported.name) {
                // Two imports may both lead to it.
                Some(&first)
                    if imported.location.is_none()
                        || self.program[first].origin == imported.location => {}
                Some(&first) => outcome = outcome.and(self.duplicate(first, name)),
                None => {
                    let symbol = self.add_symbol(&imported.name, kind, Some(name));
                    let rank: Vec<_> =
                        imported.rank.iter().map(|sort| self.plain_type(sort)).collect();
                    let scheme = rank
                        .into_iter()
                        .rev()
                        .reduce(|to, from| self.program.types.arrow(from, to));
                    let symbol = &mut self.program[symbol];
                    (symbol.origin, symbol.scheme, symbol.is_annotated) =
                        (imported.location.clone(), scheme, true);
                }
            }
        }
        if !module.is_complete {
            return fault(Diagnostic::new(
                Code::IncludedError,
                name,
                format!("the module `{}` has an error", &self.text[name]),
            ));
        }
        outcome
    }

    pub(super) fn signature(&mut self, node: Node) -> Result<(), Fault> {
        let written = match node.kind() {
            Kind::Constant | Kind::Function => node.children().last(),
            Kind::Definition if node.children().count() == 3 => node.children().nth(1),
            _ => None,
        };
        let (Some(written), ItemKind::Declaration(symbols)) =
            (written, self.program[self.item].kind.clone())
        else {
            return Ok(());
        };
        let scheme = self.scheme(written, node.kind() == Kind::Constant)?;
        for symbol in symbols {
            (self.program[symbol].scheme, self.program[symbol].is_annotated) = (Some(scheme), true);
        }
        Ok(())
    }

    pub(super) fn body(&mut self, node: Node) -> Result<(), Fault> {
        let Some(last) = node.children().last() else { return Ok(()) };
        self.program[self.item].kind = match (node.kind(), &self.program[self.item].kind) {
            (Kind::Definition, ItemKind::Declaration(symbols)) => {
                ItemKind::Definition { symbol: symbols[0], body: self.term(last)? }
            }
            (Kind::Evaluation, _) => ItemKind::Evaluation(self.term(last)?),
            (Kind::Rule, _) => ItemKind::Rule(self.rule(node)?),
            _ => return Ok(()),
        };
        Ok(())
    }

    fn rule(&mut self, node: Node) -> Result<Rule, Fault> {
        let [left, right] = node.parts();
        let head = head_of(left);
        let Some(&function) = self.term_names.get(self.word(head)) else {
            return fault(Diagnostic::new(
                Code::BadPattern,
                head.span(),
                "a rule starts with the name of its function",
            ));
        };
        if self.program[function].kind != SymbolKind::Function {
            return self.duplicate(function, head.span());
        }
        self.program[function].rules.push(self.item);
        if !self.program[function].is_annotated && self.program.system != System::Opaque {
            let (name, system) = (self.word(head), self.program.system);
            let error = Diagnostic::new(
                Code::MissingType,
                head.span(),
                format!("`{name}` needs a type in `{system}`"),
            )
            .help(format!("declare it: `fun {name} : TYPE`"));
            return Err((self.program[function].rules.len() == 1).then(|| error.into()));
        }
        let left = self.pattern(left, node.span(), true)?;
        let (_, arguments) = self.program.spine(left.term);
        let is_sound = |item: &&ItemId| matches!(self.program[**item].kind, ItemKind::Rule(_));
        match self.program[function]
            .rules
            .iter()
            .find(is_sound)
            .map(|&first| self.program.rule(first))
        {
            Some(first) if first.arguments.len() != arguments.len() => {
                let message = format!(
                    "this rule has {}, but the first of `{}` has {}",
                    counted(arguments.len(), "pattern"),
                    self.word(head),
                    first.arguments.len()
                );
                return fault(
                    Diagnostic::new(Code::Arity, self.program[left.term].span, message)
                        .related(self.program[first.left.term].span, "the first rule"),
                );
            }
            _ => self.program[function].arity = arguments.len(),
        }
        let right = self.term(right)?;
        let conditions = node.children().skip(2).map(|condition| self.condition(condition));
        Ok(Rule {
            function,
            left,
            arguments,
            right,
            conditions: conditions.collect::<Result<_, _>>()?,
        })
    }

    fn condition(&mut self, node: Node) -> Result<Condition, Fault> {
        let [left, right] = node.parts();
        let between = Span { start: left.span().end, end: right.span().start };
        let wants_equal = tokens(self.text, between).any(|sign| &self.text[sign] == "==");
        Ok(Condition { sides: [self.term(left)?, self.term(right)?], wants_equal })
    }
}

fn head_of(mut node: Node) -> Node {
    while matches!(node.kind(), Kind::Application | Kind::Call | Kind::Parenthesized) {
        [node] = node.parts();
    }
    node
}
