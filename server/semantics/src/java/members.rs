//! Finds a name: in a class and those above it, and in the scopes around a place.

use std::cell::RefCell;
use std::sync::Arc;
use syntax::HookKind;

use base::text::Location;
use rustc_hash::{FxHashMap, FxHashSet};
use smol_str::SmolStr;

use super::generated::{Generated, GeneratedMethod, GomClass, from_slot};
use super::known::known;
use super::names::{Denoted, Import};
use super::types::{class_name, last_part};
use super::{Class, Java, Type};
use crate::resolve;
use syntax::java::{Bodies, Declaration, DeclarationKind, Field, Kind, Namespace, Node, NodeId};

#[derive(Clone)]
pub enum Member<'j> {
    Declared(Declaration<'j>),
    Generated(Arc<GeneratedMethod>),
    /// The member is known to exist, and nothing more is known of it.
    Opaque,
}

pub struct Lookup<'j> {
    /// More than one only for a method.
    pub found: Vec<Member<'j>>,
    /// Nothing out of sight could declare the name, or hide what was found.
    pub is_sure: bool,
}

/// What can be named at a place.
pub struct Visible<'j> {
    pub name: SmolStr,
    pub member: Member<'j>,
}

/// The roots of the files with Java that a scope includes. `None` for one that is not found.
pub(super) type Fragments = Vec<Option<NodeId>>;

#[derive(Clone, Copy)]
pub(super) enum Wanted<'n> {
    Named(&'n str),
    All,
}

impl Wanted<'_> {
    pub fn is(self, prefix: &str, rest: &str) -> bool {
        match self {
            Self::Named(name) => name.strip_prefix(prefix) == Some(rest),
            Self::All => true,
        }
    }

    pub fn may_end_with(self, end: &str) -> bool {
        match self {
            Self::Named(name) => name.ends_with(end),
            Self::All => true,
        }
    }
}

struct Search<'j, 'n> {
    wanted: Wanted<'n>,
    namespace: Namespace,
    found: Vec<Member<'j>>,
    /// The names of the members in `found`. They are kept only when all members are wanted.
    names: Vec<SmolStr>,
    is_sure: bool,
}

impl Lookup<'_> {
    pub fn is_absent(&self) -> bool {
        self.found.is_empty() && self.is_sure
    }
}

impl<'j> Member<'j> {
    pub(super) fn into_type(self) -> Denoted<'j> {
        match self {
            Self::Declared(class) if class.kind == DeclarationKind::Class => class
                .holder
                .field(Field::Body)
                .map_or(Denoted::Unknown, |body| Denoted::Class(Class::Declared(body.id))),
            Self::Declared(_) => Denoted::Parameter(self),
            _ => Denoted::Unknown,
        }
    }

    pub fn declaration(&self) -> Option<Declaration<'j>> {
        if let Self::Declared(declaration) = self { Some(*declaration) } else { None }
    }

    pub fn generated(&self) -> Option<&Generated> {
        if let Self::Generated(method) = self { method.origin.as_ref() } else { None }
    }

    /// The name that it comes from.
    pub fn location(&self) -> Option<Location> {
        self.declaration()
            .map(|declared| declared.name.location())
            .or_else(|| Some(self.generated()?.source.clone()))
    }
}

impl<'j, 'n> Search<'j, 'n> {
    fn new(wanted: Wanted<'n>, namespace: Namespace) -> Self {
        Self { wanted, namespace, found: vec![], names: vec![], is_sure: true }
    }

    /// A name that is found hides those further out.
    fn is_done(&self) -> bool {
        matches!(self.wanted, Wanted::Named(_)) && !self.found.is_empty()
    }

    fn add(&mut self, name: &str, member: Member<'j>) {
        self.found.push(member);
        self.names.extend(matches!(self.wanted, Wanted::All).then(|| name.into()));
    }

    fn add_opaque(&mut self, names: Option<&[&str]>) {
        self.is_sure &= names.is_some();
        for name in names.unwrap_or_default() {
            if self.wanted.is("", name) {
                self.add(name, Member::Opaque);
            }
        }
    }

