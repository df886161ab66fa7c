//! A script's `expect` lines, and whether its steps suit the board at all.

use segdrive_model::{Chip, Element};
use segdrive_traffic::{Action, Clock, Expectation, Located, Timing};

use crate::Error;
use crate::bench::Bench;

/// Returns what was found instead, if the expectation does not hold.
pub fn unmet(bench: &mut Bench, expectation: &Expectation) -> Option<String> {
    let bytes = bench.rig.transcript.transfers.last().map_or(&[][..], |transfer| &transfer.bytes);
    let letters = |acks: &[bool]| {
        acks.iter().map(|&ack| if ack { "A" } else { "N" }).collect::<Vec<_>>().join(" ")
    };
    let acks: Vec<bool> = bytes.iter().filter_map(|byte| byte.ack).collect();
    match expectation {
        Expectation::AllAcks(wanted) => {
            let wrong = bytes.iter().any(|byte| !byte.read && byte.ack != Some(*wanted));
            let which = if *wanted { "every byte" } else { "no byte" };
            wrong.then(|| format!("expected {which} to be acknowledged; found {}", letters(&acks)))
        }
        Expectation::Acks(wanted) => (acks != *wanted).then(|| {
            format!("expected the acknowledges {}; found {}", letters(wanted), letters(&acks))
        }),
        Expectation::Read(wanted) => {
            let read: Vec<u8> =
                bytes.iter().filter(|byte| byte.read).map(|byte| byte.value).collect();
            (read != *wanted).then(|| format!("expected to read {wanted:02X?}; found {read:02X?}"))
        }
        Expectation::Text(wanted) => {
            let view = bench.look();
            let lit = |element| view.is_lit(element);
            (!view.layout.shows(wanted, lit))
                .then(|| format!("expected the text {wanted:?}; found {:?}", view.layout.read(lit)))
        }
        &Expectation::Element { device, backplane, segment, lit } => {
            let state = |lit| if lit { "lit" } else { "dark" };
            (bench.look().is_lit(Element { device, backplane, segment }) != lit).then(|| {
                format!(
                    "expected BP{backplane} S{segment} of device {device} to be {}; it is {}",
                    state(lit),
                    state(!lit)
                )
            })
        }
    }
}

/// Refuses steps that need a pin or a device that the board lacks.
pub fn check_steps(steps: &[Located<Action>], chip: Chip, devices: usize) -> Result<(), Error> {
    for step in steps {
        let cause = match step.value {
            Action::Repeat { ref steps, .. } => {
                check_steps(steps, chip, devices)?;
                continue;
            }
            Action::ResetPin if !chip.has_registers() => {
                format!("{chip} has no RST pin; `reset` gives a power-on reset")
            }
            // At 48 Hz a frame takes a minute, and a stretch nearly all of the host's patience.
            Action::Clock(Clock::External(..48)) if chip.stretches() => {
                format!("{chip} needs a clock of 48 Hz or more")
            }
            Action::Knock(_) if !chip.cascades() => format!("{chip} has no SYNC pin"),
            Action::Knock(device) | Action::Expect(Expectation::Element { device, .. })
                if device >= devices =>
            {
                format!("there is no device {device}; the {devices} on the bus are counted from 0")
            }
            Action::Expect(Expectation::Element { backplane, segment, .. })
                if backplane > 3 || segment >= chip.segments() =>
            {
                format!("{chip} has BP0 to BP3 and S0 to S{}", chip.segments() - 1)
            }
            Action::Expect(Expectation::AllAcks(_) | Expectation::Acks(_)) if chip.is_spi() => {
                "SPI has no acknowledges".into()
            }
            Action::Timing(Timing::EarlyData) if chip.is_spi() => {
                "early-data is an I²C timing".into()
            }
            Action::Spikes(width) if chip.is_spi() && !width.is_zero() => {
                "SPI inputs have no spike filter".into()
            }
            _ => continue,
        };
        return Err(Error::Step { line: step.line, cause });
    }
    Ok(())
}
