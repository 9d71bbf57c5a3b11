//! The methods that override each other, and so must keep one name.
//!
//! Two methods are related if some class has both, by declaring or inheriting them, with the same parameters. So
//! in `class C extends A implements I {}`, the `size()` of `A` and that of `I` are related, though `C` has none.

use base::files::{FileKind, Text};
use base::text::Location;
use semantics::java::{
    Class, Declaration, DeclarationKind, Field, Java, Meaning, Member, Namespace, Node,
};

use super::{Role, Sought};
use crate::markup::type_text;
use crate::{Analysis, Project};

#[derive(Default)]
pub struct Family {
    /// All the related methods, without the sought one.
    pub others: Vec<Location>,
    /// The related methods that the sought method overrides, which are declared in its supertypes.
    pub overridden: Vec<Location>,
    /// The related methods that override the sought method, which are declared in its subtypes.
    pub overriding: Vec<Location>,
    /// Why the methods cannot have another name.
    pub obstacle: Option<String>,
    /// Why there may be more of them than were found.
    pub doubt: Option<String>,
}

/// What one class has under the name.
struct Group {
    class: String,
    /// The methods with the same parameters, the nearest first.
    methods: Vec<Location>,
    has_foreign: bool,
    has_new_name: bool,
    is_sure: bool,
}

/// Returns the simple names of a method's parameter types. A type variable is `None`, and fits any.
fn parameters(java: &Java, method: Declaration) -> Vec<Option<String>> {
    let erased = |parameter: Declaration| {
        let is_variable = |name| matches!(java.meanings().meaning(name), Meaning::Declared(all) if all.iter().any(|it| it.kind == DeclarationKind::TypeParameter));
        let first = parameter
            .written_type()
            .and_then(|written| written.descendants().find(|node| node.kind().is_name()));
        let written = type_text(java, parameter);
        let class = written
            .split(['<', '['])
            .next()
            .unwrap_or_default()
            .rsplit('.')
            .next()
            .unwrap_or_default();
        let dimensions = parameter
            .holder
            .text()
            .rsplit('>')
            .next()
            .unwrap_or_default()
            .replace("...", "[")
            .matches('[')
            .count();
        (!first.is_some_and(is_variable))
            .then(|| format!("{}{}", class.trim(), "[]".repeat(dimensions)))
    };
    method.parameters().map(erased).collect()
}

fn groups_of(java: &Java, body: Node, name: &str, new: Option<&str>) -> Vec<Group> {
    let class = Class::Declared(body.id);
    let lookup = java.members().member(&class, name, Namespace::Methods);
    let declared = lookup.found.iter().filter_map(Member::declaration);
    let methods: Vec<_> = declared
        .map(|method| (method.name.location(), parameters(java, method), method.scope()))
        .collect();
    let agree = |(one, other): (&Option<String>, &Option<String>)| {
        one.is_none() || other.is_none() || one == other
    };
    let group = |(at, wanted, scope): &(Location, Vec<_>, Node)| {
        // Two methods of one class are overloads, however alike they look.
        let is_related = |(other_at, other, other_scope): &&(Location, Vec<_>, Node)| {
            (other_at == at || other_scope != scope)
                && other.len() == wanted.len()
                && wanted.iter().zip(other).all(agree)
        };
        Group {
            class: body
                .parent()
                .and_then(|holder| holder.field(Field::Name))
                .map_or("", Node::text)
                .into(),
            methods: methods
                .iter()
                .filter(is_related)
                .map(|(location, ..)| location.clone())
                .collect(),
            has_foreign: lookup.found.len() > methods.len(),
            has_new_name: new.is_some_and(|new| {
                !java.members().member(&class, new, Namespace::Methods).found.is_empty()
            }),
            is_sure: lookup.is_sure,
        }
    };
    methods.iter().map(group).collect()
}

/// Finds the relatives of a method. `new` is the name that they are to get.
pub fn of(project: Project, sought: &Sought, new: Option<&str>) -> Family {
    let may_be_overridden = |home: Analysis| {
        let java = home.java();
        let declared =
            java.root().name_at(sought.definition.span.start).and_then(Node::declaration);
        declared
            .is_some_and(|method| method.kind == DeclarationKind::Method && !method.is_private())
    };
    let mut family = Family::default();
    if sought.role != Role::Declared
        || !Analysis::of(project.files, &sought.definition.file).is_ok_and(may_be_overridden)
    {
        return family;
    }
    // A class that only inherits the method is found by the names of the classes above it.
    let (mut words, mut members) = (vec![sought.name.clone()], vec![sought.definition.clone()]);
    let mut related: Vec<Group> = Vec::new();
    let mut searched = 0;
    while searched < words.len() {
        searched = words.len();
        let is_wanted = |text: &Text| {
            !matches!(text.file.kind(), FileKind::Grammar | FileKind::Rules)
                && words.iter().any(|word| text.contains(word))
        };
        let of_file = |file: &_| {
            let analysis = Analysis::of(project.files, file).ok()?;
            let java = analysis.java();
            let bodies = java.root().descendants().filter(|node| node.kind().is_class_body());
            Some(
                bodies
                    .flat_map(|body| groups_of(&java, body, &sought.name, new))
                    .collect::<Vec<_>>(),
            )
        };
        let home = std::slice::from_ref(&sought.definition.file);
        let mut groups: Vec<Group> =
            project.scan(&home[0], home, is_wanted, of_file).into_iter().flatten().collect();
        related.clear();
        while let Some(at) = groups
            .iter()
            .position(|group| group.methods.iter().any(|method| members.contains(method)))
        {
            let group = groups.swap_remove(at);
            members.extend(
                group
                    .methods
                    .iter()
                    .filter(|method| !members.contains(method))
                    .cloned()
                    .collect::<Vec<_>>(),
            );
            words.extend(
                Some(group.class.clone())
                    .filter(|class| !class.is_empty() && !words.contains(class)),
            );
            related.push(group);
        }
    }
    for Group { class, methods, has_foreign, has_new_name, is_sure } in &related {
        let class =
            if class.is_empty() { "an anonymous class".into() } else { format!("`{class}`") };
        match methods.iter().position(|method| *method == sought.definition) {
            Some(0) => family.overridden.extend_from_slice(&methods[1..]),
            Some(_) if !family.overriding.contains(&methods[0]) => {
                family.overriding.push(methods[0].clone())
            }
            _ => {}
        }
        if *has_foreign {
            family.obstacle = Some(format!(
                "{class} also has a `{}` from a library, which it may override",
                sought.name
            ));
        } else if *has_new_name {
            family.obstacle =
                Some(format!("{class} already has a method `{}`", new.unwrap_or_default()));
        } else if !is_sure {
            family.doubt = Some(format!(
                "{class} has a supertype whose members are not all known, and `{}` may override one",
                sought.name
            ));
        }
    }
    family.overriding.sort_by(|one, other| (&one.file, one.span).cmp(&(&other.file, other.span)));
    family.others = members.split_off(1);
    family
}
