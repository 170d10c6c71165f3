//! Makes the moves of one configuration.

use smallvec::{SmallVec, smallvec};

use super::Machine;
use crate::model::{Address, Channels, ClockCondition, DroppedMove, EdgeId, Fault, Incomputable, Interpreter, Move};

pub struct Mover<'a> {
    pub machine: Machine<'a>,
    pub visit: &'a mut dyn FnMut(Result<Move, DroppedMove>),
}

impl<'a> Interpreter<'a> for Mover<'a> {
    type Guard = ClockCondition;
    type Error = Incomputable;

    fn always() -> ClockCondition {
        ClockCondition::TRUE
    }

    fn is_never(guard: &ClockCondition) -> bool {
        guard.is_false()
    }

    #[inline]
    fn require(&self, guard: &mut ClockCondition, other: ClockCondition) {
        guard.require(other);
    }

    fn complement(&self, guard: &ClockCondition) -> ClockCondition {
        guard.complement()
    }

    #[inline]
    fn guard(&mut self, edge: EdgeId) -> Result<ClockCondition, Incomputable> {
        self.machine.condition(&self.machine.model.edges[edge.index()].guard)
    }

    #[inline]
    fn channels(&mut self, address: &'a Address, guard: ClockCondition) -> Result<Channels<Self::Guard>, Incomputable> {
        Ok(smallvec![(self.machine.position(address)?, guard)])
    }

    fn make_move(&mut self, edges: &[EdgeId], guard: ClockCondition) -> Result<(), Incomputable> {
        let model = self.machine.model;
        for &edge in edges {
            if let Err(fault) = self.machine.update(&model.edges[edge.index()].updates)? {
                self.machine.take_effect();
                (self.visit)(Err(DroppedMove { edges: SmallVec::from_slice(edges), guard, culprit: edge, fault }));
                return Ok(());
            }
        }
        let (mut target, resets) = self.machine.take_effect();
        model.follow(edges, &mut target);
        (self.visit)(Ok(Move { edges: SmallVec::from_slice(edges), guard, resets, target }));
        Ok(())
    }

    fn drop_move(&mut self, edge: EdgeId, guard: ClockCondition, fault: Fault) {
        (self.visit)(Err(DroppedMove { edges: smallvec![edge], guard, culprit: edge, fault }));
    }
}
