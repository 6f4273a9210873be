//! What each part of the source may know of the others.

use crate::imports::{Module, imports};
use crate::run::{Folder, files_under, shipped};

/// From the top down, as in docs/architecture.md.
const LAYERS: &str = "fuzzing cli serve bindings report planner sheet experiment export analysis tender solver \
    replay conflict prover lshaped mip packing lp formats check problem technique system memory keyed error limits";

#[test]
fn imports_point_down() {
    let depth = |module: &Module| {
        let depth = LAYERS.split(' ').position(|layer| layer == module[0]);
        depth.unwrap_or_else(|| panic!("{module:?} has no layer"))
    };
    for (module, imported) in imports() {
        let upward: Vec<&Module> =
            imported.iter().filter(|it| depth(it) < depth(&module)).collect();
        assert!(upward.is_empty(), "{module:?} imports {upward:?}");
    }
}

#[test]
fn imports_form_no_circle() {
    let mut left = imports();
    assert!(left.values().any(|imported| !imported.is_empty()));
    // What imports nothing that is left, or is imported by nothing, is on no circle.
    while let Some(end) = left.keys().find(|&module| {
        left[module].iter().all(|it| !left.contains_key(it))
            || left.values().all(|it| !it.contains(module))
    }) {
        left.remove(&end.clone());
    }
    assert!(left.is_empty(), "{:?}", left.keys());
}

#[test]
fn flags_and_their_parser_are_known_to_the_command_line_alone() {
    let folder = Folder::with(&[]);
    let help = ["plan", "solve", "sweep", "verify", "serve"]
        .map(|it| folder.run(&format!("{it} --help")).out)
        .concat();
    let is_of_a_name = |letter: char| letter.is_ascii_lowercase() || letter == '-';
    let flags_in = |text: &str| -> Vec<String> {
        text.split(|letter| !is_of_a_name(letter))
            .filter(|word| word.starts_with("--") && word.len() > 3)
            .map(String::from)
            .collect()
    };
    let flags = flags_in(&help);
    assert!(flags.contains(&"--where".to_owned()));
    let parts = ["src", "python/src", "python/stochpack", "templates"].map(shipped);
    let sources = parts
        .iter()
        .flat_map(|part| files_under(part.as_ref()))
        .filter(|path| !path.starts_with(shipped("src/cli")));
    // A style sheet's variables start with two hyphens too.
    for path in sources.filter(|path| {
        path.extension()
            .is_some_and(|it| ["rs", "py", "js", "toml", "html"].iter().any(|own| it == *own))
    }) {
        let text = std::fs::read_to_string(&path).unwrap().replace("var(--", "");
        let named: Vec<String> =
            flags_in(&text).into_iter().filter(|word| flags.contains(word)).collect();
        assert!(named.is_empty() && !text.contains("clap"), "{}: {named:?}", path.display());
    }
}
