//! What a package needs when it runs inside another language's process.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use crate::reader::Reader;
pub use crate::system::serve_as_helper;

/// A reader that gives up after the current page or frame once `flag` is set.
pub fn stopped_by(reader: Reader, flag: Arc<AtomicBool>) -> Reader {
    Reader { stop: Some(flag), ..reader }
}
