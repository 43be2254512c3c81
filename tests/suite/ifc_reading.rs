//! Other writers' STEP, units and placements.

use std::io::{Cursor, Write};

use align_gen::{Geometry, IfcOptions};

use crate::support::*;

/// Business logic as early writers leave it: no closing segments, no geometry, no context.
pub(crate) const BARE: &str = "ISO-10303-21;
HEADER;
FILE_DESCRIPTION((''),'2;1');
FILE_NAME('','',(''),(''),'','','');
FILE_SCHEMA(('IFC4X3_ADD2'));
ENDSEC;
DATA;
#1=IFCPROJECT('0000000000000000000001',$,'Bare',$,$,$,$,$,#2);
#2=IFCUNITASSIGNMENT((#3,#4));
#3=IFCSIUNIT(*,.LENGTHUNIT.,$,.METRE.);
#4=IFCSIUNIT(*,.PLANEANGLEUNIT.,$,.RADIAN.);
#10=IFCALIGNMENT('0000000000000000000010',$,'Track',$,$,$,$,$);
#11=IFCRELNESTS('0000000000000000000011',$,$,$,#10,(#20,#30,#40));
#20=IFCALIGNMENTHORIZONTAL('0000000000000000000020',$,$,$,$,$,$);
#21=IFCRELNESTS('0000000000000000000021',$,$,$,#20,(#24,#27));
#22=IFCCARTESIANPOINT((0.,0.));
#23=IFCALIGNMENTHORIZONTALSEGMENT($,$,#22,0.,0.,0.,100.,$,.LINE.);
#24=IFCALIGNMENTSEGMENT('0000000000000000000024',$,$,$,$,$,$,#23);
#25=IFCCARTESIANPOINT((100.,0.));
#26=IFCALIGNMENTHORIZONTALSEGMENT($,$,#25,0.,0.,500.,100.,$,.CLOTHOID.);
#27=IFCALIGNMENTSEGMENT('0000000000000000000027',$,$,$,$,$,$,#26);
#30=IFCALIGNMENTVERTICAL('0000000000000000000030',$,$,$,$,$,$);
#31=IFCRELNESTS('0000000000000000000031',$,$,$,#30,(#33,#35));
#32=IFCALIGNMENTVERTICALSEGMENT($,$,0.,100.,10.,0.02,0.02,$,.CONSTANTGRADIENT.);
#33=IFCALIGNMENTSEGMENT('0000000000000000000033',$,$,$,$,$,$,#32);
#34=IFCALIGNMENTVERTICALSEGMENT($,$,100.,100.,12.,0.02,0.,-5000.,.PARABOLICARC.);
#35=IFCALIGNMENTSEGMENT('0000000000000000000035',$,$,$,$,$,$,#34);
#40=IFCALIGNMENTCANT('0000000000000000000040',$,$,$,$,$,$,1.5);
#41=IFCRELNESTS('0000000000000000000041',$,$,$,#40,(#43,#45));
#42=IFCALIGNMENTCANTSEGMENT($,$,0.,100.,0.,$,0.,$,.CONSTANTCANT.);
#43=IFCALIGNMENTSEGMENT('0000000000000000000043',$,$,$,$,$,$,#42);
#44=IFCALIGNMENTCANTSEGMENT($,$,100.,100.,0.,0.,0.,0.12,.LINEARTRANSITION.);
#45=IFCALIGNMENTSEGMENT('0000000000000000000045',$,$,$,$,$,$,#44);
ENDSEC;
END-ISO-10303-21;
";

pub(crate) fn with_entities(file: &str, entities: &str) -> String {
    edited(file, "ENDSEC;\nEND-ISO", &format!("{entities}\nENDSEC;\nEND-ISO"))
}

