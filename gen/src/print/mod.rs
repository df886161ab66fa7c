//! Modules as text.

mod expr;

use self::expr::Printer;
use crate::expr::Expr;
use crate::module::{Action, Assign, Instance, Module, Statement};
use crate::{Error, Net};

/// The top module, named `chip`, then one module for each kind of block, named `chip_kind`.
pub fn file(top: &Module, chip: &str) -> Result<String, Error> {
    let mut blocks = Vec::new();
    collect(top, chip, &mut blocks)?;
    let modules = blocks.into_iter().map(|(_, text)| text);
    let modules: Vec<String> = [module(top, chip, chip)].into_iter().chain(modules).collect();
    Ok(format!("`default_nettype none\n\n{}\n\n`default_nettype wire\n", modules.join("\n\n")))
}

fn collect(parent: &Module, chip: &str, blocks: &mut Vec<(String, String)>) -> Result<(), Error> {
    for Instance { module: child, .. } in &parent.instances {
        let name = format!("{chip}_{}", child.kind);
        let text = format!("// {}\n{}", child.job, module(child, &name, chip));
        match blocks.iter().find(|(kind, _)| *kind == child.kind) {
            None => blocks.push((child.kind.clone(), text)),
            Some((_, printed)) if *printed == text => {}
            Some(_) => {
                let cause = "two instances differ, so they cannot share a module".into();
                return Err(Error { block: child.kind.clone(), cause });
            }
        }
        collect(child, chip, blocks)?;
    }
    Ok(())
}

fn module(module: &Module, name: &str, chip: &str) -> String {
    let printer = Printer { generic_width: module.generic_width };
    let declare = |rows: Vec<(&str, &Net, String)>| declarations(printer, rows);

    let ports = module.ports.iter().map(|port| {
        (if port.output { "output wire" } else { "input  wire" }, &port.net, String::new())
    });
    let parameters = module.parameters.iter().map(|(net, value)| {
        ("localparam", net, format!(" = {};", printer.literal(*value, net.width, false)))
    });
    let registers = module.registers.iter();
    let registers =
        registers.map(|(net, initial)| ("reg", net, format!(" = {};", printer.expr(initial))));
    let wires = module.wires.iter().map(|net| ("wire", net, ";".into()));

    let mut sections =
        vec![declare(parameters.collect()), declare(registers.collect()), declare(wires.collect())];
    sections.extend(module.instances.iter().map(|child| instance(printer, child, chip)));
    let mut assigns = Vec::new();
    for Assign { comments, target, value } in &module.assigns {
        comment(&mut assigns, comments, "    ");
        assigns.extend(
            value
                .iter()
                .map(|value| printer.wrapped(&format!("    assign {target} = "), value, ";")),
        );
    }
    sections.push(assigns);
    if !module.clocked.is_empty() {
        let mut clocked = vec!["    always @(posedge clk) begin".into()];
        statements(printer, &mut clocked, &module.clocked, "        ");
        clocked.push("    end".into());
        sections.push(clocked);
    }
    let custom = module.custom.iter().flat_map(|body| body.lines());
    sections.push(custom.map(|line| format!("    {line}").trim_end().into()).collect());

    let body: Vec<String> =
        sections.iter().filter(|lines| !lines.is_empty()).map(|lines| lines.join("\n")).collect();
    let generic = if module.generic_width.is_some() { " #(parameter WIDTH = 8)" } else { "" };
    let ports = declare(ports.collect()).join(",\n");
    format!("module {name}{generic} (\n{ports}\n);\n{}\nendmodule", body.join("\n\n"))
}

/// Rows of a keyword, a net and what follows its name, with the names in one column.
fn declarations(printer: Printer, rows: Vec<(&str, &Net, String)>) -> Vec<String> {
    let lead = |keyword: &str, net: &Net| {
        format!("{keyword} {}", printer.range(net.width)).trim_end().to_owned()
    };
    let column = rows.iter().map(|(keyword, net, _)| lead(keyword, net).len()).max().unwrap_or(0);
    let row = |(keyword, net, rest): &(&str, &Net, String)| {
        format!("    {:column$} {}{rest}", lead(keyword, net), net.name)
    };
    rows.iter().map(row).collect()
}

fn instance(printer: Printer, instance: &Instance, chip: &str) -> Vec<String> {
    let Instance { name, module, inputs, outputs } = instance;
    let width =
        module.generic_width.map(|width| format!(" #(.WIDTH({width}))")).unwrap_or_default();
    let column = module.ports.iter().map(|port| port.net.name.len()).max().unwrap_or(0);
    let mut lines = vec![format!("    {chip}_{}{width} {name} (", module.kind)];
    for (place, port) in (1..).zip(&module.ports) {
        let port = &port.net.name;
        let input = inputs.iter().find(|input| input.target == *port);
        let wire = outputs.iter().find(|(output, _)| output == port);
        let value = input.and_then(|input| input.value.clone());
        let value = value.or(wire.map(|(_, wire)| Expr::Name(wire.clone(), 0)));
        lines.extend(
            input.iter().flat_map(|input| &input.comments).map(|text| format!("        // {text}")),
        );
        let end = if place == module.ports.len() { ")" } else { ")," };
        lines.extend(
            value.map(|value| printer.wrapped(&format!("        .{port:column$} ("), &value, end)),
        );
    }
    lines.push("    );".into());
    lines
}

/// A comment opens a new paragraph.
fn comment(lines: &mut Vec<String>, comments: &[String], indent: &str) {
    if !comments.is_empty() && lines.last().is_some_and(|last| !last.ends_with("begin")) {
        lines.push(String::new());
    }
    lines.extend(comments.iter().map(|text| format!("{indent}// {text}")));
}

fn statements(printer: Printer, lines: &mut Vec<String>, block: &[Statement], indent: &str) {
    let inner = format!("{indent}    ");
    for statement in block {
        comment(lines, &statement.comments, indent);
        match &statement.action {
            Action::Assign(target, value) => {
                lines.push(printer.wrapped(&format!("{indent}{target} <= "), value, ";"))
            }
            Action::If(..) => conditional(printer, lines, std::slice::from_ref(statement), indent),
            Action::Case(test, arms, default) => {
                lines.push(format!("{indent}case ({})", printer.expr(test)));
                let labelled = arms.iter().map(|(label, arm)| (printer.expr(label), arm));
                for (label, arm) in labelled.chain([("default".into(), default)]) {
                    if arm.is_empty() {
                        lines.push(format!("{inner}{label}: ;"));
                        continue;
                    }
                    lines.push(format!("{inner}{label}: begin"));
                    statements(printer, lines, arm, &format!("{inner}    "));
                    lines.push(format!("{inner}end"));
                }
                lines.push(format!("{indent}endcase"));
            }
        }
    }
}

/// An `if` and its chain of `else if`.
fn conditional(printer: Printer, lines: &mut Vec<String>, mut rest: &[Statement], indent: &str) {
    let inner = format!("{indent}    ");
    let mut keyword = "if";
    while let [Statement { action: Action::If(test, then, otherwise), .. }] = rest {
        lines.push(printer.wrapped(&format!("{indent}{keyword} ("), test, ") begin"));
        statements(printer, lines, then, &inner);
        (keyword, rest) = ("end else if", otherwise);
    }
    if !rest.is_empty() {
        lines.push(format!("{indent}end else begin"));
        statements(printer, lines, rest, &inner);
    }
    lines.push(format!("{indent}end"));
}
