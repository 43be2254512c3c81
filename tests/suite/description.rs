//! What the keys of a description mean.

use std::f64::consts::{FRAC_PI_2, PI};

use align_gen::{Cant, CantType, Description, Horizontal, HorizontalType, Vertical, VerticalType};

use crate::support::*;

fn rails(text: &str, distance: f64) -> [f64; 2] {
    let point = alignment(text).point_at(distance).unwrap();
    [point.cant_left.unwrap(), point.cant_right.unwrap()].map(|lift| (lift * 1e12).round() / 1e12)
}

#[test]
fn what_is_left_out_carries_over() {
    let line = alignment(format!(
        "horizontal = [{{ type = 'circular_arc', radius = 100, length = {} }}, {{ type = 'circular_arc', length = {0} }}, {{ type = 'line', length = 30 }}]
         vertical = [{{ type = 'parabolic_arc', start_height = 5, length = 100 }}, {{ type = 'constant_gradient', gradient = '2%' }}]
         cant = [{{ type = 'linear', length = 50 }}, {{ type = 'constant', right = 0.1, length = 50 }}, {{ type = 'constant' }}]",
        50.0 * PI
    ));
    let end = line.point_at(line.length()).unwrap();
    assert_near((end.x + 30.0).hypot(end.y - 200.0), 0.0, 1e-12);
    assert_near(end.z.unwrap(), 6.0 + 0.02 * (100.0 * PI - 70.0), 1e-12);
    assert_eq!((line.point_at(25.0).unwrap().cant_right, end.cant_right), (Some(0.05), Some(0.1)));
}

#[test]
fn cant_in_plan_raises_the_outer_rail_about_each_pivot() {
    let reverse = "horizontal = [{ type = 'circular_arc', radius = 500, cant = 0.1, length = 10 }, { type = 'bloss', length = 100 },
        { type = 'circular_arc', radius = -400, cant = 0.14, length = 10 }, { type = 'clothoid', length = 10 }, { type = 'line', length = 10 }]";
    let cases = [
        ("low_rail", [0.0, 0.1], [0.14, 0.0]),
        ("centre", [-0.05, 0.05], [0.07, -0.07]),
        ("HIGH-RAIL", [-0.1, 0.0], [0.0, -0.14]),
    ];
    for (pivot, left_curve, right_curve) in cases {
        let text = format!("cant_pivot = '{pivot}'\n{reverse}");
        assert_eq!(
            [5.0, 115.0, 135.0].map(|distance| rails(&text, distance)),
            [left_curve, right_curve, [0.0; 2]]
        );
    }
    assert_eq!(rails(reverse, 35.0), [0.021875, 0.084375]);
    let point = alignment(reverse).point_at(115.0).unwrap();
    assert_eq!((point.z, point.bank), (Some(0.0), Some(-(0.14f64 / 1.5).asin())));
}

#[test]
fn cant_on_a_line_keeps_to_the_side_of_its_curve() {
    let text = "horizontal = [{ type = 'line', start_cant = 0, end_cant = 0.1, length = 50 },
        { type = 'circular_arc', radius = -500, length = 50 }, { type = 'line', end_cant = 0, length = 50 }]";
    assert_eq!(
        [25.0, 75.0, 125.0].map(|distance| rails(text, distance)),
        [[0.05, 0.0], [0.1, 0.0], [0.05, 0.0]]
    );
}

#[test]
fn a_vertical_radius_stands_for_the_length_or_the_end_gradient() {
    let end = |keys: &str| {
        let line = alignment(format!("{LINE}vertical = [{{ {keys} }}, {{ type = 'constant_gradient' }}]"));
        (line.key_points()[1].distance, line.point_at(100.0).unwrap().gradient.unwrap())
    };
    assert_eq!(end("type = 'parabolic_arc', radius = -1000, end_gradient = -0.05"), (50.0, -0.05));
    assert_eq!(end("type = 'parabolic_arc', radius = 1000, length = 40"), (40.0, 0.04));
    assert_near(end("type = 'circular_arc', radius = 100, end_gradient = 0.75").0, 60.0, 1e-12);
    assert_near(end("type = 'circular_arc', radius = -100, length = 60").1, -0.75, 1e-12);
    // A clothoid of 60 m to a radius of 300 m turns by 0.1 rad; its length in plan is the Fresnel series.
    let in_plan = 60.0 * (1.0 - 0.01 / 10.0 + 1e-4 / 216.0 - 1e-6 / 9360.0);
    assert_near(
        end(&format!("type = 'clothoid', end_radius = 300, end_gradient = {}", 0.1f64.tan())).0,
        in_plan,
        1e-9,
    );
    assert_near(
        end(&format!("type = 'clothoid', end_radius = 300, length = {in_plan}")).1,
        0.1f64.tan(),
        1e-11,
    );
}

#[test]
fn a_vertical_clothoid_starts_with_the_curvature_before_it() {
    let line = alignment(format!(
        "{LINE}vertical = [{{ type = 'circular_arc', radius = 2000, length = 40 }}, {{ type = 'clothoid', end_gradient = 0.035 }}]"
    ));
    let angle = |distance: f64| line.point_at(distance).unwrap().gradient.unwrap().atan();
    assert_near((angle(40.001).sin() - angle(40.0).sin()) / 0.001, 1.0 / 2000.0, 1e-8);
}

