//! The terms of the automata, in one array of words. A node is a header, and then the address of each argument.

pub type Address = u32;

/// A node's symbol, its number of arguments and its state, in one word.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Header(u32);

const SYMBOL_BITS: u32 = 20;
pub const MOST_SYMBOLS: usize = 1 << SYMBOL_BITS;
const MOST_ARGUMENTS: usize = 255;

const CALL: u32 = 1 << 28;
/// The node has become the one at the address in its second word.
const ALIAS: u32 = 1 << 29;
/// No call is left in the node.
const NORMAL: u32 = 1 << 30;
/// The node is a call that no rule matches in a lazy system, or it holds one.
const FAILED: u32 = 1 << 31;

/// While a call is evaluated it keeps no argument alive.
const RUNNING: u32 = CALL;

/// This many words fit in a processor's cache.
const FEWEST_WORDS: usize = 1 << 17;

impl Header {
    pub fn value(symbol: u32, arity: usize) -> Option<Self> {
        (arity <= MOST_ARGUMENTS).then_some(Self(symbol | (arity as u32) << SYMBOL_BITS))
    }

    pub fn as_call(self) -> Self {
        Self(self.0 | CALL)
    }

    /// Returns the symbol and the arity alone, which are what a pattern compares.
    pub fn shape(self) -> Self {
        Self(self.0 & (CALL - 1))
    }

    pub fn symbol(self) -> u32 {
        self.0 & (MOST_SYMBOLS as u32 - 1)
    }

    pub fn arity(self) -> usize {
        (self.0 >> SYMBOL_BITS) as usize & MOST_ARGUMENTS
    }

    pub fn is_call(self) -> bool {
        self.0 & CALL != 0
    }

    pub fn is_normal(self) -> bool {
        self.0 & NORMAL != 0
    }

    pub fn has_failed(self) -> bool {
        self.0 & FAILED != 0
    }
}

pub struct Heap {
    words: Vec<u32>,
    /// The array that the next collection copies into.
    spare: Vec<u32>,
    /// Each symbol with no argument has its number as its address. Those nodes, and `failure`, never move.
    pub failure: Address,
    collect_at: usize,
}

impl Heap {
    pub fn new(symbols: u32) -> Self {
        let words =
            (0..symbols).map(|symbol| symbol | NORMAL).chain([symbols | NORMAL | FAILED]).collect();
        Self { words, spare: vec![], failure: symbols, collect_at: symbols as usize + FEWEST_WORDS }
    }

    #[inline(always)]
    pub fn add(&mut self, header: Header, arguments: impl Iterator<Item = Address>) -> Address {
        let address = self.words.len() as Address;
        self.words.push(header.0);
        for argument in arguments {
            self.words.push(argument);
        }
        // An alias needs a second word.
        if header.arity() == 0 {
            self.words.push(0);
        }
        address
    }

    /// Follows aliases to a node, and returns it with its header.
    #[inline(always)]
    pub fn get(&self, mut node: Address) -> (Address, Header) {
        loop {
            let word = self.words[node as usize];
            if word & ALIAS == 0 {
                return (node, Header(word));
            }
            node = self.words[node as usize + 1];
        }
    }

    #[inline(always)]
    pub fn arguments(&self, node: Address, header: Header) -> &[Address] {
        &self.words[node as usize + 1..][..header.arity()]
    }

    pub fn set_running(&mut self, call: Address) {
        self.words[call as usize] = RUNNING;
    }

    #[inline(always)]
    pub fn set_alias(&mut self, node: Address, target: Address) {
        self.words[node as usize..][..2].copy_from_slice(&[ALIAS, target]);
    }

    pub fn set_normal(&mut self, node: Address, has_failed: bool) {
        self.words[node as usize] |= if has_failed { NORMAL | FAILED } else { NORMAL };
    }

    pub fn is_full(&self) -> bool {
        self.words.len() > self.collect_at
    }

    /// Copies what the roots lead to, by Cheney's algorithm, and returns how many words are alive.
    pub fn collect(&mut self, roots: &mut [Address]) -> usize {
        let mut copied = std::mem::take(&mut self.spare);
        copied.clear();
        copied.extend_from_slice(&self.words[..=self.failure as usize]);
        let mut next = copied.len();
        roots.iter_mut().for_each(|root| *root = self.copy(*root, &mut copied));
        while next < copied.len() {
            let arity = Header(copied[next]).arity();
            for position in next + 1..=next + arity {
                copied[position] = self.copy(copied[position], &mut copied);
            }
            next += 1 + arity.max(1);
        }
        self.spare = std::mem::replace(&mut self.words, copied);
        let alive = self.words.len() + roots.len();
        self.collect_at = FEWEST_WORDS + 3 * alive;
        alive
    }

    /// A node that has been copied is marked as a normal alias, which no other node is.
    #[inline(always)]
    fn copy(&mut self, mut node: Address, copied: &mut Vec<u32>) -> Address {
        while node > self.failure {
            let (word, second) = (self.words[node as usize], self.words[node as usize + 1]);
            if word == ALIAS | NORMAL {
                return second;
            } else if word != ALIAS {
                let address = copied.len() as Address;
                copied.extend([word, second]);
                for position in 2..=Header(word).arity() {
                    copied.push(self.words[node as usize + position]);
                }
                self.words[node as usize..][..2].copy_from_slice(&[ALIAS | NORMAL, address]);
                return address;
            }
            node = second;
        }
        node
    }
}
