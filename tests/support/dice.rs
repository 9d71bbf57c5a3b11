//! Seeded random choices for property tests. They are drawn from bytes, which proptest shrinks.

use proptest::collection::vec;
use proptest::prelude::any;
use proptest::test_runner::{Config, RngSeed, TestRunner};

pub struct Dice(std::vec::IntoIter<u8>);

impl Dice {
    /// Returns a number below `sides`. It is zero once the bytes run out, so zero should be the
    /// simplest choice.
    pub fn roll(&mut self, sides: usize) -> usize {
        let bytes = self.0.by_ref().take(if sides > 64 { 2 } else { 1 });
        bytes.fold(0, |number, byte| number << 8 | usize::from(byte)) % sides
    }

    pub fn pick<'a, T>(&mut self, choices: &'a [T]) -> &'a T {
        &choices[self.roll(choices.len())]
    }
}

/// `PROPTEST_CASES` and `PROPTEST_RNG_SEED` ask for a longer or another run.
pub fn for_all(cases: u32, property: impl Fn(&mut Dice)) {
    let mut config =
        Config { failure_persistence: None, max_shrink_time: 60_000, ..Config::default() };
    if std::env::var_os("PROPTEST_CASES").is_none() {
        config.cases = cases;
    }
    if std::env::var_os("PROPTEST_RNG_SEED").is_none() {
        config.rng_seed = RngSeed::Fixed(2010);
    }
    let outcome = TestRunner::new(config).run(&vec(any::<u8>(), 400), |bytes| {
        property(&mut Dice(bytes.into_iter()));
        Ok(())
    });
    if let Err(
        proptest::test_runner::TestError::Fail(reason, _)
        | proptest::test_runner::TestError::Abort(reason),
    ) = outcome
    {
        panic!("{reason}");
    }
}
