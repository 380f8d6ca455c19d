//! An asset's suggestions as triples.

use super::context::{Context, LIKELY, Subject};
use super::placement::direction_name;
use super::said::Said;
use super::size::{given_scale, guess_scale, own_scale};
use super::stand::stand;
use crate::AssetId;
use crate::error::Result;
use crate::files::hash_bytes;
use crate::knowledge::label;
use crate::properties::{About, points_text};
use crate::vocabulary::{SUGGESTIONS, node, sw};
use oxrdf::vocab::rdf;
use oxrdf::{Literal, NamedNode, Triple};
use shapewright_features::{Facing, Frame};
use shapewright_render::View;

/// A value, how sure it is, and what it rests on.
pub(super) struct Guess<T> {
    pub(super) value: T,
    pub(super) confidence: f64,
    pub(super) method: &'static str,
}

/// What an asset is taken for. All its other suggestions follow from this and its study.
pub(super) struct Reading {
    pub(super) class: Option<NamedNode>,
    pub(super) frame: Frame,
    pub(super) view: View,
    pub(super) scale: f64,
    /// Its real width, height and depth.
    pub(super) size: [f64; 3],
    /// The confidence that it is a body, in the light of its class.
    pub(super) body_confidence: f64,
    pub(super) triples: Vec<Triple>,
}

/// What marks a node as a suggestion.
pub(super) struct Heading<'a> {
    pub(super) topic: &'a str,
    /// What a person calls it.
    pub(super) name: &'a str,
    pub(super) key: &'a str,
    pub(super) summary: &'a str,
    pub(super) confidence: f64,
    pub(super) method: &'a str,
}

pub(super) struct Draft<'a> {
    pub(super) id: &'a AssetId,
    pub(super) said: &'a Said,
    pub(super) triples: Vec<Triple>,
}

impl Draft<'_> {
    pub(super) fn asset(&mut self) -> About<'_> {
        About(self.id.node(), &mut self.triples)
    }

    pub(super) fn node_for(&self, key: &str) -> NamedNode {
        node(SUGGESTIONS, format_args!("{}-{}", self.id, &hash_bytes(key.as_bytes())[..8]))
    }

    /// Makes a node a suggestion, unless that was rejected.
    pub(super) fn suggest(&mut self, node: NamedNode, heading: Heading) -> Option<About<'_>> {
        let (asset, mut about) =
            (self.id.node(), Some(About(node, &mut self.triples)).filter(|_| !self.said.rejects(heading.key))?);
        about
            .link(rdf::TYPE, sw::SUGGESTION)
            .link(sw::ABOUT, asset)
            .value(sw::CONFIDENCE, (heading.confidence * 100.0).round() / 100.0);
        for (property, text) in [
            (sw::TOPIC, heading.topic),
            (sw::NAME, heading.name),
            (sw::KEY, heading.key),
            (sw::SUMMARY, heading.summary),
            (sw::METHOD, heading.method),
        ] {
            about.value(property, text);
        }
        Some(about)
    }

    /// Suggests a value for the asset itself.
    pub(super) fn suggest_value<T>(
        &mut self,
        topic: &str,
        key: &str,
        summary: &str,
        guess: &Guess<T>,
        value: impl Into<oxrdf::Term>,
    ) {
        let heading = Heading { topic, name: topic, key, summary, confidence: guess.confidence, method: guess.method };
        if let Some(mut about) = self.suggest(self.node_for(key), heading) {
            about.link(sw::SUGGESTS, value);
        }
    }
}

/// To three digits.
pub(super) fn rounded(value: f64) -> f64 {
    format!("{value:.2e}").parse().unwrap_or(value) + 0.0
}

impl Context<'_> {
    /// An asset's class, frame and size.
    pub(super) fn read(&self, subject: &Subject) -> Result<Reading> {
        let (said, mut draft) =
            (&subject.said, Draft { id: &subject.entry.id, said: &subject.said, triples: Vec::new() });
        let mut class = self.given_class(said);
        if let Some(guess) = self.guess_class(subject, true)? {
            let word = label(self.view, &guess.value.clone().into())?;
            draft.suggest_value("class", &format!("class {word}"), &word, &guess, guess.value.clone());
            if guess.confidence >= LIKELY {
                draft.asset().link(rdf::TYPE, class.insert(guess.value).clone());
            }
        }
        let (expected, pack) = (self.kinds.expectation(class.as_ref()), self.pack(&subject.entry)?);
        let body = self.likely_body(subject, class.as_ref()).map(|(body, _)| body);
        let stand = stand(subject, &expected, body, &pack);
        for (topic, property, guess) in [("up", sw::UP, stand.up), ("front", sw::FRONT, stand.front)] {
            if let Some(guess) = guess {
                let (name, value) = (direction_name(guess.value), Literal::from(points_text(&[guess.value.into()])));
                draft.suggest_value(topic, &format!("{topic} {name}"), &name, &guess, value.clone());
                draft.asset().value(property, value);
            }
        }
        let (given, own) = (given_scale(subject, &stand.frame), own_scale(subject, &expected, body, &stand.frame));
        let guess = (given.is_none() && !said.rejects("size")).then(|| guess_scale(own, &pack));
        let scale = given.or(guess.as_ref().map(|guess| guess.value)).unwrap_or(1.0);
        let size: [f64; 3] = (subject.study.bearings.upright_bounds(&stand.frame).size() * scale).into();
        if let Some(guess) = &guess {
            draft.suggest_value(
                "size",
                "size",
                &format!("{} m", size.map(|extent| rounded(extent).to_string()).join(" × ")),
                guess,
                Literal::from(scale),
            );
        }
        let lengths = [
            (sw::REAL_WIDTH, said.size[0], size[0]),
            (sw::REAL_HEIGHT, said.size[1], size[1]),
            (sw::REAL_DEPTH, said.size[2], size[2]),
        ];
        for (property, _, value) in
            lengths.into_iter().chain([(sw::SCALE, said.scale, scale)]).filter(|(_, given, _)| given.is_none())
        {
            draft.asset().measure(property, value);
        }
        let view = said.view.unwrap_or_else(|| {
            subject.study.viewpoints.best(&stand.frame.to_upright(), expected.facing != Some(Facing::AnyWay))
        });
        if said.view.is_none() {
            draft.asset().value(sw::VIEW, view.to_string());
        }
        let body_confidence = self.body_confidence(subject, class.as_ref());
        Ok(Reading { class, frame: stand.frame, view, scale, size, body_confidence, triples: draft.triples })
    }
}
