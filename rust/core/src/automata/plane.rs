//! The unbounded plane, as tiles that exist only where cells live.
//!
//! A tile holds the latest two generations, and the next is written over the older. If nothing
//! about a strip of eight rows differs from two generations before, what is there is right already.
//! So still lifes and blinkers cost nothing, and the time goes with what else is happening.

use rustc_hash::FxHashMap;

use super::compiled::{CompiledRule, with_network};
use super::network::{Network, Triple};
use super::rule::Rule;
use crate::error::require;
use crate::simd::{Simd, Vector, dispatch};
use crate::{Error, Result, Runtime, memory};

/// The row and column of a tile, in tiles.
pub type TileCoords = [i64; 2];
/// The rows of a tile, in which column c is bit c.
pub type TileRows = [u64; 64];

/// The sides of a tile. Opposite sides differ in the last bit.
const NORTH: usize = 0;
const SOUTH: usize = 1;
const WEST: usize = 2;
const EAST: usize = 3;
const OFFSETS: [TileCoords; 4] = [[-1, 0], [1, 0], [0, -1], [0, 1]];
/// The tile that stands for every one that does not exist. It is always blank.
const NULL_TILE: usize = 0;
/// About how many tiles are worked on between two checks for a stop.
const TILES_PER_CHECK: usize = 1 << 12;

#[derive(Clone)]
struct Tile {
    /// For even and odd generations, the rows between copies of the one above and the one below.
    rows: [[u64; 66]; 2],
    neighbours: [u32; 4],
    /// For even and odd generations, a bit for each strip that must be recomputed.
    dirty: [u8; 2],
    coords: TileCoords,
}

const BLANK: Tile = Tile { rows: [[0; 66]; 2], neighbours: [0; 4], dirty: [0; 2], coords: [0; 2] };

struct Plane {
    tiles: Vec<Tile>,
    by_coords: FxHashMap<TileCoords, u32>,
    free_list: Vec<u32>,
    /// For even and odd generations, the tiles that have a dirty strip.
    dirty: [Vec<u32>; 2],
    /// For even and odd generations, the live cells, which are counted only on request.
    population: [u64; 2],
    /// How many tiles may be in use before blank ones are next freed.
    collect_at: usize,
    max_tiles: usize,
}

/// Advances some tiles by `steps` generations, and returns those that are not blank, in order.
///
/// `counts` is empty, or gets the live cells of generations 1 to `steps`. The rule must not have B0.
pub fn plane(
    runtime: Runtime,
    (places, rows): (&[TileCoords], &[TileRows]),
    rule: Rule,
    (steps, max_tiles): (u64, usize),
    counts: &mut [u64],
) -> Result<(Vec<TileCoords>, Vec<TileRows>)> {
    require(places.len() == rows.len(), "each tile must have a place")?;
    require(counts.is_empty() || counts.len() as u64 == steps, "each step must have a count")?;
    require(places.iter().flatten().all(|at| at.unsigned_abs() < 1 << 58), "a tile is too far")?;
    require(rule.levels == 2 && rule.each.is_none(), "the plane has one rule of two states")?;
    let (logic, max_tiles) = (CompiledRule::new(rule), max_tiles.min(1 << 31));
    let mut plane = Plane {
        tiles: vec![BLANK],
        by_coords: FxHashMap::default(),
        free_list: Vec::new(),
        dirty: [Vec::new(), Vec::new()],
        population: [0; 2],
        collect_at: 64,
        max_tiles,
    };
    for (&coords, rows) in places.iter().zip(rows) {
        plane.insert(coords, rows)?;
        runtime.check_interrupt()?;
    }

    let (mut done, mut position) = (0, 0);
    while done < steps && !plane.dirty[(done as usize + 1) % 2].is_empty() {
        dispatch!(runtime, simd => {
            plane.advance(simd, &logic, (&mut done, &mut position), steps, counts)
        })?;
        runtime.progress(done, steps)?;
    }
    // All has settled, so the two generations in hand take turns for ever.
    for (generation, count) in counts.iter_mut().enumerate().skip(done as usize) {
        *count = plane.population[(generation + 1) % 2];
    }
    plane.contents((steps % 2) as usize)
}

