//! Lists, tuples and maps.
//!
//! One whose entries are not known one by one keeps a *row*: the text of all its elements in their
//! order, each after an item note. Joining it is then exact, whatever branches and loops filled it.

use std::rc::Rc;

use super::Machine;
use super::state::State;
use super::symbols::Relation;
use super::types::{Kind, Types};
use super::value::{At, Value};
use crate::ir::ids;
use crate::text::logic::Symbol;
use crate::text::{TextId, Texts};

ids!(CollectionId);

/// The keys or the values of a collection.
#[derive(Clone, Copy, Debug)]
pub(super) struct Column {
    /// Any of them. An empty collection has none.
    pub any: Option<Value>,
    pub row: TextId,
}

impl Column {
    pub const EMPTY: Column = Column { any: None, row: Texts::EMPTY };
}

/// What a loop makes of the number of its round.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Walk {
    Values,
    /// Counts from here.
    Numbers(i64),
    /// Pairs each value with a count from here.
    Numbered(i64),
    /// Pairs each value with its key, which may be its index.
    Entries,
}

#[derive(Clone, Debug)]
pub(super) struct Collection {
    pub is_map: bool,
    /// Whether it is still as it was written, as a tuple is.
    pub is_literal: bool,
    pub length: Value,
    /// Keys and values, if they are known one by one. The columns are then made when needed.
    pub entries: Option<Rc<[(Value, Value)]>>,
    pub keys: Column,
    pub values: Column,
    pub walk: Walk,
}

impl Machine<'_, '_> {
    pub(super) fn collection(&self, id: CollectionId) -> &Collection {
        &self.collections[id.index()]
    }

    pub(super) fn store(&mut self, collection: Collection) -> Value {
        self.steps += collection.entries.as_ref().map_or(0, |entries| entries.len() / 16);
        self.collections.push(collection);
        Value::Collection(CollectionId(self.collections.len() as u32 - 1))
    }

    pub(super) fn exact(
        &mut self,
        is_map: bool,
        is_literal: bool,
        entries: Vec<(Value, Value)>,
    ) -> Value {
        let (length, entries) = (Value::Integer(entries.len() as i64), Some(entries.into()));
        let (keys, values) = (Column::EMPTY, Column::EMPTY);
        self.store(Collection {
            is_map,
            is_literal,
            length,
            entries,
            keys,
            values,
            walk: Walk::Values,
        })
    }

    pub(super) fn numbered(
        &mut self,
        is_literal: bool,
        elements: impl IntoIterator<Item = Value>,
    ) -> Value {
        self.exact(false, is_literal, (0..).map(Value::Integer).zip(elements).collect())
    }

    pub(super) fn list(&mut self, elements: Vec<Value>) -> Value {
        self.numbered(!elements.is_empty(), elements)
    }

    pub(super) fn entries(&self, value: Value, state: &State) -> Option<Vec<(Value, Value)>> {
        let Value::Collection(id) = state.content(value) else { return None };
        Some(self.collection(id).entries.as_deref()?.to_vec())
    }

    pub(super) fn elements(&self, value: Value, state: &State) -> Option<Vec<Value>> {
        Some(self.entries(value, state)?.into_iter().map(|entry| entry.1).collect())
    }

    pub(super) fn column(
        &mut self,
        elements: impl Iterator<Item = Value>,
        state: &State,
        at: At,
    ) -> Column {
        elements.fold(Column::EMPTY, |column, element| {
            let text = self.text(element, state, at.origin);
            let row = self.texts.concat(Texts::ITEM, text);
            self.append(column, Column { any: Some(state.content(element)), row }, state, at)
        })
    }

    pub(super) fn append(&mut self, a: Column, b: Column, state: &State, at: At) -> Column {
        Column {
            any: self.either(a.any, b.any, [state; 2], at),
            row: self.texts.concat(a.row, b.row),
        }
    }

