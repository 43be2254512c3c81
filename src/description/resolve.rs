//! From the keys of a file to its model, and what the layouts' resolvers share.

use std::collections::HashSet;
use std::f64::consts::{FRAC_PI_2, TAU};

use super::field::{Field, Span};
use super::raw::{RawAlignment, RawCrs, RawDocument, RawFile};
use super::values::{Notation, not_a};
use super::{Overrides, cant, horizontal, pi, vertical};
use crate::diagnostic::{Code, Diagnostic, Place, Severity, brief, quoted};
use crate::geometry::wrap;
use crate::limits;
use crate::model::{
    Alignment, Assembly, CantLayout, Crs, Equation, Model, Plan, Project, ReferentRule, Stationing, Units,
    epsg_name, parse_angle, parse_bearing, parse_station,
};

/// Metres by which a stated start may miss, unless the description says otherwise.
pub(super) const DEFAULT_TOLERANCE: f64 = 1e-3;
pub(super) const DEFAULT_NAME: &str = "Alignment";

pub(super) struct Resolver {
    pub assembly: Assembly,
    pub units: Units,
    pub tolerance: f64,
}

/// The model, which has no alignments if the description has any error.
pub(super) fn model(raw: &RawDocument, report: Vec<Diagnostic>, overrides: Overrides) -> Model {
    let mut units = Units::default();
    // Under an unknown unit, every limit and tolerance would be misjudged.
    let mut units_are_known = raw.file.units.optional().is_some();
    if let Some(stated) = raw.file.units.get() {
        units.length = stated.length.value().map_or(units.length, |word| word.0);
        units.angle = stated.angle.value().map_or(units.angle, |word| word.0);
        units_are_known = stated.length.optional().and(stated.angle.optional()).is_some();
    }
    let mut resolver = Resolver { assembly: Assembly::new(units.length.scale()), units, tolerance: 0.0 };
    resolver.assembly.report = report;
    let crs = raw.file.crs.get().and_then(|crs| resolver.crs(crs));
    let project = resolver.project(&raw.file);
    let mut alignments = if units_are_known { resolver.alignments(raw, overrides) } else { Vec::new() };

    let strict = |diagnostic: Diagnostic| match diagnostic.kind() {
        Code::Contradiction if !diagnostic.is_error() => diagnostic
            .with_severity(Severity::Error)
            .help("correct the value, or choose a type that allows it"),
        _ => diagnostic,
    };
    let mut diagnostics: Vec<_> = resolver.assembly.report.into_iter().map(strict).collect();
    diagnostics.sort_by_key(|diagnostic| diagnostic.place().span().map(|span| span.start));
    if diagnostics.iter().any(Diagnostic::is_error) {
        alignments.clear();
    }
    Model { project, units, crs, alignments, diagnostics }
}

impl Resolver {
    fn project(&mut self, file: &RawFile) -> Project {
        let Some(raw) = file.project.get() else { return Project::default() };
        if raw.facility.get().is_some() && !file.crs.is_stated() {
            let warning = Diagnostic::warning(
                Code::NotConverted,
                "the facility is left out: IFC wants a coordinate system with it",
            );
            self.assembly.add(warning.at(raw.facility.span()).help("add [crs] with name = \"EPSG:...\""));
        }
        Project {
            name: raw.name.get().cloned(),
            author: raw.author.get().cloned(),
            organization: raw.organization.get().cloned(),
            timestamp: raw.timestamp.get().map(|timestamp| timestamp.0.clone()),
            facility: raw.facility.value().map(|word| word.0),
        }
    }

    fn crs(&mut self, raw: &RawCrs) -> Option<Crs> {
        let rotation = self.angle("rotation", &raw.rotation);
        let mut code = |key: &str, field: &Field<String>| {
            let text = field.get()?;
            let error =
                || not_a(key, "an EPSG code", Some(text), "write it as \"EPSG:25832\"").at(field.span());
            self.assembly.accept(epsg_name(text).ok_or_else(error))
        };
        let vertical_datum = match raw.vertical_datum.get() {
            Some(datum) if datum.to_ascii_uppercase().starts_with("EPSG") => {
                code("vertical_datum", &raw.vertical_datum)
            }
            datum => datum.cloned(),
        };
        let name = code("name", &raw.name);
        self.require("name", &raw.name, raw.span, "[crs]")?;
        let plain = Crs::new(name?, self.units.length);
        Some(Crs {
            vertical_datum,
            unit: raw.unit.value().map_or(plain.unit, |word| word.0),
            origin: [&raw.eastings, &raw.northings, &raw.height].map(|field| field.value().unwrap_or(0.0)),
            rotation: rotation?.unwrap_or(0.0),
            ..plain
        })
    }

