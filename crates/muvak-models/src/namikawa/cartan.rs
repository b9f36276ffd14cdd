//! Weyl groups, by their Cartan types.

use std::fmt;

use muvak_field::BigUint;

/// The type of an irreducible root system, such as A₂.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub struct CartanType {
    /// A letter from `A` to `G`. The exceptional divisors are the roots, which tells `B` from `C`.
    pub family: char,
    /// The number of simple roots.
    pub rank: usize,
}

/// A finite Weyl group. It is displayed as `A1 x B2`, or as `1` if it is trivial.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct WeylGroup {
    factors: Vec<CartanType>,
}

impl WeylGroup {
    /// The irreducible factors, sorted.
    pub fn factors(&self) -> &[CartanType] {
        &self.factors
    }

    /// The number of elements.
    pub fn order(&self) -> BigUint {
        self.factors.iter().flat_map(CartanType::degrees).map(BigUint::from).product()
    }

    /// The group of a Cartan matrix of finite type, in which entry (i, j) is below −1 if root i is the shorter.
    pub(super) fn with_cartan_matrix(matrix: &[Vec<i64>]) -> Option<Self> {
        let nodes = 0..matrix.len();
        let is_bond = |i: usize, j: usize| {
            matches!((matrix[i][j], matrix[j][i]), (0, 0) | (-3..=-1, -1) | (-1, -3..=-1))
        };
        nodes.clone().all(|i| matrix[i][i] == 2 && (0..i).all(|j| is_bond(i, j))).then_some(())?;
        let neighbours: Vec<Vec<usize>> =
            nodes.clone().map(|i| nodes.clone().filter(|&j| matrix[i][j] < 0).collect()).collect();
        let (mut seen, mut factors) = (vec![false; matrix.len()], Vec::new());
        for start in nodes {
            let (mut component, mut waiting) = (Vec::new(), vec![start]);
            while let Some(i) = waiting.pop() {
                if !std::mem::replace(&mut seen[i], true) {
                    component.push(i);
                    waiting.extend(&neighbours[i]);
                }
            }
            if !component.is_empty() {
                factors.push(CartanType {
                    family: family(matrix, &neighbours, &component)?,
                    rank: component.len(),
                });
            }
        }
        factors.sort_unstable();
        Some(Self { factors })
    }
}

/// The family of a connected Dynkin diagram.
fn family(matrix: &[Vec<i64>], neighbours: &[Vec<usize>], nodes: &[usize]) -> Option<char> {
    let arrows = || nodes.iter().flat_map(|&i| neighbours[i].iter().map(move |&j| (i, j)));
    (arrows().count() == 2 * (nodes.len() - 1)).then_some(())?;
    let multiple: Vec<_> = arrows().filter(|&(i, j)| matrix[i][j] < -1).collect();
    let forks: Vec<_> = nodes.iter().filter(|&&i| neighbours[i].len() > 2).collect();
    let is_end = |i: usize| neighbours[i].len() == 1;
    match (&multiple[..], &forks[..]) {
        ([], []) => Some('A'),
        ([], &[&fork]) => {
            let arm = |&first: &usize| {
                let step =
                    |&(from, at): &(usize, usize)| Some((at, *neighbours[at].iter().find(|&&j| j != from)?));
                std::iter::successors(Some((fork, first)), step).count()
            };
            let mut arms: Vec<usize> = neighbours[fork].iter().map(arm).collect();
            arms.sort_unstable();
            match arms[..] {
                [1, 1, _] => Some('D'),
                [1, 2, 2..=4] => Some('E'),
                _ => None,
            }
        }
        (&[(short, long)], []) if matrix[short][long] == -3 => (nodes.len() == 2).then_some('G'),
        (&[(short, _)], []) if is_end(short) => Some('B'),
        (&[(_, long)], []) if is_end(long) => Some('C'),
        ([_], []) => (nodes.len() == 4).then_some('F'),
        _ => None,
    }
}

impl CartanType {
    /// The degrees of the basic invariants, whose product is the group's order.
    fn degrees(&self) -> Vec<usize> {
        match (self.family, self.rank) {
            ('A', n) => (2..=n + 1).collect(),
            ('B' | 'C', n) => (1..=n).map(|i| 2 * i).collect(),
            ('D', n) => (1..n).map(|i| 2 * i).chain([n]).collect(),
            ('E', 6) => vec![2, 5, 6, 8, 9, 12],
            ('E', 7) => vec![2, 6, 8, 10, 12, 14, 18],
            ('E', _) => vec![2, 8, 12, 14, 18, 20, 24, 30],
            ('F', _) => vec![2, 6, 8, 12],
            _ => vec![2, 6],
        }
    }
}

impl fmt::Display for CartanType {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}{}", self.family, self.rank)
    }
}

impl fmt::Display for WeylGroup {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let factors: Vec<_> = self.factors.iter().map(CartanType::to_string).collect();
        formatter.pad(&if factors.is_empty() { "1".to_owned() } else { factors.join(" x ") })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A bond (i, j, a) makes root i shorter than root j, by the factor a.
    fn group(rank: usize, bonds: &[(usize, usize, i64)]) -> Option<String> {
        let mut matrix: Vec<Vec<i64>> =
            (0..rank).map(|i| (0..rank).map(|j| 2 * i64::from(i == j)).collect()).collect();
        bonds.iter().for_each(|&(i, j, a)| (matrix[i][j], matrix[j][i]) = (-a, -1));
        WeylGroup::with_cartan_matrix(&matrix).map(|group| format!("{group}: {}", group.order()))
    }

    #[test]
    fn finite_types_are_named() {
        let e7 = [(0, 1, 1), (1, 2, 1), (2, 3, 1), (3, 4, 1), (4, 5, 1), (2, 6, 1)];
        assert_eq!(group(0, &[]).unwrap(), "1: 1");
        assert_eq!(group(3, &[(0, 2, 3)]).unwrap(), "A1 x G2: 24");
        assert_eq!(group(3, &[(0, 1, 2), (1, 2, 1)]).unwrap(), "B3: 48");
        assert_eq!(group(3, &[(1, 0, 2), (1, 2, 1)]).unwrap(), "C3: 48");
        assert_eq!(group(4, &[(0, 1, 1), (1, 2, 2), (2, 3, 1)]).unwrap(), "F4: 1152");
        assert_eq!(group(7, &e7).unwrap(), "E7: 2903040");
    }

    #[test]
    fn affine_types_are_refused() {
        assert_eq!(group(2, &[(0, 1, 4)]), None);
        assert_eq!(group(3, &[(0, 1, 1), (1, 2, 1), (2, 0, 1)]), None);
        assert_eq!(group(3, &[(0, 1, 2), (2, 1, 2)]), None);
        assert_eq!(group(3, &[(0, 1, 3), (2, 1, 1)]), None);
        assert_eq!(group(5, &[(0, 1, 1), (0, 2, 1), (0, 3, 1), (0, 4, 1)]), None);
        assert_eq!(group(5, &[(0, 1, 1), (1, 2, 2), (2, 3, 1), (3, 4, 1)]), None);
    }
}
