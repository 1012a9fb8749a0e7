//! Numbers and lines from a Gmsh file, whether text or binary.

/// What is wrong with a file, as a sentence.
pub(super) type Result<T> = std::result::Result<T, String>;

#[derive(Clone, Copy)]
pub(super) struct Binary {
    pub big_endian: bool,
    /// Of a count or a tag in format 4.1, in bytes.
    pub size: usize,
}

pub(super) struct Cursor<'a> {
    bytes: &'a [u8],
    at: usize,
    /// How the numbers of the section in hand are stored.
    pub binary: Option<Binary>,
    pub section: String,
}

impl<'a> Cursor<'a> {
    pub fn new(bytes: &'a [u8]) -> Self {
        Self { bytes, at: 0, binary: None, section: String::new() }
    }

    fn rest(&self) -> &'a [u8] {
        &self.bytes[self.at..]
    }

    fn take_while(&mut self, wanted: impl Fn(u8) -> bool) -> &'a [u8] {
        let rest = self.rest();
        let length = rest.iter().position(|&byte| !wanted(byte)).unwrap_or(rest.len());
        self.at += length;
        &rest[..length]
    }

    /// A message that says where the reading stopped.
    pub fn fault(&self, message: impl std::fmt::Display) -> String {
        let count = |end: u8| self.bytes[..self.at].iter().filter(|&&byte| byte == end).count();
        let place = match self.binary {
            Some(_) => format!("byte {}", self.at),
            None => format!("line {}", 1 + count(b'\n').max(count(b'\r'))),
        };
        format!("{message} (in ${}, at {place})", self.section)
    }

    fn cut_short(&self) -> String {
        format!("the file ends in the middle of ${}, so it was cut short; save or copy it again", self.section)
    }

    /// The rest of this line. Binary data may follow, so nothing past its end is taken.
    pub fn line(&mut self) -> &'a [u8] {
        let line = self.take_while(|byte| byte != b'\n' && byte != b'\r');
        self.at += if self.rest().starts_with(b"\r\n") { 2 } else { self.rest().len().min(1) };
        line.trim_ascii()
    }

    /// Passes over whatever lies before the next section, and over its heading.
    pub fn open_section(&mut self) -> bool {
        while !self.rest().is_empty() {
            if let Some(name) = self.line().strip_prefix(b"$") {
                self.section = String::from_utf8_lossy(&name[..name.len().min(40)]).into();
                return true;
            }
        }
        false
    }

    /// Passes over a section that is of no use here.
    pub fn skip_section(&mut self) {
        let end = format!("$End{}", self.section);
        let found = self.rest().windows(end.len()).position(|window| window.eq_ignore_ascii_case(end.as_bytes()));
        self.at = found.map_or(self.bytes.len(), |found| self.at + found + end.len());
    }

    pub fn close_section(&mut self) -> Result<()> {
        match self.word()?.get(..4) {
            Some(word) if word.eq_ignore_ascii_case(b"$End") => Ok(()),
            _ => Err(self.fault("there are more entries than the section's count says")),
        }
    }

    pub fn word(&mut self) -> Result<&'a [u8]> {
        self.take_while(|byte| byte.is_ascii_whitespace());
        let word = self.take_while(|byte| !byte.is_ascii_whitespace());
        if word.is_empty() { Err(self.cut_short()) } else { Ok(word) }
    }

    fn parsed<T>(&mut self, kind: &str, parse: impl Fn(&str) -> Option<T>) -> Result<T> {
        let word = self.word()?;
        str::from_utf8(word).ok().and_then(parse).ok_or_else(|| match word {
            [b'$', ..] => self.fault("there are fewer entries than the section's count says"),
            _ => {
                let shown = String::from_utf8_lossy(&word[..word.len().min(30)]).replace(char::is_control, "?");
                self.fault(format!("expected {kind}, but found `{shown}`"))
            }
        })
    }

    fn bits(&mut self, size: usize, binary: Binary) -> Result<u64> {
        let bytes = self.rest().get(..size).ok_or_else(|| self.cut_short())?;
        self.at += size;
        let push = |bits: u64, &byte: &u8| bits << 8 | u64::from(byte);
        Ok(if binary.big_endian { bytes.iter().fold(0, push) } else { bytes.iter().rev().fold(0, push) })
    }

    /// Four bytes in a binary file.
    pub fn integer(&mut self) -> Result<i64> {
        match self.binary {
            Some(binary) => Ok((self.bits(4, binary)? as i32).into()),
            None => self.parsed("a whole number", |word| word.parse().ok()),
        }
    }

    /// A count or a tag of format 4.1.
    pub fn size(&mut self) -> Result<i64> {
        self.binary
            .map(|binary| self.bits(binary.size, binary).map(|bits| bits as i64))
            .unwrap_or_else(|| self.integer())
    }

    pub fn real(&mut self) -> Result<f64> {
        match self.binary {
            Some(binary) => self.bits(8, binary).map(f64::from_bits),
            // Some locales write a decimal comma, and Fortran a D for the exponent.
            None => self.parsed("a number", |word| {
                word.parse().or_else(|_| word.replace(',', ".").replace(['d', 'D'], "e").parse()).ok()
            }),
        }
    }

    pub fn skip_reals(&mut self, count: i64) -> Result<()> {
        (0..count).try_for_each(|_| self.real().map(drop))
    }

    /// Refuses a count of `things`, of at least this many numbers each, that the rest of the file cannot hold.
    pub fn count(&self, count: i64, numbers: usize, things: &str) -> Result<usize> {
        let most = self.rest().len() / (2 * numbers);
        usize::try_from(count).ok().filter(|&count| count <= most).ok_or_else(|| {
            self.fault(format!(
                "the file announces {count} {things}, but can hold at most {most}: it is damaged or cut short"
            ))
        })
    }
}
