//! The cant as the segments of an IfcSegmentedReferenceCurve.
//!
//! A placement gives the lift of the centre line and the bank; between placements, both follow the
//! curvature of the parent curve.

use super::{Curve, continuity};
use crate::geometry::{CurveSegment, Parent, Ramp, Shape, Vec2};
use crate::model::{CantDesign, CantLayout, Rails, Scale, Stretch};

/// Metres. A smaller change of lift is rounding, and the track rotates about its centre.
pub(crate) const LEVEL: f64 = 1e-10;

/// How the curvature of a cant segment's parent curve stands for the lift of the track.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum CantConvention {
    /// Lift is curvature times the square of the curve segment's length, as IfcOpenShell 0.9 reads it.
    #[default]
    Current,
    /// Lift in metres is curvature times the length, as in buildingSMART's published railway models.
    Legacy,
}

impl CantConvention {
    /// Lift over curvature, on a curve segment of this length.
    pub(crate) fn factor(self, length: f64, scale: Scale) -> f64 {
        match self {
            Self::Current => length * length,
            Self::Legacy => length * scale.of(1.0),
        }
    }
}

pub(super) fn curve(layout: &CantLayout, convention: CantConvention, scale: Scale) -> Curve {
    let mut curve = Vec::with_capacity(layout.segments.len() + 1);
    // Readers hold the lift only between placements whose lifts are equal to the last bit.
    let mut held = f64::INFINITY;
    let mut lift_of = |rails: Rails| {
        if (rails.lift() - held).abs() > scale.of(LEVEL) {
            held = rails.lift();
        }
        held
    };
    for (index, design) in layout.segments.iter().enumerate() {
        let ramp = |of: fn(Rails) -> f64| ramp_of(design, of);
        let rises = ramp(Rails::lift).change.abs() > scale.of(LEVEL);
        // About the centre there is no lift, and the parent lends only its shape to the bank.
        let carried = if rises { ramp(Rails::lift) } else { ramp(|rails| rails.cant() / 2.0) };
        let mut pieces = Vec::new();
        for (from, length, law) in carried.pieces() {
            let parent = match design.kind.shape() {
                Some(shape) => Parent::spiral(shape, &law.times(1.0 / convention.factor(length, scale))),
                None => Parent::Line,
            };
            let slope = if rises { law.derivative().value(from) } else { 0.0 };
            let rails = design.at(from);
            let after = match layout.segments.get(index + 1) {
                _ if from + length < design.length => rates(design, from + length, true),
                Some(next) => rates(next, 0.0, true),
                None => [Vec2::zeros(); 2],
            };
            let before = rates(design, from + length, false);
            pieces.push(CurveSegment {
                parent,
                start: from,
                length,
                origin: Vec2::new(design.start + from, lift_of(rails)),
                tangent: Vec2::new(1.0, if slope.abs() < 1e-15 { 0.0 } else { slope }).normalize(),
                bank: Some(layout.lean(rails)),
                continuity: continuity(
                    (after[0] - before[0]).amax(),
                    (after[1] - before[1]).amax(),
                    length,
                    scale,
                ),
            });
        }
        curve.push(pieces);
    }
    curve.extend(layout.segments.last().map(|last| {
        let origin = Vec2::new(last.end(), lift_of(last.rails[1]));
        vec![CurveSegment::closing(origin, Vec2::x(), Some(layout.lean(last.rails[1])))]
    }));
    curve
}

fn ramp_of(design: &CantDesign, of: fn(Rails) -> f64) -> Ramp {
    let shape = design.kind.shape().unwrap_or(Shape::Linear);
    Ramp::new(shape, design.length, of(design.rails[0]), of(design.rails[1]))
}

/// The first and second derivatives of the (left, right) rails, just `after` or just before `along`.
fn rates(design: &CantDesign, along: f64, after: bool) -> [Vec2; 2] {
    let of_rail = |rail: fn(Rails) -> f64| {
        let begun =
            ramp_of(design, rail).pieces().filter(|&(from, ..)| from < along || (after && from == along));
        let slope = begun.last().map(|(_, _, law)| law.derivative()).unwrap_or_default();
        [slope.value(along), slope.derivative().value(along)]
    };
    let (left, right) = (of_rail(|rails| rails.left), of_rail(|rails| rails.right));
    [0, 1].map(|order| Vec2::new(left[order], right[order]))
}
