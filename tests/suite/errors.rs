//! Messages about faulty descriptions.

use crate::support::*;

fn messages(code: i32, text: &str) -> String {
    let folder = Folder::new().with("in.toml", text);
    let run = folder.run("in.toml -o out.ifc").expect(code);
    assert_eq!((folder.path("out.ifc").exists(), run.out.as_str()), (code == 0, ""));
    run.err
}

#[test]
fn all_independent_errors_come_in_one_run() {
    let text = r#"[[horizontal]]
type = "clotoid"
lenght = 100

[[horizontal]]
type = "circular_arc"
start_radius = 300
end_radius = 400
length = 50
start_station = 5

[[horizontal]]
type = "viennese_bend"
length = -5

[[vertical]]
type = "parabolic_arc"
end_gradient = "2,5%"
start_height = nan
length = 20
"#;
    snapshot!("errors_independent", messages(1, text));
}

#[test]
fn gaps_give_their_size_and_the_ways_out() {
    let text = "horizontal = [
  { type = 'line', length = 100 },
  { type = 'line', start_point = [100, 0.02], length = 100 },
  { type = 'circular_arc', radius = 500, cant = 0.1, length = 100 },
]
vertical = [
  { type = 'constant_gradient', gradient = 0.01, length = 100 },
  { type = 'constant_gradient', start_height = 1.5 },
]
";
    snapshot!("errors_gaps", messages(1, text));
    assert_eq!(messages(0, &format!("tolerance = 0.5\n{text}")), "");
}

#[test]
fn slips_of_syntax_are_named() {
    let text = "name = “Main”\n[[horizontal]]\ntype = 'line'\nlength = 100,5\nradios = 3\n[[vertical]]\ngradient = 2%\n";
    snapshot!("errors_syntax", messages(1, text));
}

#[test]
fn curves_that_do_not_fit_name_both_points() {
    let text = "pi = [
  { point = [0, 0] },
  { point = [1000, 0], radius = 400 },
  { point = [1000, 700], radius = 350 },
  { point = [2000, 700] },
]
pvi = [
  { distance = 0, height = 0 },
  { distance = 200, height = 4, length = 200 },
  { distance = 380, height = 0, length = 200 },
  { distance = 900, height = 0 },
]
";
    snapshot!("errors_fit", messages(1, text));
}

#[test]
fn warnings_leave_the_file_written() {
    let text = "project = { facility = 'road' }
horizontal = [
  { type = 'line', length = 100 },
  { type = 'clothoid', start_direction = 0.1, end_radius = inf, length = 100 },
]
vertical = [{ type = 'constant_gradient', start_distance = -5, length = 150 }]
";
    snapshot!("warnings", messages(0, text));
}

