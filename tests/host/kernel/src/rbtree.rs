// SPDX-License-Identifier: GPL-2.0

//! An ordered map.

use std::collections::BTreeMap;

use crate::{
    alloc::{allocate, Flags},
    error::Result,
};

pub struct RBTree<K, V>(BTreeMap<K, V>);

impl<K, V> Default for RBTree<K, V> {
    fn default() -> Self {
        Self(BTreeMap::new())
    }
}

impl<K: Ord, V> RBTree<K, V> {
    pub fn try_create_and_insert(&mut self, key: K, value: V, _: Flags) -> Result<Option<V>> {
        allocate()?;
        Ok(self.0.insert(key, value))
    }

    pub fn get_mut(&mut self, key: &K) -> Option<&mut V> {
        self.0.get_mut(key)
    }

    pub fn remove(&mut self, key: &K) -> Option<V> {
        self.0.remove(key)
    }
}
