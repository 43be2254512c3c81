//! Parent curves against the worked examples of the IFC Alignment Geometry Implementation Guide.

use align_gen::{CantConvention, IfcOptions};

use crate::support::*;

fn plan(keys: &str) -> Vec<(String, Vec<f64>)> {
    Step::of(&ifc(format!("horizontal = [{{ {keys}, length = 100 }}]"))).parents("IFCCOMPOSITECURVE")
}

#[test]
fn horizontal_parents_have_the_worked_terms() {
    let viennese = [
        -78.8880838459446,
        63.7638813456506,
        -57.7378785242934,
        64.2314061308743,
        83.922298125931,
        -125.657906854859,
    ];
    let cases: [(&str, &str, &[f64]); 8] = [
        ("type = 'circular_arc', radius = -300", "IFCCIRCLE", &[0.0, -100.0, 300.0]),
        (
            "type = 'clothoid', start_radius = 300, end_radius = 1000",
            "IFCCLOTHOID",
            &[-142.857142857143, 100.0, -207.019667802706],
        ),
        (
            "type = 'cubic', end_radius = 300",
            "IFCPOLYNOMIALCURVE",
            &[0.0, 100.0, 0.0, 1.0, 0.0, 0.0, 0.0, 5.55555555555556e-6, 0.0],
        ),
        (
            "type = 'helmert', end_radius = 300",
            "IFCSECONDORDERPOLYNOMIALSPIRAL",
            &[0.0, 50.0, 114.471424255333, 0.0, 0.0],
        ),
        (
            "type = 'bloss', end_radius = 300",
            "IFCTHIRDORDERPOLYNOMIALSPIRAL",
            &[0.0, 100.0, -110.668191970032, 100.0, 0.0, 0.0],
        ),
        ("type = 'cosine', end_radius = 300", "IFCCOSINESPIRAL", &[0.0, 100.0, -600.0, 600.0]),
        (
            "type = 'sine', end_radius = 300",
            "IFCSINESPIRAL",
            &[0.0, 100.0, -1884.95559215388, 173.205080756888, 0.0],
        ),
        (
            "type = 'viennese_bend', end_radius = 300, end_cant = 0.1, gravity_center_height = 1.8",
            "IFCSEVENTHORDERPOLYNOMIALSPIRAL",
            &[&[0.0, 100.0], &viennese[..], &[0.0, 0.0]].concat(),
        ),
    ];
    for (keys, entity, numbers) in cases {
        assert_eq!(plan(keys)[0].0, entity);
        assert_relative(&plan(keys)[0].1, numbers, 1e-13);
    }
    let second_half = &plan("type = 'helmert', end_radius = 300")[1].1;
    assert_relative(second_half, &[50.0, 50.0, -114.471424255333, 86.6025403784439, -300.0], 1e-13);
}

#[test]
fn points_have_the_worked_values() {
    let cases = [
        (
            "type = 'line', start_point = [500, 2500], start_direction = 5.70829654085293",
            100.0,
            [583.925278997, 2445.625855912],
        ),
        ("type = 'clothoid', start_radius = 300, end_radius = 1000", 50.0, [49.825200872, 3.674404186]),
        ("type = 'cubic', end_radius = 300", 100.0, [99.727028664, 5.510184409]),
        ("type = 'helmert', end_radius = 300", 50.0, [49.9972443634885, 0.347204361427475]),
    ];
    for (keys, distance, [x, y]) in cases {
        let point =
            alignment(format!("horizontal = [{{ {keys}, length = 100 }}]")).point_at(distance).unwrap();
        assert_near((point.x - x).hypot(point.y - y), 0.0, 1e-9);
    }
}

#[test]
fn both_cant_conventions_have_their_published_terms() {
    for (convention, terms) in
        [(CantConvention::Current, [-500.0, 746.900791]), (CantConvention::Legacy, [-158.113883, 160.914897])]
    {
        let file = ifc_with(
            format!("{LINE}cant = [{{ type = 'bloss', end_right = 0.16 }}]"),
            IfcOptions::default().cant_convention(convention),
        );
        assert_relative(&Step::of(&file).parents("IFCSEGMENTEDREFERENCECURVE")[0].1[2..4], &terms, 1e-8);
    }
}

#[test]
fn a_term_that_cancels_is_absent() {
    let step = Step::of(&ifc("horizontal = [
        { type = 'cosine', start_radius = 700, end_radius = -700, length = 93.7 },
        { type = 'helmert', start_radius = 0.9e3, end_radius = 450, length = 71.3 }]"));
    assert_eq!(step.all("IFCCOSINESPIRAL")[0][2], "$");
    assert_eq!(step.all("IFCSECONDORDERPOLYNOMIALSPIRAL")[1][3], "$");
}

#[test]
fn vertical_trims_are_arc_lengths() {
    let parent = |kind: &str, end: f64| {
        let file = ifc(format!(
            "{LINE}vertical = [{{ type = '{kind}', start_height = 10, start_gradient = {}, end_gradient = {end} }}]",
            if end == 0.75 { end } else { 0.0 }
        ));
        Step::of(&file).parents("IFCGRADIENTCURVE").remove(0).1
    };
    let (radius, quarter) = (100.0 * 2f64.sqrt(), std::f64::consts::FRAC_PI_4);
    assert_relative(&parent("constant_gradient", 0.75), &[0.0, 125.0], 1e-15);
    assert_relative(&parent("circular_arc", 1.0), &[6.0 * quarter * radius, quarter * radius, radius], 1e-15);
    assert_relative(
        &parent("circular_arc", -1.0),
        &[2.0 * quarter * radius, -quarter * radius, radius],
        1e-15,
    );
    let arc = 50.0 * (2f64.sqrt() + 1f64.asinh());
    assert_relative(&parent("parabolic_arc", 1.0), &[0.0, arc, 0.0, 1.0, 10.0, 0.0, 0.005, 0.0], 1e-15);
}
