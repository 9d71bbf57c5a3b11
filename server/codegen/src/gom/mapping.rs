//! The files `M.tom` and `_M.tom` that `gom` writes. We read a module itself where we can find it, so these
//! serve Makefiles, and programs that are built far from the module.

use base::files::Files;
use semantics::resolve::{self, HEADER};
use semantics::signature::{Operator, OperatorKind, builtin_file};
use syntax::HookKind;

use crate::packages::{Packages, Placed};
use crate::program::Program;

/// Returns the mapping of a module's terms, and that of its congruence strategies.
pub fn mapping_files(files: &Files, module: &Placed, known: &[Placed]) -> [String; 2] {
    let signature = resolve::signature(files, &module.file);
    let program = Program::new(files, signature.clone(), Packages::infer(files, &signature, known));
    let header = format!("{HEADER} from {}. Do not edit.\n", module.file.name());
    let mut terms = header.clone();
    for sort in signature.sorts() {
        let (name, class) = (&signature[sort].name, program.class_of(Some(sort)));
        match builtin_file(name).filter(|_| signature[sort].location.is_some()) {
            Some(file) => terms += &format!("%include {{ {file} }}\n"),
            None if signature[sort].is_gom => {
                terms += &format!(
                    "%typeterm {name} {{\n  implement {{ {class} }}\n  is_sort(t) {{ $t instanceof {class} }}\n  equals(a, b) {{ $a.equals($b) }}\n}}\n"
                )
            }
            None => {}
        }
    }
    let operators =
        signature.operators().map(|id| &signature[id]).filter(|operator| operator.is_gom());
    terms.extend(operators.map(|operator| mapping(&program, operator)));
    for source in signature.graph.nodes.iter().map(|node| &node.source) {
        let hooks = source
            .syntax
            .modules
            .iter()
            .flat_map(|module| &module.hooks)
            .filter(|hook| hook.kind == HookKind::Mapping);
        terms.extend(hooks.map(|hook| {
            source.text[hook.body]
                .trim_start_matches('{')
                .strip_suffix('}')
                .unwrap_or_default()
                .to_owned()
                + "\n"
        }));
    }
    let is_of_constructor = |strategy: &&Operator| {
        program.congruence(strategy).is_some_and(|(_, operator)| operator.is_gom())
    };
    let strategies =
        signature.optional_operators().map(|id| &signature[id]).filter(is_of_constructor);
    [terms, strategies.fold(header, |text, strategy| text + &mapping(&program, strategy))]
}

fn mapping(program: &Program, operator: &Operator) -> String {
    let (Operator { name, sort, .. }, class) = (operator, program.class_of_operator(operator));
    let is_fsym = format!("  is_fsym(t) {{ $t instanceof {class} }}\n");
    if let Some(element) = &operator.element {
        let [empty, cons] = ["Empty", "Cons"].map(|cell| {
            program
                .cell(cell, operator)
                .map(|cell| program.class_of_operator(cell))
                .unwrap_or_default()
        });
        return format!(
            "%oplist {sort} {name}({element}*) {{\n{is_fsym}  make_empty() {{ {empty}.make() }}\n  make_insert(e, l) {{ {cons}.make($e, $l) }}\n  \
             get_head(l) {{ $l.getHead{name}() }}\n  get_tail(l) {{ $l.getTail{name}() }}\n  is_empty(l) {{ $l.isEmpty{name}() }}\n}}\n"
        );
    }
    let is_term = operator.kind != OperatorKind::Congruence;
    let each = |separator: &str, write: &dyn Fn(usize, &str, &str) -> String| {
        let slots = operator.slots.iter().enumerate();
        slots
            .map(|(at, slot)| {
                write(at, if slot.name.is_empty() { "s" } else { &slot.name }, &slot.sort)
            })
            .collect::<Vec<_>>()
            .join(separator)
    };
    format!(
        "%op {sort} {name}({}) {{\n{is_fsym}{}  make({}) {{ {}({}) }}\n}}\n",
        each(", ", &|_, slot, sort| format!("{slot}:{sort}")),
        each("", &|_, slot, _| if is_term {
            format!("  get_slot({slot}, t) {{ $t.get{slot}() }}\n")
        } else {
            String::new()
        }),
        each(", ", &|at, _, _| format!("t{at}")),
        if is_term { format!("{class}.make") } else { format!("new {class}") },
        each(", ", &|at, _, _| format!("$t{at}")),
    )
}
