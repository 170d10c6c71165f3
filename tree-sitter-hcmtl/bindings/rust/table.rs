//! The LR tables of the generated parsers, for asking what may come next in a text.

use std::ffi::c_int;

use tree_sitter_language::LanguageFn;

#[repr(C)]
struct RawAction {
    kind: c_int,
    target: u16,
    child_count: u16,
}

unsafe extern "C" {
    fn tree_sitter_hcmtl_terminal_count(language: *const ()) -> u16;
    fn tree_sitter_hcmtl_action(language: *const (), state: u16, symbol: u16, skipped: u8) -> RawAction;
}

/// What a parser does with the next symbol.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    /// Takes it, and pushes this state.
    Shift(u16),
    /// First replaces the top `child_count` entries of its stack by `symbol`.
    Reduce { symbol: u16, child_count: u16 },
}

/// One grammar's table.
#[derive(Clone, Copy)]
pub struct ParseTable(LanguageFn);

impl ParseTable {
    pub const HCMTL: Self = Self(crate::LANGUAGE_HCMTL);
    pub const TA: Self = Self(crate::LANGUAGE_TA);

    /// The state at the start of a file.
    pub const START: u16 = 1;

    pub fn language(self) -> LanguageFn {
        self.0
    }

    /// The symbols below this number are the terminals. They are numbered as `Node::grammar_id` numbers them.
    pub fn terminal_count(self) -> u16 {
        // SAFETY: the function returns the static description of one of this crate's parsers.
        unsafe { tree_sitter_hcmtl_terminal_count(self.0.into_raw()()) }
    }

    /// None if `symbol` is an error in `state`, and several where the grammar declares a conflict. Comments have none.
    pub fn actions(self, state: u16, symbol: u16) -> impl Iterator<Item = Action> {
        (0..=u8::MAX).map_while(move |skipped| {
            // SAFETY: as above, and the C side checks every index.
            let raw = unsafe { tree_sitter_hcmtl_action(self.0.into_raw()(), state, symbol, skipped) };
            match raw.kind {
                1 => Some(Action::Shift(raw.target)),
                2 => Some(Action::Reduce { symbol: raw.target, child_count: raw.child_count }),
                _ => None,
            }
        })
    }
}
