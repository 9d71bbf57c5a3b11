//! Bounds the memory of a job that goes through a whole project.

use parking_lot::Mutex;

use super::Files;

/// Hands out views that hold large results for one batch of files and the next, which is likely to
/// include the same ones.
pub struct Batches {
    size: usize,
    state: Mutex<State>,
}

struct State {
    taken: usize,
    current: Files,
    previous: Option<Files>,
}

impl Batches {
    pub fn new(files: &Files, size: usize) -> Self {
        Self {
            size,
            state: Mutex::new(State { taken: 0, current: files.holding_nothing(), previous: None }),
        }
    }

    /// Returns the view to analyse one more file in, and starts a new batch when this one is full.
    pub fn next_view(&self) -> Files {
        let mut state = self.state.lock();
        state.taken += 1;
        let outdated = state.taken.is_multiple_of(self.size).then(|| {
            let next = state.current.holding_nothing();
            let last = std::mem::replace(&mut state.current, next);
            state.previous.replace(last)
        });
        let view = state.current.clone();
        // Freeing takes time, and the other threads must not wait for it.
        drop(state);
        drop(outdated);
        view
    }
}
