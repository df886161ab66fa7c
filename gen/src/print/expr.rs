//! Expressions as text.

use crate::expr::{COMPARISONS, Expr, ones};

/// Longer lines are broken at their outermost operator.
const COLUMNS: usize = 100;

/// Prints the expressions of one module.
#[derive(Clone, Copy)]
pub struct Printer {
    /// The width to print as `WIDTH`.
    pub generic_width: Option<usize>,
}

impl Printer {
    /// `[7:0]`, or nothing for a single bit.
    pub fn range(self, width: usize) -> String {
        match width {
            _ if Some(width) == self.generic_width => "[WIDTH-1:0]".into(),
            1 => String::new(),
            _ => format!("[{}:0]", width - 1),
        }
    }

    /// `before`, the expression and `after`, on as many lines as it takes.
    pub fn wrapped(self, before: &str, expr: &Expr, after: &str) -> String {
        let line = format!("{before}{}{after}", self.expr(expr));
        let chain = matches!(expr, Expr::Choice { otherwise, .. } if matches!(**otherwise, Expr::Choice { .. }));
        if line.len() <= COLUMNS && !chain {
            return line;
        }
        let indent = " ".repeat(before.len() - before.trim_start().len() + 4);
        let opening = if before.ends_with('(') {
            before.into()
        } else {
            format!("{}\n{indent}", before.trim_end())
        };
        format!("{opening}{}{after}", self.terms(expr).join(&format!("\n{indent}")))
    }

    pub fn expr(self, expr: &Expr) -> String {
        match expr {
            Expr::Name(name, _) => name.clone(),
            Expr::Literal { value, width, binary } => self.literal(*value, *width, *binary),
            Expr::Slice { name, of, width, .. } if width == of => name.clone(),
            Expr::Slice { name, low, width: 1, .. } => format!("{name}[{low}]"),
            Expr::Slice { name, low, width, .. } => format!("{name}[{}:{low}]", low + width - 1),
            Expr::Concat(parts) => {
                let parts: Vec<String> = parts.iter().map(|part| self.expr(part)).collect();
                format!("{{{}}}", parts.join(", "))
            }
            Expr::Not(inner) if inner.width() == 1 => format!("!{}", self.operand(inner, "!")),
            Expr::Not(inner) => format!("~{}", self.operand(inner, "!")),
            Expr::Reduce(op, inner) => format!("{op}{}", self.operand(inner, "!")),
            Expr::Binary(..) | Expr::Choice { .. } => self.terms(expr).join(" "),
        }
    }

    /// The expression in pieces, between which a line may break.
    fn terms(self, expr: &Expr) -> Vec<String> {
        match expr {
            Expr::Choice { test, then, otherwise } => {
                let first = format!("{} ? {} :", self.operand(test, "?"), self.operand(then, "?"));
                match **otherwise {
                    Expr::Choice { .. } => [vec![first], self.terms(otherwise)].concat(),
                    _ => vec![first, self.expr(otherwise)],
                }
            }
            Expr::Binary(left, op, right) => {
                let mut terms = match **left {
                    Expr::Binary(_, inner, _) if inner == *op && !COMPARISONS.contains(op) => {
                        self.terms(left)
                    }
                    _ => vec![self.operand(left, op)],
                };
                let right = match right.value() {
                    Some(places) if matches!(*op, "<<" | ">>") => places.to_string(),
                    Some(1) if *op == "+" => "1'b1".into(),
                    _ => self.operand(right, op),
                };
                terms.push(format!("{op} {right}"));
                terms
            }
            _ => vec![self.expr(expr)],
        }
    }

    /// Leaves out parentheses only where every reader knows the precedence.
    fn operand(self, expr: &Expr, outer: &str) -> String {
        let bare = match expr {
            Expr::Binary(_, op, _) => {
                COMPARISONS.contains(op) && matches!(outer, "&&" | "||" | "?")
            }
            Expr::Choice { .. } | Expr::Reduce(..) => false,
            Expr::Not(_) => outer != "!",
            _ => true,
        };
        if bare { self.expr(expr) } else { format!("({})", self.expr(expr)) }
    }

    pub fn literal(self, value: u128, width: usize, binary: bool) -> String {
        match (value, width) {
            (0, _) if Some(width) == self.generic_width => "{WIDTH{1'b0}}".into(),
            (_, 1) => format!("1'b{value}"),
            (_, 2..=7) if binary => format!("{width}'b{value:0width$b}"),
            (_, 9..) if value == ones(width) => format!("{{{width}{{1'b1}}}}"),
            (10.., 8) => format!("8'h{value:02X}"),
            _ => format!("{width}'d{value}"),
        }
    }
}
