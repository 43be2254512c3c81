//! The profile as the segments of an IfcGradientCurve, in the plane of distance and height.

use std::f64::consts::PI;

use super::{Curve, continuity};
use crate::geometry::{CurveSegment, Law, Parent, Shape, Vec2, integrate};
use crate::model::{Profile, Scale, Stretch, VerticalDesign, VerticalSegment, VerticalType};

pub(super) fn curve(profile: &Profile, scale: Scale) -> Curve {
    let mut curve = Vec::with_capacity(profile.segments.len() + 1);
    for (index, segment) in profile.segments.iter().enumerate() {
        let (design, [_, end_gradient]) = (&segment.design, segment.design.gradients);
        let (gradient, curvature) = match profile.segments.get(index + 1) {
            Some(next) => (next.design.gradients[0], next.end_curvatures()[0]),
            None => (end_gradient, 0.0),
        };
        let (parent, start, length) = trimmed_parent(segment);
        curve.push(vec![CurveSegment {
            parent,
            start,
            length,
            origin: Vec2::new(design.start, design.height),
            tangent: along(design.gradients[0]),
            bank: None,
            continuity: continuity(
                gradient - end_gradient,
                curvature - segment.end_curvatures()[1],
                design.length,
                scale,
            ),
        }]);
    }
    curve.extend(profile.segments.last().map(|last| {
        vec![CurveSegment::closing(
            Vec2::new(last.end(), last.end_height),
            along(last.design.gradients[1]),
            None,
        )]
    }));
    curve
}

fn along(gradient: f64) -> Vec2 {
    Vec2::new(1.0, gradient).normalize()
}

/// The parent curve, the start of the trim and its length. Trims are arc lengths, not distances.
fn trimmed_parent(segment: &VerticalSegment) -> (Parent, f64, f64) {
    let VerticalDesign { kind, length, height, gradients: [first, last], .. } = segment.design;
    if let Some(clothoid) = &segment.clothoid {
        let ramp = clothoid.ramp;
        let rate = ramp.change / ramp.length;
        return (
            Parent::spiral(Shape::Linear, &Law::polynomial(&[0.0, rate])),
            ramp.start / rate,
            ramp.length,
        );
    }
    match (kind, segment.design.radius()) {
        (VerticalType::CircularArc, Some(radius)) => {
            // IfcOpenShell needs the parent's tangent at the start of the trim to point along the gradient.
            let (from, to) = (libm::atan(first), libm::atan(last));
            let apex = if radius > 0.0 { 1.5 * PI } else { 0.5 * PI };
            (
                Parent::Circle { radius: radius.abs() },
                radius.abs() * (from + apex),
                radius.abs() * (to - from),
            )
        }
        (VerticalType::ParabolicArc, _) => {
            let parabola = Parent::Polynomial {
                x: vec![0.0, 1.0],
                y: vec![height, first, (last - first) / (2.0 * length)],
            };
            (parabola, 0.0, length * integrate(|t| libm::hypot(1.0, first + (last - first) * t), 0.0, 1.0))
        }
        _ => (Parent::Line, 0.0, length * libm::hypot(1.0, first)),
    }
}
