//! Allocation that fails with an error, where `vec!` and `push` would abort the process.

use crate::{Error, Result};

/// Makes room for `more` further items.
pub(crate) fn reserve<T>(items: &mut Vec<T>, more: usize) -> Result {
    let bytes = items.len().saturating_add(more).saturating_mul(size_of::<T>());
    items.try_reserve(more).map_err(|_| Error::OutOfMemory(bytes))
}

/// Fails unless `bytes` could be had now. It goes before a library's own allocations.
pub(crate) fn probe(bytes: usize) -> Result {
    reserve(std::hint::black_box(&mut Vec::<u8>::new()), bytes)
}

/// `len` copies of `value`.
pub(crate) fn filled<T: Clone>(len: usize, value: T) -> Result<Vec<T>> {
    let mut items = Vec::new();
    reserve(&mut items, len)?;
    items.resize(len, value);
    Ok(items)
}

/// A copy of `source`.
pub(crate) fn copied<T: Clone>(source: &[T]) -> Result<Vec<T>> {
    let mut items = Vec::new();
    reserve(&mut items, source.len())?;
    items.extend_from_slice(source);
    Ok(items)
}

/// Appends one item.
pub(crate) fn push<T>(items: &mut Vec<T>, item: T) -> Result {
    reserve(items, 1)?;
    items.push(item);
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_impossible_size_is_an_error() {
        assert_eq!(filled(usize::MAX, 0u64), Err(Error::OutOfMemory(usize::MAX)));
    }
}