    fn alignments(&mut self, raw: &RawDocument, overrides: Overrides) -> Vec<Alignment> {
        let tables = match (&raw.file.alignments, raw.alignment_key) {
            (Field::Bad, _) => &[],
            (Field::Given(tables, _), stray) if !tables.is_empty() => {
                if let Some(span) = stray {
                    let help = "move it into an [[alignment]] table; its segments are [[alignment.horizontal]] and so on";
                    self.refuse::<()>(
                        Code::InvalidValue,
                        span,
                        "this stands outside the file's [[alignment]] tables",
                        help,
                    );
                }
                tables.as_slice()
            }
            _ => std::slice::from_ref(&raw.alignment),
        };
        let (mut alignments, mut names) = (Vec::new(), HashSet::new());
        for (index, table) in tables.iter().enumerate() {
            let name = match table.name.get() {
                Some(name) => name.clone(),
                None if tables.len() == 1 => DEFAULT_NAME.to_owned(),
                None => format!("{DEFAULT_NAME} {}", index + 1),
            };
            if !names.insert(name.clone()) {
                let message = format!("two alignments are named {}", quoted(&name));
                self.refuse::<()>(Code::InvalidValue, table.span, &message, "give each its own name");
            }
            let mark = self.assembly.report.len();
            alignments.extend(self.alignment(table, name.clone(), overrides));
            if tables.len() > 1 {
                self.assembly.name_since(mark, &name);
            }
        }
        alignments
    }

    fn alignment(&mut self, raw: &RawAlignment, name: String, overrides: Overrides) -> Option<Alignment> {
        let scale = self.assembly.scale;
        let stated = raw.tolerance.value();
        self.tolerance = overrides.tolerance.or(stated).unwrap_or(scale.of(DEFAULT_TOLERANCE));
        let rail_heads =
            overrides.rail_head_distance.or(raw.rail_head_distance.value().map(|distance| distance.0));
        let no_cant = CantLayout::new(rail_heads, scale);
        self.assembly.accept(no_cant.check_rail_heads(scale, raw.rail_head_distance.span().into()))?;
        self.assembly.accept(scale.within(
            "tolerance",
            self.tolerance,
            (0.0, 100.0 * limits::COORDINATE),
            raw.tolerance.span().into(),
        ))?;
        self.exclusive(("horizontal", &raw.horizontal), ("pi", &raw.pis));
        self.exclusive(("vertical", &raw.vertical), ("pvi", &raw.pvis));

        // A Viennese bend needs the cant, and the cant needs the lengths of the plan.
        let steps = match (raw.horizontal.items(), raw.pis.items()) {
            ([], []) if raw.horizontal.optional().and(raw.pis.optional()).is_some() => {
                let help = "add [[horizontal]] segments or [[pi]] points; `align-gen init` prints an example";
                self.refuse::<()>(Code::MissingValue, raw.span, "the description has no plan", help);
                vec![None]
            }
            ([], pis) => pi::steps(pis, raw, &no_cant, self),
            (segments, _) => horizontal::steps(segments, self),
        };
        let length: Option<f64> = steps.iter().map(|step| Some(step.as_ref()?.design.length)).sum();
        let cant = cant::layout(raw, &steps, length, no_cant.clone(), self);
        let plan: Option<Plan> = horizontal::plan(steps, cant.as_ref(), &no_cant, self);
        let stationing = self.stationing(raw, length);
        let profile = match raw.vertical.items() {
            [] => vertical::by_pvis(raw.pvis.items(), stationing.as_ref(), length, self),
            segments => vertical::by_segments(segments, length, self),
        };

        let layouts = (plan?, profile?, cant?);
        let mut alignment = Alignment::new(name, layouts, stationing?, raw.span.into(), &mut self.assembly)?;
        alignment.description = raw.description.get().cloned();
        if let Some(referents) = raw.referents.get() {
            let interval = referents.interval.value().map(|interval| interval.0);
            alignment.referents =
                ReferentRule { interval, key_points: referents.key_points.value().unwrap_or(false) };
            self.assembly
                .accept(alignment.referents().map_err(|error| error.at(referents.interval.span())))?;
        }
        self.assembly.report.extend(alignment.review(self.tolerance));
        Some(alignment)
    }

