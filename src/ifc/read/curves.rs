//! The geometry that a file holds for an alignment.

use std::f64::consts::PI;

use nalgebra::Vector3;

use super::placement::unsupported;
use super::{IfcFile, follow};
use crate::diagnostic::{Code, Diagnostic, Place};
use crate::geometry::{Continuity, CurveSegment, Parent, PolynomialPath};
use crate::ifc::schema::{POLYNOMIAL_SPIRALS, TRANSITION_CODES, product};
use crate::limits;
use crate::model::LayoutKind;
use crate::step::{Entity, Id, Value};

/// The curves in the shapes of an alignment and its layouts, base curves included.
#[derive(Default)]
pub(crate) struct Curves<'a> {
    /// By [`LayoutKind`].
    pub segmented: [Vec<Entity<'a>>; 3],
    pub others: Vec<Entity<'a>>,
}

impl Curves<'_> {
    pub(crate) fn is_empty(&self) -> bool {
        self.others.is_empty() && self.segmented.iter().all(Vec::is_empty)
    }
}

/// A curve segment as a file has it.
pub(crate) struct StoredSegment {
    pub place: Place,
    pub parent_entity: String,
    /// With its trims taken as lengths.
    pub segment: CurveSegment,
    /// The same with IfcParameterValue trims taken as the parent's own parameter, if that differs.
    pub parametric: Option<CurveSegment>,
    /// A type of trim other than IfcLengthMeasure.
    pub old_trim: Option<String>,
}

impl<'a> IfcFile<'a> {
    /// A product's representations: those of an axis or footprint, and the others.
    pub(crate) fn representations(&self, product: &Entity<'_>) -> (Vec<Entity<'a>>, Vec<Entity<'a>>) {
        let shape = product.get(product::SHAPE).reference().map(|id| self.step.entity(id));
        let all = shape.iter().flat_map(|shape| shape.get(2).references()).map(|id| self.step.entity(id));
        all.partition(|representation| {
            let is_axis = representation
                .text(1)
                .is_some_and(|id| ["axis", "footprint"].contains(&id.to_lowercase().as_str()));
            is_axis || representation.get(3).references().any(|item| self.kind_of_curve(item).is_some())
        })
    }

    pub(crate) fn kind_of_curve(&self, id: Id) -> Option<LayoutKind> {
        LayoutKind::ALL.into_iter().find(|kind| self.step.is(id, kind.curve_entity()))
    }

