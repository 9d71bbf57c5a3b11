//! Finds the constants that let a typed term diverge, as the `f` of Example 3.7 in Liquori and Wack.
//!
//! With `wrap : (a -> a) -> b` and `back : b -> a`, a function on `a` can be packed into an `a` and
//! given to itself. So `wrap` is reported: `a` can hold its result, and is left of an arrow.

use base::diagnostic::{Code, Diagnostic};
use rustc_hash::FxHashSet;
use smol_str::SmolStr;

use crate::program::*;
use crate::types::{Type, TypeKind, Types};

struct Constant {
    symbol: SymbolId,
    arguments: Vec<Type>,
    /// The type constructor of its result.
    result: SmolStr,
    /// The types that this constructor is applied to there.
    parameters: Vec<Type>,
    /// An argument has a type variable that the result lacks, so it can be of any type.
    hides_a_type: bool,
}

/// A type constructor, and the position of a parameter whose values it can hold a function of.
type Consumed = FxHashSet<(SmolStr, usize)>;

pub fn check(program: &mut Program) {
    let inconsistent: Vec<_> =
        program.symbol_ids().filter_map(|id| inconsistency(program, id)).collect();
    program.diagnostics.extend(inconsistent);
    let constants: Vec<_> = program.symbol_ids().filter_map(|id| constant(program, id)).collect();
    let consumed = consumed_parameters(&program.types, &constants);
    // The constants of one `con` have one type, so only the first is reported.
    let mut reported = FxHashSet::default();
    for constant in &constants {
        let inputs = inputs_of(&program.types, constant, &consumed);
        let Some((item, span)) = program[constant.symbol].declared else { continue };
        if inputs.is_empty() || program[item].is_broken || !reported.insert(item) {
            continue;
        }
        let result = &constant.result;
        let is_input =
            |name: &SmolStr| inputs.iter().any(|&input| names(&program.types, input, name));
        let Some(holder) = holders(&program.types, &constants, result).into_iter().find(is_input)
        else {
            continue;
        };
        let cause = if holder == *result {
            format!("`{result}` is left of an arrow in an argument of its own constant")
        } else {
            format!(
                "`{holder}` can hold `{result}`, and is left of an arrow in an argument of this constant"
            )
        };
        let message = format!("{cause}, so typed terms can diverge");
        program.diagnostics.push(Diagnostic::new(Code::NonPositive, span, message));
    }
}

/// Example 5.3: a constant that takes falsehood and returns it lets a closed term have that type.
fn inconsistency(program: &Program, symbol: SymbolId) -> Option<Diagnostic> {
    let Symbol { name, scheme, declared, kind, .. } = &program[symbol];
    let types = &program.types;
    let is_falsehood = |of: Type| matches!(*types.kind(of), TypeKind::Forall(bound, body) if bound == types.find(body));
    let (mut rest, mut takes_falsehood) =
        (scheme.filter(|_| *kind == SymbolKind::Constant)?, false);
    while let TypeKind::Arrow(from, to) = *types.kind(rest) {
        (rest, takes_falsehood) = (to, takes_falsehood || is_falsehood(from));
    }
    let message = format!(
        "`{name}` takes `forall 'a. 'a` and returns it, so a pattern can give that type to a closed term"
    );
    let warning = Diagnostic::new(Code::InconsistentConstant, declared.as_ref()?.1, message);
    (takes_falsehood && is_falsehood(rest))
        .then(|| warning.help("that type is falsehood, so the types of this file prove nothing"))
}

fn constant(program: &mut Program, symbol: SymbolId) -> Option<Constant> {
    let scheme = program[symbol].scheme.filter(|_| program[symbol].kind == SymbolKind::Constant)?;
    let types = &mut program.types;
    let (arguments, result) = types.uncurried(scheme);
    let TypeKind::Named(result, parameters) = types.kind(result).clone() else { return None };
    types.allow(0);
    let hides_a_type = !types.hidden_variables(scheme).is_empty();
    Some(Constant { symbol, arguments, result, parameters, hides_a_type })
}

fn names(types: &Types, whole: Type, name: &SmolStr) -> bool {
    types.has_part(whole, &|shape| matches!(shape, TypeKind::Named(other, _) if other == name))
}

/// The type constructors whose values can hold a value of `held`, itself first.
fn holders(types: &Types, constants: &[Constant], held: &SmolStr) -> Vec<SmolStr> {
    let mut found = vec![held.clone()];
    let mut next = 0;
    while let Some(inner) = found.get(next).cloned() {
        for constant in constants {
            let holds = constant.hides_a_type
                || constant.arguments.iter().any(|&argument| names(types, argument, &inner));
            if holds && !found.contains(&constant.result) {
                found.push(constant.result.clone());
            }
        }
        next += 1;
    }
    found
}

/// The types that the functions inside a constant's arguments take.
fn inputs_of(types: &Types, constant: &Constant, consumed: &Consumed) -> Vec<Type> {
    let (mut inputs, mut pending) = (Vec::new(), constant.arguments.clone());
    while let Some(next) = pending.pop() {
        match types.kind(next) {
            TypeKind::Arrow(from, _) => inputs.push(*from),
            TypeKind::Named(name, parts) => {
                let positions =
                    (0..parts.len()).filter(|&at| consumed.contains(&(name.clone(), at)));
                inputs.extend(positions.map(|at| parts[at]));
            }
            _ => {}
        }
        pending.extend(types.kind(next).parts());
    }
    inputs
}

/// With `test : ('a -> bool) -> test 'a`, the `t` of `test t` is left of an arrow too.
fn consumed_parameters(types: &Types, constants: &[Constant]) -> Consumed {
    let mut consumed = Consumed::default();
    loop {
        let known = consumed.len();
        for constant in constants.iter().filter(|constant| !constant.parameters.is_empty()) {
            let inputs = inputs_of(types, constant, &consumed);
            for (at, &parameter) in constant.parameters.iter().enumerate() {
                let is_parameter = |shape: &TypeKind| std::ptr::eq(shape, types.kind(parameter));
                if inputs.iter().any(|&input| types.has_part(input, &is_parameter)) {
                    consumed.insert((constant.result.clone(), at));
                }
            }
        }
        if consumed.len() == known {
            return consumed;
        }
    }
}
