//! Without jdtls, an editor still sees into the JDK, the jars and the runtime.

use std::path::Path;

use serde_json::{Value, json};

use crate::client::{Client, at};
use crate::{Folder, TERM, java};

const HEAD: &str = "import java.util.*; import term.types.*; import tom.library.sl.*;
class Main { %include { sl.tom } %include { term/Term.tom }
void f(T t, Map<String, List<T>> all, Strategy s, lib.Box<T> box) {
";

const BOX: &str = "package lib;
public class Box<E extends Comparable<? super E>> {
  public static final int[] SIZES = {};
  @SafeVarargs public Box(E first, E... rest) throws java.io.IOException { }
  public E take() { return null; }
  public <F> java.util.Map.Entry<E, F> with(F other) { return null; }
  private void hidden() { }
  public interface Lid { }
}";

struct Editor {
    client: Client,
    uri: String,
}

impl Editor {
    fn start(folder: &Folder, jdk: Option<&Path>) -> Self {
        let mut command = java::trusting();
        command.envs(jdk.map(|home| ("JAVA_HOME", home)));
        let params = json!({ "initializationOptions": { "java": { "server": "/no/jdtls" } } });
        Self {
            client: Client::start(command, Some(&folder.root), params).0,
            uri: folder.url("Main.t"),
        }
    }

    /// Asks about the `$0` in a statement of `f`.
    fn ask(&mut self, method: &str, statement: &str) -> Value {
        let position = [HEAD.lines().count() as _, statement.find("$0").unwrap() as _];
        self.client.open(&self.uri, &format!("{HEAD}{}\n}} }}", statement.replace("$0", "")));
        self.client.request(&format!("textDocument/{method}"), at(&self.uri, position))
    }

    #[track_caller]
    fn offers(&mut self, statement: &str, wanted: &str) {
        let list = self.ask("completion", statement);
        let labels: Vec<_> =
            list["items"].as_array().unwrap().iter().map(|item| &item["label"]).collect();
        assert!(labels.contains(&&json!(wanted)), "{statement}: {labels:?}");
    }

    fn definition_text(&mut self, statement: &str) -> String {
        let uri = self.ask("definition", statement)["uri"].take();
        let url: tower_lsp::lsp_types::Url = serde_json::from_value(uri).unwrap();
        std::fs::read_to_string(url.to_file_path().unwrap()).unwrap()
    }
}

#[test]
fn the_classes_of_each_jdk_are_completed_and_explained() {
    let Some(_) = java::javac() else { return };
    let folder = Folder::new(&[("Term.gom", TERM)]);
    let others = java::other_jdks();
    for jdk in others.iter().map(|home| Some(home.as_path())).chain([None]) {
        let mut editor = Editor::start(&folder, jdk);
        editor.offers("System.out.pri$0", "println");
        editor.offers("all.getOr$0", "getOrDefault");
        editor.offers("all.get(\"a\").get(0).$0", "isleaf");
        editor.offers("all.entrySet().iterator().next().getKey().sub$0", "substring");
        editor.offers("for (Map.En$0)", "Entry");
        editor.offers("s.vis$0", "visitLight");
        editor.offers("all.forEach((name, terms) -> name.$0)", "substring");
        editor.offers("all.forEach((name, terms) -> terms.get(0).is$0)", "isleaf");
        editor.offers("all.keySet().stream().filter(name -> name.$0)", "substring");
        editor.offers("all.get(\"a\").sort((one, other) -> other.$0)", "isleaf");
        editor.offers("all.get(\"a\").replaceAll(term -> term.$0)", "isleaf");
        editor.offers("all.keySet().stream().reduce((one, other) -> one.$0)", "substring");
        editor.offers("Comparator<T> order = (one, other) -> one.$0", "isleaf");
        editor.offers("for (var terms : all.values()) terms.get(0).$0", "isleaf");
        editor.offers("Optional.of(t).get().$0", "isleaf");
        editor.offers("Arrays.asList(\"a\", \"b\").get(0).$0", "substring");
        editor.offers("new AIOOB$0", "ArrayIndexOutOfBoundsException");
        let help = editor.ask("signatureHelp", "all.put(\"a\", $0)");
        assert!(help["signatures"][0]["label"].as_str().unwrap().starts_with("V put(K "), "{help}");
        assert_eq!(help["activeParameter"], 1);
        assert!(editor.ask("hover", "all.cl$0ear();").to_string().contains("void clear()"));
        assert!(editor.definition_text("Bit$0Set bits;").contains("public class BitSet"));
    }
}

#[test]
fn a_class_of_a_jar_is_read_as_its_declarations() {
    let Some(_) = java::javac() else { return };
    let folder = Folder::new(&[("Term.gom", TERM)]);
    folder.write("lib/box.jar", java::jar(&[("Box.java", BOX)]));
    let mut editor = Editor::start(&folder, None);
    editor.offers("box.take().$0", "isleaf");
    let list = editor.ask("completion", "new Bo$0");
    let classes = list["items"].as_array().unwrap().iter().filter_map(|it| it["detail"].as_str());
    assert!(
        classes.take_while(|class| !class.contains("Bound")).any(|it| it == "lib.Box"),
        "{list}"
    );
    let outline = editor.definition_text("box.ta$0ke();");
    let declarations = "
public class Box<E extends Comparable<? super E>> {
  public static final int[] SIZES;
  public Box(E arg0, E... arg1) throws IOException {}
  public E take();
  public <F> Map.Entry<E, F> with(F arg0);
  public static interface Lid {
  }
}
";
    assert!(outline.ends_with(declarations), "{outline}");
}

#[test]
fn a_variable_that_is_made_of_itself_has_no_members() {
    let Some(_) = java::javac() else { return };
    let folder = Folder::new(&[("Term.gom", TERM)]);
    let mut editor = Editor::start(&folder, None);
    let class = "class L { <X> X any(X a, X b, X c, X d) { return a; } }";
    editor.offers(&format!("{class} var a = new L().any(t, t, t, t); a.$0"), "isleaf");
    let list = editor.ask("completion", &format!("{class} var a = new L().any(a, a, a, a); a.$0"));
    assert_eq!(list["items"], json!([]));
}

#[test]
fn an_untrusted_workspace_reads_no_library() {
    let folder = Folder::new(&[("Term.gom", TERM)]);
    let mut editor = Editor { client: folder.serve(), uri: folder.url("Main.t") };
    editor.offers("t.$0", "isleaf");
    assert_eq!(editor.ask("definition", "Bit$0Set bits;"), Value::Null);
}