impl Plane {
    /// Adds a tile to generation 0, and to the generation before as if nothing had changed.
    fn insert(&mut self, coords: TileCoords, rows: &TileRows) -> Result {
        let tile = self.tile_at(coords)?;
        for (strip, words) in rows.as_chunks::<8>().0.iter().enumerate() {
            if words.iter().any(|&word| word != 0) {
                for parity in 0..2 {
                    self.tiles[tile].rows[parity][1 + 8 * strip..][..8].copy_from_slice(words);
                    self.population[parity] += popcount(words);
                }
                let edges = [words[0] != 0, words[7] != 0, true, true];
                self.propagate(tile, strip, 1, edges)?;
                self.propagate(tile, strip, 0, edges)?;
            }
        }
        Ok(())
    }

    /// Updates some thousands of tiles. `position` says how far into a generation that came.
    #[inline(always)]
    fn advance<S: Simd>(
        &mut self,
        simd: S,
        logic: &CompiledRule,
        (done, position): (&mut u64, &mut usize),
        steps: u64,
        counts: &mut [u64],
    ) -> Result {
        with_network!(logic, S::U64x8, simd, network => {
            for _ in 0..TILES_PER_CHECK {
                let parity = (*done as usize + 1) % 2;
                if let Some(&tile) = self.dirty[parity].get(*position) {
                    self.update(simd, network, tile as usize, parity, !counts.is_empty())?;
                    *position += 1;
                    continue;
                }
                self.dirty[parity].clear();
                if let Some(count) = counts.get_mut(*done as usize) {
                    *count = self.population[parity];
                }
                (*done, *position) = (*done + 1, 0);
                if self.by_coords.len() > self.collect_at {
                    self.free_blank_tiles()?;
                }
                if *done == steps {
                    break;
                }
            }
        });
        Ok(())
    }

    /// Recomputes a tile's dirty strips, in the generation of this parity.
    #[inline(always)]
    fn update<V: Vector>(
        &mut self,
        token: V::Token,
        network: &mut impl Network<V>,
        tile: usize,
        parity: usize,
        is_counted: bool,
    ) -> Result {
        let mut dirty = std::mem::take(&mut self.tiles[tile].dirty[parity]);
        while dirty != 0 {
            let strip = dirty.trailing_zeros() as usize % 8;
            dirty &= dirty - 1;
            let own = &self.tiles[tile];
            let [west, east] = [WEST, EAST].map(|side| &self.tiles[own.neighbours[side] as usize]);
            let across = [&west.rows[1 - parity], &own.rows[1 - parity], &east.rows[1 - parity]];
            let top = 8 * strip;
            let (above, here) = (triple(token, across, top), triple(token, across, top + 1));
            let next = network.next(above, here, triple(token, across, top + 2));

            let words = &mut self.tiles[tile].rows[parity][top + 1..][..8];
            let change = next ^ V::load(token, words);
            if change.is_zero() {
                continue;
            }
            let before = if is_counted { popcount(words) } else { 0 };
            next.store(words);
            if is_counted {
                self.population[parity] = self.population[parity] + popcount(words) - before;
            }
            let edges = [
                !(change & V::load(token, &[!0, 0, 0, 0, 0, 0, 0, 0])).is_zero(),
                !(change & V::load(token, &[0, 0, 0, 0, 0, 0, 0, !0])).is_zero(),
                !change.shl(63).is_zero(),
                !change.shr(63).is_zero(),
            ];
            self.propagate(tile, strip, parity, edges)?;
        }
        Ok(())
    }

    /// Marks as dirty all that a change to a strip can affect, given which of its edges it reached.
    #[inline(always)]
    fn propagate(&mut self, tile: usize, strip: usize, parity: usize, edges: [bool; 4]) -> Result {
        // Bits 0 and 9 are the nearest strips of the tiles above and below.
        let strips = (u16::from(edges[NORTH]) | 2 | u16::from(edges[SOUTH]) << 2) << strip;
        self.mark_row(tile, (strips >> 1) as u8, 1 - parity, edges)?;
        for (side, bit, dirty, from, to) in [(NORTH, 0, 128, 1, 65), (SOUTH, 9, 1, 64, 0)] {
            if strips >> bit & 1 == 1 {
                let other = self.neighbour(tile, side)?;
                self.tiles[other].rows[parity][to] = self.tiles[tile].rows[parity][from];
                self.mark_row(other, dirty, 1 - parity, edges)?;
            }
        }
        Ok(())
    }

