//! Builds the app with Vite. It works on a copy, since a build may not change its package.

use std::error::Error;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode};

const SOURCES: [&str; 6] =
    ["package.json", "package-lock.json", "tsconfig.json", "vite.config.ts", "index.html", "src"];

fn main() -> ExitCode {
    let Err(error) = build() else { return ExitCode::SUCCESS };
    error.to_string().lines().for_each(|line| println!("cargo::error={line}"));
    println!(
        "cargo::error=The web app needs Node.js 20.19 or later, with npm. To go on without the web app, give `cargo install` or `cargo run` the option `--no-default-features`."
    );
    ExitCode::FAILURE
}

fn build() -> Result<(), Box<dyn Error>> {
    let out = PathBuf::from(std::env::var_os("OUT_DIR").ok_or("Cargo sets OUT_DIR")?);
    let copy = out.join("app");
    _ = fs::remove_dir_all(copy.join("src"));
    for source in SOURCES {
        println!("cargo::rerun-if-changed=app/{source}");
        for file in files(&Path::new("app").join(source))? {
            fs::create_dir_all(out.join(&file).parent().unwrap_or(&out))?;
            fs::write(out.join(&file), fs::read(&file)?)?;
        }
    }
    let (lock, installed) = (fs::read(copy.join("package-lock.json"))?, out.join("installed.json"));
    if fs::read(&installed).ok().as_ref() != Some(&lock) {
        npm(&copy, &["ci", "--omit=dev", "--ignore-scripts", "--no-audit", "--no-fund"])?;
        fs::write(installed, lock)?;
    }
    npm(&copy, &["run", "build"])?;
    let (built, mut entries) = (copy.join("dist"), String::new());
    for file in files(&built)? {
        let name = file.strip_prefix(&built)?.to_string_lossy().replace('\\', "/");
        entries += &format!("({name:?}, include_bytes!({file:?})),\n");
    }
    Ok(fs::write(out.join("files.rs"), format!("&[{entries}]"))?)
}

fn files(root: &Path) -> walkdir::Result<Vec<PathBuf>> {
    let entries = walkdir::WalkDir::new(root).sort_by_file_name().into_iter().collect::<Result<Vec<_>, _>>()?;
    Ok(entries.into_iter().filter(|entry| entry.file_type().is_file()).map(walkdir::DirEntry::into_path).collect())
}

fn npm(folder: &Path, arguments: &[&str]) -> Result<(), String> {
    let program = if cfg!(windows) { "npm.cmd" } else { "npm" };
    let output = Command::new(program)
        .args(arguments)
        .current_dir(folder)
        .output()
        .map_err(|error| format!("cannot run npm: {error}"))?;
    match output.status.success() {
        true => Ok(()),
        false => Err(format!("`npm {}` failed:\n{}", arguments.join(" "), String::from_utf8_lossy(&output.stderr))),
    }
}
