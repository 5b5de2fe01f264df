//! Divides all characters into the fewest classes such that every set is a union of classes.

use std::ops::Range;

use rustc_hash::FxHashMap;

use crate::chars::CharSet;
use crate::limits::{self, Budget, Exceeded};

pub(super) type ClassId = u16;

pub(super) struct Alphabet {
    /// Each stretch of characters that no set cuts, by its first, with its class.
    pub stretches: Vec<(char, ClassId)>,
    pub class_count: usize,
    /// The classes that make up each set.
    pub classes_of: Vec<Vec<ClassId>>,
}

impl Alphabet {
    pub fn new(sets: &[CharSet], work: &mut Budget) -> Result<Alphabet, Exceeded> {
        let mut starts = vec!['\0'];
        for range in sets.iter().flat_map(CharSet::iter) {
            starts.push(range.start());
            // Counting in characters steps over the surrogates, so no class consists of them.
            starts.extend((range.end()..=char::MAX).nth(1));
        }
        starts.sort_unstable();
        starts.dedup();

        let mut covered: Vec<Vec<Range<usize>>> = vec![];
        for set in sets {
            let stretches = set.iter().map(|range| {
                let first = starts.partition_point(|&start| start < range.start());
                first..starts.partition_point(|&start| start <= range.end())
            });
            let stretches: Vec<_> = stretches.collect();
            work.spend(2 * stretches.iter().map(Range::len).sum::<usize>())?;
            covered.push(stretches);
        }

        let (classes, class_count) = classify(starts.len(), &covered)?;
        let mut last_set = vec![usize::MAX; class_count];
        let classes_in = |(set, stretches): (usize, Vec<Range<usize>>)| {
            let all = stretches.into_iter().flatten().map(|stretch| classes[stretch]);
            all.filter(|&class| std::mem::replace(&mut last_set[usize::from(class)], set) != set)
                .collect()
        };
        let classes_of = covered.into_iter().enumerate().map(classes_in).collect();
        Ok(Alphabet {
            stretches: starts.into_iter().zip(classes).collect(),
            class_count,
            classes_of,
        })
    }
}

/// The class of each stretch, and the number of classes.
fn classify(
    stretch_count: usize,
    covered: &[Vec<Range<usize>>],
) -> Result<(Vec<ClassId>, usize), Exceeded> {
    // Each set moves its stretches out of their groups, into one new group for each old one.
    let mut groups = vec![0_u32; stretch_count];
    let mut last_group = 0;
    for stretches in covered {
        let mut moved: FxHashMap<u32, u32> = FxHashMap::default();
        for stretch in stretches.iter().cloned().flatten() {
            groups[stretch] = *moved.entry(groups[stretch]).or_insert_with(|| {
                last_group += 1;
                last_group
            });
        }
    }
    let mut numbers: FxHashMap<u32, ClassId> = FxHashMap::default();
    let mut classes = Vec::with_capacity(stretch_count);
    for group in groups {
        let next = numbers.len() as ClassId;
        classes.push(*numbers.entry(group).or_insert(next));
        limits::CLASSES.check(numbers.len())?;
    }
    Ok((classes, numbers.len()))
}
