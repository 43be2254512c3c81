//! Placements, and the way from an alignment's own coordinates to its model's.

use nalgebra::{Matrix3, Vector3};

use super::{IfcFile, follow};
use crate::diagnostic::{Code, Diagnostic};
use crate::geometry::{Pose, Vec2, heading, rotate, wrap};
use crate::ifc::schema::product;
use crate::step::{Entity, Id};

/// An origin and axes in space.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Frame {
    pub origin: Vector3<f64>,
    pub axes: Matrix3<f64>,
}

impl Frame {
    fn identity() -> Self {
        Self { origin: Vector3::zeros(), axes: Matrix3::identity() }
    }
}

/// A turn about the vertical and a shift, then a change of unit.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Transform {
    shift: Vector3<f64>,
    x_axis: Vec2,
    pub factor: f64,
}

impl Transform {
    pub(super) fn identity() -> Self {
        Self { shift: Vector3::zeros(), x_axis: Vec2::x(), factor: 1.0 }
    }

    pub(super) fn pose(&self, Pose { point, direction }: Pose) -> Pose {
        let direction =
            if self.x_axis == Vec2::x() { direction } else { wrap(direction + heading(self.x_axis)) };
        Pose { point: (rotate(point, self.x_axis) + self.shift.xy()) * self.factor, direction }
    }

    pub(super) fn height(&self, height: f64) -> f64 {
        (height + self.shift.z) * self.factor
    }
}

impl IfcFile<'_> {
    /// The IfcCartesianPoint or IfcDirection that an attribute refers to.
    pub(super) fn vector(&self, entity: &Entity<'_>, index: usize) -> Result<Vector3<f64>, Diagnostic> {
        self.vector_of(entity.reference(index)?)
    }

    pub(super) fn vector_of(&self, id: Id) -> Result<Vector3<f64>, Diagnostic> {
        let entity = self.step.entity(id);
        match entity.numbers(0)?[..] {
            [x, y] => Ok(Vector3::new(x, y, 0.0)),
            [x, y, z] => Ok(Vector3::new(x, y, z)),
            _ => Err(entity.lacks(0, "two or three numbers")),
        }
    }

    /// The location, axis and reference direction of an IfcAxis2Placement, as stated but of length 1.
    pub(super) fn axes(&self, id: Id) -> Result<[Vector3<f64>; 3], Diagnostic> {
        let placement = self.step.entity(id);
        let direction = |index: usize, default: Vector3<f64>| match placement.get(index).reference() {
            Some(id) => {
                let unit =
                    self.vector_of(id)?.try_normalize(1e-100).filter(|unit| (unit.norm() - 1.0).abs() < 1e-9);
                unit.ok_or_else(|| placement.lacks(index, "a direction with a length"))
            }
            None => Ok(default),
        };
        let (axis, reference) = match placement.name.to_ascii_uppercase().as_str() {
            "IFCAXIS2PLACEMENT2D" => (Vector3::z(), direction(1, Vector3::x())?),
            "IFCAXIS2PLACEMENT3D" => (direction(1, Vector3::z())?, direction(2, Vector3::x())?),
            _ => return Err(unsupported(&placement)),
        };
        Ok([self.vector(&placement, 0)?, axis, reference])
    }

    /// Where a product's own coordinates lie in the file's.
    pub(crate) fn frame_of(&self, product: &Entity<'_>) -> Result<Frame, Diagnostic> {
        let mut frame = Frame::identity();
        let Some(first) = product.get(product::PLACEMENT).reference() else { return Ok(frame) };
        follow(self.step.entity(first), |placement| {
            // A linear placement may come with its position worked out.
            let own = if placement.is("IFCLOCALPLACEMENT") { placement.get(1) } else { placement.get(2) };
            let [origin, z, reference] = self.axes(own.reference().ok_or_else(|| unsupported(placement))?)?;
            let y = z.cross(&reference).try_normalize(1e-9).unwrap_or(z.cross(&Vector3::y()));
            let axes = Matrix3::from_columns(&[y.cross(&z), y, z]);
            frame = Frame { origin: origin + axes * frame.origin, axes: axes * frame.axes };
            Ok(placement.get(0).reference().map(|id| self.step.entity(id)))
        })?;
        Ok(frame)
    }

    /// From an alignment's coordinates to the file's, times `factor`.
    pub(super) fn transform_of(&self, alignment: &Entity<'_>, factor: f64) -> Result<Transform, Diagnostic> {
        let Frame { origin, axes } = self.frame_of(alignment)?;
        if (axes.column(2) - Vector3::z()).norm() > 1e-9 {
            let message = "the alignment's placement is tilted, so its plan is not horizontal";
            return Err(Diagnostic::error(Code::Unsupported, message).at(alignment.place));
        }
        Ok(Transform { shift: origin, x_axis: Vec2::new(axes.m11, axes.m21), factor })
    }
}

pub(super) fn unsupported(entity: &Entity<'_>) -> Diagnostic {
    Diagnostic::error(Code::Unsupported, format!("an {} cannot be evaluated here", entity.name))
        .at(entity.place)
}
