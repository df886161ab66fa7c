//! The contracts of embedded-hal's traits.

use std::time::Duration;

use embedded_hal::delay::DelayNs;
use embedded_hal::i2c::{self, Error as _, ErrorKind, I2c, NoAcknowledgeSource};
use embedded_hal::spi::{self, SpiDevice};
use segdrive_cosim::hal::{Error, Lcd};
use segdrive_cosim::{Action, Chip, Element, Engine};

const ENGINES: [Engine; 3] = [Engine::Verilator, Engine::Native, Engine::Model];

/// The display registers that NXP's Arduino driver sends for TEST.
const TEST: [u8; 12] = [0x46, 0x64, 0x00, 0x90, 0x09, 0x00, 0x30, 0x06, 0x00, 0x18, 0x81, 0x00];

#[test]
fn i2c_operations_of_one_direction_share_a_transfer() {
    use i2c::Operation::{Read, Write};
    for engine in ENGINES {
        let mut lcd = Lcd::new(Chip::Pca8561a, "pca8561-ard", engine).unwrap();
        I2c::transaction(&mut lcd, 0x38, &mut [Write(&[0x02, 0x01, 0x00]), Write(&TEST)]).unwrap();
        let (mut first, mut second) = ([0; 2], [0; 2]);
        I2c::transaction(
            &mut lcd,
            0x38,
            &mut [Write(&[0x04]), Read(&mut first), Read(&mut second), Read(&mut [])],
        )
        .unwrap();
        assert_eq!([first, second].concat(), TEST[..4]);
        assert_eq!(lcd.text().unwrap(), "TEST");

        let report = lcd.finish().unwrap();
        assert_eq!(report.transfers.len(), 3);
        let acks: Vec<_> = report.transfers[2].bytes.iter().map(|byte| byte.ack.unwrap()).collect();
        assert_eq!(acks, [true, true, true, true, false]);
    }
}

#[test]
fn i2c_errors_tell_address_from_data() {
    let mut lcd = Lcd::new(Chip::Pcf8576d, "datasheet", Engine::Verilator).unwrap();
    let kind = |result: Result<(), Error>| result.unwrap_err().kind();
    assert_eq!(
        kind(I2c::write(&mut lcd, 0x70, &[0x48])),
        ErrorKind::NoAcknowledge(NoAcknowledgeSource::Address)
    );
    assert_eq!(
        kind(I2c::read(&mut lcd, 0x38, &mut [0])),
        ErrorKind::NoAcknowledge(NoAcknowledgeSource::Address)
    );
    assert_eq!(
        kind(I2c::write(&mut lcd, 0x38, &[0; 30])),
        ErrorKind::NoAcknowledge(NoAcknowledgeSource::Data)
    );
    assert_eq!(kind(I2c::write(&mut lcd, 0xF0, &[])), ErrorKind::Other);
    assert!(matches!(SpiDevice::write(&mut lcd, &[0]), Err(Error::Usage(_))));

    let codes: Vec<_> = lcd.warnings().iter().map(|warning| (warning.code, warning.line)).collect();
    assert_eq!(codes, [("no-device", 1), ("read-unsupported", 2), ("data-not-stored", 3)]);
    // The address, a command, twenty bytes that fit and the one that does not.
    assert_eq!(lcd.finish().unwrap().transfers[2].bytes.len(), 23);
}

#[test]
fn spi_reads_back_what_it_wrote() {
    use spi::Operation::{DelayNs, Read, Write};
    for engine in ENGINES {
        let mut lcd = Lcd::new(Chip::Pca8561b, "pca8561-ard", engine).unwrap();
        SpiDevice::transaction(
            &mut lcd,
            &mut [Write(&[0x02, 0x01, 0x00]), DelayNs(500), Write(&TEST)],
        )
        .unwrap();
        let (mut read, mut long, mut in_place) = ([0; 2], [0; 3], [0x87, 0]);
        SpiDevice::transaction(&mut lcd, &mut [Write(&[0x84]), Read(&mut read)]).unwrap();
        lcd.transfer(&mut long, &[0x84]).unwrap();
        lcd.transfer_in_place(&mut in_place).unwrap();
        assert_eq!((read, long, in_place), ([0x46, 0x64], [0x84, 0x46, 0x64], [0x87, 0x90]));
        assert_eq!(lcd.text().unwrap(), "TEST");
        lcd.perform(Action::ResetPin).unwrap();
        assert_eq!(lcd.text().unwrap(), "");
    }
}

#[test]
fn a_delay_advances_simulated_time() {
    let mut lcd = Lcd::new(Chip::Pce85176, "datasheet", Engine::Verilator).unwrap();
    I2c::write(&mut lcd, 0x38, &[0xC8, 0x00, 0x80]).unwrap();
    let before = lcd.elapsed();
    lcd.delay_ms(5000);
    assert_eq!(lcd.elapsed() - before, Duration::from_secs(5));
    let lit = |device, backplane| lcd.is_lit(Element { device, backplane, segment: 0 }).unwrap();
    assert_eq!([lit(0, 0), lit(0, 1), lit(0, 9), lit(1, 0)], [true, false, false, false]);
}
