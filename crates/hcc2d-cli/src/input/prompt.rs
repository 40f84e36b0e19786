//! Asks the terminal for a line, without showing what is typed.

use std::io;

use hcc2d::text::{one_line, reason};

use crate::interrupt;
use crate::output::console;
use crate::output::problem::Problem;

/// The bytes that were typed. An empty answer is an error.
pub fn ask(prompt: &str) -> Result<Vec<u8>, Problem> {
    console::clear_status();
    // Ctrl-C comes back as an error, once the terminal has been restored.
    interrupt::flag();
    let answer = read_unseen(&one_line(prompt));
    if interrupt::has_happened()
        || answer.as_ref().is_err_and(|error| error.kind() == io::ErrorKind::Interrupted)
    {
        interrupt::end_process();
    }
    interrupt::stop_watching();
    match answer {
        Ok(answer) if answer.is_empty() => Err(Problem::new("no passphrase was given")),
        Ok(answer) => Ok(answer),
        Err(error) => Err(Problem::new(format!("cannot ask for a passphrase: {}", reason(&error)))
            .help("put it in a file, and name that with --passphrase-file")),
    }
}

/// The passphrases that an `answer` may stand for. Bytes that are not UTF-8 are likely Latin-1. What
/// `rpassword` makes of them is tried too, because some backups were encrypted with that.
pub fn readings(answer: Vec<u8>) -> Vec<String> {
    String::from_utf8(answer).map(|text| vec![text]).unwrap_or_else(|error| {
        let latin_1 = error.as_bytes().iter().map(|&byte| char::from(byte)).collect();
        let typed = rpassword::ConfigBuilder::new().input_data([error.as_bytes(), b"\n"].concat());
        [latin_1]
            .into_iter()
            .chain(rpassword::read_password_with_config(typed.output_discard().build()))
            .collect()
    })
}

/// `rpassword` is not used here, as it would silently drop a tab and change bytes that are not UTF-8.
#[cfg(unix)]
fn read_unseen(prompt: &str) -> io::Result<Vec<u8>> {
    use std::io::{Read, Write};

    use rustix::termios::{InputModes, LocalModes, OptionalActions, SpecialCodeIndex, tcgetattr, tcsetattr};

    /// A terminal holds no longer line.
    const MAX_LINE_BYTES: usize = 4096;
    let mut terminal = std::fs::File::options().read(true).write(true).open("/dev/tty")?;
    let (usual, mut quiet) = (tcgetattr(&terminal)?, tcgetattr(&terminal)?);
    quiet.local_modes.remove(LocalModes::ECHO | LocalModes::ISIG);
    quiet.local_modes.insert(LocalModes::ICANON);
    quiet.input_modes.insert(InputModes::ICRNL);
    // Ctrl-C is made to end the line, because its signal would leave the terminal without echo.
    let ctrl_c = usual.special_codes[SpecialCodeIndex::VINTR];
    quiet.special_codes[SpecialCodeIndex::VEOL] = ctrl_c;
    tcsetattr(&terminal, OptionalActions::Now, &quiet)?;
    let mut line = vec![0; MAX_LINE_BYTES];
    let length = terminal.write_all(prompt.as_bytes()).and_then(|()| terminal.read(&mut line));
    tcsetattr(&terminal, OptionalActions::Now, &usual)?;
    terminal.write_all(b"\n")?;
    match &line[..length?] {
        [.., last] if *last == ctrl_c => Err(io::ErrorKind::Interrupted.into()),
        line => Ok(line.strip_suffix(b"\n").unwrap_or(line).into()),
    }
}

#[cfg(not(unix))]
fn read_unseen(prompt: &str) -> io::Result<Vec<u8>> {
    rpassword::prompt_password(prompt).map(String::into_bytes)
}
