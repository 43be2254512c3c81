//! Layout by points of intersection.

use crate::support::*;

fn labels(text: &str) -> String {
    alignment(text).key_points().iter().map(|point| point.label).collect::<Vec<_>>().join(" ")
}

#[test]
fn a_plain_arc_has_the_textbook_tangent_length() {
    let line =
        alignment("pi = [{ point = [0, 0] }, { point = [1000, 0], radius = 500 }, { point = [1300, -400] }]");
    let (deflection, points) = (4f64.atan2(3.0), line.key_points());
    assert_near(points[1].distance, 750.0, 1e-11);
    assert_near(points[2].distance, 750.0 + 500.0 * deflection, 1e-11);
    assert_near(line.length(), 1000.0 + 500.0 * deflection, 1e-11);
    assert_eq!(line.point_at(800.0).unwrap().curvature, -0.002);
}

#[test]
fn unequal_transitions_of_every_type_meet_both_tangents() {
    let explicit_cant = "cant = [{ type = 'linear', end_right = 0.15 }]";
    for (kind, side, cant) in TRANSITIONS
        .into_iter()
        .flat_map(|kind| [(kind, 1.0, ""), (kind, -1.0, ""), (kind, 1.0, explicit_cant)])
    {
        let keys = format!(
            "transition = '{kind}', gravity_center_height = 1.8, {}",
            if cant.is_empty() { "cant = 0.15," } else { "" }
        );
        let text = format!(
            "pi = [{{ point = [0, 0] }}, {{ point = [1000, 0], {keys} radius = 400, length_in = 170, length_out = 60 }}, {{ point = [1600, {}] }}]\n{cant}",
            800.0 * side
        );
        assert_eq!(labels(&text), "POB TS SC CS ST POE");
        let (line, points) = (alignment(&text), alignment(&text).key_points());
        assert_near(points[2].distance - points[1].distance, 170.0, 1e-10);
        // The last point of the curve itself, not the first of the line after it.
        let exit = line.point_at(points[4].distance - 1e-9).unwrap();
        assert_near((exit.x - 1000.0) * 0.8 * side - exit.y * 0.6, 0.0, 1e-10);
        assert_near(exit.direction, side * 4f64.atan2(3.0), 1e-12);
        let end = line.point_at(line.length()).unwrap();
        assert_near((end.x - 1600.0).hypot(end.y - 800.0 * side), 0.0, 1e-10);
        if cant.is_empty() {
            assert_near(
                line.point_at(points[2].distance + 1.0).unwrap().bank.unwrap().sin(),
                side * 0.1,
                1e-15,
            );
        }
    }
}

#[test]
fn curves_that_just_touch_leave_no_line() {
    for radius in [100.0, 100.0004, 99.9996] {
        let text = format!(
            "pi = [{{ point = [0, 0] }}, {{ point = [100, 0], radius = 100 }}, {{ point = [100, 200], radius = {radius} }}, {{ point = [300, 200] }}]"
        );
        assert_eq!(labels(&text), "POB PRC PT POE");
        assert_eq!(lines(&findings(ifc(&text))), "");
    }
    let spirals = format!("radius = 100, length_in = {0}, length_out = {0}", 50.0 * std::f64::consts::PI);
    assert_eq!(
        labels(&format!(
            "pi = [{{ point = [0, 0] }}, {{ point = [500, 0], {spirals} }}, {{ point = [500, 500] }}]"
        )),
        "POB TS SS ST POE"
    );
    for length in [40.0, 40.0008] {
        let text = format!(
            "{LINE}pvi = [{{ height = 0 }}, {{ distance = 30, height = 1, length = {length} }}, {{ distance = 70, height = 0, length = 40 }}, {{ height = 1 }}]"
        );
        assert_eq!(labels(&text), "POB PVC PVRC PVT POE");
        assert_has(&ifc(&text), "'Model',3,0.00001,");
    }
}

#[test]
fn a_pi_without_radius_is_a_corner() {
    let text = "pi = [{ point = [0, 0] }, { point = [100, 0] }, { point = [100, 50] }]";
    assert_eq!((labels(text).as_str(), codes(model(text).diagnostics())), ("POB PI POE", vec!["kink"]));
}

#[test]
fn vertical_curves_have_their_textbook_offsets() {
    let height = |curve: &str, distance: f64| {
        let pvis =
            format!("{{ height = 0 }}, {{ station = '1+400', height = 16, {curve} }}, {{ height = 4 }}");
        let text = format!(
            "start_station = 1000\nhorizontal = [{{ type = 'line', length = 1000 }}]\npvi = [{pvis}]"
        );
        alignment(text).point_at(distance).unwrap().z.unwrap()
    };
    assert_eq!(height("", 400.0), 16.0);
    assert_near(height("length = 200", 400.0), 16.0 - 0.06 * 200.0 / 8.0, 1e-12);
    assert_near(
        height("length_in = 100, length_out = 300", 400.0),
        16.0 - 0.06 * 100.0 * 300.0 / 800.0,
        1e-12,
    );
    assert_near(height("length_in = 100, length_out = 300", 700.0), 10.0, 1e-12);
    // The centre lies 5000 m under both grades.
    let x = 5000.0 * (0.04f64.hypot(1.0) - 0.02f64.hypot(1.0)) / 0.06;
    assert_near(
        height("radius = 5000", 400.0 + x),
        16.0 + 0.04 * x - 5000.0 * 0.04f64.hypot(1.0) + 5000.0,
        1e-10,
    );
}
