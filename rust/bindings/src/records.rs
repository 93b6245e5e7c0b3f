//! Reading the records of `patternloom._records` by the names of their fields.

/// `record!(value => Type { a, b })` is the core's `Type`, with each field from the attribute of
/// its name. Fields after a `;` are given as they are.
macro_rules! record {
    ($from:expr => $kind:ident { $($field:ident),* $(; $($given:ident: $value:expr),*)? }) => {
        $kind {
            $($field: $from.getattr(pyo3::intern!($from.py(), stringify!($field)))?.extract()?,)*
            $($($given: $value,)*)?
        }
    };
}
pub(crate) use record;
