//! HCC2DF, the optional wrapper that gives a payload a file name.

use crate::zlib;

const MAGIC: &[u8] = b"HCC2DF";
const WRAPPER_VERSION: u8 = 1;
const MAX_NAME_BYTES: usize = 127;

/// Content is stored compressed only when that takes it below this share of its size.
const WORTHWHILE_PERCENT: u64 = 90;

/// Deflate shrinks by 1,032 to 1 at best, so no single symbol reaches this.
const MAX_CONTENT_BYTES: usize = 16 << 20;

/// Why bytes cannot be wrapped in HCC2DF, or taken out of it.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each message says what the variant means")]
pub enum ContainerError {
    #[error("the payload is not an HCC2DF container")]
    NotAContainer,
    #[error("the HCC2DF container is cut short")]
    Truncated,
    #[error("HCC2DF version {0} is unknown")]
    Version(u8),
    #[error("HCC2DF compression method {0} is unknown")]
    Compression(u8),
    #[error("an HCC2DF file name has 1 to {MAX_NAME_BYTES} bytes, and this one has {0}")]
    NameLength(usize),
    #[error("an HCC2DF file name is UTF-8 without / or \\")]
    NameCharacters,
    #[error("the HCC2DF content is not valid zlib data, or expands past {MAX_CONTENT_BYTES} bytes")]
    Content,
    #[error("HCC2DF content is limited to {MAX_CONTENT_BYTES} bytes, and this has {0}")]
    TooLarge(usize),
}

/// A file's name and content.
///
/// ```
/// use hcc2d_spec::NamedFile;
///
/// let file = NamedFile::new("note.txt", b"hello".to_vec());
/// assert_eq!(NamedFile::from_hcc2df(&file.to_hcc2df()?)?, file);
/// # Ok::<(), hcc2d_spec::ContainerError>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct NamedFile {
    /// The name as its sender wrote it. It is not safe to use as a path, or to print.
    pub name: String,
    /// The file's bytes.
    pub content: Vec<u8>,
}

impl NamedFile {
    /// Pairs a name with content.
    pub fn new(name: impl Into<String>, content: Vec<u8>) -> Self {
        NamedFile { name: name.into(), content }
    }

    /// Wraps the file, compressed if that pays.
    pub fn to_hcc2df(&self) -> Result<Vec<u8>, ContainerError> {
        let name = checked_name(self.name.as_bytes())?;
        if self.content.len() > MAX_CONTENT_BYTES {
            return Err(ContainerError::TooLarge(self.content.len()));
        }
        let compressed = zlib::compress_below(&self.content, WORTHWHILE_PERCENT);
        let fields = [WRAPPER_VERSION, compressed.is_some().into(), name.len() as u8];
        Ok([MAGIC, &fields, name.as_bytes(), compressed.as_ref().unwrap_or(&self.content)].concat())
    }

    /// Whether a payload starts as a container does. Text that merely begins "HCC2DF" does not.
    pub fn is_hcc2df(payload: &[u8]) -> bool {
        payload.strip_prefix(MAGIC).and_then(<[u8]>::first).is_some_and(|&version| version < b'\t')
    }

    /// Unwraps a payload.
    pub fn from_hcc2df(payload: &[u8]) -> Result<Self, ContainerError> {
        let rest = payload.strip_prefix(MAGIC).ok_or(ContainerError::NotAContainer)?;
        let (&[version, compression, name_length], rest) =
            rest.split_first_chunk().ok_or(ContainerError::Truncated)?;
        if version != WRAPPER_VERSION {
            return Err(ContainerError::Version(version));
        }
        let (name, stored) = rest.split_at_checked(name_length.into()).ok_or(ContainerError::Truncated)?;
        let name = checked_name(name)?;
        let content = match compression {
            0 => stored.to_vec(),
            1 => zlib::decompress(stored, MAX_CONTENT_BYTES).ok_or(ContainerError::Content)?,
            unknown => return Err(ContainerError::Compression(unknown)),
        };
        Ok(NamedFile::new(name, content))
    }
}

fn checked_name(name: &[u8]) -> Result<&str, ContainerError> {
    if !(1..=MAX_NAME_BYTES).contains(&name.len()) {
        return Err(ContainerError::NameLength(name.len()));
    }
    str::from_utf8(name).ok().filter(|name| !name.contains(['/', '\\'])).ok_or(ContainerError::NameCharacters)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn wrap(content: Vec<u8>) -> Vec<u8> {
        NamedFile::new("a", content).to_hcc2df().unwrap()
    }

    #[test]
    fn the_layout_is_that_of_section_17() {
        assert_eq!(wrap(b"hi".to_vec()), b"HCC2DF\x01\x00\x01ahi");
    }

    #[test]
    fn compression_needs_128_bytes_and_a_clear_gain() {
        let mut random = fastrand::Rng::with_seed(3);
        assert_eq!(wrap(vec![0; 127])[7], 0);
        assert_eq!(wrap(vec![0; 128])[7], 1);
        assert_eq!(wrap((0..4000).map(|_| random.u8(..180)).collect())[7], 0);
        assert_eq!(NamedFile::from_hcc2df(&wrap(vec![7; 5000])).unwrap().content, vec![7; 5000]);
    }

    #[test]
    fn bad_names_are_refused() {
        let error = |name: &str| NamedFile::new(name, vec![1]).to_hcc2df().unwrap_err();
        assert_eq!(error(""), ContainerError::NameLength(0));
        assert_eq!(error(&"é".repeat(64)), ContainerError::NameLength(128));
        assert_eq!(error("a/b"), ContainerError::NameCharacters);
        assert_eq!(error("a\\b"), ContainerError::NameCharacters);
    }

    #[test]
    fn cut_and_oversized_content_is_refused() {
        let whole = wrap(vec![7; 5000]);
        for length in 0..whole.len() {
            assert!(NamedFile::from_hcc2df(&whole[..length]).is_err(), "cut at {length}");
        }
        let bomb = zlib::compress_below(&vec![0; MAX_CONTENT_BYTES + 1], 100).unwrap();
        let payload = [b"HCC2DF\x01\x01\x01a", &bomb[..]].concat();
        assert_eq!(NamedFile::from_hcc2df(&payload), Err(ContainerError::Content));
    }
}
