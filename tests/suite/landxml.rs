//! LandXML.

use align_gen::{LengthUnit, Model, ReadOptions};

use crate::support::*;

/// The alignment of [`CURVE`], from station 1000.
pub(crate) const TRACK: &str = r#"<?xml version="1.0" encoding="UTF-8"?>
<LandXML xmlns="http://www.landxml.org/schema/LandXML-1.2" version="1.2">
<Units><Metric linearUnit="meter"/></Units>
<CoordinateSystem epsgCode="25832" verticalDatum="DHHN2016"/>
<Alignments><Alignment name="Curve" staStart="1000" length="300">
<CoordGeom>
<Line dir="4.7"><Start>0 0</Start><End>0 100 7</End></Line>
<Spiral spiType="clothoid" rot="ccw" length="100" radiusStart="INF" radiusEnd="500">
<Start>0 100</Start><PI>0 166.7</PI><End>3.330953138 199.900046286</End></Spiral>
<Curve rot="ccw" radius="500" length="100">
<Start>3.330953138 199.900046286</Start><Center>500.833035777 149.983337963</Center><End>23.164791214 297.743441293</End></Curve>
</CoordGeom>
<Profile><ProfAlign name="Design"><PVI>1000 10</PVI><ParaCurve length="200">1200 14</ParaCurve><PVI>1300 12</PVI></ProfAlign></Profile>
<Cant gauge="1.435" rotationPoint="insideRail">
<CantStation station="1000" appliedCant="0" curvature="cw"/>
<CantStation station="1100" appliedCant="0" curvature="ccw" transitionType="clothoid"/>
<CantStation station="1200" appliedCant="120" curvature="ccw"/>
<CantStation station="1300" appliedCant="120" curvature="ccw"/>
</Cant>
</Alignment></Alignments>
</LandXML>"#;

fn rails(file: &str, distance: f64) -> [f64; 2] {
    let point = alignment(file).point_at(distance).unwrap();
    [point.cant_left.unwrap(), point.cant_right.unwrap()]
}

fn with_equations(file: &str, equations: &str) -> String {
    edited(file, "<Profile>", &format!("{equations}<Profile>"))
}

#[test]
fn every_way_to_write_it_gives_the_same_alignment() {
    let prefixed = TRACK
        .replace("</", "\0")
        .replace('<', "<lx:")
        .replace('\0', "</lx:")
        .replace("<lx:?", "<?")
        .replace("xmlns=", "xmlns:lx=");
    let by_reference = edited(
        &TRACK.replace("<Start>0 0</Start>", "<Start pntRef='A&amp;B'/>"),
        "</LandXML>",
        "<CgPoints><CgPoint name='A&amp;B' pntRef='C'/><CgPoints><CgPoint name='C'>0 0 5</CgPoint></CgPoints></CgPoints></LandXML>",
    );
    let line = r#"<Line dir="4.7"><Start>0 0</Start><End>0 100 7</End></Line>"#;
    let forms: Vec<Vec<u8>> = vec![
        TRACK.into(),
        prefixed.into(),
        by_reference.into(),
        edited(TRACK, "LandXML-1.2", "LandXML-1.0").replace('\n', "\r\n").into(),
        edited(TRACK, "\"INF\"", "\"5.9E+300\"").into(),
        edited(TRACK, " radiusStart=\"INF\"", "").into(),
        edited(TRACK, "<PI>0 166.7</PI>", "<!-- no PI --><Feature><Property label='a'/></Feature>").into(),
        edited(TRACK, " radius=\"500\" length=\"100\"", "").into(),
        edited(TRACK, "<Center>500.833035777 149.983337963</Center>", "").into(),
        edited(TRACK, "radius=\"500\" length=\"100\"", "crvType='chord' length='99.9'").into(),
        edited(TRACK, line, "<IrregularLine><Start>0 0</Start><End>0 100</End><PntList2D>0 0 0 40 0 100</PntList2D></IrregularLine>").into(),
        edited(TRACK, "ParaCurve length=\"200\">1200 14</Para", "UnsymParaCurve lengthIn='100' lengthOut='100'><![CDATA[1200]]>&#32;14</UnsymPara").into(),
        TRACK.replace("\"120\"", "\"0.12\"").into(),
        utf16(&format!("\u{feff}{}", edited(TRACK, "UTF-8", "UTF-16")), u16::to_le_bytes),
        edited(TRACK, "UTF-8", "UTF-16").into(),
    ];
    let expected = model(format!("start_station = 1000\n{CURVE}"));
    for form in forms {
        assert!(separation(&expected, &model(&form)) < 1e-8, "{}", String::from_utf8_lossy(&form));
        assert_eq!(lines(&findings(ifc(&form))), "");
    }
    assert_has(&ifc(TRACK), "IFCPROJECTEDCRS('EPSG:25832',$,$,'DHHN2016'");
}