    #[inline(always)]
    fn mark_row(&mut self, tile: usize, dirty: u8, parity: usize, edges: [bool; 4]) -> Result {
        for side in [WEST, EAST] {
            if edges[side] {
                let other = self.neighbour(tile, side)?;
                self.mark_dirty(other, dirty, parity)?;
            }
        }
        self.mark_dirty(tile, dirty, parity)
    }

    #[inline(always)]
    fn mark_dirty(&mut self, tile: usize, strips: u8, parity: usize) -> Result {
        let dirty = &mut self.tiles[tile].dirty[parity];
        let is_new = std::mem::replace(dirty, *dirty | strips) == 0;
        if is_new { memory::push(&mut self.dirty[parity], tile as u32) } else { Ok(()) }
    }

    #[inline(always)]
    fn neighbour(&mut self, tile: usize, side: usize) -> Result<usize> {
        match self.tiles[tile].neighbours[side] as usize {
            NULL_TILE => self.tile_at(adjacent(self.tiles[tile].coords, side)),
            known => Ok(known),
        }
    }

    /// The tile at some coordinates, which is made if need be.
    #[cold]
    fn tile_at(&mut self, coords: TileCoords) -> Result<usize> {
        if let Some(&known) = self.by_coords.get(&coords) {
            return Ok(known as usize);
        }
        let full = Error::OutOfMemory(self.tiles.len().saturating_mul(size_of::<Tile>()));
        if self.by_coords.len() >= self.max_tiles || self.by_coords.try_reserve(1).is_err() {
            return Err(full);
        }
        let tile = match self.free_list.pop() {
            Some(tile) => tile,
            None => memory::push(&mut self.tiles, BLANK).map(|()| self.tiles.len() as u32 - 1)?,
        };
        self.by_coords.insert(coords, tile);
        self.tiles[tile as usize].coords = coords;
        for side in 0..4 {
            if let Some(&other) = self.by_coords.get(&adjacent(coords, side)) {
                self.tiles[tile as usize].neighbours[side] = other;
                self.tiles[other as usize].neighbours[side ^ 1] = tile;
            }
        }
        Ok(tile as usize)
    }

    /// Moves the tiles that are blank and not dirty to the free list.
    #[cold]
    fn free_blank_tiles(&mut self) -> Result {
        let Self { tiles, by_coords, free_list, .. } = self;
        memory::reserve(free_list, by_coords.len())?;
        by_coords.retain(|_, &mut tile| {
            let own = &mut tiles[tile as usize];
            let is_used = own.dirty != [0; 2] || own.rows != BLANK.rows;
            if !is_used {
                free_list.push(tile);
                for (side, other) in std::mem::take(&mut own.neighbours).into_iter().enumerate() {
                    tiles[other as usize].neighbours[side ^ 1] = NULL_TILE as u32;
                }
            }
            is_used
        });
        self.collect_at = 2 * self.by_coords.len() + 64;
        Ok(())
    }

    fn contents(&self, parity: usize) -> Result<(Vec<TileCoords>, Vec<TileRows>)> {
        let rows =
            |tile: &Tile| -> TileRows { std::array::from_fn(|row| tile.rows[parity][1 + row]) };
        let mut used = Vec::new();
        memory::reserve(&mut used, self.by_coords.len())?;
        used.extend(self.tiles.iter().filter(|tile| rows(tile) != [0; 64]));
        used.sort_unstable_by_key(|tile| tile.coords);
        let (mut places, mut all) = (Vec::new(), Vec::new());
        memory::reserve(&mut places, used.len())?;
        memory::reserve(&mut all, used.len())?;
        places.extend(used.iter().map(|tile| tile.coords));
        all.extend(used.into_iter().map(rows));
        Ok((places, all))
    }
}

fn adjacent(coords: TileCoords, side: usize) -> TileCoords {
    [coords[0] + OFFSETS[side][0], coords[1] + OFFSETS[side][1]]
}

#[inline(always)]
fn popcount(words: &[u64]) -> u64 {
    words.iter().map(|word| u64::from(word.count_ones())).sum()
}

/// The triples of eight rows from `top` on, given those of the tiles to the west, here and east.
#[inline(always)]
fn triple<V: Vector>(token: V::Token, [west, own, east]: [&[u64; 66]; 3], top: usize) -> Triple<V> {
    let cell = V::load(token, &own[top..]);
    let left = cell.shl(1) | V::load(token, &west[top..]).shr(63);
    Triple::new(left, cell, cell.shr(1) | V::load(token, &east[top..]).shl(63))
}
