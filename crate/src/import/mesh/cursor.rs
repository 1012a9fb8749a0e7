//! Numbers and lines from a mesh file, whether text or binary.

/// What is wrong with a file, as a sentence.
pub(super) type Result<T> = std::result::Result<T, String>;

#[derive(Clone, Copy)]
pub(super) struct Binary {
    pub big_endian: bool,
    /// The bytes of a count or a tag, and of a real number.
    pub size: usize,
    pub real: usize,
}

pub(super) struct Cursor<'a> {
    bytes: &'a [u8],
    at: usize,
    /// How the numbers of the section in hand are stored.
    pub binary: Option<Binary>,
    /// Its name, for messages.
    pub section: String,
    /// Whether a line is passed over from a `#` on.
    has_comments: bool,
}

impl<'a> Cursor<'a> {
    pub fn new(bytes: &'a [u8]) -> Self {
        Self { bytes, at: 0, binary: None, section: String::new(), has_comments: false }
    }

    pub fn with_comments(bytes: &'a [u8]) -> Self {
        Self { has_comments: true, ..Self::new(bytes) }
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
        format!("{message} (in {}, at {place})", self.section)
    }

    fn cut_short(&self) -> String {
        format!("the file ends in the middle of {}, so it was cut short; save or copy it again", self.section)
    }

    /// The rest of this line. Binary data may follow, so nothing past its end is taken.
    pub fn line(&mut self) -> &'a [u8] {
        let line = self.take_while(|byte| byte != b'\n' && byte != b'\r');
        self.at += if self.rest().starts_with(b"\r\n") { 2 } else { self.rest().len().min(1) };
        line.trim_ascii()
    }

    pub fn name_section(&mut self, prefix: &str, name: &[u8]) {
        self.section = format!("{prefix}{}", String::from_utf8_lossy(&name[..name.len().min(40)]));
    }

    /// Passes over whatever lies before Gmsh's next section, and over its heading.
    pub fn open_section(&mut self) -> bool {
        while !self.rest().is_empty() {
            if let Some(name) = self.line().strip_prefix(b"$") {
                self.name_section("$", name);
                return true;
            }
        }
        false
    }

    /// Passes over a section that is of no use here.
    pub fn skip_section(&mut self) {
        let end = format!("$End{}", &self.section[1..]);
        let found = self.rest().windows(end.len()).position(|window| window.eq_ignore_ascii_case(end.as_bytes()));
        self.at = found.map_or(self.bytes.len(), |found| self.at + found + end.len());
    }

    pub fn close_section(&mut self) -> Result<()> {
        match self.word()?.get(..4) {
            Some(word) if word.eq_ignore_ascii_case(b"$End") => Ok(()),
            _ => Err(self.fault("there are more entries than the section's count says")),
        }
    }

    /// Moves on to a place that a binary file gives, which may not lie behind.
    pub fn advance_to(&mut self, place: u64) -> Result<()> {
        match usize::try_from(place) {
            Ok(place) if place < self.at => Err(self.fault("the place of the next section is damaged")),
            Ok(place) if place <= self.bytes.len() => {
                self.at = place;
                Ok(())
            }
            _ => Err(self.cut_short()),
        }
    }

    fn skip_blanks(&mut self) {
        self.take_while(|byte| byte.is_ascii_whitespace());
        while self.has_comments && self.rest().starts_with(b"#") {
            self.line();
            self.take_while(|byte| byte.is_ascii_whitespace());
        }
    }

    /// The words from the next one to the end of its line, which are left to be read.
    pub fn words_on_next_line(&self) -> impl Iterator<Item = &'a [u8]> + use<'a> {
        let mut ahead = Self { has_comments: self.has_comments, ..Self::new(self.rest()) };
        ahead.skip_blanks();
        let words = ahead.line().split(u8::is_ascii_whitespace).filter(|word| !word.is_empty());
        words.take_while(|word| !word.starts_with(b"#"))
    }

    pub fn word(&mut self) -> Result<&'a [u8]> {
        self.skip_blanks();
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

    pub fn bits(&mut self, size: usize, binary: Binary) -> Result<u64> {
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

    /// A count or a tag, which may be wider than other whole numbers in a binary file.
    pub fn size(&mut self) -> Result<i64> {
        self.binary
            .map(|binary| self.bits(binary.size, binary).map(|bits| bits as i64))
            .unwrap_or_else(|| self.integer())
    }

    /// As wide as a tag, and with a sign.
    pub fn label(&mut self) -> Result<i64> {
        if self.binary.is_some_and(|binary| binary.size == 8) { self.size() } else { self.integer() }
    }

    pub fn real(&mut self) -> Result<f64> {
        match self.binary {
            Some(binary) if binary.real == 4 => self.bits(4, binary).map(|bits| f32::from_bits(bits as u32).into()),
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
        let most = (self.rest().len() + 1) / (2 * numbers);
        usize::try_from(count).ok().filter(|&count| count <= most).ok_or_else(|| {
            self.fault(format!(
                "the file announces {count} {things}, but can hold at most {most}: it is damaged or cut short"
            ))
        })
    }
}
