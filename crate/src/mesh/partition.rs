//! Numbers sorted into parts that can be joined: the union–find structure.

pub(crate) struct Partition {
    /// Following these from any number ends at the least number of its part.
    parents: Vec<u32>,
}

impl Partition {
    /// The numbers below `count`, each in a part of its own.
    pub fn new(count: usize) -> Self {
        Self { parents: (0..count as u32).collect() }
    }

    /// The least number in the same part.
    pub fn part(&mut self, mut member: u32) -> u32 {
        while self.parents[member as usize] != member {
            // Skipping a generation halves the path for the next search.
            let grandparent = self.parents[self.parents[member as usize] as usize];
            self.parents[member as usize] = grandparent;
            member = grandparent;
        }
        member
    }

    pub fn join(&mut self, first: u32, second: u32) {
        let parts = [first, second].map(|member| self.part(member));
        self.parents[parts[0].max(parts[1]) as usize] = parts[0].min(parts[1]);
    }
}
