//! ADD, COPY and MOVE.
//!
//! The parser expands them to a DROP and an INSERT, and takes DEFAULT for a graph of its own. Here DEFAULT is one of the
//! named graphs. Expanded as it stands, `COPY` from that graph to DEFAULT would empty it before reading it.

use super::guard::tokens;
use oxrdf::NamedNode;
use spargebra::GraphUpdateOperation;
use spargebra::algebra::{GraphPattern, GraphTarget};
use spargebra::term::{GraphNamePattern, NamedNodePattern};

/// The ADD, COPY and MOVE of an update.
pub(super) struct Transfers {
    /// The update, with the graph's IRI wherever one of them says DEFAULT.
    pub(super) text: String,
    /// Whether there is any.
    pub(super) exist: bool,
    /// Whether any is SILENT.
    pub(super) is_silent: bool,
}

impl Transfers {
    pub(super) fn read(update: &str, default_graph: &str) -> Self {
        let is_among = |token: &str, keywords: &[&str]| keywords.iter().any(|word| token.eq_ignore_ascii_case(word));
        let mut transfers = Self { text: String::new(), exist: false, is_silent: false };
        let mut rest = update;
        let mut is_in_transfer = false;
        let mut previous = ";";
        for token in tokens(update) {
            // An operation starts the update, or follows a semicolon or the IRI that ends a declaration.
            if is_among(token, &["add", "copy", "move"]) && (previous == ";" || previous.starts_with('<')) {
                is_in_transfer = true;
                transfers.exist = true;
            } else if token == ";" {
                is_in_transfer = false;
            } else if is_in_transfer && is_among(token, &["silent"]) {
                transfers.is_silent = true;
            } else if is_in_transfer && is_among(token, &["default"]) && previous != "." {
                let (before, after) = rest.split_at(token.as_ptr().addr() - rest.as_ptr().addr());
                transfers.text += &format!("{before}<{default_graph}>");
                rest = &after[token.len()..];
            }
            previous = token;
        }
        transfers.text += rest;
        transfers
    }
}

/// The source of the COPY or MOVE that some operations start with, and the number of operations that it was expanded to.
pub(super) fn replacing_transfer(operations: &[GraphUpdateOperation]) -> Option<(&NamedNode, usize)> {
    use GraphUpdateOperation::{DeleteInsert, Drop};
    let [Drop { silent: true, graph: GraphTarget::NamedNode(target) }, DeleteInsert { insert, pattern, .. }, rest @ ..] =
        operations
    else {
        return None;
    };
    let GraphPattern::Graph { name: NamedNodePattern::NamedNode(source), .. } = &**pattern else { return None };
    let fills_target = matches!(&insert[..], [only] if only.graph_name == GraphNamePattern::NamedNode(target.clone()));
    let drops_source =
        matches!(rest.first(), Some(Drop { graph: GraphTarget::NamedNode(dropped), .. }) if dropped == source);
    fills_target.then_some((source, if drops_source { 3 } else { 2 }))
}
