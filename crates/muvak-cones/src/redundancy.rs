//! Which inequalities the others imply.
//!
//! By Farkas's lemma those are the non-negative combinations of the others. One tableau serves for
//! all of them, and each of its states settles many columns besides the one in question.

use muvak_budget::{Budget, Stop};

use crate::number::{Number, exactly};
use crate::tableau::Tableau;

/// The increasing places of inequalities h·x ≥ 0 that imply all `normals`, and of which none can be
/// left out. For a cone with an interior these are its facets.
///
/// The places in `unwanted` are looked at first, and as soon as one of them proves to be needed the
/// answer is `None`. The work is least if likely facets come first among the normals.
///
/// # Errors
///
/// If the budget runs out.
///
/// # Panics
///
/// If a normal is shorter than `dimension`, or an unwanted place is not that of a normal.
pub fn irredundant(
    dimension: usize,
    normals: &[&[i64]],
    unwanted: &[usize],
    budget: &Budget,
) -> Result<Option<Vec<usize>>, Stop> {
    exactly!(N => Sieve::<N>::new(dimension, normals, budget).and_then(|sieve| sieve.run(unwanted)))
}

struct Sieve<'a, N> {
    tableau: Tableau<'a, N>,
    /// The place among the normals of each column that is left.
    places: Vec<usize>,
    /// By place: whether the normal is known to be needed.
    needed: Vec<bool>,
    /// By column; used within one step only.
    kept: Vec<bool>,
}

impl<'a, N: Number> Sieve<'a, N> {
    fn new(dimension: usize, normals: &[&[i64]], budget: &'a Budget) -> Result<Self, Stop> {
        let count = normals.len();
        let tableau = Tableau::new((dimension, count), count, |i, j| normals[j][i], budget)?;
        Ok(Self { tableau, places: (0..count).collect(), needed: vec![false; count], kept: Vec::new() })
    }

    fn run(mut self, unwanted: &[usize]) -> Result<Option<Vec<usize>>, Stop> {
        loop {
            self.drop_combinations_of_basis();
            self.mark_separated();
            if unwanted.iter().any(|&place| self.needed[place]) {
                return Ok(None);
            }
            let open = unwanted.iter().find_map(|place| self.places.iter().position(|p| p == place));
            let Some(column) = open.or_else(|| self.places.iter().position(|&p| !self.needed[p])) else {
                self.places.sort_unstable();
                return Ok(Some(self.places));
            };
            self.decide(column)?;
        }
    }

    fn decide(&mut self, column: usize) -> Result<(), Stop> {
        let width = self.tableau.width();
        if let Some(i) = self.tableau.basic().iter().position(|&j| j == Some(column)) {
            let row = self.tableau.row(i);
            let other = (0..width).find(|&j| j != column && row[j].is_positive());
            self.tableau.pivot(i, other.expect("the row would have separated the column"))?;
        }
        self.tableau.approach(column)?;
        match self.tableau.separate(column, width)? {
            Some(_) => self.needed[self.places[column]] = true,
            None => self.remove(column),
        }
        Ok(())
    }

    fn remove(&mut self, column: usize) {
        self.tableau.swap_remove(column);
        self.places.swap_remove(column);
    }

    fn drop_combinations_of_basis(&mut self) {
        self.kept.clear();
        self.kept.resize(self.tableau.width(), false);
        for (i, basic) in self.tableau.basic().iter().enumerate() {
            self.kept.iter_mut().zip(self.tableau.row(i)).for_each(|(kept, a)| *kept |= a.is_negative());
            basic.iter().for_each(|&j| self.kept[j] = true);
        }
        for column in (0..self.kept.len()).rev() {
            if !self.kept[column] {
                self.remove(column);
            }
        }
    }

    /// A column is needed if it is alone with its sign in some row.
    fn mark_separated(&mut self) {
        for i in 0..self.tableau.basic().len() {
            let row = self.tableau.row(i);
            for has_sign in [N::is_positive, N::is_negative] {
                let mut columns = (0..row.len()).filter(|&j| has_sign(&row[j]));
                if let (Some(column), None) = (columns.next(), columns.next()) {
                    self.needed[self.places[column]] = true;
                }
            }
        }
    }
}
