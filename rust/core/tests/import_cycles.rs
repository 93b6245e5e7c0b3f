//! No source file may depend on itself through others.
//!
//! A file depends on those that define what it names by a path within its crate. Re-exports are
//! followed, so a `mod.rs` that only gathers its children's names is no part of a cycle. Comments
//! and unit tests are left out.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

/// A path from the root of a crate, such as `["random", "philox", "Key"]`.
type ItemPath = Vec<String>;
/// The paths that each module names.
type Imports = BTreeMap<ItemPath, Vec<ItemPath>>;

/// Adds the source of every module in a folder, and in the folders within it.
fn read_modules(folder: &Path, parent: &[String], sources: &mut BTreeMap<ItemPath, String>) {
    for entry in fs::read_dir(folder).unwrap() {
        let file = entry.unwrap().path();
        let module = match file.file_stem().unwrap().to_str().unwrap() {
            "lib" | "mod" => parent.to_vec(),
            name => [parent, &[name.into()]].concat(),
        };
        if file.is_dir() {
            read_modules(&file, &module, sources);
        } else if file.extension().is_some_and(|extension| extension == "rs") {
            sources.insert(module, fs::read_to_string(file).unwrap());
        }
    }
}

/// Splits the code before the unit tests into words, `::` and single marks.
fn tokenise(source: &str) -> Vec<String> {
    let lines = source.lines().take_while(|&line| line != "mod tests {");
    let code = Vec::from_iter(lines.filter_map(|line| line.split("//").next())).join(" ");
    let spaced = |c: char| match c {
        _ if c.is_alphanumeric() || c == '_' || c == ':' => c.to_string(),
        _ => format!(" {c} "),
    };
    let code = String::from_iter(code.chars().map(spaced)).replace("::", " :: ");
    code.split_whitespace().map(String::from).collect()
}

/// Expands the path or use tree at the start of `tokens`, and returns the tokens after it.
fn expand<'a>(tokens: &'a [String], mut path: ItemPath, found: &mut Vec<ItemPath>) -> &'a [String] {
    let mut rest = &tokens[1..];
    match tokens[0].as_str() {
        "{" => {
            while rest[0] != "}" {
                rest = expand(rest, path.clone(), found);
                rest = &rest[rest.iter().position(|token| token == "," || token == "}").unwrap()..];
                rest = &rest[usize::from(rest[0] == ",")..];
            }
            return &rest[1..];
        }
        "crate" => path.clear(),
        "super" => drop(path.pop()),
        "self" => {}
        name => path.push(name.into()),
    }
    if rest[0] == "::" {
        return expand(&rest[1..], path, found);
    }
    found.push(path);
    rest
}

fn read_imports(folder: &str) -> Imports {
    let mut sources = BTreeMap::new();
    read_modules(&Path::new(env!("CARGO_MANIFEST_DIR")).join(folder), &[], &mut sources);
    let mut imports = Imports::new();
    for (module, source) in &sources {
        let (tokens, found) = (tokenise(source), imports.entry(module.clone()).or_default());
        let mut rest = &tokens[..];
        while let [first, second, ..] = rest {
            let is_local = ["crate", "super", "self"].contains(&first.as_str())
                || sources.contains_key(&[module, &rest[..1]].concat());
            let begins_path = is_local && second == "::";
            rest = if begins_path { expand(rest, module.clone(), found) } else { &rest[1..] };
        }
    }
    imports
}

/// The module that defines the item at a path, by way of the re-exports of folders.
fn resolve<'a>(imports: &'a Imports, path: &'a [String]) -> &'a [String] {
    let depth = (0..=path.len()).rfind(|&depth| imports.contains_key(&path[..depth])).unwrap();
    let (module, name) = (&path[..depth], path.get(depth));
    let is_folder = imports.keys().any(|other| other.len() > depth && other.starts_with(module));
    let is_reexport = |other: &&ItemPath| is_folder && other.last() == name && *other != path;
    imports[module].iter().find(is_reexport).map_or(module, |other| resolve(imports, other))
}

/// Every dependency that lies on a cycle, as `a -> b`.
fn cyclic_imports(imports: &Imports) -> BTreeSet<String> {
    let targets = |module: &[String]| imports[module].iter().map(|path| resolve(imports, path));
    let reaches = |from, to: &[String]| {
        let (mut seen, mut stack) = (BTreeSet::new(), vec![from]);
        while let Some(module) = stack.pop() {
            stack.extend(targets(module).filter(|&next| seen.insert(next)));
        }
        seen.contains(to)
    };
    let edges = imports.keys().flat_map(|from| targets(from).map(move |to| (&from[..], to)));
    let cyclic = edges.filter(|&(from, to)| from != to && reaches(to, from));
    cyclic.map(|(from, to)| format!("{} -> {}", from.join("::"), to.join("::"))).collect()
}

#[test]
fn no_files_import_each_other() {
    for folder in ["src", "../bindings/src"] {
        let cyclic = cyclic_imports(&read_imports(folder));
        assert!(cyclic.is_empty(), "import cycles in {folder}: {cyclic:#?}");
    }
}

#[test]
fn a_cycle_is_found_through_a_reexport() {
    let path = |text: &str| Vec::from_iter(text.split_whitespace().map(String::from));
    let modules = [("", "a Item"), ("a", "b Other"), ("b", "Item")];
    let imports = Imports::from(modules.map(|(module, named)| (path(module), vec![path(named)])));
    assert_eq!(Vec::from_iter(cyclic_imports(&imports)), ["a -> b", "b -> a"]);
}
