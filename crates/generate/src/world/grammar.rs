//! A world's recipe, read and checked.

use super::ontology::{ACTIVITY, BLOCK, Ontology};
use super::shapes::Shape;
use crate::lang::{Attributes, Cursor, Expression, Mistake, Span, Token, Words};
use crate::layout::Program;
use std::collections::BTreeMap;
use std::rc::Rc;

const STATEMENTS: [&str; 17] = [
    "let",
    "function",
    "class",
    "element",
    "elements from",
    "shape",
    "start",
    "rule",
    "map",
    "step",
    "end",
    "heuristic",
    "theme",
    "use theme",
    "roofs",
    "grounds",
    "plan",
];
/// Of the shapes that one rule adds, and of the ways in which it can add them.
const MAX_CHAIN: usize = 16;
const MAX_ROUTES: usize = 256;

type Parsed<T = ()> = Result<T, Mistake>;

/// It adds a chain of shapes at a marker. The last stands for the element, and those before it lead there.
#[derive(Debug)]
pub(super) struct Rule {
    pub(super) name: String,
    /// A shape, or a class of them.
    pub(super) from: Words,
    pub(super) marker: Words,
    /// Each shape on the way with the marker at which the next one joins it, and then the last shape's alternatives.
    chain: Vec<[Words; 2]>,
    last: Vec<Words>,
    pub(super) weight: Option<Expression>,
    /// Every way to apply it, as shapes with the numbers of their markers.
    pub(super) routes: Vec<Vec<(usize, usize)>>,
}

#[derive(Debug)]
pub(super) struct Validator {
    pub(super) name: Words,
    /// If not, it is for the end.
    pub(super) is_step: bool,
    /// The shape or class whose blocks it is asked of.
    pub(super) subject: Option<Words>,
    pub(super) condition: Expression,
}

/// An order of elements, or of nodes of the execution tree.
#[derive(Debug)]
pub(super) enum Heuristic {
    First,
    Last,
    Random,
    /// The lowest first.
    By(Expression),
}

#[derive(Debug, Default)]
pub(super) struct Theme {
    /// A search for the assets to prefer.
    pub(super) style: Option<Expression>,
    /// For shapes and their classes.
    pub(super) looks: Vec<(Words, Attributes)>,
}

#[derive(Debug)]
pub(super) struct Grammar {
    pub(super) span: Span,
    pub(super) lets: Vec<(String, Expression)>,
    pub(super) functions: BTreeMap<String, (Vec<String>, Expression)>,
    pub(super) ontology: Ontology,
    /// Each with its name and its class.
    pub(super) elements: Vec<(Words, Words, Attributes)>,
    pub(super) queries: Vec<Expression>,
    pub(super) shapes: Vec<Shape>,
    pub(super) start: usize,
    pub(super) rules: Vec<Rule>,
    /// The shapes that can stand for the elements of a class.
    pub(super) mapping: BTreeMap<String, Vec<usize>>,
    pub(super) validators: Vec<Validator>,
    pub(super) next: Heuristic,
    pub(super) exec: Heuristic,
    pub(super) themes: BTreeMap<String, Theme>,
    /// The expressions after `use theme`, `roofs` and `grounds`.
    pub(super) choices: BTreeMap<&'static str, Expression>,
    pub(super) plans: Rc<Program>,
}

/// What is looked up once all is read.
#[derive(Default)]
struct Pending {
    start: Option<Words>,
    mapping: Vec<(Words, Vec<Words>)>,
}

impl Grammar {
    pub(super) fn parse(mut cursor: Cursor) -> Parsed<Self> {
        let (mut pending, mut plans) = (Pending::default(), Program::for_spaces());
        let mut grammar = Self {
            span: cursor.span(),
            lets: Vec::new(),
            functions: BTreeMap::new(),
            ontology: Ontology::new()?,
            elements: Vec::new(),
            queries: Vec::new(),
            shapes: Vec::new(),
            start: 0,
            rules: Vec::new(),
            mapping: BTreeMap::new(),
            validators: Vec::new(),
            next: Heuristic::First,
            exec: Heuristic::Random,
            themes: BTreeMap::new(),
            choices: BTreeMap::new(),
            plans: Rc::default(),
        };
        cursor.document(|cursor| {
            if cursor.sees("plan") { plans.add_plan(cursor) } else { grammar.statement(cursor, &mut pending) }
        })?;
        grammar.plans = plans.into();
        grammar.link(pending).map(|()| grammar)
    }

