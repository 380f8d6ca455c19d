//! Names for the files that we write, by the rules of "Naming Files, Paths, and Namespaces" in Microsoft's
//! documentation. They are stricter than those of Linux and macOS.

/// Windows allows these in no name. The slashes would also start another component.
const FORBIDDEN: &[char] = &['<', '>', ':', '"', '/', '\\', '|', '?', '*'];
/// Windows opens a device for these names, in any letter case and with any extension.
const DEVICES: &[&str] = &["CON", "PRN", "AUX", "NUL", "CONIN$", "CONOUT$"];
/// These are devices when one digit follows.
const NUMBERED_DEVICES: &[&str] = &["COM", "LPT"];
/// The longest name on ext4 and APFS. NTFS counts UTF-16 units, of which there are never more.
const MAX_NAME_BYTES: usize = 255;
/// What follows the last dot is no extension if it is longer than this.
const MAX_EXTENSION_BYTES: usize = 16;
/// A stem of this length leaves room for an ending such as `-texture12.jpeg`.
const MAX_STEM_BYTES: usize = 220;

/// Makes `name` one path component that Linux, macOS and Windows all take for an ordinary file.
///
/// Control characters, `<>:"/\|?*` and a last dot or space become `_`. The name of a device gets `_` in front. A name
/// of over 255 bytes is cut before its extension. Other names are unchanged, so two results may still differ only in
/// letter case.
///
/// ```
/// use shapewright_formats::portable_file_name;
///
/// assert_eq!(portable_file_name("oak table.png"), "oak table.png");
/// assert_eq!(portable_file_name("CON.png"), "_CON.png");
/// ```
pub fn portable_file_name(name: &str) -> String {
    let mut name = name.replace(|c: char| c.is_control() || FORBIDDEN.contains(&c), "_");
    if name.is_empty() || is_device(&name) {
        name.insert(0, '_');
    }
    shorten(&mut name);
    // Windows drops a dot or a space at the end. This also covers `.` and `..`.
    if name.ends_with(['.', ' ']) {
        name.pop();
        name.push('_');
    }
    name
}

/// The start of the names of a model's other files. Each stays portable, and distinct, with a short ending added.
pub(crate) fn portable_stem(stem: &str) -> String {
    portable_file_name(&stem[..stem.floor_char_boundary(MAX_STEM_BYTES)])
}

fn is_device(name: &str) -> bool {
    let before_dot = name.split('.').next().unwrap_or(name);
    let stem = before_dot.trim_end_matches(' ').to_ascii_uppercase();
    match stem.strip_suffix(|c: char| c.is_ascii_digit() || matches!(c, '¹' | '²' | '³')) {
        Some(without_digit) => NUMBERED_DEVICES.contains(&without_digit),
        None => DEVICES.contains(&stem.as_str()),
    }
}

fn shorten(name: &mut String) {
    if name.len() <= MAX_NAME_BYTES {
        return;
    }
    let stem_end = match name.rfind('.') {
        Some(dot) if name.len() - dot <= MAX_EXTENSION_BYTES => dot,
        _ => name.len(),
    };
    let extension_bytes = name.len() - stem_end;
    let cut = name.floor_char_boundary(MAX_NAME_BYTES - extension_bytes);
    name.replace_range(cut..stem_end, "");
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ordinary_names_are_unchanged() {
        for name in ["chair.obj", "oak table (2).png", ".hidden", "стол.mtl", "console.png", "COM10.png", "a.con"] {
            assert_eq!(portable_file_name(name), name);
        }
    }

    #[test]
    fn other_names_become_one_ordinary_component() {
        let cases = [
            ("", "_"),
            (".", "_"),
            ("..", "._"),
            ("../a\\b.png", ".._a_b.png"),
            ("C:a<b>\"|?*\n.png", "C_a_b______.png"),
            ("name.", "name_"),
            ("name ", "name_"),
            ("CON.png", "_CON.png"),
            ("nul", "_nul"),
            ("Aux .tar.gz", "_Aux .tar.gz"),
            ("com1.obj", "_com1.obj"),
            ("LPT².obj", "_LPT².obj"),
        ];
        for (name, portable) in cases {
            assert_eq!(portable_file_name(name), portable);
            assert_eq!(portable_file_name(portable), portable);
        }
    }

    #[test]
    fn a_long_name_is_cut_between_characters_and_keeps_its_extension() {
        let name = portable_file_name(&format!("{}.png", "é".repeat(200)));
        assert_eq!(name, format!("{}.png", "é".repeat(125)));
    }
}
