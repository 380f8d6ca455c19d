use super::expression::Form;
use super::{Expression, Span, Words, did_you_mean};
use crate::error::Result;

const FUNCTIONS: [&str; 17] = [
    "min", "max", "abs", "round", "floor", "ceil", "sqrt", "sin", "cos", "between", "chance", "pick", "if", "list",
    "length", "in", "range",
];
/// In bytes, of a text that is put together.
const MAX_TEXT: usize = 64 << 10;
/// Of a list, with the lists in it.
const MAX_VALUES: usize = 200;

#[derive(Clone, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
#[serde(untagged)]
pub(crate) enum Value {
    /// It is finite.
    Number(f64),
    Text(String),
    Truth(bool),
    List(Vec<Value>),
}

impl Value {
    fn count(&self) -> usize {
        if let Self::List(all) = self { 1 + all.iter().map(Self::count).sum::<usize>() } else { 1 }
    }
}

impl std::fmt::Display for Value {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Number(number) => write!(f, "{}", (number * 1e6).round() / 1e6 + 0.0),
            Self::Text(text) => f.write_str(text),
            Self::Truth(truth) => write!(f, "{truth}"),
            Self::List(all) => write!(f, "({})", Vec::from_iter(all.iter().map(Self::to_string)).join(", ")),
        }
    }
}

/// What a generator gives its expressions.
pub(crate) trait Scope {
    /// The names of its own functions.
    const FUNCTIONS: &[&str];

    fn variables(&self) -> &std::collections::BTreeMap<String, Value>;
    fn variable(&self, name: &str, _: &Span) -> Result<Option<Value>> {
        Ok(self.variables().get(name).cloned())
    }
    /// Those that [`variable`](Self::variable) knows besides.
    fn other_names(&self) -> &[String] {
        &[]
    }
    fn has_function(&self, name: &str) -> bool {
        Self::FUNCTIONS.contains(&name)
    }
    fn random(&mut self) -> &mut fastrand::Rng;
    /// One of its own functions. There is no value if the arguments do not suit it.
    fn call(&mut self, name: &str, arguments: &[Value], span: &Span) -> Result<Option<Value>>;
    /// Counts some work, and fails once there has been too much.
    fn spend(&mut self, work: usize, span: &Span) -> Result<()>;
}

impl Expression {
    pub(crate) fn number(&self, scope: &mut impl Scope) -> Result<f64> {
        match self.value(scope)? {
            Value::Number(number) => Ok(number),
            other => {
                Err(self.span.mistake(format!("expected a number, but this is {:.40?}", other.to_string())).into())
            }
        }
    }

    pub(crate) fn number_within(&self, range: std::ops::RangeInclusive<f64>, scope: &mut impl Scope) -> Result<f64> {
        let number = self.number(scope)?;
        let outside = || {
            format!(
                "expected a number from {} to {}, but this is {}",
                range.start(),
                range.end(),
                Value::Number(number)
            )
        };
        if range.contains(&number) { Ok(number) } else { Err(self.span.mistake(outside()).into()) }
    }

    /// Its value as a name, in lower case.
    pub(crate) fn name(&self, scope: &mut impl Scope) -> Result<Words> {
        Ok(Words { text: self.value(scope)?.to_string().to_lowercase(), span: self.span.clone() })
    }

    pub(crate) fn colour(&self, scope: &mut impl Scope) -> Result<[u8; 3]> {
        self.span.colour(&self.value(scope)?.to_string())
    }

    pub(crate) fn holds(&self, scope: &mut impl Scope) -> Result<bool> {
        match self.value(scope)? {
            Value::Truth(truth) => Ok(truth),
            other => {
                let mistake =
                    self.span.mistake(format!("expected a condition, but this is {:.40?}", other.to_string()));
                Err(mistake.with_hint("write `true` or `false`, or compare it, as in `n > 0`".to_owned()).into())
            }
        }
    }

