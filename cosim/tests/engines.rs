//! The engines agree with each other, with and without idle cycles, and at other system clocks.

#[allow(dead_code)]
mod common;

use std::fs;

use segdrive_cosim::glass::Glass;
use segdrive_cosim::{Build, Chip, Engine, Script, verify};

/// Every change of every pin and register, with its time.
fn dump(build: Build, script: &Script) -> String {
    let file = tempfile::NamedTempFile::new().unwrap();
    let mut bench = common::bench(&build.load().unwrap(), script, Glass::default());
    bench.record_vcd(file.reopen().unwrap()).unwrap();
    bench.run(&script.steps).unwrap();
    assert_eq!(bench.finish().unwrap().failures, []);
    fs::read_to_string(file.path()).unwrap()
}

fn cases(chip: Chip, names: &[&str]) -> Vec<Script> {
    let suite = verify::suite(chip, 1, 3).into_iter();
    let scripts: Vec<_> = suite
        .filter(|case| names.contains(&case.name.as_str()))
        .map(|case| case.script().unwrap())
        .collect();
    assert!(scripts.len() >= 2);
    scripts
}

#[test]
fn skipping_idle_cycles_changes_nothing() {
    for chip in Chip::ALL {
        for script in cases(
            chip,
            &[
                "random-1",
                "random-2",
                "random-3",
                "knocked-out-of-step",
                "internal-clock",
                "clock-output",
            ],
        ) {
            let build = Build::new(chip).engine(Engine::Verilator);
            assert!(dump(build.clone(), &script) == dump(build.exact(true), &script), "{chip}");
        }
    }
}

/// The emitted Verilog means what the Rust means, register for register.
#[test]
fn the_verilog_and_the_rust_agree_in_every_cycle() {
    for chip in Chip::ALL {
        let names = [
            "continuation-bit",
            "exact-fill",
            "auto-increment",
            "register-mapping",
            "hardware-reset",
        ];
        for script in
            cases(chip, &[&names[..], &["random-2"][..usize::from(!chip.stretches())]].concat())
        {
            let [verilog, rust] = [Engine::Verilator, Engine::Native]
                .map(|engine| dump(Build::new(chip).engine(engine), &script));
            assert!(verilog.contains("$scope module core $end"));
            assert!(verilog == rust, "{chip}");
        }
    }
}

#[test]
fn the_native_engine_skips_exactly_too() {
    let script =
        Script::parse("", "[0x70 0x01 0x1D]\n[0x70 0x02 0x01]\nwait 2ms\n[0x70 0x02 0x00]")
            .unwrap();
    let build = Build::new(Chip::Pca8561a).engine(Engine::Native);
    assert!(dump(build.clone(), &script) == dump(build.exact(true), &script));
}

#[test]
fn the_bus_works_at_every_system_clock() {
    let i2c = [10, 20, 27, 100].map(|mhz| (Chip::Pce85176, mhz));
    for (chip, mhz) in
        i2c.into_iter().chain([(Chip::Pca8561a, 10), (Chip::Pca8561b, 40), (Chip::Pca8561b, 100)])
    {
        let cores =
            Build::new(chip).engine(Engine::Verilator).clock_hz(mhz * 1_000_000).load().unwrap();
        for script in cases(chip, &["bus-timing", "spikes", "cut-transfers", "writing-while-shown"])
        {
            assert_eq!(
                verify::check(&cores, &script).unwrap().failure,
                None,
                "{chip} at {mhz} MHz"
            );
        }
    }
}

/// The scoreboard must not mistake our core's habits for rules.
#[test]
fn the_model_alone_passes_the_suite() {
    for chip in Chip::ALL {
        let cores = Build::new(chip).engine(Engine::Model).load().unwrap();
        for case in verify::suite(chip, 2, 32) {
            let outcome = verify::check(&cores, &case.script().unwrap()).unwrap();
            assert_eq!(outcome.failure, None, "{chip} {}", case.name);
        }
    }
}
