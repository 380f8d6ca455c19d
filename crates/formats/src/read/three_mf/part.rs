use crate::error::{Fault, Parsed};
use crate::read::polygons::{ABSENT, flip_v};
use crate::read::reading::from_srgb;
use crate::read::scanner::Scanner;
use crate::read::xml::{Step, Tag, walk};
use rustc_hash::FxHashMap;
use shapewright_mesh::{Point, Transform};

/// One `.model` file of a package.
#[derive(Default)]
pub(super) struct Part {
    pub(super) metres_per_unit: f64,
    pub(super) objects: FxHashMap<u32, Object>,
    pub(super) groups: FxHashMap<u32, Group>,
    /// The part name of each texture.
    pub(super) textures: FxHashMap<u32, String>,
    pub(super) items: Vec<Use>,
    pub(super) has_beams: bool,
}

#[derive(Default)]
pub(super) struct Object {
    pub(super) name: String,
    pub(super) positions: Vec<Point>,
    pub(super) triangles: Vec<Triangle>,
    pub(super) components: Vec<Use>,
}

pub(super) struct Triangle {
    pub(super) vertices: [u32; 3],
    pub(super) group: u32,
    /// Each corner's entry in the group.
    pub(super) entries: [u32; 3],
}

/// A build item or a component.
#[derive(Clone)]
pub(super) struct Use {
    pub(super) object: u32,
    /// The part that holds the object, if it is another.
    pub(super) part: Option<String>,
    pub(super) transform: Transform,
}

/// A group of properties that triangles choose from.
pub(super) enum Group {
    Materials(Vec<(String, [f32; 4])>),
    Colors(Vec<[f32; 4]>),
    Texture(u32, Vec<[f32; 2]>),
    /// Other groups as layers, and for each entry the entry in each layer.
    Layers(Vec<u32>, Vec<Vec<u32>>),
}

impl Part {
    pub(super) fn parse(text: &str) -> Parsed<Self> {
        let mut part = Self { metres_per_unit: 0.001, ..Self::default() };
        // The resource that is open, and an object's own property.
        let (mut id, mut default) = (ABSENT, (ABSENT, 0));
        walk(text, |step| {
            let Step::Open(tag, _) = step else { return Ok(()) };
            let text = |name: &str| tag.attribute(name).unwrap_or_default().into_owned();
            let whole = |name: &str| tag.attribute(name).and_then(|value| value.trim().parse::<u32>().ok());
            let list = |name: &str| text(name).split_whitespace().map_while(|word| word.parse().ok()).collect();
            let mut open = |group: Group| {
                id = whole("id").unwrap_or(ABSENT);
                part.groups.insert(id, group);
            };
            match tag.name() {
                "basematerials" => open(Group::Materials(Vec::new())),
                "colorgroup" => open(Group::Colors(Vec::new())),
                "texture2dgroup" => open(Group::Texture(whole("texid").unwrap_or(ABSENT), Vec::new())),
                "multiproperties" => open(Group::Layers(list("pids"), Vec::new())),
                "vertex" => part.objects.entry(id).or_default().positions.push(floats(&tag, ["x", "y", "z"])?.into()),
                "triangle" => {
                    let object = part.objects.entry(id).or_default();
                    object.triangles.push(triangle(&tag, default, object.positions.len())?);
                }
                "object" => {
                    id = whole("id").ok_or_else(|| Fault::because("an <object> has no id"))?;
                    default = (whole("pid").unwrap_or(ABSENT), whole("pindex").unwrap_or(0));
                    part.objects.insert(id, Object { name: text("name"), ..Object::default() });
                }
                "component" => part.objects.entry(id).or_default().components.push(Use::parse(&tag)?),
                "item" => part.items.push(Use::parse(&tag)?),
                "model" => part.metres_per_unit = unit(&text("unit"))?,
                "texture2d" => _ = part.textures.insert(whole("id").unwrap_or(ABSENT), text("path")),
                "beam" => part.has_beams = true,
                name => match (name, part.groups.get_mut(&id)) {
                    ("base", Some(Group::Materials(all))) => all.push((text("name"), color(&text("displaycolor")))),
                    ("color", Some(Group::Colors(all))) => all.push(color(&text("color"))),
                    ("tex2coord", Some(Group::Texture(_, all))) => {
                        all.push(floats(&tag, ["u", "v"]).map(|[u, v]| flip_v(u, v))?)
                    }
                    ("multi", Some(Group::Layers(_, all))) => all.push(list("pindices")),
                    _ => {}
                },
            }
            Ok(())
        })?;
        Ok(part)
    }
}

