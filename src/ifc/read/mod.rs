//! Reading an IFC 4.3 file: its units and relations here, its parts in the submodules.

mod curves;
mod layouts;
mod model;
mod placement;
mod stationing;

use std::collections::HashMap;

pub(crate) use curves::{Curves, StoredSegment};
pub(crate) use layouts::{LayoutSource, Need, Reading, SegmentSource};
use placement::Transform;

use super::schema::{SUPERTYPES, product};
use crate::diagnostic::{Code, Diagnostic, quoted};
use crate::limits;
use crate::model::{AngleUnit, Scale};
use crate::step::{Entity, Id, StepFile};

pub(crate) struct IfcFile<'a> {
    pub step: StepFile<'a>,
    pub schema: String,
    pub scale: Scale,
    /// The size of the file's angle unit.
    pub radians: f64,
    pub project: Option<Entity<'a>>,
    /// Never empty.
    pub alignments: Vec<Id>,
    /// For each object, its IfcRelNests and what each holds.
    nests: HashMap<Id, Vec<(Id, Vec<Id>)>>,
    /// For an alignment, the alignment that aggregates it.
    parents: HashMap<Id, Id>,
    /// For a referent, its Pset_Stationing.
    stationing_sets: HashMap<Id, Id>,
}

impl<'a> IfcFile<'a> {
    pub(crate) fn open(bytes: &'a [u8]) -> Result<Self, Diagnostic> {
        let step = StepFile::parse(bytes, SUPERTYPES)?;
        let header = step.header("FILE_SCHEMA");
        let schema =
            header.as_ref().and_then(|header| header.get(0).items().first()?.text()).unwrap_or_default();
        if !schema.trim().to_ascii_uppercase().starts_with("IFC4X3") {
            return Err(Diagnostic::error(
                Code::Unsupported,
                format!("the file's schema is {}, not IFC 4.3", quoted(&schema)),
            )
            .at(header.map(|header| header.place).unwrap_or_default())
            .help("alignments are read from IFC4X3 files only: export it again as IFC 4.3"));
        }
        let alignments: Vec<_> = step.ids_of("IFCALIGNMENT").collect();
        if alignments.is_empty() {
            let help = "export it again with its alignments";
            return Err(
                Diagnostic::error(Code::MissingValue, "the file has no alignment (IfcAlignment)").help(help)
            );
        }
        let mut nests: HashMap<_, Vec<_>> = HashMap::new();
        for relation in step.all("IFCRELNESTS") {
            if let Some(whole) = relation.get(4).reference() {
                nests.entry(whole).or_default().push((relation.id, relation.get(5).references().collect()));
            }
        }
        let mut parents = HashMap::new();
        for relation in step.all("IFCRELAGGREGATES") {
            if let Some(whole) = relation.get(4).reference().filter(|&whole| step.is(whole, "IFCALIGNMENT")) {
                parents.extend(relation.get(5).references().map(|part| (part, whole)));
            }
        }
        let (project, stationing_sets) = (step.all("IFCPROJECT").next(), stationing::index_sets(&step));
        let scale = Scale { metres: 1.0 };
        let mut file =
            Self { step, schema, scale, radians: 1.0, project, alignments, nests, parents, stationing_sets };
        file.read_units()?;
        for &alignment in &file.alignments {
            follow(file.step.entity(alignment), |child| {
                Ok(file.parent(child.id).map(|id| file.step.entity(id)))
            })?;
        }
        Ok(file)
    }

    fn read_units(&mut self) -> Result<(), Diagnostic> {
        let assignment = self.project.as_ref().and_then(|project| project.get(8).reference());
        let Some(assignment) = assignment.or(self.step.ids_of("IFCUNITASSIGNMENT").next()) else {
            return Ok(());
        };
        for unit in self.step.entity(assignment).get(0).references() {
            match self.step.entity(unit).get(1).word().map(str::to_ascii_uppercase).as_deref() {
                Some("LENGTHUNIT") => self.scale.metres = self.unit_size(unit)?,
                Some("PLANEANGLEUNIT") => self.radians = self.unit_size(unit)?,
                _ => {}
            }
        }
        Ok(())
    }

