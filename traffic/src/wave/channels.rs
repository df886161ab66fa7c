//! Which channel is which, as far as flags and names tell.

use std::cmp::Ordering;
use std::collections::HashSet;

use crate::error::{Fault, quote};
use crate::traffic::{Bus, Options};

/// Names that are as often of something else: `clk` is also the LCD's clock.
const VAGUE: [&str; 4] = ["clock", "clk", "data", "enable"];

/// How badly a channel's name fits a role. The first field counts most.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Misfit {
    vague: bool,
    has_other_words: bool,
    depth: usize,
}

/// A one-bit signal of a capture.
pub(crate) struct Channel {
    /// Its name, after those of any scopes that it is in.
    path: String,
    /// Where in the path the name starts.
    name_at: usize,
    depth: usize,
    /// Its place on the analyser or in the file, from 0.
    position: usize,
    /// The channel that stands for this one, where a signal is listed under several names.
    pub signal: usize,
}

impl Channel {
    pub fn new(scopes: &[String], name: &str, position: usize, signal: usize) -> Self {
        let path: String = scopes.iter().flat_map(|scope| [scope, "."]).chain([name]).collect();
        Self { name_at: path.len() - name.len(), path, depth: scopes.len(), position, signal }
    }

    fn name(&self) -> &str {
        &self.path[self.name_at..]
    }

    /// The number in a name such as `Channel 3` or `D3`.
    fn number(&self) -> Option<usize> {
        let name = self.name().to_lowercase();
        let digits = ["channel", "ch", "d"].iter().find_map(|prefix| name.strip_prefix(prefix))?;
        digits.trim_start_matches([' ', '_']).parse().ok()
    }

    /// How the name fits one of `names`, and which of them.
    fn fit(&self, names: &[&str]) -> Option<(Misfit, usize)> {
        let name = self.name().to_lowercase();
        let words: Vec<_> =
            name.split(|c: char| !c.is_alphabetic()).filter(|word| !word.is_empty()).collect();
        // A driver's enable is not the line itself.
        if words.contains(&"oe") {
            return None;
        }
        let whole = words.concat();
        let exact = names.iter().position(|&known| known == whole);
        let rank = exact.or_else(|| names.iter().position(|known| words.contains(known)))?;
        Some((
            Misfit {
                vague: VAGUE.contains(&names[rank]),
                has_other_words: exact.is_none(),
                depth: self.depth,
            },
            rank,
        ))
    }
}

/// The channels that carry a bus.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Wiring {
    pub clock: usize,
    pub data: usize,
    /// Only SPI has one.
    pub enable: Option<usize>,
}

impl Wiring {
    pub fn bus(self) -> Bus {
        if self.enable.is_some() { Bus::Spi } else { Bus::I2c }
    }

    pub fn channels(self) -> Vec<usize> {
        [self.clock, self.data].into_iter().chain(self.enable).collect()
    }

    pub fn describe(self, channels: &[Channel]) -> String {
        let name = |channel: usize| quote(&channels[channel].path);
        let (clock, data) = (name(self.clock), name(self.data));
        match self.enable.map(name) {
            None => format!("I²C with SCL on {clock} and SDA on {data}"),
            Some(enable) => {
                format!("SPI with the clock on {clock}, data on {data} and CE on {enable}")
            }
        }
    }
}

/// What is known of one line of the bus.
pub(super) struct Role {
    /// The channel that a flag gives.
    given: Option<usize>,
    /// That channel, or else those whose names fit best.
    pub likely: Vec<usize>,
    misfit: Misfit,
}

impl Role {
    fn new(channels: &[Channel], given: Option<usize>, names: &[&str]) -> Self {
        let fits: Vec<_> = channels.iter().map(|channel| channel.fit(names)).collect();
        let best = fits.iter().flatten().min().copied();
        let named = (0..channels.len()).filter(|&index| best.is_some() && fits[index] == best);
        let likely = given.map_or_else(|| distinct(channels, named), |channel| vec![channel]);
        let misfit = best.filter(|_| given.is_none()).unwrap_or_default().0;
        Self { given, likely, misfit }
    }

    pub fn allows(&self, channel: usize) -> bool {
        self.given.is_none_or(|given| given == channel)
    }

    fn only(&self) -> Option<usize> {
        self.likely.first().copied().filter(|_| self.likely.len() == 1)
    }
}

/// The first channel of each signal.
fn distinct(channels: &[Channel], indices: impl Iterator<Item = usize>) -> Vec<usize> {
    let mut seen = HashSet::new();
    indices.filter(|&index| seen.insert(channels[index].signal)).collect()
}

pub(super) struct Roles {
    pub bus: Option<Bus>,
    pub scl: Role,
    pub sda: Role,
    pub clock: Role,
    pub data: Role,
    pub enable: Role,
}

