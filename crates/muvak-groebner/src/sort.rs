//! A stable sort that is compiled once, for paths where its speed does not show. This API is not yet promised.
//!
//! The sorts of the standard library are compiled again for each closure, at some ten kilobytes each.

use std::cmp::Ordering;

/// Sorts `items` by `compare`.
pub fn by<T>(items: &mut [T], compare: impl Fn(&T, &T) -> Ordering) {
    for (place, source) in swaps(items.len(), &|a, b| compare(&items[a], &items[b])).into_iter().enumerate() {
        items.swap(place, source);
    }
}

/// Sorts `items` by `key`.
pub fn by_key<T, K: Ord>(items: &mut [T], key: impl Fn(&T) -> K) {
    by(items, |a, b| key(a).cmp(&key(b)));
}

/// For each place in turn, the place to swap it with.
fn swaps(count: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Vec<usize> {
    let mut sources: Vec<usize> = (0..count).collect();
    sources.sort_by(|&a, &b| compare(a, b));
    let (mut place_of, mut item_at): (Vec<usize>, Vec<usize>) = (0..count).map(|k| (k, k)).unzip();
    for (place, source) in sources.iter_mut().enumerate() {
        *source = place_of[*source];
        item_at[*source] = item_at[place];
        place_of[item_at[place]] = *source;
    }
    sources
}

#[cfg(test)]
mod tests {
    use muvak_field::Random;

    #[test]
    fn agrees_with_the_standard_sort() {
        let mut random = Random::new(1);
        for count in 0..100 {
            let mut items: Vec<_> = (0..count).map(|k| (random.below(20), k)).collect();
            let mut expected = items.clone();
            expected.sort_unstable();
            super::by_key(&mut items, |item| item.0);
            assert_eq!(items, expected);
        }
    }
}
