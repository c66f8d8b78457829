//! Corrects cell barcodes against a list: one is put right if a single entry is nearest to it.

use doocot::analysis::Dictionary;
use doocot::{Alphabet, Distance};

fn main() {
    let list = ["AAACCTGAGAAACCAT", "AAACCTGAGAAACCGC", "TTTGTCATCTTTAGTC"];
    let observed = ["TTTGTCATCTTTAGTC", "TTTGTCNTCTTTAGTC", "AAACCTGAGAAACCAC", "GGGGGGGGGGGGGGGG"];

    let nearest =
        Dictionary::new(Alphabet::Dna, list).nearest_batch(&observed, 1, Distance::Hamming);
    for (barcode, nearest) in observed.iter().zip(nearest) {
        match nearest {
            Some(found) => {
                println!("{barcode} is {}, errors: {}", list[found.word()], found.errors())
            }
            None => println!("{barcode} is near no entry, or as near to two"),
        }
    }
}
