//! A Verilog module, before it is text.

use crate::Net;
use crate::expr::Expr;

#[derive(Clone, Debug, Default)]
pub struct Module {
    /// The kind of block, such as `i2c_target`.
    pub kind: String,
    /// One sentence.
    pub job: String,
    /// The width that the module's `WIDTH` parameter stands for, if it has one.
    pub generic_width: Option<usize>,
    pub ports: Vec<Port>,
    /// Constants and the names of states.
    pub parameters: Vec<(Net, u128)>,
    /// Each with its initial value.
    pub registers: Vec<(Net, Expr)>,
    /// Internal wires, instances' outputs among them.
    pub wires: Vec<Net>,
    /// What drives the wires and outputs, in source order.
    pub assigns: Vec<Assign>,
    pub instances: Vec<Instance>,
    /// The body of `always @(posedge clk)`.
    pub clocked: Vec<Statement>,
    /// The whole body, for a block that brings its own Verilog.
    pub custom: Option<String>,
}

#[derive(Clone, Debug)]
pub struct Port {
    pub net: Net,
    pub output: bool,
}

#[derive(Clone, Debug)]
pub struct Assign {
    pub comments: Vec<String>,
    pub target: String,
    /// `None` if some path through the block leaves the target unassigned.
    pub value: Option<Expr>,
}

#[derive(Clone, Debug)]
pub struct Instance {
    pub name: String,
    pub module: Module,
    /// What drives each input. The target is the port's name.
    pub inputs: Vec<Assign>,
    /// Each output port, and the parent's wire on it.
    pub outputs: Vec<(String, String)>,
}

#[derive(Clone, Debug)]
pub struct Statement {
    pub comments: Vec<String>,
    pub action: Action,
}

#[derive(Clone, Debug)]
pub enum Action {
    Assign(String, Expr),
    If(Expr, Vec<Statement>, Vec<Statement>),
    /// The value tested, the labelled arms, and the default.
    Case(Expr, Vec<(Expr, Vec<Statement>)>, Vec<Statement>),
}

impl Module {
    /// The registers of this module and all below it.
    pub fn all_registers(&self) -> Vec<Net> {
        let mut registers: Vec<Net> = self.registers.iter().map(|(net, _)| net.clone()).collect();
        for instance in &self.instances {
            registers.extend(
                instance
                    .module
                    .all_registers()
                    .into_iter()
                    .map(|net| Net { name: format!("{}.{}", instance.name, net.name), ..net }),
            );
        }
        registers
    }
}

/// The statements that assign a target which `keep` accepts, and the tests around them.
pub fn slice(statements: &[Statement], keep: &dyn Fn(&str) -> bool) -> Vec<Statement> {
    let sliced = |statement: &Statement| {
        let action = match &statement.action {
            Action::Assign(target, _) => keep(target).then(|| statement.action.clone())?,
            Action::If(test, then, otherwise) => {
                match (slice(then, keep), slice(otherwise, keep)) {
                    (then, otherwise) if !then.is_empty() => {
                        Action::If(test.clone(), then, otherwise)
                    }
                    (_, otherwise) if otherwise.is_empty() => return None,
                    (nothing, otherwise) => Action::If(test.clone().not(), otherwise, nothing),
                }
            }
            Action::Case(test, arms, default) => {
                let default = slice(default, keep);
                let arms = arms.iter().map(|(label, arm)| (label.clone(), slice(arm, keep)));
                let arms: Vec<_> = arms.filter(|(_, arm)| arm.len() + default.len() > 0).collect();
                if arms.is_empty() && default.is_empty() {
                    return None;
                }
                Action::Case(test.clone(), arms, default)
            }
        };
        Some(Statement { comments: statement.comments.clone(), action })
    };
    statements.iter().filter_map(sliced).collect()
}

/// What the statements leave in `target`, which held `value` before them.
pub fn final_value(
    statements: &[Statement],
    target: &str,
    mut value: Option<Expr>,
) -> Option<Expr> {
    for statement in statements {
        let after = |branch: &[Statement]| final_value(branch, target, value.clone());
        let choose = |test: Expr, then: Option<Expr>, otherwise: Option<Expr>| {
            Some(Expr::choice(test, then?, otherwise?))
        };
        value = match &statement.action {
            Action::Assign(name, new) if name == target => Some(new.clone()),
            Action::Assign(..) => continue,
            Action::If(test, then, otherwise) => {
                choose(test.clone(), after(then), after(otherwise))
            }
            Action::Case(test, arms, default) => {
                arms.iter().rev().fold(after(default), |otherwise, (label, arm)| {
                    choose(test.clone().binary("==", label.clone()), after(arm), otherwise)
                })
            }
        };
    }
    value
}

/// Calls `visit` with every expression, and with its target if it has one, in source order.
pub fn visit(statements: &mut [Statement], each: &mut impl FnMut(&mut Expr, Option<&str>)) {
    for statement in statements {
        match &mut statement.action {
            Action::Assign(target, value) => each(value, Some(target)),
            Action::If(test, then, otherwise) => {
                each(test, None);
                visit(then, each);
                visit(otherwise, each);
            }
            Action::Case(test, arms, default) => {
                each(test, None);
                for (label, arm) in arms {
                    each(label, None);
                    visit(arm, each);
                }
                visit(default, each);
            }
        }
    }
}