impl Roles {
    pub fn new(channels: &[Channel], options: &Options) -> Result<Self, Fault> {
        let flag = |flag, value: &Option<String>| {
            value.as_deref().map(|value| find(channels, flag, value)).transpose()
        };
        let (scl, sda, ce) = (
            flag("--scl", &options.scl)?,
            flag("--sda", &options.sda)?,
            flag("--ce", &options.ce)?,
        );
        let given = || [scl, sda, ce].into_iter().flatten();
        if distinct(channels, given()).len() < given().count() {
            return Err(Fault::new("--scl, --sda and --ce must be different channels"));
        }
        if ce.is_some() && options.bus == Some(Bus::I2c) {
            return Err(Fault::new("--ce is for SPI, but --bus asks for I²C"));
        }
        Ok(Self {
            bus: options.bus.or(ce.map(|_| Bus::Spi)),
            scl: Role::new(channels, scl, &["scl"]),
            sda: Role::new(channels, sda, &["sda"]),
            clock: Role::new(channels, scl, &["sck", "sclk", "scl", "clock", "clk"]),
            data: Role::new(channels, sda, &["sdio", "mosi", "copi", "sdi", "din", "sda", "data"]),
            enable: Role::new(
                channels,
                ce,
                &["cen", "nce", "ce", "csn", "ncs", "cs", "csb", "nss", "ssn", "ss", "enable"],
            ),
        })
    }

    /// The wiring that flags and names give for one bus.
    fn named(&self, bus: Bus) -> Option<Wiring> {
        let (clock, data, enable) = match bus {
            Bus::I2c => (self.scl.only()?, self.sda.only()?, None),
            Bus::Spi => (self.clock.only()?, self.data.only()?, Some(self.enable.only()?)),
        };
        let apart = clock != data && enable != Some(clock) && enable != Some(data);
        (apart && self.bus.is_none_or(|asked| asked == bus)).then_some(Wiring {
            clock,
            data,
            enable,
        })
    }

    /// The wiring, if flags and names leave no doubt of it.
    pub fn wiring(&self) -> Option<Wiring> {
        let (i2c, spi) = (self.named(Bus::I2c), self.named(Bus::Spi));
        let i2c_misfit = self.scl.misfit.max(self.sda.misfit);
        let spi_misfit = self.clock.misfit.max(self.data.misfit).max(self.enable.misfit);
        match i2c_misfit.cmp(&spi_misfit) {
            Ordering::Less => i2c.or(spi),
            Ordering::Equal => i2c.xor(spi),
            Ordering::Greater => spi.or(i2c),
        }
    }

    /// Up to `limit` channels to look at: the likely ones, then the least deep.
    pub fn candidates(&self, channels: &[Channel], limit: usize) -> Vec<usize> {
        let roles = [&self.scl, &self.sda, &self.clock, &self.data, &self.enable];
        let likely = roles.into_iter().flat_map(|role| role.likely.iter().copied().take(limit / 5));
        let mut others: Vec<_> = (0..channels.len()).collect();
        others.sort_by_key(|&index| channels[index].depth);
        let mut candidates = distinct(channels, likely.chain(others));
        candidates.truncate(limit);
        candidates
    }
}

/// The channel that a flag names: by its path, its name, the number in its name, or its position.
fn find(channels: &[Channel], flag: &str, value: &str) -> Result<usize, Fault> {
    let number = value.trim().parse::<usize>().ok();
    let wanted = value.trim().to_lowercase();
    let fit = |channel: &Channel| {
        let path = channel.path.to_lowercase();
        let ways = [
            path == wanted,
            path.strip_suffix(&wanted).is_some_and(|scopes| scopes.ends_with('.')),
            number.is_some() && channel.number() == number,
            Some(channel.position) == number && channel.number().is_none(),
        ];
        ways.iter().position(|&fits| fits).map(|way| (way, channel.depth))
    };
    let Some(best) = channels.iter().filter_map(fit).min() else {
        let known = list(channels, 0..channels.len());
        return Err(Fault::new(format!(
            "{flag} {} is not a channel; there are {known}",
            quote(value)
        )));
    };
    let found = distinct(
        channels,
        (0..channels.len()).filter(|&index| fit(&channels[index]) == Some(best)),
    );
    match found[..] {
        [channel] => Ok(channel),
        _ => Err(Fault::new(format!(
            "{flag} {} could be any of {}",
            quote(value),
            list(channels, found)
        ))),
    }
}

/// Names for a message.
pub(super) fn list(channels: &[Channel], indices: impl IntoIterator<Item = usize>) -> String {
    const SHOWN: usize = 16;
    let mut names: Vec<_> =
        indices.into_iter().take(SHOWN + 1).map(|index| quote(&channels[index].path)).collect();
    if let Some(more) = names.get_mut(SHOWN) {
        *more = "and more".into();
    }
    names.join(", ")
}
