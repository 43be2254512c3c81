//! Exact geometry that other programs are known to misread, or that is hardly what was meant.

use crate::diagnostic::{Code, Diagnostic, brief};
use crate::model::{Alignment, HorizontalType, VerticalType};

/// Radians that a clothoid may have turned before it is entered. IfcOpenShell integrates from the inflection point.
const FAR_ENTRY: f64 = 100.0;
/// Past this slope the curvature of a cubic parabola falls again.
const CUBIC_PEAK: f64 = 0.447;

pub(crate) fn reader_warnings(alignment: &Alignment) -> Vec<Diagnostic> {
    let mut warnings = Vec::new();
    let mut warn = |distance: f64, message: &str, help: &str| {
        warnings.push(
            alignment
                .finding(Code::Interoperability, distance, message)
                .help(help)
                .in_alignment(&alignment.name),
        );
    };
    if let Some(first) =
        alignment.profile.segments.iter().find(|segment| segment.design.kind == VerticalType::Clothoid)
    {
        let help = "the file is exact, but its viewers and rule ALS017 will be far off; `--geometry polyline` avoids that";
        warn(first.design.start, "IfcOpenShell 0.9 misreads the vertical clothoid", help);
    }
    // The turn of the whole parent curve, from its inflection point to the segment's sharper end.
    let parent_turns = |kind: HorizontalType| {
        let segments = alignment
            .plan
            .segments
            .iter()
            .zip(&alignment.plan.starts)
            .filter(move |(s, _)| s.design.kind == kind);
        segments.map(|(s, &distance)| {
            (distance, s, s.ramp.largest() * s.ramp.largest() * s.ramp.length / (2.0 * s.ramp.change.abs()))
        })
    };
    if let Some((distance, ..)) = parent_turns(HorizontalType::Clothoid).find(|&(.., turn)| turn > FAR_ENTRY)
    {
        let help = "the file is exact, but readers that integrate from the inflection point may be off; an arc may be meant";
        warn(distance, "a clothoid lies far out on its parent curve", help);
    }
    if let Some((distance, segment, _)) =
        parent_turns(HorizontalType::Cubic).find(|&(.., slope)| slope > CUBIC_PEAK)
    {
        let [first, last] = segment.end_curvatures.map(|curvature| brief(1.0 / curvature));
        warn(
            distance,
            &format!("a cubic has the true radii {first} and {last}, far from the stated ones,"),
            "a clothoid has them exactly",
        );
    }
    warnings
}
