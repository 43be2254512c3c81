//! An alignment's business logic, with the entities that it came from.

use super::{IfcFile, Transform};
use crate::diagnostic::{Code, Diagnostic, Severity, brief};
use crate::geometry::Pose;
use crate::ifc::schema::product;
use crate::limits;
use crate::model::{
    Alignment, Assembly, CantDesign, CantLayout, CantType, ClothoidFix, HorizontalDesign, HorizontalType,
    Keyword, LayoutKind, Plan, Profile, Rails, Scale, VerticalDesign, VerticalType,
};
use crate::step::{Entity, Id};

/// Metres. A negative length up to this is rounding between two curves that touch.
const OVERLAP: f64 = 0.01;

/// What must be sound for an alignment to be read.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Need {
    Everything,
    /// An impossible cant is reported and left out, so that the rest can still be checked.
    PlanAndProfile,
}

pub(crate) struct SegmentSource<'a> {
    pub id: Id,
    pub name: Option<String>,
    pub design: Entity<'a>,
    /// In the model's unit.
    pub length: f64,
    /// Its index in the model, which has no segments without length.
    pub index: Option<usize>,
}

impl SegmentSource<'_> {
    /// Its type as the file states it, in today's spelling.
    pub(crate) fn stated_type(&self, layout: LayoutKind) -> Option<&'static str> {
        match layout {
            LayoutKind::Horizontal => kind(&self.design).ok().map(HorizontalType::ifc_word),
            LayoutKind::Vertical => kind(&self.design).ok().map(VerticalType::ifc_word),
            LayoutKind::Cant => kind(&self.design).ok().map(CantType::ifc_word),
        }
    }
}

pub(crate) struct LayoutSource<'a> {
    pub entity: Entity<'a>,
    /// The relation that holds the last segment.
    pub last_nest: Id,
    pub segments: Vec<SegmentSource<'a>>,
    pub is_closed: bool,
}

pub(crate) struct Reading<'a> {
    pub entity: Entity<'a>,
    pub alignment: Alignment,
    /// By [`LayoutKind`]. The plan may be the parent's.
    pub layouts: [Option<LayoutSource<'a>>; 3],
}

impl<'a> IfcFile<'a> {
    pub(crate) fn layouts_of(&self, alignment: Id, kind: LayoutKind) -> Vec<Id> {
        self.nested(alignment)
            .map(|(_, part)| part)
            .filter(|&part| self.step.is(part, kind.layout_entity()))
            .collect()
    }

    /// False for an alignment that only groups others, or that is an offset of another.
    pub(crate) fn has_layouts(&self, alignment: Id) -> bool {
        LayoutKind::ALL.into_iter().any(|kind| !self.layouts_of(alignment, kind).is_empty())
    }

    /// The alignment whose plan this one uses.
    pub(crate) fn plan_owner(&self, alignment: Id) -> Id {
        let mut lineage = std::iter::successors(Some(alignment), |&child| self.parent(child));
        lineage.find(|&id| !self.layouts_of(id, LayoutKind::Horizontal).is_empty()).unwrap_or(alignment)
    }

