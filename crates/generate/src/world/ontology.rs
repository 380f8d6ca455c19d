//! Classes with typed attributes.

use crate::error::Result;
use crate::lang::{Attributes, Cursor, Expression, Globals, Mistake, Source, Span, Value, Words};
use std::collections::BTreeMap;

/// The classes above those of all elements, and of all shapes.
pub(super) const ACTIVITY: &str = "activity";
pub(super) const BLOCK: &str = "block";
const BUILT_IN: &str = r##"activity: participants integer = 1
block: outdoors boolean = false, height real = 3.2, pitch real = 0, floor string = "#c4a47c", wall string = "#ece7dd",
  facade string = "#d9d2c3", roof string = "#6b6f78", land string = "#8eb26e""##;
const MAX_CLASSES: usize = 200;

pub(super) type Values = BTreeMap<String, Value>;

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Type {
    Integer,
    Real,
    Boolean,
    Text,
    /// The name of an element of this class, or an empty text.
    Element(String),
    Pair(Box<[Type; 2]>),
    List(Box<Type>),
}

impl std::fmt::Display for Type {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Integer => f.write_str("integer"),
            Self::Real => f.write_str("real"),
            Self::Boolean => f.write_str("boolean"),
            Self::Text => f.write_str("string"),
            Self::Element(class) => f.write_str(class),
            Self::Pair(both) => write!(f, "{} by {}", both[0], both[1]),
            Self::List(each) => write!(f, "{each} list"),
        }
    }
}

impl Type {
    /// The value as one of this type, if it is. A lone value is a list of one.
    pub(super) fn admit(&self, value: Value) -> Option<Value> {
        match (self, value) {
            (Self::Integer, Value::Number(number)) => (number.fract() == 0.0).then_some(Value::Number(number)),
            (Self::Real, value @ Value::Number(_))
            | (Self::Boolean, value @ Value::Truth(_))
            | (Self::Text | Self::Element(_), value @ Value::Text(_)) => Some(value),
            (Self::Pair(both), Value::List(all)) if all.len() == 2 => {
                both.iter().zip(all).map(|(own, value)| own.admit(value)).collect::<Option<_>>().map(Value::List)
            }
            (Self::List(each), Value::List(all)) => {
                all.into_iter().map(|value| each.admit(value)).collect::<Option<_>>().map(Value::List)
            }
            (Self::List(each), only) => Some(Value::List(vec![each.admit(only)?])),
            _ => None,
        }
    }

    /// The names in a value of this type, each with the class that it must be of.
    pub(super) fn references<'a>(&'a self, value: &'a Value) -> Vec<(&'a str, &'a str)> {
        match (self, value) {
            (Self::Element(class), Value::Text(name)) if !name.is_empty() => vec![(name, class)],
            (Self::Pair(both), Value::List(all)) => {
                both.iter().zip(all).flat_map(|(own, value)| own.references(value)).collect()
            }
            (Self::List(each), Value::List(all)) => all.iter().flat_map(|value| each.references(value)).collect(),
            _ => Vec::new(),
        }
    }
}

#[derive(Clone, Debug, Default)]
pub(super) struct Class {
    /// Its name, and then those above it.
    pub(super) lineage: Vec<String>,
    /// With those that it inherits, and their usual values.
    pub(super) attributes: BTreeMap<String, (Type, Option<Expression>)>,
}

impl Class {
    pub(super) fn is_a(&self, name: &str) -> bool {
        self.lineage.iter().any(|own| own == name)
    }

    /// Sets some attributes, each to a value of its type.
    pub(super) fn assign(&self, given: &Attributes, values: &mut Values, globals: &mut Globals) -> Result<()> {
        for (Words { text, span }, expression) in &given.0 {
            let unknown = || span.unknown("attribute", text, self.attributes.keys().map(String::as_str));
            let (sort, _) = self.attributes.get(text).ok_or_else(unknown)?;
            values.insert(text.clone(), typed(sort, expression, globals)?);
        }
        Ok(())
    }

    /// Gives the rest their usual values, or else the name of one that has none.
    pub(super) fn complete(&self, values: &mut Values, globals: &mut Globals) -> Result<Option<&str>> {
        for (name, (sort, usual)) in &self.attributes {
            let value = match (usual, sort) {
                _ if values.contains_key(name) => continue,
                (Some(expression), _) => typed(sort, expression, globals)?,
                (None, Type::Element(_)) => Value::Text(String::new()),
                (None, Type::List(_)) => Value::List(Vec::new()),
                (None, _) => return Ok(Some(name)),
            };
            values.insert(name.clone(), value);
        }
        Ok(None)
    }
}

