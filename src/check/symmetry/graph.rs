//! A coloured graph, and a search for its automorphisms by colour refinement (McKay and Piperno, 2014).
//!
//! The search never goes back on a guess, so it may miss an automorphism. What it finds, it has checked arc by arc.

use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use crate::check::{Budget, Stop};
use crate::model::index_type;

index_type!(Vertex);

/// Where an arc leads, with a number that tells it from the others of its source. Equal numbers leave the order open.
pub type Arc = (u32, Vertex);
pub type Arcs = SmallVec<[Arc; 3]>;

/// Each guess costs a refinement, and a symmetry of like processes seldom needs any.
const MOST_GUESSES: usize = 16;

#[derive(Default)]
pub struct Graph {
    /// By vertex.
    pub colours: Vec<u32>,
    pub arcs: Vec<Arcs>,
}

/// By vertex: a hash of all that is known to set it apart.
pub type Shades = Vec<u64>;

fn mix(first: u64, second: u64) -> u64 {
    let hash = (first.wrapping_mul(0x9E37_79B9_7F4A_7C15) ^ second).wrapping_add(1).wrapping_mul(0x94D0_49BB_1331_11EB);
    hash ^ hash >> 29
}

fn sorted(shades: &Shades) -> Vec<(u64, Vertex)> {
    let mut sorted: Vec<_> = shades.iter().enumerate().map(|(index, &shade)| (shade, index.into())).collect();
    sorted.sort_unstable();
    sorted
}

impl Graph {
    pub fn add(&mut self, colour: u32, arcs: Arcs) -> Vertex {
        self.colours.push(colour);
        self.arcs.push(arcs);
        (self.arcs.len() - 1).into()
    }

    /// Vertices of different shades are never mapped to each other.
    pub fn shades(&self, budget: &Budget) -> Result<Shades, Stop> {
        let mut shades = [self.colours.iter().map(|&colour| mix(0, colour.into())).collect()];
        self.refine(&mut shades, budget)?;
        let [shades] = shades;
        Ok(shades)
    }

    /// By vertex, its image under an automorphism that maps the first of each pair to the second.
    pub fn automorphism(
        &self,
        shades: &Shades,
        pairs: &[(Vertex, Vertex)],
        budget: &Budget,
    ) -> Result<Option<Vec<Vertex>>, Stop> {
        if pairs.iter().any(|(from, to)| shades[from.index()] != shades[to.index()]) {
            return Ok(None);
        }
        let mut shades = [shades.clone(), shades.clone()];
        let (mut marks, mut pairs) = (1.., pairs.to_vec());
        for _ in 0..MOST_GUESSES {
            for ((from, to), mark) in pairs.drain(..).zip(&mut marks) {
                for (side, vertex) in shades.iter_mut().zip([from, to]) {
                    side[vertex.index()] = mix(mark, side[vertex.index()]);
                }
            }
            if !self.refine(&mut shades, budget)? {
                return Ok(None);
            }
            let [sources, targets] = shades.each_ref().map(sorted);
            let mut images = vec![Vertex(0); self.colours.len()];
            sources.iter().zip(&targets).for_each(|((_, from), (_, to))| images[from.index()] = *to);
            if self.is_automorphism(&images) {
                return Ok(Some(images));
            }
            // A class that is the same on both sides can most often stay as it is.
            let alike = |left: &(u64, Vertex), right: &(u64, Vertex)| left.0 == right.0;
            let open = sources.chunk_by(alike).zip(targets.chunk_by(alike)).filter(|(from, _)| from.len() > 1);
            let Some((from, to)) = open.min_by_key(|(from, to)| from == to) else { break };
            pairs.push((from[0].1, to[0].1));
        }
        Ok(None)
    }

    /// Refines the sides in step until they are stable. False once they differ.
    fn refine(&self, sides: &mut [Shades], budget: &Budget) -> Result<bool, Stop> {
        let mut classes = FxHashSet::<u64>::default();
        loop {
            budget.reserve(0)?;
            sides.iter_mut().for_each(|side| *side = self.blended(side));
            let sum = |side: &Shades| side.iter().fold(0, |sum: u64, &shade| sum.wrapping_add(shade));
            if sides.iter().any(|side| sum(side) != sum(&sides[0])) {
                return Ok(false);
            }
            let before = classes.len();
            classes.clear();
            classes.extend(&sides[0]);
            if classes.len() <= before {
                return Ok(true);
            }
        }
    }

    fn blended(&self, shades: &Shades) -> Shades {
        let mut next: Shades = shades.iter().map(|&shade| mix(0, shade)).collect();
        for (source, arcs) in self.arcs.iter().enumerate() {
            for &(role, target) in arcs {
                let (role, target) = (u64::from(role), target.index());
                next[source] = next[source].wrapping_add(mix(2 * role + 1, shades[target]));
                next[target] = next[target].wrapping_add(mix(2 * role + 2, shades[source]));
            }
        }
        next
    }

    /// The images must be a permutation.
    fn is_automorphism(&self, images: &[Vertex]) -> bool {
        images.iter().enumerate().all(|(vertex, image)| {
            let mut mapped: Arcs = self.arcs[vertex].iter().map(|&(role, to)| (role, images[to.index()])).collect();
            let mut expected = self.arcs[image.index()].clone();
            mapped.sort_unstable();
            expected.sort_unstable();
            self.colours[vertex] == self.colours[image.index()] && mapped == expected
        })
    }
}
