//! Arithmetic that several families share.

mod fast_mod;
pub(crate) mod markov_chain;

pub(crate) use fast_mod::FastMod;
