//! `import`

use crate::ifc_reading::{BARE, with_entities};
use crate::support::*;

#[test]
fn what_carries_over_is_left_out() {
    let keys = "start_station = 500\nreferents = { interval = 50, key_points = true }\nproject = { facility = 'railway' }
        units = { angle = 'degree' }\ncrs = { name = 'EPSG:25832', eastings = 4e5, rotation = 30 }\ncant_pivot = 'center'
        station_equation = [{ distance = 120, ahead = 900, increasing = false }]";
    let run = Folder::new().pipe("import -", ifc(format!("{keys}\n{CURVE}"))).expect(0);
    assert_eq!(run.err, "");
    snapshot!("import", run.out);
}

#[test]
fn the_examples_come_back_whole() {
    for description in [RAILWAY, ROAD] {
        let imported = model(ifc(description)).to_toml();
        assert!(separation(&model(description), &model(&imported)) < 1e-6);
        let names = |file: &str| {
            Step::of(file).all("IFCREFERENT").iter().map(|referent| referent[2].clone()).collect::<Vec<_>>()
        };
        assert_eq!(names(&ifc(&imported)), names(&ifc(description)));
        assert_eq!(imported.matches("start_point").count(), model(description).alignments().len());
    }
}

#[test]
fn untidy_joints_come_with_the_tolerance_that_they_need() {
    let untidy = edited(&edited(BARE, "(100.,0.)", "(100.,0.0234)"), "0.,0.,0.,0.12,", "0.,0.,0.01,0.12,");
    let imported = model(&untidy).to_toml();
    assert_has(&imported, "tolerance = 0.024 ");
    assert!(separation(&model(&untidy), &model(imported)) < 1e-6);
}

#[test]
fn says_what_it_dropped() {
    let more = "#60=IFCSIGNAL('0000000000000000000060',$,$,$,$,$,$,$,$);#61=IFCPROJECTEDCRS('Site grid',$,$,$,$,$,$);";
    let folder = Folder::new().with("in.ifc", with_entities(BARE, more));
    let messages = folder.run("import in.ifc").expect(0).err;
    assert_has(&messages, "dropped: 1 IFCSIGNAL");
    assert_has(&messages, "\"Site grid\" is dropped");
    assert_eq!(folder.run("points in.ifc --at 0").expect(0).err, "");
}
