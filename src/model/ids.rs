//! Typed indices into the lists of a model.

/// Declares a copyable index type.
macro_rules! index_type {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
        pub struct $name(pub u32);

        impl $name {
            pub fn index(self) -> usize {
                self.0 as usize
            }
        }

        impl From<usize> for $name {
            fn from(index: usize) -> Self {
                Self(u32::try_from(index).expect("the limits keep every list far below 2^32 items"))
            }
        }
    };
}
pub(crate) use index_type;

index_type!(ProcessId);
index_type!(
    /// Locations are numbered across all processes.
    LocationId
);
index_type!(
    /// Edges are numbered across all processes, in the order of the file with loops unrolled.
    EdgeId
);
index_type!(ClockId);
index_type!(VariableId);
index_type!(PropositionId);
index_type!(ActionId);
index_type!(FamilyId);
index_type!(FunctionId);
index_type!(
    /// A path variable, as the number of quantifiers around its own. Path `n + 1` branches from path `n`.
    PathId
);
