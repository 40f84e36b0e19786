//! Where payloads go: standard output, one file, or a folder.

use std::path::{Path, PathBuf};

use clap::Args;
use hcc2d::saving::{Folder, Saver, is_private};
use hcc2d::text::{counted, many_lines, one_line};
use hcc2d::{Decoded, Joiner, Payload, Shard};

use super::console;
use super::problem::{Outcome, Problem, Status};
use super::saving;

#[derive(Args)]
pub struct DeliveryArgs {
    /// Print one line of JSON for each input, or for each frame with a new symbol
    #[arg(long)]
    pub json: bool,
    /// End each payload with a line break, even a single one
    #[arg(long, conflicts_with_all = ["json", "output_dir"])]
    pub lines: bool,
    /// Leave HCC2DF containers wrapped
    #[arg(long)]
    pub raw: bool,
    /// Give text as UTF-8, whatever character set the symbol stores
    #[arg(long, conflicts_with = "raw")]
    pub utf8: bool,
    /// Save each payload as a file in this folder
    #[arg(long, value_name = "DIR")]
    pub output_dir: Option<PathBuf>,
    /// Replace files that exist
    #[arg(long)]
    pub force: bool,
}

/// A payload in the form that the user asked for.
struct Content {
    bytes: Vec<u8>,
    text: Option<String>,
    /// The file name from its HCC2DF container.
    name: Option<String>,
}

impl Content {
    fn of(payload: &Payload, args: &DeliveryArgs) -> Result<Content, Problem> {
        let Some(file) = payload.file().filter(|_| !args.raw) else {
            let bytes = payload.text().filter(|_| args.utf8).map_or(payload.bytes(), str::as_bytes);
            return Ok(Content { bytes: bytes.into(), text: payload.text().map(Into::into), name: None });
        };
        let file = file.map_err(|error| Problem::new(error).help("--raw gives the payload as it is"))?;
        let text = str::from_utf8(&file.content).ok().filter(|text| !text.contains('\0')).map(Into::into);
        Ok(Content { bytes: file.content, text, name: Some(file.name) })
    }

    /// What a terminal gets.
    fn shown(&self) -> String {
        let size = counted(self.bytes.len(), "byte");
        match (&self.text, &self.name) {
            (Some(text), _) => many_lines(text.strip_suffix('\n').unwrap_or(text)),
            (None, Some(name)) => format!("[file \"{}\", {size}; save it with --output-dir]", one_line(name)),
            (None, None) => format!("[{size} of binary data; save it with --output-dir, or use a pipe]"),
        }
    }
}

/// One line that says what a payload is.
pub fn summary(payload: &Payload) -> String {
    match (payload.text(), payload.file()) {
        (Some(text), _) => one_line(text),
        (_, Some(Ok(file))) => format!("{} ({})", one_line(&file.name), counted(file.content.len(), "byte")),
        _ => format!("{} of binary data", counted(payload.bytes().len(), "byte")),
    }
}

/// The file of `-o`. It is written last, once it is known that there is only one payload.
struct SingleFile {
    path: PathBuf,
    content: Option<Vec<u8>>,
}

pub struct Delivery<'a> {
    args: &'a DeliveryArgs,
    folder: Option<Folder>,
    file: Option<SingleFile>,
    saver: Saver,
    pub joiner: Joiner,
    /// Whether the current input is private, and whether any that gave a part of a message was.
    is_private: bool,
    has_private_part: bool,
    /// The number of payloads on standard output so far.
    printed: usize,
    /// Whether even the first payload ends with a line break, for a program that cannot wait for the end.
    pub ends_every_line: bool,
    /// It is false if JSON or CSV is printed.
    pub prints_payloads: bool,
    has_mentioned_receive: bool,
    status: Status,
}

impl<'a> Delivery<'a> {
    pub fn new(args: &'a DeliveryArgs, file: Option<PathBuf>, saver: Saver) -> Result<Self, Problem> {
        file.iter().try_for_each(|path| saving::check(&saver, path))?;
        let folder = args.output_dir.as_ref().map(|path| Folder::open(path, saver.clone())).transpose()?;
        let (file, joiner) = (file.map(|path| SingleFile { path, content: None }), Joiner::default());
        Ok(Delivery {
            args,
            folder,
            file,
            saver,
            joiner,
            is_private: false,
            has_private_part: false,
            printed: 0,
            ends_every_line: args.lines,
            prints_payloads: !args.json,
            has_mentioned_receive: false,
            status: Status::Success,
        })
    }

    /// Says which file the next symbols come from, so that a private one's payloads stay private.
    pub fn begin(&mut self, source: &Path) {
        self.is_private = is_private(source);
    }

    /// Writes a file that was made from the current input.
    pub fn write(&self, path: &Path, bytes: &[u8]) -> Result<(), Problem> {
        saving::write(&self.saver.clone().private(self.is_private), path, bytes)
    }

