//! Where input comes from: paths, lists of paths, cameras, videos and passphrases.

pub mod live;
pub mod passphrase;
pub mod paths;
pub mod prompt;
#[cfg(windows)]
pub mod wildcards;
