//! Warnings about the host's behaviour.
#![allow(dead_code, unused_variables)]

use std::time::Duration;

use crate::command_chip::Cursor;
use crate::{Chip, Device, Meaning, Straps};

/// Something the host did that a real chip would punish.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Warning {
    /// A stable name, such as `data-not-stored`.
    pub code: &'static str,
    /// The line on which it first happened.
    pub line: usize,
    /// When it first happened.
    pub time: Duration,
    /// The cause.
    pub message: String,
    /// The part number and the section of its data sheet.
    pub section: String,
    /// What to do about it.
    pub fix: String,
    /// How often it happened.
    pub count: usize,
}

/// What drives the CLK pins from outside.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ExternalClock {
    /// Nothing. Command chips run on their own oscillator.
    Absent,
    /// A clock of this many hertz.
    Running(u32),
    /// A clock that stands still.
    Stopped,
}

pub(crate) struct Place {
    pub time: Duration,
    pub line: usize,
}
pub(crate) struct Byte {
    pub address: u8,
    pub value: u8,
    pub meaning: Meaning,
    pub cursor: Cursor,
}

#[derive(Clone, Debug)]
pub(crate) struct Critic;

impl Critic {
    pub fn new(chip: Chip, devices: &[Straps]) -> Self {
        Self
    }
    pub fn locate(&mut self, place: Place) {}
    pub fn end_transfer(&mut self) {}
    pub fn reset(&mut self, devices: &[Device]) {}
    pub fn byte(&mut self, byte: Byte, devices: &[Device]) {}
    pub fn bus_speed(&mut self, hz: u32) {}
    pub fn external_clock(&mut self, clock: ExternalClock, devices: &[Device]) {}
    pub fn sync_groups(&mut self, lines: &[usize], devices: &[Device]) {}
    pub fn recorded_ack(&mut self, recorded: bool) {}
    pub fn recorded_read(&mut self, byte: u8) {}
    pub fn finish(self) -> Vec<Warning> {
        Vec::new()
    }
}