    /// Delivers a symbol's payload, unless it is one part of several. Those go to the [`joiner`](Self::joiner).
    /// `stem` is its file name in a folder if it has none.
    ///
    /// Only a failure that ends the command is an error. Others are reported, and show in [`finish`](Self::finish).
    pub fn take(&mut self, symbol: &Decoded, stem: &str) -> Result<(), Problem> {
        if !self.has_mentioned_receive
            && let Ok(shard) = Shard::parse(symbol.bytes())
        {
            self.has_mentioned_receive = true;
            console::note(format!(
                "note: this is one shard of a transfer of \"{}\"; `hcc2d receive` puts the file together",
                shard.file_name()
            ));
        }
        if symbol.part().is_some() {
            self.has_private_part |= self.is_private;
            return Ok(());
        }
        self.deliver(symbol.payload(), stem, self.is_private)
    }

    /// Delivers a message that was joined from parts.
    pub fn take_joined(&mut self, whole: &Payload, stem: &str) -> Result<(), Problem> {
        self.deliver(whole, stem, self.has_private_part)
    }

    fn deliver(&mut self, payload: &Payload, stem: &str, is_private: bool) -> Result<(), Problem> {
        if is_private {
            self.saver = self.saver.clone().private(true);
        }
        let content = match Content::of(payload, self.args) {
            Ok(content) => content,
            Err(problem) => {
                self.status = problem.about(stem).report();
                return Ok(());
            }
        };
        if let Some(folder) = &mut self.folder {
            folder.saver = folder.saver.clone().private(is_private);
            let extension = if content.text.is_some() { "txt" } else { "bin" };
            let saved = match &content.name {
                Some(name) => folder.save(name, &content.bytes[..]),
                None => folder.save_beside(&format!("{stem}.{extension}"), &content.bytes[..]),
            };
            match saved {
                Ok(path) => console::note(format!("saved {}", path.display())),
                Err(error) => self.status = Problem::from(error).report(),
            }
            return Ok(());
        }
        match &mut self.file {
            Some(SingleFile { content: held, .. })
                if held.as_ref().is_some_and(|first| *first != content.bytes) =>
            {
                Err(Problem::new("there is more than one payload, and -o takes one")
                    .help("--output-dir saves them all"))
            }
            Some(SingleFile { content: held, .. }) => {
                *held = Some(content.bytes);
                Ok(())
            }
            None if !self.prints_payloads => Ok(()),
            None => self.print(content),
        }
    }

    /// A lone payload goes down a pipe byte for byte. Several each end with a line break.
    fn print(&mut self, content: Content) -> Result<(), Problem> {
        self.printed += 1;
        if console::is_terminal() {
            if let (Some(name), Some(_)) = (&content.name, &content.text) {
                console::remark(format!("file \"{name}\":"));
            }
            return saving::print(content.shown() + "\n");
        }
        let (before, after): (&[u8], &[u8]) = match self.printed {
            1 if !self.ends_every_line => (b"", b""),
            2 if !self.ends_every_line => (b"\n", b"\n"),
            _ => (b"", b"\n"),
        };
        saving::print([before, &content.bytes, after].concat())
    }

    /// Delivers the parts of incomplete sets, and writes the file of `-o`.
    pub fn finish(mut self) -> Outcome {
        for parts in std::mem::take(&mut self.joiner).into_unjoined() {
            let places: Vec<_> = parts.iter().filter_map(Decoded::part).collect();
            let numbers: Vec<String> = places.iter().map(|part| (part.index + 1).to_string()).collect();
            let has_rivals = places.windows(2).any(|pair| pair[0].index == pair[1].index);
            let (trouble, help) = match has_rivals {
                true => (
                    format!(
                        "parts {} belong to different messages that cannot be told apart",
                        numbers.join(", ")
                    ),
                    "crop the picture to one message's parts, or give only those in one call",
                ),
                false => (
                    format!(
                        "a message in {} parts cannot be joined from part {}",
                        places[0].count,
                        numbers.join(", ")
                    ),
                    "give the pictures of all its parts in one call",
                ),
            };
            // A file with a part missing would look whole, so it is not written.
            if self.file.is_some() {
                return Err(Problem::nothing_found(trouble).help(help));
            }
            let trouble = format!("{trouble}; each part is given by itself");
            match has_rivals {
                true => self.status = self.status.max(Problem::nothing_found(trouble).help(help).report()),
                false => console::note(format!("warning: {trouble}")),
            }
            parts
                .iter()
                .zip(numbers)
                .try_for_each(|(part, number)| self.take_joined(part.payload(), &format!("part-{number}")))?;
        }
        if let Some(SingleFile { path, content: Some(bytes) }) = &self.file {
            saving::write(&self.saver, path, bytes)?;
        }
        Ok(self.status)
    }
}
