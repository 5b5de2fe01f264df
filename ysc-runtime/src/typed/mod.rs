//! Runs the actions of a generated parser.
