//! The six transition shapes, each defined once.

use std::f64::consts::{PI, TAU};

use super::Law;

/// How a quantity moves from its start to its end value: a function from 0 at `t = 0` to 1 at `t = 1`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Shape {
    Linear,
    Helmert,
    Bloss,
    Cosine,
    Sine,
    Viennese,
}

const LINEAR: Law = Law::polynomial(&[0.0, 1.0]);
const HELMERT: [Law; 2] = [Law::polynomial(&[0.0, 0.0, 2.0]), Law::polynomial(&[-1.0, 4.0, -2.0])];
const BLOSS: Law = Law::polynomial(&[0.0, 0.0, 3.0, -2.0]);
const COSINE: Law = Law { cosine: -0.5, frequency: PI, ..Law::polynomial(&[0.5]) };
const SINE: Law = Law { sine: -1.0 / TAU, frequency: TAU, ..LINEAR };
const VIENNESE: Law = Law::polynomial(&[0.0, 0.0, 0.0, 0.0, 35.0, -84.0, 70.0, -20.0]);

impl Shape {
    /// The laws of `t` that make up the shape, each over an equal share of the length.
    pub(crate) fn laws(self) -> &'static [Law] {
        match self {
            Self::Linear => &[LINEAR],
            Self::Helmert => &HELMERT,
            Self::Bloss => &[BLOSS],
            Self::Cosine => &[COSINE],
            Self::Sine => &[SINE],
            Self::Viennese => &[VIENNESE],
        }
    }

    #[inline(always)]
    pub(crate) fn value(self, t: f64) -> f64 {
        match self {
            Self::Linear => LINEAR.value(t),
            _ => self.laws()[usize::from(self == Self::Helmert && t > 0.5)].value(t),
        }
    }

    /// The integral from 0 to `t`. Naming each constant lets the compiler drop the terms that are zero.
    #[inline(always)]
    pub(crate) fn integral(self, t: f64) -> f64 {
        match self {
            Self::Linear => LINEAR.integral(t),
            Self::Helmert if t <= 0.5 => HELMERT[0].integral(t),
            Self::Helmert => HELMERT[1].integral(t) + (HELMERT[0].integral(0.5) - HELMERT[1].integral(0.5)),
            Self::Bloss => BLOSS.integral(t),
            Self::Cosine => COSINE.integral(t),
            Self::Sine => SINE.integral(t),
            Self::Viennese => VIENNESE.integral(t),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::Shape::*;

    #[test]
    fn shapes_have_their_textbook_values() {
        let at_a_quarter = [
            (Linear, 0.25),
            (Helmert, 0.125),
            (Bloss, 0.15625),
            (Cosine, 0.146_446_609_406_726_24),
            (Sine, 0.090_845_056_908_104_66),
            (Viennese, 0.070_556_640_625),
        ];
        for (shape, expected) in at_a_quarter {
            for (t, value) in [(0.0, 0.0), (0.25, expected), (0.5, 0.5), (0.75, 1.0 - expected), (1.0, 1.0)] {
                assert!((shape.value(t) - value).abs() < 1e-14, "{shape:?} at {t}");
            }
            assert!((shape.integral(1.0) - 0.5).abs() < 1e-15, "{shape:?}");
        }
    }
}
