//! Life-like rules, and the choice of a network of gates for each.

use super::bdd::Bdd;

/// A Life-like rule.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Rule<'a> {
    /// Bit n is set if a dead cell with n live neighbours comes alive.
    pub birth: u16,
    /// Bit n is set if a live cell with n live neighbours stays alive.
    pub survival: u16,
    /// Eight neighbours if true, four if false.
    pub moore: bool,
    /// The next state for each block of nine (its cells are bits 0 to 8), if counts are not enough.
    pub fates: Option<&'a [u8; 512]>,
    /// The number of states. With over two it is a Generations rule.
    pub levels: u16,
    /// The `birth` and `survival` of each item of a batch, if they are not all alike.
    pub each: Option<&'a [[u16; 2]]>,
}

impl Rule<'_> {
    pub(super) const LIFE: Self =
        Self { birth: 0b1000, survival: 0b1100, moore: true, fates: None, levels: 2, each: None };

    /// The rule for `len` items of a batch, from `first` on.
    pub(super) fn for_items(self, first: usize, len: usize) -> Self {
        match self.each.map(|each| &each[first..][..len]) {
            Some(&[[birth, survival]]) => Self { birth, survival, each: None, ..self },
            each => Self { each, ..self },
        }
    }
}

/// A rule, with its decision diagram if it needs one.
pub(super) struct CompiledRule<'a> {
    pub rule: Rule<'a>,
    pub bdd: Option<Bdd>,
}

impl<'a> CompiledRule<'a> {
    pub fn new(rule: Rule<'a>) -> Self {
        Self { rule, bdd: rule.fates.map(Bdd::new) }
    }
}

/// `with_network!(rule, V, token, name => body)` runs `body` with the `Network` for a rule.
/// The body is compiled for each kind of network.
macro_rules! with_network {
    ($logic:expr, $vector:ty, $token:expr, $network:ident => $body:expr) => {{
        use $crate::automata::Rule;
        use $crate::automata::bdd::BddNetwork;
        use $crate::automata::network::{LifeNetwork, MuxNetwork};
        let rule = $logic.rule;
        if let Some(bdd) = &$logic.bdd {
            let $network = &mut BddNetwork::<$vector>::new($token, bdd);
            $body
        } else if (Rule { levels: 2, ..rule }) == Rule::LIFE {
            let $network = &mut LifeNetwork::<$vector>(std::marker::PhantomData);
            $body
        } else if rule.moore {
            let $network = &mut MuxNetwork::<$vector, true>::new($token, &rule);
            $body
        } else {
            let $network = &mut MuxNetwork::<$vector, false>::new($token, &rule);
            $body
        }
    }};
}
pub(super) use with_network;