    /// Any value as a collection with columns. One from outside is taken not to be empty.
    pub(super) fn summary(&mut self, value: Value, state: &State, at: At) -> Collection {
        let symbol = match state.content(value) {
            Value::Collection(id) => {
                let mut collection = self.collection(id).clone();
                if let Some(entries) = collection.entries.take() {
                    self.steps += entries.len();
                    let keys = entries.iter().map(|entry| entry.0).filter(|_| collection.is_map);
                    collection.keys = self.column(keys, state, at);
                    collection.values = self.column(entries.iter().map(|entry| entry.1), state, at);
                    collection.is_literal = false;
                }
                return collection;
            }
            Value::Null => {
                let empty = self.list(Vec::new());
                return self.summary(empty, state, at);
            }
            Value::Object(symbol) => symbol,
            other => self.derive("elements", &[other], Relation::Part, state),
        };
        let length = self.length(Value::Object(symbol), state);
        let is_empty = self.interval(length, state).high == 0;
        let [keys, values] = [true, false].map(|is_key| {
            let any = self.part_of(symbol, is_key, Value::Null, state);
            let one = self.column([any].into_iter(), state, at);
            if is_empty {
                Column::EMPTY
            } else {
                Column { row: self.texts.repeated(one.row), ..one }
            }
        });
        let is_map = self.kind(value, state) == Some(Kind::Map);
        Collection {
            is_map,
            is_literal: false,
            length,
            entries: None,
            keys,
            values,
            walk: Walk::Values,
        }
    }

    /// A key or a value of a collection that is not known.
    pub(super) fn part_of(
        &mut self,
        collection: Symbol,
        is_key: bool,
        key: Value,
        state: &State,
    ) -> Value {
        let part =
            self.derive(("[]", is_key), &[Value::Object(collection), key], Relation::Part, state);
        let arguments = &self.types[self.symbols[collection].ty].arguments;
        let ty = if is_key {
            arguments.first().filter(|_| arguments.len() > 1)
        } else {
            arguments.last()
        };
        self.cast(Value::Object(part), ty.copied().unwrap_or(Types::UNKNOWN), false)
    }

    /// Where the entry with this key is, if the keys can be compared.
    pub(super) fn position(
        &mut self,
        entries: &[(Value, Value)],
        key: Value,
        state: &State,
    ) -> Option<Option<usize>> {
        let mut known = |value| match value {
            Value::Integer(number) => Some(number.to_string()),
            Value::Object(symbol) => self.symbols[symbol].name.map(|name| format!("\0{name}")),
            _ => self.constant(value, state),
        };
        let key = known(key)?;
        let keys = entries.iter().map(|entry| known(entry.0)).collect::<Option<Vec<_>>>()?;
        Some(keys.iter().position(|it| *it == key))
    }

    /// The element with this key, unless it is known not to be there.
    pub(super) fn element(
        &mut self,
        collection: Value,
        key: Value,
        state: &State,
    ) -> Option<Value> {
        let id = match state.content(collection) {
            Value::Collection(id) => id,
            Value::Object(symbol) => return Some(self.part_of(symbol, false, key, state)),
            _ => return None,
        };
        let Collection { entries, is_map, .. } = self.collection(id).clone();
        if let Some(entries) = entries {
            let position = match key {
                Value::Integer(index) if !is_map => Some(
                    usize::try_from(if index < 0 { index + entries.len() as i64 } else { index })
                        .ok(),
                ),
                _ => self.position(&entries, key, state),
            };
            if let Some(position) = position {
                return Some(entries.get(position?)?.1);
            }
        }
        Some(Value::Object(self.derive("[]", &[collection, key], Relation::Part, state)))
    }

    /// An element of a table that is chosen by a key that is not known.
    pub(super) fn any_element(
        &mut self,
        collection: Value,
        key: Value,
        state: &State,
        at: At,
    ) -> Option<Value> {
        let entries = self.entries(collection, state)?;
        let is_known =
            matches!(key, Value::Integer(_)) || self.position(&entries, key, state).is_some();
        let are_texts = entries.iter().all(|entry| matches!(entry.1, Value::Text(_)));
        // A counter walks through the elements in an order that may matter.
        let is_counter = matches!(key, Value::Number(symbol, _) if self.symbols[symbol].is_round);
        (!is_known && are_texts && !is_counter)
            .then(|| self.summary(collection, state, at).values.any)?
    }
}
