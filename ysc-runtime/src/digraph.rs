//! Adjacency lists in one array, and strongly connected components without recursion.

pub(crate) const NONE: u32 = u32::MAX;

/// For each vertex a list of numbers: other vertices, or the ids of its edges.
#[derive(Clone, Debug, Default)]
pub(crate) struct Digraph {
    first: Vec<u32>,
    entries: Vec<u32>,
}

impl Digraph {
    /// Each vertex keeps its entries in the order given.
    pub(crate) fn new(size: usize, pairs: impl Iterator<Item = (u32, u32)> + Clone) -> Digraph {
        let mut first = vec![0; size + 2];
        for (vertex, _) in pairs.clone() {
            first[vertex as usize + 2] += 1;
        }
        for vertex in 2..first.len() {
            first[vertex] += first[vertex - 1];
        }
        let mut entries = vec![0; first[size + 1] as usize];
        for (vertex, entry) in pairs {
            let free = &mut first[vertex as usize + 1];
            entries[*free as usize] = entry;
            *free += 1;
        }
        first.pop();
        Digraph { first, entries }
    }

    pub(crate) fn size(&self) -> usize {
        self.first.len().saturating_sub(1)
    }

    #[inline]
    pub(crate) fn successors(&self, vertex: u32) -> &[u32] {
        &self.entries
            [self.first[vertex as usize] as usize..self.first[vertex as usize + 1] as usize]
    }

    /// For each vertex, whether a path leads to it from one of `pending`.
    pub(crate) fn flood(&self, mut pending: Vec<u32>) -> Vec<bool> {
        let mut seen = vec![false; self.size()];
        while let Some(vertex) = pending.pop() {
            if !std::mem::replace(&mut seen[vertex as usize], true) {
                pending.extend(self.successors(vertex));
            }
        }
        seen
    }

    /// The component of each vertex, and their number. No edge leads to a lower component.
    ///
    /// Tarjan, "Depth-first search and linear graph algorithms".
    pub(crate) fn components(&self) -> (Vec<u32>, usize) {
        let mut component = vec![NONE; self.size()];
        let mut low = vec![NONE; self.size()];
        let mut open: Vec<u32> = Vec::new();
        // A vertex, its place in `open`, and how many of its edges are still to follow.
        let mut path: Vec<(u32, u32, u32)> = Vec::new();
        let mut count = 0;
        for root in 0..self.size() as u32 {
            let mut entering = (low[root as usize] == NONE).then_some(root);
            loop {
                if let Some(vertex) = entering.take() {
                    low[vertex as usize] = open.len() as u32;
                    path.push((vertex, open.len() as u32, self.successors(vertex).len() as u32));
                    open.push(vertex);
                }
                let Some((vertex, place, left)) = path.last_mut() else { break };
                let vertex = *vertex;
                if *left > 0 {
                    let next = self.successors(vertex)[*left as usize - 1] as usize;
                    if low[next] == NONE {
                        entering = Some(next as u32);
                        continue;
                    }
                    if component[next] == NONE {
                        low[vertex as usize] = low[vertex as usize].min(low[next]);
                    }
                    *left -= 1;
                    continue;
                }
                if low[vertex as usize] == *place {
                    for member in open.drain(*place as usize..) {
                        component[member as usize] = count;
                    }
                    count += 1;
                }
                path.pop();
            }
        }
        for number in &mut component {
            *number = count - 1 - *number;
        }
        (component, count as usize)
    }
}
