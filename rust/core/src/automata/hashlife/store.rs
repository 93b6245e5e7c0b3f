//! The squares of a quadtree, each held once, within a bound on memory.

use std::hash::{BuildHasher, Hash};

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

use crate::error::require;
use crate::{Error, Result, Runtime, memory};

/// The rows of a square of 32×32 cells, in which column c is bit c.
pub type Leaf = [u32; 32];
/// The north-west, north-east, south-west and south-east quarters of a square.
pub type Quad = [u32; 4];
/// The place of a square in its pool, with `IS_LEAF` if it is a leaf that is not blank.
pub(super) type Id = u32;

/// A blank square of any level.
pub(super) const BLANK: Id = 0;
const IS_LEAF: Id = 1 << 31;
const UNKNOWN: Id = Id::MAX;
/// The bytes that a hash table may take for each item, while it grows.
const TABLE_BYTES: usize = 18;

/// Squares by level, in which each names rows of the level below, and row 0 is blank.
///
/// The root is the last row of the last level, and its centre is the origin.
pub struct Quadtree {
    /// The squares of 32×32.
    pub leaves: Vec<Leaf>,
    /// The squares of 64×64, then those of 128×128, and so on.
    pub levels: Vec<Vec<Quad>>,
}

/// Distinct values, which keep their places until they are swept away. The default is at 0.
struct Pool<T> {
    items: Vec<T>,
    places: HashTable<u32>,
    free_list: Vec<u32>,
}

impl<T: Copy + Default + Eq + Hash> Pool<T> {
    fn new() -> Self {
        Self { items: vec![T::default()], places: HashTable::new(), free_list: Vec::new() }
    }

    #[inline]
    fn intern(&mut self, item: &T) -> Result<u32> {
        if *item == T::default() {
            return Ok(0);
        }
        let hash = FxBuildHasher.hash_one(item);
        match self.places.find(hash, |&place| self.items[place as usize] == *item) {
            Some(&known) => Ok(known),
            None => self.insert(hash, item),
        }
    }

    fn insert(&mut self, hash: u64, item: &T) -> Result<u32> {
        let Self { items, places, free_list } = self;
        let place = match free_list.pop() {
            Some(place) => place,
            None => memory::push(items, *item).map(|()| items.len() as u32 - 1)?,
        };
        items[place as usize] = *item;
        let rehash = |&place: &u32| FxBuildHasher.hash_one(items[place as usize]);
        if place >= IS_LEAF - 1 || places.try_reserve(1, rehash).is_err() {
            return Err(Error::OutOfMemory(size_of_val(&items[..])));
        }
        places.insert_unique(hash, place, rehash);
        Ok(place)
    }

    fn sweep(&mut self, is_kept: &[bool]) -> Result {
        memory::reserve(&mut self.free_list, self.places.len())?;
        let dropped = self.places.extract_if(|&mut place| !is_kept[place as usize]);
        self.free_list.extend(dropped);
        Ok(())
    }
}

pub(super) struct Store {
    leaves: Pool<Leaf>,
    nodes: Pool<Quad>,
    /// For each node, its middle after each of two strides.
    middles: Vec<[Id; 2]>,
    /// The squares that are being worked on, which are kept with all their parts.
    pins: Vec<Id>,
    max_bytes: usize,
}

fn place(id: Id) -> usize {
    (id & !IS_LEAF) as usize
}

/// The two by two items of a square array from a row and column on.
pub(super) fn quad<const N: usize>(items: &[[Id; N]; N], row: usize, col: usize) -> Quad {
    [items[row][col], items[row][col + 1], items[row + 1][col], items[row + 1][col + 1]]
}

impl Store {
    pub fn new(max_bytes: usize) -> Self {
        let (leaves, nodes) = (Pool::new(), Pool::new());
        Self { leaves, nodes, middles: vec![[BLANK; 2]], pins: Vec::new(), max_bytes }
    }

    pub fn leaf(&mut self, cells: &Leaf) -> Result<Id> {
        self.leaves.intern(cells).map(|place| if place == 0 { BLANK } else { place | IS_LEAF })
    }

    #[inline]
    pub fn join(&mut self, quarters: Quad) -> Result<Id> {
        let id = self.nodes.intern(&quarters)?;
        if place(id) == self.middles.len() {
            memory::push(&mut self.middles, [UNKNOWN; 2])?;
        }
        Ok(id)
    }

    pub fn children(&self, id: Id) -> Quad {
        self.nodes.items[id as usize]
    }

    pub fn leaves(&self, id: Id) -> [&Leaf; 4] {
        self.children(id).map(|leaf| &self.leaves.items[place(leaf)])
    }

    pub fn grandchildren(&self, id: Id) -> [[Id; 4]; 4] {
        let [a, b, c, d] = self.children(id).map(|child| self.children(child));
        let row =
            |west: Quad, east: Quad, at: usize| [west[at], west[at + 1], east[at], east[at + 1]];
        [row(a, b, 0), row(a, b, 2), row(c, d, 0), row(c, d, 2)]
    }

