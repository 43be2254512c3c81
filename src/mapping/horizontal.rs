//! The plan as the segments of an IfcCompositeCurve.

use std::f64::consts::PI;

use super::{Curve, continuity};
use crate::geometry::{Continuity, CurveSegment, Parent, Pose, unit, wrap};
use crate::model::{HorizontalSegment, HorizontalType, Plan, Scale};

pub(super) fn curve(plan: &Plan, scale: Scale) -> Curve {
    let mut curve = Vec::with_capacity(plan.segments.len() + 1);
    for (index, segment) in plan.segments.iter().enumerate() {
        let (direction, curvature) = match plan.segments.get(index + 1) {
            Some(next) => (next.design.start.direction, next.end_curvatures[0]),
            None => (segment.end.direction, 0.0),
        };
        let kink = wrap(direction - segment.end.direction);
        let joint = continuity(kink, curvature - segment.end_curvatures[1], segment.design.length, scale);
        curve.push(pieces(segment, unless_due_west(joint, direction)));
    }
    curve.push(vec![CurveSegment::closing(plan.end().point, unit(plan.end().direction), None)]);
    curve
}

/// The Validation Service subtracts directions without wrapping, so near ±π it may see a full turn.
fn unless_due_west(joint: Continuity, direction: f64) -> Continuity {
    if PI - wrap(direction).abs() < 1e-6 { Continuity::Position } else { joint }
}

fn pieces(segment: &HorizontalSegment, joint: Continuity) -> Vec<CurveSegment> {
    let (design, ramp) = (&segment.design, segment.ramp);
    let whole = |parent: Parent, start: f64, length: f64| CurveSegment {
        parent,
        start,
        length,
        origin: design.start.point,
        tangent: segment.tangent,
        bank: None,
        continuity: joint,
    };
    // A clothoid or cubic is entered where a clothoid of its rate has the start curvature.
    let rate = ramp.change / design.length;
    let entry = ramp.start / ramp.change * design.length;
    match design.kind {
        HorizontalType::Line => vec![whole(Parent::Line, 0.0, design.length)],
        HorizontalType::CircularArc => {
            let circle = Parent::Circle { radius: design.start_radius.abs() };
            vec![whole(circle, 0.0, design.length.copysign(design.start_radius))]
        }
        HorizontalType::Cubic => {
            let cubic = Parent::Polynomial { x: vec![0.0, 1.0], y: vec![0.0, 0.0, 0.0, rate / 6.0] };
            vec![whole(cubic, entry, design.length)]
        }
        kind => {
            let mut pieces: Vec<CurveSegment> = Vec::with_capacity(ramp.shape.laws().len());
            for (from, length, law) in ramp.pieces() {
                let start = if kind == HorizontalType::Clothoid { entry } else { from };
                let mut piece = whole(Parent::spiral(ramp.shape, &law), start, length);
                if let Some(first_half) = pieces.last_mut() {
                    let (Pose { point, direction }, _) = segment.at(from);
                    first_half.continuity = unless_due_west(Continuity::Curvature, direction);
                    (piece.origin, piece.tangent) = (point, unit(direction));
                }
                pieces.push(piece);
            }
            pieces
        }
    }
}
