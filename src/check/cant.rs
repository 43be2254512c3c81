//! A file's cant curve against its business logic.

use super::geometry::{SAME_POSITION, extent, holds, mismatch, owner};
use super::stored::{Curve, Piece};
use crate::diagnostic::{Code, Diagnostic, counted};
use crate::geometry::{CurveSegment, Law};
use crate::mapping::{CantConvention, LEVEL};
use crate::model::{Alignment, Stretch};

/// How a reader gets the lift within a piece.
pub(super) struct Lift {
    law: Law,
    /// Lift over curvature; 0 if the lift is held.
    factor: f64,
    convention: CantConvention,
}

impl Lift {
    /// Takes the convention that comes nearest to the lift at the piece's `end`.
    pub(super) fn of(piece: &Piece, end: f64, alignment: &Alignment) -> Self {
        let (law, length, rise) =
            (piece.segment.curvature().unwrap_or_default(), piece.length(), end - piece.segment.origin.y);
        let miss = |convention: CantConvention| {
            (convention.factor(length, alignment.scale) * (law.value(length) - law.value(0.0)) - rise).abs()
        };
        let is_held = rise.abs() <= alignment.scale.of(LEVEL);
        let is_legacy = !is_held
            && miss(CantConvention::Legacy) < (miss(CantConvention::Current) / 2.0).min(rise.abs() / 2.0);
        let convention = if is_legacy { CantConvention::Legacy } else { CantConvention::Current };
        Self {
            law,
            factor: if is_held { 0.0 } else { convention.factor(length, alignment.scale) },
            convention,
        }
    }

    /// Over the piece's start.
    pub(super) fn rise(&self, s: f64) -> f64 {
        self.factor * (self.law.value(s) - self.law.value(0.0))
    }

    pub(super) fn slope(&self, s: f64) -> f64 {
        self.factor * self.law.derivative().value(s)
    }

    /// The share of its change of bank that is done at `s`.
    fn share(&self, s: f64, length: f64) -> f64 {
        let change = self.law.value(length) - self.law.value(0.0);
        if change == 0.0 { 0.0 } else { (self.law.value(s) - self.law.value(0.0)) / change }
    }
}

pub(super) fn compare(curve: &Curve, alignment: &Alignment) -> Vec<Diagnostic> {
    let layout = &alignment.cant;
    let (mut findings, mut legacy) = (Vec::new(), Vec::new());
    for (piece, next) in curve.with_next() {
        let (length, end) = (piece.length(), piece.distance + piece.length());
        let own = owner(&layout.segments, piece, end, alignment);
        let rails_at = |distance: f64| match own.filter(|own| holds(*own, distance, alignment)) {
            Some(own) => Some(own.at(distance - own.start)),
            None => layout.at(distance, alignment.slack()),
        };
        // Geometry takes a piece's end from the next placement, so it cannot show a jump in the business logic.
        let after = layout.at(end + alignment.scale.of(1e-4), alignment.slack());
        let jumps = rails_at(end)
            .zip(after)
            .is_some_and(|(end, after)| end.distance_to(after) > alignment.scale.of(SAME_POSITION));
        let next = next.filter(|_| !jumps);
        let end_lift = next.map(|next| next.origin.y).or(rails_at(end).map(|rails| rails.lift()));
        let lift = Lift::of(piece, end_lift.unwrap_or(piece.segment.origin.y), alignment);
        legacy.extend((lift.convention == CantConvention::Legacy).then_some(piece.place));

        let samples = || {
            piece
                .shares()
                .map(|share| share * length)
                .filter_map(|s| Some((s, rails_at(piece.distance + s)?)))
        };
        let lifts = samples()
            .map(|(s, rails)| (piece.distance + s, piece.segment.origin.y + lift.rise(s) - rails.lift()));
        findings.extend(mismatch(alignment, "lift", piece.place, lifts));
        let lean = |segment: &CurveSegment| segment.bank.unwrap_or(0.0);
        let banks = samples().filter(|&(s, _)| next.is_some() || s == 0.0).map(|(s, rails)| {
            let found = lean(&piece.segment)
                + lift.share(s, length) * (next.map_or(0.0, lean) - lean(&piece.segment));
            (piece.distance + s, libm::asin(found.clamp(-1.0, 1.0)) - libm::asin(layout.lean(rails)))
        });
        findings.extend(mismatch(alignment, "bank", piece.place, banks));
    }
    let (first, last) = (&layout.segments[0], &layout.segments[layout.segments.len() - 1]);
    findings.extend(extent(
        curve,
        [first.start, last.end()],
        |last| last.distance + last.length(),
        alignment,
    ));
    findings.extend(legacy.first().map(|&place| {
        let message =
            format!("the cant follows the legacy convention in {}", counted(legacy.len(), "segment"));
        let help = "IfcOpenShell 0.9 reads its lift too large by the segment's length in metres";
        Diagnostic::warning(Code::LegacyCant, message).at(place).help(help)
    }));
    findings
}
