//! Writes the invariants of a group in GAP's syntax as a script: `cargo run --example convert magma`.

use muvak_budget::Budget;
use muvak_io::{Error, Format, GroupOptions, Report, RingOfInvariants, Source, read_group};

fn main() -> muvak_io::Result<()> {
    let name = std::env::args().nth(1).unwrap_or("singular".into());
    let format = Format::named(&name).ok_or_else(|| Error::new(format!("no format is named `{name}`")))?;
    let (source, budget) = (Source::new("the example", "Group((1,2,3), (1,2));"), Budget::unlimited());
    let group = read_group(&source, &GroupOptions::default(), &budget)?;
    let invariants = group.invariants(&budget)?;
    let assumptions = muvak_cox::invariant_assumptions(invariants.found(), None, &budget);
    print!(
        "{}",
        Report::invariants(group, RingOfInvariants::OfGroup, invariants, None, assumptions)?.render(format)
    );
    Ok(())
}
