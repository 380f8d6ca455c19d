use shapewright_mesh::{FaceId, Model, Surface, srgb_to_linear};

/// Hues that neighbours in the list do not share, soft enough to show shading.
const PALETTE: [u32; 12] = [
    0x4F8FD9, 0xF29E3D, 0x5DB86B, 0xE05C5C, 0x9B7BD4, 0xF0D04F, 0x4CC3C7, 0xE887BC, 0xA8764F, 0xA6CE54, 0x3F5FA8,
    0xC9CDD4,
];

/// The linear colour of a part. Past the twelfth, colours return darker and then lighter.
pub fn part_color(part: u32) -> [f32; 4] {
    let color = PALETTE[part as usize % PALETTE.len()];
    let [red, green, blue] = [16, 8, 0]
        .map(|shift| srgb_to_linear((color >> shift & 255) as f32 / 255.0))
        .map(|channel| [channel, channel * 0.4, channel * 0.6 + 0.4][part as usize / PALETTE.len() % 3]);
    [red, green, blue, 1.0]
}

/// A copy of a model with each triangle in the colour of its label, in place of its materials.
/// The triangles keep their order.
pub fn paint(model: &Model, labels: &[u32]) -> Model {
    let (mut painted, mut labels) = (Model::default(), labels.iter().copied());
    painted.nodes = model.nodes.clone();
    for surface in &model.surfaces {
        let mesh = surface.mesh();
        let (mut index, mut vertices) = (rustc_hash::FxHashMap::default(), Vec::new());
        let mut relabel = |face: FaceId| {
            let label = labels.next().unwrap_or(0);
            mesh.triangles()[face.index()].map(|vertex| {
                *index.entry((vertex, label)).or_insert_with(|| {
                    vertices.push((vertex as usize, label));
                    vertices.len() as u32 - 1
                })
            })
        };
        let triangles = mesh.faces().map(&mut relabel).collect();
        let colored =
            shapewright_mesh::Mesh::new(vertices.iter().map(|&(v, _)| mesh.positions()[v]).collect(), triangles)
                .and_then(|mesh| {
                    Surface::new(mesh).with_colors(vertices.iter().map(|&(_, label)| part_color(label)).collect())
                })
                .and_then(|colored| {
                    colored
                        .with_normals(vertices.iter().map_while(|&(v, _)| surface.normals().get(v).copied()).collect())
                });
        painted.surfaces.extend(colored.map(|mut colored| {
            colored.node = surface.node;
            colored
        }));
    }
    painted
}
