//! The values that literals stand for.

use std::cmp::Ordering;

use crate::{Literal, XSD};

/// Fourteen hours in nanoseconds: how far a time without a zone may lie from the same time in UTC.
pub(super) const ZONE_SPAN: i128 = 14 * 3600 * NANOSECONDS;
const NANOSECONDS: i128 = 1_000_000_000;
const FRACTION_DIGITS: usize = 38;

/// A data value. Two are equal exactly if OWL 2 holds them identical.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct DataValue {
    pub(super) shape: Shape,
    /// What tells it from other values of its shape. `None` if it is alone, or stands for any that no literal names.
    pub(super) identity: Option<Box<str>>,
}

/// All that datatypes and facets can see of a value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) enum Shape {
    Number(Number),
    /// By [`rank`].
    Float(i128),
    /// By [`rank`].
    Double(i128),
    Boolean(bool),
    /// Nanoseconds since the year 0, whether it lies a little later than that, and the zone in minutes.
    Time(i128, bool, Option<i16>),
    Text(Spelling, u64),
    /// A value of a sort whose only facets are lengths, or that has none.
    Sized(Sort, u64),
    /// A value in none of the datatypes of OWL 2.
    Other,
}

/// A decimal, or a number a little above it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) struct Number {
    pub(super) floor: i128,
    /// The first [`FRACTION_DIGITS`] digits of what exceeds the floor.
    fraction: u128,
    /// For a number a little above: the narrowest sort that holds it.
    pub(super) above: Option<Sort>,
}

/// The string datatypes. Each holds the ones before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) enum Spelling {
    Language,
    NoColonName,
    Name,
    NameToken,
    Token,
    Normalized,
    Any,
}

/// The datatypes that are not restrictions of others by facets. Of the first four, each holds the ones before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) enum Sort {
    Integer,
    Decimal,
    Rational,
    Real,
    Float,
    Double,
    Boolean,
    Time,
    ZonedTime,
    Text(Spelling),
    Tagged,
    Uri,
    Hex,
    Base64,
    Xml,
}

impl DataValue {
    /// The value of a literal; `None` if it is malformed or has more digits than we can hold.
    pub fn of(literal: &Literal) -> Option<Self> {
        let (text, length) = (&*literal.lexical, literal.lexical.chars().count() as u64);
        let alone = |shape| Self { shape, identity: None };
        let named = |shape, identity: String| Self { shape, identity: Some(identity.into()) };
        if let Some(language) = &literal.language {
            return Some(named(Shape::Sized(Sort::Tagged, length), format!("{text}@{language}")));
        }
        let Some(sort) = Sort::named(&literal.datatype) else {
            let opaque = matches!(super::Test::named(&literal.datatype), super::Test::Opaque(_));
            return opaque.then(|| named(Shape::Other, format!("{} {}", literal.datatype, text.trim())));
        };
        Some(match sort {
            Sort::Integer if text.contains('.') => return None,
            Sort::Integer | Sort::Decimal | Sort::Rational | Sort::Real => alone(Shape::Number(Number::parse(text)?)),
            Sort::Float => alone(Shape::float(text.parse().ok()?)),
            Sort::Double => alone(Shape::double(text.parse().ok()?)),
            Sort::Boolean => alone(Shape::Boolean(text.parse().ok()?)),
            Sort::Time | Sort::ZonedTime => alone(parse_time(text.trim()).filter(|&time| sort.holds(time))?),
            Sort::Text(_) => named(Shape::Text(Spelling::of(text), length), text.into()),
            Sort::Uri | Sort::Xml => named(Shape::Sized(sort, length), text.into()),
            Sort::Hex if length % 2 == 0 && text.bytes().all(|byte| byte.is_ascii_hexdigit()) => {
                named(Shape::Sized(sort, length / 2), text.to_uppercase())
            }
            Sort::Base64 => {
                let digits: String = text.chars().filter(|&c| !c.is_whitespace() && c != '=').collect();
                named(Shape::Sized(sort, digits.len() as u64 * 3 / 4), digits)
            }
            Sort::Hex | Sort::Tagged => return None,
        })
    }

    pub(super) fn has_opaque_datatype(&self, iri: &str) -> bool {
        let rest = self.identity.as_ref().and_then(|identity| identity.strip_prefix(iri));
        self.shape == Shape::Other && rest.is_some_and(|rest| rest.starts_with(' '))
    }
}

