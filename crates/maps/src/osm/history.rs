//! History files list every version of an element, one after the other.

use super::element::{Element, Visit};
use std::mem::discriminant;

/// Passes on the latest version of each element, unless that is deleted.
pub(super) struct LatestVersions<'a> {
    visit: Visit<'a>,
    /// It waits until the next element proves to be another.
    held: Option<Element>,
    superseded: usize,
}

impl<'a> LatestVersions<'a> {
    pub(super) fn new(visit: Visit<'a>) -> Self {
        Self { visit, held: None, superseded: 0 }
    }

    pub(super) fn take(&mut self, element: Element) {
        match &mut self.held {
            Some(held) if are_versions(held, &element) => {
                self.superseded += 1;
                if element.version > held.version {
                    *held = element;
                }
            }
            _ => {
                self.pass_on();
                self.held = Some(element);
            }
        }
    }

    /// Gives the number of older versions that were left out.
    pub(super) fn finish(mut self) -> usize {
        self.pass_on();
        self.superseded
    }

    fn pass_on(&mut self) {
        if let Some(element) = self.held.take()
            && !element.is_deleted
        {
            (self.visit)(element);
        }
    }
}

fn are_versions(first: &Element, second: &Element) -> bool {
    let is_same = first.id == second.id && discriminant(&first.geometry) == discriminant(&second.geometry);
    is_same && matches!((first.version, second.version), (Some(first), Some(second)) if first != second)
}
