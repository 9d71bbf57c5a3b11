//! The code, the default severity and the name of each kind of diagnostic.

use std::fmt;
use std::str::FromStr;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Severity {
    Error,
    Warning,
    Info,
    Hint,
    Off,
}

impl Severity {
    pub fn name(self) -> &'static str {
        match self {
            Self::Error => "error",
            Self::Warning => "warning",
            Self::Info => "info",
            Self::Hint => "hint",
            Self::Off => "off",
        }
    }
}

macro_rules! codes {
    ($($variant:ident $name:literal $severity:ident,)*) => {
        /// The kinds of diagnostic. Their names are a promise to users.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, serde::Deserialize)]
        #[serde(try_from = "String")]
        pub enum Code { $($variant),* }

        impl Code {
            pub const ALL: &[Code] = &[$(Self::$variant),*];

            pub fn name(self) -> &'static str {
                match self { $(Self::$variant => $name),* }
            }

            pub fn default_severity(self) -> Severity {
                match self { $(Self::$variant => Severity::$severity),* }
            }
        }
    };
}

codes! {
    Syntax "syntax" Error,
    RemovedConstruct "removed-construct" Error,
    LimitExceeded "limit-exceeded" Error,
    IncludeNotFound "include-not-found" Error,
    BadInclude "bad-include" Error,
    IncludedError "included-error" Error,
    UnknownSort "unknown-sort" Error,
    UnknownOperator "unknown-operator" Error,
    UnknownSlot "unknown-slot" Error,
    DuplicateSort "duplicate-sort" Error,
    DuplicateOperator "duplicate-operator" Error,
    DuplicateSlot "duplicate-slot" Error,
    SubtypeCycle "subtype-cycle" Error,
    SlotSortConflict "slot-sort-conflict" Error,
    BadMapping "bad-mapping" Error,
    BadStrategy "bad-strategy" Error,
    BadHook "bad-hook" Error,
    MissingMember "missing-member" Error,
    ReservedName "reserved-name" Error,
    BadComparison "bad-comparison" Error,
    SortMismatch "sort-mismatch" Error,
    ListMismatch "list-mismatch" Error,
    CannotInfer "cannot-infer" Error,
    Arity "arity" Error,
    MisplacedStar "misplaced-star" Error,
    UnboundVariable "unbound-variable" Error,
    AliasUnderAnti "alias-under-anti" Error,
    DisjunctionMismatch "disjunction-mismatch" Error,
    CircularMatch "circular-match" Error,
    JavaTypeMismatch "java-type-mismatch" Error,
    Java "java" Error,
    NotCompiled "not-compiled" Error,
    TestFailed "test-failed" Error,
    NotInSystem "not-in-system" Error,
    UnknownSymbol "unknown-symbol" Error,
    UnknownType "unknown-type" Error,
    DuplicateName "duplicate-name" Error,
    BadPattern "bad-pattern" Error,
    NonlinearPattern "nonlinear-pattern" Error,
    MissingType "missing-type" Error,
    BadType "bad-type" Error,
    TypeMismatch "type-mismatch" Error,
    HiddenTypeVariable "hidden-type-variable" Error,
    OpaqueVariable "opaque-variable" Error,
    CompilerRejects "compiler-rejects" Warning,
    CompilerDiffers "compiler-differs" Warning,
    MisleadingJump "misleading-jump" Warning,
    IncludeCase "include-case" Warning,
    ListMisuse "list-misuse" Warning,
    ConstantAsVariable "constant-as-variable" Warning,
    NeverMatches "never-matches" Warning,
    UnreachableRule "unreachable-rule" Warning,
    EndlessRule "endless-rule" Warning,
    EndlessStrategy "endless-strategy" Warning,
    UnreachableStrategy "unreachable-strategy" Warning,
    UnboundMuVariable "unbound-mu-variable" Warning,
    RestrictedName "restricted-name" Warning,
    MissingBackquote "missing-backquote" Warning,
    UnknownName "unknown-name" Warning,
    BadSuppression "bad-suppression" Warning,
    MissingLibrary "missing-library" Info,
    UncheckedJava "unchecked-java" Info,
    NonPositive "non-positive" Info,
    InconsistentConstant "inconsistent-constant" Warning,
    MayNotTerminate "may-not-terminate" Info,
    OverlappingRules "overlapping-rules" Info,
    UnusedVariable "unused-variable" Hint,
    MissingCases "missing-cases" Off,
}

impl Code {
    /// The code's section of the diagnostics manual, without its heading.
    pub fn section_of(self, manual: &str) -> &str {
        let section = manual.split_once(&format!("\n### {self}\n")).map_or("", |(_, rest)| rest);
        section.split("\n##").next().unwrap_or_default().trim()
    }
}

impl fmt::Display for Code {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(self.name())
    }
}

impl FromStr for Code {
    type Err = String;

    fn from_str(name: &str) -> Result<Self, String> {
        Self::ALL.iter().copied().find(|code| code.name() == name).ok_or_else(|| {
            match super::nearest(name, Self::ALL.iter().map(|code| code.name())) {
                Some(near) => format!("`{name}` is no diagnostic code; did you mean `{near}`?"),
                None => format!("`{name}` is no diagnostic code"),
            }
        })
    }
}

impl TryFrom<String> for Code {
    type Error = String;

    fn try_from(name: String) -> Result<Self, String> {
        name.parse()
    }
}
