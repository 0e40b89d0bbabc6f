//! Counting the values in a range.
//!
//! The bounds and literals that a range mentions cut the value space into regions that the range holds either wholly or
//! not at all, so one value of each region decides.

use std::collections::BTreeSet;
use std::ops::RangeInclusive;

use super::value::{Number, Shape, Sort, Spelling, ZONE_SPAN};
use super::{DataRange, DataValue, Test};

/// Every way to decide the opaque and unsupported tests is tried, up to this many tests.
const MOST_OPEN_TESTS: usize = 10;
const ZONES: RangeInclusive<i128> = -14 * 60..=14 * 60;

/// Whether a range has as many values as were asked for.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Extent {
    /// It has, if it [is exact](DataRange::is_exact).
    Enough,
    /// It has fewer: at most these.
    Only(Vec<DataValue>),
    /// They could not be counted.
    Unknown,
}

/// Values that a range cannot tell apart.
enum Region {
    /// One value for each number in the interval.
    Listed(RangeInclusive<i128>, Box<dyn Fn(i128) -> DataValue>),
    /// At least so many values like this one, less those that the range names.
    Unlisted(Shape, u64),
}

impl Region {
    fn single(value: DataValue) -> Self {
        Self::Listed(0..=0, Box::new(move |_| value.clone()))
    }

    fn run(numbers: RangeInclusive<i128>, shape: impl Fn(i128) -> Shape + 'static) -> Self {
        Self::Listed(numbers, Box::new(move |number| unnamed(shape(number))))
    }

    fn infinite(shape: Shape) -> Self {
        Self::Unlisted(shape, u64::MAX)
    }
}

fn unnamed(shape: Shape) -> DataValue {
    DataValue { shape, identity: None }
}

impl DataRange {
    /// Whether it holds at least `wanted` values.
    pub fn extent(&self, wanted: usize) -> Extent {
        let landmarks = Landmarks::of(&self.0);
        if landmarks.open.len() > MOST_OPEN_TESTS {
            return Extent::Unknown;
        }
        let may_hold = |value: &DataValue| {
            (0..1u32 << landmarks.open.len()).any(|truths| {
                let open =
                    |test: &Test| landmarks.open.iter().position(|&open| open == test).map(|i| truths >> i & 1 == 1);
                self.0.holds(value, &open) == Some(true)
            })
        };
        let (mut values, mut unlisted) = (Vec::new(), None);
        for region in landmarks.regions() {
            match region {
                Region::Listed(numbers, value) if !numbers.is_empty() && may_hold(&value(*numbers.start())) => {
                    if numbers.end() - numbers.start() + 1 >= (wanted - values.len()) as i128 {
                        return Extent::Enough;
                    }
                    values.extend(numbers.map(value));
                }
                Region::Unlisted(shape, size) if may_hold(&unnamed(shape)) => {
                    unlisted = unlisted.max(Some(size.saturating_sub(landmarks.members.len() as u64)));
                }
                _ => {}
            }
        }
        match unlisted {
            _ if unlisted.unwrap_or(0) >= (wanted - values.len()) as u64 => Extent::Enough,
            Some(_) => Extent::Unknown,
            None => Extent::Only(values),
        }
    }
}

/// What a range mentions.
#[derive(Default)]
struct Landmarks<'a> {
    /// Where a region of an ordered datatype ends.
    cuts: BTreeSet<Shape>,
    /// The lengths at which a region starts.
    lengths: BTreeSet<u64>,
    /// The values of other datatypes.
    members: BTreeSet<&'a DataValue>,
    open: Vec<&'a Test>,
}

impl<'a> Landmarks<'a> {
    fn of(test: &'a Test) -> Self {
        let mut found = Self { lengths: [1].into(), ..Self::default() };
        found.cuts.extend([-Number::HUGE, Number::HUGE].map(|end| Shape::Number(Number::whole(end))));
        found.cuts.extend([f32::NEG_INFINITY, -0.0, 0.0, f32::INFINITY, f32::NAN].map(Shape::float));
        found.cuts.extend([f64::NEG_INFINITY, -0.0, 0.0, f64::INFINITY, f64::NAN].map(Shape::double));
        found.cuts.extend([Shape::Boolean(false), Shape::Boolean(true), Shape::Time(-Number::HUGE, false, None)]);
        test.each_leaf(&mut |leaf| match leaf {
            Test::Is(value) if value.identity.is_some() => drop(found.members.insert(value)),
            Test::Is(DataValue { shape, .. }) | Test::Bound { limit: shape, .. } => drop(found.cuts.insert(*shape)),
            Test::Length(least, most) => {
                found.lengths.extend([Some(*least), most.checked_add(1)].into_iter().flatten())
            }
            Test::Opaque(_) | Test::Unsupported(_) if !found.open.contains(&leaf) => found.open.push(leaf),
            _ => {}
        });
        found
    }

