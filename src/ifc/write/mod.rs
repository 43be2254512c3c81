//! A model as an IFC4X3_ADD2 file.

mod alignment;
mod emitter;
mod geometry;
mod guid;
mod layout;

use std::io::Write;

use emitter::Flag;
pub(super) use emitter::{Emitter, emit};
pub(super) use geometry::{SEGMENT_VIEW, View, views};
pub(super) use guid::Guid;

use super::{Geometry, IfcOptions};
use crate::diagnostic::{Code, Diagnostic, Error};
use crate::geometry::unit;
use crate::mapping::reader_warnings;
use crate::model::{Alignment, AngleUnit, Crs, Keyword, LengthUnit, Model};
use crate::step::{Id, Text, Word};

/// Metres that a polyline may stray, by default and at least.
const CHORD_TOLERANCE: (f64, f64) = (1e-3, 1e-6);

impl Model {
    /// Writes the model as an IFC4X3_ADD2 file, and gives warnings about how readers may take it.
    ///
    /// It writes in large chunks, so `out` needs no buffer.
    ///
    /// # Errors
    /// If `out` fails, or an option is out of range.
    pub fn write_ifc(&self, out: impl Write, options: &IfcOptions) -> Result<Vec<Diagnostic>, Error> {
        let precision = self.alignments.iter().map(Alignment::precision).fold(0.0, f64::max);
        let vertices = self.alignments.iter().map(|alignment| vertices(alignment, options));
        let vertices = vertices.collect::<Result<Vec<_>, _>>()?;
        // Unless the project has a name, adding an alignment in front must not change the others' ids.
        let scope = Guid::ROOT.child(self.project.name.as_deref().unwrap_or(""));
        let guid = scope.child("project").child(self.project_name());

        let mut out = Emitter::new(out, Id(1));
        let [id, assignment, length_unit, angle_unit, context, axis] = out.ids();
        let blank_or = |text: &Option<String>| text.clone().unwrap_or_default();
        emit!(out, "header", {
            id, guid, context, assignment,
            units: [length_unit, angle_unit],
            name: Text(self.project_name()),
            timestamp: Text(&self.timestamp(options)?),
            author: Text(&blank_or(&self.project.author)),
            organization: Text(&blank_or(&self.project.organization)),
            version: Word(env!("CARGO_PKG_VERSION")),
        })?;
        // The Validation Service refuses gon.
        let angle = if self.units.angle == AngleUnit::Degree { AngleUnit::Degree } else { AngleUnit::Radian };
        out.length_unit(length_unit, self.units.length)?;
        out.angle_unit(angle_unit, angle)?;
        let origin = out.frame([0.0; 3], None)?;
        emit!(out, "context", { id: context, precision, frame: origin })?;
        emit!(out, "axis_context", { id: axis, parent: context })?;
        if let Some(crs) = &self.crs {
            out.map_conversion(crs, context, (self.units.length, length_unit))?;
        }

        let setting = alignment::Setting { options, context: axis, origin, angle };
        let mut parts = Vec::new();
        for (alignment, vertices) in self.alignments.iter().zip(&vertices) {
            let guid = scope.child("alignments").child(&alignment.name);
            parts.push(alignment::write(&mut out, &setting, alignment, guid, vertices)?);
        }
        if let Some(facility) = self.project.facility.filter(|_| self.crs.is_some()) {
            let (placement, [id, relation]) = (out.local_placement(None, origin)?, out.ids());
            emit!(out, "facility", {
                id, relation, placement,
                alignments: parts, entity: Word(facility.ifc_word()), name: Text(self.project_name()),
                guid: guid.child("facility"), relation_guid: guid.child("referenced alignments"),
            })?;
            parts.insert(0, id);
        }
        let relation = out.id();
        emit!(out, "aggregates", { id: relation, guid: guid.child("parts"), whole: id, parts })?;
        emit!(out, "footer", {})?;
        out.finish()?;
        let is_exact = options.geometry == Geometry::Exact;
        let of_curves = self.alignments.iter().filter(|_| is_exact).flat_map(reader_warnings);
        let of_map = self.crs.as_ref().filter(|crs| crs.unit != self.units.length).map(|_| {
            let message = "the file's length unit is not the map's, and the Validation Service (GRF005) misjudges the scale between them";
            Diagnostic::warning(Code::Interoperability, message).help("the file is right; to avoid that, use the map's unit")
        });
        Ok(of_curves.chain(of_map).collect())
    }

