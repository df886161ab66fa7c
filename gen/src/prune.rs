//! Keeps only what the wanted outputs depend on, so a chip's file holds that chip's logic alone.

use std::collections::BTreeSet;

use crate::expr::Expr;
use crate::module::{Assign, Module, slice, visit};
use crate::{Error, lower};

type Names = BTreeSet<String>;

/// Prunes the top module to the given ports, which are pairs of a field and its Verilog name.
pub fn top(module: Module, ports: &[(&str, &str)]) -> Result<Module, Error> {
    let names: Vec<&str> = ports.iter().map(|(_, name)| *name).collect();
    let mut module = prune(&module, names.iter().map(|name| (*name).into()).collect())?;
    let place = |name: &str| names.iter().position(|listed| *listed == name);
    if let Some(port) = module.ports.iter().find(|port| place(&port.net.name).is_none()) {
        let cause = format!("it needs `{}`, which is not among its ports", port.net.name);
        return Err(Error { block: module.kind, cause });
    }
    module.ports.sort_by_key(|port| place(&port.net.name));
    Ok(module)
}

fn prune(whole: &Module, wanted: Names) -> Result<Module, Error> {
    if whole.custom.is_some() {
        return Ok(whole.clone());
    }
    let refuse = |cause| Error { block: whole.kind.clone(), cause };
    let mut live = wanted.clone();
    loop {
        let mut module = restrict(whole, &live)?;
        let known = live.len();
        visit_names(&mut module, &mut |name| _ = live.insert(name.clone()));
        if !module.registers.is_empty() {
            live.insert("clk".into());
        }
        if live.len() == known {
            // An output that only the module itself reads is a wire.
            let inward =
                module.ports.extract_if(.., |port| port.output && !wanted.contains(&port.net.name));
            module.wires.extend(inward.map(|port| port.net));
            check_driven(&module).map_err(refuse)?;
            connect_outputs(&mut module);
            lower::check(&module).map_err(refuse)?;
            return Ok(module);
        }
    }
}

/// The part of a module that declares and drives the `live` names.
fn restrict(whole: &Module, live: &Names) -> Result<Module, Error> {
    let mut module = whole.clone();
    module.ports.retain(|port| live.contains(&port.net.name));
    module.parameters.retain(|(net, _)| live.contains(&net.name));
    module.registers.retain(|(net, _)| live.contains(&net.name));
    module.wires.retain(|net| live.contains(&net.name));
    module.assigns.retain(|assign| live.contains(&assign.target));
    module.clocked = slice(&whole.clocked, &|register| live.contains(register));
    for instance in &mut module.instances {
        instance.outputs.retain(|(_, wire)| live.contains(wire));
    }
    module.instances.retain(|instance| !instance.outputs.is_empty());
    for instance in &mut module.instances {
        let wanted = instance.outputs.iter().map(|(port, _)| port.clone()).collect();
        instance.module = prune(&instance.module, wanted)?;
        let ports = &instance.module.ports;
        instance.inputs.retain(|input| ports.iter().any(|port| port.net.name == input.target));
    }
    Ok(module)
}

/// Calls `each` with every name that the module reads.
fn visit_names(module: &mut Module, each: &mut impl FnMut(&mut String)) {
    let inputs = module.instances.iter_mut().flat_map(|instance| &mut instance.inputs);
    let values = module.assigns.iter_mut().chain(inputs).filter_map(|assign| assign.value.as_mut());
    let initial_values = module.registers.iter_mut().map(|(_, initial)| initial);
    values.chain(initial_values).for_each(|value| value.visit_names(each));
    visit(&mut module.clocked, &mut |expr, _| expr.visit_names(each));
}

/// In Rust an unassigned signal keeps its last value. That would be a latch.
fn check_driven(module: &Module) -> Result<(), String> {
    let check = |assigns: &[Assign], name: &str| match assigns
        .iter()
        .any(|assign| assign.target == name && assign.value.is_some())
    {
        true => Ok(()),
        false => Err(format!("`{name}` is not assigned on every path")),
    };
    let mut from_instances = Names::new();
    for instance in &module.instances {
        from_instances.extend(instance.outputs.iter().map(|(_, wire)| wire.clone()));
        for port in instance.module.ports.iter().filter(|port| !port.output) {
            check(&instance.inputs, &port.net.name)?;
        }
    }
    let outputs = module.ports.iter().filter(|port| port.output).map(|port| &port.net);
    let mut assigned =
        outputs.chain(&module.wires).filter(|net| !from_instances.contains(&net.name));
    assigned.try_for_each(|net| check(&module.assigns, &net.name))
}

/// Where a signal only repeats an instance's output, connects the instance straight to it.
fn connect_outputs(module: &mut Module) {
    let from_instances = module.instances.iter().flat_map(|instance| &instance.outputs);
    for wire in from_instances.map(|(_, wire)| wire.clone()).collect::<Vec<_>>() {
        let repeats = |assign: &Assign| {
            assign.comments.is_empty()
                && matches!(&assign.value, Some(Expr::Name(name, _)) if *name == wire)
        };
        let Some(index) = module.assigns.iter().position(repeats) else {
            continue;
        };
        let target = module.assigns.remove(index).target;
        let mut rename = |name: &mut String| {
            if *name == wire {
                name.clone_from(&target);
            }
        };
        module.wires.retain(|net| net.name != wire);
        visit_names(module, &mut rename);
        let outputs = module.instances.iter_mut().flat_map(|instance| &mut instance.outputs);
        outputs.for_each(|(_, wire)| rename(wire));
    }
}
