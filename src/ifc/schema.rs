//! Names from the IFC schema that both reading and writing need.

use crate::geometry::Continuity;
use crate::model::LayoutKind;

impl LayoutKind {
    pub(crate) fn layout_entity(self) -> &'static str {
        ["IFCALIGNMENTHORIZONTAL", "IFCALIGNMENTVERTICAL", "IFCALIGNMENTCANT"][self as usize]
    }

    pub(crate) fn design_entity(self) -> &'static str {
        ["IFCALIGNMENTHORIZONTALSEGMENT", "IFCALIGNMENTVERTICALSEGMENT", "IFCALIGNMENTCANTSEGMENT"]
            [self as usize]
    }

    pub(crate) fn curve_entity(self) -> &'static str {
        ["IFCCOMPOSITECURVE", "IFCGRADIENTCURVE", "IFCSEGMENTEDREFERENCECURVE"][self as usize]
    }
}

pub(super) const TRANSITION_CODES: [(Continuity, &str); 4] = [
    (Continuity::None, "DISCONTINUOUS"),
    (Continuity::Position, "CONTINUOUS"),
    (Continuity::Direction, "CONTSAMEGRADIENT"),
    (Continuity::Curvature, "CONTSAMEGRADIENTSAMECURVATURE"),
];

impl Continuity {
    pub(crate) fn code(self) -> &'static str {
        TRANSITION_CODES[self as usize].1
    }
}

/// The polynomial spirals, with their numbers of terms.
pub(super) const POLYNOMIAL_SPIRALS: [(&str, usize); 3] = [
    ("IFCSECONDORDERPOLYNOMIALSPIRAL", 3),
    ("IFCTHIRDORDERPOLYNOMIALSPIRAL", 4),
    ("IFCSEVENTHORDERPOLYNOMIALSPIRAL", 8),
];

/// Attributes that every product has.
pub(super) mod product {
    pub(crate) const GLOBAL_ID: usize = 0;
    pub(crate) const NAME: usize = 2;
    pub(crate) const DESCRIPTION: usize = 3;
    pub(crate) const PLACEMENT: usize = 5;
    pub(crate) const SHAPE: usize = 6;
}

/// The supertypes of the entities that are read, each after its own.
pub(super) const SUPERTYPES: &[&str] = &[
    "IFCROOT",
    "IFCOBJECTDEFINITION",
    "IFCOBJECT",
    "IFCCONTEXT",
    "IFCPRODUCT",
    "IFCPOSITIONINGELEMENT",
    "IFCLINEARPOSITIONINGELEMENT",
    "IFCLINEARELEMENT",
    "IFCRELATIONSHIP",
    "IFCRELDECOMPOSES",
    "IFCRELDEFINES",
    "IFCPROPERTYDEFINITION",
    "IFCPROPERTYSETDEFINITION",
    "IFCPROPERTYABSTRACTION",
    "IFCPROPERTY",
    "IFCSIMPLEPROPERTY",
    "IFCNAMEDUNIT",
    "IFCALIGNMENTPARAMETERSEGMENT",
    "IFCOBJECTPLACEMENT",
    "IFCCOORDINATEOPERATION",
    "IFCCOORDINATEREFERENCESYSTEM",
    "IFCPRODUCTREPRESENTATION",
    "IFCREPRESENTATION",
    "IFCSHAPEMODEL",
    "IFCREPRESENTATIONCONTEXT",
    "IFCGEOMETRICREPRESENTATIONCONTEXT",
    "IFCREPRESENTATIONITEM",
    "IFCGEOMETRICREPRESENTATIONITEM",
    "IFCPOINT",
    "IFCPLACEMENT",
    "IFCSEGMENT",
    "IFCCURVE",
    "IFCCONIC",
    "IFCSPIRAL",
    "IFCBOUNDEDCURVE",
    "IFCCOMPOSITECURVE",
];