#[test]
fn the_declared_encoding_holds() {
    for (label, encoding, name) in
        [("ISO-8859-1", encoding_rs::WINDOWS_1252, "Käppi"), ("Shift_JIS", encoding_rs::SHIFT_JIS, "東海道")]
    {
        let text = edited(&edited(TRACK, "UTF-8", label), "\"Curve\"", &format!("\"{name}\""));
        assert_eq!(alignment(encoding.encode(&text).0).name(), name);
    }
}

#[test]
fn each_spiral_type_that_ifc_has_is_converted() {
    let types = [
        ("bloss", "bloss"),
        ("biquadratic", "helmert"),
        ("biquadraticParabola", "helmert"),
        ("cosine", "cosine"),
        ("sinusoid", "sine"),
        ("cubicParabola", "cubic"),
        ("weinerBogen", "viennese_bend"),
    ];
    for (theirs, ours) in types {
        let expected =
            alignment(edited(CURVE, "'clothoid'", &format!("'{ours}', gravity_center_height = 1.65")));
        let end = expected.point_at(200.0).unwrap();
        let file = edited(
            &TRACK.replace("clothoid", theirs),
            "<End>3.330953138 199.900046286",
            &format!("<End>{} {}", end.y, end.x),
        );
        let (found, wanted) = (alignment(&file).point_at(170.0).unwrap(), expected.point_at(170.0).unwrap());
        assert_near(
            (found.y - wanted.y).hypot(found.cant_right.unwrap() - wanted.cant_right.unwrap()),
            0.0,
            1e-9,
        );
        assert!(!codes(model(&file).diagnostics()).contains(&"end-mismatch"));
    }
}

#[test]
fn a_missed_end_is_reported_and_the_import_still_reads() {
    let file = edited(TRACK, "clothoid", "bloss");
    let miss =
        model(&file).diagnostics().iter().find(|message| message.code() == "end-mismatch").unwrap().clone();
    // A clothoid ends L²/6R from its tangent, and a Bloss curve 3L²/20R.
    assert_near(miss.size().unwrap(), 20.0 * (1.0 / 6.0 - 0.15), 0.002);
    assert_eq!(miss.station(), Some(1100.0));
    assert_has(&model(&file).to_toml(), "tolerance = 0.34 ");
    assert!(separation(&model(&file), &model(model(&file).to_toml())) < 1e-6);
}

#[test]
fn cant_follows_its_side_and_pivot() {
    let pivots = [
        ("insideRail", [0.0, 0.12]),
        ("outsideRail", [-0.12, 0.0]),
        ("center", [-0.06, 0.06]),
        ("leftRail", [0.0, 0.12]),
        ("rightRail", [-0.12, 0.0]),
    ];
    for (pivot, expected) in pivots {
        assert_eq!(rails(&edited(TRACK, "insideRail", pivot), 250.0), expected);
    }
    assert_eq!(rails(&TRACK.replace("curvature=\"ccw\"", "curvature='cw'"), 250.0), [0.12, 0.0]);
    assert_eq!(rails(&TRACK.replace("\"120\"", "'120' adverse='true'"), 250.0), [0.0, -0.12]);
    let bank = |options: ReadOptions| {
        Model::read(TRACK.as_bytes(), &options).unwrap().alignments()[0]
            .point_at(250.0)
            .unwrap()
            .bank
            .unwrap()
    };
    assert_near(bank(ReadOptions::default()).sin(), 0.08, 1e-15);
    assert_near(bank(ReadOptions::default().rail_head_distance(1.6)).sin(), 0.075, 1e-15);
}

#[test]
fn imperial_cant_is_in_inches() {
    let file = edited(TRACK, "<Metric linearUnit=\"meter\"", "<Imperial linearUnit='USSurveyFoot'")
        .replace("\"120\"", "'3'")
        .replace("1.435", "4.708");
    assert_eq!((model(&file).length_unit(), rails(&file, 250.0)), (LengthUnit::UsSurveyFoot, [0.0, 0.25]));
    assert_near(alignment(&file).point_at(250.0).unwrap().bank.unwrap().sin(), 0.25 / 4.92125, 1e-9);
}

