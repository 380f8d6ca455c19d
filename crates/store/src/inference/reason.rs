use super::Inference;
use super::schema::{Schema, Sort, owl};
use crate::Transaction;
use crate::error::Result;
use crate::keys::{Id, Ids};
use oxrdf::Term;
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::BTreeSet;

type Fact = [Id; 3];

/// From so many links to a node, it is faster to ask for each predicate than to read them all.
pub(super) const MANY_LINKS: usize = 256;

/// Brings the conclusions up to date with a transaction's changes.
pub(crate) fn infer(transaction: &mut Transaction, inference: &Inference) -> Result<()> {
    if transaction.journal.is_empty() && !transaction.infers_all {
        return Ok(());
    }
    let graph = transaction.intern_loosely(inference.graph.into())?;
    let (mut schema, mut done, mut edits) =
        (Schema::new(transaction.view())?.with_binding(inference.binding)?, FxHashSet::default(), Vec::new());
    for seed in seeds(transaction, &mut schema)? {
        if !done.contains(&seed) && schema.sort(seed)? != Sort::Literal {
            let group = Group::around(seed, graph, &mut schema)?;
            let concluded = group.conclusions(&mut schema)?;
            edits
                .extend(concluded.symmetric_difference(&group.concluded).map(|fact| (*fact, concluded.contains(fact))));
            done.extend(group.nodes);
        }
    }
    let mut changed = BTreeSet::new();
    for ([subject, predicate, object], holds) in edits {
        transaction.set([subject, predicate, object, graph], holds)?;
        changed.insert(subject);
    }
    for subject in changed {
        if let Term::NamedNode(name) = transaction.view().term(subject)? {
            (inference.topic_of)(name.as_str()).map_or(Ok(()), |topic| transaction.log(topic))?;
        }
    }
    Ok(())
}

/// The nodes of which something else may now follow.
fn seeds(transaction: &Transaction, schema: &mut Schema) -> Result<BTreeSet<Id>> {
    let has_value = schema.id(&owl("hasValue"))?;
    let mut seeds = BTreeSet::new();
    let mut is_new_ontology = transaction.infers_all;
    for &[subject, predicate, object, _] in transaction.journal.keys() {
        // Labels and comments imply nothing.
        is_new_ontology |= schema.is_axiom([subject, predicate, object])?
            && (predicate == has_value || schema.sort(object)? != Sort::Literal);
    }
    let all = is_new_ontology.then(|| schema.view.scan([None; 4])).transpose()?;
    for quad in transaction.journal.keys().copied().map(Ok).chain(all.into_iter().flatten()) {
        let [subject, predicate, object, _] = quad?;
        if !schema.is_axiom([subject, predicate, object])? {
            seeds.extend([subject].into_iter().chain((predicate != schema.is_a).then_some(object)));
        }
    }
    Ok(seeds)
}

/// The quads that point at a node, as far as they bear on it.
///
/// Every asset points at the tool that analysed it. Of links that carry nothing, one says as much as all.
fn links_to(node: Id, conclusions: Id, schema: &mut Schema) -> Result<Vec<Ids>> {
    let mut links = schema.view.scan([None, None, Some(node), None])?.take(MANY_LINKS).collect::<Result<Vec<_>>>()?;
    if links.len() == MANY_LINKS {
        links.clear();
        for &predicate in schema.predicates()?.iter() {
            let found = schema.view.scan([None, Some(predicate), Some(node), None])?;
            let mut stated = found.filter(|quad| quad.as_ref().map_or(true, |quad| quad[3] != conclusions));
            let Some(first) = stated.next().transpose()? else { continue };
            links.push(first);
            if schema.carries(predicate)? {
                links.extend(stated.collect::<Result<Vec<_>>>()?);
            }
        }
    }
    Ok(links)
}

/// Nodes that bear on each other, with all that is said of them.
#[derive(Default)]
struct Group {
    nodes: FxHashSet<Id>,
    stated: FxHashSet<Fact>,
    /// As the store has it now.
    concluded: BTreeSet<Fact>,
}

