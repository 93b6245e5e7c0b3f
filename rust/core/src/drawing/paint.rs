//! Looking up a value for each cell, and enlarging it to a square.

use crate::error::require;
use crate::grid::task_rows;
use crate::{Error, Grid, GridMut, Result, Runtime, Sample};

/// Draws each cell in `out` as a square of side `scale`, with the row of `table` that it names.
/// Rows have 1, 2, 3, 4 or 8 bytes. A cell past the table takes its last row.
pub fn paint<T: Sample>(
    runtime: Runtime,
    cells: Grid<T>,
    table: Grid,
    scale: usize,
    out: GridMut,
) -> Result {
    let size = [cells.rows, cells.cols * table.cols].map(|side| side.checked_mul(scale));
    require(size == [Some(out.rows), Some(out.cols)], "each cell must have its square")?;
    match table.cols {
        1 => paint_with::<T, 1>(runtime, cells, table.cells.as_chunks().0, scale, out),
        2 => paint_with::<T, 2>(runtime, cells, table.cells.as_chunks().0, scale, out),
        3 => paint_with::<T, 3>(runtime, cells, table.cells.as_chunks().0, scale, out),
        4 => paint_with::<T, 4>(runtime, cells, table.cells.as_chunks().0, scale, out),
        8 => paint_with::<T, 8>(runtime, cells, table.cells.as_chunks().0, scale, out),
        _ => Err(Error::Invalid("a value must have 1, 2, 3, 4 or 8 bytes")),
    }
}

fn paint_with<T: Sample, const N: usize>(
    runtime: Runtime,
    cells: Grid<T>,
    table: &[[u8; N]],
    scale: usize,
    out: GridMut,
) -> Result {
    let value = |cell: T| table[(cell.into() as usize).min(table.len() - 1)];
    let nanos = cells.cells.len() / 2 + out.cells.len() / 8;
    if scale == 1 {
        // Rows do not matter, so however short or long they are, the tasks are alike.
        let size = task_rows(1);
        let tasks = cells.cells.chunks(size).zip(out.cells.as_chunks_mut().0.chunks_mut(size));
        return runtime.for_each(nanos, tasks, |(cells, pixels)| {
            pixels.iter_mut().zip(cells).for_each(|(pixel, &cell)| *pixel = value(cell));
            Ok(())
        });
    }
    let (line, band) = (out.cols, scale * out.cols);
    let rows = task_rows(band);
    let tasks = cells.cells.chunks(rows * cells.cols).zip(out.cells.chunks_mut(rows * band));
    runtime.for_each(nanos, tasks, |(some, bands)| {
        for (row, band) in some.chunks(cells.cols).zip(bands.chunks_mut(band)) {
            let (first, others) = band.split_at_mut(line);
            for (side, &cell) in first.as_chunks_mut().0.chunks_exact_mut(scale).zip(row) {
                side.fill(value(cell));
            }
            others.chunks_exact_mut(line).for_each(|other| other.copy_from_slice(first));
        }
        Ok(())
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_cell_becomes_a_square_of_its_value() {
        let (cells, table) = (Grid::new(&[1u8, 0], 2).unwrap(), Grid::new(&[5, 7], 1).unwrap());
        for runtime in Runtime::all() {
            let mut out = [0; 8];
            paint(runtime, cells, table, 2, GridMut::new(&mut out, 4).unwrap()).unwrap();
            assert_eq!(out, [7, 7, 5, 5, 7, 7, 5, 5]);
        }
    }
}
