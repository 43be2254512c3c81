//! A whole IFC file as a model, with an account of what that leaves behind.

use std::collections::BTreeMap;

use super::{IfcFile, Need};
use crate::diagnostic::{Code, Diagnostic, brief, quoted};
use crate::ifc::schema::product;
use crate::model::{
    AngleUnit, Assembly, Crs, Facility, Keyword, LayoutKind, LengthUnit, Model, Project, Units, epsg_name,
};

impl IfcFile<'_> {
    /// The model, in the file's coordinates. It lacks the alignments that its errors are about.
    pub(crate) fn model(&self) -> Model {
        let known = LengthUnit::of_size(self.scale.metres);
        let units = Units {
            length: known.unwrap_or_default(),
            angle: AngleUnit::of_size(self.radians).unwrap_or_default(),
        };
        let factor = if known.is_some() { 1.0 } else { self.scale.metres };
        let mut assembly = Assembly::new(units.length.scale());
        if known.is_none() {
            let message = format!("the file's length unit of {} m is converted to metres", brief(factor));
            assembly.add(Diagnostic::warning(Code::Assumption, message));
        }
        let (mut alignments, mut kept_referents) = (Vec::new(), 0);
        for &id in &self.alignments {
            let (mark, entity) = (assembly.report.len(), self.step.entity(id));
            if self.has_layouts(id) {
                let placed = if entity.get(product::PLACEMENT).reference().is_some() {
                    id
                } else {
                    self.plan_owner(id)
                };
                let transform = assembly.accept(self.transform_of(&self.step.entity(placed), factor));
                if let Some(mut reading) = transform.and_then(|transform| {
                    self.read_alignment(id, &transform, Need::Everything, &mut assembly)
                }) {
                    kept_referents += self.adopt_referents(id, &mut reading.alignment, factor);
                    alignments.push(reading.alignment);
                }
            } else {
                assembly.add(Self::without_layouts(&entity));
            }
            assembly.name_since(mark, &self.alignment_name(id));
        }
        if alignments.is_empty() && !assembly.has_errors_since(0) {
            assembly
                .add(Diagnostic::error(Code::MissingValue, "no alignment in the file has business logic"));
        } else if assembly.is_exhausted()
            || assembly.report.iter().any(|message| message.kind() == Code::BrokenReference)
        {
            alignments.clear();
        }
        let crs = self.crs(units.length, factor, &mut assembly);
        let project = self.project(crs.is_some());
        assembly.report.extend(self.dropped(kept_referents, project.facility));
        Model { project, units, crs, alignments, diagnostics: assembly.report }
    }

    pub(crate) fn without_layouts(alignment: &crate::step::Entity<'_>) -> Diagnostic {
        Diagnostic::note(Code::NotConverted, "it has no business logic of its own, and is passed over")
            .at(alignment.place)
    }

    fn project(&self, has_crs: bool) -> Project {
        let header = self.step.header("FILE_NAME");
        let first_of = |index: usize| {
            header.as_ref()?.get(index).items().first()?.text().filter(|text| !text.trim().is_empty())
        };
        let is_present =
            |facility: &Facility| has_crs && self.step.ids_of(facility.ifc_word()).next().is_some();
        Project {
            name: self.project.as_ref().and_then(|project| project.text(product::NAME)),
            author: first_of(2),
            organization: first_of(3),
            timestamp: None,
            facility: [Facility::Railway, Facility::Road].into_iter().find(is_present),
        }
    }

    fn crs(&self, length: LengthUnit, factor: f64, assembly: &mut Assembly) -> Option<Crs> {
        let conversion =
            self.step.all("IFCMAPCONVERSION").chain(self.step.all("IFCMAPCONVERSIONSCALED")).next();
        let target = conversion.as_ref().and_then(|conversion| conversion.get(1).reference());
        let target = self.step.entity(target.or(self.step.ids_of("IFCPROJECTEDCRS").next())?);
        let mut drop =
            |message: String| assembly.add(Diagnostic::warning(Code::NotConverted, message).at(target.place));
        let stated = target.text(0).unwrap_or_default();
        let Some(name) = epsg_name(&stated) else {
            drop(format!("the coordinate system {} is dropped, since it is no EPSG code", quoted(&stated)));
            return None;
        };
        let number = |index: usize, default: f64| {
            conversion.as_ref().and_then(|c| c.get(index).number()).unwrap_or(default)
        };
        // Map units to one unit of the model.
        let scale = number(7, 1.0) / factor;
        let stated_unit =
            target.get(6).reference().and_then(|unit| LengthUnit::of_size(self.unit_size(unit).ok()?));
        let plain = Crs::new(name, length);
        let unit = stated_unit.or(LengthUnit::of_size(length.metres() / scale)).unwrap_or(plain.unit);
        if [scale * unit.metres() / length.metres(), number(8, 1.0), number(9, 1.0)]
            .iter()
            .any(|grid| (grid - 1.0).abs() > 1e-7)
        {
            drop(format!(
                "the map conversion's scale of {} is dropped: only the units' ratio is kept",
                brief(number(7, 1.0))
            ));
        }
        let origin = [2, 3, 4].map(|index| number(index, 0.0));
        Some(Crs {
            vertical_datum: target.text(3),
            unit,
            origin,
            rotation: libm::atan2(number(6, 0.0), number(5, 1.0)),
            ..plain
        })
    }

    /// Counts the objects, known by their GlobalIds, that a model has no place for.
    fn dropped(&self, kept_referents: usize, facility: Option<Facility>) -> Option<Diagnostic> {
        let mut counts: BTreeMap<&[u8], usize> = BTreeMap::new();
        self.step.names_with_leading_string(22).for_each(|name| *counts.entry(name).or_default() += 1);
        let describe = |(name, count): (&[u8], usize)| {
            let name = String::from_utf8_lossy(name).to_ascii_uppercase();
            let kept = match name.as_str() {
                "IFCREFERENT" | "IFCPROPERTYSET" => kept_referents,
                "IFCPROJECT" | "IFCALIGNMENT" | "IFCALIGNMENTSEGMENT" => count,
                name if name.starts_with("IFCREL")
                    || LayoutKind::ALL.iter().any(|kind| kind.layout_entity() == name) =>
                {
                    count
                }
                // Their first attribute is a name that happens to be as long as a GlobalId.
                name if name.starts_with("IFCPROPERTY") || name.starts_with("IFCQUANTITY") => count,
                name => usize::from(facility.is_some_and(|facility| facility.ifc_word() == name)),
            };
            (count > kept).then(|| format!("{} {name}", count - kept))
        };
        let dropped: Vec<_> = counts.into_iter().filter_map(describe).collect();
        (!dropped.is_empty())
            .then(|| Diagnostic::note(Code::NotConverted, format!("dropped: {}", dropped.join(", "))))
    }
}
