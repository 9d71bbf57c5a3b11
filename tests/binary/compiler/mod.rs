//! Tests of the compiler. Each builds real programs with the real javac, and runs them.

mod commands;
mod debugger;
mod first_steps;
mod junit;
mod limits;
mod matching;
mod naive;
mod programs;
mod random_renames;
mod soundness;
#[cfg(unix)]
mod stand_ins;

use std::cell::RefCell;
use std::process::Command;

use crate::dice::{Dice, for_all};
use crate::{Folder, Output, java};

impl Folder {
    /// Runs the folder's `Main.t`, which must succeed, and returns what it prints.
    fn printed(&self) -> String {
        succeeded(self.run("run Main.t"))
    }

    /// Runs a tool of the JDK, such as `java`.
    fn jdk(&self, tool: &str, arguments: &str) -> Output {
        let program = java::javac().unwrap().with_file_name(tool);
        crate::run(Command::new(program), &self.root, arguments)
    }
}

#[track_caller]
fn succeeded(output: Output) -> String {
    assert_eq!(output.code, 0, "{}{}", output.out, output.error);
    output.out
}

/// Returns a `Main.t` with a Gom module `M`, some members, and the statements of `main` on its sixth line.
fn main_with(sorts: &str, members: &str, statements: &str) -> String {
    format!(
        "import main.m.types.*;\npublic class Main {{\n\
         %gom {{ module M imports int String abstract syntax {sorts} }}\n{members}\n\
         public static void main(String[] args) throws Exception {{\n{statements}\n}}\n}}\n"
    )
}

/// Draws seeded cases up front. One run of javac for them all is far quicker than one for each.
fn draw<T>(count: u32, case: impl Fn(&mut Dice) -> T) -> Vec<T> {
    let cases = RefCell::new(Vec::new());
    for_all(count, |dice| cases.borrow_mut().push(case(dice)));
    cases.into_inner()
}
