//! `points`, and stationing.

use crate::support::*;

fn points(text: &str, flags: &str) -> Run {
    Folder::new().pipe(&format!("points - {flags}"), text)
}

fn column(run: &Run, name: &str) -> Vec<String> {
    run.rows().iter().map(|row| row.0[name].clone()).collect()
}

#[test]
fn a_row_has_every_quantity() {
    let expected = "alignment,distance,station,x,y,z,direction,curvature,gradient,cant_left,cant_right,bank
Curve,50.0000,50.0000,50.0000,0.0000,11.0000,0.0000,0.0000,0.0200,0.0000,0.0000,0.0000
Curve,200.0000,200.0000,199.9000,3.3310,13.0000,0.1000,0.0020,0.0000,0.0000,0.1200,0.0801
";
    assert_eq!(points(CURVE, "--at 50,200 --decimals 4").expect(0).out, expected);
    let row = &points(CURVE, "--at 177.7").rows()[0];
    let exact = alignment(CURVE).point_at(177.7).unwrap();
    assert_eq!(["x", "y", "direction"].map(|column| row.number(column)), [exact.x, exact.y, exact.direction]);
}

#[test]
fn repeated_cells_stay_right_from_one_chunk_of_output_to_the_next() {
    let (run, line) = (points(CURVE, "--step 0.125").expect(0), alignment(CURVE));
    assert!(run.out.len() > 3 << 16, "the table must span several chunks");
    for (index, row) in run.rows().iter().enumerate() {
        let distance = index as f64 * 0.125;
        let exact = line.point_at(distance).unwrap();
        assert_eq!(
            ["distance", "station", "y", "curvature", "cant_right"].map(|column| row.number(column)),
            [distance, exact.station, exact.y, exact.curvature, exact.cant_right.unwrap()]
        );
    }
}

#[test]
fn steps_include_both_ends_once() {
    assert_eq!(column(&points(LINE, "--step 40"), "distance"), ["0", "40", "80", "100"]);
    assert_eq!(column(&points(LINE, "--step 50"), "distance"), ["0", "50", "100"]);
    assert_eq!(column(&points(LINE, "--step 1e6"), "distance"), ["0", "100"]);
    assert_eq!(
        column(&points(&edited(LINE, "100", "0.4"), "--step 0.1"), "distance"),
        ["0", "0.1", "0.2", "0.3", "0.4"]
    );
}

#[test]
fn a_cell_is_empty_where_its_layout_does_not_reach() {
    let run = points(
        &format!("{LINE}vertical = [{{ type = 'constant_gradient', start_distance = 50, length = 100 }}]"),
        "--at 10,60,120",
    );
    assert_eq!(
        [column(&run, "x"), column(&run, "z"), column(&run, "bank")],
        [["10", "60", ""], ["", "0", "0"], ["", "", ""]]
    );
}

#[test]
fn angles_are_in_the_unit_of_the_input() {
    let text = "units = { angle = 'gon' }\nhorizontal = [{ type = 'line', start_bearing = 30, length = 1 }]\ncant = [{ type = 'constant', left = 0.75 }]";
    let row = &points(text, "--at 0").rows()[0];
    assert_near(row.number("direction"), 70.0, 1e-12);
    assert_near(row.number("bank"), -100.0 / 3.0, 1e-12);
}

#[test]
fn stations_follow_gaps_overlaps_and_reversals() {
    let text = format!(
        "start_station = '1+000'\n{LINE}station_equation = [{{ distance = 20, ahead = 1100 }}, {{ distance = 40, ahead = 1110 }},
         {{ distance = 80, ahead = 500, increasing = false }}]"
    );
    assert_eq!(
        column(&points(&text, "--step 20"), "station"),
        ["1000", "1100", "1110", "1130", "500", "480"]
    );
    assert_eq!(column(&points(&text, "--station 0+490,1+020,1140"), "distance"), ["90", "20", "70"]);
    assert_has(
        &points(&text, "--station 1+115").expect(1).err,
        "ambiguous: it lies at the distances 35 and 45",
    );
    assert_has(&points(&text, "--station 1+050").expect(1).err, "1+000.000 to 1+020.000, and from 1+100.000");
}

#[test]
fn key_points_merge_with_steps() {
    let run = points(CURVE, "--key-points --step 150");
    assert_eq!(column(&run, "distance"), ["0", "100", "100", "150", "200", "300"]);
    assert_eq!(column(&run, "label"), ["POB", "TS", "PVC", "", "SC", "POE"]);
}

#[test]
fn an_offset_line_is_concentric() {
    for row in points(
        "horizontal = [{ type = 'circular_arc', radius = 100, length = 300 }]",
        "--step 70 --offset -25",
    )
    .rows()
    {
        assert_near(row.number("x").hypot(row.number("y") - 100.0), 125.0, 1e-12);
        assert_near(row.number("curvature"), 0.008, 1e-17);
    }
}

#[test]
fn names_stay_text_in_a_spreadsheet() {
    for (name, cell) in
        [("=1+1", "'=1+1"), ("@x", "'@x"), ("-2", "'-2"), ("a,\"b\"\nc", "a,\"b\"\nc"), ("東", "東")]
    {
        assert_eq!(
            column(&points(&format!("name = {}\n{LINE}", toml::Value::from(name)), "--at 0"), "alignment"),
            [cell]
        );
    }
}

#[test]
fn one_alignment_of_several_can_be_picked() {
    assert_eq!(column(&points(RAILWAY, "--at 0"), "alignment"), ["Main track", "Siding"]);
    assert_eq!(column(&points(RAILWAY, "--at 0 --alignment Siding"), "alignment"), ["Siding"]);
    assert_has(&points(RAILWAY, "--at 0 --alignment siding").expect(1).err, "\"Main track\", \"Siding\"");
}

#[test]
fn impossible_requests_write_nothing() {
    for (flags, code) in [
        ("--at 5,101", 1),
        ("--at -1", 1),
        ("--step 1e-9", 1),
        ("--step 0", 2),
        ("--step -1", 2),
        ("--step nan", 2),
        ("--step 0,5", 2),
        ("", 2),
    ] {
        assert_eq!(points(LINE, flags).expect(code).out, "", "{flags}");
    }
}
