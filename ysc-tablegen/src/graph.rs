//! Directed graphs on numbered nodes, walked without recursion.

use crate::bits::Matrix;

/// The edges of each node, side by side.
pub(crate) struct Graph {
    /// The successors of `node` are `targets[first[node]..first[node + 1]]`.
    first: Vec<usize>,
    targets: Vec<u32>,
}

/// The strongly connected components of a graph. No edge leads to a component with a higher number.
pub(crate) struct Components {
    /// The component of each node.
    pub(crate) of: Vec<u32>,
    /// The nodes, ordered by component.
    order: Vec<u32>,
}

const UNSET: u32 = u32::MAX;

impl Graph {
    /// The successors of a node keep the order that they have in `edges`.
    pub(crate) fn new(nodes: usize, edges: &[(u32, u32)]) -> Graph {
        let mut first = vec![0; nodes + 1];
        let counts = first.as_mut_slice();
        for &(from, _) in edges {
            counts[from as usize + 1] += 1;
        }
        for node in 0..nodes {
            counts[node + 1] += counts[node];
        }
        let (mut free, mut targets) = (first.clone(), vec![0; edges.len()]);
        let (free, slots) = (free.as_mut_slice(), targets.as_mut_slice());
        for &(from, to) in edges {
            slots[free[from as usize]] = to;
            free[from as usize] += 1;
        }
        Graph { first, targets }
    }

    fn node_count(&self) -> usize {
        self.first.len() - 1
    }

    pub(crate) fn successors(&self, node: u32) -> &[u32] {
        let first = self.first.as_slice();
        &self.targets[first[node as usize]..first[node as usize + 1]]
    }

    /// Marks every node that a marked node reaches.
    pub(crate) fn spread(&self, marked: &mut [bool]) {
        let mut pending: Vec<u32> =
            (0..marked.len() as u32).filter(|&node| marked[node as usize]).collect();
        while let Some(node) = pending.pop() {
            for &next in self.successors(node) {
                if !std::mem::replace(&mut marked[next as usize], true) {
                    pending.push(next);
                }
            }
        }
    }

    /// Tarjan, "Depth-first search and linear graph algorithms".
    pub(crate) fn components(&self) -> Components {
        let nodes = self.node_count();
        let mut components =
            Components { of: vec![UNSET; nodes], order: Vec::with_capacity(nodes) };
        let (mut low, mut next_edge) = (vec![UNSET; nodes], self.first.clone());
        let (low, next_edge) = (low.as_mut_slice(), next_edge.as_mut_slice());
        let (first, targets) = (self.first.as_slice(), self.targets.as_slice());
        let of = components.of.as_mut_slice();
        // The nodes that have no component yet; and the path of the search, with each node's place among them.
        let mut open: Vec<u32> = Vec::new();
        let mut path: Vec<(usize, usize)> = Vec::new();
        let mut count = 0;
        for root in 0..nodes {
            if low[root] == UNSET {
                path.push((root, 0));
            }
            'path: while let Some(&(node, place)) = path.last() {
                if low[node] == UNSET {
                    low[node] = place as u32;
                    open.push(node as u32);
                }
                while next_edge[node] < first[node + 1] {
                    let next = targets[next_edge[node]] as usize;
                    if low[next] == UNSET {
                        path.push((next, open.len()));
                        continue 'path;
                    }
                    if of[next] == UNSET && low[next] < low[node] {
                        low[node] = low[next];
                    }
                    next_edge[node] += 1;
                }
                path.pop();
                if low[node] == place as u32 {
                    while open.len() > place
                        && let Some(member) = open.pop()
                    {
                        of[member as usize] = count;
                        components.order.push(member);
                    }
                    count += 1;
                }
            }
        }
        components
    }

    /// Adds to the row of each node the rows of all nodes that it reaches, with one union for each edge.
    ///
    /// This is `Digraph` of DeRemer and Pennello, "Efficient computation of LALR(1) look-ahead sets".
    pub(crate) fn gather(&self, sets: &mut Matrix) {
        let Components { of, order } = self.components();
        for members in order.chunk_by(|&a, &b| of[a as usize] == of[b as usize]) {
            let leader = members[0];
            // In a component of several nodes, each is the successor of another.
            for &member in members {
                for &next in self.successors(member) {
                    sets.add_row(leader, next);
                }
            }
            for &member in &members[1..] {
                sets.add_row(member, leader);
            }
        }
    }
}
