//! `batch` and families.

use crate::support::*;

const FAMILY: &str = r#"name = "{name}"
description = "R {radius} {unknown}"
[family]
name = "{type}_{radius}"
[family.vary]
type = ["Clothoid", "bloss"]
curve = [{ radius = 300.0, cant = 0.1 }, { radius = -1e3, cant = 0.05 }]
[[horizontal]]
type = "{type}"
end_radius = "{radius}"
end_cant = "{cant}"
length = 100
"#;

#[test]
fn a_family_stands_for_every_combination() {
    let folder = Folder::new().with("in/family.toml", FAMILY);
    folder.run("batch in -o out --points 50").expect(0);
    let names = ["Clothoid_-1e3", "Clothoid_300.0", "bloss_-1e3", "bloss_300.0"];
    assert_eq!(
        folder.list("out"),
        names.map(|name| ["csv", "ifc"].map(|extension| format!("GENERATED__{name}.{extension}"))).concat()
    );
    assert_has(&folder.read("out/GENERATED__bloss_-1e3.ifc"), "'bloss_-1e3','R -1e3 {unknown}'");
    let end = &rows(&folder.read("out/GENERATED__bloss_-1e3.csv"))[2];
    assert_eq!(
        ["distance", "curvature", "cant_left"].map(|column| end.number(column)),
        [100.0, -0.001, 0.05]
    );
}

#[test]
fn faulty_families_write_nothing() {
    let many = format!("a = {0:?}\nb = {0:?}\ntype =", (0..101).collect::<Vec<_>>());
    let cases = [
        ("{type}_{radius}", "../{type}_{radius}", "not a plain file name"),
        ("\"bloss\"", "\"a/../../b\"", "not a plain file name"),
        ("\"bloss\"", "'..\\b'", "not a plain file name"),
        ("{type}_{radius}", "{typo}", "unknown variable"),
        ("{type}_{radius}", "{type}", "would both write"),
        ("\"bloss\"", "\"CLOTHOID\"", "would both write"),
        ("type =", &many, "limit of 10000 models"),
        (", cant = 0.05", "", "other variables"),
        ("[\"Clothoid\", \"bloss\"]", "[]", "list of cases"),
        ("type = [", "cant = [1]\ntype = [", "is taken"),
    ];
    for (old, new, message) in cases {
        let folder = Folder::new().with("family.toml", edited(FAMILY, old, new));
        assert_has(&folder.run("batch family.toml -o out").expect(1).err, message);
        assert_eq!(folder.list(""), ["family.toml"]);
    }
}

#[test]
fn one_bad_input_does_not_stop_the_rest() {
    let folder = Folder::new()
        .with("in/a.toml", LINE)
        .with("in/deep/b.toml", "nonsense")
        .with("in/notes.txt", "")
        .with("in/.c.toml", "");
    folder.write("in/family.toml", edited(FAMILY, "\"bloss\"", "\"blos\""));
    let run = folder.run("batch in in/a.toml missing.toml -o out").expect(1);
    assert_eq!(folder.list("out").len(), 3);
    assert_has(&run.err, "3 of 7 models written to out, 4 failed");
    assert_eq!(run.err.matches("did you mean \"bloss\"").count(), 1);
}

#[test]
fn two_inputs_for_one_output_stop_everything() {
    let folder = Folder::new().with("x/a.toml", LINE).with("y/a.toml", LINE).with("y/b.toml", LINE);
    assert_has(&folder.run("batch x y -o out").expect(1).err, "would both write");
    assert!(!folder.path("out").exists());
}

#[test]
fn check_tells_whether_outputs_are_current() {
    let folder = Folder::new().with("a.toml", LINE);
    assert_has(&folder.run("batch a.toml -o out --check").expect(1).err, "is missing");
    assert!(!folder.path("out").exists());
    run(folder.command().args(["batch", ".", "-o", "out"]).env("SOURCE_DATE_EPOCH", "86400"), b"").expect(0);
    folder.run("batch . -o out --check").expect(0);
    folder.run("batch . -o out --check --points 10").expect(1);
    let before = folder.read("out/GENERATED__a.ifc");
    folder.write("a.toml", edited(LINE, "100", "101"));
    assert_has(&folder.run("batch . -o out --check").expect(1).err, "out of date");
    assert_eq!(folder.read("out/GENERATED__a.ifc"), before);
}

#[test]
fn the_reference_set_is_sound_and_the_same_on_every_run() {
    let folder = Folder::new();
    for (set, count) in [("reference", 208), ("extended", 101)] {
        let batch = |flags: &[&str]| {
            run(
                folder
                    .command()
                    .arg("batch")
                    .arg(root().join("inputs").join(set))
                    .args(["-o", set])
                    .args(flags),
                b"",
            )
        };
        batch(&[]).expect(0);
        batch(&["--check"]).expect(0);
        assert_eq!(folder.list(set).len(), count);
        assert!(
            files(&folder.path(set))
                .iter()
                .all(|path| std::fs::read_to_string(path).unwrap().contains("'2026-01-01T00:00:00Z'"))
        );
        assert_eq!(folder.run(&format!("check {set}")).expect(0).out, "");
    }
}
