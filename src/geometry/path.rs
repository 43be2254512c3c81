//! A plane curve by arc length, from the origin along +x.

use super::{Curvature, PolynomialPath, Spiral, Vec2, unit};

#[derive(Clone, Debug)]
pub(crate) enum Path<C> {
    /// Constant curvature; zero for a line.
    Arc(f64),
    Spiral(Spiral<C>),
    Polynomial(Box<PolynomialPath>),
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct PathPoint {
    pub offset: Vec2,
    pub turn: f64,
    pub curvature: f64,
}

impl<C: Curvature> Path<C> {
    #[inline]
    pub(crate) fn at(&self, s: f64) -> PathPoint {
        match self {
            Self::Arc(0.0) => PathPoint { offset: Vec2::new(s, 0.0), turn: 0.0, curvature: 0.0 },
            &Self::Arc(curvature) => {
                // The chord form does not cancel on a large radius, as 1 - cos does.
                let half = unit(curvature * s / 2.0);
                PathPoint { offset: half * (2.0 * half.y / curvature), turn: curvature * s, curvature }
            }
            Self::Spiral(spiral) => spiral.at(s),
            Self::Polynomial(curve) => curve.at(s),
        }
    }
}
