//! Stationing from an alignment's referents.

use std::collections::HashMap;

use super::IfcFile;
use crate::ifc::schema::product;
use crate::model::{Alignment, Equation, ReferentKind, ReferentRule, Scale, Stationing};
use crate::step::{Id, StepFile};

/// Metres. A marker that is off by less is rounded, and no equation.
const ROUNDED_STATION: f64 = 0.01;

struct Marker {
    /// Known only from a linear placement.
    distance: Option<f64>,
    station: f64,
    incoming: Option<f64>,
    increasing: Option<bool>,
    is_position: bool,
}

/// For each referent, its Pset_Stationing.
pub(super) fn index_sets(step: &StepFile<'_>) -> HashMap<Id, Id> {
    let mut sets = HashMap::new();
    if step.ids_of("IFCREFERENT").next().is_none() {
        return sets;
    }
    for relation in step.all("IFCRELDEFINESBYPROPERTIES") {
        let referents: Vec<_> =
            relation.get(4).references().filter(|&id| step.is(id, "IFCREFERENT")).collect();
        let candidates = relation
            .get(5)
            .reference()
            .into_iter()
            .chain(relation.get(5).references())
            .filter(|_| !referents.is_empty());
        for set in
            candidates.filter(|&id| step.entity(id).text(product::NAME).as_deref() == Some("Pset_Stationing"))
        {
            sets.extend(referents.iter().map(|&referent| (referent, set)));
        }
    }
    sets
}

impl IfcFile<'_> {
    fn marker(&self, id: Id, factor: f64) -> Option<Marker> {
        let set = self.step.entity(*self.stationing_sets.get(&id)?);
        let properties: Vec<_> = set.get(4).references().map(|id| self.step.entity(id)).collect();
        let value =
            |name: &str| properties.iter().find(|p| p.text(0).as_deref() == Some(name)).map(|p| p.get(2));
        let length = |name: &str| Some(value(name)?.number()? * factor);
        let referent = self.step.entity(id);
        let distance = || {
            let placement = self.step.entity(referent.get(product::PLACEMENT).reference()?);
            let point = self.step.entity(self.step.entity(placement.get(1).reference()?).get(0).reference()?);
            point
                .get(0)
                .number()
                .filter(|_| point.is("IFCPOINTBYDISTANCEEXPRESSION"))
                .map(|distance| distance * factor)
        };
        Some(Marker {
            distance: distance(),
            station: length("Station")?,
            incoming: length("IncomingStation"),
            increasing: value("HasIncreasingStation")
                .and_then(|value| value.word())
                .map(|word| !word.eq_ignore_ascii_case("F")),
            is_position: referent.get(7).word() == Some("POSITION"),
        })
    }

    /// A child without referents has those of its parent.
    fn markers(&self, alignment: Id, factor: f64) -> Vec<Marker> {
        let of =
            |id: Id| self.nested(id).filter_map(|(_, part)| self.marker(part, factor)).collect::<Vec<_>>();
        let mut markers = Some(of(alignment))
            .filter(|own| !own.is_empty())
            .unwrap_or_else(|| of(self.plan_owner(alignment)));
        if markers.iter().all(|marker| marker.distance.is_some()) {
            markers.sort_by(|a, b| a.distance.unwrap_or(0.0).total_cmp(&b.distance.unwrap_or(0.0)));
        }
        markers
    }

    /// The first referent gives the start station, and each that breaks the count an equation.
    pub(super) fn stationing(&self, alignment: Id, factor: f64, length: f64, scale: Scale) -> Stationing {
        let mut equations: Vec<Equation> = Vec::new();
        for Marker { distance, station, incoming, increasing, .. } in self.markers(alignment, factor) {
            let Some(run) = equations.last() else {
                let distance = distance.unwrap_or(0.0);
                let first = Equation { distance, ahead: station, increasing: increasing.unwrap_or(true) };
                match incoming.filter(|_| distance > 0.0) {
                    Some(back) => equations.extend([
                        Equation { distance: 0.0, ahead: back - distance, increasing: true },
                        first,
                    ]),
                    None => equations.push(Equation { distance: 0.0, ahead: first.station_at(0.0), ..first }),
                }
                continue;
            };
            let Some(distance) = distance.or(incoming.map(|back| run.distance_of(back))) else { continue };
            let increasing = increasing.unwrap_or(incoming.is_some() || run.increasing);
            let jumps = (run.station_at(distance) - station).abs() > scale.of(ROUNDED_STATION);
            if (incoming.is_some() || jumps || increasing != run.increasing) && distance <= length {
                equations.push(Equation { distance, ahead: station, increasing });
            }
        }
        Stationing::new(0.0, equations)
    }

    /// Gives the alignment the rule that yields its referents, as far as one does. Returns how many it yields.
    pub(super) fn adopt_referents(&self, id: Id, alignment: &mut Alignment, factor: f64) -> usize {
        let markers = self.markers(id, factor);
        let plain = markers.iter().skip(1).filter(|marker| marker.incoming.is_none() && !marker.is_position);
        let stations: Vec<f64> = plain.map(|marker| marker.station).collect();
        let steps = stations.windows(2).map(|pair| ((pair[1] - pair[0]).abs() * 1e6).round() / 1e6);
        let interval =
            steps.filter(|&step| step > 0.0).reduce(f64::min).or(stations.first().map(|only| only.abs()));
        let positions = markers.iter().filter(|marker| marker.is_position).count();
        // An interval that yields far more markers than there are is not worth trying.
        let interval =
            interval.filter(|interval| alignment.length() / interval < 2.0 * markers.len() as f64 + 2.0);
        alignment.referents =
            ReferentRule { interval, key_points: positions == alignment.key_points().len() };
        let yielded =
            alignment.referents().unwrap_or_default().into_iter().filter(|r| r.kind == ReferentKind::Marker);
        let yielded: Vec<f64> = yielded.map(|referent| referent.station).collect();
        if yielded.len() != stations.len()
            || yielded.iter().zip(&stations).any(|(a, b)| (a - b).abs() > alignment.slack())
        {
            alignment.referents.interval = None;
        }
        alignment.referents().map_or(0, |referents| referents.len()).min(markers.len())
    }
}
