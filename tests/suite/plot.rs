//! `plot`

use std::collections::HashMap;

use quick_xml::events::Event;

use crate::support::*;

struct Element {
    attributes: HashMap<String, String>,
    text: String,
}

/// Parses the sheet, which also shows that it is well-formed.
fn elements(description: &str, name: &str) -> Vec<Element> {
    let svg = Folder::new().pipe("plot -", description).expect(0).out;
    assert!(!svg.contains("NaN") && !svg.contains("inf"));
    let (mut reader, mut found) = (quick_xml::Reader::from_str(&svg), Vec::new());
    loop {
        match reader.read_event().unwrap() {
            Event::Start(tag) | Event::Empty(tag) if tag.name().0 == name => {
                let attributes = tag
                    .attributes()
                    .map(Result::unwrap)
                    .map(|a| (a.key.0.to_owned(), a.value.into_owned()))
                    .collect();
                let text = svg[reader.buffer_position() as usize..].split('<').next().unwrap();
                found.push(Element {
                    attributes,
                    text: quick_xml::escape::unescape(text).unwrap().into_owned(),
                });
            }
            Event::Eof => return found,
            _ => {}
        }
    }
}

fn long_line() -> String {
    let curve = |index: i32| {
        let radius = (600 + 37 * index) * (1 - 2 * (index % 2));
        format!(
            "{{ type = 'line', length = 190 }}, {{ type = 'bloss', length = 80 }}, {{ type = 'circular_arc', radius = {radius}, cant = 0.1, length = 150 }}, {{ type = 'clothoid', end_radius = inf, length = 80 }},"
        )
    };
    let pvis: String = (1..80)
        .map(|index| format!("{{ distance = {}, height = {}, length = 90 }},", 300 * index, index % 5))
        .collect();
    format!(
        "horizontal = [{}]\npvi = [{{ height = 0 }}, {pvis} {{ height = 0 }}]",
        (0..50).map(curve).collect::<String>()
    )
}

#[test]
fn labels_never_overlap() {
    let coil = "referents = { key_points = true }\nhorizontal = [{ type = 'clothoid', end_radius = 10, length = 900 }]";
    for description in [LINE, CURVE, RAILWAY, ROAD, coil, &long_line()] {
        let area = |label: &Element| {
            let [x, y, size]: [f64; 3] =
                ["x", "y", "font-size"].map(|key| label.attributes[key].parse().unwrap());
            // Arial's digits are 0.556 em wide.
            let width = 0.556 * size * label.text.chars().count() as f64;
            let left = x - width
                * ["start", "middle", "end"]
                    .iter()
                    .position(|a| *a == label.attributes["text-anchor"])
                    .unwrap() as f64
                / 2.0;
            [left, y - 0.75 * size, left + width, y + 0.2 * size]
        };
        let labels = elements(description, "text");
        assert!(labels.len() > 25);
        for (index, first) in labels.iter().enumerate() {
            for second in &labels[..index] {
                let (a, b) = (area(first), area(second));
                assert!(
                    a[2] <= b[0] || b[2] <= a[0] || a[3] <= b[1] || b[3] <= a[1],
                    "{} and {}",
                    first.text,
                    second.text
                );
            }
        }
    }
}

#[test]
fn the_plan_is_to_true_scale() {
    let circle = format!(
        "horizontal = [{{ type = 'circular_arc', radius = 50, length = {} }}]",
        100.0 * std::f64::consts::PI
    );
    let paths = elements(&circle, "path");
    let outline = |wanted: &dyn Fn(&Element) -> bool, index: usize| {
        let points =
            paths.iter().find(|path| wanted(path)).unwrap().attributes["d"].split('M').nth(index).unwrap();
        let numbers: Vec<f64> = points.split(['L', ' ']).map(|number| number.parse().unwrap()).collect();
        [0, 1].map(|axis| {
            let values = || numbers.iter().skip(axis).step_by(2).copied();
            values().fold(f64::MIN, f64::max) - values().fold(f64::MAX, f64::min)
        })
    };
    let [width, height] = outline(&|path| path.attributes["stroke-width"] == "2.5", 2);
    assert_near(width, height, 0.2);
    let [half_bar, _] = outline(&|path| path.attributes.contains_key("fill"), 2);
    assert!(elements(&circle, "text").iter().any(|label| label.text == "50 m"));
    assert_near(half_bar, width / 4.0, 0.1);
}

#[test]
fn a_sheet_names_what_it_shows() {
    let texts: Vec<_> = elements(RAILWAY, "text").into_iter().map(|label| label.text).collect();
    for wanted in [
        "Main track",
        "N",
        "1000 m",
        "42+300",
        "R 1100",
        "Viennese bend",
        "+0.8%",
        "130",
        "46+200 = 46+250",
        "Station",
    ] {
        assert!(texts.iter().any(|text| text == wanted), "{wanted}");
    }
}

#[test]
fn names_stay_text() {
    let description =
        format!("name = \"<script>&{{{{ x }}}}\\u0001'\"\ndescription = '{}'\n{LINE}", "long ".repeat(500));
    assert_eq!(elements(&description, "text")[0].text, "<script>&{{ x }} '");
    assert!(elements(&description, "text")[1].text.ends_with('…'));
    assert!(elements(&description, "script").is_empty());
}
