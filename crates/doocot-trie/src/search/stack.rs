/// How many nodes are expanded together: enough to hide the latency of memory.
pub(super) const CHUNK: usize = 64;

/// Nodes that wait to be expanded, each with a state and any number of cells.
#[derive(Clone, Debug)]
pub(super) struct Stack<Node, State, Cell> {
    nodes: Vec<Node>,
    /// Each node's state, and where its cells end.
    states: Vec<(State, usize)>,
    /// The cells of all nodes, and then the draft: those of the node that may be pushed next.
    pub(super) cells: Vec<Cell>,
}

impl<Node, State, Cell> Default for Stack<Node, State, Cell> {
    fn default() -> Self {
        Self { nodes: Vec::new(), states: Vec::new(), cells: Vec::new() }
    }
}

impl<Node: Copy, State: Copy, Cell: Copy> Stack<Node, State, Cell> {
    pub(super) fn clear(&mut self) {
        self.nodes.clear();
        self.states.clear();
        self.cells.clear();
    }

    pub(super) fn nodes(&self) -> &[Node] {
        &self.nodes
    }

    #[inline]
    pub(super) fn get(&self, place: usize) -> (State, &[Cell]) {
        let (state, end) = self.states[place];
        (state, &self.cells[self.cells_before(place)..end])
    }

    #[inline]
    fn cells_before(&self, place: usize) -> usize {
        place.checked_sub(1).map_or(0, |previous| self.states[previous].1)
    }

    #[inline]
    pub(super) fn draft_start(&self) -> usize {
        self.cells_before(self.states.len())
    }

    #[inline]
    pub(super) fn draft(&self) -> &[Cell] {
        &self.cells[self.draft_start()..]
    }

    #[inline]
    pub(super) fn discard_draft(&mut self) {
        self.cells.truncate(self.draft_start());
    }

    /// Pushes a node, whose cells are the draft.
    #[inline]
    pub(super) fn push(&mut self, node: Node, state: State) {
        self.nodes.push(node);
        self.states.push((state, self.cells.len()));
    }

    /// Replaces `chunk` by the topmost nodes, and tells whether there were any.
    pub(super) fn pop_chunk(&mut self, chunk: &mut Self) -> bool {
        let first = self.nodes.len().saturating_sub(CHUNK);
        let first_cell = self.cells_before(first);
        chunk.clear();
        chunk.nodes.extend(self.nodes.drain(first..));
        chunk.states.extend(self.states.drain(first..).map(|(s, end)| (s, end - first_cell)));
        chunk.cells.extend(self.cells.drain(first_cell..));
        !chunk.nodes.is_empty()
    }
}
