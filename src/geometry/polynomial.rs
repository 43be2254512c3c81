//! Polynomials, and the plane curve that two of them describe.

use super::{PathPoint, Vec2, cross, heading, integrate, solve_rising};

/// Evaluates a polynomial whose coefficients rise in degree.
#[inline(always)]
pub(super) fn horner(coefficients: &[f64], x: f64) -> f64 {
    coefficients.iter().rev().copied().reduce(|sum, c| sum * x + c).unwrap_or(0.0)
}

/// Turns `p(x)` into `p(start + x)`.
pub(super) fn shift(coefficients: &mut [f64], start: f64) {
    for done in 0..coefficients.len() {
        for i in (done + 1..coefficients.len()).rev() {
            coefficients[i - 1] += start * coefficients[i];
        }
    }
}

fn derivative(coefficients: &[f64]) -> Vec<f64> {
    coefficients.iter().enumerate().skip(1).map(|(i, c)| c * i as f64).collect()
}

/// A curve `(x(u), y(u))`, walked by arc length and seen from the point where it is entered.
#[derive(Clone, Debug)]
pub(crate) struct PolynomialPath {
    position: [Vec<f64>; 2],
    velocity: [Vec<f64>; 2],
    acceleration: [Vec<f64>; 2],
}

impl PolynomialPath {
    /// Enters at arc length `entry` from `u = 0`, and goes on toward greater `u` unless `backward`.
    pub(crate) fn new(x: &[f64], y: &[f64], entry: f64, backward: bool) -> Self {
        let start = Self::of([x.to_vec(), y.to_vec()]).parameter_at(entry);
        // Working from the entry keeps full accuracy however far out that lies.
        Self::of([x, y].map(|coefficients| {
            let mut local = coefficients.to_vec();
            shift(&mut local, start);
            for (i, c) in local.iter_mut().enumerate() {
                if i == 0 {
                    *c = 0.0;
                } else if backward && i % 2 == 1 {
                    *c = -*c;
                }
            }
            local
        }))
    }

    fn of(position: [Vec<f64>; 2]) -> Self {
        let velocity = position.each_ref().map(|p| derivative(p));
        let acceleration = velocity.each_ref().map(|p| derivative(p));
        Self { position, velocity, acceleration }
    }

    fn speed(&self, u: f64) -> f64 {
        evaluate(&self.velocity, u).norm()
    }

    /// The signed arc length from `u = 0`.
    pub(crate) fn arc_length(&self, u: f64) -> f64 {
        integrate(|u| self.speed(u), 0.0, u)
    }

    fn parameter_at(&self, s: f64) -> f64 {
        if s == 0.0 {
            return 0.0;
        }
        let sign = s.signum();
        let excess = |u: f64| (sign * self.arc_length(sign * u) - s.abs(), self.speed(sign * u));
        let mut reach = s.abs() / self.speed(0.0).max(1e-12);
        for _ in 0..64 {
            if excess(reach).0 >= 0.0 {
                break;
            }
            reach *= 2.0;
        }
        sign * solve_rising(excess, 0.0, reach, reach)
    }

    pub(crate) fn at(&self, s: f64) -> PathPoint {
        let u = self.parameter_at(s);
        let tangent = evaluate(&self.velocity, 0.0).normalize();
        let local = |v: Vec2| Vec2::new(tangent.dot(&v), cross(tangent, v));
        let velocity = evaluate(&self.velocity, u);
        PathPoint {
            offset: local(evaluate(&self.position, u)),
            turn: heading(local(velocity)),
            curvature: cross(velocity, evaluate(&self.acceleration, u))
                / (velocity.norm_squared() * velocity.norm()),
        }
    }
}

fn evaluate([x, y]: &[Vec<f64>; 2], u: f64) -> Vec2 {
    Vec2::new(horner(x, u), horner(y, u))
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The arc length of y = x²/2 from its vertex.
    fn arc(x: f64) -> f64 {
        (x * x.hypot(1.0) + x.asinh()) / 2.0
    }

    #[test]
    fn walks_a_parabola_by_arc_length_whatever_its_parameter() {
        let point = PolynomialPath::new(&[5.0, 0.1], &[7.0, 0.0, 0.005], 0.0, false).at(arc(2.0));
        assert!((point.offset - Vec2::new(2.0, 2.0)).norm() < 1e-13);
        assert!((point.turn - 2f64.atan()).abs() < 1e-13);
        assert!((point.curvature - 5f64.powf(-1.5)).abs() < 1e-13);
    }

    #[test]
    fn walking_backward_turns_the_other_way() {
        let vertex = PolynomialPath::new(&[0.0, 1.0], &[0.0, 0.0, 0.5], arc(1.0), true).at(arc(1.0));
        assert!((vertex.turn + std::f64::consts::FRAC_PI_4).abs() < 1e-13);
        assert!((vertex.curvature + 1.0).abs() < 1e-13);
    }
}
