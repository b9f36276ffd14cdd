//! Which of a model's many walls are facets of its chamber.
//!
//! A linear program decides that. But most walls are positive combinations of two others, and the same
//! few combinations recur in chamber after chamber. So each wall remembers some, and only the walls
//! that none of them disposes of go into the program. What is remembered changes no answer.

use muvak_budget::{Budget, Stop};
use muvak_cones::{irredundant, is_combination};

use crate::fixed::{Atlas, StratumId, WallId};

/// The walls of some strata, each once.
pub(crate) struct Walls {
    pub(crate) list: Vec<WallId>,
    /// A bit for each number of a wall.
    present: Vec<u64>,
}

impl Walls {
    pub(crate) fn of(atlas: &Atlas, strata: &[StratumId]) -> Self {
        let mut list = vec![0; strata.iter().map(|&id| atlas.stratum(id).facets.len()).sum()];
        let (mut present, mut count) = (Vec::new(), 0);
        for &id in strata {
            for &(wall, _) in &atlas.stratum(id).facets {
                let (word, bit) = (wall as usize / 64, 1u64 << (wall % 64));
                if word >= present.len() {
                    present.resize(2 * word + 16, 0);
                }
                list[count] = wall;
                count += usize::from(present[word] & bit == 0);
                present[word] |= bit;
            }
        }
        list.truncate(count);
        Self { list, present }
    }

    fn holds(&self, wall: WallId) -> bool {
        self.present.get(wall as usize / 64).is_some_and(|word| word >> (wall % 64) & 1 == 1)
    }

    /// The facets by increasing normal, unless one of them is `unwanted`. The walls of a model bound a
    /// cone with an interior, so a combination of two of them is never a facet.
    pub(crate) fn facets(
        &self,
        atlas: &Atlas,
        unwanted: impl Fn(WallId) -> bool,
        budget: &Budget,
    ) -> Result<Option<Vec<WallId>>, Stop> {
        let is_implied =
            |wall: WallId| atlas.wall(wall).summands.iter().any(|[a, b]| self.holds(a) & self.holds(b));
        let mut facets: Vec<WallId> = self.list.iter().copied().filter(|&wall| !is_implied(wall)).collect();
        let unwanted: Vec<usize> = (0..facets.len()).filter(|&place| unwanted(facets[place])).collect();
        if facets.len() > atlas.ring.rank {
            let normals: Vec<&[i64]> = facets.iter().map(|&wall| &atlas.wall(wall).normal[..]).collect();
            let Some(places) = irredundant(atlas.ring.rank, &normals, &unwanted, budget)? else {
                return Ok(None);
            };
            for place in (0..facets.len()).filter(|place| !places.contains(place)) {
                self.remember_summands(atlas, facets[place], &facets, budget)?;
            }
            facets = places.into_iter().map(|place| facets[place]).collect();
        } else if !unwanted.is_empty() {
            return Ok(None);
        }
        facets.sort_unstable_by_key(|&wall| &atlas.wall(wall).normal);
        Ok(Some(facets))
    }

    /// Looks for two walls, one of them among `likely`, of which `wall` is a positive combination.
    fn remember_summands(
        &self,
        atlas: &Atlas,
        wall: WallId,
        likely: &[WallId],
        budget: &Budget,
    ) -> Result<(), Stop> {
        let own = atlas.wall(wall);
        let others: Vec<_> =
            self.list.iter().filter(|&&b| b != wall).map(|&b| (b, atlas.wall(b).sketch)).collect();
        for &a in likely.iter().filter(|&&a| a != wall) {
            let plane = own.sketch.cross(atlas.wall(a).sketch);
            for &(b, _) in others.iter().filter(|(b, sketch)| plane.dot(*sketch) == 0 && *b != a) {
                if is_combination(&[&atlas.wall(a).normal, &atlas.wall(b).normal], &own.normal, budget)? {
                    own.summands.insert([a, b]);
                    return Ok(());
                }
            }
        }
        Ok(())
    }
}
