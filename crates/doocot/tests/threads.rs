//! What may cross threads. This file stops compiling if a change takes that away.

use doocot::{Index, Mapper, Options, Text, analysis, filter, fm, io, rank, suffix, trie, verify};

const fn is_shareable<T: Send + Sync>() {}

const _: () = {
    is_shareable::<(Text, Index, fm::FmIndex, fm::BidirectionalFmIndex)>();
    is_shareable::<(suffix::SuffixArray, suffix::QGramIndex, suffix::GappedQGramIndex)>();
    is_shareable::<(suffix::EnhancedSuffixArray, suffix::SuffixTree, suffix::LazySuffixTree)>();
    is_shareable::<(rank::BitRank, rank::DnaRank, rank::WaveletRank, trie::PatternTrie)>();
    is_shareable::<(verify::Myers, verify::Scanner, verify::Aligner, verify::Verifier<'_>)>();
    is_shareable::<(Mapper<'_, Index, filter::FilterKind>, doocot::Worker<'_, Index>)>();
    is_shareable::<(analysis::Mappability, analysis::GoldStandard, analysis::Dictionary)>();
    is_shareable::<(doocot::MapError, doocot::StoreError, io::IoError, analysis::AnalysisError)>();
};

#[test]
fn threads_share_one_mapper() {
    let index = Index::new(Text::dna("TTGACCATGCAGTCAGGATTCAAGC"));
    let mapper = &Mapper::new(&index, Options::new()).unwrap();
    let start = move |read| move || mapper.map(read).unwrap().primary().map(|best| best.range());
    let found = std::thread::scope(|scope| {
        ["CATGCAGT", "GGATTCAA"].map(|read| scope.spawn(start(read))).map(|job| job.join().unwrap())
    });
    assert_eq!(found, [Some(5..13), Some(15..23)]);
}