    fn timestamp(&self, options: &IfcOptions) -> Result<String, Diagnostic> {
        if let Some(stated) = &self.project.timestamp {
            return Ok(stated.clone());
        }
        let seconds = options.unix_time.unwrap_or_else(|| jiff::Timestamp::now().as_second());
        let time = jiff::Timestamp::from_second(seconds).ok().filter(|_| seconds >= 0);
        time.map(|time| time.to_string()).ok_or_else(|| {
            Diagnostic::error(
                Code::InvalidValue,
                format!("the time {seconds} is not between the years 1970 and 9999"),
            )
        })
    }
}

/// Empty unless the geometry is a polyline.
fn vertices(alignment: &Alignment, options: &IfcOptions) -> Result<Vec<f64>, Diagnostic> {
    let (scale, (default, least)) = (alignment.scale, CHORD_TOLERANCE);
    match (options.geometry, options.chord_tolerance.unwrap_or(scale.of(default))) {
        (Geometry::Polyline, tolerance) if tolerance >= scale.of(least) => alignment.vertices(tolerance),
        (Geometry::Polyline, _) => {
            let message = format!("the chord tolerance must be at least {}", scale.show(scale.of(least)));
            Err(Diagnostic::error(Code::Limit, message))
        }
        _ => Ok(Vec::new()),
    }
}

impl<W: Write> Emitter<W> {
    fn length_unit(&mut self, id: Id, unit: LengthUnit) -> Result<(), Error> {
        let (kind, name) = (Word("LENGTHUNIT"), Word("METRE"));
        match unit {
            LengthUnit::Metre | LengthUnit::Millimetre => {
                emit!(self, "si_unit", { id, kind, name, milli: Flag(unit == LengthUnit::Millimetre) })
            }
            _ => self.converted_unit(id, (kind, name), unit.ifc_word(), unit.metres()),
        }
    }

    fn angle_unit(&mut self, id: Id, unit: AngleUnit) -> Result<(), Error> {
        let (kind, name) = (Word("PLANEANGLEUNIT"), Word("RADIAN"));
        match unit {
            AngleUnit::Radian => emit!(self, "si_unit", { id, kind, name, milli: Flag(false) }),
            _ => self.converted_unit(id, (kind, name), unit.ifc_word(), unit.radians()),
        }
    }

    fn converted_unit(
        &mut self,
        id: Id,
        (kind, base_name): (Word, Word),
        name: &str,
        size: f64,
    ) -> Result<(), Error> {
        let [base, exponents, measure] = self.ids();
        emit!(self, "si_unit", { id: base, kind, name: base_name, milli: Flag(false) })?;
        let is_length = Flag(kind.0 == "LENGTHUNIT");
        emit!(self, "converted_unit", { id, base, exponents, measure, kind, size, is_length, name: Text(name) })
    }

    fn map_conversion(
        &mut self,
        crs: &Crs,
        context: Id,
        (length, length_id): (LengthUnit, Id),
    ) -> Result<(), Error> {
        let map_unit = if crs.unit == length { length_id } else { self.id() };
        if crs.unit != length {
            self.length_unit(map_unit, crs.unit)?;
        }
        let ([crs_id, id], [eastings, northings, height], axis) =
            (self.ids(), crs.origin, unit(crs.rotation));
        emit!(self, "map_conversion", {
            id, context, eastings, northings, height,
            crs: crs_id, name: Text(&crs.name), vertical_datum: crs.vertical_datum.as_deref().map(Text), unit: map_unit,
            cosine: axis.x, sine: axis.y, scale: length.metres() / crs.unit.metres(),
        })
    }
}