    /// The square of half the side, about the same centre.
    pub fn centre(&mut self, id: Id) -> Result<Id> {
        if self.children(id).iter().any(|child| child & IS_LEAF != 0) {
            let four = self.leaves(id);
            let cells = std::array::from_fn(|row| {
                let (west, row) = (row / 16 * 2, (row + 16) % 32);
                four[west][row] >> 16 | four[west + 1][row] << 16
            });
            return self.leaf(&cells);
        }
        self.join(quad(&self.grandchildren(id), 1, 1))
    }

    /// The square of twice the side, about the same centre.
    pub fn surround(&mut self, id: Id) -> Result<Id> {
        let mut quarters = self.children(id);
        for (corner, quarter) in quarters.iter_mut().enumerate() {
            let mut parts = [BLANK; 4];
            parts[3 - corner] = *quarter;
            *quarter = self.join(parts)?;
        }
        self.join(quarters)
    }

    pub fn middle(&self, id: Id, stride: usize) -> Option<Id> {
        Some(self.middles[id as usize][stride]).filter(|&middle| middle != UNKNOWN)
    }

    pub fn remember(&mut self, id: Id, stride: usize, middle: Id) {
        self.middles[id as usize][stride] = middle;
    }

    /// Keeps a square, and any that are pinned later, until `unpin` is given the result.
    pub fn pin(&mut self, id: Id) -> Result<usize> {
        memory::push(&mut self.pins, id).map(|()| self.pins.len() - 1)
    }

    pub fn unpin(&mut self, from: usize) {
        self.pins.truncate(from);
    }

    fn bytes(&self) -> usize {
        self.leaves.places.len() * (size_of::<Leaf>() + TABLE_BYTES)
            + self.nodes.places.len() * (size_of::<Quad>() + size_of::<[Id; 2]>() + TABLE_BYTES)
    }

    /// Forgets all but the pinned squares, if there are too many. It fails if they fill three quarters.
    #[inline]
    pub fn collect_if_full(&mut self) -> Result {
        if self.bytes() > self.max_bytes { self.collect() } else { Ok(()) }
    }

    #[cold]
    fn collect(&mut self) -> Result {
        let mut is_kept = [
            memory::filled(self.nodes.items.len(), false)?,
            memory::filled(self.leaves.items.len(), false)?,
        ];
        let pool = |id: Id| usize::from(id & IS_LEAF != 0);
        let mut waiting = memory::copied(&self.pins)?;
        is_kept[0][0] = true;
        while let Some(id) = waiting.pop() {
            let is_new = !std::mem::replace(&mut is_kept[pool(id)][place(id)], true);
            if is_new && id & IS_LEAF == 0 {
                waiting.extend(self.children(id));
            }
        }
        for (middles, &is_own_kept) in self.middles.iter_mut().zip(&is_kept[0]) {
            for middle in middles.iter_mut().filter(|middle| **middle != UNKNOWN) {
                if !(is_own_kept && is_kept[pool(*middle)][place(*middle)]) {
                    *middle = UNKNOWN;
                }
            }
        }
        self.nodes.sweep(&is_kept[0])?;
        self.leaves.sweep(&is_kept[1])?;
        let has_room = self.bytes() <= self.max_bytes / 4 * 3;
        if has_room { Ok(()) } else { Err(Error::OutOfMemory(self.max_bytes)) }
    }

    /// Adds the squares of a tree, and gives its root.
    pub fn import(&mut self, runtime: Runtime, leaves: &[Leaf], levels: &[&[Quad]]) -> Result<Id> {
        let mut below = memory::filled(leaves.len(), BLANK)?;
        for (id, cells) in below.iter_mut().zip(leaves) {
            *id = self.leaf(cells)?;
            if self.bytes() > self.max_bytes {
                return Err(Error::OutOfMemory(self.max_bytes));
            }
        }
        for level in levels {
            let is_sound = level.iter().flatten().all(|&row| (row as usize) < below.len());
            require(is_sound, "each quarter must be a row of the level below")?;
            let mut ids = memory::filled(level.len(), BLANK)?;
            for (id, quarters) in ids.iter_mut().zip(*level) {
                *id = self.join(quarters.map(|row| below[row as usize]))?;
            }
            below = ids;
            runtime.check_interrupt()?;
        }
        Ok(below.last().copied().unwrap_or(BLANK))
    }

    /// The tree of a root that has `depth` levels above the leaves, less any blank surround.
    pub fn export(&mut self, mut root: Id, mut depth: usize) -> Result<Quadtree> {
        while depth > 2 {
            let centre = self.centre(root)?;
            if self.surround(centre)? != root {
                break;
            }
            (root, depth) = (centre, depth - 1);
        }
        let (mut above, mut levels) = (Pool::new(), Vec::new());
        above.intern(&root)?;
        for _ in 0..depth {
            let (mut below, mut level) = (Pool::new(), memory::filled(above.items.len(), [0; 4])?);
            for (rows, &id) in level.iter_mut().zip(&above.items) {
                for (row, child) in rows.iter_mut().zip(self.children(id)) {
                    *row = below.intern(&child)?;
                }
            }
            levels.push(level);
            above = below;
        }
        levels.reverse();
        let mut leaves = Vec::new();
        memory::reserve(&mut leaves, above.items.len())?;
        leaves.extend(above.items.iter().map(|&id| self.leaves.items[place(id)]));
        Ok(Quadtree { leaves, levels })
    }
}