fn typed(sort: &Type, expression: &Expression, globals: &mut Globals) -> Result<Value> {
    let wrong = || expression.span.mistake(format!("expected a value of the type {sort}")).into();
    sort.admit(expression.value(globals)?).ok_or_else(wrong)
}

#[derive(Debug)]
pub(super) struct Ontology(BTreeMap<String, Class>);

impl Ontology {
    pub(super) fn new() -> std::result::Result<Self, Mistake> {
        let mut ontology = Self(BTreeMap::new());
        Cursor::new(&Source::new("the built-in classes", BUILT_IN))?.document(|cursor| ontology.declare(cursor))?;
        Ok(ontology)
    }

    pub(super) fn names(&self) -> impl Iterator<Item = &str> {
        self.0.keys().map(String::as_str)
    }

    /// A class at or below a root.
    pub(super) fn below(&self, root: &str, name: &str) -> Option<&Class> {
        self.0.get(name).filter(|class| class.is_a(root))
    }

    pub(super) fn need(&self, root: &str, name: &str, span: &Span) -> std::result::Result<&Class, Mistake> {
        let known = self.names().filter(|name| self.below(root, name).is_some());
        self.below(root, name).ok_or_else(|| span.unknown(&format!("class of {root}"), name, known))
    }

    /// Reads what follows `class`. Its parent is declared above it, so there are no cycles.
    pub(super) fn declare(&mut self, cursor: &mut Cursor) -> std::result::Result<(), Mistake> {
        let Words { text: name, span } = cursor.label()?;
        let mut class = Class::default();
        if self.0.contains_key(&name) {
            return Err(span.mistake("there is a class of this name already"));
        } else if self.0.len() == MAX_CLASSES {
            return Err(span.mistake(format!("a recipe has at most {MAX_CLASSES} classes")));
        } else if name != ACTIVITY && name != BLOCK {
            let hint = "a class is below `activity`, `block` or one of yours".to_owned();
            let Words { text, span } =
                cursor.expect("is").map_err(|mistake| mistake.with_hint(hint)).and_then(|()| cursor.label())?;
            class = self.0.get(&text).ok_or_else(|| span.unknown("class", &text, self.names()))?.clone();
        }
        class.lineage.insert(0, name.clone());
        self.0.insert(name.clone(), class.clone());
        let attribute = |cursor: &mut Cursor| {
            let (Words { text, span }, sort) = (cursor.label()?, self.read_type(cursor)?);
            let usual = cursor.takes("=").then(|| cursor.expression()).transpose()?;
            match class.attributes.insert(text, (sort.clone(), usual)) {
                Some((earlier, _)) if earlier != sort => {
                    Err(span.mistake(format!("this is of the type {earlier} already")))
                }
                _ if class.attributes.len() > MAX_CLASSES => {
                    Err(span.mistake(format!("a class has at most {MAX_CLASSES} attributes")))
                }
                _ => Ok(()),
            }
        };
        if cursor.takes(":") {
            cursor.listed(attribute)?;
        }
        self.0.insert(name, class);
        Ok(())
    }

    fn read_type(&self, cursor: &mut Cursor) -> std::result::Result<Type, Mistake> {
        let Words { text, span } = cursor.label()?;
        let basic =
            [Type::Integer, Type::Real, Type::Boolean, Type::Text].into_iter().find(|sort| sort.to_string() == text);
        let known = ["integer", "real", "boolean", "string"]
            .into_iter()
            .chain(self.names().filter(|name| self.below(ACTIVITY, name).is_some()));
        let own = self.below(ACTIVITY, &text).map(|_| Type::Element(text.clone()));
        let first = basic.or(own).ok_or_else(|| span.unknown("type", &text, known))?;
        self.extend_type(first, cursor)
    }

    fn extend_type(&self, first: Type, cursor: &mut Cursor) -> std::result::Result<Type, Mistake> {
        match () {
            () if cursor.takes("list") => cursor.nested(|cursor| self.extend_type(Type::List(first.into()), cursor)),
            () if cursor.takes("by") => Ok(Type::Pair([first, cursor.nested(|cursor| self.read_type(cursor))?].into())),
            () => Ok(first),
        }
    }
}