    fn statement(&mut self, cursor: &mut Cursor, pending: &mut Pending) -> Parsed {
        match cursor.one_of("statement", &STATEMENTS)? {
            "let" => self.lets.push(cursor.assignment()?),
            "function" => {
                let name = (cursor.name()?, cursor.expect("(")?).0;
                let parameters = if cursor.sees(")") { Vec::new() } else { cursor.listed(Cursor::name)? };
                self.functions.insert(name, (parameters, (cursor.expect(") =")?, cursor.expression()?).1));
            }
            "class" => self.ontology.declare(cursor)?,
            "element" => {
                let span = cursor.span();
                let (Token::Text(text) | Token::Word(text)) = cursor.advance() else {
                    return Err(span.mistake("expected a name in quotes"));
                };
                let class = if cursor.takes("is") {
                    cursor.label()?
                } else {
                    Words { text: ACTIVITY.to_owned(), span: span.clone() }
                };
                self.elements.push((Words { text, span }, class, cursor.attributes()?));
            }
            "elements from" => self.queries.push(cursor.expression()?),
            "shape" => {
                let shape = Shape::read(cursor)?;
                if self.shapes.iter().any(|other| other.name.text == shape.name.text) {
                    return Err(shape.name.span.mistake("there is a shape of this name already"));
                }
                self.shapes.push(shape);
            }
            "start" => pending.start = Some(cursor.label()?),
            "rule" => self.rules.push(Rule::read(cursor)?),
            "map" => pending.mapping.push(((cursor.label()?, cursor.expect("to")?).0, cursor.listed(Cursor::label)?)),
            when @ ("step" | "end") => {
                let (name, subject) = (cursor.label()?, cursor.takes("for").then(|| cursor.label()).transpose()?);
                let condition = (cursor.expect(":")?, cursor.expression()?).1;
                self.validators.push(Validator { name, is_step: when == "step", subject, condition });
            }
            "heuristic" => {
                let is_next = cursor.one_of("heuristic", &["next", "exec"])? == "next";
                *(if is_next { &mut self.next } else { &mut self.exec }) =
                    match cursor.one_of("order", &["first", "last", "random", "by"])? {
                        "first" => Heuristic::First,
                        "last" => Heuristic::Last,
                        "random" => Heuristic::Random,
                        _ => Heuristic::By(cursor.expression()?),
                    };
            }
            "theme" => {
                let theme = self.themes.entry(cursor.label()?.text).or_default();
                cursor.braces(|cursor| match cursor.takes("style") {
                    true => cursor.expression().map(|search| theme.style = Some(search)),
                    false => {
                        theme.looks.push((cursor.label()?, cursor.attributes()?));
                        Ok(())
                    }
                })?;
            }
            choice => _ = self.choices.insert(choice, cursor.expression()?),
        }
        Ok(())
    }

    pub(super) fn shape(&self, name: &str, span: &Span) -> Parsed<usize> {
        span.among("shape", name, self.shapes.iter().map(|shape| shape.name.text.as_str()))
    }

    /// Whether a shape has this name, or is of this class.
    pub(super) fn is_a(&self, shape: usize, name: &str) -> bool {
        let Shape { name: own, class, .. } = &self.shapes[shape];
        own.text == name || self.ontology.below(BLOCK, &class.text).is_some_and(|class| class.is_a(name))
    }

    pub(super) fn check_kind(&self, name: &str, span: &Span) -> Parsed {
        let classes = self.ontology.names().filter(|name| self.ontology.below(BLOCK, name).is_some());
        let known = Vec::from_iter(self.shapes.iter().map(|shape| shape.name.text.as_str()).chain(classes));
        if known.contains(&name) { Ok(()) } else { Err(span.unknown("shape or class of shapes", name, known)) }
    }