    pub(crate) fn curves(&self, alignment: Id) -> Result<Curves<'a>, Diagnostic> {
        let mut curves = Curves::default();
        let layouts = LayoutKind::ALL.into_iter().flat_map(|kind| self.layouts_of(alignment, kind));
        for product in [alignment].into_iter().chain(layouts) {
            let (representations, _) = self.representations(&self.step.entity(product));
            for item in representations.iter().flat_map(|representation| representation.get(3).references()) {
                follow(self.step.entity(item), |curve| {
                    let kind = self.kind_of_curve(curve.id);
                    let list = kind.map_or(&mut curves.others, |kind| &mut curves.segmented[kind as usize]);
                    if list.iter().all(|known| known.id != curve.id) {
                        list.push(curve.clone());
                    }
                    if list.len() > limits::CURVES {
                        let message = format!(
                            "an alignment's shapes hold more than the limit of {} curves",
                            limits::CURVES
                        );
                        return Err(Diagnostic::error(Code::Limit, message).at(curve.place));
                    }
                    Ok(kind.and(curve.get(2).reference()).map(|base| self.step.entity(base)))
                })?;
            }
        }
        Ok(curves)
    }

    /// The vertices of an IfcPolyline, and whether they are in space.
    pub(crate) fn polyline(&self, curve: &Entity<'_>) -> Result<(Vec<Vector3<f64>>, bool), Diagnostic> {
        if !curve.is("IFCPOLYLINE") {
            return Err(unsupported(curve));
        }
        let is_spatial = curve
            .get(0)
            .references()
            .next()
            .is_some_and(|first| self.step.entity(first).get(0).items().len() == 3);
        Ok((curve.get(0).references().map(|id| self.vector_of(id)).collect::<Result<_, _>>()?, is_spatial))
    }

    /// A placement as the closing segment that it stands for.
    pub(crate) fn placed(&self, placement: Id) -> Result<CurveSegment, Diagnostic> {
        let [origin, axis, reference] = self.axes(placement)?;
        let tangent = reference.xy().try_normalize(1e-9);
        let tangent =
            tangent.ok_or_else(|| self.step.entity(placement).lacks(2, "a direction along the curve"))?;
        Ok(CurveSegment::closing(
            origin.xy(),
            tangent,
            Some(axis.y / libm::hypot(axis.y, axis.z).max(f64::MIN_POSITIVE)),
        ))
    }

    pub(crate) fn curve_segment(&self, id: Id) -> Result<StoredSegment, Diagnostic> {
        let entity = self.step.entity(id);
        if !entity.is("IFCCURVESEGMENT") {
            return Err(unsupported(&entity));
        }
        let code = TRANSITION_CODES
            .iter()
            .find(|(_, code)| entity.get(0).word().is_some_and(|word| word.eq_ignore_ascii_case(code)));
        let parent_entity = self.step.entity(entity.reference(4)?);
        let (parent, per_parameter) = self.parent_curve(&parent_entity)?;
        let segment = CurveSegment {
            parent,
            start: entity.number(2)?,
            length: entity.number(3)?,
            continuity: code.map_or(Continuity::None, |(continuity, _)| *continuity),
            ..self.placed(entity.reference(1)?)?
        };
        let types = [2, 3].map(|index| {
            if let Value::Typed(name, _) = entity.get(index) {
                name.to_ascii_uppercase()
            } else {
                "a bare number".into()
            }
        });
        let [start_is_parameter, length_is_parameter] =
            types.each_ref().map(|name| name == "IFCPARAMETERVALUE");
        let arc_length = |u: f64| match &segment.parent {
            Parent::Polynomial { x, y } => PolynomialPath::new(x, y, 0.0, false).arc_length(u),
            _ => u * per_parameter,
        };
        let parametric = (start_is_parameter || length_is_parameter).then(|| CurveSegment {
            start: if start_is_parameter { arc_length(segment.start) } else { segment.start },
            length: if length_is_parameter {
                arc_length(segment.start + segment.length) - arc_length(segment.start)
            } else {
                segment.length
            },
            ..segment.clone()
        });
        let old_trim = types.into_iter().find(|name| name != "IFCLENGTHMEASURE");
        Ok(StoredSegment {
            place: entity.place,
            parent_entity: parent_entity.name.to_ascii_uppercase(),
            segment,
            parametric,
            old_trim,
        })
    }

    /// The curve, and the arc length of one unit of its parameter. Its position does not matter: a segment's
    /// placement says where the trimmed piece goes.
    fn parent_curve(&self, curve: &Entity<'_>) -> Result<(Parent, f64), Diagnostic> {
        let name = curve.name.to_ascii_uppercase();
        let term = |index: usize| curve.optional_number(index);
        let coefficients = |index: usize| {
            let numbers = curve.numbers(index)?;
            if numbers.len() <= 16 { Ok(numbers) } else { Err(curve.lacks(index, "at most 16 coefficients")) }
        };
        Ok(match name.as_str() {
            "IFCLINE" => (Parent::Line, self.step.entity(curve.reference(1)?).number(1)?),
            "IFCPOLYLINE" => match self.polyline(curve)?.0[..] {
                [from, to] => (Parent::Line, (to - from).norm()),
                _ => return Err(unsupported(curve)),
            },
            "IFCCIRCLE" if curve.number(1)? == 0.0 => {
                return Err(
                    Diagnostic::error(Code::InvalidValue, "this circle has no radius").at(curve.place)
                );
            }
            "IFCCIRCLE" => {
                (Parent::Circle { radius: curve.number(1)? }, curve.number(1)?.abs() * self.radians)
            }
            "IFCCLOTHOID" => {
                (Parent::Clothoid { constant: curve.number(1)? }, curve.number(1)?.abs() * PI.sqrt())
            }
            "IFCCOSINESPIRAL" | "IFCCOSINE" => {
                (Parent::CosineSpiral { cosine: term(1)?, constant: term(2)? }, 1.0)
            }
            "IFCSINESPIRAL" | "IFCSINE" => {
                (Parent::SineSpiral { sine: term(1)?, linear: term(2)?, constant: term(3)? }, 1.0)
            }
            "IFCPOLYNOMIALCURVE" => (Parent::Polynomial { x: coefficients(1)?, y: coefficients(2)? }, 1.0),
            _ => {
                let (_, count) = POLYNOMIAL_SPIRALS
                    .iter()
                    .find(|(known, _)| *known == name)
                    .ok_or_else(|| unsupported(curve))?;
                (
                    Parent::PolynomialSpiral {
                        terms: (1..=*count).rev().map(term).collect::<Result<_, _>>()?,
                    },
                    1.0,
                )
            }
        })
    }
}