    fn stationing(&mut self, raw: &RawAlignment, length: Option<f64>) -> Option<Stationing> {
        let start = self.station("start_station", &raw.start_station);
        let mut previous = f64::NEG_INFINITY;
        let mut equation = |table: &super::raw::RawEquation| {
            let ahead = self.station("ahead", &table.ahead);
            self.require("ahead", &table.ahead, table.span, "a station equation");
            let distance = *self.require("distance", &table.distance, table.span, "a station equation")?;
            let span = table.distance.span();
            if distance < 0.0 || length.is_some_and(|length| distance > length + self.tolerance) {
                let extent = length.map_or_else(String::new, |length| format!(" to {}", brief(length)));
                let help = format!("it is a distance from the start, not a station: from 0{extent}");
                return self.refuse(Code::InvalidValue, span, "this equation lies off the plan", &help);
            }
            if distance <= std::mem::replace(&mut previous, distance) {
                let message = "this equation does not lie after the one before";
                return self.refuse(Code::InvalidValue, span, message, "list equations in order of distance");
            }
            if distance == 0.0 && start?.is_some_and(|start| Some(Some(start)) != ahead) {
                let message =
                    "an equation at distance 0 sets the start station, and differs from `start_station`";
                return self.refuse(Code::InvalidValue, span, message, "remove one of the two");
            }
            let distance = length.map_or(distance, |length| distance.min(length));
            Some(Equation { distance, ahead: ahead??, increasing: table.increasing.value().unwrap_or(true) })
        };
        let equations: Vec<_> = raw.equations.items().iter().map(&mut equation).collect();
        Some(Stationing::new(start?.unwrap_or(0.0), equations.into_iter().collect::<Option<_>>()?))
    }

    /// Reports an error, and gives up on what is being resolved.
    pub(super) fn refuse<T>(
        &mut self,
        code: Code,
        place: impl Into<Place>,
        message: &str,
        help: &str,
    ) -> Option<T> {
        self.assembly.add(Diagnostic::error(code, message).at(place).help(help));
        None
    }

