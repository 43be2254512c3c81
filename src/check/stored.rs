//! A file's own curve, made ready to evaluate.

use crate::diagnostic::{Code, Diagnostic, Place, Severity, counted};
use crate::geometry::{CurveSegment, Law, Path, Pose, Vec2, heading, rotate};
use crate::ifc::read::{IfcFile, StoredSegment};
use crate::limits;
use crate::model::{Alignment, Assembly, LayoutKind, Stretch};
use crate::step::Entity;

pub(super) struct Piece {
    pub place: Place,
    pub parent_entity: String,
    pub segment: CurveSegment,
    /// In a cant curve the parent is no path, and this is a line.
    path: Path<Law>,
    /// Along the plan, at its start.
    pub distance: f64,
}

impl Piece {
    pub(super) fn length(&self) -> f64 {
        self.segment.length.abs()
    }

    /// The pose and curvature at arc length `s`, as a reader of the file finds them.
    pub(super) fn at(&self, s: f64) -> (Pose, f64) {
        let (local, CurveSegment { origin, tangent, .. }) = (self.path.at(s), &self.segment);
        (
            Pose {
                point: origin + rotate(local.offset, *tangent),
                direction: heading(*tangent) + local.turn,
            },
            local.curvature,
        )
    }

    /// Shares of its length at which to compare it: both ends, and more for more turn.
    pub(super) fn shares(&self) -> impl Iterator<Item = f64> + use<> {
        let count = if self.length() == 0.0 {
            1
        } else {
            32 + self.segment.turn_bound().min(limits::SEGMENT_TURN) as u32
        };
        (0..=count).map(move |step| f64::from(step) / f64::from(count))
    }
}

pub(super) struct Curve {
    pub kind: LayoutKind,
    pub place: Place,
    /// `None` where a segment cannot be evaluated, which has been reported.
    pub pieces: Vec<Option<Piece>>,
    /// What older files have in place of a closing segment.
    pub end_point: Option<CurveSegment>,
}

/// The finding for geometry that could not be read.
pub(super) fn unevaluated(error: Diagnostic) -> Diagnostic {
    match error.kind() {
        Code::Unsupported => {
            error.with_severity(Severity::Warning).help("it is not compared with the business logic")
        }
        _ => Diagnostic::error(Code::InvalidGeometry, error.message()).at(error.place()),
    }
}

impl Curve {
    /// `None` if the file's geometry passes the limits.
    pub(super) fn read(
        file: &IfcFile<'_>,
        entity: &Entity<'_>,
        kind: LayoutKind,
        alignment: &Alignment,
        assembly: &mut Assembly,
    ) -> Option<Self> {
        let mut stored = Vec::new();
        for id in entity.get(0).references() {
            assembly.admit(0.0, entity.place)?;
            stored.push(assembly.accept(file.curve_segment(id).map_err(unevaluated)));
        }
        let old: Vec<_> = stored
            .iter()
            .flatten()
            .filter_map(|segment| Some((segment.place, segment.old_trim.as_ref()?)))
            .collect();
        if let Some((place, name)) = old.first() {
            let message = format!(
                "{} of the {}'s curve trimmed by {name}, not by IfcLengthMeasure as in IFC4X3_ADD2",
                counted(old.len(), "segment"),
                kind.noun()
            );
            assembly.add(Diagnostic::warning(Code::OldTrim, message).at(*place));
        }
        let end_point = entity.get(3).reference().and_then(|id| file.placed(id).ok());
        let origins: Vec<_> = stored.iter().map(|segment| Some(segment.as_ref()?.segment.origin)).collect();
        let (mut pieces, mut distance, mut is_lost) = (Vec::new(), 0.0, false);
        for (index, segment) in stored.into_iter().enumerate() {
            let toward = origins.get(index + 1).copied().unwrap_or(Some(layout_end(alignment, kind)));
            let piece = segment.and_then(|segment| {
                let start = match kind {
                    LayoutKind::Horizontal => {
                        if is_lost {
                            nearest_start(alignment, segment.segment.origin, distance)
                        } else {
                            distance
                        }
                    }
                    _ => segment.segment.origin.x,
                };
                piece(segment, kind, start, toward, assembly)
            });
            distance = piece.as_ref().map_or(distance, |piece| piece.distance + piece.length());
            is_lost = piece.is_none();
            pieces.push(piece);
        }
        Some(Self { kind, place: entity.place, pieces, end_point })
    }

