//! Types as they are written.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Type, TypeKind, Types};

/// What is longer ends in `…`.
const MOST_PARTS: usize = 8_000;

/// Types that are shown with the same `Names` agree on their variables.
pub struct Names<'t> {
    types: &'t Types,
    given: FxHashMap<Type, String>,
    taken: FxHashSet<String>,
    next: usize,
}

#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Place {
    Alone,
    LeftOfArrow,
    Conjunct,
    Argument,
}

impl<'t> Names<'t> {
    pub fn new(types: &'t Types) -> Self {
        Self { types, given: FxHashMap::default(), taken: FxHashSet::default(), next: 0 }
    }

    pub fn show(&mut self, of: Type) -> String {
        let mut out = String::new();
        self.write(of, Place::Alone, &mut out, &mut MOST_PARTS.clone());
        out
    }

    /// Shows a type scheme with its quantifier.
    pub fn show_scheme(&mut self, quantified: &[Type], of: Type) -> String {
        let bound: Vec<String> = quantified.iter().map(|&variable| self.show(variable)).collect();
        if bound.is_empty() {
            self.show(of)
        } else {
            format!("forall {}. {}", bound.join(" "), self.show(of))
        }
    }

    fn name(&mut self, variable: Type) -> &str {
        if let Some(name) = self.types.journal.names.get(&variable) {
            return name;
        }
        if !self.given.contains_key(&variable) {
            let mut name = match self.types.kind(variable) {
                TypeKind::Rigid { name, .. } => name.to_string(),
                _ => String::new(),
            };
            while name.is_empty() || !self.taken.insert(name.clone()) {
                let (round, letter) = (self.next / 26, (b'a' + (self.next % 26) as u8) as char);
                name = if round == 0 { format!("'{letter}") } else { format!("'{letter}{round}") };
                self.next += 1;
            }
            self.given.insert(variable, name);
        }
        &self.given[&variable]
    }

    /// `room` is how many more parts may be written.
    fn write(&mut self, of: Type, place: Place, out: &mut String, room: &mut usize) {
        if *room == 0 {
            return out.extend((!out.ends_with('…')).then_some('…'));
        }
        *room -= 1;
        let (types, of) = (self.types, self.types.find(of));
        let loosest = match types.kind(of) {
            TypeKind::Arrow(..) | TypeKind::Forall(..) => Place::Alone,
            TypeKind::Intersection(_) => Place::LeftOfArrow,
            TypeKind::Named(_, parts) if !parts.is_empty() => Place::Conjunct,
            _ => Place::Argument,
        };
        out.extend((place > loosest).then_some('('));
        match types.kind(of) {
            TypeKind::Named(name, parts) => {
                out.push_str(name);
                for &part in parts {
                    out.push(' ');
                    self.write(part, Place::Argument, out, room);
                }
            }
            &TypeKind::Arrow(from, to) => {
                self.write(from, Place::LeftOfArrow, out, room);
                out.push_str(" -> ");
                self.write(to, Place::Alone, out, room);
            }
            TypeKind::Forall(..) => {
                out.push_str("forall");
                let mut body = of;
                while let &TypeKind::Forall(bound, inner) = types.kind(body) {
                    out.push(' ');
                    out.push_str(self.name(bound));
                    body = inner;
                }
                out.push_str(". ");
                self.write(body, Place::Alone, out, room);
            }
            TypeKind::Intersection(parts) => {
                // Unification may have made some of them equal.
                let (mut shown, mut seen) = (Vec::new(), FxHashSet::default());
                for &part in parts {
                    let mut one = String::new();
                    self.write(part, Place::Conjunct, &mut one, room);
                    shown.extend(seen.insert(one.clone()).then_some(one));
                }
                out.push_str(&shown.join(" & "));
            }
            _ => out.push_str(self.name(of)),
        }
        out.extend((place > loosest).then_some(')'));
    }
}
