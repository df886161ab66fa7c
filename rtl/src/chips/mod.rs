//! One description a chip.

mod pca8561;
mod pca8576c;
mod pce85176;
mod pcf8576d;

use crate::design::Chip;

/// Every chip.
pub const CHIPS: &[Chip] = &[
    pce85176::PCE85176,
    pca8576c::PCA8576C,
    pcf8576d::PCF8576D,
    pca8561::PCA8561A,
    pca8561::PCA8561B,
];
