//! What each peer is told, and how its reply is read.
//!
//! The scripts print a line `lead: EXPONENTS` for each element, and then `seconds: TIME`. The time
//! is that of the one call which computes the basis.

use num_integer::gcd;

use super::problem::{Ordering, Problem};
use crate::Result;

/// Stands for no degree limit, where a peer insists on one.
const FAR: u64 = 100_000;

#[derive(Debug, PartialEq)]
pub(super) struct Reply {
    pub(super) leading_exponents: Vec<Vec<u32>>,
    /// `None` if the peer does not time itself.
    pub(super) seconds: Option<f64>,
}

fn commas(numbers: &[i64]) -> String {
    numbers.iter().map(i64::to_string).collect::<Vec<_>>().join(",")
}

/// `subduction` is `Top` or `Engine`.
pub(super) fn subalgebra_bases(problem: &Problem, subduction: &str) -> Option<String> {
    let ordering = match &problem.ordering {
        Ordering::Named(name) => match &name[..] {
            "lex" => "Lex".into(),
            "deglex" => "GLex".into(),
            "degrevlex" => "GRevLex".into(),
            _ => return None,
        },
        Ordering::Matrix(rows) => {
            let weights: Vec<_> = rows.iter().map(|row| format!("Weights => {{{}}}", commas(row))).collect();
            format!("{{{}}}", weights.join(", "))
        }
    };
    let field =
        if problem.characteristic == 0 { "QQ".into() } else { format!("ZZ/{}", problem.characteristic) };
    let quotient = match &problem.relations[..] {
        [] => "P".into(),
        relations => format!("P/ideal({})", problem.list(relations)),
    };
    Some(format!(
        r#"needsPackage "SubalgebraBases";
P = {field}[{variables}, MonomialOrder => {ordering}];
A = {quotient};
given = matrix(A, {{{{{generators}}}}});
timed = elapsedTiming sagbi(given, Limit => {limit}, SubductionMethod => "{subduction}");
scan(flatten entries gens timed#1, f -> if f != 0 then print("lead: " | toString first exponents leadTerm lift(f, P)));
print("seconds: " | toString timed#0);
"#,
        variables = problem.variables(),
        generators = problem.list(&problem.generators),
        limit = problem.max_degree.unwrap_or(FAR),
    ))
}

/// The library knows no quotient rings, and takes a degree limit only for forms.
pub(super) fn sagbi_normaliz(problem: &Problem) -> Option<String> {
    let is_graded = problem.generators.iter().all(|f| f.is_homogeneous());
    if !problem.relations.is_empty() || (problem.max_degree.is_some() && !is_graded) {
        return None;
    }
    // Its degrees are in units of the greatest common divisor of the generators' degrees.
    let unit = problem.generators.iter().map(|f| f.degree()).fold(0, gcd).max(1);
    let call = match is_graded {
        true => format!("sagbiByDegree(given, {}, 0, 0)", problem.max_degree.unwrap_or(FAR) / unit),
        false => "sagbiGeneral(given, -1, 0, 0)".into(),
    };
    let script = singular(problem, is_graded, &format!("(found, ending) = {call}"))?;
    Some(format!("{LOAD_SAGBI_NORMALIZ}\n{script}"))
}

pub(super) const LOAD_SAGBI_NORMALIZ: &str = r#"LIB "sagbiNormaliz.lib";"#;

pub(super) fn singular_std(problem: &Problem) -> Option<String> {
    singular(problem, false, "found = std(given)")
}

/// Singular takes degrees from a matrix ordering's first row, so forms get a row of ones in front.
fn singular(problem: &Problem, is_graded: bool, statement: &str) -> Option<String> {
    let ordering = match &problem.ordering {
        Ordering::Named(name) => match &name[..] {
            "lex" => "lp".into(),
            "deglex" => "Dp".into(),
            "degrevlex" => "dp".into(),
            "neglex" => "ls".into(),
            "negdegrevlex" => "ds".into(),
            _ => return None,
        },
        Ordering::Matrix(rows) if is_graded => {
            format!("(a({}), M({}))", commas(&vec![1; problem.ring.variable_count()]), commas(&rows.concat()))
        }
        Ordering::Matrix(rows) => format!("M({})", commas(&rows.concat())),
    };
    Some(format!(
        r#"system("--ticks-per-sec", 100000);
ring P = {characteristic}, ({variables}), {ordering};
ideal given = {generators};
ideal found; int ending; int position;
int ticks = rtimer;
{statement};
ticks = rtimer - ticks;
found = simplify(found, 2);
for (position = 1; position <= size(found); position++) {{ "lead: " + string(leadexp(found[position])); }}
"seconds: " + string(ticks) + "e-5";
quit;
"#,
        characteristic = problem.characteristic,
        variables = problem.variables(),
        generators = problem.list(&problem.generators),
    ))
}

/// Singular goes on after an error, which it marks with a question mark.
pub(super) fn has_singular_error(output: &str) -> bool {
    output.lines().any(|line| line.trim_start().starts_with("? "))
}

pub(super) fn read_reply(output: &str) -> Result<Reply> {
    let seconds = output.lines().find_map(|line| line.strip_prefix("seconds: "));
    let seconds = seconds.filter(|_| !has_singular_error(output)).ok_or("the script did not run through")?;
    let numbers = |line: &str| line.trim_matches(['{', '}']).split(',').map(|n| n.trim().parse()).collect();
    let leads = output.lines().filter_map(|line| line.strip_prefix("lead: ")).map(numbers);
    let leading_exponents = leads.collect::<std::result::Result<_, std::num::ParseIntError>>()?;
    Ok(Reply { leading_exponents, seconds: Some(seconds.parse()?) })
}

pub(super) fn msolve(problem: &Problem) -> Option<String> {
    matches!(&problem.ordering, Ordering::Named(name) if name == "degrevlex").then(|| {
        format!(
            "{}\n{}\n{}\n",
            problem.variables(),
            problem.characteristic,
            problem.list(&problem.generators)
        )
    })
}

/// After its comments, msolve prints a list of polynomials, each with its leading term first.
pub(super) fn read_msolve(problem: &Problem, output: &str) -> Result<Reply> {
    let list: String = output.lines().filter(|line| !line.starts_with('#')).collect();
    let (list, _) = list.split_once('[').and_then(|(_, rest)| rest.split_once(']')).ok_or("no basis")?;
    let mut leading_exponents = Vec::new();
    for term in list.split(',').filter_map(|f| f.split(['+', '-']).find(|term| !term.trim().is_empty())) {
        leading_exponents.extend(problem.ring.parse(term)?.terms().map(|(exponents, _)| exponents.to_vec()));
    }
    Ok(Reply { leading_exponents, seconds: None })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::peers::problem::tests::problem;

    #[test]
    fn replies_of_both_interpreters_are_read_and_errors_are_not() {
        let reply = Reply { leading_exponents: vec![vec![1, 0], vec![2, 11]], seconds: Some(0.25) };
        assert_eq!(read_reply("-- note\nlead: {1, 0}\nlead: {2, 11}\nseconds: .25\n").unwrap(), reply);
        assert_eq!(read_reply("lead: 1,0\nlead: 2,11\nseconds: 25000e-5\n").unwrap(), reply);
        assert!(read_reply("   ? `found` is not defined\nseconds: 0e-5\n").is_err());
        assert!(read_reply("lead: 1,0\n").is_err());
    }

    #[test]
    fn the_first_terms_of_msolves_basis_are_read() {
        let output = "#variable order: v1, v2\n#---\n[3*v1-v2,\n-v2^2+v1]:\n";
        let reply = read_msolve(&problem("ordering = 'degrevlex'", None), output).unwrap();
        assert_eq!(reply.leading_exponents, [[1, 0], [0, 2]]);
    }

    #[test]
    fn peers_get_only_what_they_offer() {
        assert!(msolve(&problem("ordering = 'lex'", None)).is_none());
        assert!(
            sagbi_normaliz(&problem("relations = ['x^5']\n[[valuations]]\nordering = 'lex'", None)).is_none()
        );
        let script = sagbi_normaliz(&problem("[[valuations]]\nordering = 'lex'", Some(12))).unwrap();
        assert!(script.contains("sagbiByDegree(given, 6,"), "{script}");
    }
}