pub(crate) fn zipped(entries: &[(&str, &[u8])]) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, content) in entries {
        archive.start_file(*name, zip::write::SimpleFileOptions::default()).unwrap();
        archive.write_all(content).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

#[test]
fn reads_the_design_values() {
    let end = alignment(BARE).point_at(200.0).unwrap();
    assert_near((end.x - 199.900046286).hypot(end.y - 3.330953138), 0.0, 1e-9);
    assert_eq!((end.z, end.cant_right), (Some(13.0), Some(0.12)));
}

#[test]
fn every_form_of_the_syntax_reads_alike() {
    let complex = "#3=(IFCNAMEDUNIT(*,.LENGTHUNIT.)IFCSIUNIT($,.METRE.));";
    let complex_point = "#25=(IFCCARTESIANPOINT((100.,0.))IFCGEOMETRICREPRESENTATIONITEM()IFCPOINT()IFCREPRESENTATIONITEM());";
    let forms: Vec<Vec<u8>> = vec![
        format!("\u{feff}/* first */\n{BARE}").into(),
        BARE.replace('\n', "").into(),
        BARE.replace('\n', "\r\n").replace(',', " ,\t/* ';#9 */\r\n").replace('=', " = ").into(),
        BARE.replace("IFCALIGNMENT", "IfcAlignment")
            .replace("100.,", "+1.0e+2,")
            .replace("500.", "500")
            .into(),
        edited(
            &edited(BARE, "#3=IFCSIUNIT(*,.LENGTHUNIT.,$,.METRE.);", complex),
            "#25=IFCCARTESIANPOINT((100.,0.));",
            complex_point,
        )
        .into(),
        edited(BARE, "#20=", "ENDSEC;\nDATA('more',('IFC4X3_ADD2'));\n#20=").into(),
        BARE.replace("#44", "#900000000000000044").into(),
        with_entities(BARE, "#5=!OWN(\"0FF\",((),(IFCLABEL('it''s; ENDSEC;'))),.T.,'\\S\\'x');").into(),
        utf16(&format!("\u{feff}{BARE}"), u16::to_le_bytes),
        zipped(&[("readme.txt", b"hello"), ("folder/model.IFC", BARE.as_bytes())]),
    ];
    let schemas = ["IFC4X3", "IFC4X3_RC4", "IFC4X3_ADD1", "IFC4X3_TC1", "ifc4x3_add2"]
        .map(|name| edited(BARE, "IFC4X3_ADD2", name).into());
    for form in forms.into_iter().chain(schemas) {
        assert_eq!(separation(&model(BARE), &model(&form)), 0.0, "{}", String::from_utf8_lossy(&form));
    }
}

#[test]
fn names_are_decoded() {
    let (head, tail) = BARE.split_once("Track").unwrap();
    for name in [
        &br"S\X\FCd"[..],
        br"S\X2\00FC\X0\d",
        br"S\X4\000000FC\X0\d",
        br"S\S\|d",
        "Süd".as_bytes(),
        b"S\xFCd",
    ] {
        assert_eq!(alignment([head.as_bytes(), name, tail.as_bytes()].concat()).name(), "Süd");
    }
}

#[test]
fn units_and_placements_are_applied() {
    let file = edited(&edited(BARE, "(#3,#4)", "(#3,#6)"), "$,.METRE.", ".CENTI.,.METRE.");
    let file = edited(&edited(&file, "'Track',$,$,$", "'Track',$,$,#53"), "#22,0.,", "#22,100.,");
    let file = with_entities(
        &file,
        "#5=IFCMEASUREWITHUNIT(IFCREAL(0.015707963267948967),#4);#6=IFCCONVERSIONBASEDUNIT($,.PLANEANGLEUNIT.,'gon',#5);
         #50=IFCLOCALPLACEMENT($,#51);#51=IFCAXIS2PLACEMENT3D(#52,$,#56);#52=IFCCARTESIANPOINT((1000.,2000.,30.));#56=IFCDIRECTION((0.,2.,0.));
         #53=IFCLOCALPLACEMENT(#50,#54);#54=IFCAXIS2PLACEMENT2D(#55,$);#55=IFCCARTESIANPOINT((100.,0.));",
    );
    let point = alignment(&file).point_at(0.5).unwrap();
    assert_near((point.x - 9.5).hypot(point.y - 21.0).hypot(point.z.unwrap() - 0.41), 0.0, 1e-12);
    assert_eq!(model(&file).angle_unit(), align_gen::AngleUnit::Gon);
    assert_has(&lines(&refusal(edited(&file, "#52,$,#56", "#52,#56,$"))), "placement is tilted");
}

#[test]
fn an_ifczip_can_be_written_too() {
    let folder = Folder::new().with("in.toml", CURVE);
    folder.run("in.toml -o out.ifczip").expect(0);
    let bytes = std::fs::read(folder.path("out.ifczip")).unwrap();
    assert!(bytes.starts_with(b"PK") && separation(&model(CURVE), &model(bytes)) == 0.0);
}

#[test]
fn damaged_files_are_refused_with_their_place() {
    let placed = edited(BARE, "'Track',$,$,$", "'Track',$,$,#50");
    let cases: Vec<Vec<u8>> = vec![
        edited(BARE, "IFC4X3_ADD2", "IFC2X3").into(),
        edited(BARE, "IFC4X3_ADD2", "IFC4").into(),
        edited(BARE, "IFCALIGNMENT(", "IFCWALL(").into(),
        BARE[..1000].into(),
        edited(BARE, "(100.,0.)", "(100. 0.)").into(),
        edited(BARE, "(100.,0.)", "(100.,)").into(),
        edited(BARE, "(100.,0.)", "(1.E999,0.)").into(),
        edited(BARE, "(#24,#27)", "(#24,#28)").into(),
        edited(BARE, ".CLOTHOID.", ".SPLINE.").into(),
        with_entities(BARE, "#4=X();").into(),
        with_entities(BARE, "/* open").into(),
        with_entities(BARE, &format!("#5=X({});", "(".repeat(100_000))).into(),
        with_entities(
            &placed,
            "#50=IFCLOCALPLACEMENT(#51,#52);#51=IFCLOCALPLACEMENT(#50,#52);#52=IFCAXIS2PLACEMENT2D(#22,$);",
        )
        .into(),
        with_entities(BARE, "#5=IFCRELAGGREGATES('',$,$,$,#10,(#10));").into(),
        with_entities(
            &edited(BARE, "(#3,#4)", "(#5)"),
            "#5=IFCCONVERSIONBASEDUNIT($,.LENGTHUNIT.,'x',#6);#6=IFCMEASUREWITHUNIT(1.,#5);",
        )
        .into(),
        zipped(&[("a.ifc", &vec![b' '; 40 << 20])]),
        zipped(&[("a.ifc", b""), ("b.ifc", b"")]),
        zipped(&[("a.ifc", BARE.as_bytes())])[..200].into(),
    ];
    for case in &cases {
        assert!(align_gen::add_geometry(case, &Default::default(), &IfcOptions::default()).is_err());
        assert!(findings(case).iter().any(|finding| finding.severity() == align_gen::Severity::Error));
    }
    snapshot!("errors_ifc", cases.iter().map(|case| lines(&refusal(case))).collect::<String>());
}

#[test]
fn a_file_cut_anywhere_is_refused() {
    let whole = ifc_with(CURVE, IfcOptions::default().geometry(Geometry::None));
    for length in 12..whole.trim_end().len() {
        assert_has(&lines(&refusal(&whole[..length])), "the file ends before END-ISO-10303-21");
    }
}
