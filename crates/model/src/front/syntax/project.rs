//! A source that has passed every check that needs no values.

use std::ops::Deref;

use lanefill_core_scalar::Error;

use super::sites::Sites;
use super::survey;
use super::units::Units;
use crate::source::Source;

/// The units of a source, checked, with the numbers of their sites.
pub struct Project {
    units: Units,
    pub sites: Sites,
}

impl Project {
    /// Parses and checks a source.
    pub fn new(source: Source) -> Result<Self, Error> {
        let units = Units::new(source)?;
        survey::check(&units)?;
        Ok(Self { sites: Sites::new(&units), units })
    }
}

impl Deref for Project {
    type Target = Units;

    fn deref(&self) -> &Units {
        &self.units
    }
}
