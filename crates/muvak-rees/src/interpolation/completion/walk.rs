//! From relations under one ordering to a Gröbner basis under another, by S-polynomials alone.
//!
//! Listing meets each generator of a piece as a module over the sᵢ. With many valuations those can be thousands of
//! times as many as its dimension, while the relations are few and short. Then Buchberger's algorithm does better.
//! No series guides it here, as that is dear while most leading monomials are missing. So every pair is reduced.

use hashbrown::HashMap;
use muvak_budget::{Budget, Stop};
use muvak_field::{Field, PrimeField};
use muvak_poly::Monomial;
use rayon::prelude::*;

use super::agenda::{Agenda, Pending};
use super::piece::{Piece, Stock};
use super::rules::{Rule, Rules};
use super::setting::CompletionSetting;
use crate::interpolation::basis::Relation;
use crate::interpolation::layout::{Layout, Values, degree_in, hash_in};
use crate::interpolation::order::PieceOrder;

/// The reduced Gröbner basis, up to the weight `top`, of the ideal that some `relations` generate. It comes in the order in
/// which listing finds it, and each element has only its own terms as its basis. `None` if the degrees are too high.
pub(crate) fn walk(
    field: &PrimeField,
    layout: &Layout,
    order: &PieceOrder,
    relations: &[Relation],
    top: i64,
    budget: &Budget,
) -> Result<Option<Vec<Relation>>, Stop> {
    let (setting, mut basis) = (CompletionSetting::for_relations(*field, layout, order), Rules::new(layout));
    let mut weights: Vec<u64> = layout.weights().into_iter().map(i64::unsigned_abs).collect();
    weights.resize(layout.variable_count(), 0);
    let form = |relation: &Relation| {
        let Rule { leading, mut rest } = Rule::of(layout, relation, |_| true);
        rest.push((leading, field.integer(-1)));
        basis.shelve_form(&setting, &rest)
    };
    let light = relations.iter().filter(|r| degree_in(&weights, &r.leading) <= top.unsigned_abs());
    let forms: Vec<_> = light.filter_map(form).collect();
    let mut agenda =
        Agenda::new(layout.positive_degrees(), &forms).up_to_weight(&weights, top.unsigned_abs());
    let mut found = Vec::new();
    while let Some(tasks) = agenda.take_next() {
        let first = found.len();
        for element in reduce_all(Stock { setting: &setting, basis: &basis, forms: &forms }, tasks, budget)? {
            found.push(relation(layout, order, &element));
            basis.push(&setting, element);
        }
        agenda.postpone(&basis, first..found.len());
        agenda.catch_up(&basis, budget)?;
    }
    found.sort_by_cached_key(|Relation { leading, threshold, .. }| {
        let degree = layout.grading.degree_of_product(leading);
        (degree, std::cmp::Reverse(threshold.clone()), order.key(leading).0, leading.clone())
    });
    Ok((!agenda.has_overflowed()).then_some(found))
}

fn reduce_all(stock: Stock, tasks: Vec<Pending>, budget: &Budget) -> Result<Vec<Rule>, Stop> {
    let mut numbers: HashMap<(u64, Values), u64> = HashMap::new();
    let numbered = |task| {
        let (monomial, next) = (stock.monomial(task), numbers.len() as u64);
        let piece =
            (hash_in(&stock.setting.piece_hashes, &monomial), stock.setting.layout.threshold(&monomial));
        (*numbers.entry(piece).or_insert(next), task)
    };
    let mut tasks: Vec<_> = tasks.into_iter().map(numbered).collect();
    tasks.sort_by_key(|&(piece, _)| piece);
    let pieces: Vec<_> = Piece::all(&tasks).collect();
    let found = pieces.into_par_iter().map(|mut piece| {
        budget.check()?;
        while piece.step(stock, budget)?.is_some() {}
        Ok(piece.into_elements())
    });
    Ok(found.collect::<Result<Vec<_>, Stop>>()?.into_iter().flatten().collect())
}

fn relation(layout: &Layout, order: &PieceOrder, element: &Rule) -> Relation {
    let mut rest: Vec<(Monomial, u32)> = element.rest.iter().map(|(m, c)| (layout.split(m).0, *c)).collect();
    rest.sort_by_cached_key(|(monomial, _)| (order.key(monomial).0, monomial.clone()));
    let (basis, coefficients): (Vec<_>, _) = rest.into_iter().unzip();
    Relation {
        leading: layout.split(&element.leading).0,
        threshold: layout.threshold(&element.leading),
        basis: basis.into(),
        coefficients,
    }
}
