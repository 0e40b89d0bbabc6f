//! Tells which earlier settings of the switches had on all that are on now.
//!
//! Repair and shrinking mostly turn switches off. The settings that lead to the present one so form a stack, in which
//! each has on no more than the one below.

use credalign_model::Switch;

/// The level of a switch that is on.
const NEVER: u32 = u32::MAX;

/// One setting of the switches.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Epoch {
    level: u32,
    serial: u32,
}

#[derive(Debug, Default)]
pub struct Epochs {
    /// The serial number of the setting at each level.
    stack: Vec<u32>,
    /// For each switch, the lowest level at which it is off.
    off_since: Vec<u32>,
    pub now: Epoch,
}

impl Epochs {
    pub fn begin(&mut self, on: &[bool]) {
        self.off_since.resize(on.len(), NEVER);
        let revived = self.off_since.iter().zip(on).map(|(&level, &on)| if on { level } else { NEVER });
        let level = revived.fold(self.stack.len() as u32, u32::min);
        for (since, &on) in self.off_since.iter_mut().zip(on) {
            *since = if on { NEVER } else { level.min(*since) };
        }
        self.now = Epoch { level, serial: self.now.serial + 1 };
        self.stack.truncate(level as usize);
        self.stack.push(self.now.serial);
    }

    /// Whether all switches that are on now were on then.
    pub fn covers_now(&self, then: Epoch) -> bool {
        self.stack.get(then.level as usize) == Some(&then.serial)
    }

    pub fn is_on(&self, switch: Switch) -> bool {
        self.off_since[switch as usize] == NEVER
    }
}
