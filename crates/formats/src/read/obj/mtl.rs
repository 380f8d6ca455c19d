use crate::ResourceKind;
use crate::read::reading::{Reading, material_color, set_opacity};
use crate::read::scanner::Scanner;
use crate::read::text::narrow;
use rustc_hash::FxHashMap;
use shapewright_mesh::{Material, Texture, Wrap};

/// The materials of an OBJ. Only those that faces use enter the model, so only their textures are opened.
pub(super) struct Materials {
    definitions: Vec<Definition>,
    /// The first definition of each name, and of each name in lower case.
    by_name: FxHashMap<String, usize>,
    by_lowercase_name: FxHashMap<String, usize>,
    added: FxHashMap<String, usize>,
}

struct Definition {
    material: Material,
    opacity: Option<f32>,
    transparency: f32,
    diffuse_map: Option<Map>,
    normal_map: Option<Map>,
    emissive_map: Option<Map>,
    has_cut_out: bool,
}

/// A texture statement: the path from the model's folder, and the options.
struct Map {
    path: String,
    texture: Texture,
}

impl Materials {
    /// Reads the files of the `mtllib` lines. Failing those, it tries the one that is named after the model.
    pub(super) fn new(lines: &[String], stem: &str, any_used: bool, reading: &mut Reading) -> Self {
        let (mut definitions, mut failures, mut seen) = (Vec::new(), Vec::new(), rustc_hash::FxHashSet::default());
        let mut load = |path: &str, reading: &mut Reading| {
            let bytes =
                reading.open(ResourceKind::Material, path).map_err(|why| format!("material file {path}: {why}"))?;
            definitions.extend(parse(&narrow(&bytes), path));
            Ok::<(), String>(())
        };
        for line in lines.iter().filter(|line| any_used && !line.is_empty() && seen.insert(*line)) {
            failures.extend(file_names(line).into_iter().filter_map(|path| load(path, reading).err()));
        }
        if any_used && (lines.is_empty() || !failures.is_empty()) && load(&format!("{stem}.mtl"), reading).is_ok() {
            failures.pop();
        }
        failures.into_iter().for_each(|failure| reading.warn(failure));
        let mut by_name = FxHashMap::default();
        let mut by_lowercase_name = FxHashMap::default();
        for (index, Definition { material, .. }) in definitions.iter().enumerate() {
            by_name.entry(material.name.clone()).or_insert(index);
            by_lowercase_name.entry(material.name.to_lowercase()).or_insert(index);
        }
        Self { definitions, by_name, by_lowercase_name, added: FxHashMap::default() }
    }

    pub(super) fn index_of(&mut self, name: &str, reading: &mut Reading) -> usize {
        if let Some(&index) = self.added.get(name) {
            return index;
        }
        let found = self.by_name.get(name).or_else(|| self.by_lowercase_name.get(&name.to_lowercase()));
        let material = match found {
            Some(&index) => self.definitions[index].resolve(reading),
            None => {
                if !self.definitions.is_empty() && name != "(null)" {
                    reading.warn(format!("material {name} is not in the material file"));
                }
                let mut unknown = Material::new(name);
                unknown.base_color = [0.6, 0.6, 0.6, 1.0];
                unknown
            }
        };
        *self.added.entry(name.to_owned()).or_insert(reading.add_material(material))
    }
}

/// An `mtllib` line may list several files, and their names may hold spaces.
fn file_names(line: &str) -> Vec<&str> {
    let lower = line.to_ascii_lowercase();
    let ends = lower.match_indices(".mtl ").map(|(at, _)| at + 4).chain([line.len()]);
    ends.scan(0, |start, end| Some(line[std::mem::replace(start, end)..end].trim())).collect()
}

impl Definition {
    fn resolve(&self, reading: &mut Reading) -> Material {
        let mut load = |map: &Option<Map>| {
            let map = map.as_ref()?;
            let mut texture = map.texture.clone();
            texture.image = reading.image_file(&[&map.path])?;
            Some(texture)
        };
        let mut material = self.material.clone();
        material.base_color_texture = load(&self.diffuse_map);
        material.normal_texture = load(&self.normal_map);
        material.emissive_texture = load(&self.emissive_map);
        // In modelling tools a map replaces the colour, which is often left black or grey.
        if material.base_color_texture.is_some() {
            material.base_color = [1.0; 4];
        } else if self.diffuse_map.is_some() && material.base_color[..3] == [0.0; 3] {
            material.base_color = [0.6; 4];
        }
        if material.emissive_texture.is_some() {
            material.emissive = [1.0; 3];
        }
        set_opacity(&mut material, self.opacity.unwrap_or(1.0 - self.transparency), self.has_cut_out);
        material
    }
}

