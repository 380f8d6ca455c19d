use super::files;
use crate::console::Console;
use crate::failure::Outcome;
use crate::text::counted;
use std::path::PathBuf;

/// Write a model in another format
#[derive(clap::Args)]
pub(crate) struct Convert {
    /// A glTF, GLB, FBX, OBJ, PLY, STL, OFF, COLLADA or 3MF file
    input: PathBuf,
    /// A .glb, .ply, .obj, .stl or .off file, or a .png for a picture
    output: PathBuf,
}

impl Convert {
    pub(crate) fn run(self, console: &Console) -> Outcome {
        files::check_output(&self.output, &[])?;
        let loaded = files::read(&self.input)?;
        files::write(&loaded.model, &self.output, &loaded)?;
        let (output, triangles) = (self.output.to_string_lossy(), loaded.model.triangle_count());
        let result = serde_json::json!({ "output": output, "triangles": triangles, "warnings": loaded.warnings });
        console.print(&result, |_| vec![format!("Wrote {} to {output}", counted(triangles, "triangle"))])
    }
}