    /// A closing segment in the wrong place is a fault of structure: no point of the curve depends on it.
    pub(super) fn blame(&self, piece: &Piece, mismatch: Diagnostic) -> Diagnostic {
        let is_last =
            self.pieces.last().and_then(Option::as_ref).is_some_and(|last| std::ptr::eq(last, piece));
        if is_last && piece.length() == 0.0 { mismatch.with_code(Code::ClosingSegment) } else { mismatch }
    }

    /// Each piece that can be evaluated, with the placement that follows it.
    pub(super) fn with_next(&self) -> impl Iterator<Item = (&Piece, Option<&CurveSegment>)> {
        self.pieces.iter().enumerate().filter_map(|(index, piece)| {
            let next = self
                .pieces
                .get(index + 1)
                .map_or(self.end_point.as_ref(), |next| next.as_ref().map(|next| &next.segment));
            Some((piece.as_ref()?, next))
        })
    }
}

fn layout_end(alignment: &Alignment, kind: LayoutKind) -> Vec2 {
    let end = match kind {
        LayoutKind::Horizontal => Some(alignment.plan.end().point),
        LayoutKind::Vertical => {
            alignment.profile.segments.last().map(|last| Vec2::new(last.end(), last.end_height))
        }
        LayoutKind::Cant => alignment.cant.segments.last().map(|last| Vec2::new(last.end(), 0.0)),
    };
    end.unwrap_or_default()
}

/// Finds the count of distance again after segments that cannot be evaluated, among the next few from `after`.
fn nearest_start(alignment: &Alignment, origin: Vec2, after: f64) -> f64 {
    let plan = &alignment.plan;
    let ahead = plan.segments.iter().zip(&plan.starts).skip(plan.index_at(after)).take(100);
    let starts = ahead.map(|(segment, &distance)| (segment.design.start.point, distance));
    let by_separation =
        |a: &(Vec2, f64), b: &(Vec2, f64)| (a.0 - origin).norm().total_cmp(&(b.0 - origin).norm());
    starts
        .chain([(plan.end().point, plan.length)])
        .min_by(by_separation)
        .map_or(0.0, |(_, distance)| distance)
}

/// Older files put lengths and true parameters alike in IfcParameterValue: the reading that ends nearer to
/// `toward` holds.
fn piece(
    stored: StoredSegment,
    kind: LayoutKind,
    distance: f64,
    toward: Option<Vec2>,
    assembly: &mut Assembly,
) -> Option<Piece> {
    let StoredSegment { place, parent_entity, segment, parametric, .. } = stored;
    let mut candidates = Vec::new();
    for segment in [Some(segment), parametric].into_iter().flatten() {
        let turn = if kind == LayoutKind::Cant { 0.0 } else { segment.turn_bound() };
        if turn <= 2.0 * limits::SEGMENT_TURN
            && segment.length.abs() <= assembly.scale.of(100.0 * limits::MAX_LENGTH)
        {
            assembly.admit_turn(turn, place)?;
            let path = if kind == LayoutKind::Cant { Path::Arc(0.0) } else { segment.path() };
            candidates.push(Piece { place, parent_entity: parent_entity.clone(), segment, path, distance });
        }
    }
    let miss =
        |piece: &Piece| toward.map_or(0.0, |toward| (piece.at(piece.length()).0.point - toward).norm());
    let best = candidates.into_iter().min_by(|a, b| miss(a).abs().total_cmp(&miss(b).abs()));
    let too_large = || {
        Diagnostic::error(
            Code::InvalidGeometry,
            "this curve segment is too long, or winds too often, to be evaluated",
        )
        .at(place)
    };
    assembly.accept(best.ok_or_else(too_large))
}