impl Shape {
    pub(super) fn float(number: f32) -> Self {
        let bits = if number.is_nan() { f32::INFINITY.to_bits() + 1 } else { number.abs().to_bits() };
        Self::Float(rank(bits.into(), number.is_sign_negative() && !number.is_nan()))
    }

    pub(super) fn double(number: f64) -> Self {
        let bits = if number.is_nan() { f64::INFINITY.to_bits() + 1 } else { number.abs().to_bits() };
        Self::Double(rank(bits, number.is_sign_negative() && !number.is_nan()))
    }

    /// The order that facets use; `None` if the two cannot be compared.
    pub(super) fn compare(self, other: Self) -> Option<Ordering> {
        // The two zeros have the ranks -1 and 0, and compare as equal.
        let zeros_united = |rank: i128| rank + i128::from(rank < 0);
        if [self, other].iter().any(|&shape| shape == Self::float(f32::NAN) || shape == Self::double(f64::NAN)) {
            return None;
        }
        match (self, other) {
            (Self::Number(a), Self::Number(b)) => Some(a.cmp(&b)),
            (Self::Float(a), Self::Float(b)) | (Self::Double(a), Self::Double(b)) => {
                Some(zeros_united(a).cmp(&zeros_united(b)))
            }
            (Self::Time(a, a_later, a_zone), Self::Time(b, b_later, b_zone)) => {
                let shifted = |by| (a + by, a_later).cmp(&(b, b_later));
                let certain = a_zone.is_some() == b_zone.is_some() || shifted(ZONE_SPAN) == shifted(-ZONE_SPAN);
                certain.then(|| shifted(0))
            }
            _ => None,
        }
    }

    pub(super) fn length(self) -> Option<u64> {
        match self {
            Self::Text(_, length) | Self::Sized(_, length) => Some(length),
            _ => None,
        }
    }
}

/// Numbers floating-point values in order, without gaps. Not-a-number comes right after infinity.
fn rank(magnitude: u64, negative: bool) -> i128 {
    if negative { -1 - i128::from(magnitude) } else { magnitude.into() }
}

impl Number {
    /// Larger than any number that is parsed, and far from overflow.
    pub(super) const HUGE: i128 = i128::MAX / 4;

    pub(super) fn whole(floor: i128) -> Self {
        Self { floor, fraction: 0, above: None }
    }

    fn parse(text: &str) -> Option<Self> {
        let canonical = Literal::decimal(text.trim())?.lexical;
        let (whole, digits) = canonical.split_once('.').unwrap_or((&canonical, ""));
        let whole = whole.parse::<i128>().ok().filter(|whole| whole.unsigned_abs() < Self::HUGE as u128 / 2)?;
        let fraction: u128 =
            (digits.len() <= FRACTION_DIGITS).then(|| format!("{digits:0<FRACTION_DIGITS$}"))?.parse().ok()?;
        Some(if canonical.starts_with('-') && fraction > 0 {
            Self { floor: whole - 1, fraction: 10u128.pow(FRACTION_DIGITS as u32) - fraction, above: None }
        } else {
            Self { floor: whole, fraction, above: None }
        })
    }

    /// The largest integer below it.
    pub(super) fn integer_below(self) -> i128 {
        self.floor - i128::from(self.fraction == 0)
    }

    fn sort(self) -> Sort {
        self.above.unwrap_or(if self.fraction == 0 { Sort::Integer } else { Sort::Decimal })
    }
}

impl Spelling {
    pub(super) const ALL: [Self; 7] =
        [Self::Language, Self::NoColonName, Self::Name, Self::NameToken, Self::Token, Self::Normalized, Self::Any];

    /// The narrowest datatype that holds the text.
    fn of(text: &str) -> Self {
        let starts_name = |c: char| c.is_alphabetic() || matches!(c, '_' | ':');
        let in_name =
            |c: char| starts_name(c) || c.is_numeric() || matches!(c, '-' | '.' | '·' | '\u{300}'..='\u{36f}');
        let is_subtag = |(position, tag): (usize, &str)| {
            let fits = |byte: u8| byte.is_ascii_alphabetic() || (position > 0 && byte.is_ascii_digit());
            (1..=8).contains(&tag.len()) && tag.bytes().all(fits)
        };
        if text.contains(['\t', '\n', '\r']) {
            Self::Any
        } else if text.starts_with(' ') || text.ends_with(' ') || text.contains("  ") {
            Self::Normalized
        } else if text.is_empty() || !text.chars().all(in_name) {
            Self::Token
        } else if !text.starts_with(starts_name) {
            Self::NameToken
        } else if text.contains(':') {
            Self::Name
        } else if text.split('-').enumerate().all(is_subtag) {
            Self::Language
        } else {
            Self::NoColonName
        }
    }
}