    /// The value of a key that `owner` cannot do without.
    pub(super) fn require<'a, T>(
        &mut self,
        key: &str,
        field: &'a Field<T>,
        table: Span,
        owner: &str,
    ) -> Option<&'a T> {
        if !field.is_stated() {
            return self.refuse(
                Code::MissingValue,
                table,
                &format!("{owner} needs `{key}`"),
                &format!("add `{key} = ...`"),
            );
        }
        field.get()
    }

    pub(super) fn exclusive<A, B>(
        &mut self,
        first: (&str, &Field<A>),
        second: (&str, &Field<B>),
    ) -> Option<()> {
        if first.1.get().is_none() || second.1.get().is_none() {
            return Some(());
        }
        let message = format!("`{}` and `{}` exclude each other", first.0, second.0);
        self.refuse(Code::InvalidValue, second.1.span(), &message, "keep one of the two")
    }

    /// The start and end of a quantity that is given as `key`, or as `start_key` and `end_key`.
    pub(super) fn ends<T: Copy>(
        &mut self,
        key: &str,
        [both, start, end]: [&Field<T>; 3],
    ) -> Option<[Option<T>; 2]> {
        if both.is_stated() && start.or(end).is_stated() {
            let other = format!("{}_{key}", if start.is_stated() { "start" } else { "end" });
            self.exclusive((key, both), (&other, start.or(end)))?;
        }
        Some([both.or(start).optional()?.copied(), both.or(end).optional()?.copied()])
    }

    /// Reports a stated start that misses the previous end by more than the tolerance.
    pub(super) fn check_gap(
        &mut self,
        gap: f64,
        key: &str,
        previous_end: impl FnOnce() -> String,
        span: Span,
    ) {
        let scale = self.assembly.scale;
        if scale.exceeds(gap, self.tolerance) {
            let message = format!("`{key}` misses the end of the previous segment by {}", scale.show(gap));
            let help = format!(
                "that ends at {}; correct `{key}`, leave it out so that it carries over, or raise `tolerance` (now {})",
                previous_end(),
                scale.show(self.tolerance)
            );
            self.assembly.add(Diagnostic::error(Code::Gap, message).at(span).sized(gap).help(help));
        }
    }

    /// A number through `plain`, or a text through `spelt`. The outer `None` is a fault.
    fn notation(
        &mut self,
        field: &Field<Notation>,
        plain: impl Fn(f64) -> f64,
        spelt: impl Fn(&str) -> Result<f64, Diagnostic>,
    ) -> Option<Option<f64>> {
        match field.optional()? {
            None => Some(None),
            Some(Notation::Number(number)) => Some(Some(plain(*number))),
            Some(Notation::Text(text)) => {
                self.assembly.accept(spelt(text).map_err(|e| e.at(field.span()))).map(Some)
            }
        }
    }

    pub(super) fn station(&mut self, key: &str, field: &Field<Notation>) -> Option<Option<f64>> {
        let scale = self.assembly.scale;
        let help =
            "write a number, \"12+345.67\" with three digits after the plus, or \"123+45.67\" with two";
        let spelt =
            |text: &str| parse_station(text, scale).ok_or_else(|| not_a(key, "a station", Some(text), help));
        let station = self.notation(field, |number| number, spelt)?;
        self.assembly.accept(scale.check_coordinate(
            "station",
            station.unwrap_or(0.0),
            field.span().into(),
        ))?;
        Some(station)
    }

    fn angle(&mut self, key: &str, field: &Field<Notation>) -> Option<Option<f64>> {
        self.direction(key, field, false)
    }

    /// Radians counter-clockwise from +x, from an angle that may count clockwise from north.
    pub(super) fn direction(
        &mut self,
        key: &str,
        field: &Field<Notation>,
        from_north: bool,
    ) -> Option<Option<f64>> {
        let unit = self.units.angle;
        let oriented = |angle: f64| if from_north { wrap(FRAC_PI_2 - angle) } else { angle };
        if let Some(Notation::Number(number)) = field.get()
            && unit.to_radians(*number).abs() > TAU + 1e-4
        {
            let help = "angles are radians unless [units] has angle = \"degree\" or \"gon\"";
            return self.refuse(
                Code::InvalidValue,
                field.span(),
                &format!("`{key}` is more than a full circle"),
                help,
            );
        }
        let help = "write a number, degrees as \"45°30'10\\\"\", or a bearing as \"N 45°30' E\"";
        let spelt = |text: &str| {
            let angle = parse_angle(text, unit).filter(|angle| angle.abs() <= TAU + 1e-4).map(oriented);
            angle
                .or_else(|| parse_bearing(text, unit))
                .ok_or_else(|| not_a(key, "an angle", Some(text), help))
        };
        self.notation(field, |number| oriented(unit.to_radians(number)), spelt)
    }

    /// Curves that leave less than this between them are taken to touch.
    pub(super) fn sliver(&self) -> f64 {
        self.tolerance.clamp(self.assembly.scale.of(1e-8), self.assembly.scale.of(DEFAULT_TOLERANCE))
    }

    /// The length of a last segment that ends with the plan; `None` as well if the plan is faulty.
    pub(super) fn rest_of_plan(&mut self, start: f64, plan_length: Option<f64>, table: Span) -> Option<f64> {
        let rest = plan_length? - start;
        if rest < self.assembly.scale.of(1e-6) {
            let message = format!(
                "this segment would end with the plan, at {}, but starts at {}",
                brief(plan_length?),
                brief(start)
            );
            return self.refuse(Code::DoesNotFit, table, &message, "remove it, or give it a `length`");
        }
        Some(rest)
    }
}
