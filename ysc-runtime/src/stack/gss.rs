//! The stack graph in one arena. A vertex holds its first edge itself, so a single stack is a plain linked list,
//! and the vertices that it has popped are reused.

use crate::digraph::NONE;
use crate::forest::NodeId;

pub(crate) type VertexId = u32;

/// What lies below the start state.
pub(crate) const BOTTOM: VertexId = NONE;

/// A state on top of some stacks, with no vertex of its own yet. Most are reduced away before they need one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Top {
    pub(crate) state: u32,
    pub(crate) below: VertexId,
    /// The symbol between the two.
    pub(crate) node: NodeId,
}

impl Top {
    pub(crate) fn start(state: u32) -> Top {
        Top { state, below: BOTTOM, node: NodeId::NONE }
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Link {
    pub(crate) below: VertexId,
    pub(crate) node: NodeId,
    /// The next edge of the same vertex, in [`Gss::links`].
    next: u32,
}

#[derive(Clone, Copy, Debug)]
struct Vertex {
    state: u32,
    link: Link,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Gss {
    vertices: Vec<Vertex>,
    links: Vec<Link>,
    /// Vertices below this may be in use by other stacks.
    shared: usize,
}

/// A size of the arena to go back to.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Mark {
    pub(crate) vertices: usize,
    links: usize,
    shared: usize,
}

impl Gss {
    pub(crate) fn len(&self) -> usize {
        self.vertices.len()
    }

    #[inline(always)]
    pub(crate) fn state(&self, vertex: VertexId) -> u32 {
        self.vertices[vertex as usize].state
    }

    #[inline(always)]
    pub(crate) fn push(&mut self, top: Top) -> VertexId {
        let link = Link { below: top.below, node: top.node, next: NONE };
        self.vertices.push(Vertex { state: top.state, link });
        self.vertices.len() as VertexId - 1
    }

    /// Pushes onto the only stack that is being worked on, in place of what it has popped.
    #[inline(always)]
    pub(crate) fn push_alone(&mut self, top: Top) -> VertexId {
        self.vertices.truncate(self.shared.max(top.below.wrapping_add(1) as usize));
        self.push(top)
    }

    /// Keeps all present vertices from being reused.
    #[inline]
    pub(crate) fn share(&mut self) {
        self.shared = self.vertices.len();
    }

    pub(crate) fn add_link(&mut self, vertex: VertexId, below: VertexId, node: NodeId) {
        let first = &mut self.vertices[vertex as usize].link;
        let next = std::mem::replace(&mut first.next, self.links.len() as u32);
        self.links.push(Link { below, node, next });
    }

    /// Leads each edge of a vertex to another vertex with the same stacks.
    pub(crate) fn redirect(&mut self, vertex: VertexId, twin: impl Fn(VertexId) -> VertexId) {
        let mut next = Some(&mut self.vertices[vertex as usize].link);
        while let Some(link) = next {
            link.below = twin(link.below);
            let index = link.next as usize;
            next = self.links.get_mut(index);
        }
    }

    /// The edge of a vertex that has only one.
    #[inline(always)]
    pub(crate) fn only_link(&self, vertex: VertexId) -> Option<Link> {
        self.first_link(vertex).filter(|link| link.next == NONE)
    }

    #[inline(always)]
    pub(crate) fn first_link(&self, vertex: VertexId) -> Option<Link> {
        Some(self.vertices[vertex as usize].link).filter(|link| link.below != BOTTOM)
    }

    #[inline]
    pub(crate) fn next_link(&self, link: Link) -> Option<Link> {
        self.links.get(link.next as usize).copied()
    }

    pub(crate) fn links(&self, vertex: VertexId) -> impl Iterator<Item = Link> + Clone {
        std::iter::successors(self.first_link(vertex), |&link| self.next_link(link))
    }

    pub(crate) fn mark(&self) -> Mark {
        Mark { vertices: self.vertices.len(), links: self.links.len(), shared: self.shared }
    }

    /// Drops what was made since `mark`. No earlier vertex may have got an edge meanwhile.
    pub(crate) fn rewind(&mut self, mark: Mark) {
        self.vertices.truncate(mark.vertices);
        self.links.truncate(mark.links);
        self.shared = mark.shared;
    }
}
