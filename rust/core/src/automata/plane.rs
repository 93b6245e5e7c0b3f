//! The unbounded plane, as tiles that exist only where cells live.
//!
//! A tile holds the latest two generations, and the next is written over the older. If nothing
//! about a strip of eight rows differs from two generations before, what is there is right already.
//! So still lifes and blinkers cost nothing, and the time goes with what else is happening.

use rustc_hash::FxHashMap;

use super::network::{Network, Triple};
use super::rule::{Logic, Rule, with_network};
use crate::error::require;
use crate::simd::{Simd, Words, dispatch};
use crate::{Error, Result, Runtime, memory};

/// The row and column of a tile, in tiles.
pub type Place = [i64; 2];
/// The rows of a tile, in which column c is bit c.
pub type Rows = [u64; 64];

/// Each is the opposite of the one whose number differs in the last bit.
const NORTH: usize = 0;
const SOUTH: usize = 1;
const WEST: usize = 2;
const EAST: usize = 3;
const MOVES: [Place; 4] = [[-1, 0], [1, 0], [0, -1], [0, 1]];
/// The tile that stands for every one that does not exist. It is always blank.
const NOWHERE: usize = 0;
/// About how many tiles are worked on between two checks for a stop.
const PACE: usize = 1 << 12;

#[derive(Clone)]
struct Tile {
    /// For even and odd generations, the rows between copies of the one above and the one below.
    rows: [[u64; 66]; 2],
    neighbours: [u32; 4],
    /// For even and odd generations, a bit for each strip that must be worked out.
    due: [u8; 2],
    place: Place,
}

const BLANK: Tile = Tile { rows: [[0; 66]; 2], neighbours: [0; 4], due: [0; 2], place: [0; 2] };

struct Plane {
    tiles: Vec<Tile>,
    by_place: FxHashMap<Place, u32>,
    spare: Vec<u32>,
    /// For even and odd generations, the tiles that have a strip due.
    due: [Vec<u32>; 2],
    /// The same for the live cells, which are counted only if that is asked for.
    live: [u64; 2],
    /// How many tiles may be in use before blank ones are next looked for, and at all.
    tidy_at: usize,
    most: usize,
}

/// Advances some tiles by `steps` generations, and returns those that are not blank, in order.
///
/// `counts` is empty, or gets the live cells of generations 1 to `steps`. The rule must not have B0.
pub fn plane(
    runtime: Runtime,
    (places, rows): (&[Place], &[Rows]),
    rule: Rule,
    (steps, most): (u64, usize),
    counts: &mut [u64],
) -> Result<(Vec<Place>, Vec<Rows>)> {
    require(places.len() == rows.len(), "each tile must have a place")?;
    require(counts.is_empty() || counts.len() as u64 == steps, "each step must have a count")?;
    require(places.iter().flatten().all(|at| at.unsigned_abs() < 1 << 58), "a tile is too far")?;
    let (logic, most) = (Logic::new(rule), most.min(1 << 31));
    let mut plane = Plane {
        tiles: vec![BLANK],
        by_place: FxHashMap::default(),
        spare: Vec::new(),
        due: [Vec::new(), Vec::new()],
        live: [0; 2],
        tidy_at: 64,
        most,
    };
    for (&place, rows) in places.iter().zip(rows) {
        plane.insert(place, rows)?;
        runtime.check()?;
    }

    let (mut done, mut position) = (0, 0);
    while done < steps && !plane.due[(done as usize + 1) % 2].is_empty() {
        dispatch!(runtime, simd => {
            plane.work(simd, &logic, (&mut done, &mut position), steps, counts)
        })?;
        runtime.progress(done, steps)?;
    }
    // All has settled, so the two generations in hand take turns for ever.
    for (generation, count) in counts.iter_mut().enumerate().skip(done as usize) {
        *count = plane.live[(generation + 1) % 2];
    }
    plane.contents((steps % 2) as usize)
}

