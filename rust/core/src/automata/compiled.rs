//! The choice of a network of gates for each Life-like rule.

use super::bdd::Bdd;
use super::rule::Rule;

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
