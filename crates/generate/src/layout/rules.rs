//! The rules and features of things, which recipes and ontologies write alike.

use crate::lang::{Cursor, Expression, Mistake, Span, Token, Words, did_you_mean};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Verb {
    // What it stands on.
    On,
    In,
    Hung,
    // Area rules that give a position. The last is none.
    Against,
    Corner,
    NextTo,
    LeftOf,
    RightOf,
    InFront,
    Around,
    Above,
    Under,
    Touching,
    Along,
    AtBack,
    Rows,
    Anywhere,
    // Area rules that only narrow.
    Inside,
    Outside,
    // Grid rules.
    Within,
    Beyond,
    Facing,
    Visible,
    // Weights.
    Near,
    Away,
    Closest,
    Centred,
    // How it is sought.
    Turned,
    Angles,
    Grid,
    Stacked,
    Mixed,
    Wide,
    High,
    Deep,
    // Features.
    Solid,
    OpenBelow,
    OpenAbove,
    Flat,
    ClearFront,
    ClearBack,
    ClearSides,
    Top,
    Storage,
    // Of doors and windows.
    At,
    To,
}

/// `T` is a target, `N` a number, and what is in brackets may be left out. The first that fits is taken.
const PATTERNS: &[(&str, Verb)] = &[
    ("in front of T [by N to N]", Verb::InFront),
    ("in corner", Verb::Corner),
    ("in rows [by N] [every N]", Verb::Rows),
    ("in T", Verb::In),
    ("on T", Verb::On),
    ("hung N", Verb::Hung),
    ("against T", Verb::Against),
    ("next to T [by N to N]", Verb::NextTo),
    ("left of T [by N to N] [every N]", Verb::LeftOf),
    ("right of T [by N to N] [every N]", Verb::RightOf),
    ("along T [by N to N] [every N]", Verb::Along),
    ("around T", Verb::Around),
    ("above T", Verb::Above),
    ("under T", Verb::Under),
    ("touching T", Verb::Touching),
    ("at back", Verb::AtBack),
    ("anywhere", Verb::Anywhere),
    ("inside T", Verb::Inside),
    ("outside T", Verb::Outside),
    ("within N of T", Verb::Within),
    ("beyond N from T", Verb::Beyond),
    ("facing T", Verb::Facing),
    ("visible from T", Verb::Visible),
    ("near T [by N]", Verb::Near),
    ("away from T [by N]", Verb::Away),
    ("closest to T", Verb::Closest),
    ("centred", Verb::Centred),
    ("centered", Verb::Centred),
    ("turned N", Verb::Turned),
    ("angles N", Verb::Angles),
    ("grid N", Verb::Grid),
    ("stacked", Verb::Stacked),
    ("mixed", Verb::Mixed),
    ("solid", Verb::Solid),
    ("open below", Verb::OpenBelow),
    ("open above", Verb::OpenAbove),
    ("flat", Verb::Flat),
    ("clearance front N", Verb::ClearFront),
    ("clearance back N", Verb::ClearBack),
    ("clearance sides N", Verb::ClearSides),
    ("top", Verb::Top),
    ("storage", Verb::Storage),
    ("at N", Verb::At),
    ("to T", Verb::To),
];
const SIZES: [(&str, Verb); 3] = [("wide", Verb::Wide), ("high", Verb::High), ("deep", Verb::Deep)];
/// A name of several words ends at one of these.
const STOPS: [&str; 6] = ["by", "every", "until", "as", "where", "from"];

impl Verb {
    pub(super) fn is_ground(self) -> bool {
        self as u8 <= Self::Hung as u8
    }

    fn is_position(self) -> bool {
        (Self::Against as u8..=Self::Anywhere as u8).contains(&(self as u8))
    }

    /// Whether it says where a thing may be, and so can leave it no room.
    pub(super) fn narrows(self) -> bool {
        self != Self::Anywhere && (Self::Against as u8..=Self::Visible as u8).contains(&(self as u8))
    }

    /// Whether this, said nearer to a thing, takes the place of another that it inherits.
    pub(super) fn overrides(self, other: Self) -> bool {
        let both = |verbs: &[Self]| verbs.contains(&self) && verbs.contains(&other);
        match self {
            Self::Inside | Self::Outside | Self::Within | Self::Beyond | Self::Near | Self::Away => false,
            Self::Against | Self::Corner if other == Self::ClearBack => true,
            _ if self.is_ground() => other.is_ground() || other.is_position(),
            _ if self.is_position() => other.is_position() || other == Self::Centred,
            _ => {
                self == other
                    || both(&[Self::Closest, Self::Centred])
                    || both(&[Self::Solid, Self::OpenBelow, Self::OpenAbove, Self::Flat])
            }
        }
    }
}

