//! Lists and reads the workspace ahead of need. Nothing waits for it: a file that needs the index
//! sooner makes its own part.

use std::sync::Arc;

use base::diagnostic::counted;

use super::background::{Progress, in_background};
use super::state::Shared;

pub async fn index(shared: &Arc<Shared>) {
    let progress = Progress::begin(shared, "index", "Indexing Tom files").await;
    let (files, reporter) = (shared.view().files, progress.clone());
    let count = in_background(move || {
        let all = files.projects().project_files(None);
        for (done, listed) in all.iter().enumerate() {
            syntax::mentions(&files, &listed.file);
            reporter.report(done + 1, all.len());
        }
        all.len()
    });
    progress.end(counted(count.await.unwrap_or(0), "file"));
    shared.tell_once(shared.view().files.projects().listing_problems());
}
