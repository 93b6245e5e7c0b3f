//! Cutting slices at the boundaries of blocks, and words into narrower numbers.

/// Cuts `items`, which start at position `offset`, at positions that are multiples of `size`.
/// Each piece comes with its own first position.
pub(crate) fn aligned_chunks<T>(
    items: &mut [T],
    offset: u64,
    size: usize,
) -> impl Iterator<Item = (u64, &mut [T])> {
    let head = (size - (offset % size as u64) as usize).min(items.len());
    let (head, rest) = items.split_at_mut(head);
    let positions = (offset + head.len() as u64..).step_by(size);
    std::iter::once((offset, head)).chain(positions.zip(rest.chunks_mut(size)))
}

/// Cuts each word into narrower numbers, lowest bits first, on a machine of either byte order.
#[inline(always)]
pub(crate) fn split_le<T: bytemuck::Pod>(words: &mut [u64]) -> &[T] {
    if cfg!(target_endian = "big") {
        for word in words.iter_mut() {
            bytemuck::cast_slice_mut::<u64, T>(std::slice::from_mut(word)).reverse();
        }
    }
    bytemuck::cast_slice(words)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn chunks_end_on_multiples_of_their_size() {
        let mut items = [0; 10];
        let pieces: Vec<_> =
            aligned_chunks(&mut items, 7, 4).map(|(at, s)| (at, s.len())).collect();
        assert_eq!(pieces, [(7, 1), (8, 4), (12, 4), (16, 1)]);
    }
}