    fn add_declared(&mut self, scope: Node<'j>, is_seen: impl Fn(Declaration) -> bool) {
        let (wanted, namespace, first) = (self.wanted, self.namespace, self.found.len());
        let mut add = |declared: Declaration<'j>| {
            if declared.namespace() == Some(namespace) && is_seen(declared) {
                self.add(declared.name.text(), Member::Declared(declared));
            }
        };
        match wanted {
            Wanted::Named(name) => scope.declared(name).for_each(add),
            Wanted::All => {
                scope.declarations().filter(|declared| !declared.name.is_made()).for_each(&mut add)
            }
        }
        // Two locals can have one name, as pattern bindings can. The later one is then meant.
        if namespace == Namespace::Variables && !scope.kind().is_class_body() {
            self.found[first..].reverse();
            self.names.get_mut(first..).unwrap_or_default().reverse();
        }
        self.is_sure &= !scope.is_incomplete() && scope.declared("$lost").next().is_none();
    }

    fn lookup(self) -> Lookup<'j> {
        Lookup { found: self.found, is_sure: self.is_sure }
    }

    fn visible(self) -> Vec<Visible<'j>> {
        self.names
            .into_iter()
            .zip(self.found)
            .map(|(name, member)| Visible { name, member })
            .collect()
    }
}

/// Looks names up in classes and scopes.
#[derive(Clone, Copy)]
pub struct Members<'j> {
    pub(super) java: &'j Java<'j>,
}

#[derive(Default)]
pub(super) struct Cache {
    fragments: RefCell<FxHashMap<NodeId, Arc<Fragments>>>,
    /// The scopes whose includes are being searched, so that a cycle of includes ends.
    entered: RefCell<FxHashSet<NodeId>>,
}

