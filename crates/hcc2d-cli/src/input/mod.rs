//! Where input comes from: paths, lists of paths, cameras, videos and passphrases.

pub mod live;
pub mod passphrase;
pub mod paths;
pub mod sources;
#[cfg(windows)]
pub mod wildcards;
