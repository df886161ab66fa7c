//! What a meter on the glass reads, against the data sheets' figures.

mod common;

use common::{run, run_on, verilator};
use segdrive_cosim::glass::Glass;
use segdrive_cosim::{Build, Chip, Engine};

fn assert_close(found: f64, expected: f64, tolerance: f64) {
    assert!((found - expected).abs() <= tolerance, "{found} is not {expected} ± {tolerance}");
}

/// Bytes that enable the display with these backplanes, and light some elements but not all.
fn showing(chip: Chip, backplanes: u8, half_bias: bool) -> String {
    let (half, address) = (u8::from(half_bias), if chip.is_spi() { "" } else { "0x70" });
    match chip.has_registers() {
        true => format!("[{address} 2 {} 0 0x5A:12]", (4 - backplanes) << 2 | half << 1 | 1),
        false => format!("[0x70 {} 0x00 0x5A:4]", 0xC8 | half << 2 | (backplanes % 4)),
    }
}

/// PCE85176AUG Table 21, PCA8576C Table 6, PCA8561 Table 12, and the text below each.
#[test]
fn rms_voltages() {
    let table = [
        (1, false, 0.0, 1.0),
        (1, true, 0.0, 1.0),
        (2, true, 0.354, 0.791),
        (2, false, 0.333, 0.745),
        (3, false, 0.333, 0.638),
        (4, false, 0.333, 0.577),
        (3, true, 1.0 / 2.449, 1.732 / 2.449),
        (4, true, 1.0 / 2.309, 1.528 / 2.309),
    ];
    for chip in Chip::ALL {
        let cores = verilator(chip);
        for (backplanes, half_bias, off, on) in table {
            let device = &run(&cores, &showing(chip, backplanes, half_bias)).devices[0];
            assert_close(device.v_off.unwrap(), off, 0.0006);
            assert_close(device.v_on.unwrap(), on, 0.0006);
            // The meter counts in whole nanoseconds, and a system cycle is not one.
            assert_close(device.dc, 0.0, 1e-6);
        }
    }
}

#[test]
fn frame_inversion_keeps_the_voltages_and_the_rate() {
    let device = &run(&verilator(Chip::Pca8561a), "[0x70 2 1 1 0x5A:12]").devices[0];
    assert_close(device.v_on.unwrap(), 0.577, 0.0006);
    assert_close(device.dc, 0.0, 1e-6);
    assert_close(device.frame_hz, 64.0, 0.3);
}

/// PCE85176AUG Table 25, PCA8576C Table 7 and PCA8561 Table 6, within 0.5 %.
#[test]
fn frame_rates() {
    let mut table = vec![
        (Chip::Pce85176, "[0x70 0x48]".to_owned(), 1850.0 / 24.0),
        (Chip::Pce85176, "clock 960Hz\n[0x70 0x49]".into(), 40.0),
        (Chip::Pce85176, "clock 1Hz\n[0x70 0x48]".into(), 1.0 / 24.0),
        (Chip::Pcf8576d, "[0x70 0x5B]".into(), 1850.0 / 24.0),
        (Chip::Pca8576c, "[0x70 0x48]".into(), 200e3 / 2880.0),
        (Chip::Pca8576c, "[0x70 0x58]".into(), 31e3 / 480.0),
        (Chip::Pca8561b, "clock 600Hz\n[1 2 5]".into(), 100.0),
    ];
    for (ff, mux) in (0..8).flat_map(|ff| (0..4).map(move |mux| (ff, mux))) {
        table.push((
            Chip::Pca8561a,
            format!("[0x70 1 {} {}]", ff << 2, mux << 2 | 1),
            32.0 * f64::from(ff + 1),
        ));
    }
    for (chip, script, hz) in table {
        assert_close(run(&verilator(chip), &script).devices[0].frame_hz, hz, hz * 0.005);
    }
}