#[test]
fn each_fault_has_its_message() {
    let segment = |keys: &str| format!("horizontal = [{{ {keys} }}]");
    let with_line = |keys: &str| format!("{LINE}{keys}");
    let pis = |middle: &str| format!("pi = [{{ point = [0, 0] }}, {{ {middle} }}, {{ point = [100, 100] }}]");
    let cases = [
        " \n".to_owned(),
        "name = 'No plan'".to_owned(),
        "[horizontal]\ntype = 'line'".to_owned(),
        "a\0b".to_owned(),
        segment("type = 'line', length = '100'"),
        segment("type = 'line', length = 1e9"),
        segment("type = 'line', radius = 50, length = 1"),
        segment("type = 'line', start_point = [1,5, 2,5], length = 1"),
        segment("type = 'line', start_point = [1e300, 0], length = 1"),
        segment("type = 'line', start_direction = 45, length = 1"),
        segment("type = 'line', start_bearing = 'N 95 E', length = 1"),
        segment("type = 'line', start_bearing = 1, start_direction = 1, length = 1"),
        segment("type = 'circular_arc', length = 1"),
        segment("type = 'circular_arc', radius = inf, length = 1"),
        segment("type = 'circular_arc', radius = 1e-9, length = 1"),
        segment("type = 'circular_arc', radius = 500, cant = 120, length = 1"),
        segment("type = 'clothoid', length = 1"),
        segment("type = 'clothoid', radius = 5, end_radius = 6, length = 1"),
        segment("type = 'clothoid', end_radius = 0.01, length = 1e6"),
        segment("type = 'line', cant = 0, length = 1") + "\ncant = [{ type = 'constant' }]",
        with_line("vertical = [{ type = 'constant_gradient', start_gradient = 0, end_gradient = 0.1 }]"),
        with_line("vertical = [{ type = 'constant_gradient', gradient = 500 }]"),
        with_line("vertical = [{ type = 'circular_arc', radius = 900, end_gradient = -0.01 }]"),
        with_line("vertical = [{ type = 'circular_arc', radius = 900, end_gradient = 0.01, length = 50 }]"),
        with_line("vertical = [{ type = 'circular_arc', radius = 50, length = 60 }]"),
        with_line("vertical = [{ type = 'clothoid', start_radius = 1, end_gradient = 0.01 }]"),
        with_line(
            "vertical = [{ type = 'clothoid', start_radius = inf, end_radius = 900, end_gradient = 0.01, length = 100 }]",
        ),
        with_line("vertical = [{ type = 'constant_gradient', start_distance = 100 }]"),
        with_line("cant = [{ type = 'constant', start_left = 0, end_left = 0.1 }]"),
        with_line("cant = [{ type = 'linear' }]"),
        with_line("cant = [{ type = 'constant', length = 50 }, { type = 'constant', left = 0.1 }]"),
        with_line("pvi = [{ height = 0, length = 5 }, { height = 1 }]"),
        with_line("pvi = [{ distance = 50, height = 0 }, { distance = 40, height = 1 }]"),
        with_line(
            "station_equation = [{ distance = 50, ahead = 20 }]\npvi = [{ station = 30, height = 0 }, { height = 1 }]",
        ),
        with_line("station_equation = [{ distance = 1050, ahead = 0 }]"),
        with_line("start_station = '1+5'"),
        with_line("referents = { interval = 1e-7 }"),
        with_line("crs = { name = 'UTM 32' }"),
        with_line("units = { length = 'yard' }"),
        with_line("project = { timestamp = 'yesterday' }"),
        with_line(&format!("name = '{}'", "x".repeat(256))),
        with_line("[[alignment]]\nhorizontal = [{ type = 'line', length = 1 }]"),
        format!("[[alignment]]\nname = 'A'\n{LINE}").repeat(2),
        with_line("family = { name = 'a', vary = { b = [1] } }"),
        pis("point = [0, 0]"),
        pis("point = [50, 50], radius = 10"),
        pis("point = [100, 0], length_in = 10"),
        pis("point = [100, 0], radius = 10, length_in = 20, length_out = 20"),
        pis("point = [100, 0], radius = 10, transition = 'line', length_in = 2"),
    ];
    let report: String = cases
        .iter()
        .map(|text| {
            format!("{:.150}\n=> {}\n", text.replace(LINE, "").replace('\0', "␀"), lines(&refusal(text)))
        })
        .collect();
    snapshot!("errors_each", report);
}

#[test]
fn limits_are_refused_before_the_work_is_done() {
    assert_eq!(codes(&refusal("\n[[horizontal]]".repeat(500_001))), ["limit"]);
    assert_eq!(codes(&refusal("#".repeat(65 << 20))), ["limit"]);
    assert_eq!(codes(&refusal(format!("a = {}", "[".repeat(100_000))))[0], "syntax");
    let coils = "{ type = 'circular_arc', radius = 1, length = 1999 },".repeat(600);
    assert_eq!(codes(&refusal(format!("horizontal = [{coils}]"))), ["limit"]);
    let flood = messages(1, &"[[horizontal]]\ntype = 'line'\n".repeat(5000));
    assert!(flood.len() < 50_000 && flood.contains("4900 more messages"));
}
