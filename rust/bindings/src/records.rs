//! Reading the records of `patternloom._records` by the names of their fields.

/// `record!(value => Type { a, b })` builds the core's `Type` from a Python object's attributes.
/// Fields after a `;` are given as they are.
macro_rules! record {
    ($from:expr => $kind:ident { $($field:ident),* $(; $($given:ident: $value:expr),*)? }) => {
        $kind {
            $($field: $from.getattr(pyo3::intern!($from.py(), stringify!($field)))?.extract()?,)*
            $($($given: $value,)*)?
        }
    };
}
pub(crate) use record;

/// `fields!(py, a, b)` makes a dict of variables by their names.
/// `fields!(py, value => Type { a, b })` makes one of a value's fields.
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
