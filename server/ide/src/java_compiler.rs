//! What a feature may ask of a real Java compiler, where the model cannot tell.

use base::files::{FileId, Files};
use base::text::Location;

use crate::analysis::Findings;

pub trait JavaCompiler: Sync {
    /// Compiles some files, and resolves each identifier in them that is one of `words`. `None` if
    /// there is no compiler, or if it fails.
    fn compile(&self, files: &Files, targets: &[FileId], words: &[String]) -> Option<Compiled>;

    /// Lists the top-level classes of the JDK and of a file's class path whose simple names are
    /// wanted, the shortest first.
    fn library_classes(
        &self,
        files: &Files,
        file: &FileId,
        is_wanted: &dyn Fn(&str) -> bool,
    ) -> Vec<String>;
}

pub struct Compiled {
    pub findings: Vec<Findings>,
    pub names: Vec<ResolvedName>,
}

/// An identifier that the user wrote, with what the compiler takes it for.
pub struct ResolvedName {
    pub at: Location,
    pub target: Target,
    /// A supertype that is missing could declare the name too, and would then win or clash.
    pub may_be_inherited: bool,
}

pub enum Target {
    /// A declaration that the user wrote, by where its name starts.
    Written(FileId, u32),
    /// A class of a library or of a generator, or else the member of it that has this name.
    Foreign { package: String, class: String, member: Option<String> },
}
