//! A pin that must reach a value by a deadline, and then keep it.

use crate::time::Time;

/// It is checked when it or the expectation changes, and blames the moment when it went wrong.
pub struct Watch<T> {
    value: T,
    /// `None` allows any value.
    expected: Option<T>,
    from: Time,
}

/// When a pin was wrong, what it was, and what it should have been.
pub struct Wrong<T>(pub Time, pub T, pub T);

impl<T: Copy + PartialEq> Watch<T> {
    pub fn new(value: T) -> Self {
        Self { value, expected: None, from: 0 }
    }

    pub fn check(&self, now: Time) -> Result<(), Wrong<T>> {
        match self.expected {
            Some(expected) if expected != self.value && now > self.from => {
                Err(Wrong(self.from, self.value, expected))
            }
            _ => Ok(()),
        }
    }

    /// Brings the deadline forward to now.
    pub fn demand(&mut self, now: Time) -> Result<(), Wrong<T>> {
        self.hasten(now);
        self.check(now + 1)
    }

    /// The pin has a new value.
    pub fn set(&mut self, now: Time, value: T) -> Result<(), Wrong<T>> {
        self.check(now)?;
        self.value = value;
        if now >= self.from {
            self.from = now;
            return self.demand(now);
        }
        Ok(())
    }

    /// The pin must have this value from a deadline on. One that it already has to have stays due.
    pub fn expect(&mut self, now: Time, expected: Option<T>, from: Time) -> Result<(), Wrong<T>> {
        self.check(now)?;
        if expected != self.expected {
            (self.expected, self.from) = (expected, from);
        }
        Ok(())
    }

    /// Makes the deadline no later than this.
    pub fn hasten(&mut self, from: Time) {
        self.from = self.from.min(from);
    }

    /// Moves the deadline.
    pub fn postpone(&mut self, from: Time) {
        self.from = from;
    }
}
