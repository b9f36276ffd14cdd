//! The choice of an algorithm, and what is done before and after it.

use muvak_budget::{Budget, Outcome, Stop};
use muvak_field::Field;
use muvak_groebner::{Ideal, MonomialOrder, kernel, sort};
use muvak_poly::RingMap;

use super::setting::Setting;
use super::statement::Problem;
use crate::algebra::Algebra;
use crate::{Algorithm, Basis, BasisError, Element, Options, Poly, classical, graded, ideals};

type Elements<F> = Vec<Element<<F as Field>::Element>>;

pub(super) fn basis<F: Field>(
    problem: &Problem<F>,
    options: &Options<F>,
    budget: &Budget,
) -> Result<Outcome<Basis<F>>, BasisError> {
    let mut algorithm = options.algorithm.unwrap_or(Algorithm::Graded);
    let mut is_minimal = !options.keep_generators;
    let mut attempt = || {
        let mut setting = Setting::new(problem, budget)?;
        let sagbi_order = sagbi_order(&setting).filter(|_| options.algorithm.is_none());
        algorithm = options.algorithm.unwrap_or_else(|| fastest(&setting.algebra, sagbi_order.is_some()));
        check_hypotheses(&setting.algebra, algorithm, budget)?;
        let algebra = resumed(&mut setting, &options.start, budget)?;
        let found = match (sagbi_order, algorithm) {
            (Some(order), _) => sagbi(&algebra, &order, budget),
            (_, Algorithm::Graded) => {
                match graded::modular_basis(&algebra, setting.algebra.members.len(), budget)? {
                    Some(found) => found,
                    None => graded::basis(&algebra, budget)?.map(|found| found.elements()),
                }
            }
            _ => {
                let ideals = ideals::for_algebra(&setting.algebra, budget)?;
                let found;
                (found, is_minimal) =
                    classical::basis(algebra, &*ideals, (algorithm, options.keep_generators), budget)?;
                found.map(|found| found.elements())
            }
        };
        Ok(found.map(|found| arranged(&setting.algebra, found, options.keep_generators)))
    };
    let found = match attempt() {
        Err(BasisError::Stopped(stop)) => Outcome::partial(Vec::new(), stop, None),
        other => other?,
    };
    let is_minimal = is_minimal && found.is_complete();
    let (elements, mut end, whole) = found.into_parts();
    let mut basis = Basis { elements, algorithm, is_minimal, relations: None };
    if options.relations {
        end = end.and_then(|proof| {
            basis.relations = Some(relations(problem, &basis.elements, budget)?);
            Ok(proof)
        });
    }
    Ok(Outcome::new(basis, end, whole))
}

/// The ordering, if this asks for a SAGBI basis.
fn sagbi_order<F: Field>(setting: &Setting<F>) -> Option<MonomialOrder> {
    let [valuation] = &setting.algebra.valuations[..] else { return None };
    valuation.ordering().filter(|order| order.is_global() && setting.is_ungraded()).cloned()
}

fn fastest<F: Field>(algebra: &Algebra<F>, is_sagbi: bool) -> Algorithm {
    let heaviest = || algebra.members.iter().map(|member| member.degree[0]).max().unwrap_or(0);
    let has_criterion = algebra.valuations.len() == 1 || algebra.valuations.iter().all(|v| v.rank() == 1);
    if is_sagbi || algebra.has_ordering_on_quotient() {
        Algorithm::Khovanskii
    } else if algebra.weight.is_some() && (!has_criterion || algebra.has_few_pieces_below(heaviest())) {
        Algorithm::Graded
    } else if matches!(&algebra.valuations[..], [valuation] if valuation.rank() > 1) {
        Algorithm::Khovanskii
    } else {
        // Unlike subduction, this ends whenever a finite basis exists.
        Algorithm::Muvak
    }
}