impl Use {
    fn parse(tag: &Tag) -> Parsed<Self> {
        let object = tag.attribute("objectid").and_then(|id| id.trim().parse().ok());
        let mut transform = Transform::identity();
        if let Some(text) = tag.attribute("transform").filter(|text| !text.trim().is_empty()) {
            let text = text.replace(['\r', '\n'], " ");
            let (values, 12) = Scanner::new(text.as_bytes()).floats::<12>() else {
                return Err(Fault::because("a transform needs 12 numbers"));
            };
            transform.fixed_view_mut::<3, 4>(0, 0).copy_from_slice(&values);
        }
        let object = object.ok_or_else(|| Fault::because(format!("<{}> has no objectid", tag.name())))?;
        Ok(Self { object, part: tag.attribute("path").map(String::from), transform })
    }
}

fn floats<const N: usize>(tag: &Tag, names: [&str; N]) -> Parsed<[f64; N]> {
    let mut values = [None; N];
    for (key, value) in tag.attributes() {
        if let Some(place) = names.iter().position(|name| *name == key) {
            values[place] = Scanner::new(value.as_bytes()).try_float();
        }
    }
    match values.iter().position(Option::is_none) {
        Some(place) => Err(Fault::because(format!("<{}> has no number for {}", tag.name(), names[place]))),
        None => Ok(values.map(Option::unwrap_or_default)),
    }
}

fn triangle(tag: &Tag, default: (u32, u32), vertex_count: usize) -> Parsed<Triangle> {
    let mut values = [None; 7];
    for (key, value) in tag.attributes() {
        if let Some(place) = ["v1", "v2", "v3", "p1", "p2", "p3", "pid"].iter().position(|name| *name == key) {
            values[place] = Some(
                value
                    .trim()
                    .parse::<u32>()
                    .map_err(|_| Fault::because(format!("{key} is {value:?}, which is no index")))?,
            );
        }
    }
    let [Some(a), Some(b), Some(c), first, second, third, group] = values else {
        return Err(Fault::because("a <triangle> needs v1, v2 and v3"));
    };
    if let Some(vertex) = [a, b, c].into_iter().find(|&vertex| vertex as usize >= vertex_count) {
        return Err(Fault::because(format!(
            "a triangle uses vertex {vertex}, but there are only {vertex_count} vertices"
        )));
    }
    let (group, first) = first.map_or(default, |first| (group.unwrap_or(default.0), first));
    Ok(Triangle { vertices: [a, b, c], group, entries: [first, second.unwrap_or(first), third.unwrap_or(first)] })
}

fn unit(name: &str) -> Parsed<f64> {
    Ok(match name.trim().to_lowercase().as_str() {
        "micron" => 1e-6,
        "" | "millimeter" | "millimetre" => 0.001,
        "centimeter" | "centimetre" => 0.01,
        "inch" => 0.0254,
        "foot" => 0.3048,
        "meter" | "metre" => 1.0,
        _ => return Err(Fault::because(format!("unit {name:?} is unknown"))),
    })
}

/// `#RRGGBB` or `#RRGGBBAA`.
fn color(text: &str) -> [f32; 4] {
    let channel = |i: usize| text.trim().get(1 + 2 * i..3 + 2 * i).and_then(|hex| u8::from_str_radix(hex, 16).ok());
    from_srgb([0, 1, 2, 3].map(|i| f32::from(channel(i).unwrap_or(255)) / 255.0))
}
