//! Building the library.

use crate::bench::{Bench, BenchError, Result, about};
use crate::figures::{Section, milliseconds};
use shapewright_library::{AddOptions, Outcome, Progress, Stopwatch};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Instant;

/// Runs `work`, which gives the number of assets that it added, and notes the time of each stage for one of them.
fn staged(
    bench: &Bench,
    topic: &'static str,
    what: &str,
    work: impl FnOnce(&AddOptions) -> Result<usize>,
) -> Result<Option<Section>> {
    let (mut options, stopwatch, start) = (bench.options.work.clone(), Arc::new(Stopwatch::default()), Instant::now());
    options.stopwatch = Some(stopwatch.clone());
    let (count, whole) = (work(&options)?, start.elapsed());
    let title = format!("Adding {count} {what}, {} at once: the time of one thread in each stage", options.jobs);
    let mut section = Section::new(topic, &title, bench.assets()?);
    for (stage, time) in stopwatch.stages().into_iter().chain([("all, by the clock", whole)]) {
        section.note(stage, milliseconds(time) / count as f64, "ms an asset");
    }
    Ok((count > 0).then_some(section))
}

/// There is nothing to report if an earlier run added the models.
pub(crate) fn add(bench: &Bench, progress: &mut impl FnMut(Progress)) -> Result<Option<Section>> {
    let models = match &bench.options.models[..] {
        [] if bench.assets()? > 0 => return Ok(None),
        [] => vec![write_starters(&bench.folder.join("bench-models"))?],
        given => given.to_vec(),
    };
    let section = staged(bench, "add", "models", |options| {
        Ok(bench.library.add(&models, options, progress)?.count(Outcome::Added))
    })?;
    if bench.assets()? == 0 {
        return Err(BenchError::Failed(format!("{}: there is no model to measure with", models[0].display())));
    }
    Ok(section)
}

fn write_starters(models: &Path) -> Result<PathBuf> {
    for shape in shapewright_shapes::collection() {
        let folder = models.join(shape.folder);
        std::fs::create_dir_all(&folder).map_err(about(folder.display()))?;
        shapewright_formats::write(&shape.model, &folder.join(shape.name).with_extension("glb"))?;
    }
    Ok(models.to_owned())
}

pub(crate) fn fill(bench: &Bench, size: usize, progress: &mut impl FnMut(Progress)) -> Result<Option<Section>> {
    let lacking = size.saturating_sub(bench.assets()?);
    if lacking == 0 {
        return Ok(None);
    }
    staged(bench, "fill", "variants", |options| {
        Ok(bench.library.fill_with_variants(size, options, progress).map(|()| lacking)?)
    })
}

/// Reads the store and the indexes once, so that the system holds them in memory as it does for a library in use.
pub(crate) fn warm_up(bench: &Bench) {
    let files = walkdir::WalkDir::new(bench.library.path()).into_iter();
    for file in files.filter_entry(|entry| entry.file_name() != "files" && entry.file_name() != "thumbnails").flatten()
    {
        _ = std::fs::File::open(file.path()).and_then(|file| {
            std::io::copy(&mut std::io::BufReader::with_capacity(1 << 20, file), &mut std::io::sink())
        });
    }
}

pub(crate) fn disk(bench: &Bench) -> Result<Section> {
    let mut section = Section::new("disk", "The library's folder", bench.assets()?);
    let megabytes = |path: &str| {
        let files = walkdir::WalkDir::new(bench.library.path().join(path)).into_iter().flatten();
        files
            .filter_map(|file| file.metadata().ok().filter(|file| file.is_file()))
            .map(|file| used_bytes(&file))
            .sum::<u64>() as f64
            / 1e6
    };
    let thumbnails = megabytes("derived/thumbnails");
    section.note("facts", megabytes("facts.redb"), "MB");
    section.note("copies of files", megabytes("files"), "MB");
    section.note("thumbnails", thumbnails, "MB");
    section.note("indexes", megabytes("derived") - thumbnails, "MB");
    Ok(section)
}

/// The store's file grows in large steps, and takes no room for what it has not written.
fn used_bytes(file: &std::fs::Metadata) -> u64 {
    #[cfg(unix)]
    return std::os::unix::fs::MetadataExt::blocks(file) * 512;
    #[cfg(not(unix))]
    file.len()
}
