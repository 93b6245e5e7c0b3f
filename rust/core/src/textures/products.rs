//! Textures in which each 3×3 tile is the sign of a product of its neighbours, as matrices of ±1.

use crate::error::require;
use crate::{GridMut, Result, Runtime};

type Matrix = [[i8; 3]; 3];

/// Keeps the top and left tiles, and makes each other the sign of top-left · (top · left).
pub fn matrix_products(runtime: Runtime, out: GridMut) -> Result {
    let GridMut { cells, rows, cols } = out;
    require(rows.is_multiple_of(3) && cols.is_multiple_of(3), "tiles must be whole")?;
    let tiles =
        (3..rows).step_by(3).flat_map(|row| (3..cols).step_by(3).map(move |col| (row, col)));
    for (count, (row, col)) in tiles.enumerate() {
        let tile = |row: usize, col: usize| -> Matrix {
            let sign = |r: usize, c: usize| 2 * (cells[(row + r) * cols + col + c] & 1) as i8 - 1;
            std::array::from_fn(|r| std::array::from_fn(|c| sign(r, c)))
        };
        let made = mul(tile(row - 3, col - 3), mul(tile(row - 3, col), tile(row, col - 3)));
        for (r, line) in (row..).zip(made) {
            cells[r * cols + col..][..3].copy_from_slice(&line.map(|entry| u8::from(entry > 0)));
        }
        if count.is_multiple_of(1 << 16) {
            runtime.progress(row as u64, rows as u64)?;
        }
    }
    Ok(())
}

fn mul(a: Matrix, b: Matrix) -> Matrix {
    a.map(|line| std::array::from_fn(|c| (0..3).map(|k| line[k] * b[k][c]).sum()))
}