    fn link(&mut self, Pending { start, mapping }: Pending) -> Parsed {
        let start = start.ok_or_else(|| self.span.mistake("this recipe has no `start SHAPE`"))?;
        self.start = self.shape(&start.text, &start.span)?;
        for Shape { class, .. } in &self.shapes {
            self.ontology.need(BLOCK, &class.text, &class.span)?;
        }
        let subjects = self.validators.iter().filter_map(|validator| validator.subject.as_ref());
        let styled = self.themes.values().flat_map(|theme| &theme.looks).map(|(kind, _)| kind);
        for kind in subjects.chain(styled).chain(self.rules.iter().map(|rule| &rule.from)) {
            self.check_kind(&kind.text, &kind.span)?;
        }
        for (class, shapes) in mapping {
            self.ontology.need(ACTIVITY, &class.text, &class.span)?;
            let shapes = shapes.iter().map(|shape| self.shape(&shape.text, &shape.span)).collect::<Parsed<Vec<_>>>()?;
            self.mapping.entry(class.text).or_default().extend(shapes);
        }
        for index in 0..self.rules.len() {
            self.rules[index].routes = self.routes(&self.rules[index])?;
        }
        Ok(())
    }

    fn routes(&self, rule: &Rule) -> Parsed<Vec<Vec<(usize, usize)>>> {
        let markers = |kind: &Words, marker: &Words| {
            let shapes = (0..self.shapes.len()).filter(|&shape| self.is_a(shape, &kind.text));
            let names =
                Vec::from_iter(shapes.flat_map(|shape| &self.shapes[shape].markers).map(|(name, _)| name.as_str()));
            let found = Vec::from_iter((0..names.len()).filter(|&number| names[number] == marker.text));
            let unknown = || marker.span.unknown(&format!("marker of {}", kind.text), &marker.text, names.clone());
            if found.is_empty() { Err(unknown()) } else { Ok(found) }
        };
        markers(&rule.from, &rule.marker)?;
        let mut routes = vec![Vec::new()];
        let mut extend = |steps: Vec<(usize, usize)>| {
            if routes.len() * steps.len() > MAX_ROUTES || rule.chain.len() >= MAX_CHAIN {
                let limits = format!("a rule adds at most {MAX_CHAIN} shapes, in at most {MAX_ROUTES} ways");
                return Err(rule.from.span.mistake(limits));
            }
            routes =
                routes.iter().flat_map(|route| steps.iter().map(move |step| [&route[..], &[*step]].concat())).collect();
            Ok(())
        };
        for [name, marker] in &rule.chain {
            let shape = self.shape(&name.text, &name.span)?;
            extend(markers(name, marker)?.into_iter().map(|number| (shape, number)).collect())?;
        }
        extend(rule.last.iter().map(|name| Ok((self.shape(&name.text, &name.span)?, 0))).collect::<Parsed<_>>()?)?;
        Ok(routes)
    }
}

impl Rule {
    fn read(cursor: &mut Cursor) -> Parsed<Self> {
        let hint = |mistake: Mistake| mistake.with_hint("write `rule NAME: SHAPE at MARKER -> SHAPE`".to_owned());
        let name = (cursor.label()?.text, cursor.expect(":").map_err(hint)?).0;
        let (from, mut chain) = ((cursor.label()?, cursor.expect("at").map_err(hint)?).0, Vec::new());
        let marker = (cursor.label()?, cursor.expect("->").map_err(hint)?).0;
        let mut last = vec![cursor.label()?];
        while cursor.takes("at") {
            chain.push([last.remove(0), (cursor.label()?, cursor.expect("->").map_err(hint)?).0]);
            last.push(cursor.label()?);
        }
        while cursor.takes("or") {
            last.push(cursor.label()?);
        }
        let weight = cursor.takes(", weight").then(|| cursor.expression()).transpose()?;
        Ok(Self { name, from, marker, chain, last, weight, routes: Vec::new() })
    }
}
