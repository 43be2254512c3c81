//! From business logic to curve segments. `docs/geometry.md` gives the same mapping in prose.

mod cant;
mod horizontal;
mod readers;
mod vertical;

pub use cant::CantConvention;
pub(crate) use cant::LEVEL;
pub(crate) use readers::reader_warnings;

use crate::geometry::{Continuity, CurveSegment};
use crate::model::{Alignment, LayoutKind, Scale};

/// The curve segments of each segment of a layout, and last the closing segment.
pub(crate) type Curve = Vec<Vec<CurveSegment>>;

/// Empty if the alignment lacks the layout.
pub(crate) fn curve(alignment: &Alignment, layout: LayoutKind, convention: CantConvention) -> Curve {
    match layout {
        LayoutKind::Horizontal => horizontal::curve(&alignment.plan, alignment.scale),
        LayoutKind::Vertical => vertical::curve(&alignment.profile, alignment.scale),
        LayoutKind::Cant => cant::curve(&alignment.cant, convention, alignment.scale),
    }
}

/// The code of a joint, from its changes of direction and curvature. Its gap is within the precision.
///
/// The Validation Service lets the direction change by the precision over the `length` before the joint.
fn continuity(kink: f64, curvature_change: f64, length: f64, scale: Scale) -> Continuity {
    if kink.abs() > (scale.of(5e-6) / length).min(1e-7) {
        Continuity::Position
    } else if (curvature_change * scale.of(1.0)).abs() > 1e-10 {
        Continuity::Direction
    } else {
        Continuity::Curvature
    }
}