#[test]
fn oscillators_keep_their_rate_at_any_system_clock() {
    for (chip, hz) in
        [(Chip::Pce85176, 1850.0 / 24.0), (Chip::Pca8561a, 64.0), (Chip::Pca8576c, 200e3 / 2880.0)]
    {
        // 25 MHz needs an odd number of cycles for a period of 200 kHz.
        for clock_hz in [10_000_000, 25_000_000, 33_333_333] {
            let cores = Build::new(chip).engine(Engine::Native).clock_hz(clock_hz).load().unwrap();
            assert_close(run(&cores, &showing(chip, 4, false)).devices[0].frame_hz, hz, hz * 0.005);
        }
    }
}

#[test]
fn a_disabled_display_has_no_voltage() {
    for chip in Chip::ALL {
        let device = &run(&verilator(chip), "wait 1ms").devices[0];
        assert_eq!((device.v_on, device.v_off, device.frame_hz), (None, Some(0.0), 0.0));
    }
}

/// PCE85176AUG §7.2.2.
#[test]
fn a_stopped_clock_freezes_dc_on_the_glass() {
    let report =
        run(&verilator(Chip::Pce85176), "[0x70 0xC8 0x00 0xFF:20]\nwait 50ms\nclock stopped");
    assert_close(report.devices[0].dc, 1.0, 1e-9);
    assert!(report.warnings.iter().any(|warning| warning.code == "clock-stopped"));
}

#[test]
fn a_blinking_display_is_read_while_it_is_lit() {
    for wait in [0, 150, 300, 450] {
        let script = format!("[0x70 0xC8 0xF1 0x00 0x60]\nwait {wait}ms");
        assert_eq!(run(&verilator(Chip::Pcf8576d), &script).text, "1");
    }
}

/// PCA8576C §13.1, on a glass that takes all its backplanes from the first chip.
#[test]
fn a_chip_out_of_step_shows_wrong_voltages_until_sync_restores_it() {
    let cores = verilator(Chip::Pcf8576d);
    let glass = || {
        Glass::parse("wide.toml", "backplanes = 0\n[[icons]]\nchip = 1\nwiring = [\"bell\"]")
            .unwrap()
    };
    let script = |sync: &str| {
        format!(
            "sync {sync}\ndevice 0x38:0\ndevice 0x38:1\n[0x70 0xC8 0xE1 0x00 0x80]\nwait 29ms\nknock 1\nwait 2 frames"
        )
    };
    let joined = run_on(&cores, &script("shared"), glass());
    assert_eq!(joined.failures, []);
    assert_eq!(joined.devices[1].lit, [1, 0, 0, 0]);
    assert_close(joined.devices[1].v_on.unwrap(), 0.577, 0.0006);

    let apart = run_on(&cores, &script("open"), glass());
    assert_eq!(apart.failures, []);
    let on = apart.devices[1].v_on.unwrap_or(0.0);
    assert!(apart.devices[1].lit != [1, 0, 0, 0] || (on - 0.577).abs() > 0.02, "{on}");
}

/// PCA8576C §7.5 and §7.6: 20 bytes at 100 kHz take 1.8 ms, or 10 to 11 slow clocks each.
#[test]
fn only_power_saving_mode_slows_the_bus() {
    let cores = verilator(Chip::Pca8576c);
    let time = |mode: u8| {
        let report = run(&cores, &format!("[0x70 {mode}]\nwait 1ms\n[0x70 0x00 0xFF:20]\n[]"));
        (report.transfers[2].time - report.transfers[1].time).as_secs_f64()
    };
    assert_close(time(0x48), 22.0 * 90e-6, 30e-6);
    assert_close(time(0x58), 3.0 * 90e-6 + 19.0 * 10.5 / 31e3, 10.0 / 31e3 + 30e-6);
}

#[test]
fn the_host_gives_up_on_a_clock_that_is_held_for_ever() {
    let report =
        run_on(&verilator(Chip::Pca8576c), "clock stopped\n[0x70 0x00 1 2 3]", Glass::default());
    assert!(
        report.failures[0].message.contains("SCL has been held low for 250 ms"),
        "{:?}",
        report.failures
    );
    assert_eq!(report.failures[0].line, 2);
}
