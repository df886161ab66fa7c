//! The raw export of Logic 1 and 2: a time and a level for each channel, in a row for each change.

use super::Header;
use super::cell::{self, Order};
use crate::error::Fault;
use crate::pace::{SECOND, tick_time};
use crate::text::Source;
use crate::wave::{Channel, NOMINAL_RATE, Sample, Sink, Timebase, Waveform};

/// How many lines are looked at to see which columns are channels.
const ROWS_TO_JUDGE: usize = 100;

pub(crate) struct Levels<'a> {
    source: &'a mut dyn Source,
    header: Header,
    time: usize,
    /// Nanoseconds in the unit of time, unless samples are counted.
    unit: Option<i64>,
    sample_rate: Option<u64>,
    /// A channel's `signal` is its column.
    channels: Vec<Channel>,
}

impl<'a> Levels<'a> {
    pub fn new(
        source: &'a mut dyn Source,
        header: Header,
        sample_rate: Option<u64>,
    ) -> Result<Self, Fault> {
        let (time, unit) = header.time_column().unwrap_or_default();
        // Remarks and analogue values are no channels.
        let (mut digital, mut empty) = (vec![false; header.names.len()], true);
        header.rows_to(header.line + ROWS_TO_JUDGE, source, |row| {
            empty = false;
            for (digital, cell) in digital.iter_mut().zip(&row.cells) {
                *digital |= cell::boolean(cell).is_ok();
            }
            Ok(())
        })?;
        digital[time] = false;
        let columns: Vec<_> = header
            .names
            .iter()
            .enumerate()
            .filter(|&(column, name)| digital[column] && !name.is_empty())
            .collect();
        if columns.len() < 2 {
            let cause = if empty {
                "no rows follow the header"
            } else {
                "fewer than two columns hold levels of 0 and 1"
            };
            return Err(Fault::at(header.line, cause));
        }
        let channels = columns
            .into_iter()
            .enumerate()
            .map(|(position, (column, name))| Channel::new(&[], name, position, column))
            .collect();
        Ok(Self { source, header, time, unit, sample_rate, channels })
    }
}

impl Waveform for Levels<'_> {
    fn channels(&self) -> &[Channel] {
        &self.channels
    }

    fn timebase(&self) -> Timebase {
        match self.unit {
            Some(_) => Timebase::Times,
            None => self.sample_rate.map_or(Timebase::Unknown, Timebase::Rate),
        }
    }

    fn scan(&mut self, wanted: &[usize], sink: Sink) -> Result<(), Fault> {
        let (mut order, mut before, mut origin) = (Order::default(), None, None);
        self.header.rows(self.source, |row| {
            let mut time = row.get(self.time, |text| cell::time(text, self.unit.unwrap_or(1)))?;
            let mut levels = 0;
            for (bit, &channel) in wanted.iter().enumerate() {
                levels |= u32::from(row.get(self.channels[channel].signal, cell::boolean)?) << bit;
            }
            if before.replace(levels) == Some(levels) {
                return Ok(());
            }
            if self.unit.is_none() {
                // An earlier sample than the first is left for the check to find.
                let count = time - *origin.get_or_insert(time);
                let rate = self.sample_rate.unwrap_or(NOMINAL_RATE);
                time = count.signum() * tick_time(count.unsigned_abs(), SECOND as u64, rate);
            }
            order.check(row.line, time)?;
            sink(Sample { time, line: Some(row.line), levels })
        })
    }
}
