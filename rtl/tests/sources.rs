//! What rust-hdl accepts and then silently drops, so that no printer can notice.

use std::fs;
use std::path::Path;

fn guards(folder: &Path) -> Vec<String> {
    let mut found = Vec::new();
    for path in fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
        if path.is_dir() {
            found.extend(guards(&path));
            continue;
        }
        let text = fs::read_to_string(&path).unwrap();
        let logic = text.split_once("#[hdl_gen]").map_or("", |(_, logic)| logic);
        let has_guard = |line: &&str| {
            line.split_once("=>").is_some_and(|(pattern, _)| pattern.contains(" if "))
        };
        found.extend(
            logic.lines().filter(has_guard).map(|line| format!("{}: {line}", path.display())),
        );
    }
    found
}

#[test]
fn no_match_arm_has_a_guard() {
    assert_eq!(guards(Path::new("src")), [""; 0]);
}
