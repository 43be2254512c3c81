//! Every command and description in the README and the manual is run.

use std::fs;

use crate::support::*;

/// The fenced blocks of a page: what follows the fence, and the text.
fn blocks(page: &str) -> Vec<(&str, &str)> {
    page.split("```").skip(1).step_by(2).map(|block| block.split_once('\n').unwrap()).collect()
}

/// A block marked with a file name is saved under it; a `text` block is the output of the command before it.
#[test]
fn every_example_works() {
    let pages = files(&root().join("docs"))
        .into_iter()
        .filter(|path| path.extension().unwrap() == "md")
        .chain([root().join("README.md")]);
    let (mut commands, mut descriptions) = (0, 0);
    for path in pages {
        let folder = Folder::new();
        for input in files(&root().join("inputs")) {
            folder.write(input.strip_prefix(root()).unwrap().to_str().unwrap(), fs::read(&input).unwrap());
        }
        let (page, mut output) = (fs::read_to_string(&path).unwrap(), String::new());
        for (marks, text) in blocks(&page) {
            let (language, name) = marks.split_once(' ').unwrap_or((marks, ""));
            if !name.is_empty() {
                folder.write(name, text);
            }
            match language {
                "toml" => {
                    assert_eq!(lines(&findings(text)), "", "{}", path.display());
                    descriptions += 1;
                }
                "sh" => {
                    let ours = text.lines().filter_map(|line| {
                        line.strip_prefix("align-gen ").or(line.strip_prefix("cargo run --release -- "))
                    });
                    for line in ours {
                        let (words, remark) = line.split_once('#').unwrap_or((line, ""));
                        let run = folder.run(words).expect(i32::from(remark.contains("exit 1")));
                        output = if run.out.is_empty() { run.err } else { run.out };
                        commands += 1;
                    }
                }
                "text" => assert_has(&output, text),
                _ => {}
            }
        }
        for link in page
            .split("](")
            .skip(1)
            .map(|rest| rest.split([')', '#']).next().unwrap())
            .filter(|link| !link.starts_with("http"))
        {
            assert!(path.parent().unwrap().join(link).exists(), "{link} in {}", path.display());
        }
    }
    assert!(commands > 20 && descriptions > 5, "{commands} {descriptions}");
}

#[test]
fn the_readme_shows_the_present_plot() {
    let drawn = Folder::new().pipe("plot - -q", RAILWAY).expect(0).out;
    assert!(
        drawn == fs::read_to_string(root().join("docs/railway.svg")).unwrap(),
        "run: align-gen plot inputs/railway.toml -o docs/railway.svg"
    );
}
