//! What host languages do to strings, done to every value at once.
//!
//! Without holes each operation gives what its documentation says and no more. A hole stays a hole,
//! and known text whose fate depends on the filling becomes part of it. So the result for any
//! filling is among the results, and no result holds for special fillings only.

mod case;
mod replace;
mod slice;
mod strip;
mod widen;
