//! Writers for the formats that list bytes.

use super::{Transfer, is_read};

fn seconds(micros: usize) -> String {
    format!("{:.9}", micros as f64 / 1e6 + 0.000_000_25)
}

pub fn table(transfers: &[Transfer]) -> String {
    let mut text =
        String::from("name,type,start_time,duration,\"ack\",\"address\",\"read\",\"data\"\n");
    let mut now = 0;
    let mut row = |kind: &str, micros: usize, rest: String| {
        text += &format!("\"I2C\",\"{kind}\",{},{rest}\n", seconds(now));
        now += micros;
    };
    for transfer in transfers {
        let (address, ack) = transfer[0];
        row("start", 10, "0.00000025,,,,".into());
        row("address", 90, format!("0.000085,{ack},{:#04X},{},", address >> 1, is_read(transfer)));
        for (byte, ack) in &transfer[1..] {
            row("data", 90, format!("0.000085,{ack},,,{byte:#04X}"));
        }
        row("stop", 1000, "0.00000025,,,,".into());
    }
    text
}

pub fn analyzer(transfers: &[Transfer], address_bits: u8) -> String {
    let mut text = String::from("Time [s],Packet ID,Address,Data,Read/Write,ACK/NAK\n");
    let mut now = 0;
    for (packet, transfer) in transfers.iter().enumerate() {
        let address = transfer[0].0 >> (8 - address_bits);
        let direction = if is_read(transfer) { "Read" } else { "Write" };
        now += 1100;
        for &(byte, ack) in &transfer[1..] {
            let ack = if ack { "ACK" } else { "NAK" };
            text += &format!(
                "{},{packet},{address:#04X},{byte:#04X},{direction},{ack}\n",
                seconds(now)
            );
            now += 90;
        }
    }
    text
}

fn each(bytes: &[(u8, bool)], show: impl Fn(u8, &str) -> String) -> String {
    bytes.iter().map(|&(byte, ack)| show(byte, if ack { "ACK" } else { "NACK" })).collect()
}

/// The written bytes of a transfer, and the read ones.
fn halves(transfer: &Transfer) -> [&[(u8, bool)]; 2] {
    let end = if is_read(transfer) { 1 } else { transfer.len() };
    [&transfer[..end], &transfer[end..]]
}

fn typed(transfer: &Transfer) -> String {
    let [written, read] = halves(transfer);
    let words = each(written, |byte, _| format!(" {byte:#04x}")) + &" r".repeat(read.len());
    format!("[{}]", words.trim())
}

pub fn pirate3(transfers: &[Transfer]) -> String {
    let mut text = String::from("HiZ>m\n1. HiZ\n4. I2C\n(1)>4\nReady\nI2C>W\nPOWER SUPPLIES ON\n");
    for transfer in transfers {
        let [written, read] = halves(transfer);
        text += &format!("I2C>{}\nI2C START BIT\n", typed(transfer));
        text += &each(written, |byte, ack| format!("WRITE: {byte:#04X} {ack}\n"));
        text += &each(read, |byte, ack| format!("READ: {byte:#04X}\n{ack}\n"));
        text += "I2C STOP BIT\n";
    }
    text + "I2C>\n"
}

pub fn pirate5(transfers: &[Transfer]) -> String {
    let rows = |label: &str, bytes: &[(u8, bool)]| -> String {
        let labels = [label].into_iter().chain(std::iter::repeat("   "));
        let row = |(label, bytes)| {
            format!("{label}{}\n", each(bytes, |byte, ack| format!(" {byte:#04X} {ack}")))
        };
        labels.zip(bytes.chunks(4)).map(row).collect()
    };
    let command = |transfer| {
        let [written, read] = halves(transfer);
        let (tx, rx) = (rows("TX:", written), rows("RX:", read));
        format!(
            "\x1B[38;2;150;203;89mI2C>\x1B[0m {}\n\nI2C START\n{tx}{rx}I2C STOP\n",
            typed(transfer)
        )
    };
    transfers.iter().map(command).collect()
}

fn signed(byte: u8, ack: &str) -> String {
    format!("{byte:#04X}{}", if ack == "ACK" { '+' } else { '-' })
}

pub fn sniffer(transfers: &[Transfer]) -> String {
    let sniffed: String =
        transfers.iter().map(|transfer| format!("[{}]", each(transfer, signed))).collect();
    format!("I2C>(2)\nSniffer\nAny key to exit\n{sniffed}\nI2C>\n")
}

pub fn script(transfers: &[Transfer]) -> String {
    let line = |transfer| {
        let [written, read] = halves(transfer);
        let words = each(written, |byte, ack| signed(byte, ack) + " ")
            + &each(read, |byte, _| format!("r={byte} "));
        format!("[{}]\n", words.trim())
    };
    transfers.iter().map(line).collect()
}

pub fn i2ctransfer(transfers: &[Transfer]) -> String {
    let line = |transfer: &Transfer| {
        let (direction, data) =
            if is_read(transfer) { ('r', &[][..]) } else { ('w', &transfer[1..]) };
        let data = each(data, |byte, _| format!(" {byte:#04x}"));
        format!(
            "pi@lab:~ $ sudo i2ctransfer -y 1 {direction}{}@{:#04x}{data}\n",
            transfer.len() - 1,
            transfer[0].0 >> 1
        )
    };
    transfers.iter().map(line).collect()
}

/// For writes of two data bytes or more.
pub fn i2cset(transfers: &[Transfer]) -> String {
    let line = |transfer: &Transfer| {
        let data = each(&transfer[1..], |byte, _| format!(" {byte:#04x}"));
        format!("i2cset -y $BUS {:#04x}{data} i\nsleep 0.01\n", transfer[0].0 >> 1)
    };
    String::from("#!/bin/sh\nBUS=1\n") + &transfers.iter().map(line).collect::<String>()
}
