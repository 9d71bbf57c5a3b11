//! The header of a module, sorts, hooks, the members of a mapping, and whole constructs.

use super::{Item, Kind};
use semantics::signature::{GOM_BUILTINS, Signature, builtin_file, members_of};
use syntax::{HOOK_KINDS, OperatorKeyword};

pub fn module(name: &str) -> Item {
    let name = name.replace(['$', '}', '\\'], "");
    Item::new("module", Kind::Construct, "A Gom module").snippet(format!(
        "module ${{1:{name}}}\nimports ${{2:int String}}\nabstract syntax\n\n${{3:Sort}} = $0"
    ))
}

pub fn imports() -> Item {
    Item::new("imports", Kind::Construct, "Builtin sorts and other modules follow")
}

/// The item is a snippet, since Neovim cuts a plain one at its first space.
pub fn abstract_syntax() -> Item {
    Item::new("abstract syntax", Kind::Construct, "The sorts follow").snippet("abstract syntax")
}

pub fn sorts(signature: &Signature, for_gom: bool) -> Vec<Item> {
    let declared = signature
        .sorts()
        .map(|sort| &signature[sort])
        .filter(|sort| !for_gom || (sort.is_gom && builtin_file(&sort.name).is_none()));
    let items = declared.map(|sort| {
        Item::new(
            sort.name.as_str(),
            Kind::Sort,
            sort.supersort.as_ref().map(|above| format!("extends {above}")).unwrap_or_default(),
        )
    });
    items.chain(builtins().filter(|_| for_gom)).collect()
}

pub fn builtins() -> impl Iterator<Item = Item> {
    GOM_BUILTINS.iter().map(|(name, _)| Item::new(*name, Kind::Sort, "builtin"))
}

pub fn hooks() -> Vec<Item> {
    let parameters = |kind| match kind {
        "make" => "$1",
        "make_insert" => "${1:e}, ${2:l}",
        _ => "",
    };
    HOOK_KINDS
        .iter()
        .map(|&(_, kind, meaning)| {
            Item::new(kind, Kind::Construct, meaning)
                .snippet(format!("{kind}({}) {{$0}}", parameters(kind)))
        })
        .collect()
}

pub fn members(keyword: Option<OperatorKeyword>) -> Vec<Item> {
    let member = |&(name, parameters): &(&str, &[&str])| {
        let stops: Vec<String> = parameters
            .iter()
            .enumerate()
            .map(|(at, parameter)| format!("${{{}:{parameter}}}", at + 1))
            .collect();
        let head = match name {
            "implement" => String::new(),
            "make" => "($1)".into(),
            _ => format!("({})", stops.join(", ")),
        };
        Item::new(name, Kind::Construct, "").snippet(format!("{name}{head} {{ $0 }}"))
    };
    members_of(keyword).iter().map(member).collect()
}

const CONSTRUCTS: [(&str, &str, &str); 8] = [
    ("%match", "Match terms against patterns", "(${1:subject}) {\n\t${2:_} -> { $0 }\n}"),
    ("%include", "Include a mapping", " { $1 }"),
    (
        "%gom",
        "Declare a signature",
        " {\n\tmodule ${1:Name}\n\tabstract syntax\n\t${2:Sort} = $0\n}",
    ),
    (
        "%strategy",
        "Declare a strategy",
        " ${1:Name}() extends ${2:Identity()} {\n\tvisit ${3:Sort} {\n\t\t${4:_} -> { $0 }\n\t}\n}",
    ),
    (
        "%typeterm",
        "Map a sort to a Java type",
        " ${1:Sort} {\n\timplement { ${2:Type} }\n\tis_sort(t) { \\$t instanceof ${2:Type} }\n\tequals(a, b) { \\$a.equals(\\$b) }\n}",
    ),
    ("%op", "Map an operator", " ${1:Sort} ${2:name}() {\n\tis_fsym(t) { $3 }\n\tmake() { $0 }\n}"),
    (
        "%oplist",
        "Map a list operator",
        " ${1:Sort} ${2:name}(${3:Element}*) {\n\tis_fsym(t) { $4 }\n\tmake_empty() { $5 }\n\tmake_insert(e, l) { $6 }\n\
         \tget_head(l) { $7 }\n\tget_tail(l) { $8 }\n\tis_empty(l) { $0 }\n}",
    ),
    (
        "%oparray",
        "Map an array operator",
        " ${1:Sort} ${2:name}(${3:Element}*) {\n\tis_fsym(t) { $4 }\n\tmake_empty(n) { $5 }\n\tmake_append(e, l) { $6 }\n\
         \tget_element(l, n) { $7 }\n\tget_size(l) { $0 }\n}",
    ),
];

pub fn constructs() -> Vec<Item> {
    CONSTRUCTS
        .iter()
        .map(|&(keyword, meaning, rest)| {
            Item::new(keyword, Kind::Construct, meaning).snippet(format!("{keyword}{rest}"))
        })
        .collect()
}