impl Sort {
    pub(super) fn named(iri: &str) -> Option<Self> {
        Some(match iri.strip_prefix(XSD).unwrap_or(iri) {
            "http://www.w3.org/2002/07/owl#real" => Self::Real,
            "http://www.w3.org/2002/07/owl#rational" => Self::Rational,
            "http://www.w3.org/1999/02/22-rdf-syntax-ns#langString" => Self::Tagged,
            "http://www.w3.org/1999/02/22-rdf-syntax-ns#XMLLiteral" => Self::Xml,
            "decimal" => Self::Decimal,
            "integer" => Self::Integer,
            "float" => Self::Float,
            "double" => Self::Double,
            "boolean" => Self::Boolean,
            "dateTime" => Self::Time,
            "dateTimeStamp" => Self::ZonedTime,
            "string" => Self::Text(Spelling::Any),
            "normalizedString" => Self::Text(Spelling::Normalized),
            "token" => Self::Text(Spelling::Token),
            "NMTOKEN" => Self::Text(Spelling::NameToken),
            "Name" => Self::Text(Spelling::Name),
            "NCName" => Self::Text(Spelling::NoColonName),
            "language" => Self::Text(Spelling::Language),
            "anyURI" => Self::Uri,
            "hexBinary" => Self::Hex,
            "base64Binary" => Self::Base64,
            _ => return None,
        })
    }

    pub(super) fn holds(self, shape: Shape) -> bool {
        match (self, shape) {
            (_, Shape::Number(number)) => (number.sort()..=Self::Real).contains(&self),
            (Self::Text(widest), Shape::Text(spelling, _)) => spelling <= widest,
            (_, Shape::Sized(sort, _)) => sort == self,
            (Self::Float, Shape::Float(_))
            | (Self::Double, Shape::Double(_))
            | (Self::Boolean, Shape::Boolean(_))
            | (Self::Time, Shape::Time(..))
            | (Self::ZonedTime, Shape::Time(_, _, Some(_))) => true,
            _ => false,
        }
    }
}

/// Reads `2024-02-29T12:00:00.5+01:00`, with or without the fraction and the zone.
fn parse_time(text: &str) -> Option<Shape> {
    let field =
        |text: &str, most: u8| text.parse::<u8>().ok().filter(|&n| n <= most && text.len() == 2).map(i128::from);
    let (date, rest) = text.split_once('T')?;
    let mut date = date.rsplitn(3, '-');
    let (day, month, year) = (field(date.next()?, 31)?, field(date.next()?, 12)?, date.next()?.parse::<i64>().ok()?);
    let (clock, zone) = rest.split_at(rest.find(['Z', '+', '-']).unwrap_or(rest.len()));
    let zone = match zone {
        "" => None,
        "Z" => Some(0),
        _ => {
            let (hours, minutes) = zone[1..].split_once(':')?;
            Some((field(hours, 14)? * 60 + field(minutes, 59)?) * if zone.starts_with('-') { -1 } else { 1 })
        }
    };
    let (clock, fraction) = clock.split_once('.').unwrap_or((clock, ""));
    let fraction = fraction.trim_end_matches('0');
    let nanoseconds: u32 = (fraction.len() <= 9).then(|| format!("{fraction:0<9}"))?.parse().ok()?;
    let mut clock = clock.splitn(3, ':');
    let (hour, minute, second) = (field(clock.next()?, 24)?, field(clock.next()?, 59)?, field(clock.next()?, 59)?);
    let minutes = (days(year.into(), month, day) * 24 + hour) * 60 + minute - zone.unwrap_or(0);
    let instant = (minutes * 60 + second) * NANOSECONDS + i128::from(nanoseconds);
    (day > 0 && month > 0).then_some(Shape::Time(instant, false, zone.map(|minutes| minutes as i16)))
}

/// Numbers the days of the Gregorian calendar. Years start in March here, so that a leap day comes last.
fn days(year: i128, month: i128, day: i128) -> i128 {
    let (year, month) = if month > 2 { (year, month - 3) } else { (year - 1, month + 9) };
    year * 365 + year.div_euclid(4) - year.div_euclid(100) + year.div_euclid(400) + (153 * month + 2) / 5 + day
}
