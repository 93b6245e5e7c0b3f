//! The memory and the work that a drawing will take, found before any of it is drawn.
//!
//! resvg makes a whole pixmap for each layer, clip, mask, filter and pattern tile, and draws what
//! is in it again for each use. The walk here follows its order and its sizes, and only counts.

use filtra_types::Primitive;
use resvg::tiny_skia::{PathSegment, Point, Rect, Transform};
use resvg::usvg::{ClipPath, Group, Mask, Node, Paint, Path, Tree, filter::Filter};

/// The most pixels, of four bytes each, in the pixmaps that exist at one time.
const MAX_PIXELS: f64 = (1u64 << 29) as f64;
/// The most work. Its unit, in the weights below, is about a nanosecond of one core.
const MAX_WORK: f64 = 4e10;

/// The work for an element, a segment, a dash, and for a row of pixels that an edge crosses.
const ELEMENT: f64 = 1500.0;
const SEGMENT: f64 = 40.0;
const DASH: f64 = 800.0;
const ROW: f64 = 10.0;
/// The work for a pixel of each kind of paint, and of each kind of pixmap.
const OPAQUE: f64 = 0.1;
const TRANSLUCENT: f64 = 2.0;
const GRADIENT: f64 = 5.0;
const PATTERN: f64 = 10.0;
const TILE: f64 = 1.5;
const LAYER: f64 = 5.0;
const MASK: f64 = 5.0;
const FILTER: f64 = 10.0;

type Checked = Result<(), String>;

/// Refuses a drawing that would be past a limit on a canvas of `cols` by `rows`.
pub(super) fn check(tree: &Tree, transform: Transform, cols: u32, rows: u32) -> Checked {
    let (width, height) = (cols as f32, rows as f32);
    let bounds = Rect::from_xywh(0.0, 0.0, width, height);
    let reach = Rect::from_xywh(-2.0 * width, -2.0 * height, 5.0 * width, 5.0 * height);
    let Some((bounds, reach)) = bounds.zip(reach) else { return Ok(()) };
    Cost { work: 0.0 }.children(tree.root(), Canvas { transform, bounds, reach, held: 0.0 })
}

/// The pixmap that is being drawn on.
#[derive(Clone, Copy)]
struct Canvas {
    transform: Transform,
    bounds: Rect,
    /// How far a filtered layer may extend, since a filter can draw on what lies outside.
    reach: Rect,
    /// The pixels of this pixmap and of those that wait for it, but for the picture itself.
    held: f64,
}

impl Canvas {
    fn within(self, transform: Transform) -> Self {
        Self { transform: self.transform.pre_concat(transform), ..self }
    }

    /// The pixels of a box that fall on the canvas.
    fn overlap(&self, rect: Rect) -> Option<Rect> {
        rect.transform(self.transform)?.intersect(&self.bounds)
    }
}

fn area(rect: Rect) -> f64 {
    f64::from(rect.width()) * f64::from(rect.height())
}

/// At least the length and the area of a path, from the lines through its control points.
fn measure(path: &Path) -> (f64, f64) {
    let (mut first, mut at, mut length, mut area) = (Point::zero(), Point::zero(), 0.0, 0.0);
    for segment in path.data().segments() {
        let points = match segment {
            PathSegment::MoveTo(start) => {
                (first, at) = (start, start);
                continue;
            }
            PathSegment::LineTo(a) => [a; 3],
            PathSegment::QuadTo(a, b) => [a, b, b],
            PathSegment::CubicTo(a, b, c) => [a, b, c],
            PathSegment::Close => continue,
        };
        for point in points {
            // The triangles from the first point to each line cover all that is inside.
            area += f64::from((at - first).cross(point - first).abs()) / 2.0;
            length += f64::from(std::mem::replace(&mut at, point).distance(point));
        }
    }
    (length, area)
}

struct Cost {
    work: f64,
}

impl Cost {
    fn spend(&mut self, work: f64) -> Checked {
        self.work += work;
        if self.work > MAX_WORK {
            let remedy = "flatten its patterns, filters and layers, or export it as PNG";
            return Err(format!("it is past the limit on the work of drawing; {remedy}"));
        }
        Ok(())
    }

    /// Counts `count` more pixmaps with the given bounds, and gives the canvas for one of them.
    fn allocate(
        &mut self,
        on: Canvas,
        bounds: Rect,
        count: f64,
        weight: f64,
    ) -> Result<Canvas, String> {
        let held = on.held + count * area(bounds);
        if held > MAX_PIXELS {
            let what = "its pattern tiles, filters and nested layers";
            return Err(format!("{what} need over 2 GiB, which is the limit; export it as PNG"));
        }
        self.spend(ELEMENT + weight * area(bounds))?;
        Ok(Canvas { bounds, held, ..on })
    }

    fn children(&mut self, group: &Group, canvas: Canvas) -> Checked {
        group.children().iter().try_for_each(|node| {
            self.spend(ELEMENT)?;
            match node {
                Node::Group(group) => self.group(group, canvas),
                Node::Text(text) => self.group(text.flattened(), canvas),
                Node::Path(path) if path.is_visible() => self.path(path, canvas),
                Node::Path(_) | Node::Image(_) => Ok(()),
            }
        })
    }

