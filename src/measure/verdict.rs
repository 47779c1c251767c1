//! A frame's time against the budget, in plain words.

use std::fmt;

pub struct Verdict {
    pub frame_ms: f64,
    pub budget_ms: f64,
}

impl fmt::Display for Verdict {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        // Rounded first, so that the three numbers agree as printed.
        let digits = if self.frame_ms.min(self.budget_ms) < 1.0 { 2 } else { 1 };
        let scale = 10_f64.powi(digits as i32);
        let [frame, budget] = [self.frame_ms, self.budget_ms].map(|ms| (ms * scale).round() / scale);
        let outcome = if self.frame_ms <= self.budget_ms { "of headroom" } else { "over budget" };
        write!(
            formatter,
            "{frame:.digits$} ms of {budget:.digits$}: {:.digits$} ms {outcome}",
            (budget - frame).abs()
        )
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_verdict_adds_up_as_printed() {
        let verdict = |frame_ms| Verdict { frame_ms, budget_ms: 16.67 }.to_string();
        assert_eq!(verdict(11.24), "11.2 ms of 16.7: 5.5 ms of headroom");
        assert_eq!(verdict(40.0), "40.0 ms of 16.7: 23.3 ms over budget");
        assert_eq!(verdict(0.314), "0.31 ms of 16.67: 16.36 ms of headroom");
    }
}