#[test]
fn spellings_and_notations_mean_the_same() {
    let plain = format!(
        "start_station = 12345.67\nhorizontal = [{{ type = 'bloss', start_direction = {}, start_radius = 0, end_radius = 300.0, length = 100.0 }}]
         vertical = [{{ type = 'constant_gradient', gradient = 0.012 }}]",
        FRAC_PI_2 - 45.5f64.to_radians()
    );
    for direction in [
        "start_bearing = \"N 45°30'00\\\" E\"",
        "start_bearing = 45.5",
        "start_direction = '44°30′'",
        "start_direction = 44.5",
    ] {
        let spelt = format!(
            "start_station = '12+345.67'\nunits = {{ length = 'Meter', angle = 'DEGREES' }}
             horizontal = [{{ type = 'BLOSSCURVE', {direction}, start_radius = -inf, end_radius = 300, length = 1_00 }}]
             vertical = [{{ type = 'Constant Gradient', gradient = '12‰' }}]"
        );
        assert!(separation(&model(&plain), &model(spelt)) < 1e-12, "{direction}");
    }
}

#[test]
fn units_reach_the_file() {
    for (angle, direction, written) in [("degree", 30.0, 30.0), ("gon", 100.0, FRAC_PI_2)] {
        let file = ifc(format!(
            "units = {{ length = 'millimetre', angle = '{angle}' }}
             horizontal = [{{ type = 'circular_arc', start_direction = {direction}, radius = 5e5, cant = 120, length = 1e5 }}]"
        ));
        let step = Step::of(&file);
        assert_eq!(real(&step.all("IFCALIGNMENTHORIZONTALSEGMENT")[0][3]), written);
        assert_eq!(file.contains("'degree'"), angle == "degree");
        assert_has(&file, "IFCSIUNIT(*,.LENGTHUNIT.,.MILLI.,.METRE.)");
        assert_eq!(
            (&*step.all("IFCALIGNMENTCANT")[0][7], &*step.all("IFCGEOMETRICREPRESENTATIONCONTEXT")[0][3]),
            ("1500.", "0.01")
        );
    }
}

#[test]
fn a_transition_with_equal_ends_is_written_as_what_it_is() {
    let text = "horizontal = [{ type = 'sine', radius = 300, length = 100 }]
        vertical = [{ type = 'parabolic_arc', gradient = 0.01 }]
        cant = [{ type = 'bloss', right = 0.1 }]";
    assert_eq!(codes(model(text).diagnostics()), ["degenerate-segment"; 3]);
    let file = ifc(text);
    assert!(
        file.contains(".CIRCULARARC.")
            && !["SINE", "PARABOLIC", "BLOSS", "SPIRAL"].iter().any(|word| file.contains(word))
    );
}

#[test]
fn files_saved_on_windows_read_like_clean_ones() {
    let text = format!(
        "name = 'Böschung'\ndescription = '''one\ntwo'''\n{LINE}vertical = [{{ type = 'constant_gradient', gradient = '8‰' }}]\n"
    );
    let (windows, marked) = (text.replace('\n', "\r\n"), format!("\u{feff}{text}"));
    let saved = [
        windows.clone().into_bytes(),
        marked.clone().into_bytes(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(&windows, u16::to_le_bytes),
        encoding_rs::WINDOWS_1252.encode(&windows).0.into_owned(),
    ];
    for bytes in saved {
        assert_eq!(ifc(&bytes), ifc(&text));
        assert!(model(&bytes).diagnostics().is_empty());
    }
}

#[test]
fn a_doubtful_code_page_is_warned_of() {
    let cyrillic = encoding_rs::WINDOWS_1251.encode(&format!("{LINE}name = 'Линия'")).0.into_owned();
    assert_has(&lines(model(cyrillic).diagnostics()), "line 2 is not UTF-8");
    let pasted = [format!("{LINE}name = 'Süd ").as_bytes(), b"\xE9'"].concat();
    assert_eq!((alignment(&pasted).name(), model(&pasted).diagnostics().len()), ("Süd é", 1));
}

#[test]
fn the_builder_follows_the_same_rules() {
    let built = Description::new("Curve")
        .horizontal(Horizontal::new(HorizontalType::Line).length(100.0))
        .horizontal(Horizontal::new(HorizontalType::Clothoid).length(100.0))
        .horizontal(Horizontal::new(HorizontalType::CircularArc).radius(500.0).length(100.0))
        .vertical(
            Vertical::new(VerticalType::ConstantGradient).start_height(10.0).gradient(0.02).length(100.0),
        )
        .vertical(Vertical::new(VerticalType::ParabolicArc).end_gradient(-0.02))
        .cant(Cant::new(CantType::Constant).length(100.0))
        .cant(Cant::new(CantType::Linear).length(100.0))
        .cant(Cant::new(CantType::Constant).right(0.12));
    assert_eq!(separation(&built.build().unwrap(), &model(CURVE)), 0.0);
    for length in [f64::NAN, f64::INFINITY, -1.0, 0.0] {
        assert!(
            built.clone().horizontal(Horizontal::new(HorizontalType::Line).length(length)).build().is_err(),
            "{length}"
        );
    }
    let line = Horizontal::new(HorizontalType::Line).length(1.0);
    assert!(Description::new("").horizontal(line.clone().start_point(f64::NAN, 0.0)).build().is_err());
    assert!(Description::new("").horizontal(line).rail_head_distance(-1.0).build().is_err());
}

#[test]
fn the_schema_describes_every_key() {
    fn check(table: &serde_json::Value, count: &mut usize) {
        for (key, property) in table["properties"].as_object().into_iter().flatten() {
            assert!(property["description"].is_string(), "{key}");
            assert_eq!(table["additionalProperties"], false);
            *count += 1;
            check(property, count);
            check(&property["items"], count);
        }
    }
    let (schema, mut count) = (serde_json::from_str(&Folder::new().run("schema").expect(0).out).unwrap(), 0);
    check(&schema, &mut count);
    assert!(count > 150, "{count}");
    assert_has(
        &schema["properties"]["horizontal"]["items"]["properties"]["type"].to_string(),
        "viennese_bend",
    );
}
