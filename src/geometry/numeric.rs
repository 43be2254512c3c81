//! Quadrature and root finding.

/// The 8-point Gauss-Legendre rule on [0, 1].
pub(super) const NODES: [f64; 8] = [
    0.019855071751231884,
    0.10166676129318664,
    0.2372337950418355,
    0.4082826787521751,
    0.591717321247825,
    0.7627662049581645,
    0.8983332387068134,
    0.9801449282487681,
];
pub(super) const WEIGHTS: [f64; 8] = [
    0.05061426814518813,
    0.11119051722668724,
    0.15685332293894363,
    0.181341891689181,
    0.181341891689181,
    0.15685332293894363,
    0.11119051722668724,
    0.05061426814518813,
];

fn gauss(f: &impl Fn(f64) -> f64, from: f64, to: f64) -> f64 {
    let width = to - from;
    width * NODES.iter().zip(WEIGHTS).map(|(node, weight)| weight * f(from + node * width)).sum::<f64>()
}

/// Integrates a smooth function to rounding accuracy, by halving until the halves agree with the whole.
pub(crate) fn integrate(f: impl Fn(f64) -> f64, from: f64, to: f64) -> f64 {
    fn refine(f: &impl Fn(f64) -> f64, from: f64, to: f64, whole: f64, slack: f64, splits: &mut u32) -> f64 {
        let middle = (from + to) / 2.0;
        let (left, right) = (gauss(f, from, middle), gauss(f, middle, to));
        if *splits > 0 && (left + right - whole).abs() > slack {
            *splits -= 1;
            refine(f, from, middle, left, slack, splits) + refine(f, middle, to, right, slack, splits)
        } else {
            left + right
        }
    }
    let whole = gauss(&f, from, to);
    // The count of splits bounds the work on a function that never settles.
    refine(&f, from, to, whole, 1e-14 * whole.abs().max((to - from).abs()), &mut 64)
}

/// The root of a function that is negative at `low` and positive at `high`.
///
/// `f` gives value and slope. Newton's method, with bisection wherever it would leave the bracket.
pub(crate) fn solve_rising(f: impl Fn(f64) -> (f64, f64), mut low: f64, mut high: f64, guess: f64) -> f64 {
    let mut x = guess.max(low).min(high);
    for _ in 0..100 {
        let (value, slope) = f(x);
        if value < 0.0 {
            low = x;
        } else if value > 0.0 {
            high = x;
        } else {
            break;
        }
        let step = value / slope;
        // Convergence is quadratic, so what is left after so small a step is below rounding.
        if step.abs() <= 1e-10 * x.abs() {
            return (x - step).max(low).min(high);
        }
        let next = if x - step > low && x - step < high { x - step } else { (low + high) / 2.0 };
        if next == x {
            break;
        }
        x = next;
    }
    x
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn integrates_to_closed_forms() {
        assert!((integrate(f64::sin, 0.0, 20.0) - (1.0 - 20f64.cos())).abs() < 1e-13);
        let arc = (50.0 * 2501f64.sqrt() + 50f64.asinh()) / 2.0;
        assert!((integrate(|x| x.hypot(1.0), 0.0, 50.0) - arc).abs() < 1e-11);
    }

    #[test]
    fn solves_where_newton_alone_diverges() {
        let root = solve_rising(|x| ((x - 3.0).atan(), 1.0 / (1.0 + (x - 3.0).powi(2))), 0.0, 100.0, 90.0);
        assert!((root - 3.0).abs() < 1e-14);
    }
}
