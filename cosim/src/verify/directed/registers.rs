//! The PCA8561's register map.

use segdrive_model::{Bias, Mux};

use crate::verify::writer::{
    BIASES, DEVICE_CTRL, DISPLAY_CTRL_1, DISPLAY_CTRL_2, DISPLAY_DATA, OSC, Writer, hex, noise,
};

/// The bits of registers 00h to 0Fh that can be read (Table 5).
const BITS: [u8; 16] =
    [0, 0x1F, 0x1F, 0x07, 0xFF, 0xFF, 3, 0xFF, 0xFF, 3, 0xFF, 0xFF, 3, 0xFF, 0xFF, 3];
/// Their values after a reset (Tables 6 to 9, §8.3.2).
const RESET: [u8; 16] = [0, 0x04, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0];
const SOFTWARE_RESET: u8 = 0x2C;

fn readable(values: &[u8]) -> Vec<u8> {
    values.iter().zip(BITS).map(|(value, bits)| value & bits).collect()
}

/// On I²C, a read with no pointer of its own goes on from the last one.
fn read_on(script: &mut Writer, expected: &[u8]) {
    if !script.chip.is_spi() {
        script.line(format_args!("[0x71 r:{}]\nexpect read{}", expected.len(), hex(expected)));
    }
}

pub fn reset_values(script: &mut Writer) {
    read_on(script, &RESET[..3]);
    script.read(0, &RESET);
    script.line("clock 25kHz\nwait 1ms");
}

/// Every bit holds either value, and bits that do not exist read as 0.
pub fn read_back(script: &mut Writer) {
    let walking = (0..8).map(|bit| vec![1 << bit; 16]);
    for values in
        walking.chain([vec![0xFF; 16], vec![0; 16]]).chain((0..6).map(|seed| noise(seed, 16)))
    {
        let values = [&[0], &values[1..]].concat();
        script.set(0, &values);
        script.line("wait 50us");
        script.read(0, &readable(&values));
    }
    script.set(DEVICE_CTRL, &[0, 0, 0]);
}

/// §8.1: the pointer stops at 10h, for writes and for reads.
pub fn auto_increment(script: &mut Writer) {
    let mut values = RESET;
    values[14..].copy_from_slice(&[0xA5, 0x02]);
    script.set(0x0E, &[&values[14..], &[0xFF; 20], &[SOFTWARE_RESET; 40]].concat());
    script.read(0, &[&values[..], &[0; 40]].concat());
    // Each byte read or written moves it on by one, and it survives STOP.
    script.set(DISPLAY_DATA, &[0x11, 0x22, 0x03, 0x44, 0x55]);
    script.read(DISPLAY_DATA, &[0x11]);
    read_on(script, &[0x22, 0x03]);
    read_on(script, &[0x44]);
    script.set(DISPLAY_DATA, &[0x66]);
    read_on(script, &[0x22]);
}

/// §8.3.1: power-down keeps every register. So does traffic for other devices, and the pointer too.
pub fn lasting_registers(script: &mut Writer) {
    let mut values = readable(&[&[0, 0x1A, 0x1F, 0x07][..], &noise(0, 12)].concat());
    script.line("clock 25kHz");
    script.set(0, &values);
    for (register, bit) in (1..4).flat_map(|register| (0..5).map(move |bit| (register, bit))) {
        // Each control bit changes, and changes back.
        for _ in 0..2 {
            values[usize::from(register)] ^= 1 << bit & BITS[usize::from(register)];
            script.set(register, &[values[usize::from(register)]]);
            script.line("wait 100us");
            script.read(0, &values);
        }
    }
    if !script.chip.is_spi() {
        script.set(DISPLAY_DATA, &[]);
        script.line("[0x00] [0x00 0x06] [0x72 0x01] [0x73 r] [0x70] []");
        read_on(script, &values[DISPLAY_DATA.into()..]);
    }
}

/// §11.1.4.1 and Table 16: a pointer beyond 0Fh reaches nothing.
pub fn every_pointer(script: &mut Writer) {
    let mut values = RESET;
    for pointer in 0..=if script.chip.is_spi() { 0x7F } else { 0xFF } {
        let register = usize::from(if script.chip.is_spi() { pointer & 0x1F } else { pointer });
        // Bit 0 stays clear, and with it DE.
        let value = noise(pointer.into(), 1)[0] & 0xDE | 0x02;
        script.set(pointer, &[value]);
        values.get_mut(register).into_iter().for_each(|held| *held = value);
        script.read(pointer, &[readable(&values).get(register).copied().unwrap_or(0)]);
        if pointer % 8 == 7 {
            script.read(0, &readable(&values));
        }
    }
}

/// Table 10: three registers a backplane, lowest bit first.
pub fn mapping(script: &mut Writer) {
    script.hurry();
    script.show(Mux::Quadruplex, Bias::Third);
    script.picture(&[0x01, 0x80, 0x00, 0x06, 0x00, 0x01, 0x00, 0x03, 0xFE, 0x80, 0x01, 0x03]);
    script.expect(
        0,
        0,
        &["100000000000000100", "011000000000000010", "000000001100000001", "000000011000000011"],
    );
}

fn fill(script: &mut Writer) {
    script.set(DEVICE_CTRL, &[&[0x1A], &[0xFF; 14][..]].concat());
    script.line("clock 25kHz\nwait 4 frames");
}

/// §8.3.4: 2Ch in register 00h and nothing else. The pointer then stays at 00h.
pub fn software_reset(script: &mut Writer) {
    fill(script);
    for value in (0..=0xFF).filter(|&value| value != SOFTWARE_RESET) {
        script.set(0, &[value]);
    }
    script.set(DISPLAY_DATA, &[SOFTWARE_RESET; 12]);
    script.read(DEVICE_CTRL, &[0x1A, 0x1F, 0x07, SOFTWARE_RESET]);
    fill(script);
    script.set(0, &[SOFTWARE_RESET]);
    script.line("wait 100us");
    read_on(script, &RESET[..2]);
    script.read(0, &RESET);
    fill(script);
    script.set(0, &[SOFTWARE_RESET, 0x00, 0x0A]);
    script.read(0, &[0, 0x0A, 0, 0, 0]);
    script.show(Mux::Quadruplex, Bias::Third);
    script.watch();
}

/// §8.3.2 and §8.3.3, with the display clock running and stopped.
pub fn hardware_reset(script: &mut Writer) {
    for reset in ["reset pin", "reset", "clock stopped\nreset pin"] {
        fill(script);
        script.set(0x0F, &[]);
        script.line(reset);
        read_on(script, &RESET[..2]);
        script.read(0, &RESET);
        script.hurry();
        script.show(Mux::Quadruplex, Bias::Third);
        script.watch();
    }
}

/// Every mode and bias, with line and frame inversion, steady and blinking.
pub fn every_mode(script: &mut Writer) {
    script.begin();
    script.set(DEVICE_CTRL, &[OSC]);
    for mux in Mux::ALL {
        for (bias, inversion) in BIASES.into_iter().flat_map(|bias| [(bias, 0), (bias, 1)]) {
            script.show(mux, bias);
            script.set(DISPLAY_CTRL_2, &[inversion]);
            script.frames(7);
            script.set(DISPLAY_CTRL_2, &[0b110 | inversion]);
            script.frames(30);
        }
    }
    // BOOST changes its own pin and nothing else.
    for boost in [0x10, 0x00] {
        script.set(DISPLAY_CTRL_1, &[boost | 1, 0]);
        script.watch();
    }
}
