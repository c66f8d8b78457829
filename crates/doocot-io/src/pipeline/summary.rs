use std::fmt;
use std::time::Duration;

use doocot_map::{Fragments, Mapping};

use super::Stage;

/// How far a run has come.
#[derive(Clone, Copy, Debug)]
pub struct Progress {
    pub(super) reads: u64,
    pub(super) share: Option<f64>,
}

impl Progress {
    /// The reads that are done. A pair counts as two.
    pub fn reads(&self) -> u64 {
        self.reads
    }

    /// How much of the input is read, from 0 to 1. A pipe does not tell.
    pub fn share(&self) -> Option<f64> {
        self.share
    }
}

/// What a run did. It prints as a short table. A pair counts as two reads throughout.
#[derive(Clone, Debug, Default)]
pub struct Summary {
    by_errors: Vec<u64>,
    rescued: u64,
    unmapped: u64,
    capped: u64,
    locations: u64,
    pub(super) proper: u64,
    pub(super) fragments: Option<Fragments>,
    pub(super) elapsed: Duration,
    pub(super) stage_times: Vec<(Stage, Duration)>,
}

impl Summary {
    #[inline]
    pub(super) fn count(&mut self, mapping: &Mapping) {
        self.locations += mapping.locations().len() as u64;
        self.capped += u64::from(mapping.is_capped());
        match mapping.primary() {
            None => self.unmapped += 1,
            Some(_) if mapping.is_rescued() => self.rescued += 1,
            Some(primary) => self.add_mapped(primary.errors(), 1),
        }
    }

    #[inline]
    fn add_mapped(&mut self, errors: usize, reads: u64) {
        if self.by_errors.len() <= errors {
            self.by_errors.resize(errors + 1, 0);
        }
        self.by_errors[errors] += reads;
    }

    pub(super) fn add_counts(&mut self, other: &Self) {
        other
            .by_errors
            .iter()
            .enumerate()
            .for_each(|(errors, &reads)| self.add_mapped(errors, reads));
        self.rescued += other.rescued;
        self.unmapped += other.unmapped;
        self.capped += other.capped;
        self.locations += other.locations;
        self.proper += other.proper;
    }

    /// All reads.
    pub fn reads(&self) -> u64 {
        self.mapped() + self.rescued + self.unmapped
    }

    /// The reads that have a location within the limit of errors.
    pub fn mapped(&self) -> u64 {
        self.by_errors.iter().sum()
    }

    /// The [`mapped`](Self::mapped) reads whose primary location has 0, 1, 2, ... errors.
    pub fn mapped_by_errors(&self) -> &[u64] {
        &self.by_errors
    }

    /// The reads that were placed by rescue.
    pub fn rescued(&self) -> u64 {
        self.rescued
    }

    /// The reads without a place.
    pub fn unmapped(&self) -> u64 {
        self.unmapped
    }

    /// The reads that have more locations than the cap let through.
    pub fn capped(&self) -> u64 {
        self.capped
    }

    /// The reads in proper pairs.
    pub fn properly_paired(&self) -> u64 {
        self.proper
    }

    /// The locations that were reported, over all reads.
    pub fn locations(&self) -> u64 {
        self.locations
    }

    /// The orientation and the fragment length by which pairs were chosen.
    pub fn fragments(&self) -> Option<&Fragments> {
        self.fragments.as_ref()
    }

    /// The time from the start of the run to its end.
    pub fn elapsed(&self) -> Duration {
        self.elapsed
    }

    /// The speed over the whole run.
    pub fn reads_per_second(&self) -> f64 {
        self.reads() as f64 / self.elapsed.as_secs_f64().max(1e-9)
    }

    /// Each stage's time, summed over the threads. Empty unless
    /// [`time_stages`](crate::Pipeline::time_stages) asked for it.
    pub fn stage_times(&self) -> &[(Stage, Duration)] {
        &self.stage_times
    }
}

impl fmt::Display for Summary {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        /// Long reads would fill the screen with one row for each number of errors.
        const ROWS: usize = 11;
        let (reads, seconds, speed) =
            (self.reads(), self.elapsed.as_secs_f64(), self.reads_per_second());
        write!(
            f,
            "{reads} reads in {seconds:.2} s, {speed:.0} reads a second, {} locations",
            self.locations
        )?;
        let mut row = |label: &str, count: u64| {
            let percent = 100.0 * count as f64 / reads.max(1) as f64;
            write!(f, "\n  {label:<22}{count:>12} {percent:>6.2}%")
        };
        row("mapped", self.mapped())?;
        for (errors, &count) in self.by_errors.iter().enumerate().take(ROWS) {
            row(&format!("  with {errors} error{}", if errors == 1 { "" } else { "s" }), count)?;
        }
        let more = self.by_errors.iter().skip(ROWS).sum();
        for (label, count) in
            [("  with more", more), ("rescued", self.rescued), ("capped", self.capped)]
        {
            if count > 0 {
                row(label, count)?;
            }
        }
        row("unmapped", self.unmapped)?;
        if let Some(fragments) = &self.fragments {
            row("in proper pairs", self.proper)?;
            let orientation = format!("{:?}", fragments.orientation()).to_lowercase();
            let (mean, deviation) = (fragments.mean(), fragments.deviation());
            write!(f, "\n  fragments: {orientation}, {mean:.0} +- {deviation:.0} bases")?;
        }
        let total: Duration = self.stage_times.iter().map(|&(_, time)| time).sum();
        for (stage, time) in &self.stage_times {
            let percent = 100.0 * time.div_duration_f64(total.max(Duration::from_nanos(1)));
            write!(f, "\n  {stage:<22}{:>10.3} s {percent:>6.2}%", time.as_secs_f64())?;
        }
        Ok(())
    }
}
