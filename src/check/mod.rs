//! Findings about a file: its business logic, its structure, and its geometry against its business logic.

mod cant;
mod geometry;
mod polyline;
mod stored;
mod structure;

use std::collections::{HashMap, HashSet};

use crate::description::Family;
use crate::diagnostic::{Code, Diagnostic, Error, Severity, attach_source};
use crate::ifc::read::{IfcFile, Need, Reading};
use crate::input::{Format, ReadOptions, placed, step_bytes};
use crate::model::{Alignment, Assembly, LayoutKind, Model};
use crate::read::read_in_full;

/// Metres by which LandXML's joints may miss, as in a description.
const LANDXML_TOLERANCE: f64 = 1e-3;

/// Checks a description, a family, an IFC file or a LandXML file. A sound one has no findings.
///
/// Each finding is an error or a warning. An input that cannot be read gives the errors that say why.
pub fn check(input: &[u8], options: &ReadOptions) -> Vec<Diagnostic> {
    let findings = match Format::of(input) {
        Format::Ifc => check_ifc(input, options),
        Format::LandXml => {
            read_in_full(input, Format::LandXml, options, LANDXML_TOLERANCE).map(|model| model.diagnostics)
        }
        Format::Description => check_description(input, options),
    };
    // Children share their parent's plan, and the members of a family their text.
    let mut seen = HashSet::new();
    let is_new = |finding: &Diagnostic| seen.insert((finding.place().span(), finding.message().to_owned()));
    let findings = findings.unwrap_or_else(Error::into_diagnostics).into_iter();
    findings.filter(|finding| finding.severity() != Severity::Note).filter(is_new).map(judged).collect()
}

/// What a conversion can work around is still a fault of the file.
fn judged(finding: Diagnostic) -> Diagnostic {
    match finding.kind() {
        _ if finding.is_error() => finding,
        Code::Gap | Code::Contradiction | Code::NegativeLength | Code::EndMismatch => {
            finding.with_severity(Severity::Error).without_help()
        }
        Code::Coverage | Code::RadiusMismatch => finding.without_help(),
        _ => finding,
    }
}

fn check_description(input: &[u8], options: &ReadOptions) -> Result<Vec<Diagnostic>, Error> {
    let text = crate::text::decode_lines(input);
    let of_model = |model: Result<Model, Error>| match model {
        Ok(Model { mut diagnostics, alignments, .. }) => {
            let named = |alignment: &Alignment| {
                alignment
                    .review_cant()
                    .into_iter()
                    .map(|d| d.in_alignment(&alignment.name))
                    .collect::<Vec<_>>()
            };
            diagnostics.extend(alignments.iter().flat_map(named));
            attach_source(&mut diagnostics, text.as_bytes());
            diagnostics
        }
        Err(error) => error.into_diagnostics(),
    };
    Ok(match Family::read(input)? {
        Some(family) => {
            (0..family.names().len()).flat_map(|index| of_model(family.model(index, options))).collect()
        }
        None => of_model(Model::read(input, options)),
    })
}

fn check_ifc(input: &[u8], options: &ReadOptions) -> Result<Vec<Diagnostic>, Error> {
    options.check_applies_to(Format::Ifc)?;
    let bytes = step_bytes(input)?;
    let file = IfcFile::open(&bytes).map_err(|error| placed(error, &bytes))?;
    let tolerance = options.tolerance.unwrap_or(file.precision());
    let mut assembly = Assembly::new(file.scale);
    // Geometry has as many segments again as the business logic.
    let mut geometry = Assembly::new(file.scale);
    for id in file.select(options.alignment.as_deref())?.into_iter().filter(|&id| file.has_layouts(id)) {
        let mark = assembly.report.len();
        if let Some(reading) = file.read_local(id, Need::PlanAndProfile, &mut assembly) {
            assembly.report.extend(reading.alignment.untidiness(tolerance));
            let checked = check_shapes(&file, &reading, tolerance, &mut geometry);
            geometry.accept(checked);
            assembly.report.append(&mut geometry.report);
            add_stations(&mut assembly.report[mark..], &reading);
        }
        assembly.name_since(mark, &file.alignment_name(id));
    }
    attach_source(&mut assembly.report, &bytes);
    Ok(assembly.report)
}

/// A finding about a segment's own values stands at that segment's start.
fn add_stations(findings: &mut [Diagnostic], reading: &Reading<'_>) {
    let alignment = &reading.alignment;
    let mut starts = HashMap::new();
    for (kind, layout) in LayoutKind::ALL.into_iter().zip(&reading.layouts) {
        let mut distance = 0.0;
        for segment in layout.iter().flat_map(|layout| &layout.segments) {
            let stated = segment.design.get(2).number().filter(|_| kind != LayoutKind::Horizontal);
            distance =
                stated.or_else(|| alignment.plan.starts.get(segment.index?).copied()).unwrap_or(distance);
            starts.insert(segment.design.id.0, distance);
        }
    }
    for finding in findings.iter_mut().filter(|finding| finding.station().is_none()) {
        if let Some(&distance) = finding.entity().and_then(|entity| starts.get(&entity)) {
            *finding = finding.clone().at_station(alignment.stationing.station_at(distance));
        }
    }
}

fn check_shapes(
    file: &IfcFile<'_>,
    reading: &Reading<'_>,
    tolerance: f64,
    assembly: &mut Assembly,
) -> Result<(), Diagnostic> {
    let (alignment, curves) = (&reading.alignment, file.curves(reading.entity.id)?);
    assembly.report.extend(structure::layouts(reading, &curves));
    assembly.report.extend(structure::base_curves(file, &curves));
    for kind in LayoutKind::ALL.into_iter().filter(|&kind| alignment.segment_count(kind) > 0) {
        for entity in &curves.segmented[kind as usize] {
            let Some(curve) = stored::Curve::read(file, entity, kind, alignment, assembly) else { continue };
            assembly.report.extend(structure::segments(&curve, reading));
            assembly.report.extend(structure::transitions(&curve, alignment, tolerance));
            assembly.report.extend(match kind {
                LayoutKind::Horizontal => geometry::plan(&curve, alignment),
                LayoutKind::Vertical => geometry::profile(&curve, alignment),
                LayoutKind::Cant => cant::compare(&curve, alignment),
            });
        }
    }
    for entity in &curves.others {
        match file.polyline(entity) {
            Ok((vertices, is_spatial)) => {
                assembly.report.extend(polyline::compare(&vertices, is_spatial, entity.place, alignment))
            }
            Err(error) => assembly.add(stored::unevaluated(error)),
        }
    }
    Ok(())
}
