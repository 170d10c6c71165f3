//! The states that a survey has seen, in a table that several threads can fill.

use std::hash::BuildHasher;
use std::sync::Mutex;

use rustc_hash::FxBuildHasher;

use super::lock;
use crate::check::zones::dbm::{Block, Word, find_above, find_below};
use crate::check::zones::interner::{Interner, ListId};

/// Enough that two threads seldom want the same one.
const SHARDS_FOR_HELPERS: usize = 256;

/// Stands for a state that has been put in.
#[derive(Clone, Copy)]
pub struct Ticket {
    shard: u32,
    key: ListId<i32>,
    number: u32,
}

pub struct Admission {
    pub ticket: Ticket,
    /// No state had its key.
    pub is_first: bool,
    /// It covers a state that has been expanded.
    pub overtakes: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Fate {
    Waiting,
    Expanded,
    Covered,
}

/// Where the states of one key are kept. None of their signatures is below another.
#[derive(Clone, Copy, Default)]
struct Shelf {
    first_block: usize,
    first_number: u32,
    count: u32,
    room: u32,
}

/// On cache lines of its own.
#[repr(align(128))]
struct Shard<W> {
    keys: Interner<i32>,
    /// By key.
    shelves: Vec<Shelf>,
    /// A shelf moves to the end when it outgrows its room.
    blocks: Vec<Block<W>>,
    numbers: Vec<u32>,
    /// By number.
    fates: Vec<Fate>,
}

pub struct Passed<W>(Vec<Mutex<Shard<W>>>);

impl<W: Word> Passed<W> {
    pub fn new(has_helpers: bool) -> Self {
        let shard = |_| {
            let (keys, shelves, blocks, numbers, fates) = Default::default();
            Mutex::new(Shard { keys, shelves, blocks, numbers, fates })
        };
        Self((0..if has_helpers { SHARDS_FOR_HELPERS } else { 1 }).map(shard).collect())
    }

    /// `None` if the state is covered. Else it takes the place of those that it covers.
    pub fn admit(&self, key: &[i32], signature: &[Block<W>]) -> Option<Admission> {
        // The shard's own table uses the low half of the hash.
        let index = (FxBuildHasher.hash_one(key) >> 40) as usize & (self.0.len() - 1);
        let Shard { keys, shelves, blocks, numbers, fates } = &mut *lock(&self.0[index]);
        let (key, length) = (keys.intern(key), signature.len());
        shelves.resize(shelves.len().max(key.index() + 1), Shelf::default());
        let shelf = &mut shelves[key.index()];
        let (before, mut count, mut overtakes) = (shelf.count as usize, shelf.count as usize, false);
        let own = &mut blocks[shelf.first_block..][..count * length];
        if count > 0 && find_above(signature, own).is_some() {
            return None;
        }
        let (own_numbers, mut unseen) = (&mut numbers[shelf.first_number as usize..], count);
        while let Some(place) = find_below(signature, &own[..unseen * length]) {
            let fate = std::mem::replace(&mut fates[own_numbers[place] as usize], Fate::Covered);
            (overtakes, count, unseen) = (overtakes || fate == Fate::Expanded, count - 1, place);
            own.copy_within(count * length..(count + 1) * length, place * length);
            own_numbers[place] = own_numbers[count];
        }
        if count == shelf.room as usize {
            let (old, room) = (*shelf, (2 * count).max(1));
            *shelf = Shelf { first_block: blocks.len(), first_number: small(numbers.len()), room: small(room), ..old };
            blocks.extend_from_within(old.first_block..old.first_block + count * length);
            blocks.resize(shelf.first_block + room * length, signature[0]);
            numbers.extend_from_within(old.first_number as usize..old.first_number as usize + count);
            numbers.resize(shelf.first_number as usize + room, 0);
        }
        let (number, is_first) = (small(fates.len()), before == 0);
        blocks[shelf.first_block + count * length..][..length].copy_from_slice(signature);
        (numbers[shelf.first_number as usize + count], shelf.count) = (number, count as u32 + 1);
        fates.push(Fate::Waiting);
        Some(Admission { ticket: Ticket { shard: index as u32, key, number }, is_first, overtakes })
    }

    /// Copies out the key of a state that is to be expanded. False if it has been covered meanwhile.
    pub fn redeem(&self, ticket: Ticket, key: &mut Vec<i32>) -> bool {
        let Shard { keys, fates, .. } = &mut *lock(&self.0[ticket.shard as usize]);
        let is_waiting = fates[ticket.number as usize] == Fate::Waiting;
        if is_waiting {
            fates[ticket.number as usize] = Fate::Expanded;
            key.clear();
            key.extend_from_slice(&keys[ticket.key]);
        }
        is_waiting
    }

    pub fn states(&self) -> usize {
        self.0.iter().map(|shard| lock(shard).fates.len()).sum()
    }
}

fn small(number: usize) -> u32 {
    u32::try_from(number).expect("the memory budget ends first")
}
