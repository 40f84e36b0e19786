//! What the caller wants from a search.

use std::sync::Arc;

use hcc2d_spec::{Charset, Mode};

use super::plan::{Effort, Ledger, Row};
use crate::classify::Classifier;
use crate::find::Family;

#[derive(Clone, Debug)]
pub(crate) struct Options {
    pub effort: Effort,
    pub classifier: Classifier,
    pub modes: Vec<Mode>,
    /// For text that declares none.
    pub charset: Option<Charset>,
    /// Whether a symbol that has been read is classified again, to see how few errors it can have.
    pub is_gauging: bool,
    /// For measuring the plan: the names of rows to skip, and where to note those that run.
    pub left_out: Vec<String>,
    pub ledger: Option<Arc<Ledger>>,
}

impl Default for Options {
    fn default() -> Self {
        Options {
            effort: Effort::default(),
            classifier: Classifier::default(),
            modes: Mode::ALL.into(),
            charset: None,
            is_gauging: false,
            left_out: Vec::new(),
            ledger: None,
        }
    }
}

impl Options {
    /// Does the `work` of a row of the plan, if that row is to be tried.
    pub fn run<A, T>(&self, row: &Row<A>, work: impl FnOnce() -> T) -> Option<T> {
        if row.effort > self.effort || self.left_out.iter().any(|name| name == row.name) {
            return None;
        }
        // WebAssembly has no clock, and no need to carry this.
        match self.ledger.as_ref().filter(|_| cfg!(feature = "stages")) {
            Some(ledger) => Some(ledger.charge(row.name, work)),
            None => Some(work()),
        }
    }

    pub fn wants_lone_finders(&self) -> bool {
        self.modes.iter().any(|mode| matches!(mode, Mode::MicroQr | Mode::Rmqr))
    }

    pub fn families(&self) -> Vec<Family> {
        self.modes.iter().map(|&mode| Family::of(mode)).collect()
    }
}