    /// Reads an alignment in its own coordinates, as its geometry has them.
    pub(crate) fn read_local(&self, id: Id, need: Need, assembly: &mut Assembly) -> Option<Reading<'a>> {
        // The placement does not matter here, unless it shows that the file is damaged.
        if let Some(cycle) =
            self.frame_of(&self.step.entity(id)).err().filter(|error| error.kind() == Code::BrokenReference)
        {
            return assembly.accept(Err(cycle));
        }
        self.read_alignment(id, &Transform::identity(), need, assembly)
    }

    pub(super) fn read_alignment(
        &self,
        id: Id,
        transform: &Transform,
        need: Need,
        assembly: &mut Assembly,
    ) -> Option<Reading<'a>> {
        let (entity, mark) = (self.step.entity(id), assembly.report.len());
        let mut layouts = LayoutKind::ALL.map(|kind| {
            let owner = if kind == LayoutKind::Horizontal { self.plan_owner(id) } else { id };
            let source = self.layout_source(owner, kind, transform.factor, assembly);
            assembly.accept(source).flatten()
        });
        if assembly.has_errors_since(mark) {
            return None;
        }
        let [horizontal, vertical, canted] = &mut layouts;
        let cant = read_cant(canted.as_mut(), transform, assembly);
        let cant =
            cant.or_else(|| (need == Need::PlanAndProfile).then(|| CantLayout::new(None, assembly.scale)))?;
        let plan = self.read_plan(horizontal.as_mut(), &cant, transform, assembly)?;
        let profile = read_profile(vertical.as_mut(), transform, assembly)?;
        if profile.segments.is_empty() && !cant.segments.is_empty() {
            let message = "there is cant but no profile, so a level one at height 0 is assumed";
            assembly.add(Diagnostic::warning(Code::Assumption, message).at(entity.place));
        }
        let stationing = self.stationing(id, transform.factor, plan.length, assembly.scale);
        let mut alignment = Alignment::new(
            self.alignment_name(id),
            (plan, profile, cant),
            stationing,
            entity.place,
            assembly,
        )?;
        alignment.description = entity.text(product::DESCRIPTION);
        Some(Reading { entity, alignment, layouts })
    }

    /// `None` if the alignment has no such layout, or one without segments.
    fn layout_source(
        &self,
        owner: Id,
        kind: LayoutKind,
        factor: f64,
        assembly: &mut Assembly,
    ) -> Result<Option<LayoutSource<'a>>, Diagnostic> {
        let layouts = self.layouts_of(owner, kind);
        let Some(entity) = layouts.first().map(|&id| self.step.entity(id)) else { return Ok(None) };
        if let Some(&second) = layouts.get(1) {
            let message = format!("the alignment has a further {}, and only its first is used", kind.noun());
            assembly
                .add(Diagnostic::warning(Code::SegmentStructure, message).at(self.step.entity(second).place));
        }
        let (mut segments, mut last_nest) = (Vec::new(), None);
        for (relation, id) in self.nested(entity.id) {
            let segment = self.step.entity(id);
            if !segment.is("IFCALIGNMENTSEGMENT") {
                let message = format!(
                    "this {} is nested among the {}'s segments, and is passed over",
                    segment.name,
                    kind.noun()
                );
                assembly
                    .add(Diagnostic::warning(Code::SegmentStructure, message).at(segment.place).sized(0.0));
                continue;
            }
            let design = self.step.entity(segment.reference(segment.last_index())?);
            if !design.is(kind.design_entity()) {
                return Err(segment.lacks(segment.last_index(), &format!("an {}", kind.design_entity())));
            } else if assembly.is_exhausted() || segments.len() > limits::SEGMENTS {
                return Err(Diagnostic::error(Code::Limit, "the file has too many segments").at(entity.place));
            }
            let length = design.number(if kind == LayoutKind::Horizontal { 6 } else { 3 })? * factor;
            if length < -assembly.scale.of(limits::MIN_LENGTH) {
                let message = format!("the length is negative: {}", assembly.scale.show(length));
                let warning =
                    Diagnostic::warning(Code::NegativeLength, message).at(design.place).sized(-length);
                if length < -assembly.scale.of(OVERLAP) {
                    return Err(warning
                        .with_severity(Severity::Error)
                        .help("no geometry is possible: correct the design"));
                }
                assembly.add(warning.help("the segment is taken as having no length"));
            }
            segments.push(SegmentSource {
                id,
                name: segment.text(product::NAME),
                design,
                length,
                index: None,
            });
            last_nest = Some(relation);
        }
        let is_closed =
            segments.last().is_some_and(|last| last.length.abs() < assembly.scale.of(limits::MIN_LENGTH));
        Ok(last_nest.map(|last_nest| LayoutSource { entity, last_nest, segments, is_closed }))
    }

    fn read_plan(
        &self,
        source: Option<&mut LayoutSource<'a>>,
        cant: &CantLayout,
        transform: &Transform,
        assembly: &mut Assembly,
    ) -> Option<Plan> {
        let mut plan = Plan::default();
        for_each_with_length(source, assembly, |segment, _, assembly| {
            let entity = &segment.design;
            let read = || {
                let radii = [entity.number(4)?, entity.number(5)?].map(|radius| radius * transform.factor);
                let start = Pose {
                    point: self.vector(entity, 2)?.xy(),
                    direction: self.to_radians(entity.number(3)?),
                };
                Ok(HorizontalDesign {
                    name: segment.name.clone(),
                    start: transform.pose(start),
                    gravity_height: entity.get(7).number().map(|height| height * transform.factor),
                    ..HorizontalDesign::new(kind(entity)?, radii, segment.length, entity.place)
                })
            };
            let design = assembly.accept(read())?;
            let leans = cant.bank_change(plan.length, plan.length + design.length) != 0.0;
            if design.kind == HorizontalType::VienneseBend && design.gravity_height.is_none() && leans {
                let message = "this Viennese bend has no GravityCenterLineHeight, so 0 is assumed";
                assembly.add(Diagnostic::warning(Code::Assumption, message).at(entity.place).sized(0.0));
            }
            plan.push(design, cant, assembly)
        })?;
        Some(plan)
    }
}

fn kind<K: Keyword>(design: &Entity<'_>) -> Result<K, Diagnostic> {
    let index = design.last_index();
    design
        .get(index)
        .word()
        .and_then(K::parse)
        .ok_or_else(|| design.lacks(index, &format!("{} of IFC 4.3", K::WHAT)))
}

