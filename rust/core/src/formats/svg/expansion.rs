//! How large a document is once every reference in it is replaced by a copy of what it names.
//!
//! The parser makes those copies, so a few nested references could fill any memory.

use resvg::usvg::roxmltree::{Document, Node, NodeId};
use rustc_hash::FxHashMap;

/// The most bytes that a document may expand to.
const MAX_BYTES: f64 = (1u64 << 30) as f64;
/// The bytes that an element counts for, besides its attributes and text.
const ELEMENT_BYTES: f64 = 200.0;
/// How deep elements and references may lie. The parser refuses less than this.
const MAX_DEPTH: u32 = 4096;

/// Refuses a document that expands past the limit.
pub(super) fn check(document: &Document) -> Result<(), String> {
    let mut named = FxHashMap::default();
    for element in document.descendants() {
        if let Some(id) = element.attribute("id") {
            named.entry(id).or_insert(element);
        }
    }
    let mut expansion = Expansion { named, sizes: FxHashMap::default() };
    match expansion.size(document.root_element(), 0) {
        size if size <= MAX_BYTES => Ok(()),
        _ => Err("its nested references expand it past the limit of 1 GiB".into()),
    }
}

struct Expansion<'a, 'input> {
    named: FxHashMap<&'a str, Node<'a, 'input>>,
    /// The size of each element that was referred to.
    sizes: FxHashMap<NodeId, f64>,
}

impl Expansion<'_, '_> {
    fn size(&mut self, element: Node, depth: u32) -> f64 {
        if depth > MAX_DEPTH {
            return f64::INFINITY;
        }
        let mut size = ELEMENT_BYTES;
        for attribute in element.attributes() {
            let (name, value) = (attribute.name(), attribute.value());
            if name == "href" {
                // An embedded picture is never decoded, and a link draws nothing.
                let id = value.strip_prefix('#').filter(|_| element.tag_name().name() != "a");
                size += id.map_or(0.0, |id| self.referred_size(id, depth));
                continue;
            }
            size += value.len() as f64;
            for (before, after) in value.split(';').filter_map(|part| part.split_once("url(")) {
                let id = after.split(')').next().unwrap_or("").trim_matches(['#', '"', '\'', ' ']);
                let property = if name == "style" { before.trim_matches([' ', ':']) } else { name };
                let is_repeated = matches!(property, "marker" | "marker-mid");
                let copies = if is_repeated { vertices(element) } else { 1.0 };
                size += copies * self.referred_size(id, depth);
            }
        }
        for child in element.children() {
            size += match child.is_element() {
                true => self.size(child, depth + 1),
                false => child.text().map_or(0, str::len) as f64,
            };
        }
        size
    }

    fn referred_size(&mut self, id: &str, depth: u32) -> f64 {
        let Some(&element) = self.named.get(id) else { return 0.0 };
        if is_shared(element) {
            return 0.0;
        }
        if let Some(&size) = self.sizes.get(&element.id()) {
            return size;
        }
        self.sizes.insert(element.id(), 0.0); // The parser drops a reference that leads to itself.
        let size = self.size(element, depth + 1);
        self.sizes.insert(element.id(), size);
        size
    }
}

/// Whether the parser makes an element once for all its users, as it does not depend on their size.
fn is_shared(element: Node) -> bool {
    let has_units = |units| element.attributes().any(|attribute| attribute.value() == units);
    match element.tag_name().name() {
        "clipPath" => !has_units("objectBoundingBox"),
        "mask" | "pattern" | "filter" | "linearGradient" | "radialGradient" => {
            has_units("userSpaceOnUse") && !has_units("objectBoundingBox")
        }
        _ => false,
    }
}

/// Roughly how many corners the paths within an element have, each of which may get a marker.
fn vertices(element: Node) -> f64 {
    let paths = element.descendants().filter_map(|e| e.attribute("d").or(e.attribute("points")));
    let numbers = paths.flat_map(|path| path.split(|c: char| !c.is_ascii_digit() && c != '.'));
    (numbers.filter(|number| !number.is_empty()).count() / 2).max(1) as f64
}
