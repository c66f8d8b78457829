use doocot_filter::{Auto, Filter};
use doocot_trie::TextIndex;

use crate::choices::{Choices, Subject};
use crate::fragments::Sample;
use crate::pairs::{Pair, Proper};
use crate::rescue::Rescuer;
use crate::strata::Batch;
use crate::{Fragments, MapError, Mapper, Mapping, Orientation, PairMapping, Read};

/// A pair whose mates have this mapping quality on their own tells the length of its fragment.
const CONFIDENT: u8 = 20;

/// One thread's part of a [`Mapper`]. It hands out mappings one by one, and reuses their memory.
///
/// Give it a few thousand reads a call. However many there are, it holds the matches of one batch
/// and the locations of one read at a time, and batches shrink when reads have many matches.
///
/// ```
/// use doocot_fm::{FmIndex, Text};
/// use doocot_map::{MapError, Mapper, Options, Read};
///
/// let index = FmIndex::new(Text::dna("CCGATTACAGATCC"));
/// let mapper = Mapper::new(&index, Options::new())?;
/// let mut mapped = Vec::new();
/// mapper.worker().map(&[Read::new(b"AAAAAA"), Read::new(b"GATTACA")], |place, mapping| {
///     mapped.extend(mapping.primary().map(|location| (place, location.to_string())));
///     Ok::<_, MapError>(())
/// })?;
/// assert_eq!(mapped, [(1, "0:2-9 + 7M 0".to_owned())]);
/// # Ok::<(), MapError>(())
/// ```
#[derive(Debug)]
pub struct Worker<'m, I, F = Auto> {
    mapper: &'m Mapper<'m, I, F>,
    batch: Batch<'m>,
    choices: [Choices; 2],
    rescuer: Option<Rescuer>,
    propers: Vec<Proper>,
    result: PairMapping,
}

impl<'m, I: TextIndex, F: Filter> Worker<'m, I, F> {
    pub(crate) fn new(mapper: &'m Mapper<'m, I, F>) -> Self {
        let batch = Batch::new(mapper.text(), &mapper.options);
        let (choices, propers, result) = Default::default();
        Self {
            mapper,
            batch,
            choices,
            rescuer: mapper.options.rescue.then(Rescuer::new),
            propers,
            result,
        }
    }

    /// Calls `report` with each read's place in `reads` and its mapping, in order.
    ///
    /// # Errors
    ///
    /// The first error of `report`, which is the way to stop early. Or a [`MapError`] for a read
    /// that is too long, has too high a limit, or has the wrong number of qualities; reads shortly
    /// before it may then go unreported.
    pub fn map<E: From<MapError>>(
        &mut self,
        reads: &[Read<'_>],
        mut report: impl FnMut(usize, &Mapping) -> Result<(), E>,
    ) -> Result<(), E> {
        self.for_each(reads.as_chunks::<1>().0, |worker, place, [subject]| {
            worker.map_alone(0, subject);
            report(place, &worker.result.mates[0])
        })
    }

    /// Calls `report` with each pair's place in `pairs` and its mappings, in order.
    ///
    /// Each mate is searched on its own, and has all the locations that it would have as a single
    /// read. The likeliest proper pair then gives the primary ones. If there is none, each mate is
    /// also sought near the other's best locations.
    ///
    /// # Errors
    ///
    /// As for [`map`](Self::map).
    pub fn map_pairs<E: From<MapError>>(
        &mut self,
        pairs: &[[Read<'_>; 2]],
        fragments: &Fragments,
        mut report: impl FnMut(usize, &PairMapping) -> Result<(), E>,
    ) -> Result<(), E> {
        self.for_each(pairs, |worker, place, subjects| {
            let mut pair = Pair { subjects, choices: &mut worker.choices, fragments };
            let chosen =
                pair.choose(&mut worker.batch, worker.rescuer.as_mut(), &mut worker.propers);
            worker.result.is_proper = chosen.is_some();
            for (mate, subject) in subjects.into_iter().enumerate() {
                match chosen {
                    Some(chosen) => worker.write(mate, subject, Some(chosen[mate])),
                    None => worker.map_alone(mate, subject),
                }
            }
            report(place, &worker.result)
        })
    }

    /// Estimates a library's fragments from the pairs whose mates map confidently on their own.
    /// [`Fragments::SAMPLE`] pairs are enough. With fewer than ten such pairs, the lengths are
    /// those of [`Fragments::default`].
    ///
    /// # Errors
    ///
    /// As for [`map`](Self::map).
    pub fn estimate_fragments(
        &mut self,
        pairs: &[[Read<'_>; 2]],
        orientation: Option<Orientation>,
    ) -> Result<Fragments, MapError> {
        let mut sample = Sample::default();
        self.for_each(pairs, |worker, _, subjects| {
            (0..2).for_each(|mate| worker.map_alone(mate, subjects[mate]));
            let confident = worker
                .result
                .mates()
                .map(|mate| mate.primary().filter(|_| mate.quality() >= CONFIDENT));
            if let [Some(first), Some(second)] = confident {
                sample.add([first, second]);
            }
            Ok::<_, MapError>(())
        })?;
        Ok(sample.estimate(orientation))
    }

    /// Searches batch by batch, and calls `finish` for each fragment once its choices are loaded.
    fn for_each<'r, E: From<MapError>, const MATES: usize>(
        &mut self,
        fragments: &[[Read<'r>; MATES]],
        mut finish: impl FnMut(&mut Self, usize, [Subject<'r>; MATES]) -> Result<(), E>,
    ) -> Result<(), E> {
        let mut done = 0;
        while done < fragments.len() {
            let count = self.batch.search(self.mapper, &fragments[done..])?;
            for (i, mates) in fragments[done..][..count].iter().enumerate() {
                let subjects = std::array::from_fn(|mate| Subject {
                    read: mates[mate],
                    pattern: MATES * i + mate,
                    max_errors: self.mapper.options.max_errors_for(mates[mate].letters().len()),
                });
                for (choices, subject) in self.choices.iter_mut().zip(subjects) {
                    choices.load(&mut self.batch, subject);
                    if let Some(rescuer) =
                        self.rescuer.as_mut().filter(|_| choices.sites.is_empty())
                    {
                        rescuer.anywhere(self.mapper.index, &self.batch, subject, choices);
                    }
                }
                finish(self, done + i, subjects)?;
            }
            done += count;
        }
        Ok(())
    }

    fn map_alone(&mut self, mate: usize, subject: Subject<'_>) {
        let choice = self.choices[mate].choose(&mut self.batch, subject);
        self.write(mate, subject, choice);
    }

    fn write(&mut self, mate: usize, subject: Subject<'_>, choice: Option<(usize, u8)>) {
        let mapping = &mut self.result.mates[mate];
        self.choices[mate].write(&mut self.batch, subject, &self.mapper.options, choice, mapping);
    }
}