    fn regions(&self) -> Vec<Region> {
        let mut regions = vec![Region::infinite(Shape::Other), Region::infinite(Shape::Sized(Sort::Xml, 0))];
        self.number_regions(&mut regions);
        self.time_regions(&mut regions);
        self.sized_regions(&mut regions);
        regions
    }

    fn number_regions(&self, regions: &mut Vec<Region>) {
        let points = self.cuts.iter().filter(|cut| !matches!(cut, Shape::Time(..)));
        regions.extend(points.map(|&cut| Region::single(unnamed(cut))));
        for (&low, &high) in self.cuts.iter().zip(self.cuts.iter().skip(1)) {
            match (low, high) {
                (Shape::Float(low), Shape::Float(high)) => regions.push(Region::run(low + 1..=high - 1, Shape::Float)),
                (Shape::Double(low), Shape::Double(high)) => {
                    regions.push(Region::run(low + 1..=high - 1, Shape::Double))
                }
                (Shape::Number(mut low), Shape::Number(high)) => {
                    regions
                        .push(Region::run(low.floor + 1..=high.integer_below(), |n| Shape::Number(Number::whole(n))));
                    for sort in [Sort::Decimal, Sort::Rational, Sort::Real] {
                        low.above = Some(sort);
                        regions.push(Region::infinite(Shape::Number(low)));
                    }
                }
                _ => {}
            }
        }
    }

    fn time_regions(&self, regions: &mut Vec<Region>) {
        let mut instants = BTreeSet::new();
        for cut in &self.cuts {
            if let &Shape::Time(instant, ..) = cut {
                instants.extend([instant - ZONE_SPAN, instant, instant + ZONE_SPAN]);
            }
        }
        for instant in instants {
            regions.extend([None, Some(0)].map(|zone| Region::infinite(Shape::Time(instant, true, zone))));
            regions.push(Region::single(unnamed(Shape::Time(instant, false, None))));
            let zoned = move |zone: i128| Shape::Time(instant, false, Some(zone as i16));
            let mut next = *ZONES.start();
            for cut in self.cuts.range(zoned(*ZONES.start())..=zoned(*ZONES.end())) {
                if let &Shape::Time(_, _, Some(zone)) = cut {
                    regions.extend([Region::run(next..=i128::from(zone) - 1, zoned), Region::single(unnamed(*cut))]);
                    next = i128::from(zone) + 1;
                }
            }
            regions.push(Region::run(next..=*ZONES.end(), zoned));
        }
    }

    fn sized_regions(&self, regions: &mut Vec<Region>) {
        let sorts = [Sort::Uri, Sort::Hex, Sort::Base64];
        let empty = sorts.map(|sort| Shape::Sized(sort, 0)).into_iter().chain([Shape::Text(Spelling::Token, 0)]);
        let empty: Vec<_> = empty.map(|shape| DataValue { shape, identity: Some("".into()) }).collect();
        let named: BTreeSet<_> = self.members.iter().copied().chain(&empty).collect();
        regions.extend(named.into_iter().cloned().map(Region::single));
        regions.push(Region::infinite(Shape::Sized(Sort::Tagged, 0)));
        let starts: Vec<u64> = self.lengths.range(1..).copied().collect();
        for (position, &length) in starts.iter().enumerate() {
            // Whatever its kind, a value has at least 26 choices for each character after the first.
            let longest = starts.get(position + 1).map_or(u64::MAX, |next| next - 1);
            let size = |first: u64| 26u64.saturating_pow((longest - 1).min(64) as u32).saturating_mul(first);
            regions.push(Region::infinite(Shape::Sized(Sort::Tagged, length)));
            regions.extend(sorts.map(|sort| Region::Unlisted(Shape::Sized(sort, length), size(26))));
            regions.extend(Spelling::ALL.map(|spelling| {
                let first = if spelling == Spelling::Language { 26 } else { 1 };
                Region::Unlisted(Shape::Text(spelling, length), size(first))
            }));
        }
    }
}
