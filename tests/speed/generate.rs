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
        let own = repeat(10, |own| method(methods + 10 * n + own));
        write(folder, &format!("Program{n}.t"), class(&own));
    }
    write(folder, "Main.t", class(&repeat(methods, method)));
}

/// The worst case for the parser: no two patterns, terms or Java statements have the same shape.
pub fn unrepeated(folder: &Path, programs: usize) {
    let method = |n: usize| {
        let by_bits = |clear, set| {
            repeat(12, |bit| String::from(if n >> bit & 1 == 0 { clear } else { set }))
        };
        let [pattern, term, sum] =
            [by_bits("_, ", "leaf(), "), by_bits("x, ", "leaf(), "), by_bits("n + ", "n - ")];
        format!(
            "  T step{n}(L all, int n) {{
    %match(all) {{ list({pattern}x) -> {{ return step{n}(`list({term}x), {sum}1); }} }}
    return null;
  }}\n"
        )
    };
    signature(folder, 100);
    for n in 0..programs {
        write(folder, &format!("Program{n}.t"), class(&repeat(10, |own| method(10 * n + own))));
    }
}
