//! Naming chips and strapping them.

use segdrive_model::Chip::{Pca8561a, Pca8561b, Pca8576c, Pce85176};
use segdrive_model::{Chip, Straps};

#[test]
fn chips_are_named_in_any_case() {
    assert_eq!("PCA8561b".parse(), Ok(Pca8561b));
    let error = "pcf8566".parse::<Chip>().unwrap_err().to_string();
    assert!(Chip::ALL.iter().all(|chip| error.contains(chip.name())));
}

#[test]
fn straps_are_read_and_written() {
    for (text, canonical) in [("0x38", "0x38:0"), ("0X3a:7", "0x3A:7"), ("57:0b11", "0x39:3")] {
        assert_eq!(text.parse::<Straps>().unwrap().to_string(), canonical);
    }
    for text in ["", "0x", "0x38:", "0x138", "0x38:1:2", "aé"] {
        assert!(text.parse::<Straps>().is_err(), "{text}");
    }
}

#[test]
fn impossible_wiring_names_the_device_and_the_cause() {
    let table = [
        (Pce85176, "", 0, "at least one"),
        (Pce85176, "0x39 0x3A", 1, "0x38 to 0x39"),
        (Pce85176, "0x72", 0, "7-bit address, 0x39"),
        (Pce85176, "0x38:1", 0, "no subaddress"),
        (Pca8576c, "0x38:7 0x38:8", 1, "0 to 7"),
        (Pca8576c, "0x38:1 0x39:1 0x38:1", 2, "same straps"),
        (Pca8561a, "0x3B 0x3C", 1, "0x38 to 0x3B"),
        (Pca8561b, "0x38 0x39", 1, "only one"),
        (Pca8561b, "0x39", 0, "no address pins"),
    ];
    for (chip, devices, index, cause) in table {
        let devices: Vec<_> =
            devices.split_whitespace().map(|text| text.parse().unwrap()).collect();
        let error = chip.check_devices(&devices).unwrap_err();
        assert_eq!(error.index, index);
        assert!(error.to_string().contains(cause), "{error}");
    }
}
