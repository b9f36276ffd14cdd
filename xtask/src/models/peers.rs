//! The other programs that count minimal models.

use muvak_field::modular::Reduction;
use muvak_field::{CyclotomicField, PrimeField};
use muvak_poly::PolynomialRing;
use serde_json::Value;

use crate::Result;
use crate::peers::Search;
use crate::process::Job;
use crate::program::{Timing, Verdict};

/// gitfan.lib gets the first prime from here on that has the roots of unity, which favours it.
const LEAST_PRIME: u64 = 1_000_000;

/// Singular's gitfan.lib on a result of `cox`, if Singular is installed.
pub(super) fn gitfan(ring: &Value) -> Result<Option<Job>> {
    let Some(singular) = Search::on_path().singular() else { return Ok(None) };
    let list = |key: &str| ring[key].as_array().into_iter().flatten();
    let names: Vec<&str> =
        list("generators").map(|x| &x["name"]).chain(list("exceptional")).filter_map(Value::as_str).collect();
    let rank = list("valuations").count();
    let rows = list("valuations").enumerate().flat_map(|(i, valuation)| {
        let exceptional =
            (0..rank).map(move |j| if i == j { format!("-{}", valuation["order"]) } else { "0".into() });
        list("generators").map(move |x| x["values"][i].to_string()).chain(exceptional)
    });
    let (prime, relations) = modulo_a_prime(ring, &names)?;
    Ok(Some(singular.input(format!(
        "LIB \"gitfan.lib\"; setcores(1);\nring R = {prime}, ({}), dp;\nideal I = {};\nintmat Q[{rank}][{}] = {};\n\
         list cones = orbitCones(minimalAfaces(fullDimImages(afaces(I, nrows(Q)), Q)), Q);\n\
         size(GITfanParallel(cones, Q, movingCone(Q)));\nquit;\n",
        names.join(", "),
        if relations.is_empty() { "0".into() } else { relations.join(",\n") },
        names.len(),
        rows.collect::<Vec<_>>().join(", "),
    ))))
}

fn modulo_a_prime(ring: &Value, names: &[&str]) -> Result<(u32, Vec<String>)> {
    let field = ring["field"].as_str().ok_or("the ring has no field")?;
    let field = CyclotomicField::new(field.trim_matches(|c: char| !c.is_ascii_digit()).parse().unwrap_or(1))?;
    let reduction =
        (LEAST_PRIME..).find_map(|p| Reduction::new(&field, PrimeField::new(p).ok()?)).ok_or("no prime")?;
    let exact = PolynomialRing::new(field, names.iter().copied())?;
    let (modular, mut relations) = (exact.over(*reduction.field()), Vec::new());
    for relation in ring["relations"].as_array().into_iter().flatten().filter_map(Value::as_str) {
        relations
            .push(modular.format(
                &exact.parse(relation)?.reduce(&reduction).ok_or("the prime divides a denominator")?,
            ));
    }
    Ok((reduction.field().prime(), relations))
}

/// TOPCOM on the junior simplex of Z/n × Z/n in SL₃, if it is installed.
pub(super) fn topcom(n: usize) -> Option<Job> {
    let points: Vec<_> = (0..=n).flat_map(|a| (0..=n - a).map(move |b| format!("[{a},{b},1]"))).collect();
    Some(Search::on_path().topcom()?.input(format!("[{}]\n", points.join(","))))
}

/// Runs a peer, whose last line must be the number of models.
pub(super) fn time(peer: &Job, models: &Value, seconds: f64) -> Result<Timing> {
    let run = peer.run(seconds)?;
    let verdict = match run.stdout.trim().lines().next_back().and_then(|line| line.trim().parse::<u64>().ok())
    {
        _ if run.usage.was_killed => Verdict::OutOfTime,
        Some(count) if run.succeeded() && !run.stdout.contains("? ") => match models.as_u64() {
            Some(ours) if ours != count => Verdict::Wrong(format!("it counts {count}, and muvak {ours}")),
            _ => Verdict::Done,
        },
        _ => Verdict::Failed(run.complaint()),
    };
    Ok(Timing::new(verdict, run.usage))
}
