//! Starting from an earlier design, so that its rooms stay where they are.

use super::block::Record;
use super::run::Run;
use crate::Attachment;
use crate::error::{Error, Result};
use crate::lang::FARTHEST;

const MAX_BLOCKS: usize = 5_000;

#[derive(serde::Deserialize)]
struct Earlier {
    design: Vec<Record>,
}

impl Run<'_> {
    /// Makes again each block whose element is as it was, and all that leads to those. Gives a note of what changes.
    pub(super) fn keep(&mut self, Attachment { name, text }: &Attachment) -> Result<String> {
        let refuse = |cause: &dyn std::fmt::Display| Error::InvalidInput(format!("{name}: {cause}"));
        let Earlier { design } = serde_json::from_str(text.trim_start_matches('\u{FEFF}')).map_err(|error| {
            refuse(&format!("this is not the JSON of a world, as `-o FILE.json` writes it (line {})", error.line()))
        })?;
        if !(1..=MAX_BLOCKS).contains(&design.len()) {
            return Err(refuse(&format!("a design has from 1 to {MAX_BLOCKS} blocks")));
        }
        let element_of = |record: &Record| {
            let name = record.element.as_ref()?;
            self.elements.iter().position(|own| own.is_called(name) && Some(own.signature()) == record.made_for)
        };
        let elements = Vec::from_iter(design.iter().map(element_of));
        let mut is_needed = Vec::from_iter(elements.iter().map(Option::is_some));
        for (index, record) in design.iter().enumerate().rev() {
            let is_near = record.position.iter().chain([&record.angle]).all(|value| value.abs() <= FARTHEST);
            if !is_near || record.parent.is_some_and(|(parent, _)| parent >= index) {
                return Err(refuse(&format!("block {index} of its design has no valid place")));
            }
            record.parent.into_iter().for_each(|(parent, _)| is_needed[parent] |= is_needed[index]);
        }
        let gone = design
            .iter()
            .zip(&elements)
            .filter(|(_, element)| element.is_none())
            .filter_map(|(record, _)| record.element.as_deref());
        let new = (0..self.elements.len())
            .filter(|own| !elements.contains(&Some(*own)))
            .map(|own| self.elements[own].name.as_str());
        let [gone, new] = [Vec::from_iter(gone), Vec::from_iter(new)]
            .map(|names| if names.is_empty() { "none".to_owned() } else { names.join(", ") });
        let note = format!("Rooms kept: {}. Taken away: {gone}. Added: {new}.", elements.iter().flatten().count());
        let mut numbers: Vec<Option<usize>> = Vec::new();
        for (index, (mut record, element)) in design.into_iter().zip(elements).enumerate() {
            let stays = index == 0 || is_needed[index] && element.is_some() == record.element.is_some();
            numbers.push(stays.then_some(self.blocks.len()));
            if stays {
                let gone =
                    || refuse(&format!("its design has a {:.60?}, but the recipe has no such shape", record.shape));
                let shape = self.grammar.shape(&record.shape, &self.grammar.span).map_err(|_| gone())?;
                let parent = record.parent.and_then(|(parent, marker)| Some((numbers[parent]?, marker)));
                record.parent = parent.filter(|&(parent, marker)| marker < self.blocks[parent].markers.len());
                self.replay(record, shape, element)?;
            }
        }
        Ok(note)
    }
}
