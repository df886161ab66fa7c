//! Running a script given as text.

use segdrive_cosim::glass::Glass;
use segdrive_cosim::{Bench, Build, Chip, Cores, Engine, Report, Script, Straps, Wiring};

pub fn verilator(chip: Chip) -> Cores {
    Build::new(chip).engine(Engine::Verilator).load().unwrap()
}

pub fn bench(cores: &Cores, script: &Script, glass: Glass) -> Bench {
    let mut wiring = Wiring::default();
    wiring.glass = glass;
    wiring.sync = script.sync.unwrap_or_default();
    if !script.devices.is_empty() {
        let straps = script.devices.iter().map(|device| device.value);
        wiring.devices =
            straps.map(|(address, subaddress)| Straps { address, subaddress }).collect();
    }
    Bench::new(cores, wiring).unwrap()
}

pub fn run_on(cores: &Cores, text: &str, glass: Glass) -> Report {
    let script = Script::parse("test.bus", text).unwrap();
    let mut bench = bench(cores, &script, glass);
    bench.run(&script.steps).unwrap();
    bench.finish().unwrap()
}

/// Runs a script that must pass.
pub fn run(cores: &Cores, text: &str) -> Report {
    let report = run_on(cores, text, Glass::default());
    assert_eq!(report.failures, [], "{text}");
    report
}
