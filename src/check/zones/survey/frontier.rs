//! The states that a survey has yet to expand, handed to its threads in parcels.

use std::collections::VecDeque;
use std::sync::Mutex;
use std::time::Duration;

use super::lock;
use super::passed::Ticket;
use crate::check::zones::dbm::{Dbm, Word};
use crate::check::{Budget, Stop};

/// A larger parcel would spoil the order, and a smaller one would have the threads queue for the lock.
const STATES_PER_PARCEL: usize = 32;
const MOST_SPARE_PARCELS: usize = 16;
const WAIT_FOR_WORK: Duration = Duration::from_micros(50);

/// Some states in two allocations. Threads that free or grow each other's memory wait for the allocator's locks.
pub struct Parcel<W> {
    /// Each with the number of its zone's columns.
    tickets: Vec<(Ticket, usize)>,
    cells: Vec<W>,
}

pub struct Queues<W> {
    /// Those that go first, and the others.
    parcels: [VecDeque<Parcel<W>>; 2],
    spare: Vec<Parcel<W>>,
}

struct State<W> {
    waiting: Queues<W>,
    /// How many threads hold a parcel.
    busy: usize,
    failure: Option<Stop>,
}

pub struct Frontier<W>(Mutex<State<W>>);

impl<W: Word> Parcel<W> {
    /// Each with a way to get its zone.
    pub fn states(&self) -> impl Iterator<Item = (Ticket, impl Fn() -> Dbm<W>)> {
        self.tickets.iter().scan(&self.cells[..], |rest, &(ticket, columns)| {
            let cells = rest.split_off(..columns * columns)?;
            Some((ticket, move || Dbm::unpacked(cells, columns)))
        })
    }
}

impl<W> Default for Queues<W> {
    fn default() -> Self {
        Self { parcels: Default::default(), spare: Vec::new() }
    }
}

impl<W: Word> Queues<W> {
    pub fn push(&mut self, ticket: Ticket, zone: &Dbm<W>, is_urgent: bool) {
        let queue = &mut self.parcels[usize::from(!is_urgent)];
        if queue.back().is_none_or(|last| last.tickets.len() >= STATES_PER_PARCEL) {
            queue.push_back(self.spare.pop().unwrap_or_else(|| Parcel {
                tickets: Vec::with_capacity(STATES_PER_PARCEL),
                cells: Vec::with_capacity(STATES_PER_PARCEL * zone.columns().pow(2)),
            }));
        }
        let parcel = queue.back_mut().expect("there is one now");
        parcel.tickets.push((ticket, zone.columns()));
        zone.pack_into(&mut parcel.cells);
    }

    /// Keeps the memory of a parcel that is done with.
    pub fn reuse(&mut self, mut parcel: Parcel<W>) {
        parcel.tickets.clear();
        parcel.cells.clear();
        self.spare.push(parcel);
        self.spare.truncate(MOST_SPARE_PARCELS);
    }

    fn append(&mut self, more: &mut Self) {
        for (queue, parcels) in self.parcels.iter_mut().zip(&mut more.parcels) {
            for mut parcel in parcels.drain(..) {
                match queue.back_mut().filter(|last| last.tickets.len() + parcel.tickets.len() <= STATES_PER_PARCEL) {
                    Some(last) => {
                        last.tickets.append(&mut parcel.tickets);
                        last.cells.append(&mut parcel.cells);
                        more.spare.push(parcel);
                    }
                    None => queue.push_back(parcel),
                }
            }
        }
    }
}

impl<W> Default for Frontier<W> {
    fn default() -> Self {
        Self(Mutex::new(State { waiting: Queues::default(), busy: 0, failure: None }))
    }
}

impl<W: Word> Frontier<W> {
    /// Hands in what has been `found`, and takes the next parcel. `None` once all threads are done.
    pub fn exchange(&self, found: &mut Queues<W>, was_busy: bool, budget: &Budget) -> Result<Option<Parcel<W>>, Stop> {
        let mut state = lock(&self.0);
        state.busy -= usize::from(was_busy);
        state.waiting.append(found);
        loop {
            if let Some(failure) = &state.failure {
                return Err(failure.clone());
            }
            let next = state.waiting.parcels.iter_mut().find_map(VecDeque::pop_front);
            if next.is_some() || state.busy == 0 {
                state.busy += usize::from(next.is_some());
                return Ok(next);
            }
            drop(state);
            std::thread::sleep(WAIT_FOR_WORK);
            budget.reserve(0)?;
            state = lock(&self.0);
        }
    }

    /// Ends the work of all threads.
    pub fn fail(&self, stop: &Stop) {
        lock(&self.0).failure.get_or_insert_with(|| stop.clone());
    }
}
