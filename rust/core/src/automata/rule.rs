//! Life-like rules, and the choice of a network of gates for each.

use super::circuit::Diagram;

/// A Life-like rule.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Rule<'a> {
    /// Bit n is set if a dead cell with n live neighbours comes alive.
    pub birth: u16,
    /// Bit n is set if a live cell with n live neighbours stays alive.
    pub survival: u16,
    /// Eight neighbours if true, four if false.
    pub moore: bool,
    /// If counts are not enough, the fate of each block of nine, whose cells are its bits from 0.
    pub fates: Option<&'a [u8; 512]>,
}

impl Rule<'_> {
    pub(super) const LIFE: Self =
        Self { birth: 0b1000, survival: 0b1100, moore: true, fates: None };
}

/// A rule, with its diagram if it needs one.
pub(super) struct Logic<'a> {
    pub rule: Rule<'a>,
    pub diagram: Option<Diagram>,
}

impl<'a> Logic<'a> {
    pub fn new(rule: Rule<'a>) -> Self {
        Self { rule, diagram: rule.fates.map(Diagram::new) }
    }
}

/// `with_network!(logic, Vector, proof, name => expression)` compiles the expression for each kind
/// of `Network`, and evaluates it with `name` as the one that suits the rule.
macro_rules! with_network {
    ($logic:expr, $vector:ty, $proof:expr, $network:ident => $body:expr) => {{
        use $crate::automata::Rule;
        use $crate::automata::circuit::Circuit;
        use $crate::automata::network::{Life, Table};
        let rule = $logic.rule;
        if let Some(diagram) = &$logic.diagram {
            let $network = &mut Circuit::<$vector>::new($proof, diagram);
            $body
        } else if rule == Rule::LIFE {
            let $network = &mut Life::<$vector>(std::marker::PhantomData);
            $body
        } else if rule.moore {
            let $network = &mut Table::<$vector, true>::new($proof, rule.birth, rule.survival);
            $body
        } else {
            let $network = &mut Table::<$vector, false>::new($proof, rule.birth, rule.survival);
            $body
        }
    }};
}
pub(super) use with_network;
