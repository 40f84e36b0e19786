//! Why a file was not sent, or not received.

use hcc2d_stream::{ReceiveError, SendError, ShardError};

use crate::error::{Error, ErrorKind};
use crate::text::grouped;

fn over_limit(limit: usize) -> Error {
    let size = match limit % (1 << 20) {
        0 if limit > 0 => format!("{} MiB ({} bytes)", grouped(limit >> 20), grouped(limit)),
        _ => format!("{} bytes", grouped(limit)),
    };
    Error::new(ErrorKind::OverLimit, format!("the file is larger than the limit of {size}"))
}

impl From<SendError> for Error {
    fn from(cause: SendError) -> Error {
        let error = |kind| Error::new(kind, &cause);
        match cause {
            SendError::OverLimit(limit) => over_limit(limit),
            SendError::TooLarge(_) | SendError::TooLargeToStore(_) => error(ErrorKind::OverLimit),
            SendError::Disk(_) => error(ErrorKind::Unreadable),
            SendError::Changed => {
                error(ErrorKind::Unreadable).with_help("send a copy that nothing writes to")
            }
            SendError::Scratch(..) => error(ErrorKind::Unavailable).with_help(format!(
                "make room there, or name another folder in the variable {}",
                if cfg!(windows) { "TMP" } else { "TMPDIR" }
            )),
            SendError::SymbolTooSmall(_) | SendError::TooManyGroups(_) => error(ErrorKind::Invalid)
                .with_help("choose a higher version")
                .with_command_help("choose a higher --version"),
            _ => error(ErrorKind::Invalid),
        }
    }
}

impl From<ReceiveError> for Error {
    fn from(cause: ReceiveError) -> Error {
        match cause {
            ReceiveError::OverLimit(limit) => {
                over_limit(limit).with_help("the command `hcc2d receive` takes files of up to 1 GiB")
            }
            ReceiveError::Disk(_) => Error::new(ErrorKind::Unavailable, cause)
                .with_help("a file needs room there for twice its size"),
            ReceiveError::Checksum => Error::new(ErrorKind::NothingFound, cause)
                .with_help("it starts afresh; if it fails again, have it sent anew"),
            _ => Error::new(ErrorKind::NothingFound, cause),
        }
    }
}

impl From<ShardError> for Error {
    fn from(cause: ShardError) -> Error {
        let is_limit = matches!(cause, ShardError::TooLarge(_));
        Error::new(if is_limit { ErrorKind::OverLimit } else { ErrorKind::NothingFound }, cause)
    }
}
