//! What can be chosen when IFC is written.

use crate::mapping::CantConvention;

/// Which geometry goes with the business logic.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Geometry {
    /// The exact curves.
    #[default]
    Exact,
    /// Polylines, for viewers that cannot evaluate spirals.
    Polyline,
    /// Business logic alone.
    None,
}

/// Options of [`Model::write_ifc`](crate::Model::write_ifc) and [`add_geometry`](crate::add_geometry).
#[derive(Clone, Debug, Default)]
pub struct IfcOptions {
    pub(super) geometry: Geometry,
    pub(super) chord_tolerance: Option<f64>,
    pub(super) cant_convention: CantConvention,
    pub(super) unix_time: Option<i64>,
    pub(super) replace: bool,
}

impl IfcOptions {
    /// Which geometry to write. Only [`Geometry::Exact`] can be added to an existing file.
    #[must_use]
    pub fn geometry(self, geometry: Geometry) -> Self {
        Self { geometry, ..self }
    }

    /// How far a polyline may stray from the exact curve, in the model's length unit. Default: 1 mm.
    #[must_use]
    pub fn chord_tolerance(self, tolerance: f64) -> Self {
        Self { chord_tolerance: Some(tolerance), ..self }
    }

    /// How cant is mapped to parent curves.
    #[must_use]
    pub fn cant_convention(self, cant_convention: CantConvention) -> Self {
        Self { cant_convention, ..self }
    }

    /// The time for the header, in seconds since 1970, unless the model states one. Default: now.
    #[must_use]
    pub fn unix_time(self, seconds: i64) -> Self {
        Self { unix_time: Some(seconds), ..self }
    }

    /// Whether geometry that an existing file already has is replaced. Default: it is left alone.
    #[must_use]
    pub fn replace(self, replace: bool) -> Self {
        Self { replace, ..self }
    }
}
