//! Points and directions in a plane.

use std::f64::consts::{PI, TAU};

pub(crate) type Vec2 = nalgebra::Vector2<f64>;

/// A point and the direction of travel there.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Pose {
    pub point: Vec2,
    pub direction: f64,
}

/// The unit vector of a direction.
pub(crate) fn unit(direction: f64) -> Vec2 {
    let (sin, cos) = libm::sincos(direction);
    Vec2::new(cos, sin)
}

/// The direction of a vector.
pub(crate) fn heading(vector: Vec2) -> f64 {
    libm::atan2(vector.y, vector.x)
}

/// Turns `vector` by the direction of the unit vector `by`.
pub(crate) fn rotate(vector: Vec2, by: Vec2) -> Vec2 {
    by * vector.x + left_of(by) * vector.y
}

pub(crate) fn left_of(vector: Vec2) -> Vec2 {
    Vec2::new(-vector.y, vector.x)
}

/// Positive when `b` points to the left of `a`.
pub(crate) fn cross(a: Vec2, b: Vec2) -> f64 {
    a.x * b.y - a.y * b.x
}

/// The same direction, above -π and at most π.
pub(crate) fn wrap(direction: f64) -> f64 {
    if direction > -PI && direction <= PI {
        return direction;
    }
    let wrapped = libm::remainder(direction, TAU);
    if wrapped <= -PI { PI } else { wrapped }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn wraps_into_the_half_open_range() {
        assert_eq!(wrap(-PI), PI);
        assert_eq!(wrap(0.25), 0.25);
        assert!((wrap(7.0) - 0.716_814_692_820_413_5).abs() < 1e-15);
        assert!((wrap(-1000.0) + 0.973_536_158_445_750_1).abs() < 1e-13);
    }
}