/// A name, a class or a side of the room, or a point.
#[derive(Clone, Debug)]
pub(super) enum Aim {
    Words(Words),
    Point(Box<[Expression; 2]>),
}

#[derive(Clone, Debug)]
pub(super) struct Rule {
    pub(super) verb: Verb,
    pub(super) span: Span,
    pub(super) aim: Option<Aim>,
    /// One for each `N` of its pattern.
    pub(super) numbers: Vec<Option<Expression>>,
}

impl Cursor {
    /// Those after a colon, if there is one.
    pub(super) fn rules(&mut self) -> Result<Vec<Rule>, Mistake> {
        if self.takes(":") { self.listed_rules() } else { Ok(Vec::new()) }
    }

    pub(super) fn listed_rules(&mut self) -> Result<Vec<Rule>, Mistake> {
        self.listed(Self::rule)
    }

    fn rule(&mut self) -> Result<Rule, Mistake> {
        let opening = |pattern: &'static str| pattern.split(['T', 'N', '[']).next().unwrap_or_default().trim_end();
        let start = self.span();
        let Some(&(pattern, verb)) = PATTERNS.iter().find(|(pattern, _)| self.sees(opening(pattern))) else {
            return self.size();
        };
        let (mut rule, mut is_skipping) = (Rule { verb, span: start.clone(), aim: None, numbers: Vec::new() }, false);
        let explain = |mistake: Mistake| mistake.with_hint(format!("write `{}`", spelt_out(pattern)));
        for word in pattern.split(' ') {
            is_skipping = word.strip_prefix('[').map_or(is_skipping, |first| !self.sees(first));
            match word.trim_matches(['[', ']']) {
                "N" => rule.numbers.push((!is_skipping).then(|| self.expression()).transpose().map_err(explain)?),
                _ if is_skipping => {}
                "T" => rule.aim = Some(self.aim().map_err(explain)?),
                word => self.expect(word).map_err(explain)?,
            }
        }
        Ok(Rule { span: self.since(&start), ..rule })
    }

    /// The only rules that start with a number.
    fn size(&mut self) -> Result<Rule, Mistake> {
        let (start, first) = (self.span(), self.peek().clone());
        let size =
            self.expression().map_err(|_| start.mistake("expected a rule, such as `against wall` or `2 wide`"))?;
        match (SIZES.iter().find(|(word, _)| self.takes(word)), first) {
            (Some(&(_, verb)), _) => Ok(Rule { verb, span: self.since(&start), aim: None, numbers: vec![Some(size)] }),
            (None, Token::Word(word)) => {
                let patterns = PATTERNS.iter().map(|(pattern, _)| *pattern);
                let own = Vec::from_iter(patterns.clone().filter(|pattern| pattern.split(' ').next() == Some(&word)));
                let hint = match own.is_empty() {
                    true => did_you_mean(&word, patterns.filter_map(|pattern| pattern.split(' ').next())),
                    false => Some(format!("write `{}`", spelt_out(&own.join("` or `")))),
                };
                Err(start
                    .mistake("this is no rule")
                    .with_hint(hint.unwrap_or("docs/layout.md lists the rules".to_owned())))
            }
            _ => Err(self.expected("`wide`, `high` or `deep`")),
        }
    }

    fn aim(&mut self) -> Result<Aim, Mistake> {
        if self.sees("(") { self.point().map(|point| Aim::Point(point.into())) } else { self.words().map(Aim::Words) }
    }

    /// A name of one or more words, or any text in quotes. A wall may have a number.
    pub(super) fn words(&mut self) -> Result<Words, Mistake> {
        let (start, mut words) = (self.span(), Vec::new());
        loop {
            match self.peek() {
                Token::Text(text) if words.is_empty() => {
                    words.push(if text.contains(':') { text.clone() } else { text.to_lowercase() })
                }
                Token::Word(word) if !STOPS.contains(&word.as_str()) => words.push(word.clone()),
                Token::Number(number) if words == ["wall"] => words.push(number.to_string()),
                _ if words.is_empty() => return Err(self.expected("a name or a class")),
                _ => return Ok(Words { text: words.join(" "), span: self.since(&start) }),
            }
            self.advance();
        }
    }
}

fn spelt_out(pattern: &str) -> String {
    pattern.replace('N', "NUMBER").replace(" T", " THING")
}
