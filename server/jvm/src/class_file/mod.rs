//! Reads and writes class files. Chapter 4 of the Java Virtual Machine Specification gives the format.

mod lines;
mod outline;
mod signatures;

pub use lines::{Origins, Relocated, relocate, user_lines};
pub(crate) use outline::outline;

struct Reader<'b>(&'b [u8]);

impl<'b> Reader<'b> {
    fn take(&mut self, count: usize) -> Option<&'b [u8]> {
        self.0.split_off(..count)
    }

    fn number(&mut self, size: usize) -> Option<usize> {
        Some(self.take(size)?.iter().fold(0, |number, &byte| number << 8 | usize::from(byte)))
    }

    fn attributes(&mut self) -> Option<Vec<Attribute>> {
        let count = self.number(2)?;
        let attribute = |_| {
            let (name, length) = (self.number(2)?, self.number(4)?);
            Some(Attribute { name, bytes: self.take(length)?.to_vec() })
        };
        (0..count).map(attribute).collect()
    }

    fn members(&mut self) -> Option<Vec<Member<'b>>> {
        (0..self.number(2)?)
            .map(|_| Some(Member { head: self.take(6)?, attributes: self.attributes()? }))
            .collect()
    }
}

struct Attribute {
    name: usize,
    bytes: Vec<u8>,
}

/// A field or a method. The head has its flags, its name and its descriptor.
struct Member<'b> {
    head: &'b [u8],
    attributes: Vec<Attribute>,
}

struct Class<'b> {
    version: &'b [u8],
    pool: &'b [u8],
    /// The bytes of each constant. Those of a string are its text.
    constants: Vec<&'b [u8]>,
    /// The flags, the names of the class and of its supertypes, and the fields.
    middle: &'b [u8],
    methods: Vec<Member<'b>>,
    attributes: Vec<Attribute>,
}

impl<'b> Class<'b> {
    fn read(bytes: &'b [u8]) -> Option<Self> {
        let mut reader = Reader(bytes);
        let (version, count) = (reader.take(8)?, reader.number(2)?);
        let (pool, mut constants) = (reader.0, vec![&[][..]]);
        while constants.len() < count {
            let tag = reader.number(1)?;
            let size = match tag {
                1 => reader.number(2)?,
                5 | 6 => 8,
                7 | 8 | 16 | 19 | 20 => 2,
                15 => 3,
                _ => 4,
            };
            constants.push(reader.take(size)?);
            // A long or a double counts as two constants.
            constants.extend(matches!(tag, 5 | 6).then_some(&[][..]));
        }
        let (pool, middle) = pool.split_at(pool.len() - reader.0.len());
        reader.take(6)?;
        let interfaces = reader.number(2)?;
        reader.take(2 * interfaces)?;
        reader.members()?;
        let middle = &middle[..middle.len() - reader.0.len()];
        Some(Self {
            version,
            pool,
            constants,
            middle,
            methods: reader.members()?,
            attributes: reader.attributes()?,
        })
    }

    /// Returns the string whose number is in the first two of some bytes.
    fn text(&self, number: &[u8]) -> Option<&'b str> {
        str::from_utf8(self.constants.get(Reader(number).number(2)?)?).ok()
    }

    /// Writes the class with more strings at the end of its pool.
    fn write(&self, strings: &[&str]) -> Option<Vec<u8>> {
        let mut out = self.version.to_vec();
        out.extend(u16::try_from(self.constants.len() + strings.len()).ok()?.to_be_bytes());
        out.extend(self.pool);
        for string in strings {
            out.push(1);
            out.extend((string.len() as u16).to_be_bytes());
            out.extend(string.as_bytes());
        }
        out.extend(self.middle);
        out.extend((self.methods.len() as u16).to_be_bytes());
        for method in &self.methods {
            out.extend(method.head);
            write_attributes(&method.attributes, &mut out);
        }
        write_attributes(&self.attributes, &mut out);
        Some(out)
    }
}

fn write_attributes(attributes: &[Attribute], out: &mut Vec<u8>) {
    out.extend((attributes.len() as u16).to_be_bytes());
    for Attribute { name, bytes } in attributes {
        out.extend((*name as u16).to_be_bytes());
        out.extend((bytes.len() as u32).to_be_bytes());
        out.extend(bytes);
    }
}

/// Whether a class declares a method `main` that `java` can start.
pub fn has_main(bytes: &[u8]) -> bool {
    let Some(class) = Class::read(bytes) else { return false };
    class.methods.iter().any(|method| {
        class.text(&method.head[2..]) == Some("main")
            && matches!(class.text(&method.head[4..]), Some("([Ljava/lang/String;)V" | "()V"))
    })
}
