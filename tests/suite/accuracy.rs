//! The promise of 1e-9 m, against values computed at 30 digits by `tests/data/exact_points.py`.

use crate::support::*;

#[test]
fn points_are_within_a_nanometre_of_the_exact_laws() {
    let table = rows(include_str!("../data/exact_points.csv"));
    assert_eq!(table.len(), 189);
    let mut worst = 0.0f64;
    for row in table {
        let [layout, kind, start, end, length] =
            ["layout", "type", "start", "end", "length"].map(|column| &row.0[column]);
        let description = match layout.as_str() {
            "horizontal" => format!(
                "horizontal = [{{ type = '{kind}', start_radius = {start}, end_radius = {end}, length = {length}, gravity_center_height = 1.8 }}]
                 cant = [{{ type = 'viennese_bend', end_right = 0.15 }}]"
            ),
            _ => format!(
                "horizontal = [{{ type = 'line', length = {length} }}]
                 vertical = [{{ type = '{kind}', start_gradient = {start}, end_gradient = {end} }}]"
            ),
        };
        let point = alignment(&description).point_at(row.number("distance")).unwrap();
        let y = if layout == "horizontal" { point.y } else { point.z.unwrap() };
        let error = (point.x - row.number("x")).hypot(y - row.number("y"));
        assert!(error <= 1e-9, "{error:e} at {} of {description}", point.distance);
        worst = worst.max(error);
    }
    println!("largest error: {worst:e} m");
}

#[test]
fn a_long_chain_at_map_coordinates_gathers_no_rounding() {
    let (x, y, radius) = (32_452_270.188, 5_539_403.947, 5000.0f64);
    let first =
        format!("{{ type = 'circular_arc', start_point = [{x}, {y}], radius = {radius}, length = 2 }},");
    let chain =
        alignment(format!("horizontal = [{first}{}]", "{ type = 'circular_arc', length = 2 },".repeat(4999)));
    let end = chain.point_at(10_000.0).unwrap();
    // One unit in the last place of each coordinate, on top of the promise.
    assert_near(end.x - x, radius * 2f64.sin(), 1e-9 + 3.8e-9);
    assert_near(end.y - y, radius * (1.0 - 2f64.cos()), 1e-9 + 1e-9);
}