    fn group(&mut self, group: &Group, canvas: Canvas) -> Checked {
        let canvas = canvas.within(group.transform());
        if !group.should_isolate() {
            return self.children(group, canvas);
        }
        let limit = if group.filters().is_empty() { canvas.bounds } else { canvas.reach };
        let rect = group.layer_bounding_box().map(|rect| rect.to_rect());
        let bounds = rect.and_then(|rect| Canvas { bounds: limit, ..canvas }.overlap(rect));
        let Some(bounds) = bounds else { return Ok(()) };
        let layer = self.allocate(canvas, bounds, 1.0, LAYER)?;
        self.children(group, layer)?;
        group.filters().iter().try_for_each(|filter| self.filter(filter, layer))?;
        group.clip_path().map_or(Ok(()), |clip| self.clip(clip, layer))?;
        group.mask().map_or(Ok(()), |mask| self.mask(mask, layer))
    }

    fn clip(&mut self, clip: &ClipPath, layer: Canvas) -> Checked {
        let canvas = self.allocate(layer, layer.bounds, 1.25, MASK)?;
        self.children(clip.root(), canvas.within(clip.transform()))?;
        clip.clip_path().map_or(Ok(()), |clip| self.clip(clip, canvas))
    }

    fn mask(&mut self, mask: &Mask, layer: Canvas) -> Checked {
        let canvas = self.allocate(layer, layer.bounds, 1.25, 2.0 * MASK)?;
        self.children(mask.root(), canvas)?;
        mask.mask().map_or(Ok(()), |mask| self.mask(mask, canvas))
    }

    fn filter(&mut self, filter: &Filter, layer: Canvas) -> Checked {
        filter.nodes().iter().try_for_each(|node| {
            let weight = match &node.primitive {
                Primitive::ConvolveMatrix(matrix) => FILTER + matrix.kernel.len() as f64,
                Primitive::Turbulence(noise) => FILTER * f64::from(noise.num_octaves.clamp(1, 10)),
                _ => FILTER * node.inputs.len().max(1) as f64,
            };
            let canvas =
                self.allocate(layer, layer.bounds, 1.0 + node.inputs.len() as f64, weight)?;
            match &node.primitive {
                Primitive::Image(picture) => self.children(picture, canvas),
                _ => Ok(()),
            }
        })
    }

    fn path(&mut self, path: &Path, canvas: Canvas) -> Checked {
        let ((length, inside), (across, down)) = (measure(path), canvas.transform.get_scale());
        let (zoom, segments) = (f64::from(across.max(down)), path.data().len() as f64);
        let edges = (length * zoom).min(segments * f64::from(canvas.bounds.height()));
        let covered = |rect: Option<Rect>| rect.and_then(|r| canvas.overlap(r)).map_or(0.0, area);
        if let Some(fill) = path.fill() {
            let pixels = covered(path.bounding_box()).min(inside * zoom * zoom + edges);
            self.spend(SEGMENT * segments + if pixels > 0.0 { ROW * edges } else { 0.0 })?;
            self.paint(fill.paint(), fill.opacity().get(), pixels, canvas)?;
        }
        if let Some(stroke) = path.stroke() {
            let inked = (edges + 1.0) * (zoom * f64::from(stroke.width().get()) + 1.0);
            let pixels = covered(path.stroke_bounding_box()).min(inked);
            let dashes = stroke.dasharray().map_or(0.0, |lengths| {
                let count = length * lengths.len() as f64 / f64::from(lengths.iter().sum::<f32>());
                if count < 2e6 { count } else { 0.0 } // With more, the stroke is left out.
            });
            self.spend(
                SEGMENT * segments + DASH * dashes + if pixels > 0.0 { ROW * edges } else { 0.0 },
            )?;
            self.paint(stroke.paint(), stroke.opacity().get(), pixels, canvas)?;
        }
        Ok(())
    }

    fn paint(&mut self, paint: &Paint, opacity: f32, pixels: f64, canvas: Canvas) -> Checked {
        let pattern = match paint {
            Paint::Color(_) => {
                return self.spend(pixels * if opacity < 1.0 { TRANSLUCENT } else { OPAQUE });
            }
            Paint::LinearGradient(colours) => return self.gradient(colours.stops().len(), pixels),
            Paint::RadialGradient(colours) => return self.gradient(colours.stops().len(), pixels),
            Paint::Pattern(pattern) => pattern,
        };
        self.spend(pixels * PATTERN)?;
        let ((across, down), rect) =
            (canvas.within(pattern.transform()).transform.get_scale(), pattern.rect());
        let [cols, rows] =
            [rect.width() * across, rect.height() * down].map(|side| side.round().min(1e15));
        let bounds = Rect::from_xywh(0.0, 0.0, cols, rows).filter(|&bounds| area(bounds) > 0.0);
        let Some(bounds) = bounds else { return Ok(()) };
        let transform = Transform::from_scale(cols / rect.width(), rows / rect.height());
        let tile = self.allocate(Canvas { transform, ..canvas }, bounds, 1.0, TILE)?;
        self.children(pattern.root(), tile)
    }

    /// Each pixel of a gradient looks through all of its stops.
    fn gradient(&mut self, stops: usize, pixels: f64) -> Checked {
        self.spend(pixels * (GRADIENT + stops as f64 / 4.0))
    }
}
