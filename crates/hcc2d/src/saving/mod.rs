//! Writes files whole or not at all, as privately as their input, and never over it.
//!
//! ```
//! use hcc2d::saving::Saver;
//! # let folder = tempfile::tempdir()?;
//! # std::env::set_current_dir(&folder)?;
//! # std::fs::write("key.txt", "a secret")?;
//!
//! let saver = Saver::default().replacing(true).private(true).sparing(["key.txt"]);
//! saver.save("copy.txt".as_ref(), |file| file.write_all(b"a secret"))?;
//! assert!(saver.save("./key.txt".as_ref(), |file| file.write_all(b"")).is_err());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod access;
mod batch;
mod error;
mod folder;
mod inputs;
mod partial;
mod saver;
mod shards;

pub use self::access::is_private;
pub use self::batch::Batch;
pub use self::error::SaveError;
pub use self::folder::Folder;
pub use self::saver::Saver;
pub use self::shards::ShardFolder;
