//! Generated workspaces. Each has a `Main.t`.

use std::path::Path;

pub fn repeat(count: usize, item: impl Fn(usize) -> String) -> String {
    (0..count).map(item).collect()
}

pub fn write(folder: &Path, name: &str, text: String) {
    std::fs::write(folder.join(name), text).unwrap();
}

pub fn signature(folder: &Path, operators: usize) {
    let constructors = repeat(operators, |n| format!("  | node{n}(left:T, size:int, rest:L)\n"));
    write(
        folder,
        "Term.gom",
        format!(
            "module Term\nimports int\nabstract syntax\nT = leaf()\n{constructors}L = list(T*)\n"
        ),
    );
}

pub fn class(body: &str) -> String {
    format!(
        "import term.types.*;\n\npublic class Main {{\n  %include {{ term/Term.tom }}\n  %include {{ sl.tom }}\n{body}}}\n"
    )
}

pub fn method(n: usize) -> String {
    let (one, other) = (n % 40, (n + 7) % 40);
    format!(
        "  /** Rewrites one step, or gives the term back. */
  T step{n}(T term, int depth) {{
    %match(term) {{
      node{one}(leaf(), size, list(front*, x, back*)) && size > 0 -> {{
        return `node{other}(x, size - 1, list(front*, back*));
      }}
      node{other}[left=inner@!leaf()] -> {{ return step{n}(`inner, depth + 1); }}
    }}
    return term;
  }}\n"
    )
}

/// Programs of 100 lines, and a `Main.t` of ten lines for each of `methods`.
pub fn workspace(folder: &Path, programs: usize, methods: usize) {
    signature(folder, 100);
    for n in 0..programs {
        let methods_text = repeat(10, |number| method(methods + 10 * n + number));
        write(folder, &format!("Program{n}.t"), class(&methods_text));
    }
    write(folder, "Main.t", class(&repeat(methods, method)));
}