#[test]
fn station_equations_count_from_the_internal_station() {
    let file = with_equations(
        TRACK,
        "<StaEquation staBack='NaN' staInternal='900' staAhead='1900'/><StaEquation staInternal='1100' staAhead='5000' staIncrement='decreasing'/>
         <StaEquation staInternal='9999' staAhead='0'/>",
    );
    assert_eq!(
        [0.0, 99.0, 100.0, 300.0].map(|distance| alignment(&file).point_at(distance).unwrap().station),
        [2000.0, 2099.0, 5000.0, 4800.0]
    );
}

#[test]
fn cant_stations_without_the_start_station_are_placed_only_on_proof() {
    let stations = |list: [u32; 3]| {
        let shifted = ["\"1100\"", "\"1200\"", "\"1300\""]
            .into_iter()
            .zip(list)
            .fold(TRACK.to_owned(), |file, (old, new)| edited(&file, old, &format!("'{new}'")));
        let from_minus_50 = edited(
            &edited(&shifted, "staStart=\"1000\"", "staStart='-50'"),
            "station=\"1000\"",
            "station='-50'",
        );
        with_equations(&from_minus_50, "<StaEquation staInternal='0' staAhead='700'/>")
    };
    assert_eq!(rails(&stations([100, 200, 300]), 150.0), [0.0, 0.06]);
    assert_has(&lines(model(stations([100, 200, 300])).diagnostics()), "lack staStart");
    assert_eq!(rails(&stations([100, 210, 300]), 150.0), [0.0, 0.0]);
}

#[test]
fn the_first_profile_is_taken_unless_one_is_chosen() {
    let second = "<ProfAlign name='Raised'><PVI>1000 20</PVI><CircCurve radius='-1000' length='40'>1150 23</CircCurve><PVI>1300 20</PVI></ProfAlign>";
    let folder = Folder::new().with("in.xml", edited(TRACK, "</Profile>", &format!("{second}</Profile>")));
    let first = folder.run("points in.xml --at 150").expect(0);
    assert_has(&first.err, "\"Design\", \"Raised\", the first is taken");
    assert_eq!(first.rows()[0].number("z"), 12.75);
    assert_near(
        folder.run("points in.xml --at 150 --profile Raised").rows()[0].number("z"),
        1023.0 - 1000.0 * 0.02f64.hypot(1.0),
        1e-11,
    );
    assert_has(&folder.run("points in.xml --at 0 --profile Other").expect(1).err, "\"Design\", \"Raised\"");
}

#[test]
fn says_what_is_assumed_and_not_converted() {
    let file = edited(
        TRACK,
        "<Alignments>",
        "<Surfaces><Surface name='Ground'><Definition/></Surface></Surfaces><Alignments>",
    );
    let file = edited(
        &edited(
            &file,
            "</Profile>",
            "<ProfSurf name='Ground'/></Profile><CrossSects><CrossSect/></CrossSects>",
        ),
        "\"INF\"",
        "'500'",
    );
    snapshot!("landxml_messages", Folder::new().with("in.xml", file).run("in.xml -o out.ifc").expect(0).err);
}

#[test]
fn faulty_files_are_refused_with_their_place() {
    let cases = [
        edited(TRACK, "\"clothoid\" rot", "'japaneseCubic' rot"),
        edited(TRACK, "transitionType=\"clothoid\"", "transitionType='radioid'"),
        edited(TRACK, "</Spiral>", "</Spirale>"),
        edited(TRACK, "rot=\"ccw\" radius", "rot=ccw radius"),
        TRACK[..TRACK.find("<Cant ").unwrap()].to_owned(),
        edited(TRACK, "<LandXML ", "<!DOCTYPE a [<!ENTITY x 'xx'><!ENTITY y '&x;&x;'>]><LandXML "),
        edited(TRACK, "<Start>0 0", "<Start>&secret; 0"),
        edited(TRACK, "<Alignments>", &"<a>".repeat(100_000)),
        edited(TRACK, "<Start>0 0</Start>", "<Start name='A' pntRef='A'/>"),
        edited(TRACK, "radius=\"500\"", "radius='500,5'"),
        edited(TRACK, "length=\"200\"", "length='260'"),
        edited(TRACK, "\"meter\"", "'furlong'"),
        edited(TRACK, "UTF-8", "EBCDIC"),
        edited(TRACK, "insideRail", "above"),
        "<LandXML><Surfaces/></LandXML>".to_owned(),
        "<html/>".to_owned(),
    ];
    let errors = |case: &String| {
        refusal(case)
            .into_iter()
            .filter(|message| message.severity() == align_gen::Severity::Error)
            .collect::<Vec<_>>()
    };
    snapshot!("errors_landxml", cases.iter().map(|case| lines(&errors(case))).collect::<String>());
}
