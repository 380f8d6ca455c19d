use crate::error::{Fault, Parsed};
use crate::limits::MAX_BYTES;
use crate::read::text::narrow;
use crate::read::xml::{Step, decode_xml, walk};
use rustc_hash::FxHashMap;
use std::io::{Cursor, Read};

/// The ZIP archive around a 3MF's parts.
pub(super) struct Package<'a> {
    archive: zip::ZipArchive<Cursor<&'a [u8]>>,
    /// The place of each part in the archive, by its [`key`].
    parts: FxHashMap<String, usize>,
    bytes_left: u64,
}

impl<'a> Package<'a> {
    pub(super) fn open(bytes: &'a [u8]) -> Parsed<Self> {
        let archive = zip::ZipArchive::new(Cursor::new(bytes));
        let archive =
            archive.map_err(|error| Fault::because(format!("cut short, damaged or not a 3MF archive ({error})")))?;
        let mut parts = FxHashMap::default();
        for (index, name) in archive.file_names().enumerate() {
            if let Ok(name) = name {
                parts.entry(key(&name)).or_insert(index);
            }
        }
        Ok(Self { archive, parts, bytes_left: MAX_BYTES })
    }

    /// The name of the part that holds the build.
    pub(super) fn root_part(&mut self) -> Parsed<String> {
        let mut target = None;
        if let Ok(relationships) = self.part("_rels/.rels") {
            let visit = |step| {
                if let Step::Open(tag, _) = step
                    && tag.attribute("Type").is_some_and(|kind| kind.ends_with("/3dmodel"))
                {
                    target = target.take().or(tag.attribute("Target").map(String::from));
                }
                Ok(())
            };
            walk(&decode_xml(&narrow(&relationships)), visit).map_err(|fault| fault.within("_rels/.rels"))?;
        }
        Ok(target.unwrap_or_else(|| "/3D/3dmodel.model".to_owned()))
    }

    pub(super) fn part(&mut self, name: &str) -> Parsed<Vec<u8>> {
        let index = *self.parts.get(&key(name)).ok_or_else(|| Fault::new(name, "the archive has no such part"))?;
        let entry = self.archive.by_index(index).map_err(|error| Fault::new(name, error))?;
        let size = entry.size();
        let too_large =
            || Fault::new(name, format!("the archive unpacks to more than the limit of {} GiB", MAX_BYTES >> 30));
        self.bytes_left = self.bytes_left.checked_sub(size).ok_or_else(too_large)?;
        let mut bytes = Vec::new();
        entry.take(size + 1).read_to_end(&mut bytes).map_err(|error| Fault::new(name, format!("damaged ({error})")))?;
        if bytes.len() as u64 > size { Err(Fault::new(name, "it is longer than the archive says")) } else { Ok(bytes) }
    }
}

/// A part's name in the form in which names are compared.
pub(super) fn key(name: &str) -> String {
    percent_encoding::percent_decode_str(name)
        .decode_utf8_lossy()
        .replace('\\', "/")
        .trim_start_matches('/')
        .to_lowercase()
}