impl Group {
    fn around(seed: Id, conclusions: Id, schema: &mut Schema) -> Result<Self> {
        let (mut group, mut waiting) = (Self { nodes: [seed].into_iter().collect(), ..Self::default() }, vec![seed]);
        while let Some(node) = waiting.pop() {
            let links = links_to(node, conclusions, schema)?;
            for quad in schema.view.scan([Some(node), None, None, None])?.chain(links.into_iter().map(Ok)) {
                let [subject, predicate, object, graph] = quad?;
                let (fact, other) = ([subject, predicate, object], if subject == node { object } else { subject });
                if graph == conclusions {
                    group.concluded.extend((subject == node).then_some(fact));
                } else if !schema.is_axiom(fact)? {
                    group.stated.insert(fact);
                    if schema.carries(predicate)? && schema.sort(other)? != Sort::Literal && group.nodes.insert(other) {
                        waiting.push(other);
                    }
                }
            }
        }
        Ok(group)
    }

    fn conclusions(&self, schema: &mut Schema) -> Result<BTreeSet<Fact>> {
        let mut closure = Closure { thing: schema.id(&owl("Thing"))?, ..Closure::default() };
        let mut waiting: Vec<Fact> = self.stated.iter().copied().collect();
        while let Some(fact) = waiting.pop() {
            if closure.facts.insert(fact) && schema.sort(fact[0])? != Sort::Literal {
                closure.follow(fact, schema, &mut waiting)?;
            }
        }
        let mut conclusions = BTreeSet::new();
        for &[subject, predicate, object] in
            closure.facts.difference(&self.stated).filter(|fact| self.nodes.contains(&fact[0]))
        {
            // Nameless classes and properties are steps on the way. A conclusion is never an axiom.
            let sort = schema.sort(if predicate == schema.is_a { object } else { predicate })?;
            if sort == Sort::Named || sort == Sort::Language && schema.is_annotation(predicate)? {
                conclusions.insert([subject, predicate, object]);
            }
        }
        Ok(conclusions)
    }
}

/// The facts so far, and their links as a property and the other end.
#[derive(Default)]
struct Closure {
    thing: Id,
    facts: FxHashSet<Fact>,
    from: FxHashMap<Id, Vec<[Id; 2]>>,
    to: FxHashMap<Id, Vec<[Id; 2]>>,
}

impl Closure {
    /// Adds to `next` what follows from a new fact together with the earlier ones.
    fn follow(&mut self, [subject, predicate, object]: Fact, schema: &mut Schema, next: &mut Vec<Fact>) -> Result<()> {
        let is_a = schema.is_a;
        let is = |node: Id, class: Id| class == self.thing || self.facts.contains(&[node, is_a, class]);
        let own = self.from.get(&subject).filter(|_| predicate == is_a).into_iter().flatten();
        for &[link, value] in own.chain([&[predicate, object]]) {
            let link = schema.property(link)?;
            let met = link.bound.iter().filter(|(_, domains)| domains.iter().all(|&domain| is(subject, domain)));
            next.extend(met.map(|&(bound, _)| [subject, bound, value]));
        }
        if predicate == is_a {
            let class = schema.class(object)?;
            let met =
                class.intersections.iter().filter(|(_, members)| members.iter().all(|&member| is(subject, member)));
            next.extend(class.supers.iter().chain(met.map(|(class, _)| class)).map(|&class| [subject, is_a, class]));
            for &[link, owner] in self.to.get(&subject).into_iter().flatten() {
                let link = schema.property(link)?;
                next.extend(
                    link.by_class
                        .iter()
                        .filter(|[_, filler]| *filler == object)
                        .map(|&[class, _]| [owner, is_a, class]),
                );
            }
            return Ok(());
        }
        let property = schema.property(predicate)?;
        let met = property
            .by_value
            .iter()
            .filter(|[_, value]| *value == object)
            .chain(property.by_class.iter().filter(|[_, filler]| is(object, *filler)));
        next.extend(property.domains.iter().chain(met.map(|[class, _]| class)).map(|&class| [subject, is_a, class]));
        next.extend(schema.met_by_literal(&property, object)?.into_iter().map(|class| [subject, is_a, class]));
        next.extend(property.ranges.iter().map(|&class| [object, is_a, class]));
        next.extend(property.supers.iter().map(|&above| [subject, above, object]));
        next.extend(property.inverses.iter().map(|&inverse| [object, inverse, subject]));
        self.from.entry(subject).or_default().push([predicate, object]);
        self.to.entry(object).or_default().push([predicate, subject]);
        if property.is_transitive {
            let [after, before] = [self.from.get(&object), self.to.get(&subject)]
                .map(|links| links.into_iter().flatten().filter(|[link, _]| *link == predicate));
            let chained = after
                .map(|&[_, end]| [subject, predicate, end])
                .chain(before.map(|&[_, start]| [start, predicate, object]));
            next.extend(chained.filter(|fact| !self.facts.contains(fact)));
        }
        Ok(())
    }
}
