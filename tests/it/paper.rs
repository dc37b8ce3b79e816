//! What docs/paper.md says is so.

use crate::sandbox::{Sandbox, project};
use std::fs;

fn page() -> String {
    fs::read_to_string(project("docs/paper.md")).unwrap()
}

#[test]
fn each_name_in_the_tables_is_in_the_file_given_for_it() {
    let (page, mut checked) = (page(), 0);
    let cells = page.lines().filter(|line| line.starts_with('|')).flat_map(|line| line.split('|'));
    for cell in cells {
        let mut file = None;
        for quoted in cell.split('`').skip(1).step_by(2) {
            let folder = match quoted.rsplit_once('.') {
                Some((_, "rs")) => Some("src"),
                Some((_, "v")) => Some("templates/coq"),
                _ => None,
            };
            if let Some(folder) = folder {
                file = Some((quoted, fs::read_to_string(project(folder).join(quoted)).expect(quoted)));
            } else if let Some((path, text)) = &file {
                let mut words = text.split(|c: char| !c.is_alphanumeric() && c != '_');
                assert!(words.any(|word| word == quoted), "{path} lacks {quoted}");
                checked += 1;
            }
        }
    }
    assert!(checked > 50);
}

#[test]
fn the_commands_show_the_two_slips() {
    let page = page();
    let paths: Vec<_> = page.lines().filter_map(|line| line.strip_prefix("dlpcf check ")).collect();
    let shown = ["at a = 1, `dbl 1` has weight 2", "`three` has weight 1"];
    assert_eq!(paths.len(), shown.len());
    for (path, shown) in paths.into_iter().zip(shown) {
        let sandbox = Sandbox::new(&[("slip.dlpcf", &fs::read_to_string(project(path)).unwrap())]);
        let ran = sandbox.run("check slip.dlpcf").exits(1);
        assert!(ran.out.contains(shown), "{}", ran.out);
        assert_eq!(ran.out.matches("-- refuted").count(), 1, "{}", ran.out);
    }
}
