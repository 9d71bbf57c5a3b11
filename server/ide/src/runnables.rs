//! What can be run in a file: each `main`, and each JUnit class and method.

use base::files::{FileId, Files};
use base::text::Span;
use syntax::java::{Bodies, Declaration, DeclarationKind, Field, Kind, Node, java_file};

#[derive(Debug)]
pub struct Runnable {
    /// The name of the method or the class.
    pub span: Span,
    /// The test, as `test --only` takes it, such as `app.MainTest.adds`. A `main` has none.
    pub test: Option<String>,
    pub is_class: bool,
}

const TEST_ANNOTATIONS: [&str; 4] = ["Test", "ParameterizedTest", "RepeatedTest", "TestFactory"];

/// Lists them in the order of the text, with a test class before its methods.
pub fn runnables(files: &Files, file: &FileId) -> Vec<Runnable> {
    let may_have_any =
        files.text(file).is_ok_and(|text| text.contains("main") || text.contains("junit"));
    if !file.kind().is_program() || !may_have_any {
        return vec![];
    }
    let (java, mut found) = (java_file(files, file, Bodies::None), Vec::<Runnable>::new());
    let declarations = java.root().descendants().filter_map(Node::declaration);
    for method in declarations.filter(|it| it.kind == DeclarationKind::Method && !it.name.is_made())
    {
        let classes: Vec<Node> =
            method.holder.ancestors().filter(|node| node.kind().declares_class()).collect();
        let names: Vec<Node> =
            classes.iter().rev().filter_map(|class| class.field(Field::Name)).collect();
        let Some((class, class_name)) = classes.first().zip(names.last()) else { continue };
        if is_main(method) && classes.len() == 1 {
            found.push(Runnable { span: method.name.span(), test: None, is_class: false });
        } else if is_test(method, *class)
            && !class_name.declaration().is_some_and(|it| it.is_marked("abstract"))
        {
            let nested = names.iter().map(|name| name.text()).collect::<Vec<_>>().join("$");
            let owner =
                format!("{}.{nested}", java.root().package()).trim_start_matches('.').to_owned();
            let test = Some(format!("{owner}.{}", method.name.text()));
            if found.iter().all(|known| known.span != class_name.span()) {
                found.push(Runnable { span: class_name.span(), test: Some(owner), is_class: true });
            }
            found.push(Runnable { span: method.name.span(), test, is_class: false });
        }
    }
    found
}

fn is_main(method: Declaration) -> bool {
    let takes_strings = |parameter: Declaration| parameter.holder.text().contains("String");
    method.name.text() == "main"
        && method.holder.has_modifier(Kind::Static)
        && method.parameters().map(takes_strings).eq([true])
}

fn is_test(method: Declaration, class: Node) -> bool {
    let modifiers = method.holder.child(Kind::Modifiers).into_iter().flat_map(Node::children);
    let mut annotations =
        modifiers.filter_map(|modifier| modifier.field(Field::Name)?.text().rsplit('.').next());
    let is_of_junit_3 =
        class.child(Kind::Superclass).is_some_and(|above| above.text().ends_with("TestCase"));
    annotations.any(|name| TEST_ANNOTATIONS.contains(&name))
        || (is_of_junit_3 && method.name.text().starts_with("test") && method.takes(0))
}
