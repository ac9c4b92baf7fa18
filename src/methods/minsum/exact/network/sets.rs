//! Time windows in their strongest form: which jobs may, and which must, lie on each side of an arc.
//!
//! A schedule has each job on exactly one side of each of its arcs. So an arc is of no use if some
//! job can lie on neither side or must lie on both, or if that puts a job before its predecessor.

use super::Network;
use crate::methods::minsum::exact::timeline::{Symbol, Timeline, UNREACHED};
use crate::numeric::{Cancel, Cancelled};

/// Of 64 jobs, those on some path and those on every path.
#[derive(Clone, Copy)]
pub struct Side {
    pub may: u64,
    pub must: u64,
}

impl Side {
    const EMPTY: Side = Side { may: 0, must: 0 };
    /// Where there is no path yet.
    const NONE: Side = Side { may: 0, must: u64::MAX };

    fn or(self, other: Side) -> Side {
        Side { may: self.may | other.may, must: self.must & other.must }
    }

    fn with(self, bit: u64) -> Side {
        Side { may: self.may | bit, must: self.must | bit }
    }
}

/// Up to 64 jobs, and how each symbol stands to them.
pub struct Group {
    pub all: u64,
    /// By symbol.
    roles: Vec<Role>,
}

#[derive(Clone, Copy, Default)]
pub struct Role {
    /// Its own bit, if it is in the group.
    pub bit: u64,
    /// Those that must come before it, and those that must not, which include itself.
    pub needs: u64,
    pub bars: u64,
}

impl Group {
    pub fn new(line: &Timeline, members: &[Symbol]) -> Group {
        let mut group = Group { all: 0, roles: vec![Role::default(); line.pieces.len()] };
        for (place, &member) in members.iter().enumerate() {
            let (bit, own) = (1 << place, &mut group.roles[usize::from(member)]);
            (group.all, own.bit, own.bars) = (group.all | bit, bit, own.bars | bit);
            for (role, symbol) in group.roles.iter_mut().zip(0..).filter(|_| line.has_arcs()) {
                role.needs |= if line.precedes(member, symbol) { bit } else { 0 };
                role.bars |= if line.precedes(symbol, member) { bit } else { 0 };
            }
        }
        group
    }

    #[inline]
    pub fn role(&self, symbol: Symbol) -> Role {
        self.roles[usize::from(symbol)]
    }

    /// For each node, the members that may and must lie from it on, itself included.
    pub fn to_end(&self, network: &Network, cancel: Cancel) -> Result<Vec<Side>, Cancelled> {
        let mut sides = vec![Side::NONE; network.len()];
        sides[network.sink()] = Side::EMPTY;
        for index in (0..network.len()).rev() {
            cancel.check_at(index)?;
            let Role { bit, needs, bars } = self.role(network.nodes[index].symbol);
            let side = Side { may: sides[index].may & !needs, must: sides[index].must | bars };
            let side = side.with(bit);
            sides[index] = side;
            network.tails_of(index).for_each(|tail| sides[tail] = sides[tail].or(side));
        }
        Ok(sides)
    }
}

/// Sets the cost of each arc that no schedule can use to `UNREACHED`.
pub fn rule_out(
    network: &Network,
    line: &Timeline,
    costs: &mut [i64],
    cancel: Cancel,
) -> Result<(), Cancelled> {
    let symbols: Vec<_> = (0..line.idle()).collect();
    for members in symbols.chunks(64) {
        let group = Group::new(line, members);
        // The sides behind the sweep take the place of those ahead of it.
        let mut sides = group.to_end(network, cancel)?;
        sides[0] = Side::EMPTY;
        for index in 1..network.len() {
            cancel.check_at(index)?;
            let (after, mut side) = (sides[index], Side::NONE);
            for arc in network.arcs_into(index) {
                let before = sides[network.tails[arc] as usize];
                if before.may | after.may != group.all || before.must & after.must != 0 {
                    costs[arc] = UNREACHED;
                } else if costs[arc] != UNREACHED {
                    let may = before.may & !after.must;
                    side = side.or(Side { may, must: before.must | (group.all & !after.may) });
                }
            }
            sides[index] = side.with(group.role(network.nodes[index].symbol).bit);
        }
    }
    Ok(())
}