impl Plane {
    /// Makes generation 0, and the same as if it had come before that too.
    fn insert(&mut self, place: Place, rows: &Rows) -> Result {
        let tile = self.tile_at(place)?;
        for (strip, words) in rows.as_chunks::<8>().0.iter().enumerate() {
            if words.iter().any(|&word| word != 0) {
                for parity in 0..2 {
                    self.tiles[tile].rows[parity][1 + 8 * strip..][..8].copy_from_slice(words);
                    self.live[parity] += ones(words);
                }
                let reach = [words[0] != 0, words[7] != 0, true, true];
                self.spread(tile, strip, 1, reach)?;
                self.spread(tile, strip, 0, reach)?;
            }
        }
        Ok(())
    }

    /// Works on some thousands of tiles. `position` says how far into a generation that came.
    #[inline(always)]
    fn work<S: Simd>(
        &mut self,
        simd: S,
        logic: &Logic,
        (done, position): (&mut u64, &mut usize),
        steps: u64,
        counts: &mut [u64],
    ) -> Result {
        with_network!(logic, S::Eight, simd, network => {
            for _ in 0..PACE {
                let parity = (*done as usize + 1) % 2;
                if let Some(&tile) = self.due[parity].get(*position) {
                    self.update(simd, network, tile as usize, parity, !counts.is_empty())?;
                    *position += 1;
                    continue;
                }
                self.due[parity].clear();
                if let Some(count) = counts.get_mut(*done as usize) {
                    *count = self.live[parity];
                }
                (*done, *position) = (*done + 1, 0);
                if self.by_place.len() > self.tidy_at {
                    self.tidy()?;
                }
                if *done == steps {
                    break;
                }
            }
        });
        Ok(())
    }

    /// Works out the strips of a tile that are due, in the generation of this parity.
    #[inline(always)]
    fn update<V: Words>(
        &mut self,
        proof: V::Proof,
        network: &mut impl Network<V>,
        tile: usize,
        parity: usize,
        is_counted: bool,
    ) -> Result {
        let mut due = std::mem::take(&mut self.tiles[tile].due[parity]);
        while due != 0 {
            let strip = due.trailing_zeros() as usize % 8;
            due &= due - 1;
            let own = &self.tiles[tile];
            let [west, east] = [WEST, EAST].map(|side| &self.tiles[own.neighbours[side] as usize]);
            let across = [&west.rows[1 - parity], &own.rows[1 - parity], &east.rows[1 - parity]];
            let top = 8 * strip;
            let (above, here) = (triple(proof, across, top), triple(proof, across, top + 1));
            let next = network.next(above, here, triple(proof, across, top + 2));

            let words = &mut self.tiles[tile].rows[parity][top + 1..][..8];
            let change = next ^ V::load(proof, words);
            if change.is_zero() {
                continue;
            }
            let before = if is_counted { ones(words) } else { 0 };
            next.store(words);
            if is_counted {
                self.live[parity] = self.live[parity] + ones(words) - before;
            }
            let reach = [
                !(change & V::load(proof, &[!0, 0, 0, 0, 0, 0, 0, 0])).is_zero(),
                !(change & V::load(proof, &[0, 0, 0, 0, 0, 0, 0, !0])).is_zero(),
                !change.shl(63).is_zero(),
                !change.shr(63).is_zero(),
            ];
            self.spread(tile, strip, parity, reach)?;
        }
        Ok(())
    }

    /// Makes due all that a change to a strip can affect, given which of its edges it reached.
    #[inline(always)]
    fn spread(&mut self, tile: usize, strip: usize, parity: usize, reach: [bool; 4]) -> Result {
        // Bits 0 and 9 are the nearest strips of the tiles above and below.
        let strips = (u16::from(reach[NORTH]) | 2 | u16::from(reach[SOUTH]) << 2) << strip;
        self.make_due_across(tile, (strips >> 1) as u8, 1 - parity, reach)?;
        for (side, bit, due, from, to) in [(NORTH, 0, 128, 1, 65), (SOUTH, 9, 1, 64, 0)] {
            if strips >> bit & 1 == 1 {
                let other = self.neighbour(tile, side)?;
                self.tiles[other].rows[parity][to] = self.tiles[tile].rows[parity][from];
                self.make_due_across(other, due, 1 - parity, reach)?;
            }
        }
        Ok(())
    }

