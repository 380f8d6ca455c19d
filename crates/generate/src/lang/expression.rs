use super::{Cursor, Mistake, Span, Token, Value, Words};

/// From the loosest to the tightest. `not` binds just looser than a comparison.
const LEVELS: [&[&str]; 5] =
    [&["or"], &["and"], &["<=", ">=", "==", "!=", "<", ">", "="], &["+", "-"], &["*", "/", "%"]];
const COMPARISONS: usize = 2;

#[derive(Clone, Debug)]
pub(crate) struct Expression {
    pub(crate) span: Span,
    pub(super) form: Form,
}

#[derive(Clone, Debug)]
pub(super) enum Form {
    Constant(Value),
    Variable(String),
    /// `-` and `not` are functions of one argument.
    Call(String, Vec<Expression>),
    /// Operators of one level, from left to right.
    Chain(Box<Expression>, Vec<(&'static str, Expression)>),
}

impl Expression {
    /// A word that stands for itself.
    pub(crate) fn word(Words { text, span }: Words) -> Self {
        Self { span, form: Form::Constant(Value::Text(text)) }
    }

    /// Whether it reads a variable of such a name.
    pub(crate) fn mentions(&self, is_it: &dyn Fn(&str) -> bool) -> bool {
        match &self.form {
            Form::Constant(_) => false,
            Form::Variable(name) => is_it(name),
            Form::Call(_, arguments) => arguments.iter().any(|argument| argument.mentions(is_it)),
            Form::Chain(first, rest) => first.mentions(is_it) || rest.iter().any(|(_, next)| next.mentions(is_it)),
        }
    }

    /// A lone word stands for itself, unless it is one of these variables.
    pub(crate) fn or_word(self, variables: &[&str]) -> Self {
        match self.form {
            Form::Variable(word) if !variables.contains(&word.as_str()) => {
                Self { form: Form::Constant(Value::Text(word)), ..self }
            }
            _ => self,
        }
    }
}

impl Cursor {
    pub(crate) fn expression(&mut self) -> Result<Expression, Mistake> {
        self.nested(|cursor| cursor.chain(0))
    }

    fn chain(&mut self, level: usize) -> Result<Expression, Mistake> {
        let start = self.span();
        let Some(operators) = LEVELS.get(level) else { return self.operand() };
        if level == COMPARISONS && self.takes("not") {
            let inner = self.nested(|cursor| cursor.chain(level))?;
            return Ok(Expression { span: self.since(&start), form: Form::Call("not".to_owned(), vec![inner]) });
        }
        let (first, mut rest) = (self.chain(level + 1)?, Vec::new());
        while let Some(operator) = operators.iter().find(|operator| self.takes(operator)) {
            rest.push((*operator, self.chain(level + 1)?));
        }
        Ok(if rest.is_empty() {
            first
        } else {
            Expression { span: self.since(&start), form: Form::Chain(first.into(), rest) }
        })
    }

    /// An expression with no operator outside brackets.
    pub(crate) fn operand(&mut self) -> Result<Expression, Mistake> {
        let start = self.span();
        if !matches!(self.peek(), Token::Number(_) | Token::Text(_) | Token::Word(_) | Token::Mark("(" | "-")) {
            return Err(self.expected("a number, a text or a name"));
        }
        let form = match self.advance() {
            Token::Number(number) => Form::Constant(Value::Number(number)),
            Token::Text(text) => Form::Constant(Value::Text(text)),
            Token::Word(word) if word == "true" || word == "false" => Form::Constant(Value::Truth(word == "true")),
            Token::Word(word) if self.takes("(") => Form::Call(word, self.arguments()?),
            Token::Word(word) => Form::Variable(word),
            Token::Mark("-") => Form::Call("-".to_owned(), vec![self.nested(Self::operand)?]),
            _ => match (self.expression()?, self.takes(",")) {
                (only, false) => (only.form, self.expect(")")?).0,
                (first, true) => Form::Call("list".to_owned(), [vec![first], self.arguments()?].concat()),
            },
        };
        Ok(Expression { span: self.since(&start), form })
    }

    /// Those after an opening bracket.
    pub(crate) fn arguments(&mut self) -> Result<Vec<Expression>, Mistake> {
        let mut all = Vec::new();
        while !self.takes(")") {
            if !all.is_empty() && !self.takes(",") {
                return Err(self.expected("`,` or `)`"));
            }
            all.push(self.expression()?);
        }
        Ok(all)
    }
}
