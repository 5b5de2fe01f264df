//! Counts the trees of a forest exactly, visiting each node once.

use std::fmt;
use std::rc::Rc;

use num_bigint::BigUint;

use super::{NodeId, Nodes};

/// A number of trees, of any size. `Display` gives it in decimal, or `infinite`.
///
/// Round a loop, a small forest can hold a number of trees that no memory could. Counting stops at a million bits
/// and 16 more for each node, and `Display` then gives `at least 2^N`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct TreeCount(Amount);

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
enum Amount {
    Exactly(BigUint),
    AtLeastTwoToThe(u64),
    Infinite,
}

impl TreeCount {
    pub(crate) fn exactly(count: u64) -> TreeCount {
        TreeCount(Amount::Exactly(count.into()))
    }

    /// Whether there is no end to the trees.
    pub fn is_infinite(&self) -> bool {
        self.0 == Amount::Infinite
    }

    /// The number, if it fits.
    pub fn to_u64(&self) -> Option<u64> {
        let Amount::Exactly(count) = &self.0 else { return None };
        count.try_into().ok()
    }
}

impl fmt::Display for TreeCount {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Amount::Exactly(count) => count.fmt(f),
            Amount::AtLeastTwoToThe(power) => f.pad(&format!("at least 2^{power}")),
            Amount::Infinite => f.pad("infinite"),
        }
    }
}

#[derive(Clone)]
enum Count {
    Small(u64),
    Large(Rc<BigUint>),
}

impl Count {
    fn times(self, other: &Count) -> Count {
        let large = match (&self, other) {
            (Count::Small(1), _) => return other.clone(),
            (_, Count::Small(1)) => return self,
            (&Count::Small(a), &Count::Small(b)) => match a.checked_mul(b) {
                Some(product) => return Count::Small(product),
                None => BigUint::from(a) * b,
            },
            (Count::Large(a), Count::Small(b)) | (Count::Small(b), Count::Large(a)) => &**a * *b,
            (Count::Large(a), Count::Large(b)) => &**a * &**b,
        };
        Count::Large(Rc::new(large))
    }

    fn plus(self, other: Count) -> Count {
        let large = match (self, other) {
            (Count::Small(0), other) => return other,
            (Count::Small(a), Count::Small(b)) => match a.checked_add(b) {
                Some(sum) => return Count::Small(sum),
                None => BigUint::from(a) + b,
            },
            (Count::Large(a), Count::Small(b)) | (Count::Small(b), Count::Large(a)) => &*a + b,
            (Count::Large(a), Count::Large(b)) => Rc::unwrap_or_clone(a) + &*b,
        };
        Count::Large(Rc::new(large))
    }
}

impl Nodes {
    /// The number of trees of a node.
    pub fn count(&self, root: NodeId) -> TreeCount {
        if !self.has_choice() {
            return TreeCount::exactly(1);
        }
        let order = self.order(&[root]);
        if order.cyclic {
            return TreeCount(Amount::Infinite);
        }
        let inner = |child: &&NodeId| child.as_leaf().is_none();
        // A count is dropped after its last use. Otherwise n branches would hold n numbers of n bits.
        let mut uses = vec![0_u32; self.size()];
        for &node in &order.nodes {
            for child in self.alternatives(node).flat_map(|a| a.children).filter(inner) {
                uses[child.index()] += 1;
            }
        }
        let most_bits = 1_000_000 + 16 * self.size() as u64;
        let mut counts = vec![Count::Small(1); self.size()];
        for &node in &order.nodes {
            let mut sum = Count::Small(0);
            for alternative in self.alternatives(node) {
                let mut product = Count::Small(1);
                for child in alternative.children.iter().filter(inner) {
                    product = product.times(&counts[child.index()]);
                    if matches!(&product, Count::Large(large) if large.bits() > most_bits) {
                        return TreeCount(Amount::AtLeastTwoToThe(most_bits));
                    }
                    uses[child.index()] -= 1;
                    if uses[child.index()] == 0 {
                        counts[child.index()] = Count::Small(0);
                    }
                }
                sum = sum.plus(product);
            }
            counts[node.index()] = sum;
        }
        match counts.swap_remove(root.index()) {
            Count::Small(count) => TreeCount::exactly(count),
            Count::Large(count) => TreeCount(Amount::Exactly(Rc::unwrap_or_clone(count))),
        }
    }
}
