use std::sync::Arc;

/// Of a long line, so many characters are shown on each side of a mistake.
const SHOWN: usize = 70;

#[derive(Debug)]
pub(crate) struct Source {
    pub(crate) name: String,
    /// With plain line ends.
    pub(crate) text: String,
}

impl Source {
    pub(crate) fn new(name: &str, text: &str) -> Arc<Self> {
        let text =
            text.trim_start_matches('\u{FEFF}').trim_end_matches('\u{1A}').replace("\r\n", "\n").replace('\r', "\n");
        Arc::new(Self { name: name.to_owned(), text })
    }
}

/// A stretch of a source.
#[derive(Clone, Debug)]
pub(crate) struct Span {
    pub(super) source: Arc<Source>,
    pub(super) bytes: std::ops::Range<usize>,
}

impl Span {
    pub(crate) fn text(&self) -> &str {
        &self.source.text[self.bytes.clone()]
    }

    /// Such as "kitchen, line 4".
    pub(crate) fn place(&self) -> String {
        format!("{}, line {}", self.source.name, self.line())
    }

    pub(crate) fn line(&self) -> usize {
        1 + self.source.text[..self.bytes.start].matches('\n').count()
    }

    /// The colour that a text from here means.
    pub(crate) fn colour(&self, text: &str) -> crate::error::Result<[u8; 3]> {
        let found = shapewright_library::parse_background(text).ok().flatten();
        found.ok_or_else(|| self.mistake("expected a colour, such as \"#c4a47c\"").into())
    }

    /// Which of some words a word here is.
    pub(crate) fn among<'a>(
        &self,
        sort: &str,
        word: &str,
        known: impl IntoIterator<Item = &'a str> + Clone,
    ) -> Result<usize, Mistake> {
        known.clone().into_iter().position(|own| own == word).ok_or_else(|| self.unknown(sort, word, known))
    }

    /// That a word here is none of some others.
    pub(crate) fn unknown<'a>(&self, sort: &str, word: &str, known: impl IntoIterator<Item = &'a str>) -> Mistake {
        let known = Vec::from_iter(known);
        let all = || (!known.is_empty()).then(|| format!("there are {:.300}", known.join(", ")));
        self.mistake(format!("there is no {sort} `{word:.60}`"))
            .with_hint(did_you_mean(word, known.clone()).or_else(all))
    }

    pub(crate) fn mistake(&self, message: impl ToString) -> Mistake {
        let (before, after) = self.source.text.split_at(self.bytes.start);
        let (before, after) =
            (before.rsplit('\n').next().unwrap_or_default(), after.split('\n').next().unwrap_or_default());
        let column = before.chars().count();
        let shown =
            String::from_iter(before.chars().skip(column.saturating_sub(SHOWN)).chain(after.chars().take(SHOWN)));
        let width = self.text().chars().count().min(after.chars().count()).clamp(1, SHOWN);
        Mistake {
            recipe: self.source.name.clone(),
            line: self.line(),
            column: column + 1,
            message: message.to_string(),
            hint: None,
            excerpt: format!(
                "  {}\n  {}{}",
                shown.replace('\t', " "),
                " ".repeat(column.min(SHOWN)),
                "^".repeat(width)
            ),
        }
    }
}

/// Something wrong at a place in a recipe.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Mistake {
    /// The recipe's name, or where else the text came from.
    pub recipe: String,
    /// From 1.
    pub line: usize,
    /// From 1, in characters.
    pub column: usize,
    /// What is wrong.
    pub message: String,
    /// What may mend it.
    pub hint: Option<String>,
    excerpt: String,
}

impl Mistake {
    pub(crate) fn with_hint(self, hint: impl Into<Option<String>>) -> Self {
        Self { hint: hint.into(), ..self }
    }
}

impl std::fmt::Display for Mistake {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{}, line {}: {}\n{}", self.recipe, self.line, self.message, self.excerpt)?;
        self.hint.iter().try_for_each(|hint| write!(f, "\n  hint: {hint}"))
    }
}

impl std::error::Error for Mistake {}

pub(crate) fn did_you_mean<'a>(word: &str, known: impl IntoIterator<Item = &'a str>) -> Option<String> {
    let word = String::from_iter(word.chars().take(60));
    let near = known.into_iter().map(|other| (strsim::osa_distance(&word, other), other));
    near.filter(|(slips, _)| (1..=1 + word.len() / 5).contains(slips))
        .min()
        .map(|(_, other)| format!("did you mean {other}?"))
}
