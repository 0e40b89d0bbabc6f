//! Lower bounds by Lagrangian relaxation.
//!
//! Give each row a price. An element's reduced cost is its weight less the prices of its rows. Then every hitting set
//! costs at least the sum of all prices and all negative reduced costs. Good prices are sought in floating point, but
//! the bound is computed in integers, so rounding never makes it wrong.

use super::Weight;
use super::effort::Effort;
use super::instance::{Fate, Instance};

/// Prices are rounded down to this fraction of a unit of weight.
const GRAIN: i128 = 1 << 12;

/// The step is halved after this many rounds without a better bound.
const PATIENCE: u32 = 12;

/// How much of the last direction the next one keeps.
const INERTIA: f64 = 0.7;

/// What the prices of an instance's rows prove.
pub struct Bound {
    /// In grains, like the reduced costs.
    value: i128,
    reduced_costs: Vec<i128>,
    /// Every cost is a multiple of this.
    unit: i128,
}

impl Bound {
    pub fn of(instance: &Instance) -> Self {
        let mut reduced_costs: Vec<i128> = instance.weights.iter().map(|&weight| i128::from(weight) * GRAIN).collect();
        let mut value = 0;
        for row in &instance.rows {
            let price = i128::from((row.price * GRAIN as f64) as i64);
            row.elements.iter().for_each(|&element| reduced_costs[element as usize] -= price);
            value += price;
        }
        value += reduced_costs.iter().filter(|&&cost| cost < 0).sum::<i128>();
        Self { value, reduced_costs, unit: unit(instance).into() }
    }

    /// No hitting set costs less.
    pub fn value(&self) -> Weight {
        self.rounded(self.value)
    }

    pub fn reduced_cost(&self, element: u32) -> Weight {
        (self.reduced_costs[element as usize] / GRAIN) as Weight
    }

    /// What every hitting set that costs less than `cutoff` does with each element.
    pub fn fates(&self, cutoff: Weight) -> Vec<Fate> {
        let fate = |&cost: &i128| match cost {
            _ if self.rounded(self.value + cost.abs()) < cutoff => Fate::Open,
            ..0 => Fate::Taken,
            _ => Fate::Barred,
        };
        self.reduced_costs.iter().map(fate).collect()
    }

    fn rounded(&self, grains: i128) -> Weight {
        let step = self.unit * GRAIN;
        ((grains.max(0) + step - 1) / step * self.unit) as Weight
    }
}

/// The greatest common divisor of the weights, and at least 1.
fn unit(instance: &Instance) -> Weight {
    let divisor = |mut a: Weight, &weight: &Weight| {
        let mut b = weight;
        while b != 0 {
            (a, b) = (b, a % b);
        }
        a
    };
    instance.weights.iter().fold(0, divisor).max(1)
}

/// Raises the prices of the rows, one after the other, as far as no reduced cost falls below 0.
pub fn ascend(instance: &mut Instance) {
    let mut slack: Vec<f64> = instance.weights.iter().map(|&weight| weight as f64).collect();
    let mut degrees = vec![0_u32; slack.len()];
    for row in &instance.rows {
        for &element in &row.elements {
            slack[element as usize] -= row.price;
            degrees[element as usize] += 1;
        }
    }
    // A row whose elements have few other rows takes the least from them.
    let mut order: Vec<usize> = (0..instance.rows.len()).collect();
    order.sort_by_cached_key(|&row| instance.rows[row].elements.iter().map(|&at| degrees[at as usize]).sum::<u32>());
    for row in order {
        let row = &mut instance.rows[row];
        let raise = row.elements.iter().map(|&element| slack[element as usize]).fold(f64::INFINITY, f64::min).max(0.0);
        row.elements.iter().for_each(|&element| slack[element as usize] -= raise);
        row.price += raise;
    }
}

/// Improves the prices by subgradient steps towards `target`, the cost of a known hitting set.
pub fn improve(instance: &mut Instance, target: Weight, rounds: u32, effort: &mut Effort<'_>) {
    let mut prices: Vec<f64> = instance.rows.iter().map(|row| row.price).collect();
    let mut direction = vec![0.0; prices.len()];
    let mut reduced_costs = Vec::new();
    let (enough, entries) = ((target - unit(instance)) as f64 + 0.5, instance.entries());
    let (mut best, mut pace, mut stale) = (f64::NEG_INFINITY, 1.0, 0);
    for _ in 0..rounds {
        let value = evaluate(instance, &prices, &mut reduced_costs);
        if value > best {
            (best, stale) = (value, 0);
            instance.rows.iter_mut().zip(&prices).for_each(|(row, &price)| row.price = price);
        } else if stale == PATIENCE {
            (pace, stale) = (pace / 2.0, 0);
        } else {
            stale += 1;
        }
        let length = turn(instance, &prices, &reduced_costs, &mut direction);
        effort.spend(2 * entries);
        if best > enough || length < 1e-9 || pace < 1e-4 || effort.is_spent() {
            break;
        }
        let step = pace * (target as f64 - value).max(0.0) / length;
        prices.iter_mut().zip(&direction).for_each(|(price, slope)| *price = (*price + step * slope).max(0.0));
    }
    ascend(instance);
}

fn evaluate(instance: &Instance, prices: &[f64], reduced_costs: &mut Vec<f64>) -> f64 {
    reduced_costs.clear();
    reduced_costs.extend(instance.weights.iter().map(|&weight| weight as f64));
    for (row, &price) in instance.rows.iter().zip(prices).filter(|(_, price)| **price > 0.0) {
        row.elements.iter().for_each(|&element| reduced_costs[element as usize] -= price);
    }
    prices.iter().sum::<f64>() + reduced_costs.iter().map(|cost| cost.min(0.0)).sum::<f64>()
}

/// Turns the direction towards the subgradient, and gives its squared length.
fn turn(instance: &Instance, prices: &[f64], reduced_costs: &[f64], direction: &mut [f64]) -> f64 {
    let mut length = 0.0;
    for ((row, &price), slope) in instance.rows.iter().zip(prices).zip(direction) {
        let hits = row.elements.iter().filter(|&&element| reduced_costs[element as usize] < 0.0).count();
        *slope = INERTIA * *slope + 1.0 - hits as f64;
        if price == 0.0 && *slope < 0.0 {
            *slope = 0.0;
        }
        length += *slope * *slope;
    }
    length
}
