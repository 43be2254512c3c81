//! Adds geometry to an existing file, and leaves the rest of its text as it is.

mod editor;
mod retire;

use editor::Editor;

use super::read::{IfcFile, Need, Reading};
use super::{Geometry, IfcOptions};
use crate::diagnostic::{Code, Diagnostic, Error, attach_source, counted, summarise};
use crate::input::{ReadOptions, step_bytes};
use crate::mapping::reader_warnings;
use crate::model::Assembly;
use crate::step::Id;

/// An IFC file with geometry added.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Enriched {
    /// The whole file.
    pub bytes: Vec<u8>,
    /// What was done about untidy values. Each error is about an alignment that was left as it was.
    pub diagnostics: Vec<Diagnostic>,
}

/// Adds geometry and closing segments to the alignments of an IFC 4.3 file or `.ifczip` that lack geometry.
///
/// # Errors
/// If the file cannot be read, or none of its alignments can be mapped.
pub fn add_geometry(input: &[u8], read: &ReadOptions, options: &IfcOptions) -> Result<Enriched, Error> {
    let bytes = step_bytes(input)?;
    let placed = |mut diagnostics: Vec<Diagnostic>| {
        attach_source(&mut diagnostics, &bytes);
        diagnostics
    };
    match enrich(&bytes, read, options) {
        Ok(Enriched { bytes, diagnostics }) => {
            Ok(Enriched { bytes, diagnostics: placed(summarise(diagnostics)) })
        }
        Err(error) => Err(Error::Input(placed(summarise(error.into_diagnostics())))),
    }
}

fn enrich(bytes: &[u8], read: &ReadOptions, options: &IfcOptions) -> Result<Enriched, Error> {
    if options.geometry != Geometry::Exact {
        let help = "turn it into a description with `align-gen import` first";
        return Err(Diagnostic::error(Code::Unsupported, "only exact geometry can be added to an IFC file")
            .help(help)
            .into());
    }
    read.check_applies_to(crate::Format::Ifc)?;
    let file = IfcFile::open(bytes)?;
    let mut assembly = Assembly::new(file.scale);
    let (mut readings, mut kept) = (Vec::new(), 0);
    for id in file.select(read.alignment.as_deref())? {
        let mark = assembly.report.len();
        if !file.has_layouts(id) {
            assembly.add(IfcFile::without_layouts(&file.step.entity(id)));
        } else if !file.curves(id)?.is_empty() && !options.replace {
            kept += 1;
        } else {
            readings.extend(prepare(&file, id, &mut assembly));
        }
        assembly.name_since(mark, &file.alignment_name(id));
    }
    let is_damaged = assembly.report.iter().any(|message| message.kind() == Code::BrokenReference);
    if is_damaged || assembly.is_exhausted() || (readings.is_empty() && kept == 0) {
        if !assembly.has_errors_since(0) {
            assembly
                .add(Diagnostic::error(Code::MissingValue, "no alignment in the file has business logic"));
        }
        return Err(Error::Input(assembly.report));
    }
    if kept > 0 {
        let message =
            format!("the geometry of {} is already there, and is left alone", counted(kept, "alignment"));
        assembly.add(Diagnostic::note(Code::NotConverted, message).help("`--replace` writes it anew"));
    }
    if readings.is_empty() {
        return Ok(Enriched { bytes: bytes.to_vec(), diagnostics: assembly.report });
    }
    if !file.schema.eq_ignore_ascii_case("IFC4X3_ADD2") {
        let message =
            format!("the file still declares {}, while its new geometry follows IFC4X3_ADD2", file.schema);
        assembly.add(Diagnostic::warning(Code::Interoperability, message));
    }
    // A parent's curve is the base of its children's.
    readings.sort_by_key(|reading| file.plan_owner(reading.entity.id) != reading.entity.id);

    let after_last = Id(file.step.ids().next_back().map_or(1, |last| last.0 + 1));
    let first = Editor::new(&file, options, [after_last, Editor::room_after(after_last, readings.len())])
        .run(&readings)?;
    // If the geometry that goes is exactly what comes, as on a second run, the file stays as it is.
    let is_same = match first.retired_from {
        Some(start) if !first.adds_logic => {
            Editor::new(&file, options, [start; 2]).run(&readings)?.bytes == bytes
        }
        _ => false,
    };
    Ok(Enriched { bytes: if is_same { bytes.to_vec() } else { first.bytes }, diagnostics: assembly.report })
}

/// Reads an alignment, and says what is untidy in it or that it is left as it was.
fn prepare<'a>(file: &IfcFile<'a>, id: Id, assembly: &mut Assembly) -> Option<Reading<'a>> {
    let Some(reading) = file.read_local(id, Need::Everything, assembly) else {
        let message = "it cannot be mapped to geometry, and is left as it was";
        assembly.add(
            Diagnostic::error(Code::NotConverted, message)
                .at(crate::diagnostic::Place::default().in_entity(id.0)),
        );
        return None;
    };
    let alignment = &reading.alignment;
    assembly.report.extend(alignment.untidiness(file.precision()));
    assembly.report.extend(reader_warnings(alignment));
    Some(reading)
}