fn parse(text: &[u8], path: &str) -> Vec<Definition> {
    let by_blender = memchr::memmem::find(&text[..text.len().min(200)], b"Blender").is_some();
    let folder = &path[..path.rfind(['/', '\\']).map_or(0, |slash| slash + 1)];
    let (mut scanner, mut definitions) = (Scanner::new(text), Vec::<Definition>::new());
    while scanner.skip_empty_lines() {
        let keyword = scanner.take_while(|byte| byte > b' ').to_ascii_lowercase();
        if keyword == b"newmtl" {
            definitions.push(Definition {
                material: Material::new(scanner.name()),
                opacity: None,
                transparency: 0.0,
                diffuse_map: None,
                normal_map: None,
                emissive_map: None,
                has_cut_out: false,
            });
        } else if let Some(definition) = definitions.last_mut() {
            let (values, count) = scanner.clone().floats::<3>();
            let [first, green, blue] = if count < 3 { [values[0]; 3] } else { values }.map(|value| value as f32);
            let color = material_color([first, green, blue, 1.0], by_blender);
            let material = &mut definition.material;
            match (keyword.as_slice(), count) {
                (b"kd", 1..) => material.base_color = color,
                (b"ke", 1..) => material.emissive = [color[0], color[1], color[2]],
                (b"d", 1..) => definition.opacity = Some(first),
                (b"tr", 1..) => definition.transparency = first,
                (b"pr", 1..) => material.roughness = first.clamp(0.0, 1.0),
                (b"pm", 1..) => material.metallic = first.clamp(0.0, 1.0),
                (b"map_kd", _) => definition.diffuse_map = parse_map(&mut scanner, folder),
                (b"map_ke", _) => definition.emissive_map = parse_map(&mut scanner, folder),
                (b"norm" | b"map_bump" | b"bump", _) => definition.normal_map = parse_map(&mut scanner, folder),
                (b"map_d", _) => definition.has_cut_out = true,
                _ => {}
            }
        }
        scanner.skip_line();
    }
    definitions
}

fn parse_map(scanner: &mut Scanner, folder: &str) -> Option<Map> {
    let (mut texture, mut scale, mut offset) = (Texture::new(0), [1.0; 2], [0.0; 2]);
    loop {
        let mut ahead = scanner.clone();
        let pair = |ahead: &mut Scanner, default: f64| {
            let (values, count) = ahead.floats::<3>();
            [0, 1].map(|i| if i < count { values[i] } else { default } as f32)
        };
        match ahead.word()?.to_ascii_lowercase().as_slice() {
            b"-s" => scale = pair(&mut ahead, 1.0),
            b"-o" => offset = pair(&mut ahead, 0.0),
            b"-t" => _ = ahead.floats::<3>(),
            b"-mm" => _ = ahead.floats::<2>(),
            b"-clamp" => {
                texture.wrap = [if ahead.word()?.eq_ignore_ascii_case(b"on") { Wrap::Clamp } else { Wrap::Repeat }; 2]
            }
            b"-bm" | b"-blendu" | b"-blendv" | b"-boost" | b"-cc" | b"-texres" | b"-imfchan" | b"-type"
            | b"-colorspace" => _ = ahead.word(),
            _ => break,
        }
        *scanner = ahead;
    }
    (texture.scale, texture.offset) = (scale, [offset[0], 1.0 - scale[1] - offset[1]]);
    let line = scanner.name();
    // Some exporters put a comment or the options after the name.
    let ends_a_name = |at: &usize| ResourceKind::Image.admits(line[..*at].trim_end_matches(['"', ' ']).as_ref());
    let end = line.match_indices(" #").chain(line.match_indices(" -")).map(|(at, _)| at).filter(ends_a_name).min();
    let name = line[..end.unwrap_or(line.len())].trim().trim_matches('"');
    let absolute = name.starts_with(['/', '\\']) || name.contains(':');
    Some(Map { path: format!("{}{name}", if absolute { "" } else { folder }), texture })
}
