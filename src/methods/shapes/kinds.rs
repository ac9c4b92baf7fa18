//! The shapes that a view is about, by which a method declares what it shows.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Blocks,
    SidneyBlocks,
    TightSets,
    Pairs,
    Search,
    Schedule,
    /// A heat map, or the deletions from a network.
    Times,
}

impl Kind {
    /// As the object of a sentence.
    pub fn name(self) -> &'static str {
        match self {
            Kind::Blocks => "blocks",
            Kind::SidneyBlocks => "Sidney's blocks",
            Kind::TightSets => "tight sets",
            Kind::Pairs => "ordered pairs",
            Kind::Search => "a search tree",
            Kind::Schedule => "a schedule",
            Kind::Times => "costs or nodes by time",
        }
    }

    #[cfg(test)]
    pub fn is_in(self, shapes: &super::Shapes) -> bool {
        match self {
            Kind::Blocks => !shapes.blocks.is_empty(),
            Kind::SidneyBlocks => shapes.blocks_refine_sidney,
            Kind::TightSets => !shapes.tight_sets.is_empty() || shapes.critical_set.is_some(),
            Kind::Pairs => !shapes.pairs.is_empty(),
            Kind::Search => !shapes.search.is_empty(),
            Kind::Schedule => unreachable!("any method may give one, so none declares it"),
            Kind::Times => shapes.heat_map.is_some() || shapes.deletions.is_some(),
        }
    }
}
