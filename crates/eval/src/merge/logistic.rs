//! Logistic regression with a Gaussian prior, by Newton's method.

const MOST_STEPS: usize = 100;
const TOLERANCE: f64 = 1e-7;

/// What is believed of a weight before any example is seen.
#[derive(Clone, Copy, Debug)]
pub(super) struct Prior {
    pub mean: f64,
    /// The inverse of the variance; positive.
    pub strength: f64,
}

/// The inputs of one example, and whether it is positive.
pub(super) type Row = (Vec<f64>, bool);

pub(super) fn sigmoid(log_odds: f64) -> f64 {
    1.0 / (1.0 + (-log_odds).exp())
}

pub(super) fn dot(first: &[f64], second: &[f64]) -> f64 {
    first.iter().zip(second).map(|(a, b)| a * b).sum()
}

/// The most probable weights, one for each prior.
pub(super) fn fit(rows: &[Row], priors: &[Prior]) -> Vec<f64> {
    let mut weights = vec![0.0; priors.len()];
    let mut least = loss(rows, priors, &weights);
    for _ in 0..MOST_STEPS {
        let step = newton_step(rows, priors, &weights);
        // A whole step can overshoot far from the optimum, so halve it until it helps.
        let trials = (0..20).map(|halvings| {
            let trial: Vec<f64> = weights.iter().zip(&step).map(|(w, s)| w - s * 0.5_f64.powi(halvings)).collect();
            (loss(rows, priors, &trial), trial)
        });
        let Some((lower, better)) = trials.into_iter().find(|(loss, _)| *loss <= least) else { break };
        let gain = least - lower;
        (least, weights) = (lower, better);
        if gain < TOLERANCE {
            break;
        }
    }
    weights
}

/// The negative logarithm of the posterior, up to a constant.
fn loss(rows: &[Row], priors: &[Prior], weights: &[f64]) -> f64 {
    let surprise = |(inputs, positive): &Row| {
        let against = if *positive { -dot(inputs, weights) } else { dot(inputs, weights) };
        against.max(0.0) + (-against.abs()).exp().ln_1p()
    };
    let penalty = priors.iter().zip(weights).map(|(prior, weight)| prior.strength * (weight - prior.mean).powi(2));
    rows.iter().map(surprise).sum::<f64>() + penalty.sum::<f64>() / 2.0
}

fn newton_step(rows: &[Row], priors: &[Prior], weights: &[f64]) -> Vec<f64> {
    let mut gradient: Vec<f64> = priors.iter().zip(weights).map(|(p, weight)| p.strength * (weight - p.mean)).collect();
    let mut hessian: Vec<Vec<f64>> = (1..=priors.len()).map(|length| vec![0.0; length]).collect();
    hessian.iter_mut().zip(priors).enumerate().for_each(|(at, (row, prior))| row[at] = prior.strength);
    for (inputs, positive) in rows {
        let probability = sigmoid(dot(inputs, weights));
        for (at, &input) in inputs.iter().enumerate().filter(|(_, input)| **input != 0.0) {
            gradient[at] += (probability - f64::from(*positive)) * input;
            let curvature = probability * (1.0 - probability) * input;
            hessian[at].iter_mut().zip(inputs).for_each(|(entry, other)| *entry += curvature * other);
        }
    }
    solve(hessian, gradient)
}

/// Solves A·x = b by Cholesky's method. `lower` is the lower triangle of A, which is positive definite.
fn solve(mut lower: Vec<Vec<f64>>, mut x: Vec<f64>) -> Vec<f64> {
    for row in 0..x.len() {
        for column in 0..=row {
            let rest = lower[row][column] - dot(&lower[row][..column], &lower[column][..column]);
            lower[row][column] = if row == column { rest.sqrt() } else { rest / lower[column][column] };
        }
        x[row] = (x[row] - dot(&lower[row][..row], &x)) / lower[row][row];
    }
    for row in (0..x.len()).rev() {
        let known: f64 = (row + 1..x.len()).map(|later| lower[later][row] * x[later]).sum();
        x[row] = (x[row] - known) / lower[row][row];
    }
    x
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_nearby_weights_are_more_probable() {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..100 {
            let size = random.usize(1..6);
            let prior = |_| Prior { mean: 6.0 * random.f64() - 3.0, strength: 0.01 + random.f64() };
            let priors: Vec<Prior> = (0..size).map(prior).collect();
            let count = random.usize(..30);
            let row = |_| ((0..size).map(|_| f64::from(random.i8(-3..4))).collect(), random.u8(..4) > 0);
            let rows: Vec<Row> = (0..count).map(row).collect();
            let weights = fit(&rows, &priors);
            for _ in 0..20 {
                let nearby: Vec<f64> = weights.iter().map(|weight| weight + 0.02 * (random.f64() - 0.5)).collect();
                assert!(loss(&rows, &priors, &weights) <= loss(&rows, &priors, &nearby) + 1e-9);
            }
        }
    }

    #[test]
    fn a_lone_bias_gives_the_share_of_positives() {
        let rows: Vec<Row> = (0..400).map(|at| (vec![1.0], at % 4 > 0)).collect();
        assert!((sigmoid(fit(&rows, &[Prior { mean: 0.0, strength: 1e-6 }])[0]) - 0.75).abs() < 1e-6);
    }
}
