//! The small methods through which a class builds and inspects terms.
//!
//! Code that uses an operator asks for a [`Helper`], and gets its name. The helpers that were asked for
//! are written at the end of a class, so a mapping that nothing uses costs nothing and cannot fail. A
//! method also keeps the user's variables from hiding a package that its body names.

mod introspector;
mod lists;
mod operators;

use base::text::{Location, Span};
use rustc_hash::FxHashSet;
use semantics::java::Kind;
use semantics::signature::{OperatorId, SortId};
use syntax::Member;

use super::Writer;
use super::expressions::Expression;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Helper {
    Sort(SortId, SortHelper),
    Operator(OperatorId, OperatorHelper),
    List(OperatorId, ListHelper),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum SortHelper {
    HasSort,
    Equal,
    /// Names the sort's class where the user wrote it, so that a mistake in it is reported there.
    Implement,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum OperatorHelper {
    Is,
    Get(usize),
    Default(usize),
    Make,
    /// The constant for the operator in a switch.
    Tag,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum ListHelper {
    // These are the members of a mapping.
    Empty,
    Insert,
    Head,
    Tail,
    IsEmpty,
    Element,
    Size,
    // These three take any other term of the list's sort for a list of one.
    First,
    Rest,
    AtEnd,
    /// Joins two lists.
    Concat,
    /// Puts the first elements of one list in front of another.
    Prepend,
    Slice,
    /// Gives the elements as a Java list.
    Elements,
    /// Builds the list of a Java list's elements.
    Gather,
}

/// A part of a large construct, which goes into a method of its own.
pub(super) enum Outlined {
    Term { node: usize, name: String, expression: Expression },
    Text(String),
}

/// A class that is being written, with the helpers that it will end with.
pub(crate) struct Holder<'a> {
    /// The class's body in the file of a node. A class of Gom's has none.
    place: Option<(usize, Span)>,
    /// The modifiers of a helper that needs no instance.
    modifiers: &'a str,
    wanted: Vec<Helper>,
    known: FxHashSet<Helper>,
    pub(super) outlined: Vec<Outlined>,
}

impl Holder<'_> {
    pub fn of_gom() -> Self {
        Self {
            place: None,
            modifiers: "private static",
            wanted: vec![],
            known: FxHashSet::default(),
            outlined: vec![],
        }
    }
}

impl<'a> Writer<'a> {
    /// Asks for a helper, and returns its name.
    pub(super) fn helper(&mut self, helper: Helper) -> String {
        let (signature, program) = (self.signature(), self.program);
        // A mapping's body may name what only the class that declares it can see.
        let declared = match helper {
            Helper::Sort(sort, _) => {
                signature[sort].location.as_ref().filter(|_| !signature[sort].is_gom)
            }
            Helper::Operator(id, _) | Helper::List(id, _) => {
                program.mapping_of(&signature[id]).map(|_| &signature[id].location)
            }
        };
        let home = declared
            .and_then(|name| self.holders.iter().rposition(|holder| self.holds(holder, name)));
        if let Some(holder) = self.holders.get_mut(home.unwrap_or_default())
            && holder.known.insert(helper)
        {
            holder.wanted.push(helper);
        }
        self.helper_name(helper)
    }

    fn helper_name(&self, helper: Helper) -> String {
        let signature = self.signature();
        let (verb, name) = match helper {
            Helper::Sort(sort, kind) => (format!("{kind:?}"), &signature[sort].name),
            Helper::Operator(id, OperatorHelper::Get(slot)) => {
                return format!("get${}${}", signature[id].name, signature[id].slots[slot].name);
            }
            Helper::Operator(id, OperatorHelper::Default(slot)) => {
                return format!(
                    "default${}${}",
                    signature[id].name, signature[id].slots[slot].name
                );
            }
            Helper::Operator(id, kind) => (format!("{kind:?}"), &signature[id].name),
            Helper::List(id, kind) => (format!("{kind:?}"), &signature[id].name),
        };
        format!("{}{}${name}", verb[..1].to_lowercase(), &verb[1..])
    }

    /// Returns the Java type of a sort, for code that is about to name it.
    pub fn class(&mut self, sort: Option<SortId>) -> &'a str {
        let is_users = |&sort: &SortId| {
            let declared = &self.signature()[sort];
            !declared.is_gom
                && declared.location.as_ref().is_some_and(|name| !self.program.is_of_library(name))
        };
        if let Some(sort) = sort.filter(is_users) {
            self.helper(Helper::Sort(sort, SortHelper::Implement));
        }
        self.program.class_of(sort)
    }

    pub fn class_named(&mut self, sort: &str) -> &'a str {
        self.class(self.signature().sort(sort))
    }

    /// Returns the place of a declaration in the file of a node: its own, or that of the include that
    /// leads to it.
    fn place_in(&self, node: usize, name: &Location) -> Option<Span> {
        let nodes = &self.signature().graph.nodes;
        let start = (self.program.node_of(name), name.span);
        let mut chain = std::iter::successors(Some(start), |&(inner, _)| nodes[inner].parent);
        chain.find(|&(outer, _)| outer == node).map(|(_, span)| span)
    }

    fn holds(&self, holder: &Holder, name: &Location) -> bool {
        holder.place.is_some_and(|(node, body)| {
            self.place_in(node, name).is_some_and(|span| body.contains(span))
        })
    }

    /// Returns the names of the classes around a declaration, each with a dot, unless it is in sight.
    fn qualifier(&self, name: &Location) -> String {
        let is_in_sight = self
            .holders
            .last()
            .is_none_or(|holder| holder.place.is_none() || self.holds(holder, name));
        let (Some(java), Some(span), false) =
            (&self.program.view(0).java, self.place_in(0, name), is_in_sight)
        else {
            return String::new();
        };
        let classes = java
            .root()
            .covering(span.start)
            .scopes()
            .filter(|scope| scope.kind().declares_class() && !scope.is_made());
        let names = classes.filter_map(|class| class.field(semantics::java::Field::Name));
        names.fold(String::new(), |inner, name| format!("{}.{inner}", name.text()))
    }

    /// Copies a pair of braces. If they are the body of a class, its helpers go before the closing one.
    pub(super) fn class_body(&mut self, span: Span) {
        let inside = self.inside_braces(span);
        let around = self
            .view
            .java
            .as_ref()
            .and_then(|java| java.root().covering(span.start).scopes().next());
        let class =
            around.filter(|body| body.kind().is_class_body() && body.span().start == span.start);
        self.copy(Span { end: inside.start, ..span });
        if class.is_none() && !self.holders.is_empty() {
            self.java(inside);
        } else {
            let is_inner = |body: semantics::java::Node| {
                let declaration = body
                    .parent()
                    .filter(|_| body.kind() == Kind::ClassBody && !self.holders.is_empty());
                declaration.is_some_and(|class| {
                    class.kind() != Kind::RecordDeclaration && !class.has_modifier(Kind::Static)
                })
            };
            let modifiers = match class {
                // Java 8 has no private method in an interface, and no static one in an inner class.
                Some(body) if body.kind() == Kind::InterfaceBody => "static",
                Some(body) if is_inner(body) => "private",
                _ => "private static",
            };
            let holder =
                Holder { place: Some((self.view.node, span)), modifiers, ..Holder::of_gom() };
            let margin = "  ".repeat(self.holders.len() + 1);
            self.with_holder(
                holder,
                &margin,
                class.is_some_and(|body| body.kind() == Kind::EnumBody),
                |writer| writer.java(inside),
            );
        }
        self.copy(Span { start: inside.end, ..span });
    }

    /// Writes the members of a class, and then the helpers that they asked for.
    pub fn with_holder(
        &mut self,
        holder: Holder<'a>,
        margin: &str,
        is_enum: bool,
        members: impl FnOnce(&mut Self),
    ) {
        self.holders.push(holder);
        members(self);
        let (depth, start) = (self.holders.len() - 1, self.out.end());
        let outer = std::mem::replace(&mut self.indent, margin.into());
        let holder = &self.holders[depth];
        if is_enum && !(holder.wanted.is_empty() && holder.outlined.is_empty()) {
            self.make("\n;");
        }
        if depth == 0 && self.holders[0].place.is_some() {
            self.introspector();
        }
        // A helper may ask for more.
        let mut written = 0;
        loop {
            if let Some(&helper) = self.holders[depth].wanted.get(written) {
                written += 1;
                self.write_helper(helper);
            } else if let Some(outlined) = self.holders[depth].outlined.pop() {
                self.write_outlined(outlined);
            } else {
                break;
            }
        }
        if self.out.end() > start {
            self.make("\n");
        }
        self.indent = outer;
        self.holders.pop();
    }

    /// Moves a part of a construct to the end of the innermost class that has helpers.
    pub(super) fn outline(&mut self, outlined: Outlined) {
        if let Some(holder) = self.holders.last_mut() {
            holder.outlined.push(outlined);
        }
    }

    fn write_outlined(&mut self, outlined: Outlined) {
        match outlined {
            Outlined::Term { node, name, expression } => {
                self.in_node(node, |writer| writer.outlined_term(&name, &expression))
            }
            Outlined::Text(method) => {
                self.start_helper(false, false);
                self.make(&method);
            }
        }
    }

    fn write_helper(&mut self, helper: Helper) {
        match helper {
            Helper::Sort(sort, kind) => self.sort_helper(sort, kind),
            Helper::Operator(operator, kind) => self.operator_helper(operator, kind),
            Helper::List(list, kind) => self.list_helper(list, kind),
        }
    }

    /// Starts a helper's line, up to its result type. `is_mapped` says that its types are the user's.
    pub(super) fn start_helper(&mut self, needs_instance: bool, is_mapped: bool) {
        self.make("\n");
        if is_mapped {
            self.line(r#"@java.lang.SuppressWarnings({"cast", "rawtypes", "unchecked"})"#);
        }
        let modifiers = self.holders.last().map_or("", |holder| holder.modifiers);
        let of_instance = if modifiers == "static" { "default" } else { "private" };
        self.line(&format!("{} ", if needs_instance { of_instance } else { modifiers }));
    }

    /// Writes a helper whose body is ours. Each line of `body` is a line of Java.
    fn made_helper(
        &mut self,
        helper: Helper,
        result: &str,
        parameters: &[(&str, &str)],
        body: &str,
    ) {
        self.helper_head(helper, result);
        let parameters: Vec<_> =
            parameters.iter().map(|(class, name)| format!("{class} {name}")).collect();
        self.make(&format!("{})", parameters.join(", ")));
        self.braced(|writer| body.lines().for_each(|line| writer.line(line)));
    }

    fn helper_head(&mut self, helper: Helper, result: &str) {
        let (needs_instance, is_mapped) = match helper {
            Helper::Sort(sort, _) => (false, !self.signature()[sort].is_gom),
            Helper::Operator(id, _) | Helper::List(id, _) => {
                (self.program.needs_instance(id), !self.signature()[id].is_generated())
            }
        };
        self.start_helper(needs_instance, is_mapped);
        self.make(&format!("{result} {}(", self.helper_name(helper)));
    }

    /// Writes a helper whose body is that of a mapping's member. `classes` are those of its last parameters.
    fn mapped_helper(
        &mut self,
        helper: Helper,
        result: &str,
        classes: &[&str],
        home: &Location,
        member: &'a Member,
    ) {
        let skipped = member.parameters.len().saturating_sub(classes.len());
        let parameters = &member.parameters[skipped..];
        self.in_node(self.program.node_of(home), |writer| {
            if parameters.len() < classes.len() || writer.text()[member.body].trim().is_empty() {
                return writer
                    .refuse(member.name.span, format!("this `{}` is not whole", member.name.text));
            }
            writer.helper_head(helper, result);
            for (position, (name, class)) in parameters.iter().zip(classes).enumerate() {
                writer.make(&format!("{}{class} ", if position > 0 { ", " } else { "" }));
                writer.copy(name.span);
            }
            writer.make(")");
            let outer = std::mem::replace(&mut writer.parameters, parameters);
            writer.braced(|writer| {
                writer.line_for(&format!("return ({result}) ("), member.body);
                writer.java_lines(member.body);
                writer.make_for(");", member.name.span);
            });
            writer.parameters = outer;
        });
    }
}
