//! Turns a rename into what a client can take: edits, questions, and the move of a file.

use ide::rename::Renamed;
use tower_lsp::lsp_types::*;

use super::convert::{Converter, Question};

impl Converter<'_> {
    /// Returns the edit, with a notice for the user. The error is the reason for a refusal.
    pub fn renaming(&self, renamed: &Renamed) -> Result<(WorkspaceEdit, Option<String>), String> {
        let Renamed { files, doubtful, risk, moved } = renamed;
        let (mut edit, notice) = if self.view.abilities.confirms_edits {
            let risk =
                risk.as_ref().map(|risk| Question::new("risk", "May change the program", risk));
            let doubt = Question::new(
                "doubtful",
                "May be something else",
                "what this name refers to cannot be told",
            );
            (self.workspace_edit(&[(files, risk), (doubtful, Some(doubt))]), None)
        } else if let Some(risk) = risk {
            return Err(format!("{risk}. That needs confirming, which this editor cannot ask for"));
        } else {
            (self.workspace_edit(&[(files, None)]), left_to_user(self.files, doubtful))
        };
        let Some((file, name)) = moved else { return Ok((edit, notice)) };
        let refusal = || {
            format!("`{}` would have to be renamed too, which this editor cannot do", file.name())
        };
        let (Some(DocumentChanges::Edits(edits)), true) =
            (edit.document_changes.take(), self.view.abilities.renames_files)
        else {
            return Err(refusal());
        };
        let old_uri = self.view.url_of(self.files, file).ok_or_else(refusal)?;
        let new_uri = old_uri.join(name).map_err(|_| refusal())?;
        let moving =
            ResourceOp::Rename(RenameFile { old_uri, new_uri, options: None, annotation_id: None });
        let steps = edits
            .into_iter()
            .map(DocumentChangeOperation::Edit)
            .chain([DocumentChangeOperation::Op(moving)]);
        edit.document_changes = Some(DocumentChanges::Operations(steps.collect()));
        Ok((edit, notice))
    }
}

/// Lists what a client that cannot ask about an edit is not given.
fn left_to_user(files: &base::files::Files, doubtful: &[ide::FileEdits]) -> Option<String> {
    let of_file = |ide::FileEdits { text, edits }: &ide::FileEdits| {
        let mut lines: Vec<String> = edits
            .iter()
            .map(|edit| (text.lines().line_of(edit.span.start) + 1).to_string())
            .collect();
        lines.dedup();
        format!("{}:{}", files.projects().short_address(&text.file), lines.join(","))
    };
    let places: Vec<String> = doubtful.iter().map(of_file).collect();
    (!places.is_empty()).then(|| {
        format!("These may or may not be the same name, and are left to you: {}", places.join("; "))
    })
}