    pub(crate) fn value<S: Scope>(&self, scope: &mut S) -> Result<Value> {
        scope.spend(1, &self.span)?;
        let value = match &self.form {
            Form::Constant(value) => value.clone(),
            Form::Variable(name) => scope.variable(name, &self.span)?.ok_or_else(|| {
                let hint = did_you_mean(name, scope.variables().keys().chain(scope.other_names()).map(String::as_str));
                self.span
                    .mistake(format!("`{name:.40}` has no value"))
                    .with_hint(hint.unwrap_or(format!("write `let {name:.40} = …` above, or put a text in quotes")))
            })?,
            Form::Chain(first, rest) if ["and", "or"].contains(&rest[0].0) => {
                let (decisive, mut truth) = (rest[0].0 == "or", first.holds(scope)?);
                for (_, next) in rest {
                    truth = if truth == decisive { truth } else { next.holds(scope)? };
                }
                Value::Truth(truth)
            }
            Form::Chain(first, rest) => rest.iter().try_fold(first.value(scope)?, |left, (operator, right)| {
                let right = right.value(scope)?;
                let unsuited = || {
                    let [left, right] = [&left, &right].map(|value| format!("{:.40}", value.to_string()));
                    self.span.mistake(format!("`{operator}` cannot join {left:?} and {right:?}")).into()
                };
                match combine(&left, operator, &right) {
                    Some(Value::Text(text)) if text.len() > MAX_TEXT => {
                        Err(self.span.mistake(format!("a text has at most {} KiB", MAX_TEXT >> 10)).into())
                    }
                    value => value.map_or_else(|| Err::<_, crate::Error>(unsuited()), Ok),
                }
            })?,
            Form::Call(name, arguments) => self.call(name, arguments, scope)?,
        };
        match value {
            Value::Number(number) if !number.is_finite() => {
                Err(self.span.mistake("this gives no finite number").into())
            }
            value => Ok(value),
        }
    }

    fn call<S: Scope>(&self, name: &str, arguments: &[Self], scope: &mut S) -> Result<Value> {
        let unsuited = || self.span.mistake(format!("`{name}` does not take these arguments")).into();
        match (name, arguments) {
            ("not", [only]) => return Ok(Value::Truth(!only.holds(scope)?)),
            ("if", [condition, then, otherwise]) => {
                return if condition.holds(scope)? { then } else { otherwise }.value(scope);
            }
            ("pick", [_, ..]) => return arguments[scope.random().u32(..arguments.len() as u32) as usize].value(scope),
            ("list", _) => {
                let list = Value::List(arguments.iter().map(|argument| argument.value(scope)).collect::<Result<_>>()?);
                scope.spend(list.count(), &self.span)?;
                let long = || self.span.mistake(format!("a list has at most {MAX_VALUES} values")).into();
                return if list.count() > MAX_VALUES { Err(long()) } else { Ok(list) };
            }
            ("length", [only]) => {
                let Value::List(all) = only.value(scope)? else { return Err(unsuited()) };
                return Ok(Value::Number(all.len() as f64));
            }
            ("in", [sought, others @ ..]) => {
                let (sought, mut is_there) = (sought.value(scope)?, false);
                for other in others {
                    let other = other.value(scope)?;
                    is_there |= other == sought || matches!(other, Value::List(all) if all.contains(&sought));
                }
                return Ok(Value::Truth(is_there));
            }
            _ if scope.has_function(name) => {
                let values = arguments.iter().map(|argument| argument.value(scope)).collect::<Result<Vec<_>>>()?;
                return scope.call(name, &values, &self.span)?.ok_or_else(unsuited);
            }
            _ if name != "-" && !FUNCTIONS.contains(&name) => {
                let all = [&FUNCTIONS, S::FUNCTIONS].concat();
                let hint =
                    did_you_mean(name, all.iter().copied()).unwrap_or_else(|| format!("there are {}", all.join(", ")));
                return Err(self.span.mistake(format!("there is no function `{name:.40}`")).with_hint(hint).into());
            }
            _ => {}
        }
        let numbers = arguments.iter().map(|argument| argument.number(scope)).collect::<Result<Vec<_>>>()?;
        Ok(Value::Number(match (name, &numbers[..]) {
            ("chance", &[share]) => return Ok(Value::Truth(scope.random().f64() < share)),
            ("range", &[number, least, most]) => return Ok(Value::Truth((least..=most).contains(&number))),
            ("between", &[least, most]) => least + scope.random().f64() * (most - least),
            ("min", &[first, ..]) => numbers.iter().copied().fold(first, f64::min),
            ("max", &[first, ..]) => numbers.iter().copied().fold(first, f64::max),
            ("-", &[number]) => -number,
            ("abs", &[number]) => number.abs(),
            ("round", &[number]) => number.round(),
            ("floor", &[number]) => number.floor(),
            ("ceil", &[number]) => number.ceil(),
            ("sqrt", &[number]) => number.sqrt(),
            ("sin", &[degrees]) => degrees.to_radians().sin(),
            ("cos", &[degrees]) => degrees.to_radians().cos(),
            _ => return Err(unsuited()),
        }))
    }
}

