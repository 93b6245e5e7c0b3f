//! `patternloom._core`: each function borrows its arrays, releases the GIL and calls a kernel.
//!
//! The Python facade has validated the arguments and allocated the outputs. Signatures are
//! declared in `python/patternloom/_core.pyi`, and documented by their twins in `reference`.

mod arrays;
mod automata;
mod channels;
mod drawing;
mod formats;
mod growth;
mod radix;
mod random;
mod records;
mod repeats;
mod settings;
mod stimuli;
mod textures;
mod transpose;

#[pyo3::pymodule]
mod _core {
    #[pymodule_export]
    use super::{
        automata::{additive, elementary, hashlife, jump, plane, step, step_larger, step_tree},
        channels::{bsc, bursts, distance_sums, error_sum, gaussian, normal, switch_codes},
        drawing::{paint, route},
        formats::{decode_png, decode_rle, draw_svg, encode_png, encode_rle, png_header},
        growth::{grow, link},
        radix::{divide, label_cycles, survey},
        random::random_words,
        repeats::{kind, render, search},
        settings::backends,
        stimuli::spiral,
        textures::{
            census, conditional, glider, markov, matrix_products, mix, parities, patchwork,
        },
        transpose::transpose,
    };

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