fn check_hypotheses<F: Field>(
    algebra: &Algebra<F>,
    algorithm: Algorithm,
    budget: &Budget,
) -> Result<(), BasisError> {
    match algorithm {
        Algorithm::Khovanskii => algebra.require_one_valuation("the khovanskii algorithm"),
        _ if algebra.has_ordering_on_quotient() => Err(BasisError::OrderingOnQuotient(algorithm)),
        Algorithm::Muvak => algebra.require_integer_values("the muvak algorithm"),
        Algorithm::Yamagishi => algebra.require_integer_values("the yamagishi algorithm"),
        Algorithm::Graded if algebra.weight.is_none() => Err(BasisError::NotPositivelyGraded),
        Algorithm::Graded if algebra.valuations.len() == 1 || budget.max_degree().is_some() => Ok(()),
        Algorithm::Graded => {
            algebra.require_integer_values("with no degree limit, a basis for several valuations")
        }
    }
}

/// The generators, followed by the elements of an earlier result that add to them.
fn resumed<F: Field>(
    setting: &mut Setting<F>,
    start: &[Poly<F>],
    budget: &Budget,
) -> Result<Algebra<F>, BasisError> {
    let mut algebra = setting.algebra.clone();
    for f in start {
        for part in setting.express(f, budget)?.into_iter().filter(|part| !part.polynomial.is_constant()) {
            let member = algebra.member(part.polynomial, part.degree, budget)?;
            if !algebra.is_combination(&member, budget)? {
                algebra.push(member, budget)?;
            }
        }
    }
    Ok(algebra)
}

fn sagbi<F: Field>(algebra: &Algebra<F>, order: &MonomialOrder, budget: &Budget) -> Outcome<Elements<F>> {
    let (ambient, degree) = (&algebra.ambient, algebra.own_degree(&algebra.group.zero()));
    let element = |polynomial: Poly<F>| {
        let leading = order.leading_term(&polynomial)?.0.iter().map(|&e| e.into()).collect();
        Some(Element { polynomial, grading_degree: degree.clone(), values: vec![leading] })
    };
    let found =
        crate::sagbi::sagbi_basis(ambient.ring(), ambient.relations(), &algebra.polynomials(), order, budget);
    found.map(|found| found.into_iter().filter_map(element).collect())
}

/// By total degree, or with the generators first.
fn arranged<F: Field>(given: &Algebra<F>, mut found: Elements<F>, keep_generators: bool) -> Elements<F> {
    if !keep_generators {
        sort::by_key(&mut found, |element| element.polynomial.degree());
        return found;
    }
    let (ring, mut kept) = (given.ambient.ring(), given.elements());
    // Under one ordering, an element stands for any other with its degree and leading monomial.
    let by_leading_term =
        matches!(&given.valuations[..], [valuation] if valuation.ordering().is_some_and(|o| o.is_global()));
    let is_same = |a: &Element<_>, b: &Element<_>| {
        let is_alike = a.grading_degree == b.grading_degree && a.values == b.values;
        is_alike
            && ((by_leading_term && given.weight.is_some())
                || ring.normalize(&a.polynomial) == ring.normalize(&b.polynomial))
    };
    found.retain(|element| !kept.iter().any(|other| is_same(element, other)));
    kept.extend(found);
    kept
}

fn relations<F: Field>(
    problem: &Problem<F>,
    elements: &Elements<F>,
    budget: &Budget,
) -> Result<Vec<Poly<F>>, Stop> {
    let _span = tracing::info_span!("relations").entered();
    let images = elements.iter().map(|element| element.polynomial.clone()).collect();
    tidied(
        &kernel(&RingMap::new(problem.ambient.ring(), images), problem.ambient.relations(), budget)?,
        budget,
    )
}

/// Generators that are short to write, and minimal if the ideal is positively graded.
pub(super) fn tidied<F: Field>(ideal: &Ideal<F>, budget: &Budget) -> Result<Vec<Poly<F>>, Stop> {
    let generators = ideal.minimal_generators(budget)?.unwrap_or_else(|| ideal.generators().to_vec());
    Ok(generators.iter().map(|f| ideal.ring().normalize(f)).collect())
}
