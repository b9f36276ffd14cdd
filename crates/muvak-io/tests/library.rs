//! Files in and out, with no program.

use muvak_budget::{Budget, Stop};
use muvak_cox::{CoxRing, Options};
use muvak_io::{
    Format, GroupOptions, ModelsOptions, Quotient, Report, ResultKind, Saved, Source, named_group, read_group,
};

fn cox(name: &str, options: &Options, budget: &Budget) -> Report {
    let group = named_group(name, &GroupOptions::default(), budget).unwrap();
    let outcome = CoxRing::compute(&group, options, budget).unwrap();
    Report::cox(group, outcome)
}

#[test]
fn a_partial_result_is_saved_opened_and_resumed() {
    let (folder, budget) = (tempfile::tempdir().unwrap(), Budget::unlimited());
    let partial = cox("D5", &Options::default(), &budget.clone().with_max_degree(2));
    assert_eq!(partial.stop(), Some(Stop::Degree));
    for &format in Format::ALL {
        let path = folder.path().join(format!("ring.{}", format.extension()));
        partial.save(&path).unwrap();
        assert_eq!(std::fs::read_to_string(path).unwrap(), partial.render(format));
        assert_eq!(Format::named(format.names()[0]), Some(format));
    }
    assert!(partial.save(folder.path().join("ring.doc")).unwrap_err().message().contains("no format"));

    let source = Source::open(folder.path().join("ring.json")).unwrap();
    let saved = Saved::open(&source, ResultKind::Cox).unwrap();
    assert_eq!(read_group(&source, &GroupOptions::default(), &budget).unwrap().order(), 12);
    assert!(Saved::open(&source, ResultKind::Basis).is_err());
    let whole = cox("D5", &saved.resume_cox(Options::default(), &budget).unwrap(), &budget);
    assert_eq!(whole.render(Format::Json), cox("D5", &Options::default(), &budget).render(Format::Json));
    assert!(!whole.is_behind(&saved) && Report::empty(ResultKind::Cox, Stop::Time).is_behind(&saved));
}

#[test]
fn an_error_quotes_its_line_or_names_its_limit() {
    let (source, budget) = (Source::new("g.toml", "\ngenerators = [[['1/0']]]"), Budget::unlimited());
    let error = read_group(&source, &GroupOptions::default(), &budget).unwrap_err();
    assert!(error.stop().is_none() && error.to_string().contains("g.toml:2:20"));
    budget.interrupt(Stop::Memory);
    assert_eq!(
        read_group(&source, &GroupOptions::default(), &budget).unwrap_err().stop(),
        Some(Stop::Memory)
    );
}

/// Each run is stopped at another poll of its budget, and goes on from what the one before it saved.
#[test]
fn a_count_that_is_stopped_again_and_again_ends_as_one_that_is_not() {
    let group =
        Source::new("group", "[[[E(3),0,0],[0,E(3)^2,0],[0,0,1]], [[1,0,0],[0,E(3),0],[0,0,E(3)^2]]]");
    let run = |earlier: Option<&Saved>, budget: &Budget| {
        let quotient = Quotient::read(&group, &Default::default(), &Budget::unlimited()).unwrap();
        quotient.models(&ModelsOptions::default(), earlier, budget).unwrap()
    };
    let (mut earlier, mut polls, mut stopped_counts) = (None, 1, 0);
    let end = loop {
        let report = run(earlier.as_ref(), &Budget::unlimited().with_poll_limit(polls));
        let json = report.render(Format::Json);
        if report.stop().is_none() {
            break json;
        }
        stopped_counts += usize::from(json.contains("\"pending\""));
        if earlier.as_ref().is_none_or(|earlier| !report.is_behind(earlier)) {
            earlier = Some(Saved::open(&Source::new("partial", &json), ResultKind::Models).unwrap());
        }
        polls += polls / 16 + 1;
    };
    assert!(stopped_counts > 0 && end.contains("\"models\": 79,"));
    assert_eq!(end, run(None, &Budget::unlimited()).render(Format::Json));
}