    #[inline(always)]
    fn make_due_across(&mut self, tile: usize, due: u8, parity: usize, reach: [bool; 4]) -> Result {
        for side in [WEST, EAST] {
            if reach[side] {
                let other = self.neighbour(tile, side)?;
                self.make_due(other, due, parity)?;
            }
        }
        self.make_due(tile, due, parity)
    }

    #[inline(always)]
    fn make_due(&mut self, tile: usize, strips: u8, parity: usize) -> Result {
        let due = &mut self.tiles[tile].due[parity];
        let is_new = std::mem::replace(due, *due | strips) == 0;
        if is_new { memory::push(&mut self.due[parity], tile as u32) } else { Ok(()) }
    }

    #[inline(always)]
    fn neighbour(&mut self, tile: usize, side: usize) -> Result<usize> {
        match self.tiles[tile].neighbours[side] as usize {
            NOWHERE => self.tile_at(moved(self.tiles[tile].place, side)),
            known => Ok(known),
        }
    }

    /// The tile at a place, which is made if need be.
    #[cold]
    fn tile_at(&mut self, place: Place) -> Result<usize> {
        if let Some(&known) = self.by_place.get(&place) {
            return Ok(known as usize);
        }
        let full = Error::OutOfMemory(self.tiles.len().saturating_mul(size_of::<Tile>()));
        if self.by_place.len() >= self.most || self.by_place.try_reserve(1).is_err() {
            return Err(full);
        }
        let tile = match self.spare.pop() {
            Some(tile) => tile,
            None => memory::push(&mut self.tiles, BLANK).map(|()| self.tiles.len() as u32 - 1)?,
        };
        self.by_place.insert(place, tile);
        self.tiles[tile as usize].place = place;
        for side in 0..4 {
            if let Some(&other) = self.by_place.get(&moved(place, side)) {
                self.tiles[tile as usize].neighbours[side] = other;
                self.tiles[other as usize].neighbours[side ^ 1] = tile;
            }
        }
        Ok(tile as usize)
    }

    /// Puts aside the tiles that are blank, and have nothing due.
    #[cold]
    fn tidy(&mut self) -> Result {
        let Self { tiles, by_place, spare, .. } = self;
        memory::reserve(spare, by_place.len())?;
        by_place.retain(|_, &mut tile| {
            let own = &mut tiles[tile as usize];
            let is_used = own.due != [0; 2] || own.rows != BLANK.rows;
            if !is_used {
                spare.push(tile);
                for (side, other) in std::mem::take(&mut own.neighbours).into_iter().enumerate() {
                    tiles[other as usize].neighbours[side ^ 1] = NOWHERE as u32;
                }
            }
            is_used
        });
        self.tidy_at = 2 * self.by_place.len() + 64;
        Ok(())
    }

    fn contents(&self, parity: usize) -> Result<(Vec<Place>, Vec<Rows>)> {
        let rows = |tile: &Tile| -> Rows { std::array::from_fn(|row| tile.rows[parity][1 + row]) };
        let mut used = Vec::new();
        memory::reserve(&mut used, self.by_place.len())?;
        used.extend(self.tiles.iter().filter(|tile| rows(tile) != [0; 64]));
        used.sort_unstable_by_key(|tile| tile.place);
        let (mut places, mut all) = (Vec::new(), Vec::new());
        memory::reserve(&mut places, used.len())?;
        memory::reserve(&mut all, used.len())?;
        places.extend(used.iter().map(|tile| tile.place));
        all.extend(used.into_iter().map(rows));
        Ok((places, all))
    }
}

fn moved(place: Place, side: usize) -> Place {
    [place[0] + MOVES[side][0], place[1] + MOVES[side][1]]
}

#[inline(always)]
fn ones(words: &[u64]) -> u64 {
    words.iter().map(|word| u64::from(word.count_ones())).sum()
}

/// The triples of eight rows from `top` on, given those of the tiles to the west, here and east.
#[inline(always)]
fn triple<V: Words>(proof: V::Proof, [west, own, east]: [&[u64; 66]; 3], top: usize) -> Triple<V> {
    let cell = V::load(proof, &own[top..]);
    let left = cell.shl(1) | V::load(proof, &west[top..]).shr(63);
    Triple::new(left, cell, cell.shr(1) | V::load(proof, &east[top..]).shl(63))
}
