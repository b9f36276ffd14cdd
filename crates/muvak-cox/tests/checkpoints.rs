//! A run that is cut into pieces gives the answer of an uncut one, with little more work.

use muvak_budget::{Budget, Outcome};
use muvak_cox::{Checkpoint, CoxRing, MatrixGroup, Options};

/// Runs until the ring is complete, each time for so many polls and from the text of the last checkpoint.
fn in_pieces(
    group: &MatrixGroup,
    polls: u64,
    most: usize,
    mut text: String,
) -> Option<(CoxRing, usize, String)> {
    let thread = rayon::ThreadPoolBuilder::new().num_threads(1).build().unwrap();
    (1..=most).find_map(|piece| {
        let checkpoint = Checkpoint::decode(&text, "").unwrap();
        let options = Options::default().with_checkpoint(&checkpoint);
        let outcome =
            thread.install(|| CoxRing::compute(group, &options, &Budget::unlimited().with_poll_limit(polls)));
        text = checkpoint.encode("");
        match outcome {
            Ok(Outcome::Complete(cox)) if cox.assumptions().is_empty() => Some((cox, piece, text.clone())),
            _ => None,
        }
    })
}

fn empty() -> String {
    Checkpoint::default().encode("")
}

fn assert_same(found: &CoxRing, expected: &CoxRing) {
    assert_eq!((found.generators(), found.relations()), (expected.generators(), expected.relations()));
}

#[test]
fn pieces_that_are_each_too_short_add_up() {
    for name in ["G5", "G(7,1,2)", "SL3(H)", "1/13(1,3,9)"] {
        let group = MatrixGroup::named(name).unwrap();
        let mut lengths = std::iter::successors(Some(64), |polls| Some(polls + polls / 4));
        let enough = lengths.find(|&polls| in_pieces(&group, polls, 1, empty()).is_some()).unwrap();
        let (cox, pieces, _) = in_pieces(&group, enough * 3 / 4, 6, empty()).expect(name);
        assert!(pieces > 1, "{name}");
        assert_same(&cox, &CoxRing::of(&group).unwrap());
    }
}

#[test]
fn the_steps_of_another_group_are_never_used() {
    let mut text = empty();
    for name in ["G4", "G5", "G(4,1,2)", "G(4,2,2)", "1/7(1,2,4)", "1/7(1,1,5)", "G4"] {
        let (group, cox);
        group = MatrixGroup::named(name).unwrap();
        (cox, _, text) = in_pieces(&group, u64::MAX, 1, text).unwrap();
        assert_same(&cox, &CoxRing::of(&group).unwrap());
    }
}
