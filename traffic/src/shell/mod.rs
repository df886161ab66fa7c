//! Shell lines that run i2c-tools, from a script or pasted from a terminal. Nothing is run.

mod tools;

use std::collections::HashMap;

use crate::error::{Fault, quote};
use crate::limits::MAX_LINE;
use crate::recorder::{OUR_ADDRESSES, Place, Recorder};
use crate::text::{Lines, Source};
use crate::traffic::{Bus, Format, Traffic};
use crate::units::duration;
use tools::{Content, Message};

const TOOLS: [&str; 3] = ["i2ctransfer", "i2cset", "i2cget"];
const CONTROL: [&str; 8] = ["for", "while", "until", "if", "case", "function", "select", "{"];
const MAX_VARIABLES: usize = 1000;
const MAX_VALUE: usize = 4096;

fn program(word: &str) -> &str {
    word.rsplit(['/', '(', '`']).next().unwrap_or(word)
}

/// Whether text holds a tool with its arguments, rather than a mention of one.
fn calls_tool(text: &str) -> bool {
    let words = || text.split([';', '&', '|']).flat_map(str::split_whitespace);
    let argument =
        |word: &str| word.starts_with(|c: char| c.is_ascii_digit() || "-$\"\\".contains(c));
    words()
        .zip(words().skip(1))
        .any(|(word, next)| TOOLS.contains(&program(word)) && argument(next))
}

/// Whether a line runs a tool. A `#` at its start is a comment, unless it is root's prompt.
pub(crate) fn recognises(line: &str, root_prompt: bool) -> bool {
    line.contains("i2c") && calls_tool(command_line(line, root_prompt))
}

/// A line without its comment and its prompt, or the `+` of a shell's trace.
fn command_line(line: &str, root_prompt: bool) -> &str {
    let line = line.trim();
    let line = line.strip_prefix("# ").filter(|_| root_prompt).unwrap_or(line);
    let prompt =
        ["$ ", "# ", "% ", "> ", "+ "].iter().filter_map(|mark| line.find(mark)).min().filter(
            |&end| {
                let (before, mark) = line.split_at(end);
                let alone = before.is_empty() && !mark.starts_with('#');
                let shell_like = before.contains('@')
                    || before.starts_with(['/', '~'])
                    || before.starts_with("bash-")
                    || before.starts_with("sh-");
                alone
                    || shell_like
                        && !before.starts_with('#')
                        && !before.contains('=')
                        && !TOOLS.iter().any(|tool| before.contains(tool))
            },
        );
    let line = prompt.map_or(line, |end| &line[end + 2..]);
    let mut comments = line.match_indices('#').map(|(at, _)| at);
    let comment = comments.find(|&at| at == 0 || line[..at].ends_with(char::is_whitespace));
    line[..comment.unwrap_or(line.len())].trim()
}

struct Shell {
    recorder: Recorder,
    variables: HashMap<String, String>,
    /// The Linux bus on which each display's address was used.
    buses: HashMap<u8, String>,
    /// How many loops, conditions and functions are open.
    depth: usize,
    skipped: usize,
}

pub(crate) fn read(source: &mut dyn Source, root_prompt: bool) -> Result<Traffic, Fault> {
    let mut shell = Shell {
        recorder: Recorder::new(Bus::I2c),
        variables: HashMap::new(),
        buses: HashMap::new(),
        depth: 0,
        skipped: 0,
    };
    let mut lines = Lines::new(source)?;
    let (mut joined, mut first, mut commented) = (String::new(), 0, 0);
    while let Some((number, line)) = lines.next()? {
        if joined.is_empty() {
            first = number;
        }
        if line.starts_with("+ ") {
            // A trace shows a loop's head before each pass, and never its end.
            shell.depth = 0;
        }
        let text = command_line(line, root_prompt);
        commented += usize::from(text.is_empty() && recognises(line, true));
        joined.push_str(text.trim_end_matches('\\'));
        if text.ends_with('\\') && joined.len() < MAX_LINE {
            joined.push(' ');
        } else {
            shell.line(first, &std::mem::take(&mut joined))?;
        }
    }
    shell.line(first, &joined)?;
    let notes = &mut shell.recorder.notes;
    notes.push("addresses are read as 7-bit, as i2c-tools takes them".into());
    if root_prompt {
        notes.push(
            "`#` at the start of a line is read as root's prompt, as all the commands have it"
                .into(),
        );
    }
    if commented > 0 {
        notes.push(format!("commands after `#` are left out as comments: {commented}"));
    }
    if shell.skipped > 0 {
        notes.push(format!("other commands and lines of output are left out: {}", shell.skipped));
    }
    shell.recorder.finish(Format::Shell)
}

impl Shell {
    fn line(&mut self, number: usize, line: &str) -> Result<(), Fault> {
        let line = line.replace("2>&1", "");
        for list in line.split(';').flat_map(|list| list.split("&&")) {
            let (command, rest) = list.split_once(['|', '&']).unwrap_or((list, ""));
            if calls_tool(rest) {
                return Err(Fault::at(
                    number,
                    "whether a tool runs after `|`, `||` or `&` is unknown: give it its own line",
                ));
            }
            if !command.trim().is_empty() {
                self.command(number, command.trim())?;
            }
        }
        Ok(())
    }

