//! Bytes that do not fit the PCA8561's register map.

use super::Byte;
use super::log::{Finding, Log};
use crate::Meaning;
use crate::register::{
    self, DEVICE_CTRL, DISPLAY, DeviceCtrl, END, RESET_KEY, SOFTWARE_RESET, stored_bits,
};

pub(super) fn check(byte: Byte, log: &mut Log) {
    match byte.meaning {
        Meaning::Pointer { register, .. } => check_pointer(register, byte.value, log),
        Meaning::Write { register, value } => check_write(register, value, log),
        Meaning::Read { register, .. } => check_read(register, log),
        _ => {}
    }
}

fn check_pointer(register: u8, byte: u8, log: &mut Log) {
    if register >= END {
        log.warn(Finding {
            code: "bad-pointer",
            message: format!(
                "the pointer is set to {register:02X}h, and there is no such register"
            ),
            section: log.sections().pointer,
            fix: "name a register from 00h to 0Fh".into(),
        });
    }
    if log.chip.is_spi() && byte & 0x60 != 0 {
        log.warn(Finding {
            code: "reserved-bits",
            message: format!(
                "the address byte {byte:#04X} sets bit 6 or 5; we ignore them, \
                and a real chip may not"
            ),
            section: "§11.2.1, Table 16",
            fix: "send only the read bit and the register; SPI has no chip address".into(),
        });
    }
}

fn check_write(register: u8, value: u8, log: &mut Log) {
    let reserved = !stored_bits(register);
    match register {
        SOFTWARE_RESET if value != 0 && value != RESET_KEY => log.warn(Finding {
            code: "undefined-command",
            message: format!(
                "{value:#04X} is written to Software_reset, which knows only \
                0x00 and 0x2C"
            ),
            section: "§8.3.4",
            fix: "check the pointer: a reset leaves it at 00h, so follow a reset with 0x00 \
                or with a new transfer"
                .into(),
        }),
        DEVICE_CTRL..DISPLAY if value & reserved != 0 => log.warn(Finding {
            code: "reserved-bits",
            message: format!(
                "{value:#04X} sets bits of {} that must be 0",
                register::name(register)
            ),
            section: "§8.1, Table 5",
            fix: format!("keep the bits {reserved:#04X} of register {register:02X}h clear"),
        }),
        END.. => log.warn(Finding {
            code: "data-not-stored",
            message: "data was not stored, because the pointer is past the last \
                register, 0Fh"
                .into(),
            section: log.sections().overflow,
            fix: "the pointer does not wrap: start each picture at 04h, and send at most \
                12 bytes"
                .into(),
        }),
        _ => {}
    }

    let clock = DeviceCtrl::from(value);
    if register == DEVICE_CTRL && clock.external_clock && clock.clock_output {
        log.warn(Finding {
            code: "clock-conflict",
            message:
                "bits OSC and COE are both set, which asks for CLK as an input and as an output"
                    .into(),
            section: log.sections().clock,
            fix: "clear COE when using an external clock".into(),
        });
    }
}

fn check_read(register: u8, log: &mut Log) {
    let (what, section) = match register {
        SOFTWARE_RESET => ("Software_reset, which can only be written", "§8.3.4"),
        END.. => ("past the last register", log.sections().overflow),
        _ => return,
    };
    log.warn(Finding {
        code: "undefined-read",
        message: format!("the host reads {what}; we answer 0, and a real chip may not"),
        section,
        fix: "set the pointer first, and read only registers 01h to 0Fh".into(),
    });
}
