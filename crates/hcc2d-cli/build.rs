//! Gives the Windows program a manifest.

use embed_manifest::{embed_manifest, new_manifest};

fn main() -> std::io::Result<()> {
    println!("cargo::rerun-if-changed=build.rs");
    if std::env::var_os("CARGO_CFG_WINDOWS").is_none() {
        return Ok(());
    }
    // It says that the program counts real pixels and takes long paths. Without it, a display that is
    // set to 125% stretches the window, and blurs every module.
    embed_manifest(new_manifest("hcc2d")).map_err(std::io::Error::other)
}
