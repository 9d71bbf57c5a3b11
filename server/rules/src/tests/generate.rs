//! Random rule files. Most are ill typed, and the checker chooses among them.

use fastrand::Rng;

use crate::program::System;

/// Makes `factor` times as many generators as `PROPTEST_CASES` asks for, with seeds from
/// `PROPTEST_RNG_SEED` on.
pub fn seeds(factor: u64) -> impl Iterator<Item = Rng> {
    let setting =
        |name, default| std::env::var(name).map_or(default, |value| value.parse().unwrap());
    let first = setting("PROPTEST_RNG_SEED", 0);
    (first..first + factor * setting("PROPTEST_CASES", 256)).map(Rng::with_seed)
}

pub struct Generator {
    pub dice: Rng,
    system: System,
    /// The symbols that are declared, each with the number of arguments that a pattern gives it.
    symbols: Vec<(&'static str, usize)>,
    scope: Vec<String>,
    pub text: String,
}

impl Generator {
    pub fn new(dice: Rng, system: System) -> Self {
        let mut text = format!(
            "system {system} type bool type box type pair 'a 'b con true : bool con suc : int -> int con pair : 'a -> 'b -> pair 'a 'b\n"
        );
        let mut generator = Self {
            dice,
            system,
            symbols: vec![("true", 0), ("1", 0), ("suc", 1), ("pair", 2)],
            scope: vec![],
            text: String::new(),
        };
        if system != System::Rhostk || generator.dice.bool() {
            text += "con box : 'a -> box\n";
            generator.symbols.push(("box", 1));
        }
        if system == System::Rhostk {
            text += "con same : 'a -> 'a\n";
            generator.symbols.push(("same", 2));
        } else {
            text += "fun snd : 'a -> 'b -> 'b rule snd X Y -> Y\n";
            generator.symbols.push(("snd", 1));
        }
        Self { text, ..generator }
    }

    fn pick<T: Clone>(&mut self, all: &[T]) -> T {
        all[self.dice.usize(..all.len())].clone()
    }

    /// Makes a pattern and a term that it matches. The pattern's variables come into scope.
    pub fn pattern(&mut self, depth: u32, outer: usize) -> (String, String) {
        if depth == 0 || self.dice.u8(..3) == 0 {
            let inner = self.scope.split_off(outer);
            let instance = self.term(1);
            self.scope.extend(inner);
            self.scope.push(format!("X{}", self.scope.len()));
            return (self.scope[self.scope.len() - 1].clone(), instance);
        }
        let (head, count) = self.pick(&self.symbols.clone());
        let (patterns, instances): (Vec<_>, Vec<_>) =
            (0..count).map(|_| self.pattern(depth - 1, outer)).unzip();
        (format!("({head} {})", patterns.join(" ")), format!("({head} {})", instances.join(" ")))
    }

    pub fn term(&mut self, depth: u32) -> String {
        let outer = self.scope.len();
        match self.dice.u8(..if depth == 0 { 3 } else { 11 }) {
            0 | 1 if outer > 0 => self.pick(&self.scope.clone()),
            0..=2 => self.pick(&self.symbols.clone()).0.into(),
            3 | 4 => format!("({} {})", self.term(depth - 1), self.term(depth - 1)),
            5 => format!("(pair {} {})", self.term(depth - 1), self.term(depth - 1)),
            6 if self.system == System::Rhostk => format!(
                "({} ; {})",
                self.term(depth - 1),
                if self.dice.bool() { "stk".into() } else { self.term(depth - 1) }
            ),
            form => {
                let is_plain =
                    self.system == System::Rank2 || (self.system == System::Relaxed && form == 10);
                let (pattern, subject) = self.pattern(if is_plain { 0 } else { 2 }, outer);
                let body = self.term(depth - 1);
                self.scope.truncate(outer);
                let keyword = match self.system {
                    System::Opaque => self.pick(&["let_m", "let_pm", "let_p"]),
                    System::Relaxed => "let_m",
                    _ => "let",
                };
                match form {
                    ..=8 => format!("({pattern} -> {body})"),
                    9 => format!("(({pattern} -> {body}) {subject})"),
                    _ => format!("({keyword} {pattern} << {subject} in {body})"),
                }
            }
        }
    }

    /// Adds a rule, and gives a call that it matches.
    pub fn function(&mut self) -> String {
        let (pattern, argument) = self.pattern(2, 0);
        let mut body = self.term(1);
        if self.dice.u8(..3) == 0 {
            body += &format!(" <== {} {} {}", self.term(1), self.pick(&["==", "!="]), self.term(0));
        }
        self.scope.clear();
        if self.system != System::Opaque || self.dice.bool() {
            let from = self.pick(&["box", "'a", "pair 'a 'b", "('a -> 'a)", "int"]);
            let to = self.pick(&["int", "bool", "'a", "'b", "box"]);
            self.text += &format!("fun f : {from} -> {to}\n");
        }
        self.text += &format!("rule f {pattern} -> {body}\n");
        format!("f {argument}")
    }
}
