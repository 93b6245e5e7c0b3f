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

/// `fields!(py, a, b)` is a dict of those variables by their names, and
/// `fields!(py, value => Type { a, b })` is one of a value's fields.
macro_rules! fields {
    ($py:expr, $value:expr => $kind:ident { $($field:ident),* }) => {{
        let $kind { $($field),* } = $value;
        fields!($py, $($field),*)
    }};
    ($py:expr, $($field:ident),*) => {{
        let dict = pyo3::types::PyDict::new($py);
        $(dict.set_item(stringify!($field), $field)?;)*
        Ok(dict.into_any().unbind())
    }};
}
pub(crate) use fields;
