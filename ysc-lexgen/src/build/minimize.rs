//! Finds the states that no text tells apart, by Hopcroft's algorithm ("An n log n algorithm for
//! minimizing states in a finite automaton"). A splitter here is a block with all classes at once.

/// The block of each state. States start out in the same block if they have the same `colour`, which
/// is a number from 0 with none left out.
pub(super) fn blocks(transitions: &[u16], class_count: usize, colours: Vec<usize>) -> Vec<usize> {
    let incoming = Incoming::new(transitions, colours.len());
    let mut partition = Partition::new(colours);
    let mut sources_by_class: Vec<Vec<u16>> = vec![vec![]; class_count];
    let mut classes = vec![];
    // A block that splits keeps its number for the larger part, so every new block is a splitter.
    // One block is implied by all the others: leave out the dead state's, which has most transitions.
    let implied = partition.block_of[0];
    let mut splitter = 0;
    while splitter < partition.blocks.len() {
        if splitter != implied {
            for &state in partition.members(splitter) {
                for &cell in incoming.cells_into(state) {
                    let (source, class) =
                        (cell as usize / class_count, cell as usize % class_count);
                    let sources = &mut sources_by_class[class];
                    if sources.is_empty() {
                        classes.push(class);
                    }
                    sources.push(source as u16);
                }
            }
            for class in classes.drain(..) {
                partition.split_by(&sources_by_class[class]);
                sources_by_class[class].clear();
            }
        }
        splitter += 1;
    }
    partition.block_of
}

/// The cells of the transition table, ordered by the state in them.
struct Incoming {
    cells: Vec<u32>,
    /// Where the cells of each state start, and then where the last ones end.
    starts: Vec<usize>,
}

impl Incoming {
    fn new(transitions: &[u16], state_count: usize) -> Incoming {
        let (mut all_cells, mut all_starts) =
            (vec![0; transitions.len()], vec![0; state_count + 1]);
        let (cells, starts) = (&mut all_cells[..], &mut all_starts[..]);
        for &target in transitions {
            starts[target as usize] += 1;
        }
        for state in 0..state_count {
            starts[state + 1] += starts[state];
        }
        for (cell, &target) in transitions.iter().enumerate() {
            starts[target as usize] -= 1;
            cells[starts[target as usize]] = cell as u32;
        }
        Incoming { cells: all_cells, starts: all_starts }
    }

    fn cells_into(&self, state: usize) -> &[u32] {
        &self.cells[self.starts[state]..self.starts[state + 1]]
    }
}

/// A range of [`Partition::states`], with the marked ones first.
#[derive(Clone, Copy)]
struct Block {
    start: usize,
    marked: usize,
    end: usize,
}

struct Partition {
    /// All states, block by block.
    states: Vec<usize>,
    /// Where each state is in `states`.
    positions: Vec<usize>,
    block_of: Vec<usize>,
    blocks: Vec<Block>,
}

impl Partition {
    fn new(block_of: Vec<usize>) -> Partition {
        let mut states: Vec<usize> = (0..block_of.len()).collect();
        states.sort_by_key(|&state| block_of[state]);
        let mut positions = vec![0; states.len()];
        for (position, &state) in states.iter().enumerate() {
            positions[state] = position;
        }
        let block = |members: &[usize]| {
            let start = positions[members[0]];
            Block { start, marked: 0, end: start + members.len() }
        };
        let blocks = states.chunk_by(|&a, &b| block_of[a] == block_of[b]).map(block).collect();
        Partition { states, positions, block_of, blocks }
    }

    fn members(&self, block: usize) -> &[usize] {
        &self.states[self.blocks[block].start..self.blocks[block].end]
    }

    /// Parts some distinct states from the others of their blocks.
    fn split_by(&mut self, chosen: &[u16]) {
        let mut touched = vec![];
        let (states, positions) = (&mut self.states[..], &mut self.positions[..]);
        let (blocks, block_of) = (&mut self.blocks[..], &self.block_of[..]);
        for &state in chosen {
            let state = state as usize;
            let block = &mut blocks[block_of[state]];
            if block.marked == 0 {
                touched.push(block_of[state]);
            }
            let (from, to) = (positions[state], block.start + block.marked);
            let displaced = states[to];
            (states[from], positions[displaced]) = (displaced, from);
            (states[to], positions[state]) = (state, to);
            block.marked += 1;
        }
        for block in touched {
            self.split(block);
        }
    }

    /// Makes a new block of the marked or the unmarked states, whichever are fewer.
    fn split(&mut self, block: usize) {
        let Block { start, marked, end } = self.blocks[block];
        let middle = start + marked;
        let (front, back) =
            (Block { start, marked: 0, end: middle }, Block { start: middle, marked: 0, end });
        let (smaller, larger) = if marked <= end - middle { (front, back) } else { (back, front) };
        self.blocks[block] = larger;
        if smaller.start < smaller.end {
            for &state in &self.states[smaller.start..smaller.end] {
                self.block_of[state] = self.blocks.len();
            }
            self.blocks.push(smaller);
        }
    }
}