impl<'j> Members<'j> {
    /// A member that a class declares or inherits.
    pub fn member(self, class: &Class, name: &str, namespace: Namespace) -> Lookup<'j> {
        let mut search = Search::new(Wanted::Named(name), namespace);
        self.search_class(class, &mut search);
        search.lookup()
    }

    /// A member of a superclass that `at` could name if it were not private.
    pub fn private_in_superclass(
        self,
        at: Node<'j>,
        name: &str,
        namespace: Namespace,
    ) -> Option<Declaration<'j>> {
        let bodies = at.scopes().filter(|scope| scope.kind().is_class_body());
        let mut ancestors = bodies.flat_map(|body| {
            self.java.hierarchy().ancestry(&Class::Declared(body.id))[1..].to_vec()
        });
        ancestors.find_map(|class| {
            let Class::Declared(body) = class else { return None };
            self.java
                .node(body)
                .declared(name)
                .find(|member| member.namespace() == Some(namespace) && member.is_private())
        })
    }

    /// Lists the members of a class, the nearest first. An inherited member follows the one that
    /// overrides it.
    pub fn all(self, class: &Class, namespace: Namespace) -> Vec<Visible<'j>> {
        let mut search = Search::new(Wanted::All, namespace);
        self.search_class(class, &mut search);
        search.visible()
    }

    /// What a simple name means at a node. Imported classes are not looked for.
    pub fn lookup(self, at: Node<'j>, name: &str, namespace: Namespace) -> Lookup<'j> {
        let mut search = Search::new(Wanted::Named(name), namespace);
        self.search_scopes(at, &|declared| declared.name.precedes(at), &mut search);
        search.lookup()
    }

    /// Looks up an identifier as a variable. In a mapping, `$x` means the parameter `x`.
    pub fn variable(self, name: Node<'j>) -> Lookup<'j> {
        let in_scope = self.lookup(name, name.text(), Namespace::Variables);
        let parameter = name.text().strip_prefix('$').filter(|_| in_scope.found.is_empty());
        parameter.map_or(in_scope, |parameter| self.lookup(name, parameter, Namespace::Variables))
    }

    /// All that a simple name could mean at an offset of the file, the nearest first.
    pub fn visible(self, offset: u32, namespace: Namespace) -> Vec<Visible<'j>> {
        let mut search = Search::new(Wanted::All, namespace);
        self.search_scopes(
            self.java.root().covering(offset),
            &|declared| declared.name.span().end < offset,
            &mut search,
        );
        search.visible()
    }

    fn search_scopes(
        self,
        at: Node<'j>,
        is_before: &dyn Fn(Declaration) -> bool,
        search: &mut Search<'j, '_>,
    ) {
        for scope in at.scopes() {
            if scope.kind().is_class_body() {
                self.search_class(&Class::Declared(scope.id), search);
            } else {
                let is_seen = |declared: Declaration| match declared.kind {
                    // The variable of `for (T x : xs)` is not seen in `xs`.
                    DeclarationKind::Local
                        if declared.holder.kind() == Kind::EnhancedForStatement =>
                    {
                        declared.holder.field(Field::Value).is_none_or(|value| !value.contains(at))
                    }
                    DeclarationKind::Local => is_before(declared),
                    _ => true,
                };
                search.add_declared(scope, is_seen);
                self.search_includes(scope, search);
            }
            if search.is_done() {
                return;
            }
        }
        let graph = &self.java.signature.graph;
        let included = graph.node_of(&at.file.source.id).map(|index| &graph.nodes[index]);
        match included
            .and_then(|included| included.parent.filter(|_| !included.is_compiled_apart()))
        {
            Some((includer, path)) => {
                let around = self
                    .java
                    .tree_of(&graph.nodes[includer].source.id, Bodies::WithIslands)
                    .covering(path.start);
                self.search_scopes(
                    around,
                    &|declared| declared.name.span().start < path.start,
                    search,
                );
            }
            None => {
                search.is_sure &= at.file.is_compilation_unit();
                self.search_static_imports(at.root(), search);
            }
        }
    }

    fn search_static_imports(self, root: Node<'j>, search: &mut Search<'j, '_>) {
        if search.namespace == Namespace::Types {
            return;
        }
        for import in root.imports().filter_map(Import::of).filter(|import| import.is_static) {
            let class = if import.is_wildcard {
                Some(import.path)
            } else {
                import.path.field(Field::Scope)
            };
            let single = (!import.is_wildcard).then(|| last_part(import.path.text()).trim());
            if single.is_some_and(|name| !search.wanted.is("", name)) {
                continue;
            }
            let Some(Denoted::Class(class)) = class.map(|class| self.java.names().denoted(class))
            else {
                search.is_sure = false;
                continue;
            };
            let mut inner =
                Search::new(single.map_or(search.wanted, Wanted::Named), search.namespace);
            self.search_class(&class, &mut inner);
            search.is_sure &= inner.is_sure;
            match inner.wanted {
                Wanted::Named(name) => {
                    inner.found.into_iter().for_each(|member| search.add(name, member))
                }
                Wanted::All => inner
                    .visible()
                    .into_iter()
                    .for_each(|visible| search.add(&visible.name, visible.member)),
            }
        }
    }

    fn search_class(self, class: &Class, search: &mut Search<'j, '_>) {
        for (distance, ancestor) in self.java.hierarchy().ancestry(class).iter().enumerate() {
            // Methods overload those above them.
            if search.is_done() && search.namespace != Namespace::Methods {
                return;
            }
            match (ancestor, search.namespace) {
                _ if let Some(body) = self.java.libraries().body_of(ancestor) => {
                    self.search_body(body, distance > 0, search)
                }
                (Class::Gom(class), _) => self.search_generated(class, search),
                (_, Namespace::Types) => {}
                (Class::Known(known), Namespace::Methods) => search.add_opaque(known.methods()),
                (Class::Known(known), Namespace::Variables) => search.add_opaque(known.fields()),
                _ => search.is_sure = false,
            }
        }
    }

    fn search_body(self, body: Node<'j>, is_inherited: bool, search: &mut Search<'j, '_>) {
        search.add_declared(body, |declared| !(is_inherited && declared.is_private()));
        self.search_includes(body, search);
        let Some(holder) = body.parent().filter(|_| search.namespace != Namespace::Types) else {
            return;
        };
        // A processor such as Lombok adds members to a class that is marked for it.
        let annotations = holder.child(Kind::Modifiers).into_iter().flat_map(Node::children);
        let mut marks = annotations.filter_map(|annotation| annotation.field(Field::Name));
        search.is_sure &= marks.all(|mark| known(&format!("java.lang.{}", mark.text())).is_some());
        let has_getters = holder.kind() == Kind::RecordDeclaration || holder.is_made();
        if search.namespace != Namespace::Methods || !has_getters {
            return;
        }
        for field in body.declarations().filter(|declared| declared.kind == DeclarationKind::Field)
        {
            if holder.kind() == Kind::RecordDeclaration && search.wanted.is("", field.name.text()) {
                search.add(field.name.text(), Member::Declared(field));
            } else if holder.is_made() && search.wanted.is("get", field.name.text()) {
                self.add_strategy_getter(body, field, search);
            }
        }
        // Tom names a `visit` after its sort.
        if let Wanted::Named(name) = search.wanted
            && holder.is_made()
            && name.trim_start_matches('_').starts_with("visit_")
        {
            search.add(name, Member::Opaque);
        }
    }

    fn add_strategy_getter(self, body: Node, parameter: Declaration, search: &mut Search<'j, '_>) {
        let strategy = class_name(body)
            .and_then(|name| self.java.signature.operator(name.text()))
            .map(|id| &self.java.signature[id]);
        let origin = strategy.and_then(|operator| {
            Some(from_slot(operator, operator.slot(parameter.name.text())?, "Reads"))
        });
        let name = format!("get{}", parameter.name.text());
        let result = self.java.types().declared_type(parameter);
        let getter = GeneratedMethod {
            name: name.as_str().into(),
            parameters: vec![],
            result,
            is_static: false,
            origin,
        };
        search.add(&name, Member::Generated(getter.into()));
    }

    fn search_generated(self, class: &GomClass, search: &mut Search<'j, '_>) {
        if search.namespace == Namespace::Methods {
            let methods = class.methods(search.wanted);
            methods.into_iter().for_each(|method| {
                search.add(&method.name.clone(), Member::Generated(method.into()))
            });
        }
        let hooks = class
            .module()
            .into_iter()
            .flat_map(|module| &module.hooks)
            .filter(|hook| hook.kind == HookKind::Block);
        for (hook, name) in
            hooks.zip(std::iter::repeat(class.location()).map_while(|location| location))
        {
            let body = self
                .java
                .tree_of(&name.file, Bodies::None)
                .covering(hook.span.end - 1)
                .scopes()
                .next();
            let marker =
                body.and_then(|body| body.parent()?.child(Kind::Superclass)?.children().last());
            if let Some(body) =
                body.filter(|_| marker.is_some_and(|marker| class.is_marked(marker.text())))
            {
                search.add_declared(body, |_| true);
            }
        }
        // Gom's options and its versions add more.
        search.is_sure = false;
    }

    /// What the fragments that a scope includes declare at their top.
    fn search_includes(self, scope: Node<'j>, search: &mut Search<'j, '_>) {
        if search.is_done() || scope.declared("$include").next().is_none() {
            return;
        }
        let known = self.java.members.fragments.borrow().get(&scope.id).cloned();
        let fragments = known.unwrap_or_else(|| {
            let found = Arc::new(self.fragments_of(scope));
            self.java.members.fragments.borrow_mut().entry(scope.id).or_insert(found).clone()
        });
        if fragments.is_empty() || !self.java.members.entered.borrow_mut().insert(scope.id) {
            return;
        }
        for fragment in fragments.iter() {
            let Some(fragment) = fragment.map(|root| self.java.node(root)) else {
                search.is_sure = false;
                continue;
            };
            search.add_declared(fragment, |_| true);
            self.search_includes(fragment, search);
            search.is_sure &=
                fragment.imports().filter_map(Import::of).all(|import| !import.is_static);
        }
        self.java.members.entered.borrow_mut().remove(&scope.id);
    }

    fn fragments_of(self, scope: Node) -> Fragments {
        let file = &scope.file.source.id;
        let signature = match self.java.signature.graph.node_of(file) {
            Some(_) => self.java.signature.clone(),
            None => resolve::signature(self.java.files, file),
        };
        self.java.files.hold(&signature);
        let graph = &signature.graph;
        let links = graph.node_of(file).map_or(&[][..], |index| &graph.nodes[index].links);
        let targets = scope.declared("$include").map(|include| {
            let start = include.name.span().start;
            let link = links
                .iter()
                .find(|link| link.importer.is_none() && link.name.span.start > start)?;
            Some(&graph.nodes[*link.target.as_ref().ok()?])
        });
        let with_java = targets.filter(|target| {
            target.is_none_or(|node| {
                let (id, syntax) = (&node.source.id, &node.source.syntax);
                let is_mapping = node.module.is_some() || node.source.is_gom() || id.is_builtin();
                !is_mapping && (syntax.stand_in.has_java || !syntax.includes.is_empty())
            })
        });
        with_java
            .map(|target| Some(self.java.tree_of(&target?.source.id, Bodies::None).id))
            .collect()
    }

    pub fn member_type(self, member: &Member) -> Type {
        match member {
            Member::Declared(declaration) => self.java.types().declared_type(*declaration),
            Member::Generated(method) => method.result.clone(),
            Member::Opaque => Type::Unknown,
        }
    }
}
