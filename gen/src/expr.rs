//! Verilog expressions in which every operand has its true width.
//!
//! Verilog widens operands to the widest in sight. Here they are all equally wide already, and
//! widening is always a concatenation, so an expression wraps exactly where the Rust does.

/// An expression. Build one with the functions below, which fold constants.
#[derive(Clone, Debug, PartialEq)]
pub enum Expr {
    Name(String, usize),
    Literal {
        value: u128,
        width: usize,
        binary: bool,
    },
    /// Some bits of a named signal that is `of` bits wide.
    Slice {
        name: String,
        of: usize,
        low: usize,
        width: usize,
    },
    /// Highest part first.
    Concat(Vec<Expr>),
    Not(Box<Expr>),
    /// `&`, `|` or `^` of all the bits.
    Reduce(&'static str, Box<Expr>),
    Binary(Box<Expr>, &'static str, Box<Expr>),
    Choice {
        test: Box<Expr>,
        then: Box<Expr>,
        otherwise: Box<Expr>,
    },
}

pub const COMPARISONS: [&str; 6] = ["==", "!=", "<", "<=", ">", ">="];

/// A value with its low `width` bits set.
pub fn ones(width: usize) -> u128 {
    u128::MAX >> (128 - width)
}

impl Expr {
    pub fn number(value: u128, width: usize) -> Self {
        Self::Literal { value, width, binary: false }
    }

    pub fn pattern(value: u128, width: usize) -> Self {
        Self::Literal { value, width, binary: true }
    }

    pub fn width(&self) -> usize {
        match self {
            Self::Name(_, width) | Self::Literal { width, .. } | Self::Slice { width, .. } => {
                *width
            }
            Self::Concat(parts) => parts.iter().map(Self::width).sum(),
            Self::Reduce(..) => 1,
            Self::Binary(_, op, _) if COMPARISONS.contains(op) => 1,
            Self::Not(inner) | Self::Binary(inner, ..) | Self::Choice { then: inner, .. } => {
                inner.width()
            }
        }
    }

    pub fn value(&self) -> Option<u128> {
        match self {
            Self::Literal { value, .. } => Some(*value),
            _ => None,
        }
    }

    pub fn not(self) -> Self {
        match self {
            Self::Literal { value, width, .. } => Self::pattern(!value & ones(width), width),
            Self::Not(inner) => *inner,
            other => Self::Not(Box::new(other)),
        }
    }

    pub fn binary(self, op: &'static str, right: Self) -> Self {
        match (self.value(), op, right.value()) {
            (Some(1), "&&", _) | (Some(0), "||", _) | (_, "&&", Some(0)) | (_, "||", Some(1)) => {
                right
            }
            (_, "&&", Some(1)) | (_, "||", Some(0)) | (Some(0), "&&", _) | (Some(1), "||", _) => {
                self
            }
            _ => {
                let merged = (op == "|").then(|| merge(&self, &right)).flatten();
                merged.unwrap_or_else(|| Self::Binary(Box::new(self), op, Box::new(right)))
            }
        }
    }

    pub fn choice(test: Self, then: Self, otherwise: Self) -> Self {
        if then == otherwise {
            return then;
        }
        Self::Choice { test: Box::new(test), then: Box::new(then), otherwise: Box::new(otherwise) }
    }

    /// Widens with zeros.
    pub fn widen(self, width: usize) -> Self {
        match width - self.width() {
            0 => self,
            extra => Self::concat(vec![Self::pattern(0, extra), self]),
        }
    }

    /// Takes the expression apart, lowest bit first, if it is only wiring.
    pub fn bits(&self) -> Option<Vec<Self>> {
        let slices = |name: &String, of: usize, low: usize, width: usize| {
            let bit = |low| Self::Slice { name: name.clone(), of, low, width: 1 };
            (low..low + width).map(bit).collect()
        };
        match self {
            _ if self.width() == 1 => Some(vec![self.clone()]),
            Self::Name(name, width) => Some(slices(name, *width, 0, *width)),
            Self::Slice { name, of, low, width } => Some(slices(name, *of, *low, *width)),
            Self::Literal { value, width, .. } => {
                Some((0..*width).map(|i| Self::pattern(value >> i & 1, 1)).collect())
            }
            Self::Concat(parts) => {
                let parts: Option<Vec<_>> = parts.iter().rev().map(Self::bits).collect();
                Some(parts?.concat())
            }
            _ => None,
        }
    }

    /// The reverse of [`bits`](Self::bits).
    pub fn from_bits(bits: &[Self]) -> Self {
        Self::concat(bits.iter().rev().cloned().collect())
    }

    /// Joins parts, highest first, and rejoins neighbouring literals and slices.
    fn concat(parts: Vec<Self>) -> Self {
        let mut joined: Vec<Self> = Vec::new();
        for part in parts {
            match (joined.last_mut(), &part) {
                (
                    Some(Self::Literal { value, width, .. }),
                    Self::Literal { value: low, width: more, .. },
                ) => {
                    (*value, *width) = (*value << more | low, *width + more);
                }
                (
                    Some(Self::Slice { name, low, width, .. }),
                    Self::Slice { name: next, low: next_low, width: more, .. },
                ) if name == next && next_low + more == *low => {
                    (*low, *width) = (*next_low, *width + more);
                }
                _ => joined.push(part),
            }
        }
        if joined.len() == 1 { joined.remove(0) } else { Self::Concat(joined) }
    }

    /// Calls `visit` with the name of every signal read.
    pub fn visit_names(&mut self, visit: &mut impl FnMut(&mut String)) {
        match self {
            Self::Name(name, _) | Self::Slice { name, .. } => visit(name),
            Self::Literal { .. } => {}
            Self::Concat(parts) => parts.iter_mut().for_each(|part| part.visit_names(visit)),
            Self::Not(inner) | Self::Reduce(_, inner) => inner.visit_names(visit),
            Self::Binary(left, _, right) => {
                left.visit_names(visit);
                right.visit_names(visit);
            }
            Self::Choice { test, then, otherwise } => {
                test.visit_names(visit);
                then.visit_names(visit);
                otherwise.visit_names(visit);
            }
        }
    }
}

/// rust-hdl concatenates by shifting and ORing. Where no two bits overlap, that is only wiring.
fn merge(left: &Expr, right: &Expr) -> Option<Expr> {
    let pairs = left.bits()?.into_iter().zip(right.bits()?);
    let bits: Option<Vec<Expr>> = pairs
        .map(|(left, right)| match (left.value(), right.value()) {
            (Some(0), _) => Some(right),
            (_, Some(0)) => Some(left),
            _ => None,
        })
        .collect();
    Some(Expr::from_bits(&bits?))
}
