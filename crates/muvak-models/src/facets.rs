//! Which of a model's many walls are facets of its chamber.
//!
//! A facet contracts the model, and the fibre over each face on its wall is projective and not a
//! point. A variable off the face is an ample section there, so it has a zero, and a fixed one. Hence
//! *the model's strata with a given face on a facet have no other variable in common.* Few walls pass
//! this test, and a linear program decides among them.
//!
//! It is enough to look at faces and strata of dimension 0. The image of the contracted locus is closed,
//! so it holds such a face, and the zeros of a variable in the fibre over it hold such a stratum.

use muvak_budget::Budget;
use muvak_cones::irredundant;

use crate::error::{Result, require};
use crate::fixed::{Atlas, IsolatedFace, StratumId, WallId};

/// The facets of a minimal model's chamber by increasing normal, unless one of them is `unwanted`.
pub(crate) fn facets_unless(
    atlas: &Atlas,
    strata: &[StratumId],
    unwanted: impl Fn(WallId) -> bool,
    budget: &Budget,
) -> Result<Option<Vec<WallId>>> {
    let (mut walls, rank) = (contracting_walls(atlas, strata, budget)?, atlas.ring.rank);
    require(walls.len() >= rank, "a chamber holds a line")?;
    let unwanted: Vec<usize> = (0..walls.len()).filter(|&place| unwanted(walls[place])).collect();
    if walls.len() > rank {
        let normals: Vec<&[i64]> = walls.iter().map(|&wall| &atlas.wall(wall).normal[..]).collect();
        let Some(places) = irredundant(rank, &normals, &unwanted, budget)? else { return Ok(None) };
        walls = places.into_iter().map(|place| walls[place]).collect();
    } else if !unwanted.is_empty() {
        return Ok(None);
    }
    walls.sort_unstable_by_key(|&wall| &atlas.wall(wall).normal);
    Ok(Some(walls))
}

/// The walls on which no face has a variable that all of its strata add to it.
fn contracting_walls(atlas: &Atlas, strata: &[StratumId], budget: &Budget) -> Result<Vec<WallId>> {
    let mut lists = Vec::with_capacity(strata.len());
    for &id in strata.iter().filter(|&&id| atlas.stratum(id).dimension == 0) {
        lists.push(atlas.isolated_faces(id, budget)?);
    }
    let mut faces = perhaps_contracted(&lists);
    faces.sort_unstable_by_key(|face| (face.wall, face.face));
    let is_contracted =
        |same: &&[IsolatedFace]| same.iter().fold(u32::MAX, |shared, x| shared & x.others) == 0;
    let contracted: Vec<_> = faces
        .chunk_by(|a, b| a.face == b.face)
        .filter(is_contracted)
        .map(|x| (x[0].wall, x[0].face))
        .collect();

    let mut walls: Vec<WallId> = contracted.iter().map(|&(wall, _)| wall).collect();
    walls.dedup();
    let mut may_be_listed = [false; 2048];
    walls.iter().for_each(|&wall| may_be_listed[wall as usize % 2048] = true);
    for list in lists {
        for &IsolatedFace { wall, face, .. } in list {
            if may_be_listed[wall as usize % 2048]
                && let Ok(place) = walls.binary_search(&wall)
                && contracted.binary_search(&(wall, face)).is_err()
            {
                walls.remove(place);
            }
        }
    }
    Ok(walls)
}

/// All entries of the faces whose strata share no other variable, and a few more. A model may have
/// thousands, so this runs the test in a table in which faces may collide, which only lets more pass.
fn perhaps_contracted(lists: &[&[IsolatedFace]]) -> Vec<IsolatedFace> {
    let entries: usize = lists.iter().map(|list| list.len()).sum();
    let mut shared = vec![u8::MAX; (16 * entries).next_power_of_two()];
    let mask = shared.len() - 1;
    let mut passed = Vec::with_capacity(64);
    for list in lists {
        list.iter().for_each(|x| shared[x.face as usize & mask] &= x.others as u8);
    }
    for list in lists {
        passed.extend(list.iter().filter(|x| shared[x.face as usize & mask] == 0));
    }
    passed
}