    fn command(&mut self, line: usize, text: &str) -> Result<(), Fault> {
        let fault = |cause| Fault::at(line, cause);
        let mut plain = text.split_whitespace().skip_while(|word| {
            matches!(*word, "sudo" | "doas" | "busybox" | "export" | "readonly")
                || word.starts_with('-')
        });
        let first = plain.next().unwrap_or_default();
        let name = first.rsplit('/').next().unwrap_or(first);
        if CONTROL.contains(&first) || first.contains("()") || plain.next() == Some("()") {
            // A function's brace may be on a line of its own.
            self.depth += usize::from(first != "{" || self.depth == 0);
        } else if matches!(first, "done" | "fi" | "esac")
            || text.ends_with('}') && !text.contains('$')
        {
            self.depth = self.depth.saturating_sub(1);
        }
        let is_tool = TOOLS.contains(&name);
        if self.depth > 0 && (is_tool || calls_tool(text)) {
            return Err(fault(
                "loops, conditions and functions are not run: list the commands plainly, \
                 as `sh -x` does"
                    .into(),
            ));
        }
        let arguments = |shell: &Self| {
            shell.arguments(text.split_once(first).map_or("", |(_, rest)| rest)).map_err(fault)
        };
        if is_tool {
            let (bus, messages) = tools::parse(name, &arguments(self)?).map_err(fault)?;
            self.send(line, bus, messages)?;
        } else if matches!(name, "sleep" | "usleep") && self.depth == 0 {
            for time in arguments(self)? {
                let unit = if name == "usleep" { "us" } else { "s" };
                let time = if time.ends_with(char::is_alphabetic) { time } else { time + unit };
                self.recorder.wait(line, duration(&time).map_err(fault)?)?;
            }
        } else if calls_tool(text) && !matches!(name, "echo" | "printf") {
            return Err(fault(format!(
                "{} is not a plain call of the tool, so what it sends is unknown",
                quote(text)
            )));
        } else if let Some((variable, _)) = first.split_once('=') {
            self.assign(variable, text);
        } else {
            self.skipped += 1;
        }
        Ok(())
    }

    /// A value that only running the script would give is forgotten, so that its use is refused.
    fn assign(&mut self, variable: &str, text: &str) {
        let value = text.split_once('=').and_then(|(_, value)| self.arguments(value).ok());
        self.variables.remove(variable);
        if let Some(value) = value.map(|words| words.join(" "))
            && self.depth == 0
            && value.len() <= MAX_VALUE
            && self.variables.len() < MAX_VARIABLES
        {
            self.variables.insert(variable.to_owned(), value);
        }
    }

    /// Expands variables, splits into words and drops redirections.
    fn arguments(&self, text: &str) -> Result<Vec<String>, String> {
        let mut pieces = text.split('$');
        let mut expanded = pieces.next().unwrap_or_default().to_owned();
        for piece in pieces {
            let end =
                piece.find(|c: char| !c.is_ascii_alphanumeric() && c != '_').unwrap_or(piece.len());
            let braced = piece.strip_prefix('{').and_then(|piece| piece.split_once('}'));
            let (name, rest) = braced.unwrap_or(piece.split_at(end));
            let unknown = || {
                format!(
                    "the value of {} is not in the file: write it out",
                    quote(&format!("${}", piece.trim()))
                )
            };
            expanded.extend([self.variables.get(name).ok_or_else(unknown)?, rest]);
            if expanded.len() > MAX_LINE {
                return Err(format!("a line is limited to {} MiB", MAX_LINE >> 20));
            }
        }
        let words = shlex::split(&expanded).ok_or("a quote is not closed")?;
        Ok(words.into_iter().take_while(|word| !word.contains('>')).collect())
    }

    fn send(&mut self, line: usize, bus: String, messages: Vec<Message>) -> Result<(), Fault> {
        let place = Place::line(line);
        for Message { address, content, stop } in messages {
            if OUR_ADDRESSES.contains(&address)
                && *self.buses.entry(address).or_insert(bus.clone()) != bus
            {
                return Err(Fault::at(
                    line,
                    format!("address {address:#04X} is used on two buses: keep the lines of one"),
                ));
            }
            self.recorder.start(place)?;
            self.recorder.write(
                place,
                address << 1 | u8::from(matches!(content, Content::Read(_))),
                None,
            )?;
            match content {
                Content::Read(count) => {
                    (0..count).try_for_each(|_| self.recorder.read(place, None, None))?
                }
                Content::Write(bytes) => {
                    bytes.into_iter().try_for_each(|byte| self.recorder.write(place, byte, None))?
                }
            }
            if stop {
                self.recorder.stop(place)?;
            }
        }
        Ok(())
    }
}
