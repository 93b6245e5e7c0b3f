//! Drawing an SVG file, through `resvg`. It reads no other file, and has the one font it is given.

mod cost;
mod expansion;

use std::sync::{Arc, OnceLock};

use resvg::tiny_skia::{PixmapMut, Transform};
use resvg::usvg::roxmltree::{self, Document, ParsingOptions};
use resvg::usvg::{
    self, Font, FontData, FontKey, FontResolver, ImageHrefResolver, Resolvers, ShapeRendering,
    TextRendering, Tree,
};

use crate::error::require;
use crate::{Error, Result, memory};

/// The stack of the drawing thread. Elements may lie a thousand deep, and are read by recursion.
const STACK_SIZE: usize = 256 << 20;

/// An SVG file to draw, with the options for drawing it.
pub struct Request {
    /// The file's text.
    pub text: String,
    /// A TrueType or OpenType font, for all text.
    pub font: Vec<u8>,
    /// The pixels along the longer side.
    pub side: u32,
    /// Whether edges are blended.
    pub is_smooth: bool,
    /// Whether to show a box about what is drawn, and not the page.
    pub is_cropped: bool,
    /// Whether to refuse a drawing that would take too much memory or work.
    pub is_limited: bool,
}

/// A picture, and what was met in drawing it.
pub struct Pixmap {
    /// Rows of red, green, blue and alpha. The colours are multiplied by alpha.
    pub pixels: Vec<u8>,
    /// The pixels in a row.
    pub cols: u32,
    /// Whether the file has text.
    pub has_text: bool,
    /// Whether the file has an embedded or linked picture, which was left out.
    pub has_picture: bool,
    /// The first character that the font lacks.
    pub missing: Option<char>,
}

struct SingleFont {
    data: Arc<Vec<u8>>,
    used: OnceLock<()>,
    missing: OnceLock<char>,
}

impl FontResolver for SingleFont {
    fn select_font(&self, _: &Font) -> Option<FontKey> {
        self.used.get_or_init(|| ());
        Some(FontKey(0))
    }

    fn select_fallback(&self, character: char, _: &Font, _: &[FontKey]) -> Option<FontKey> {
        self.missing.get_or_init(|| character);
        None
    }

    fn load(&self, _: FontKey) -> Option<FontData> {
        Some(FontData { data: self.data.clone(), index: 0 })
    }
}

/// Rasterises an SVG file, or else says what is wrong with it. It cannot be interrupted.
pub fn draw(request: Request) -> Result<std::result::Result<Pixmap, String>> {
    require((1..=1 << 15).contains(&request.side), "a side is from 1 to 32,768 pixels")?;
    let worker = std::thread::Builder::new().stack_size(STACK_SIZE).spawn(|| render(request));
    let outcome = worker.or(Err(Error::OutOfMemory(STACK_SIZE)))?.join();
    outcome.unwrap_or_else(|_| Ok(Err("it is damaged".into())))
}

fn parse(
    text: &str,
    options: &usvg::Options,
    resolvers: &Resolvers,
    is_limited: bool,
) -> std::result::Result<Tree, String> {
    let xml = ParsingOptions { allow_dtd: true, ..ParsingOptions::default() };
    let document = Document::parse_with_options(text, xml);
    let document = document.map_err(|fault| format!("it is damaged ({fault})"))?;
    if is_limited {
        expansion::check(&document)?;
    }
    Tree::from_xmltree(&document, options, resolvers).map_err(|fault| match fault {
        usvg::Error::ParsingFailed(roxmltree::Error::NodesLimitReached) => {
            "it has over a million elements, or has them over 1,024 deep, which is the limit".into()
        }
        fault => format!("it is damaged ({fault})"),
    })
}

fn render(request: Request) -> Result<std::result::Result<Pixmap, String>> {
    let Request { text, font, side, is_smooth, is_cropped, is_limited } = request;
    let font = SingleFont { data: font.into(), used: OnceLock::new(), missing: OnceLock::new() };
    let picture = OnceLock::new();
    let skip_image = || {
        picture.get_or_init(|| ());
        None
    };
    let image_href = ImageHrefResolver {
        resolve_data: Box::new(|_, _, _, _| skip_image()),
        resolve_string: Box::new(|_, _, _| skip_image()),
    };
    let mut options = usvg::Options::default();
    if !is_smooth {
        options.shape_rendering = ShapeRendering::CrispEdges;
        options.text_rendering = TextRendering::OptimizeSpeed;
    }
    let tree = match parse(&text, &options, &Resolvers { image_href, font: &font }, is_limited) {
        Ok(tree) => tree,
        Err(fault) => return Ok(Err(fault)),
    };

    let page = tree.size().to_non_zero_rect(0.0, 0.0);
    let shown = tree.root().abs_layer_bounding_box().filter(|_| is_cropped).unwrap_or(page);
    let zoom = side as f32 / shown.width().max(shown.height());
    let [cols, rows] = [shown.width(), shown.height()]
        .map(|length| ((length * zoom).round() as u32).clamp(1, side));
    let transform =
        Transform::from_scale(cols as f32 / shown.width(), rows as f32 / shown.height())
            .pre_translate(-shown.x(), -shown.y());
    if is_limited && let Err(fault) = cost::check(&tree, transform, cols, rows) {
        return Ok(Err(fault));
    }
    let mut pixels = memory::filled(4 * cols as usize * rows as usize, 0)?;
    let mut canvas = PixmapMut::from_bytes(&mut pixels, cols, rows)
        .ok_or(Error::Invalid("the picture is too large"))?;
    resvg::render(&tree, transform, &mut canvas);
    let (has_text, has_picture) = (font.used.get().is_some(), picture.get().is_some());
    Ok(Ok(Pixmap { pixels, cols, has_text, has_picture, missing: font.missing.into_inner() }))
}
