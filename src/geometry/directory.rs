//! Finds a place in sorted distances without searching all of them.

/// Even bins over sorted distances. A plain binary search would be the largest part of evaluating a point.
#[derive(Clone, Debug)]
pub(crate) struct Directory {
    bins_per_length: f64,
    /// For each bin, and one more, how many distances lie in the bins before it.
    before: Vec<usize>,
}

impl Directory {
    /// For distances that rise from 0 to at most `length`.
    pub(crate) fn new(sorted: &[f64], length: f64) -> Self {
        let bins = 2 * sorted.len().max(1);
        let mut directory = Self { bins_per_length: bins as f64 / length, before: vec![0; bins + 1] };
        for &distance in sorted {
            let bin = directory.bin(distance);
            directory.before[bin + 1] += 1;
        }
        for bin in 0..bins {
            directory.before[bin + 1] += directory.before[bin];
        }
        directory
    }

    #[inline]
    fn bin(&self, distance: f64) -> usize {
        ((distance * self.bins_per_length) as usize).min(self.before.len() - 2)
    }

    /// How many of the distances that it was made for are at most `distance`.
    #[inline]
    pub(crate) fn count_up_to(&self, sorted: &[f64], distance: f64) -> usize {
        let bin = self.bin(distance);
        let (from, to) = (self.before[bin], self.before[bin + 1]);
        from + sorted[from..to].partition_point(|&other| other <= distance)
    }
}

#[cfg(test)]
mod tests {
    use super::Directory;

    #[test]
    fn agrees_with_counting() {
        let sorted = [0.0, 1e-9, 0.1, 0.1, 0.3, 250.0, 625.0, 999.999];
        let directory = Directory::new(&sorted, 1000.0);
        let near = sorted.into_iter().flat_map(|d: f64| [d.next_down(), d, d.next_up()]);
        for distance in near.chain([-5.0, 500.0, 1000.0, f64::INFINITY, f64::NAN]) {
            let expected = sorted.iter().filter(|&&other| other <= distance).count();
            assert_eq!(directory.count_up_to(&sorted, distance), expected, "at {distance}");
        }
    }
}
