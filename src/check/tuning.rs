//! The sizes at which the search changes its ways. No verdict depends on them.

use std::sync::LazyLock;

use crate::check::data::Values;

pub struct Tuning {
    /// A network is explored ahead of the search up to this many places, and so many more for each initial one.
    pub places_ahead: (usize, usize),
    /// A long gap is cut short if it gives a pool more than this many members, and so many more for each that it had.
    pub members_per_gap: (usize, usize),
    /// The length that it is cut to, in typical constants of the model.
    pub pace: i64,
    /// Visited states are filed by periods of this many paces.
    pub period: i64,
    /// A model that takes this many steps to get through its data has its pools put off.
    pub long: u32,
    /// With no wide variables, pools are also put off once a search has done this much work, for one part in so many.
    pub patience: (u64, u64),
    /// A search goes on for so many polls before it looks for symmetries, and begins again.
    pub polls_without_symmetry: u64,
    /// After this much work, scouts get a thread of their own.
    pub scouting_alone: u64,
    /// A survey takes on a helper each time that it has expanded this many states.
    pub states_per_helper: usize,
    pub values: Values,
}

/// Tests set `HCMTL_STRAIN`, so that small files take the ways of large ones, and `HCMTL_VALUES`.
pub static TUNING: LazyLock<Tuning> = LazyLock::new(|| {
    let values = match std::env::var("HCMTL_VALUES").as_deref() {
        Ok("sets") => Values::InSets,
        Ok("lists") => Values::Listed,
        _ => Values::AsSuits,
    };
    match std::env::var_os("HCMTL_STRAIN") {
        None => Tuning {
            places_ahead: (4096, 16),
            members_per_gap: (48, 8),
            pace: 2,
            period: 4,
            long: 32,
            patience: (1 << 16, 8),
            polls_without_symmetry: if cfg!(test) { 1 << 6 } else { 1 << 10 },
            scouting_alone: 1 << 16,
            states_per_helper: if cfg!(test) { 4 } else { 1024 },
            values,
        },
        Some(_) => Tuning {
            places_ahead: (0, 1),
            members_per_gap: (1, 0),
            pace: 1,
            period: 1,
            long: 0,
            patience: (0, 1),
            polls_without_symmetry: 0,
            scouting_alone: 16,
            states_per_helper: 2,
            values,
        },
    }
});