/// Gives `push` each segment that has a length, with the design of the next, and notes its index in the model.
fn for_each_with_length<'a>(
    source: Option<&mut LayoutSource<'a>>,
    assembly: &mut Assembly,
    mut push: impl FnMut(&SegmentSource<'a>, Option<&Entity<'a>>, &mut Assembly) -> Option<()>,
) -> Option<()> {
    let Some(LayoutSource { segments, .. }) = source else { return Some(()) };
    let mut count = 0;
    for at in 0..segments.len() {
        if segments[at].length >= assembly.scale.of(limits::MIN_LENGTH) {
            push(&segments[at], segments.get(at + 1).map(|next| &next.design), assembly)?;
            segments[at].index = Some(count);
            count += 1;
        }
    }
    Some(())
}

fn read_profile(
    source: Option<&mut LayoutSource<'_>>,
    transform: &Transform,
    assembly: &mut Assembly,
) -> Option<Profile> {
    let mut profile = Profile::default();
    for_each_with_length(source, assembly, |segment, next, assembly| {
        let entity = &segment.design;
        let read = || {
            let (start, height) = (entity.number(2)? * transform.factor, transform.height(entity.number(4)?));
            let gradients = [entity.number(5)?, entity.optional_number(6)?.unwrap_or(entity.number(5)?)];
            let plain =
                VerticalDesign::new(kind(entity)?, start, segment.length, height, gradients, entity.place);
            let end_height =
                next.and_then(|next| next.get(4).number()).map(|height| transform.height(height));
            Ok(VerticalDesign {
                name: segment.name.clone(),
                fix: end_height.map_or(plain.fix, ClothoidFix::EndHeight),
                ..plain
            })
        };
        let design = assembly.accept(read())?;
        let stated =
            entity.get(7).number().filter(|&radius| radius != 0.0).map(|radius| radius * transform.factor);
        assembly.report.extend(stated.and_then(|radius| radius_mismatch(&design, radius, assembly.scale)));
        profile.push(design, assembly)
    })?;
    Some(profile)
}

/// The radius is redundant, and often unsigned or rounded.
fn radius_mismatch(design: &VerticalDesign, stated: f64, scale: Scale) -> Option<Diagnostic> {
    let derived = design.radius().unwrap_or(f64::INFINITY);
    let sway = (1.0 / stated.abs() - 1.0 / derived.abs()).abs() * design.length * design.length / 2.0;
    let is_wrong = sway > scale.of(1e-5) || (derived.is_finite() && stated * derived < 0.0);
    is_wrong.then(|| {
        let message = match design.radius() {
            Some(_) => format!(
                "RadiusOfCurvature is {}, but length and gradients give {}",
                brief(stated),
                brief(derived)
            ),
            None => format!("RadiusOfCurvature is {}, but a {} has none", brief(stated), design.kind.word()),
        };
        let size = if derived.is_finite() { stated - derived } else { stated };
        Diagnostic::warning(Code::RadiusMismatch, message)
            .at(design.place)
            .sized(size.abs())
            .help("length and gradients are used")
    })
}

fn read_cant(
    source: Option<&mut LayoutSource<'_>>,
    transform: &Transform,
    assembly: &mut Assembly,
) -> Option<CantLayout> {
    let stated =
        source.as_ref().and_then(|source| source.entity.get(7).number()).filter(|&distance| distance > 0.0);
    let mut cant = CantLayout::new(stated.map(|distance| distance * transform.factor), assembly.scale);
    if let Some(LayoutSource { entity, .. }) = source.as_deref() {
        assembly.accept(cant.check_rail_heads(assembly.scale, entity.place))?;
        if stated.is_none() {
            assembly.add(
                Diagnostic::warning(Code::Assumption, "RailHeadDistance is missing, so 1.5 m is assumed")
                    .at(entity.place),
            );
        }
    }
    for_each_with_length(source, assembly, |segment, _, assembly| {
        let entity = &segment.design;
        let read = || {
            let rails = |left: f64, right: f64| Rails {
                left: left * transform.factor,
                right: right * transform.factor,
            };
            let (left, right) = (entity.number(4)?, entity.number(6)?);
            let end = rails(
                entity.optional_number(5)?.unwrap_or(left),
                entity.optional_number(7)?.unwrap_or(right),
            );
            Ok(CantDesign {
                name: segment.name.clone(),
                kind: kind(entity)?,
                start: entity.number(2)? * transform.factor,
                length: segment.length,
                rails: [rails(left, right), end],
                place: entity.place,
            })
        };
        let design = assembly.accept(read())?;
        cant.push(design, assembly)
    })?;
    Some(cant)
}
