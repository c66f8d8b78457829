use std::path::PathBuf;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use doocot::io::{Format, ReadGroup, SecondaryStyle, Shard};
use doocot::map::{FilterKind, MAX_ERRORS, Options, Orientation, Report};
use doocot::text::Strand;

use crate::common::{Distance, Threads, count};

const EXAMPLES: &str = r"Examples:
  Single reads, against a small genome that is indexed on the fly:
    doocot map virus.fa reads.fq > out.sam
  Pairs, as a replacement for BWA in a pipeline:
    doocot map genome.doocot r_1.fq.gz r_2.fq.gz --rescue -R '@RG\tID:a\tSM:b' | samtools sort -o out.bam
  Every site within 3 edits of each guide RNA, siRNA or primer:
    doocot map genome.doocot guides.fa -k 3 --report all -o sites.bam
  The second of eight shares of the reads:
    doocot map genome.doocot reads.fq.gz --shard 2/8 -o part2.bam";

/// Map reads, and write SAM or BAM
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Arguments {
    /// An index, or FASTA to index in memory
    #[arg(value_name = "INDEX|REF.fa")]
    pub(super) reference: PathBuf,

    /// FASTQ, FASTA or unaligned BAM, plain or compressed; - for standard input
    pub(super) reads: PathBuf,

    /// The second mates, in the same order
    pub(super) mates: Option<PathBuf>,

    /// The file to write: BAM if its name ends in .bam, and SAM otherwise; - for standard output
    #[arg(short, long, value_name = "FILE", default_value = "-")]
    pub(super) output: PathBuf,

    #[command(flatten)]
    pub(super) threads: Threads,

    /// The qualities are Phred+64
    #[arg(long)]
    pub(super) phred64: bool,

    /// Map only the Ith of N shares of the reads, from 1/N to N/N
    #[arg(long, value_name = "I/N")]
    pub(super) shard: Option<Shard>,

    /// Add the time of each stage to the summary
    #[arg(long)]
    pub(super) stage_times: bool,

    #[command(flatten)]
    pub(super) search: Search,

    #[command(flatten)]
    pub(super) pairs: Pairs,

    #[command(flatten)]
    pub(super) records: Records,
}

#[derive(Debug, clap::Args)]
#[command(next_help_heading = "Search")]
pub(super) struct Search {
    /// The most errors, as a percentage of each read's length, rounded down
    #[arg(short, long, value_name = "PERCENT", default_value = "5", value_parser = number(0.0, 100.0))]
    error_percent: f64,

    /// The most errors, whatever the read's length
    #[arg(short = 'k', long, value_name = "ERRORS", conflicts_with = "error_percent")]
    #[arg(value_parser = count(0..=MAX_ERRORS as u64))]
    max_errors: Option<usize>,

    /// What counts as an error
    #[arg(long, default_value = "edit")]
    distance: Distance,

    /// Which locations to report: any-best, all-best, all, or strata:N for those within N errors
    /// of the best
    #[arg(long, value_name = "MODE", default_value = "any-best")]
    pub(super) report: Report,

    /// Report at most N locations for a read, and tag it with ZL if it has more
    #[arg(long, value_name = "N", value_parser = count(1..))]
    max_locations: Option<usize>,

    /// Search one strand only
    #[arg(long, value_parser = choice(&[("forward", Strand::Forward), ("reverse", Strand::Reverse)]))]
    strand: Option<Strand>,

    /// Give a read without a location a clipped or gapped alignment if one is found, tagged ZR
    #[arg(long)]
    rescue: bool,

    /// How candidates are found. All filters give the same locations
    #[arg(long, default_value = "auto")]
    #[arg(value_parser = PossibleValuesParser::new(FILTERS).try_map(|name| name.parse::<FilterKind>()))]
    pub(super) filter: FilterKind,
}

const FILTERS: [&str; 5] = ["auto", "pigeonhole", "pex", "approximate", "qgram"];

impl Search {
    pub(super) fn options(&self) -> Options {
        let options = Options::default()
            .distance(self.distance.into())
            .report(self.report)
            .rescue(self.rescue);
        let options = match self.max_errors {
            Some(max_errors) => options.max_errors(max_errors),
            None => options.error_percent(self.error_percent),
        };
        let options = self.strand.into_iter().fold(options, Options::strand);
        self.max_locations.into_iter().fold(options, Options::max_locations)
    }
}

#[derive(Debug, clap::Args)]
#[command(next_help_heading = "Pairs")]
pub(super) struct Pairs {
    /// READS holds pairs, each first mate followed by its second
    #[arg(long, conflicts_with = "mates")]
    pub(super) interleaved: bool,

    /// How the mates face each other: inward (FR), outward (RF) or tandem (FF) [default: estimated]
    #[arg(long, hide_possible_values = true, value_parser = choice(ORIENTATIONS))]
    pub(super) orientation: Option<Orientation>,

    /// The mean length of the fragments [default: estimated]
    #[arg(long, value_name = "BASES", value_parser = number(1.0, 1e6))]
    pub(super) fragment_length: Option<f64>,

    /// Its standard deviation [default: a tenth of --fragment-length]
    #[arg(long, value_name = "BASES", requires = "fragment_length", value_parser = number(1.0, 1e6))]
    pub(super) fragment_deviation: Option<f64>,
}

const ORIENTATIONS: &[(&str, Orientation)] = &[
    ("inward", Orientation::Inward),
    ("outward", Orientation::Outward),
    ("tandem", Orientation::Tandem),
];

#[derive(Debug, clap::Args)]
#[command(next_help_heading = "Records")]
pub(super) struct Records {
    /// The format, whatever the output's name
    #[arg(long, value_parser = choice(&[("sam", Format::Sam), ("bam", Format::Bam)]))]
    pub(super) format: Option<Format>,

    /// How hard BAM is compressed, from 0 (not at all) to 12
    #[arg(long, value_name = "LEVEL", default_value = "1", value_parser = clap::value_parser!(u8).range(0..=12))]
    pub(super) compression: u8,

    /// Write further locations as secondary records, as short ones without SEQ and QUAL, or in the
    /// XA tag
    #[arg(long, default_value = "record")]
    #[arg(value_parser = choice(&[("record", SecondaryStyle::Record), ("short", SecondaryStyle::Short), ("tag", SecondaryStyle::Tag)]))]
    pub(super) secondary: SecondaryStyle,

    /// The header line of the reads' group, such as '@RG\tID:a\tSM:b'
    #[arg(short = 'R', long, value_name = "LINE")]
    pub(super) read_group: Option<ReadGroup>,

    /// Leave out unmapped reads, and pairs with both mates unmapped
    #[arg(long)]
    pub(super) no_unmapped: bool,

    /// Pass on each read's comment: SAM tags as they are, and anything else in CO
    #[arg(long)]
    pub(super) comments: bool,
}

/// One of some named values, which help and completions list.
fn choice<T: Copy + Send + Sync>(values: &'static [(&str, T)]) -> impl TypedValueParser<Value = T> {
    PossibleValuesParser::new(values.iter().map(|&(name, _)| name)).try_map(|given| {
        values.iter().find(|(name, _)| *name == given).map(|&(_, value)| value).ok_or("not listed")
    })
}

fn number(least: f64, most: f64) -> impl Fn(&str) -> Result<f64, String> + Clone {
    move |text| {
        let number = text.parse().ok().filter(|number| (least..=most).contains(number));
        number.ok_or_else(|| format!("it must be a number from {least} to {most}"))
    }
}