    /// In metres or radians.
    fn unit_size(&self, unit: Id) -> Result<f64, Diagnostic> {
        const PREFIXES: [(&str, f64); 8] = [
            ("KILO", 1e3),
            ("HECTO", 1e2),
            ("DECA", 1e1),
            ("DECI", 1e-1),
            ("CENTI", 1e-2),
            ("MILLI", 1e-3),
            ("MICRO", 1e-6),
            ("NANO", 1e-9),
        ];
        let mut size = 1.0;
        follow(self.step.entity(unit), |unit| {
            if !unit.is("IFCSIUNIT") {
                let factor = self.step.entity(unit.reference(3)?);
                size *= factor.number(0)?;
                return Ok(Some(self.step.entity(factor.reference(1)?)));
            }
            if let Some(word) = unit.get(2).word() {
                let prefix = PREFIXES.iter().find(|(name, _)| name.eq_ignore_ascii_case(word));
                size *= prefix.ok_or_else(|| unit.lacks(2, "a prefix from KILO to NANO"))?.1;
            }
            Ok(None)
        })?;
        if (1e-9..=1e4).contains(&size) {
            Ok(size)
        } else {
            Err(self.step.entity(unit).lacks(3, "a factor of plausible size"))
        }
    }

    /// Degrees and gon convert as in a description, so that both give the same bits.
    fn to_radians(&self, angle: f64) -> f64 {
        let known = AngleUnit::of_size(self.radians).filter(|unit| unit.radians() == self.radians);
        known.map_or(angle * self.radians, |unit| unit.to_radians(angle))
    }

    pub(crate) fn parent(&self, alignment: Id) -> Option<Id> {
        self.parents.get(&alignment).copied()
    }

    /// What `whole` nests, in order, each with its relation.
    fn nested(&self, whole: Id) -> impl Iterator<Item = (Id, Id)> {
        let relations = self.nests.get(&whole).into_iter().flatten();
        relations.flat_map(|(relation, parts)| parts.iter().map(|&part| (*relation, part)))
    }

    pub(crate) fn alignment_name(&self, alignment: Id) -> String {
        self.step
            .entity(alignment)
            .text(product::NAME)
            .unwrap_or_else(|| format!("Alignment {}", alignment.0))
    }

    /// All alignments, or those of one name.
    pub(crate) fn select(&self, name: Option<&str>) -> Result<Vec<Id>, Diagnostic> {
        let Some(name) = name else { return Ok(self.alignments.clone()) };
        let names: Vec<_> = self.alignments.iter().map(|&id| self.alignment_name(id)).collect();
        let named: Vec<_> =
            self.alignments.iter().zip(&names).filter(|(_, own)| *own == name).map(|(id, _)| *id).collect();
        if named.is_empty() { Err(crate::Model::no_such_alignment(name, &names)) } else { Ok(named) }
    }

    /// The three-dimensional context; of several, the first that the project lists.
    pub(crate) fn model_context(&self) -> Option<Entity<'a>> {
        let listed = self.project.iter().flat_map(|project| project.get(7).references());
        let contexts = listed
            .chain(self.step.ids_of("IFCGEOMETRICREPRESENTATIONCONTEXT"))
            .map(|id| self.step.entity(id));
        contexts.into_iter().find(|context| {
            context.is("IFCGEOMETRICREPRESENTATIONCONTEXT") && context.get(2).number() == Some(3.0)
        })
    }

    /// In the file's length unit.
    pub(crate) fn precision(&self) -> f64 {
        let stated = self.model_context().and_then(|context| context.get(3).number());
        stated.filter(|&precision| precision > 0.0).unwrap_or(self.scale.of(1e-5))
    }
}

/// Walks a chain of entities to its end, and refuses one that loops.
fn follow<'a>(
    mut entity: Entity<'a>,
    mut next: impl FnMut(&Entity<'a>) -> Result<Option<Entity<'a>>, Diagnostic>,
) -> Result<(), Diagnostic> {
    let mut seen = Vec::new();
    while let Some(after) = next(&entity)? {
        seen.push(entity.id);
        let message = if seen.contains(&after.id) {
            format!("refers to #{}, which leads back to it: the references form a cycle", after.id.0)
        } else if seen.len() > limits::NESTING {
            format!("lies in a chain of references deeper than the limit of {}", limits::NESTING)
        } else {
            entity = after;
            continue;
        };
        return Err(Diagnostic::error(Code::BrokenReference, message)
            .at(entity.place)
            .help("the file is damaged: export it again"));
    }
    Ok(())
}