fn combine(left: &Value, operator: &str, right: &Value) -> Option<Value> {
    use Value::{Number, Text, Truth};
    let is_same_sort = std::mem::discriminant(left) == std::mem::discriminant(right);
    Some(match (left, operator, right) {
        (_, "=" | "==", _) if is_same_sort => Truth(left == right),
        (_, "!=", _) if is_same_sort => Truth(left != right),
        (Text(_), "+", _) | (_, "+", Text(_)) => Text(format!("{left}{right}")),
        (&Number(a), _, &Number(b)) => match operator {
            "+" => Number(a + b),
            "-" => Number(a - b),
            "*" => Number(a * b),
            "/" => Number(a / b),
            "%" => Number(a.rem_euclid(b)),
            "<" => Truth(a < b),
            ">" => Truth(a > b),
            "<=" => Truth(a <= b),
            _ => Truth(a >= b),
        },
        _ => return None,
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::lang::{Cursor, Globals, Source};

    fn run(text: &str) -> String {
        let mut scope = Globals::new(1);
        scope.variables.insert("width".to_owned(), Value::Number(4.0));
        let parsed = Cursor::new(&Source::new("test", text)).and_then(|mut cursor| cursor.expression());
        parsed
            .map_err(Into::into)
            .and_then(|expression| expression.value(&mut scope))
            .map_or_else(|error| error.to_string(), |value| value.to_string())
    }

    #[test]
    fn operators_bind_as_usual_and_lengths_are_metres() {
        for (text, expected) in [
            ("1 + 2 * 3 - 8 / 4 / 2", "6"),
            ("-WIDTH % 3", "2"),
            ("90 cm + 1M − 100mm", "1.8"),
            ("not 1 > 2 and (width = 4 or 1 / 0 > 1)", "true"),
            ("if(width < 3, “narrow”, 'width:<' + width / 8)", "width:<0.5"),
            ("in(2, (1, 2), 3) and range(length((1, 2, 3)), 3, 4) and not in('a', list())", "true"),
            ("max(1,\n 2, between(3, 3))", "3"),
        ] {
            assert_eq!(run(text), expected, "{text}");
        }
    }

    #[test]
    fn mistakes_point_at_their_place_with_a_hint() {
        assert_eq!(
            run("\r\n\r\n2 * widht"),
            "test, line 3: `widht` has no value\n  2 * widht\n      ^^^^^\n  hint: did you mean width?"
        );
        for (text, words) in [
            ("1 / 0", "no finite"),
            ("(1", "not closed"),
            ("rnd(1)", "there are min"),
            ("1 and true", "a condition"),
            ("1.2.3", "no number"),
        ] {
            assert!(run(text).contains(words), "{}", run(text));
        }
        assert!(run(&format!("{}1{}", "(".repeat(9_000), ")".repeat(9_000))).contains("limit of 64"));
    }
}
